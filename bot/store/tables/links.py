"""Links between groups."""

from enum import StrEnum

from sqlmodel import Field

from bot.store.columns import Record, enum


class LinkState(StrEnum):
    ASKED = "asked"
    LINKED = "linked"
    DECLINED = "declined"
    REPLACED = "replaced"  # the lower group asked again before it had an answer
    ENDED = "ended"


class Link(Record, table=True):
    """Belongs to the lower group. `area` is the area of the upper group's plan that it stands for, if any."""

    __tablename__ = "group_link"

    above_id: int = Field(foreign_key="macs_group.id", index=True)
    name: str
    area: str = ""
    state: LinkState = enum(LinkState, default=LinkState.ASKED)
    asked_by: str
    answered_by: str = ""


class LinkedIncident(Record, table=True):
    """One of this group's incidents, and the same incident in a group below."""

    __tablename__ = "linked_incident"

    incident_id: int = Field(foreign_key="incident.id")
    below_id: int = Field(foreign_key="incident.id")
