"""The orders of a group: opening, amending and closing one, and finding its requests."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from sqlmodel import col

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.foundation import Card
from bot.store.tables.orders import Order, Request
from core.names import fold, listed
from core.orders import OPEN, Blocks, State, lines_of
from core.reading.orders import is_bearing, states_its_miles

LONGEST_NAME = 100


def open_order(turn: Turn, name: str, *, number: str = "", incident: Incident | None = None, **blocks: str) -> Order:
    """Opens an order and posts its card. `blocks` are the fields of `core.orders.Blocks`."""
    if incident and turn.store.latest(Order, incident_id=incident.id):
        raise Refusal(f"{incident.name} already has its order. `/macs order {incident.name}` shows it.")
    if incident is None and (not fold(name) or len(name) > LONGEST_NAME):
        raise Refusal(f"An order needs a name of at most {LONGEST_NAME} characters.", field="name")
    order = turn.store.add(
        Order(incident_id=incident.id if incident else None, name=name, blocks=Blocks(), opened=turn.now)
    )
    turn.journal.record("order.opened", order=order.id, name=name)
    if incident:
        blocks = {"jurisdiction": incident.agency, "location": incident.report.location or ""} | blocks
    amend(turn, order, number=number, **blocks)
    turn.cards.post("order", order.id)
    return order


def order_for(turn: Turn, incident: Incident) -> Order:
    """The incident's one order, opened if need be."""
    return turn.store.latest(Order, incident_id=incident.id) or open_order(turn, incident.name, incident=incident)


def amend(turn: Turn, order: Order, *, number: str | None = None, **blocks: str) -> None:
    if number and (
        twin := next((o for o in turn.store.all(Order) if o is not order and fold(o.number) == fold(number)), None)
    ):
        raise Refusal(f"{twin.number} is already the order number of {twin.name}.", field="number")
    if blocks.get("distance") and not states_its_miles(blocks["distance"]):
        raise Refusal("Say whether the miles are nautical or statute, as in `14 nautical`.", field="distance")
    if blocks.get("bearing") and not is_bearing(blocks["bearing"]):
        raise Refusal("A bearing is from 0 to 360 degrees.", field="bearing")
    order.number = order.number if number is None else number
    order.blocks = replace(order.blocks, **blocks)
    turn.journal.record("order.amended", order=order.id, number=order.number, blocks=blocks)


def show(turn: Turn, order: Order) -> None:
    """Posts an order's card again at the bottom of the channel, and reopens a closed order.

    The card before it stays live too, since its thread is where people have been replying.
    """
    cards = turn.store.all(Card, kind="order", subject_id=order.id)
    for card in cards:
        card.live = card is cards[-1]
    if order.closed:
        order.closed = None
        turn.journal.record("order.reopened", order=order.id)
    turn.cards.post("order", order.id)


def close(turn: Turn, order: Order) -> None:
    if order.closed:
        raise Refusal(f"The order for {order.name} is already closed.")
    if out := [each.number for each in requests(turn, order) if each.state in (*OPEN, State.FILLED)]:
        raise Refusal(f"Release or cancel {listed(out)} first.")
    order.closed = turn.now
    turn.journal.record("order.closed", order=order.id)
    turn.cards.retire("order", order.id)


def requests(ctx: Context, order: Order) -> list[Request]:
    return ctx.store.all(Request, col(Request.state) != State.WITHDRAWN, order_id=order.id)


def numbered(ctx: Context, order: Order, number: str) -> Request:
    held = requests(ctx, order)
    if found := next((each for each in held if each.number == number), None):
        return found
    has = f"It has {listed(each.number for each in held[-20:])}." if held else "It has none yet."
    raise Refusal(f"The order for {order.name} has no request {number}. {has} Place it with `{number} order …`.")


def wanted(request: Request) -> str:
    return request.resource or str(request.need)


def described(ctx: Context, request: Request) -> str:
    """Its present state, to follow "E-12 is"."""
    if not lines_of(request.steps):
        return "withdrawn"
    line = lines_of(request.steps)[-1]
    if last := line.release or (None if line.cancel else line.fill):
        who = f"filled by {last.unit} with {last.resource}"
        who = f"released{f' to {last.unit}' if last.unit else ''}" if line.release else who
        times = (last.etd, last.eta) if line.release else (line.etd, line.eta)
        return ", ".join([who, *_trip(ctx, *times)])
    if line.cancel:
        return f"canceled ({line.cancel.remark})"
    joiner = {State.UNABLE: "at", State.RELAYED: "to"}.get(request.state, "with")
    needed = f", needed {ctx.time.format(line.placed.needed)}" if line.placed.needed else ""
    return (f"{request.state} {joiner} {line.unit}" if line.unit else request.state) + needed


def _trip(ctx: Context, etd: datetime | None, eta: datetime | None) -> Iterator[str]:
    """The ETD and ETA, short enough for a phone: no zone, and the day once."""
    day = ""
    for label, moment in (("ETD", etd), ("ETA", eta)):
        if moment:
            local, earlier = ctx.time.local(moment), day
            day = f"{local:%b} {local.day} "
            yield f"{label} {day if day != earlier else ''}{local:%H%M}"
