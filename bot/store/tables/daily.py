"""The schedule of calls, the briefing, support positions and distribution."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Field

from bot.store.columns import Record, big, enum, index, shaped
from core.schedule import CallStep


class Slot(Record, table=True):
    """A call on the schedule: daily at `minute` past local midnight, or else `once`."""

    __tablename__ = "call_slot"

    minute: int | None = None
    once: datetime | None = None
    dial_in: str = ""
    agenda: str = ""
    made: datetime


class ScheduledCallState(StrEnum):
    PREPARED = "prepared"
    STARTED = "started"
    HELD = "held"
    MISSED = "missed"
    SKIPPED = "skipped"  # one day of a daily call
    CANCELED = "cancelled"


class ScheduledCall(Record, table=True):
    """One occurrence of a `Slot`, stored once it is prepared or skipped. `done` lists its finished steps."""

    __tablename__ = "sitting"

    at: datetime
    dial_in: str = ""
    agenda: str = ""
    state: ScheduledCallState = enum(ScheduledCallState)
    prepared: datetime
    done: tuple[CallStep, ...] = shaped(tuple[CallStep, ...], default=())
    call_id: int | None = Field(default=None, foreign_key="call.id")


class NarrativeRequest(Record, table=True):
    """A request for the briefing's narratives. `chased` is true once no further reminder is needed."""

    __tablename__ = "briefing_intake"

    opened: datetime
    deadline: datetime | None = None
    chased: bool = False
    closed: datetime | None = None


class Writer(Record, table=True):
    """A person who is named for a section of the briefing. They need no seat."""

    __tablename__ = "briefing_writer"

    section: str
    user_id: str


class Narrative(Record, table=True):
    """One author's text for a section. An empty `text` removes their earlier one. `source` is its reply's `ts`."""

    section: str
    incident_id: int | None = Field(default=None, foreign_key="incident.id")
    text: str
    seat: str
    user_id: str
    entered: bool = False
    source: str = ""
    stamp: int = big()
    at: datetime


class Briefing(Record, table=True):
    """An issued briefing. `digest` is what its card shows of each section, and `narratives` are those it holds."""

    issued: datetime
    document_id: int = Field(foreign_key="document.id")
    digest: dict[str, list[str]] = shaped(dict[str, list[str]])
    narratives: tuple[int, ...] = shaped(tuple[int, ...])


class Position(Record, table=True):
    """`holder` mentions a person, or is the name of someone who is not in Slack."""

    __tablename__ = "support_position"

    title: str
    holder: str


class Recipient(Record, table=True):
    """A channel's id or an email address, and the papers that it gets."""

    address: str
    papers: tuple[str, ...] = shaped(tuple[str, ...])


class Mailing(Record, table=True):
    """One document sent to the distribution list. `withheld` are channels of unlinked groups, which were left out."""

    title: str
    withheld: tuple[str, ...] = shaped(tuple[str, ...], default=())
    sent: datetime


index(ScheduledCall, "group_id", "at")
index(ScheduledCall, "group_id", "state")
index(Narrative, "group_id", "at")
index(Recipient, "group_id", "address", unique=True)
