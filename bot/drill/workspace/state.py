"""What is in the local workspace: people, channels, messages, forms and files."""

import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

Json = dict[str, Any]
TEAM, OTHER_TEAM, APP, BOT_USER = "T0LOCAL", "T0PARTNER", "A0MACSBOT", "U0MACSBOT"
BOT_TOKEN, APP_TOKEN, SIGNING_SECRET = "xoxb-local-workspace", "xapp-local-workspace", "local-workspace-secret"


@dataclass
class Member:
    id: str
    name: str
    team: str = TEAM


@dataclass
class Channel:
    id: str
    name: str
    has_bot: bool = True
    archived: bool = False


@dataclass
class File:
    id: str
    name: str
    content: bytes = b""
    channel: str = ""


@dataclass
class State:
    """Messages are Slack's JSON. A private one also has `only_for`, and one of the bot's keeps its `first_text`."""

    url: str = ""
    # Where Socket Mode connects, for a test that runs a WebSocket server.
    socket_url: str = ""
    members: dict[str, Member] = field(default_factory=dict)
    channels: dict[str, Channel] = field(default_factory=dict)
    messages: dict[str, Json] = field(default_factory=dict)
    files: dict[str, File] = field(default_factory=dict)
    # By person: the stack of open forms, and App Home.
    forms: dict[str, list[Json]] = field(default_factory=dict)
    homes: dict[str, Json] = field(default_factory=dict)
    # Trigger: whose it is, and when it was given. Response URL: whose it is, its channel, and the tapped message.
    triggers: dict[str, tuple[str, float]] = field(default_factory=dict)
    responses: dict[str, tuple[str, str, Json | None]] = field(default_factory=dict)
    trigger_seconds: float = 3
    # When each message was sent by the exercise's clock. Its `ts` is real time.
    times: dict[str, datetime] = field(default_factory=dict)
    now: Callable[[], datetime] = lambda: datetime.now(UTC)

    def __post_init__(self) -> None:
        self.lock = threading.RLock()
        self._serial = 0
        self._last_stamp = 0

    def new_id(self, prefix: str) -> str:
        with self.lock:
            self._serial += 1
            return f"{prefix}{self._serial:07d}"

    def new_ts(self) -> str:
        with self.lock:
            self._last_stamp = max(self._last_stamp + 1, time.time_ns() // 1_000)
            return f"{self._last_stamp // 10**6}.{self._last_stamp % 10**6:06d}"

    def put(self, channel: str, user: str, **content: Any) -> Json:
        with self.lock:
            message = {"type": "message", "channel": channel, "user": user, "ts": self.new_ts(), "text": ""}
            message |= {key: value for key, value in content.items() if value}
            self.messages[message["ts"]], self.times[message["ts"]] = message, self.now()
            return message

    def find(self, **equal: Any) -> list[Json]:
        """Messages, oldest first. `None` matches a key that is not there."""
        with self.lock:
            found = list(self.messages.values())
            for key, value in equal.items():
                found = [each for each in found if each.get(key) == value]
            return found

    def describe(self, file: File) -> Json:
        link = f"{self.url}/files/{file.id}"
        shared = {"channels": [file.channel]} if file.channel else {}
        return {"id": file.id, "name": file.name, "size": len(file.content), "url_private_download": link} | shared


def direct_channel(user: str) -> str:
    return f"D{user}"


def nodes(tree: Any) -> Iterator[Json]:
    """Every object inside a message or view."""
    if isinstance(tree, dict):
        yield tree
        tree = list(tree.values())
    for child in tree if isinstance(tree, list) else ():
        yield from nodes(child)
