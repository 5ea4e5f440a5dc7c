"""What people do in the local workspace, sent to the bot as Slack would send it."""

import copy
import hashlib
import hmac
import json
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from typing import Literal
from urllib.parse import urlencode

from bot.drill.workspace.state import APP, BOT_USER, SIGNING_SECRET, TEAM, File, Json, State

Kind = Literal["events_api", "slash_commands", "interactive"]
# Takes a payload to the bot, and returns the answer's status and body.
Deliver = Callable[[Kind, Json], tuple[int, str]]
Send = Callable[[str, dict[str, str]], tuple[int, str]]


def signed(send: Send, secret: str = SIGNING_SECRET, age: int = 0) -> Deliver:
    """Delivery as signed HTTP requests."""

    def deliver(kind: Kind, payload: Json) -> tuple[int, str]:
        if kind == "events_api":
            body, content_type = json.dumps(payload), "application/json"
        else:
            form = payload if kind == "slash_commands" else {"payload": json.dumps(payload)}
            body, content_type = urlencode(form), "application/x-www-form-urlencoded"
        sent = str(int(time.time()) - age)
        signature = hmac.new(secret.encode(), f"v0:{sent}:{body}".encode(), hashlib.sha256).hexdigest()
        return send(
            body,
            {"Content-Type": content_type, "X-Slack-Request-Timestamp": sent, "X-Slack-Signature": f"v0={signature}"},
        )

    return deliver


def over_http(url: str) -> Send:
    """Delivers to a bot in another process. Status 0 means no answer."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def send(body: str, headers: dict[str, str]) -> tuple[int, str]:
        try:
            with opener.open(
                urllib.request.Request(f"{url}/slack/events", body.encode(), headers), timeout=30
            ) as answer:
                return answer.status, answer.read().decode()
        except urllib.error.HTTPError as error:
            return error.code, ""
        except OSError:
            return 0, ""

    return send


class NotAcknowledged(Exception):
    pass


class Client:
    """Text is given as Slack would encode it."""

    def __init__(self, state: State, deliver: Deliver) -> None:
        self.state, self.deliver = state, deliver

    def _send(self, kind: Kind, payload: Json) -> Json:
        with self.state.lock:
            payload = copy.deepcopy(payload)
        status, body = self.deliver(kind, payload)
        if status != 200:
            raise NotAcknowledged(f"status {status}")
        return dict(json.loads(body)) if body.strip() else {}

    def event(self, event: Json) -> None:
        envelope = {"type": "event_callback", "team_id": TEAM, "api_app_id": APP, "event_id": self.state.new_id("Ev")}
        self._send("events_api", envelope | {"event": event})

    def _invitation(self, user: str, channel: str, tapped: Json | None = None) -> Json:
        """The fields that let the bot answer: a trigger for a form, and a response URL."""
        trigger, response = self.state.new_id("trigger."), self.state.new_id("R")
        self.state.triggers[trigger] = user, time.monotonic()
        self.state.responses[response] = user, channel, tapped
        return {"trigger_id": trigger} | ({"response_url": f"{self.state.url}/respond/{response}"} if channel else {})

    def _interaction(self, kind: str, user: str) -> Json:
        who = {"id": user, "team_id": self.state.members[user].team}
        return {"type": kind, "api_app_id": APP, "team": {"id": TEAM}, "user": who}

    def command(self, user: str, channel: str, line: str) -> None:
        name, _, text = line.partition(" ")
        team = self.state.members[user].team
        payload = {"command": name, "text": text, "user_id": user, "channel_id": channel, "team_id": team}
        self._send("slash_commands", payload | self._invitation(user, channel))

    def write(self, user: str, channel: str, text: str, thread_ts: str = "", **more: object) -> Json:
        """Puts a message in the channel without telling the bot."""
        return self.state.put(channel, user, text=text, thread_ts=thread_ts, team=self.state.members[user].team, **more)

    def say(self, user: str, channel: str, text: str, thread_ts: str = "", **more: object) -> Json:
        message = self.write(user, channel, text, thread_ts, **more)
        if self._bot_hears(channel):
            self.event(message)
            if f"<@{BOT_USER}>" in text:
                self.event(message | {"type": "app_mention"})
        return message

    def upload(self, user: str, channel: str, name: str, content: bytes, thread_ts: str = "", text: str = "") -> Json:
        file = File(self.state.new_id("F"), name, content, channel)
        self.state.files[file.id] = file
        return self.say(user, channel, text, thread_ts, subtype="file_share", files=[self.state.describe(file)])

    def edit(self, message: Json, text: str) -> None:
        with self.state.lock:
            before = dict(message)
            message |= {"text": text, "edited": {"user": message["user"], "ts": self.state.new_ts()}}
        self._changed(before, "message_changed", message=message)

    def delete(self, message: Json) -> None:
        with self.state.lock:
            del self.state.messages[message["ts"]]
        self._changed(message, "message_deleted", deleted_ts=message["ts"])

    def _changed(self, before: Json, subtype: str, **more: object) -> None:
        event = {"type": "message", "subtype": subtype, "channel": before["channel"], "ts": self.state.new_ts()}
        if self._bot_hears(before["channel"]):
            self.event(event | {"hidden": True, "previous_message": before} | more)

    def _bot_hears(self, channel: str) -> bool:
        return channel not in self.state.channels or self.state.channels[channel].has_bot

    def tap(self, user: str, holder: Json, block_id: str, button: Json) -> None:
        """`holder` is the message, form or App Home that the button is on."""
        action = button | {"block_id": block_id, "action_ts": self.state.new_ts()}
        payload = self._interaction("block_actions", user) | {"actions": [action]}
        if holder["type"] == "message":
            channel = holder["channel"]
            container = {"type": "message", "message_ts": holder["ts"], "thread_ts": holder.get("thread_ts", "")}
            payload |= {"channel": {"id": channel}, "container": container} | self._invitation(user, channel, holder)
        else:
            payload |= {"view": holder, "container": {"type": "view"}} | self._invitation(user, "")
        self._send("interactive", payload)

    def submit(self, user: str, values: dict[str, Json]) -> dict[str, str]:
        """Submits the person's open form, with each block's state. Returns its errors; with none, it closes."""
        view = self.state.forms[user][-1]
        state = {"values": {block: {"value": value} for block, value in values.items()}}
        payload = self._interaction("view_submission", user) | {"view": view | {"state": state}}
        errors: dict[str, str] = self._send("interactive", payload | self._invitation(user, "")).get("errors", {})
        if not errors:
            self.state.forms[user].remove(view)
        return errors

    def close_form(self, user: str, *, every: bool = False) -> None:
        """Cancel. The bot does not ask to hear of it."""
        with self.state.lock:
            self.state.forms[user] = [] if every else self.state.forms.get(user, [])[:-1]

    def invite_bot(self, user: str, channel: str) -> None:
        self.state.channels[channel].has_bot = True
        self.event({"type": "member_joined_channel", "user": BOT_USER, "channel": channel, "inviter": user})

    def open_home(self, user: str) -> None:
        self.event({"type": "app_home_opened", "user": user, "channel": f"D{user}", "tab": "home"})
