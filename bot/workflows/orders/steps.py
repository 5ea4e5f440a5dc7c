"""The steps of a request. `source` is the `ts` of a step's reply, so that an edit or a deletion can take it back."""

from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any

from bot import events
from bot.errors import Refusal
from bot.events import Event
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Card
from bot.store.tables.orders import Order, Request
from bot.workflows.orders import book
from bot.workflows.orders.totals import is_overdue
from core.needs import Need
from core.orders import (
    Act,
    State,
    Step,
    first_out_of_order,
    lines_of,
    may,
    next_number,
    overdue_at,
    prefix_for,
    state_of,
)
from core.reading.orders import read_number
from core.reading.typed import at


@dataclass(frozen=True)
class RequestOverdue(Event):
    """Timer: an open request has passed the time that it was needed."""

    name = "request.overdue"
    request: int


def place(
    turn: Turn,
    order: Order,
    need: Need,
    *,
    number: str = "",
    resource: str = "",
    to: str = "",
    needed: datetime | None = None,
    deliver_to: str = "",
    ordered_by: str = "",
    remark: str = "",
    source: str = "",
    allocated: tuple[int | None, str] = (None, ""),
) -> Request:
    """Places a request with the unit `to`, under the order's next number unless it is given one.

    `allocated` is the vote that granted it, and the need that it meets.
    """
    if number and not (number := read_number(number) or ""):
        raise Refusal("A request number is A, C, E, O or S and a number, as in E-12.", field="number")
    every = turn.store.all(Request, order_id=order.id)
    edited = [each for each in every if _place_kept_for(each, source) == 0]
    request = next(
        (each for each in edited if each.number.startswith(number or prefix_for(need)) and number in ("", each.number)),
        None,
    )
    held = {each.number: each for each in every if each is not request and each.state != State.WITHDRAWN}
    if twin := held.get(number):
        again = f" To order it again, reply `{number} reorder`." if twin.state == State.CANCELED else ""
        why = f"{number} is already used, for {book.wanted(twin)}. It is {book.described(turn, twin)}.{again}"
        raise Refusal(why, field="number")
    if request is None:
        number = number or next_number(prefix_for(need), held)
        request = turn.store.add(Request(order_id=order.id, number=number, need=need, state=State.WITHDRAWN))
    request.need, request.resource, request.deliver_to, request.ordered_by = need, resource, deliver_to, ordered_by
    request.vote_id, request.meets = allocated
    _take(turn, request, Act.PLACE, source, unit=to, needed=needed, remark=remark)
    return request


def fill(
    turn: Turn,
    request: Request,
    agency: str,
    resource: str,
    *,
    etd: datetime | None = None,
    eta: datetime | None = None,
    remark: str = "",
    source: str = "",
) -> None:
    _take(turn, request, Act.FILL, source, unit=agency, resource=resource, etd=etd, eta=eta, remark=remark)


def retime(
    turn: Turn, request: Request, *, etd: datetime | None, eta: datetime | None, remark: str = "", source: str = ""
) -> None:
    _take(turn, request, Act.RETIME, source, etd=etd, eta=eta, remark=remark)
    line = lines_of(request.steps)[-1]
    if line.etd and line.eta and line.eta < line.etd:
        raise Refusal(f"That puts the ETA of {request.number} before its ETD. Give both times.")


def unable(turn: Turn, request: Request, unit: str = "", *, remark: str = "", source: str = "") -> None:
    _take(turn, request, Act.UNABLE, source, unit=unit, remark=remark)


def relay(turn: Turn, request: Request, to: str, *, remark: str = "", source: str = "") -> None:
    _take(turn, request, Act.RELAY, source, unit=to, remark=remark)


def cancel(turn: Turn, request: Request, remark: str, *, source: str = "") -> None:
    _take(turn, request, Act.CANCEL, source, remark=remark)


def reorder(
    turn: Turn, request: Request, to: str = "", *, needed: datetime | None = None, remark: str = "", source: str = ""
) -> None:
    """Starts the next line of block 12 under the same number."""
    needed = needed or next(
        (step.needed for step in reversed(request.steps) if step.needed and not step.withdrawn), None
    )
    _take(turn, request, Act.REORDER, source, unit=to, needed=needed, remark=remark)


def release(
    turn: Turn,
    request: Request,
    to: str = "",
    *,
    etd: datetime | None = None,
    eta: datetime | None = None,
    remark: str = "",
    source: str = "",
) -> None:
    _take(turn, request, Act.RELEASE, source, unit=to, etd=etd, eta=eta, remark=remark)


def remark(turn: Turn, request: Request, text: str, *, source: str = "") -> None:
    _take(turn, request, Act.REMARK, source, remark=text)


def _place_kept_for(request: Request, source: str) -> int | None:
    return next((n for n, step in enumerate(request.steps) if step.withdrawn and step.source == source), None)


def _take(turn: Turn, request: Request, act: Act, source: str, **details: Any) -> None:
    steps, kept = list(request.steps), _place_kept_for(request, source)
    own = [n for n, step in enumerate(steps) if source and step.source == source]
    place = kept if kept is not None else len(steps)
    step = Step(act, steps[kept].at if kept is not None else turn.now, turn.actor.user, source=source, **details)
    if kept is None and own and steps[own[-1]].act != Act.PLACE and not may(act, state_of(steps)):
        place = own[-1] + 1  # an edit has added a line to an older reply
    if not may(act, state_of(steps[:place])):
        raise _out_of_order(turn, request, act)
    if act in (Act.CANCEL, Act.REMARK) and not step.remark:
        word = "canceled" if act == Act.CANCEL else "remark"
        raise Refusal(f"The form needs a remark, as in `{request.number} {word}: pump failure`.", field="remark")
    steps[place : place + (kept is not None)] = [step]
    _save(request, steps)
    order = turn.store.get(Order, request.order_id)
    if order.closed:
        book.show(turn, order)
    said = {name: value for name, value in asdict(step).items() if value and name not in ("act", "at", "by")}
    turn.journal.record(
        f"request.{act.name.lower()}", order=order.id, number=request.number, need=str(request.need), **said
    )
    if kept is None:
        _check(turn, request)
    if not any(each.withdrawn for each in steps):
        _changed(turn, request)


def _save(request: Request, steps: list[Step]) -> None:
    request.steps, request.state = tuple(steps), state_of(steps)


def _out_of_order(turn: Turn, request: Request, act: Act) -> Refusal:
    state, number = request.state, request.number
    hints = {
        State.CANCELED: f" Reply `{number} reorder` first.",
        State.FILLED: f" If that fill fell through, reply `{number} canceled: why` first.",
    }
    return Refusal(f"{number} cannot be {act.in_words}: it is {book.described(turn, request)}.{hints.get(state, '')}")


def _check(turn: Turn, request: Request) -> None:
    if not any(step.withdrawn for step in request.steps) and (step := first_out_of_order(request.steps)):
        since = f"{request.number} has since been {step.act.in_words} ({turn.time.format(step.at)})"
        raise Refusal(f"{since}, so that step cannot be taken back. Add a remark, or cancel and reorder it.")


def _changed(turn: Turn, request: Request) -> None:
    due = overdue_at(request.steps)
    if due and due > turn.now:
        turn.timers.set(RequestOverdue(request.id), due, subject=request.id)
    else:
        turn.timers.cancel(RequestOverdue, request.id)
    turn.publish(events.RequestChanged(request.id))


def take_back(turn: Turn, card: Card, source: str) -> None:
    """A reply's steps keep their places until its edit has been read, so a correction leaves later steps standing."""
    touched = [r for r in turn.store.all(Request, order_id=card.subject_id) if any(s.source == source for s in r.steps)]
    for request in touched:
        _save(request, [replace(step, withdrawn=step.source == source) for step in request.steps])

    def settle() -> None:
        for request in touched:
            _save(request, [step for step in request.steps if not step.withdrawn])
            _check(turn, request)
            _changed(turn, request)
            order = turn.store.get(Order, request.order_id)
            if order.closed:
                book.show(turn, order)

    turn.before_finish(settle)


def flag_overdue(turn: Turn, event: RequestOverdue) -> None:
    request = turn.store.get(Request, event.request)
    if is_overdue(turn, request):
        line = lines_of(request.steps)[-1]
        seat = turn.roster.find(line.unit)
        users = dict.fromkeys([line.placed.by, *(turn.roster.holders(seat.name) if seat else ())])
        whom = "".join(f"{at(user)}, " for user in users if user)
        text = f"{whom}{request.number} ({book.wanted(request)}) is overdue. It is {book.described(turn, request)}."
        turn.journal.record("request.overdue", order=request.order_id, number=request.number)
        turn.messages.say(text, under=turn.store.card("order", request.order_id))
