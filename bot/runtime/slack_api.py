"""What the runtime needs from Slack's Web API, and the ways a call can fail. `bot.slack.gateway` implements it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Protocol

from bot.errors import Refusal
from bot.runtime.incoming import Upload
from bot.ui.layout import Json


@dataclass(frozen=True)
class Identity:
    """Who the bot is in its workspace."""

    user: str = ""
    team: str = ""
    enterprise: str = ""


class Wait(Exception):
    """Nothing was done. Try again after so many seconds."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds


class Unreachable(Exception):
    """No clear answer came, so the call may or may not have taken effect."""


class BadToken(Unreachable):
    """The token was refused. Everything waits, and is sent once the operator fixes it."""


class Declined(Exception):
    """Slack said no, and would say so again."""

    def __init__(self, error: str) -> None:
        super().__init__(error)
        self.error = error


class NotDownloaded(Refusal):
    """A shared file could not be fetched. `cause` is a sentence that says why."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause} Nothing was recorded.")
        self.cause = cause


class SlackApi(Protocol):
    def call(self, method: str, **arguments: Any) -> Json: ...

    def messages(self, method: str, **arguments: Any) -> Iterator[Json]: ...

    def pause(self, method: str, channel: str = "") -> float: ...

    def respond(self, response_url: str, message: Json) -> None: ...

    def send_bytes(self, upload_url: str, content: bytes) -> None: ...

    def download(self, upload: Upload, most: int) -> bytes: ...
