"""Activations of a multi-incident plan: their areas, emergencies, units and requests."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Field

from bot.store.columns import Record, big, enum, index, shaped
from core.mica.advice import AdviceStep
from core.mica.decisions import Proposal


class Activation(Record, table=True):
    """One use of the plan, from activation to the return to normal operations.

    `notice` is the latest radio notice. `appointed` holds the seats that were filled for this activation alone.
    """

    __tablename__ = "mica_activation"

    level: int
    reason: str
    opened: datetime
    closed: datetime | None = None
    branched: bool = False
    notice: str = ""
    notices: int = 0
    notice_read: datetime | None = None
    advised: tuple[AdviceStep, ...] = shaped(tuple[AdviceStep, ...], default=())
    noted: tuple[AdviceStep, ...] = shaped(tuple[AdviceStep, ...], default=())
    appointed: tuple[str, ...] = shaped(tuple[str, ...], default=())


class ActivationRecord(Record):
    """A row that belongs to one activation."""

    activation_id: int = Field(default=None, foreign_key="mica_activation.id", index=True)


class Area(ActivationRecord, table=True):
    """An active division or branch. `lead` is its supervisor or director, and `issued` counts its emergencies' names.

    `stamps` holds, for each detail that a reply set, that reply's stamp.
    """

    __tablename__ = "mica_area"

    number: str
    name: str
    prefix: str
    is_branch: bool = False
    branch: str = ""
    chief: str = ""
    master: str = ""
    opened: datetime
    issued: int = 0
    lead: str = ""
    staging: str = ""
    command_post: str = ""
    net: str = ""
    cad: str = ""
    stamps: dict[str, int] = shaped(dict[str, int], default_factory=dict)

    @property
    def title(self) -> str:
        return f"{'Branch' if self.is_branch else 'Division'} {self.number}"


class EmergencyState(StrEnum):
    OPEN = "open"
    CLOSED = "closed"
    EXTRACTED = "extracted"  # it became a separate incident


class Emergency(ActivationRecord, table=True):
    """One incident under the plan. `area` is its division, or its branch if it was reported by branch number."""

    __tablename__ = "mica_emergency"

    name: str
    area: str
    wording: str
    opened: datetime
    state: EmergencyState = enum(EmergencyState, default=EmergencyState.OPEN)
    closed: datetime | None = None
    outcome: str = ""
    ic: str = ""
    conditions: str = ""
    stamps: dict[str, int] = shaped(dict[str, int], default_factory=dict)


class UnitAssignment(ActivationRecord, table=True):
    """A unit's time in one place: `staging`, `lent` or an emergency's name. `area` is the one that it belongs to.

    `present` repeats the unit's name until the assignment ends, so that the database itself refuses a second place.
    """

    __tablename__ = "mica_stint"

    unit: str
    present: str | None
    area: str
    place: str
    note: str = ""
    began: datetime
    arrived: datetime | None = None
    was_ic: bool = False
    ended: datetime | None = None
    ending: str = ""
    stamp: int = big(default=0)


class ResourceRequestState(StrEnum):
    OPEN = "open"
    FILLED = "filled"
    DECLINED = "declined"
    CANCELED = "cancelled"

    @property
    def label(self) -> str:
        """The word that people see."""
        return self.name.lower()


class ResourceRequest(ActivationRecord, table=True):
    """A request for resources. One that `crosses` areas goes to the Operations Chief, and any other to the ECC.

    `target` is an area's number or an emergency's name. `units` maps each unit asked for to its assignment's id then.
    """

    __tablename__ = "mica_request"

    number: int
    target: str
    wanted: str
    crosses: bool = False
    units: dict[str, int] = shaped(dict[str, int], default_factory=dict)
    user_id: str
    opened: datetime
    state: ResourceRequestState = enum(ResourceRequestState, default=ResourceRequestState.OPEN)
    answer: str = ""
    closed: datetime | None = None


class LogEntry(ActivationRecord, table=True):
    """An entry in the record's log. `about` is an emergency's name, or nothing for the activation as a whole."""

    __tablename__ = "mica_log"

    at: datetime
    about: str = ""
    text: str
    by: str = ""


class ExecutedOrder(ActivationRecord, table=True):
    """An order as it was carried out, whatever its reply is edited to later. `source` is that reply's `ts`."""

    __tablename__ = "mica_order"

    source: str = Field(index=True)
    entered_for: str = ""
    typed: str
    # The emergency that it named, if it was a report.
    reported: str = ""


class ProposalRequestState(StrEnum):
    OPEN = "open"
    PROPOSED = "proposed"
    DECLINED = "declined"
    LAPSED = "lapsed"


class ProposalRequest(Record, table=True):
    """A request that the duty officer put a proposal to the vote."""

    __tablename__ = "mica_ask"

    proposal: Proposal = shaped(Proposal)
    user_id: str
    state: ProposalRequestState = enum(ProposalRequestState, default=ProposalRequestState.OPEN)


index(Area, "activation_id", "number", unique=True)
index(Emergency, "activation_id", "name", unique=True)
index(UnitAssignment, "activation_id", "present", unique=True)
index(ResourceRequest, "activation_id", "number", unique=True)
