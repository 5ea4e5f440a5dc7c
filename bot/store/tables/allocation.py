"""Allocations of scarce resources."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Field

from bot.store.columns import Record, enum, index, shaped
from core.allocation import Ask, Grant
from core.needs import Need


class AllocationState(StrEnum):
    DRAFT = "draft"
    VOTING = "voting"
    ADOPTED = "adopted"
    DROPPED = "dropped"


class Allocation(Record, table=True):
    """`grants` is what was proposed, and `granted` is what adoption gave, which may be less.

    `collection_id` is the MACS 405 whose figures it lowered.
    """

    list_id: int = Field(foreign_key="priority_list.id")
    vote_id: int | None = Field(default=None, foreign_key="vote.id")
    collection_id: int | None = Field(default=None, foreign_key="collection.id")
    state: AllocationState = enum(AllocationState, default=AllocationState.DRAFT)
    asks: tuple[Ask, ...] = shaped(tuple[Ask, ...])
    grants: tuple[Grant, ...] = shaped(tuple[Grant, ...])
    granted: tuple[Grant, ...] = shaped(tuple[Grant, ...], default=())
    changes: tuple[str, ...] = shaped(tuple[str, ...], default=())
    # Each agency's drawdown before and after, as it stood at adoption.
    drawdown: tuple[str, ...] = shaped(tuple[str, ...], default=())
    # What it put in the MACS 429's second needs column, by incident.
    allotted: dict[int, tuple[Need, ...]] = shaped(dict[int, tuple[Need, ...]], default_factory=dict)
    drafted: datetime

    @property
    def is_pending(self) -> bool:
        return self.state in (AllocationState.DRAFT, AllocationState.VOTING)


class ClosedCenter(Record, table=True):
    """Records that the mobilization center which a vote established has closed."""

    __tablename__ = "closed_center"

    vote_id: int = Field(foreign_key="vote.id", unique=True)
    at: datetime


index(Allocation, "collection_id")
