"""A preposition's MACS 420 order: one request for each resource that was approved."""

from collections.abc import Sequence
from dataclasses import replace

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.orders import Order, Request
from bot.store.tables.preposition import Preposition, Resource
from bot.ui.blocks import Button
from bot.workflows import orders
from bot.workflows.preposition.people import THE_AREA, area_of, inform, plan_of, region_of
from core.names import listed
from core.orders import OPEN, Act, lines_of
from core.preposition.numbers import order_number
from core.preposition.order_sheet import Item, need_for
from core.reading.prepositioned import names_a_region


def open_order(turn: Turn, prepo: Preposition, items: Sequence[Item]) -> None:
    area = area_of(turn, prepo.area)
    prepo.order_id = orders.open_order(
        turn,
        f"OES Preposition/Mobilization-{area.name if area else prepo.area}",
        number=order_number(prepo.control_number, prepo.area),
        office_reference=prepo.control_number,
        location=f"Preparedness/Preposition: {prepo.reason}",
        base=prepo.location,
        jurisdiction=str(area),
        ordering_office=prepo.area,
    ).id
    for item in items:
        for _ in range(item.count):
            place(turn, prepo, replace(item, count=1))


def order_of(ctx: Context, prepo: Preposition) -> Order:
    return ctx.store.get(Order, prepo.order_id or 0)


def request_of(ctx: Context, resource: Resource) -> Request:
    return ctx.store.get(Request, resource.request_id)


def renumber(turn: Turn, prepo: Preposition) -> None:
    number = order_number(prepo.control_number, prepo.area)
    orders.amend(turn, order_of(turn, prepo), number=number, office_reference=prepo.control_number)


def place(turn: Turn, prepo: Preposition, item: Item, backfills: Resource | None = None) -> Resource:
    starts = prepo.periods[0].start
    request = orders.place(
        turn,
        order_of(turn, prepo),
        need_for(item),
        resource=item.name,
        to=plan_of(turn).oa_dispatch,
        needed=starts if starts > turn.now else None,
        deliver_to=item.location,
        remark=f"Backfills {backfills.number}." if backfills else "",
    )
    resource = Resource(preposition_id=prepo.id, request_id=request.id, number=request.number, item=item)
    resource.backfills = backfills.id if backfills else None
    return turn.store.add(resource)


def remark(turn: Turn, resource: Resource, text: str) -> None:
    orders.remark(turn, request_of(turn, resource), text)


def went_to_region(ctx: Context, resource: Resource) -> bool:
    """True if the request was relayed to the region, and not only to one of the area's own departments."""
    plan, line = plan_of(ctx), lines_of(request_of(ctx, resource).steps)[-1]

    def is_region(unit: str) -> bool:
        seat = ctx.roster.find(unit)
        is_seat = seat and seat.name in (plan.region_dispatch, plan.regional_coordinator)
        return bool(is_seat) or names_a_region(unit)

    return any(step.act == Act.RELAY and is_region(step.unit) for step in line.passed)


def is_with_area(resource: Resource) -> bool:
    return resource.state in OPEN and not resource.with_region


def send_to_region(turn: Turn, prepo: Preposition, unfilled: Sequence[Resource]) -> None:
    turn.access.require(THE_AREA)
    if done := [each.number for each in unfilled if not is_with_area(each)]:
        raise Refusal(f"The area no longer has {listed(done)} to fill.", field="resources")
    relay(turn, prepo, unfilled)


def relay(turn: Turn, prepo: Preposition, unfilled: Sequence[Resource], source: str = "") -> None:
    """Relays requests to the region. `source` is the reply that caused it, so that deleting that undoes the relay."""
    region, remark = plan_of(turn).region_dispatch, region_of(turn, prepo)
    for resource in unfilled:
        resource.with_region = True
        orders.relay(turn, request_of(turn, resource), region, remark=remark, source=source)
    tell_region(turn, prepo, unfilled)


def region_seats(ctx: Context) -> list[str]:
    plan = plan_of(ctx)
    return [plan.regional_coordinator, *([plan.region_dispatch] if ctx.roster.holders(plan.region_dispatch) else [])]


def tell_region(turn: Turn, prepo: Preposition, unfilled: Sequence[Resource]) -> None:
    what = listed(f"{each.number} ({each.item.name}, for {each.item.location})" for each in unfilled)
    text = f"The area cannot fill {what}. {region_of(turn, prepo)}, please fill {'them' if unfilled[1:] else 'it'}."
    inform(turn, prepo, text, seats=region_seats(turn), buttons=[fill_button(prepo)])


def fill_button(prepo: Preposition) -> Button:
    return Button("Fill…", "request.step", f"{prepo.order_id}:{Act.FILL.name}", "primary")
