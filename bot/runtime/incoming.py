"""Everything that can arrive in the inbox, as typed events."""

import time
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

from bot.events import Event
from bot.ui.blocks import Button


def stamp_of(ts: str) -> int:
    """A Slack timestamp as whole microseconds, which compare exactly."""
    return int(Decimal(ts) * 1_000_000)


def now_stamp() -> int:
    return time.time_ns() // 1_000


class _Event(BaseModel):
    """`key` is the same in every copy of one event. `stamp` orders it against others that set the same value."""

    model_config = ConfigDict(frozen=True)

    key: str
    stamp: int
    channel: str = ""
    user: str = ""
    team: str = ""
    group_id: int | None = None
    response_url: str = ""
    thread_ts: str = ""


class SlashCommand(_Event):
    """A slash command. `text` starts with its name, without the slash."""

    kind: Literal["typed"] = "typed"
    text: str
    trigger_id: str = ""


class ButtonTap(_Event):
    """A tap on a button. `in_form` is true if the button is inside a modal."""

    kind: Literal["tapped"] = "tapped"
    action: str
    value: str
    trigger_id: str = ""
    in_form: bool = False


class FormSubmission(_Event):
    """A submitted modal. `about` is its `Form.about`, and `values` holds the answers by field key."""

    kind: Literal["submitted"] = "submitted"
    form: str
    about: str
    values: dict[str, list[str]]

    def text(self, key: str) -> str:
        """What was typed or chosen in a field, or nothing."""
        return next(iter(self.values.get(key, ())), "").strip()

    def chosen(self, key: str) -> list[str]:
        return self.values.get(key, [])


class Upload(BaseModel):
    """A file that was shared in Slack."""

    id: str
    name: str = ""
    size: int = 0
    url: str = ""


class ChatMessage(_Event):
    """A message, or its edit or deletion. `table` holds cells pasted from a spreadsheet."""

    kind: Literal["said"] = "said"
    ts: str
    version: int = 0
    text: str = ""
    deleted: bool = False
    mentions_bot: bool = False
    direct: bool = False
    files: tuple[Upload, ...] = ()
    table: tuple[tuple[str, ...], ...] = ()


class SystemEvent(_Event):
    """A stored `Event`: a timer, a job's result, or news from Slack such as an invitation."""

    kind: Literal["happened"] = "happened"
    name: str
    details: dict[str, Any] = {}
    entered_for: str = ""
    buttons: tuple[Button, ...] = ()

    @classmethod
    def of(cls, event: Event, *, key: str, **where: Any) -> Self:
        """Wraps an event for the inbox. It is stamped now, unless `where` has a stamp."""
        fields = {"key": key, "stamp": now_stamp(), "name": event.name, "details": event.to_details()}
        return cls.model_validate(fields | where)


InboxEvent = SlashCommand | ButtonTap | FormSubmission | ChatMessage | SystemEvent
INBOX_EVENT: TypeAdapter[InboxEvent] = TypeAdapter(Annotated[InboxEvent, Field(discriminator="kind")])
