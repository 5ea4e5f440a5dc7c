"""Slack's payloads, turned into typed events at the edge."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from bot.runtime.incoming import (
    ButtonTap,
    ChatMessage,
    FormSubmission,
    SlashCommand,
    SystemEvent,
    Upload,
    now_stamp,
    stamp_of,
)
from bot.runtime.slack_api import Identity
from bot.runtime.system_events import CardDeleted
from bot.ui.layout import Json, group_of
from core.reading.typed import at, plain, storable

_SPOKEN = (None, "thread_broadcast", "file_share", "me_message")


def typed(body: Json) -> SlashCommand:
    return SlashCommand(
        key=f"typed:{body['user_id']}:{body['trigger_id']}",
        stamp=now_stamp(),
        channel=body["channel_id"],
        user=body["user_id"],
        team=body.get("team_id", ""),
        text=f"{body['command'].lstrip('/')} {plain(body.get('text', ''))}".strip(),
        trigger_id=body["trigger_id"],
        response_url=body.get("response_url", ""),
    )


def tapped(body: Json) -> ButtonTap:
    action, user = body["actions"][0], body["user"]
    channel = (body.get("channel") or {}).get("id", "")
    in_channel = bool(channel) and not channel.startswith("D")
    return ButtonTap(
        key=f"tapped:{user['id']}:{action['action_ts']}:{action['action_id']}",
        stamp=stamp_of(action["action_ts"]),
        channel=channel,
        user=user["id"],
        team=user.get("team_id", ""),
        # In a channel the channel decides the group, whatever the button claims.
        group_id=None if in_channel else group_of(action.get("block_id", "")),
        action=action["action_id"].partition("#")[0],
        value=storable(action.get("value", "")),
        trigger_id=body.get("trigger_id", ""),
        response_url=body.get("response_url", ""),
        thread_ts=(body.get("container") or {}).get("thread_ts", ""),
        in_form=(body.get("view") or {}).get("type") == "modal",
    )


def submitted(body: Json) -> FormSubmission:
    view = body["view"]
    carried = json.loads(view["private_metadata"])
    values = {key: _answer(block["value"]) for key, block in view["state"]["values"].items() if "value" in block}
    digest = hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:16]
    return FormSubmission(
        key=f"submitted:{view['id']}:{digest}",
        stamp=now_stamp(),
        channel=carried["channel"],
        user=body["user"]["id"],
        team=body["user"].get("team_id", ""),
        group_id=carried["group"],
        form=view["callback_id"],
        about=carried["about"],
        values=values,
    )


def _answer(state: Json) -> list[str]:
    options = state.get("selected_options") or [state.get("selected_option")]
    given = [state.get("value"), state.get("selected_user"), *(option["value"] for option in options if option)]
    return [storable(value) for value in given if value]


def from_event(body: Json, bot: Identity) -> ChatMessage | SystemEvent | None:
    """An Events API payload as an inbox event. None for what the bot never stores, such as talk outside a thread."""
    event = body["event"]
    if event["type"] in ("message", "app_mention"):
        return _message(event, bot)
    if event["type"] == "member_joined_channel" and event.get("user") != bot.user:
        return None
    channel = event.get("old_channel_id") or event.get("channel") or ""
    return SystemEvent(
        key=f"event:{body['event_id']}",
        stamp=now_stamp(),
        channel=channel if isinstance(channel, str) else channel["id"],
        user=event.get("inviter", "") if event["type"] == "member_joined_channel" else event.get("user", ""),
        name=f"slack.{event['type']}",
        details=event,
    )


def _message(event: Json, bot: Identity) -> ChatMessage | SystemEvent | None:
    channel, subtype = event["channel"], event.get("subtype")
    message = event.get("message", {}) if subtype == "message_changed" else event
    if subtype != "message_deleted" and message.get("subtype") != "tombstone":
        return said(channel, message, bot)
    before = event.get("previous_message") or {}
    ts = event.get("deleted_ts") or message["ts"]
    if before.get("user") == bot.user:
        return SystemEvent.of(CardDeleted(ts), key=f"deleted:{channel}:{ts}", channel=channel)
    return deletion(channel, ts, before.get("thread_ts", ""), before.get("user", ""))


def deletion(channel: str, ts: str, thread_ts: str, user: str) -> ChatMessage:
    return ChatMessage(
        key=f"said:{channel}:{ts}:deleted",
        stamp=stamp_of(ts),
        channel=channel,
        user=user,
        ts=ts,
        thread_ts=thread_ts,
        deleted=True,
        direct=channel.startswith("D"),
    )


def said(channel: str, message: Json, bot: Identity) -> ChatMessage | None:
    """A person's message as an inbox event, or None.

    It is keyed by channel, `ts` and edit, since a mention has two event ids and a reply read from a thread has none.
    """
    if message.get("subtype") not in _SPOKEN or message.get("user", bot.user) == bot.user or message.get("bot_id"):
        return None
    ts, text = message["ts"], plain(message.get("text") or "").strip()
    thread_ts = "" if message.get("thread_ts", ts) == ts else message["thread_ts"]
    mentions_bot, direct = at(bot.user) in text, channel.startswith("D")
    if not (thread_ts or mentions_bot or direct):
        return None
    edited = (message.get("edited") or {}).get("ts")
    before, _, after = text.partition(at(bot.user))
    return ChatMessage(
        key=f"said:{channel}:{ts}:{edited or ''}",
        stamp=stamp_of(ts),
        channel=channel,
        user=message["user"],
        team=message.get("user_team") or message.get("team", ""),
        ts=ts,
        thread_ts=thread_ts,
        version=stamp_of(edited) if edited else 0,
        text=f"{before.strip()} {after.lstrip(' :,')}".strip(),
        mentions_bot=mentions_bot,
        direct=direct,
        files=tuple(_upload(file) for file in message.get("files") or () if file.get("mode") != "tombstone"),
        table=tuple(_pasted_rows(message)),
    )


def _upload(file: Json) -> Upload:
    url = file.get("url_private_download") or file.get("url_private") or ""
    return Upload(id=file["id"], name=storable(file.get("name") or ""), size=file.get("size") or 0, url=url)


def _pasted_rows(message: Json) -> Iterator[tuple[str, ...]]:
    for holder in (message, *(message.get("attachments") or ())):
        for block in holder.get("blocks") or ():
            if block.get("type") == "table":
                yield from (tuple(storable(_cell_text(cell)).strip() for cell in row) for row in block.get("rows", ()))


def _cell_text(node: Any) -> str:
    if not isinstance(node, dict):
        return ""
    if "elements" in node:
        return "".join(_cell_text(child) for child in node["elements"])
    return str(node.get("text", node.get("value", "")))
