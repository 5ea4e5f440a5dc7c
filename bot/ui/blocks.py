"""The parts of a message. `layout` turns them into Block Kit, inside Slack's limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Style = Literal["primary", "danger"] | None
RUN = "run"


@dataclass(frozen=True)
class Button:
    """`action` names a registered button or form, which is given `value`."""

    label: str
    action: str
    value: str | int = ""
    style: Style = None
    confirm: str = ""


def runs(label: str, command: str, style: Style = None, confirm: str = "") -> Button:
    """A button that does what typing `/command` does."""
    return Button(label, RUN, command, style, confirm)


@dataclass(frozen=True)
class Header:
    text: str


@dataclass(frozen=True)
class Section:
    text: str
    button: Button | None = None


@dataclass(frozen=True)
class Note:
    """Small print."""

    text: str


@dataclass(frozen=True)
class Buttons:
    buttons: Sequence[Button]


@dataclass(frozen=True)
class Table:
    """Cells are plain text, and the first row is the header. A cell cannot mention a person."""

    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Divider:
    pass


Block = Header | Section | Note | Buttons | Table | Divider


@dataclass(frozen=True)
class Message:
    """`text` is the notification, and the whole message when there are no blocks. Empty blocks are left out.

    `overflow` says where to find the rest, should the message have to be cut.
    """

    text: str
    blocks: Sequence[Block] = ()
    overflow: str = ""


def with_buttons(text: str, buttons: Sequence[Button]) -> Message:
    return Message(text, [Section(text), Buttons(buttons)])
