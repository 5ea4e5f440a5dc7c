"""The Web API methods that the bot calls."""

import time
from collections.abc import Callable
from decimal import Decimal

from bot.drill.workspace.limits import fault_in
from bot.drill.workspace.state import APP, BOT_USER, TEAM, File, Json, State, direct_channel

PAGE = 15
# One over another.
MOST_FORMS = 3


class ApiError(Exception):
    """Becomes `{"ok": false, "error": …}`."""


class Api:
    def __init__(self, state: State) -> None:
        self._state = state
        self.bad_blocks: list[str] = []
        self.methods: dict[str, Callable[[Json], Json]] = {
            "apps.connections.open": lambda args: {"url": state.socket_url},
            "auth.test": self._identify,
            "chat.postMessage": self._post,
            "chat.postEphemeral": self._post_ephemeral,
            "chat.update": self._update,
            "conversations.history": self._history,
            "conversations.info": self._channel_info,
            "conversations.open": lambda args: {"channel": {"id": direct_channel(args["users"])}},
            "conversations.replies": self._replies,
            "files.completeUploadExternal": self._share,
            "files.getUploadURLExternal": self._upload_slot,
            "files.info": lambda args: {"file": state.describe(self._file(args["file"]))},
            "reactions.add": lambda args: self._react(args, on=True),
            "reactions.remove": lambda args: self._react(args, on=False),
            "users.info": self._user_info,
            "views.open": lambda args: self._open_form(args, push=False),
            "views.publish": self._publish,
            "views.push": lambda args: self._open_form(args, push=True),
        }

    def call(self, method: str, args: Json) -> Json:
        try:
            if method not in self.methods:
                raise ApiError("unknown_method")
            with self._state.lock:
                return {"ok": True} | self.methods[method](args)
        except ApiError as error:
            return {"ok": False, "error": str(error)}

    def respond(self, key: str, message: Json) -> None:
        """A post to a response URL. Unless told not to, it replaces the message that was tapped."""
        user, channel, tapped = self._state.responses[key]
        if tapped and message.get("replace_original") is not False:
            tapped |= self._content(message)
        else:
            self._state.put(channel, BOT_USER, only_for=user, bot_id="B0MACSBOT", **self._content(message))

    def _identify(self, args: Json) -> Json:
        return {
            "user_id": BOT_USER,
            "user": "macsbot",
            "bot_id": "B0MACSBOT",
            "team_id": TEAM,
            "team": "Local workspace",
        }

    def _content(self, args: Json) -> Json:
        self._check(args.get("blocks", []), in_view=False)
        if len(args.get("text", "")) > 4_000:
            raise ApiError("msg_too_long")
        return {key: args[key] for key in ("text", "blocks", "metadata") if key in args}

    def _check(self, blocks: list[Json], *, in_view: bool) -> None:
        if fault := fault_in(blocks, in_view=in_view):
            self.bad_blocks.append(fault)
            raise ApiError("invalid_blocks")

    def _channel(self, channel: str) -> str:
        if channel.startswith("D"):
            return channel
        if channel not in self._state.channels:
            raise ApiError("channel_not_found")
        if not self._state.channels[channel].has_bot:
            raise ApiError("not_in_channel")
        if self._state.channels[channel].archived:
            raise ApiError("is_archived")
        return channel

    def _message(self, channel: str, ts: str, error: str = "message_not_found") -> Json:
        message = self._state.messages.get(ts)
        if message is None or message["channel"] != self._channel(channel):
            raise ApiError(error)
        return message

    def _put(self, args: Json, **more: object) -> Json:
        sender = {"bot_id": "B0MACSBOT", "app_id": APP, "thread_ts": args.get("thread_ts")}
        return self._state.put(self._channel(args["channel"]), BOT_USER, **sender, **self._content(args), **more)

    def _post(self, args: Json) -> Json:
        message = self._put(args, first_text=args.get("text"))
        return {"channel": message["channel"], "ts": message["ts"]}

    def _post_ephemeral(self, args: Json) -> Json:
        return {"message_ts": self._put(args, only_for=args["user"])["ts"]}

    def _update(self, args: Json) -> Json:
        message = self._message(args["channel"], args["ts"])
        message |= self._content(args) | {"edited": {"user": BOT_USER, "ts": self._state.new_ts()}}
        return {"channel": message["channel"], "ts": message["ts"]}

    def _react(self, args: Json, *, on: bool) -> Json:
        message = self._message(args["channel"], args["timestamp"])
        others = [each for each in message.get("reactions", []) if each["name"] != args["name"]]
        if (others != message.get("reactions", [])) == on:
            raise ApiError("already_reacted" if on else "no_reaction")
        message["reactions"] = others + [{"name": args["name"], "users": [BOT_USER], "count": 1}] * on
        return {}

    def _history(self, args: Json) -> Json:
        return self._page(
            self._state.find(channel=self._channel(args["channel"]), thread_ts=None, only_for=None)[::-1], args
        )

    def _replies(self, args: Json) -> Json:
        parent = self._message(args["channel"], args["ts"], "thread_not_found")
        return self._page([parent, *self._state.find(thread_ts=parent["ts"], only_for=None)], args)

    def _page(self, messages: list[Json], args: Json) -> Json:
        hidden = {"first_text"} | (set() if args.get("include_all_metadata") in ("1", "true") else {"metadata"})
        found = [each for each in messages if Decimal(each["ts"]) > Decimal(args.get("oldest", 0))]
        start = int(args.get("cursor", 0))
        page = [
            {key: value for key, value in each.items() if key not in hidden} for each in found[start : start + PAGE]
        ]
        return {
            "messages": page,
            "response_metadata": {"next_cursor": str(start + PAGE) if found[start + PAGE :] else ""},
        }

    def _channel_info(self, args: Json) -> Json:
        if (channel := self._state.channels.get(args["channel"])) is None:
            raise ApiError("channel_not_found")
        return {
            "channel": {
                "id": channel.id,
                "name": channel.name,
                "is_member": channel.has_bot,
                "is_archived": channel.archived,
            }
        }

    def _user_info(self, args: Json) -> Json:
        if (member := self._state.members.get(args["user"])) is None:
            raise ApiError("user_not_found")
        return {"user": {"id": member.id, "team_id": member.team, "profile": {"real_name": member.name}}}

    def _open_form(self, args: Json, *, push: bool) -> Json:
        user, given = self._state.triggers.pop(args["trigger_id"], ("", 0))
        if not user or time.monotonic() - given > self._state.trigger_seconds:
            raise ApiError("expired_trigger_id")
        self._check(args["view"]["blocks"], in_view=True)
        if push and len(self._state.forms.get(user, ())) >= MOST_FORMS:
            raise ApiError("push_limit_reached")
        view = args["view"] | {"id": self._state.new_id("V")}
        self._state.forms[user] = [*(self._state.forms.get(user, []) if push else ()), view]
        return {"view": view}

    def _publish(self, args: Json) -> Json:
        self._check(args["view"]["blocks"], in_view=True)
        self._state.homes[args["user_id"]] = args["view"] | {"id": self._state.new_id("V")}
        return {}

    def _file(self, file_id: str) -> File:
        if file_id not in self._state.files:
            raise ApiError("file_not_found")
        return self._state.files[file_id]

    def _upload_slot(self, args: Json) -> Json:
        file = File(self._state.new_id("F"), args["filename"])
        self._state.files[file.id] = file
        return {"file_id": file.id, "upload_url": f"{self._state.url}/upload/{file.id}"}

    def _share(self, args: Json) -> Json:
        files, channel = [self._file(each["id"]) for each in args["files"]], self._channel(args["channel_id"])
        for file in files:
            file.channel = channel
        described = [self._state.describe(file) for file in files]
        self._put(args | {"channel": channel}, subtype="file_share", files=described)
        return {"files": described}
