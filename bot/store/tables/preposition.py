"""Preposition requests, their sheets and periods, and the resources that are out."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Field

from bot.store.columns import Record, big, enum, shaped
from core.orders import State
from core.preposition.funding import Assignment, Period
from core.preposition.order_sheet import Hazard, Item, SupportAnswer


class PrepositionState(StrEnum):
    DRAFT = "draft"
    SENT = "sent"  # its vote is open
    DENIED = "denied"
    APPROVED = "approved"
    CLOSED = "closed"  # every resource is released
    DISCARDED = "discarded"


class Preposition(Record, table=True):
    """A request to preposition resources. `area` is the operational area's MACS id.

    `items` is empty until the order sheet is filled in. `authors` are everyone who had a hand in the request.
    """

    number: int
    hazard: Hazard = enum(Hazard)
    state: PrepositionState = enum(PrepositionState, default=PrepositionState.DRAFT)
    opened: datetime
    authors: tuple[str, ...] = shaped(tuple[str, ...], default=())
    area: str = ""
    reason: str = ""
    items: tuple[Item, ...] = shaped(tuple[Item, ...], default=())
    location: str = ""
    why_more: str = ""
    what_changed: str = ""
    need: datetime | None = None
    hours: int = 12
    support: dict[str, SupportAnswer] = shaped(dict[str, SupportAnswer], default={})
    requester: str = ""
    contact: str = ""
    vote_id: int | None = Field(default=None, foreign_key="vote.id")
    control_number: str = ""
    periods: tuple[Period, ...] = shaped(tuple[Period, ...], default=())
    order_id: int | None = None
    closed: datetime | None = None


class SheetEntry(Record, table=True):
    """One factor as somebody gave it. The latest `stamp` wins, and `source`, its reply's `ts`, lets it be withdrawn.

    With no `points` it is blank, or in `doubt`. `known_from` says where the bot found a value that nobody typed.
    """

    __tablename__ = "preposition_entry"

    preposition_id: int = Field(foreign_key="preposition.id", index=True)
    key: str
    value: str = ""
    points: int | None = None
    doubt: str = ""
    known_from: str = ""
    source: str = ""
    stamp: int = big()


class Extension(Record, table=True):
    """A request for a further period. It takes its `number` when it is approved."""

    __tablename__ = "preposition_extension"

    preposition_id: int = Field(foreign_key="preposition.id", index=True)
    vote_id: int = Field(foreign_key="vote.id")
    hours: int
    source: str = ""
    number: int | None = None


class Resource(Record, table=True):
    """What one request of the MACS 420 order stands for. It is out from `out` until `home`."""

    __tablename__ = "preposition_resource"

    preposition_id: int = Field(foreign_key="preposition.id", index=True)
    request_id: int = Field(index=True)
    number: str
    item: Item = shaped(Item)
    # The state of its request when `order_sync` last saw it.
    state: State = enum(State, default=State.PLACED)
    with_region: bool = False
    backfills: int | None = None
    name: str = ""
    assignments: tuple[Assignment, ...] = shaped(tuple[Assignment, ...], default=())
    # The reply that said it was back from its last incident.
    back_source: str = ""
    out: datetime | None = None
    released: datetime | None = None
    home: datetime | None = None


class Delay(Record, table=True):
    __tablename__ = "preposition_delay"

    resource_id: int = Field(foreign_key="preposition_resource.id", index=True)
    hours: float
    cause: str
    source: str = ""
