"""What one activity tells another. `Turn.publish` sends an event, and `bot/wiring.py` lists who listens.

A field that is named for a record, such as `vote`, holds its id. An event that only one feature uses, such as its
own timer or the result of its job, is defined in that feature.
"""

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from pydantic import TypeAdapter
from pydantic_core import to_jsonable_python

from core.levels import LevelSource

_ADAPTERS: dict[type, TypeAdapter[Any]] = {}


@dataclass(frozen=True)
class Payload:
    """A dataclass that can wait in the database. Its `name` and its field names are stored, so they never change."""

    name: ClassVar[str]

    def to_details(self) -> dict[str, Any]:
        details: dict[str, Any] = to_jsonable_python(self)
        return details

    @classmethod
    def from_details(cls, details: dict[str, Any]) -> Self:
        """Keys that it has no field for are ignored."""
        if cls not in _ADAPTERS:
            _ADAPTERS[cls] = TypeAdapter(cls)
        payload: Self = _ADAPTERS[cls].validate_python(details)
        return payload


class Event(Payload):
    """Something that happened. A listener cannot answer it; to ask a question, call a function."""


class UnknownEvent(Event):
    """One whose name has no class, such as a Slack event that the manifest does not ask for."""

    def __init__(self, name: str, details: dict[str, Any]) -> None:
        vars(self).update(name=name, details=details)

    def to_details(self) -> dict[str, Any]:
        details: dict[str, Any] = to_jsonable_python(vars(self)["details"])
        return details


# The group and its seats


class GroupSetUp(Event):
    name = "group.set_up"


@dataclass(frozen=True)
class SeatGiven(Event):
    name = "seat.given"
    seat: str
    user: str


@dataclass(frozen=True)
class AgencyDropped(Event):
    name = "agency.dropped"
    seat: str


@dataclass(frozen=True)
class LinkMade(Event):
    name = "link.made"
    link: int


@dataclass(frozen=True)
class LinkEnded(Event):
    name = "link.ended"
    link: int


# The call


@dataclass(frozen=True)
class CallOpened(Event):
    name = "call.opened"
    call: int


@dataclass(frozen=True)
class CallEnded(Event):
    name = "call.ended"
    call: int


@dataclass(frozen=True)
class MinutesPosted(Event):
    """`minutes` holds the values for the minutes' templates."""

    name = "minutes.posted"
    call: int
    minutes: dict[str, Any]


@dataclass(frozen=True)
class ActionAdded(Event):
    name = "action.added"
    item: int


# The MACS 405 and 429


@dataclass(frozen=True)
class CollectionOpened(Event):
    """`earlier` is the collection that this one closed."""

    name = "collection.opened"
    form: str
    collection: int
    earlier: int | None


@dataclass(frozen=True)
class ReplyWithdrawn(Event):
    """A reply under a 405 or 429 was deleted, or was edited and is about to be read again."""

    name = "collection.withdrawn"
    ts: str


@dataclass(frozen=True)
class FiguresChanged(Event):
    """`seat` is empty if more than one may have changed. `rolled_up` figures came from linked groups below."""

    name = "figures.changed"
    seat: str
    rolled_up: bool = False


class EvidenceChanged(Event):
    """Something changed that the advice on mode and PL rests on: incidents, ratings, warnings or requests."""

    name = "evidence.changed"


# Decisions


@dataclass(frozen=True)
class VoteClosed(Event):
    name = "vote.closed"
    vote: int


@dataclass(frozen=True)
class PrioritiesAdopted(Event):
    name = "priorities.adopted"
    list: int
    documents: tuple[int, ...]


@dataclass(frozen=True)
class LevelChanged(Event):
    name = "level.changed"
    area: str
    scale: str
    value: int
    how: LevelSource


@dataclass(frozen=True)
class AllocationProposed(Event):
    name = "allocation.proposed"
    allocation: int


@dataclass(frozen=True)
class AllocationAdopted(Event):
    name = "allocation.adopted"
    allocation: int


@dataclass(frozen=True)
class PrepositionApproved(Event):
    """Published in each linked group that has a multi-incident plan. `area` is the operational area's name."""

    name = "preposition.approved"
    reason: str
    control_number: str
    area: str


# Orders and command


@dataclass(frozen=True)
class RequestChanged(Event):
    name = "request.changed"
    request: int


@dataclass(frozen=True)
class CommandChanged(Event):
    """`escaped` is true only for the change that marked the fire as escaped."""

    name = "command.changed"
    command: int
    escaped: bool
