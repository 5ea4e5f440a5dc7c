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
    """A transfer of command. `issued` identifies the version of the delegation that was last issued as a PDF."""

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
    """The release of a team. `at` is the approved time."""

    __tablename__ = "team_release"

    command_id: int = Field(foreign_key="incident_command.id", index=True)
    commander: str
    team: str
    state: ReleaseState = enum(ReleaseState, default=ReleaseState.OPEN)
    at: datetime | None = None


class ChecklistEntry(Record, table=True):
    """One item that was checked off, stated or accepted. The latest entry for an `item` is the one that counts.

    `sheet` names the checklist, such as `transfer:3`. `source` is the `ts` of the reply that made the entry. `about`
    identifies the delegation or the time that was accepted.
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
    """A resource whose requests exceed what is available. The row keeps the advice from being posted twice."""

    resource: str


index(ChecklistEntry, "group_id", "sheet")
