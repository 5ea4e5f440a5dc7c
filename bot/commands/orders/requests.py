"""A request's steps. A reply and a form both become a `StepReading`, and are handled alike."""

from collections.abc import Iterator
from contextlib import contextmanager

from bot.errors import Refusal
from bot.runtime.access import SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.orders import Order, Request
from bot.ui.blocks import Section
from bot.ui.forms import Checks, Field, Form, Select, Text
from bot.ui.text import lines
from bot.views.orders import STEPS
from bot.workflows import orders
from bot.workflows.orders import book, steps
from core.orders import PREFIXES, Act, State, may, next_number
from core.reading.orders import StepReading, Unclear, read_entries, read_needed, read_resource, read_trip
from core.reading.typed import Question

routes = Routes()
_TIME = "24-hour, as in 1630 or 10/12 0900."


def _is_answer(ctx: Context, text: str) -> bool:
    return bool(read_entries(text, ctx.time.local()))


@routes.thread("order", SEATED, is_answer=_is_answer, withdraw=steps.take_back)
def reply(turn: Turn, reply: Reply) -> None:
    order, touched = turn.store.get(Order, reply.card.subject_id), {}
    for entry in read_entries(reply.text, turn.time.local()):
        if isinstance(entry, Question):
            turn.questions.ask(entry)
            continue
        try:
            request = _enter(turn, order, entry, reply.ts)
        except Refusal as refusal:
            others = " Nothing else in that reply is recorded." if "\n" in reply.text.strip() else ""
            raise Refusal(refusal.why + others) from None
        touched[request.id] = request
        turn.questions.settle(entry.number)
    _read_back(turn, list(touched.values()))


def _read_back(turn: Turn, requests: list[Request]) -> None:
    if requests:
        turn.messages.tell(
            lines(f"{each.number} ({each.need}) is {orders.described(turn, each)}." for each in requests)
        )


def _enter(turn: Turn, order: Order, entry: StepReading, source: str = "") -> Request:
    if entry.need:
        return orders.place(
            turn,
            order,
            entry.need,
            number=entry.number,
            resource=entry.resource,
            to=entry.unit,
            needed=entry.needed,
            deliver_to=entry.deliver_to,
            ordered_by=entry.ordered_by,
            remark=entry.remark,
            source=source,
        )
    request, unit, remark = book.numbered(turn, order, entry.number), entry.unit, entry.remark
    match entry.act:
        case Act.FILL:
            orders.fill(turn, request, unit, entry.resource, etd=entry.etd, eta=entry.eta, remark=remark, source=source)
        case Act.RETIME:
            orders.retime(turn, request, etd=entry.etd, eta=entry.eta, remark=remark, source=source)
        case Act.UNABLE:
            orders.unable(turn, request, unit, remark=remark, source=source)
        case Act.RELAY:
            orders.relay(turn, request, unit, remark=remark, source=source)
        case Act.CANCEL:
            orders.cancel(turn, request, remark, source=source)
        case Act.REORDER:
            orders.reorder(turn, request, unit, needed=entry.needed, remark=remark, source=source)
        case Act.RELEASE:
            orders.release(turn, request, unit, etd=entry.etd, eta=entry.eta, remark=remark, source=source)
        case Act.REMARK:
            orders.remark(turn, request, remark, source=source)
    return request


@contextmanager
def _shown_in_form() -> Iterator[None]:
    try:
        yield
    except Unclear as unclear:
        raise Refusal(str(unclear), field=unclear.part) from None


@routes.form("request.place", SEATED)
def placing_form(ctx: Context, value: str) -> Form:
    order = ctx.store.get(Order, value)
    used = [each.number for each in orders.requests(ctx, order)]
    offer = ", ".join(f"{next_number(prefix, used)} {kind}" for prefix, kind in PREFIXES.items())
    parts = [
        Text("resource", "How many of what", placeholder="2 S/T type 3 engines"),
        Text("number", "Request number", optional=True, hint=f"Left blank, it takes the next: {offer}."),
        Text("needed", "Needed", optional=True, hint=_TIME),
        Text("deliver_to", "Deliver to", order.blocks.base, optional=True),
        Text("ordered_by", "Ordered by", order.blocks.ordering_office, optional=True),
        Text("unit", "Placed with", optional=True, placeholder="SHF"),
        Text("remark", "Remark", optional=True),
    ]
    return Form("Place a request", [Section(order.name), *parts], "Place", order.id)


@routes.submission("request.place")
def placed(turn: Turn, answers: FormSubmission) -> None:
    text = answers.text
    with _shown_in_form():
        need, needed = read_resource(text("resource")), read_needed(text("needed") or None, turn.time.local())
    entry = StepReading(
        Act.PLACE,
        text("number"),
        text("unit"),
        text("resource"),
        need,
        needed=needed,
        deliver_to=text("deliver_to"),
        ordered_by=text("ordered_by"),
        remark=text("remark"),
    )
    _read_back(turn, [_enter(turn, turn.store.get(Order, answers.about), entry)])


def _step_fields(act: Act) -> list[Field]:
    trip = [Text("etd", "ETD", optional=True, hint=_TIME), Text("eta", "ETA", optional=True, hint=_TIME)]
    own: dict[Act, list[Field]] = {
        Act.FILL: [Text("unit", "Agency ID", placeholder="SHF"), Text("resource", "Resource assigned"), *trip],
        Act.RETIME: [*trip],
        Act.UNABLE: [Text("unit", "Who could not fill it", optional=True, hint="Left blank, the unit that has it.")],
        Act.RELAY: [Text("unit", "Relayed to")],
        Act.CANCEL: [Checks("again", "Still needed?", {"yes": "Reorder it under the same number"}, optional=True)],
        Act.REORDER: [Text("unit", "Placed with", optional=True), Text("needed", "Needed", optional=True, hint=_TIME)],
        Act.RELEASE: [Text("unit", "Released to", optional=True), *trip],
    }
    return [*own.get(act, []), Text("remark", "Remark", optional=act not in (Act.CANCEL, Act.REMARK))]


def _order_and_act(ctx: Context, value: str) -> tuple[Order, Act, str]:
    order_id, name, chosen = [*value.split(":"), "", ""][:3]
    if Act.__members__.get(name) not in STEPS:
        raise Refusal("That is not a step of a request.")
    return ctx.store.get(Order, order_id), Act[name], chosen


@routes.form("request.step", SEATED)
def step_form(ctx: Context, value: str) -> Form:
    order, act, chosen = _order_and_act(ctx, value)
    ready = [each for each in orders.requests(ctx, order) if may(act, each.state)]
    options = {str(each.id): f"{each.number} {book.wanted(each)}" for each in ready}
    if chosen and chosen not in options:
        request = ctx.store.get(Request, chosen)
        raise Refusal(f"{request.number} cannot be {act.in_words}: it is {orders.described(ctx, request)}.")
    if not ready:
        raise Refusal(f"No request for {order.name} can be {act.in_words} now.")
    which = Select("request", "Request", options, chosen or (str(ready[0].id) if len(ready) == 1 else None))
    return Form(STEPS[act], [Section(order.name), which, *_step_fields(act)], "Record", f"{order.id}:{act.name}")


@routes.submission("request.step")
def stepped(turn: Turn, answers: FormSubmission) -> None:
    (order, act, _), text = _order_and_act(turn, answers.about), answers.text
    request = turn.store.get(Request, text("request"))
    if request.state == State.WITHDRAWN:
        raise Refusal(f"{request.number} has been withdrawn.")
    with _shown_in_form():
        etd, eta = read_trip(text("etd") or None, text("eta") or None, turn.time.local())
        needed = read_needed(text("needed") or None, turn.time.local())
    if act == Act.RETIME and not (etd or eta):
        raise Refusal("Give a new ETD or ETA.", field="eta")
    entry = StepReading(
        act, request.number, text("unit"), text("resource"), None, etd, eta, needed, remark=text("remark")
    )
    _enter(turn, order, entry)
    if answers.chosen("again"):
        orders.reorder(turn, request)
    _read_back(turn, [request])
