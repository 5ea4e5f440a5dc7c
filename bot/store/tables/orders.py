"""Resource orders (MACS 420) and their requests."""

from datetime import datetime

from sqlmodel import Field

from bot.store.columns import Record, enum, index, shaped
from core.needs import Need
from core.orders import Blocks, State, Step


class Order(Record, table=True):
    """An incident's one order, or a project's, which has no `incident_id`."""

    __tablename__ = "resource_order"

    incident_id: int | None = Field(default=None, foreign_key="incident.id")
    name: str
    number: str = ""
    blocks: Blocks = shaped(Blocks)
    opened: datetime
    closed: datetime | None = None
    issues: int = 0


class Request(Record, table=True):
    """One numbered request. `state` is derived from `steps`, and stored for queries. `resource` is as it was typed."""

    __tablename__ = "resource_request"

    order_id: int = Field(foreign_key="resource_order.id", index=True)
    number: str
    need: Need = shaped(Need)
    resource: str = ""
    ordered_by: str = ""
    deliver_to: str = ""
    state: State = enum(State)
    steps: tuple[Step, ...] = shaped(tuple[Step, ...], default=())
    # The vote that allocated it, which has already lowered its agency's availability, and the need that it meets.
    vote_id: int | None = Field(default=None, foreign_key="vote.id")
    meets: str = ""


index(Order, "group_id", "incident_id", unique=True)
index(Request, "group_id", "state")
