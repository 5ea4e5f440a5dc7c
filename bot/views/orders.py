"""An order's card. What is still wanted comes first."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict

from bot.runtime.context import Context
from bot.runtime.routes import Details, Owed, Routes
from bot.store.tables.orders import Order, Request
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, Table
from bot.ui.text import bold, clip, labeled, lines
from bot.workflows import orders
from bot.workflows.orders.book import wanted
from bot.workflows.orders.totals import still_open
from core.names import counted, listed
from core.orders import OPEN, Act, State, lines_of, may

routes = Routes()
STEPS = {
    Act.FILL: "Fill",
    Act.UNABLE: "Unable to fill",
    Act.RELAY: "Relay",
    Act.RETIME: "New times",
    Act.CANCEL: "Cancel",
    Act.REORDER: "Reorder",
    Act.RELEASE: "Release",
    Act.REMARK: "Remark",
}
_HOW = (
    "Or reply, one step a line: `order 2 S/T type 3 engines needed 1800` · `E-1 filled SHF E-31 etd 1400 eta 1630` · "
    "`E-1 UTF` · `E-1 relayed to INF` · `E-1 canceled: why` · `E-1 reorder` · `E-1 released to SHF`"
)


@routes.card("order")
def card(ctx: Context, order_id: int) -> Message:
    order = ctx.store.get(Order, order_id)
    held = orders.requests(ctx, order)
    title = f"MACS 420: {order.name}" + (f" ({order.number})" if order.number else "")
    standing = f"Closed {ctx.time.format(order.closed)}." if order.closed else _standing(ctx, held)
    sums = [each for each in orders.open_requests(ctx, order) if each.open]
    top = [bold(title), standing, labeled("Open", ", ".join(f"{each.open} {each.label}" for each in sums))]
    rank = [*OPEN, State.CANCELED, State.FILLED, State.RELEASED]
    held.sort(key=lambda each: (not orders.is_overdue(ctx, each), max(rank.index(each.state), len(OPEN) - 1)))
    rows = [(each.number, wanted(each), _state(ctx, each)) for each in held]
    steps = [
        Button(label, "request.step", f"{order.id}:{act.name}")
        for act, label in STEPS.items()
        if any(may(act, each.state) for each in held)
    ]
    rest = [Button("Edit heading", "order.blocks", order.id), Button("Issue PDF", "order.issue", order.id)]
    if not order.closed and all(each.state in (State.CANCELED, State.RELEASED) for each in held):
        rest.append(Button("Close the order", "order.close", order.id))
    blocks: list[Block] = [
        Section(lines(top)),
        Table([("Request", "Resource", "Now"), *rows]),
        Buttons([] if order.closed else [Button("Place a request", "request.place", order.id, "primary"), *steps]),
        Note(_heading(order)),
        Note("A further request in the thread reopens it." if order.closed else _HOW),
        Buttons(rest),
    ]
    return Message(f"{title}. {standing}", blocks, overflow="The PDF has every request.")


def _standing(ctx: Context, held: list[Request]) -> str:
    with_unit = Counter(lines_of(each.steps)[-1].unit for each in held if each.state in (State.PLACED, State.RELAYED))
    whom = f" by {listed(clip(unit, 40) for unit in with_unit)}" if with_unit and "" not in with_unit else ""
    flagged = {
        "To relay": [each for each in held if each.state == State.UNABLE],
        "Fill canceled, to reorder": [e for e in held if e.state == State.CANCELED and lines_of(e.steps)[-1].fill],
        "OVERDUE": [each for each in held if orders.is_overdue(ctx, each)],
    }
    parts = [f"{counted(with_unit.total(), 'request')} to be filled{whom}."] if with_unit else []
    parts += [f"{label}: {', '.join(each.number for each in some)}." for label, some in flagged.items() if some]
    return " ".join(parts) or ("No request is open." if held else "No requests yet.")


def _state(ctx: Context, request: Request) -> str:
    line = lines_of(request.steps)[-1]
    is_late = request.state == State.FILLED and line.arrives_late
    flag = "OVERDUE: " if orders.is_overdue(ctx, request) else "LATE: " if is_late else ""
    return flag + ("reordered, " if line.placed.act == Act.REORDER else "") + orders.described(ctx, request)


def _heading(order: Order) -> str:
    given = order.blocks
    parts = {
        "Office reference": given.office_reference,
        "Jurisdiction": given.jurisdiction,
        "Ordering office": given.ordering_office,
        "Base": given.base,
        "Air contact": f"{given.air_contact} {given.air_frequency}".strip(),
        "Air hazards": given.hazards,
    }
    missing = [] if order.number else ["No order number yet (block 3)"]
    return " · ".join([*missing, *(f"{label}: {clip(text, 200)}" for label, text in parts.items() if text)])


@routes.status
def status(ctx: Context) -> Details:
    def shown(request: Request) -> Details:
        overdue = orders.is_overdue(ctx, request)
        return {"number": request.number, "resource": wanted(request), "state": request.state.value, "overdue": overdue}

    return {
        "orders": [
            {"name": each.name, "number": each.number, "requests": [shown(r) for r in orders.requests(ctx, each)]}
            for each in ctx.store.all(Order)
        ],
        "open_requests": [asdict(each) for each in orders.open_requests(ctx)],
    }


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    for order in ctx.store.all(Order, closed=None):
        held = orders.requests(ctx, order)
        if any(each.state in OPEN for each in held):
            yield f"Order for {order.name}: {_standing(ctx, held)}"


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    for request in still_open(ctx):
        seat = ctx.roster.find(lines_of(request.steps)[-1].unit)
        if seat and seat.name in ctx.access.seats and request.state != State.UNABLE:
            order = ctx.store.get(Order, request.order_id)
            buttons = [
                Button(STEPS[act], "request.step", f"{order.id}:{act.name}:{request.id}")
                for act in (Act.FILL, Act.UNABLE)
            ]
            yield Owed(f"Fill {request.number} for {order.name}: {wanted(request)}", buttons)
