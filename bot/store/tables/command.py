"""Who commands each incident, and the checklists of its duties, transfers and releases."""

from datetime import datetime, time
from enum import StrEnum

from sqlmodel import Field

from bot.store.columns import Record, enum, index, shaped
from core.command import USUAL_PERIODS


class IncidentCommand(Record, table=True):
    """People are Slack ids, and need hold no seat. `unified` are those who share command with the commander."""

    __tablename__ = "incident_command"

    incident_id: int = Field(foreign_key="incident.id", unique=True)
    commander: str = ""
    administrator: str = ""
    complexity: int | None = None
    team: str = ""
    unified: tuple[str, ...] = shaped(tuple[str, ...], default=())
    area_command: str = ""
    area_commander: str = ""
    escaped: bool = False
    benefit: bool = False
    fuel: str = ""
    periods: tuple[time, ...] = shaped(tuple[time, ...], default=USUAL_PERIODS)


class TransferState(StrEnum):
    OPEN = "open"
    DONE = "done"
    WITHDRAWN = "withdrawn"


class Transfer(Record, table=True):
    """`state` is open, done or withdrawn. `issued` names the terms whose delegation has been issued."""

    __tablename__ = "command_transfer"

    command_id: int = Field(foreign_key="incident_command.id", index=True)
    incoming: str
    team: str
    complexity: int | None
    outgoing: str
    outgoing_team: str
    state: TransferState = enum(TransferState, default=TransferState.OPEN)
    issued: str = ""
    ended: datetime | None = None


class ReleaseState(StrEnum):
    OPEN = "open"
    APPROVED = "approved"  # and waiting for its time
    RELEASED = "released"  # and waiting for its evaluation
    EVALUATED = "evaluated"
    WITHDRAWN = "withdrawn"


class Release(Record, table=True):
    """`state` is open, approved, released, evaluated or withdrawn."""

    __tablename__ = "team_release"

    command_id: int = Field(foreign_key="incident_command.id", index=True)
    commander: str
    team: str
    state: ReleaseState = enum(ReleaseState, default=ReleaseState.OPEN)
    at: datetime | None = None


class ChecklistEntry(Record, table=True):
    """One thing done, said or accepted on a `sheet`, such as `transfer:3`. The latest for an `item` stands.

    `source` is the reply that said it. `about` names the terms that an acceptance was given to.
    """

    __tablename__ = "command_tick"

    sheet: str
    item: str
    note: str = ""
    about: str = ""
    waived: bool = False
    document_id: int | None = Field(default=None, foreign_key="document.id")
    user_id: str
    source: str = ""
    at: datetime


class Shortage(Record, table=True):
    """A resource that a MAC group has been advised for, kept while its requests exceed what is available."""

    resource: str


index(ChecklistEntry, "group_id", "sheet")
