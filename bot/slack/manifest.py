"""The Slack app's manifest, built from what the bot answers to and calls."""

import json
from urllib.parse import quote, urlsplit

from bot.errors import SetupError
from bot.runtime.routes import Command, Routes
from bot.ui.layout import Json

# A group's channel may be public or private, and a vote also goes out as a DM.
_HISTORY = ("channels:history", "groups:history", "im:history")
_CHANNELS = ("channels:read", "groups:read")

METHOD_SCOPES: dict[str, tuple[str, ...]] = {
    "apps.connections.open": (),  # takes the app-level token, whose own scope is connections:write
    "auth.test": (),
    "chat.postEphemeral": ("chat:write",),
    "chat.postMessage": ("chat:write",),
    "chat.update": ("chat:write",),
    "conversations.history": _HISTORY,
    "conversations.info": _CHANNELS,
    "conversations.open": ("im:write",),
    "conversations.replies": _HISTORY,
    "files.completeUploadExternal": ("files:write",),
    "files.getUploadURLExternal": ("files:write",),
    "files.info": ("files:read",),
    "reactions.add": ("reactions:write",),
    "reactions.remove": ("reactions:write",),
    "users.info": ("users:read",),
    "views.open": (),
    "views.publish": (),
    "views.push": (),
}
MESSAGE_EVENTS = ("app_mention", "message.channels", "message.groups", "message.im")
EVENT_SCOPES: dict[str, tuple[str, ...]] = {
    "app_home_opened": (),
    "app_mention": ("app_mentions:read",),
    "channel_id_changed": _CHANNELS,
    "channel_unarchive": ("channels:read",),
    "group_unarchive": ("groups:read",),
    "member_joined_channel": _CHANNELS,
    "message.channels": ("channels:history",),
    "message.groups": ("groups:history",),
    "message.im": ("im:history",),
}
_ABOUT = {
    "macs": "Seats, collections, votes and forms of the MAC group",
    "rollcall": "Run the conference call",
    "mica": "Run the multi-incident plan",
    "prepo": "Score and request prepositioning",
}
_LONGEST_HINT = 100


def events(routes: Routes) -> list[str]:
    listened = {name.removeprefix("slack.") for name, _ in routes.listeners if name.startswith("slack.")}
    return sorted({*MESSAGE_EVENTS, *listened})


def scopes(routes: Routes) -> list[str]:
    needs = [*METHOD_SCOPES.values(), *(EVENT_SCOPES[event] for event in events(routes))]
    return sorted({"commands"}.union(*needs))


def slash_commands(routes: Routes) -> list[Json]:
    """One slash command for each first word. `should_escape` makes a mention arrive as an id, not a name."""
    by_name: dict[str, list[Command]] = {}
    for command in routes.commands.values():
        by_name.setdefault(command.words.split()[0], []).append(command)
    return [
        {"command": f"/{name}", "description": _ABOUT.get(name, commands[0].help), "should_escape": True}
        | ({"usage_hint": hint} if (hint := _hint(commands)) else {})
        for name, commands in sorted(by_name.items())
    ]


def _hint(commands: list[Command]) -> str:
    """What may follow the name, with the words that a newcomer needs first."""
    words = filter(None, ("".join(command.words.split()[1:2]) or command.usage for command in commands))
    hint = " | ".join(sorted(dict.fromkeys(words), key=lambda word: word not in ("help", "status", "propose")))
    return hint if len(hint) <= _LONGEST_HINT else hint[: _LONGEST_HINT - 2].rpartition("| ")[0] + "| …"


def manifest(routes: Routes, url: str | None = None) -> Json:
    """For Socket Mode, or with the bot's public `url` for HTTP."""
    target = None if url is None else _request_url(url)
    request = {"request_url": target} if target else {}
    return {
        "display_information": {
            "name": "macsbot",
            "description": "Multi-agency fire coordination: calls, priorities, votes and resource orders",
            "background_color": "#1f3a3d",
        },
        "features": {
            "app_home": {
                "home_tab_enabled": True,
                "messages_tab_enabled": True,
                "messages_tab_read_only_enabled": False,
            },
            "bot_user": {"display_name": "macsbot", "always_online": True},
            "slash_commands": [each | ({"url": target} if target else {}) for each in slash_commands(routes)],
        },
        "oauth_config": {"scopes": {"bot": scopes(routes)}},
        "settings": {
            "event_subscriptions": {"bot_events": events(routes)} | request,
            "interactivity": {"is_enabled": True} | request,
            "org_deploy_enabled": False,
            "socket_mode_enabled": target is None,
            "token_rotation_enabled": False,
        },
    }


def _request_url(url: str) -> str:
    wrong = SetupError("--url must be the bot's public https address, as in https://macs.example.org")
    try:
        parts = urlsplit(url)
    except ValueError:
        raise wrong from None
    if parts.scheme != "https" or not parts.hostname or parts.query or parts.fragment or len(url.split()) > 1:
        raise wrong
    return url.strip().rstrip("/").removesuffix("/slack/events") + "/slack/events"


def creation_link(app: Json, api_url: str) -> str:
    """Slack's page that creates an app from a manifest. GovSlack has its own."""
    is_gov = f".{urlsplit(api_url).hostname}".endswith(".slack-gov.com")
    packed = quote(json.dumps(app, separators=(",", ":")), safe="")
    return f"https://api.{'slack-gov' if is_gov else 'slack'}.com/apps?new_app=1&manifest_json={packed}"
