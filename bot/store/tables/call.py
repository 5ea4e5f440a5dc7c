"""Calls, levels, and what the MACS 405 and 429 collect."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Field

from bot.store.columns import Record, big, enum, index, shaped
from core.incidents import Report
from core.levels import LevelSource
from core.matrix import Ranked
from core.needs import Need


class SeatStatement(Record):
    """The columns shared by everything that a seat reports.

    The latest `stamp` wins. `source` is its reply's `ts`, so that it can be withdrawn. `entered` is true if someone
    else entered it for the seat.
    """

    seat: str
    user_id: str
    entered: bool = False
    source: str = ""
    stamp: int = big()
    at: datetime


class Level(Record, table=True):
    """An area's mode or PL from `at` onward. A row with no area holds a `GroupSetting`, as 1 or 0."""

    area: str
    scale: str
    value: int
    how: LevelSource = enum(LevelSource)
    at: datetime


class Call(Record, table=True):
    """`item` indexes the agenda, and `speaker` indexes that item's rotation."""

    agenda: str
    facilitator: str
    item: int = 0
    speaker: int = 0
    moved_by: str = ""
    skipped: tuple[int, ...] = shaped(tuple[int, ...], default=())
    opened: datetime
    closed: datetime | None = None
    next_call: datetime | None = None
    next_call_source: str = ""


class Presence(SeatStatement, table=True):
    """One person's answer to the roll. `listeners` names those who are with them."""

    call_id: int = Field(foreign_key="call.id", index=True)
    listeners: str = ""


class RemarkKind(StrEnum):
    COMMENT = "comment"
    DECISION = "decision"


class Remark(SeatStatement, table=True):
    """A comment or a decision, under the agenda item at which it was made."""

    call_id: int = Field(foreign_key="call.id", index=True)
    kind: RemarkKind = enum(RemarkKind)
    item: int
    text: str


class ActionItem(SeatStatement, table=True):
    __tablename__ = "action_item"

    call_id: int | None = Field(default=None, foreign_key="call.id")
    text: str
    owners: tuple[str, ...] = shaped(tuple[str, ...], default=())
    due: datetime | None = None
    done: datetime | None = None


class Collection(Record, table=True):
    """One round of a form, 405 or 429. Opening the next closes it."""

    form: str
    opened: datetime
    closed: datetime | None = None


class ResourceCount(SeatStatement, table=True):
    """One number on the 405. `type` is empty if untyped, and a `value` of None removes an earlier number."""

    __tablename__ = "resource_count"

    collection_id: int = Field(foreign_key="collection.id")
    kind: str
    type: str
    count: str
    value: int | None
    carried: bool = False


class Confirmation(SeatStatement, table=True):
    """A seat's `no change` or `ok`, or its own drawdown level."""

    collection_id: int = Field(foreign_key="collection.id", index=True)
    drawdown: int | None = None


class Incident(Record, table=True):
    """`report` holds its latest facts. Its override marks count only in the collection `marked_in`."""

    name: str
    agency: str = ""
    area: str = ""
    active: bool = True
    report: Report = shaped(Report)
    updated: datetime
    emerging: bool = False
    life_threat: bool = False
    marked_in: int | None = None
    # A member of a complex is ranked with it, and not on its own.
    part_of: int | None = Field(default=None, foreign_key="incident.id")


class IncidentRating(SeatStatement, table=True):
    """A seat's ratings of one incident, by criterion. An `ok` copies medians, so a value may be a half."""

    __tablename__ = "score"

    collection_id: int = Field(foreign_key="collection.id")
    incident_id: int = Field(foreign_key="incident.id", index=True)
    period: str
    values: dict[str, float] = shaped(dict[str, float])


class NeedList(SeatStatement, table=True):
    """Critical needs of one incident. An empty list says that it has none."""

    __tablename__ = "need_list"

    collection_id: int = Field(foreign_key="collection.id", index=True)
    incident_id: int = Field(foreign_key="incident.id")
    period: str
    needs: tuple[Need, ...] = shaped(tuple[Need, ...])


class RankMove(Record, table=True):
    """A coordinator's change to the computed order, for one collection."""

    __tablename__ = "rank_move"

    collection_id: int | None = Field(foreign_key="collection.id")
    incident_id: int = Field(foreign_key="incident.id")
    rank: int
    reason: str
    user_id: str


class PriorityList(Record, table=True):
    """A MACS 430 and its matrix, frozen when it is proposed."""

    __tablename__ = "priority_list"

    collection_id: int | None = Field(foreign_key="collection.id")
    vote_id: int | None = Field(default=None, foreign_key="vote.id")
    ranking: tuple[Ranked, ...] = shaped(tuple[Ranked, ...])
    dropped: tuple[str, ...] = shaped(tuple[str, ...], default=())
    drafted: datetime
    adopted: datetime | None = None


class AdviceState(StrEnum):
    OPEN = "open"
    PUT_TO_VOTE = "put to the vote"
    DECLINED = "declined"
    OUTDATED = "outdated"  # the evidence changed
    OVERTAKEN = "overtaken"  # the level was set some other way


class Advice(Record, table=True):
    """A mode or PL that the bot suggests.

    `grounds` is the evidence without its changing numbers, so that declined advice is recognized and not repeated.
    """

    area: str
    scale: str
    value: int
    evidence: tuple[str, ...] = shaped(tuple[str, ...])
    grounds: str
    state: AdviceState = enum(AdviceState, default=AdviceState.OPEN)
    at: datetime


class QuietCollection(Record, table=True):
    """A collection in which nothing supported an area's present level."""

    __tablename__ = "lull"

    area: str
    scale: str
    collection_id: int = Field(foreign_key="collection.id")
    form: str


index(Collection, "group_id", "form")
index(Level, "group_id", "area", "scale")
index(ResourceCount, "collection_id", "seat", "kind", "type", "count", "stamp")
index(ResourceCount, "collection_id", "source")
index(Incident, "group_id", "active")
index(IncidentRating, "collection_id", "source")
