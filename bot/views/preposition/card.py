"""The preposition card: what is wanted next and from whom, then the sheet or the resources."""

from collections.abc import Iterator
from typing import Any

from sqlmodel import col

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.foundation import Vote
from bot.store.tables.preposition import Preposition, PrepositionState, Resource
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, Table
from bot.ui.text import bold, clip, labeled, lines
from bot.views.preposition import parts
from bot.workflows import orders, votes
from bot.workflows.preposition import ordering, period, resources
from bot.workflows.preposition.people import CARD, OA_COORDINATOR, title
from bot.workflows.preposition.sheet import STRAY, sheet_of
from core.names import counted, listed
from core.preposition.numbers import order_number
from core.preposition.order_sheet import Hazard

routes = Routes()


@routes.card(CARD)
def card(ctx: Context, prepo_id: int) -> Message:
    prepo = ctx.store.get(Preposition, prepo_id)
    heading, wanted = title(ctx, prepo), _wanted(ctx, prepo)
    top = [bold(f"{heading}: {wanted}"), labeled(Hazard(prepo.hazard).label, clip(prepo.reason, 300) or "new request")]
    body = _out(ctx, prepo) if prepo.periods else _request(ctx, prepo)
    return Message(f"{heading}: {wanted}", [Section(lines(top)), *body])


def _wanted(ctx: Context, prepo: Preposition) -> str:
    """Where the request stands, and who should do what next."""
    match prepo.state:
        case PrepositionState.DRAFT:
            sheet = sheet_of(ctx, prepo)
            if sheet.doubts:
                return f"no score until {counted(len(sheet.doubts), 'question is', 'questions are')} settled."
            if sheet.event is None or (sheet.is_barely_begun and not prepo.items):
                return "fill in the score sheet" + (", or paste the warning." if sheet.hazard is Hazard.FIRE else ".")
            return "the OA Coordinator is to send it." if prepo.items else "fill in the order sheet next."
        case PrepositionState.SENT | PrepositionState.DENIED:
            vote = ctx.store.get(Vote, prepo.vote_id or 0)
            if prepo.state == PrepositionState.DENIED:
                return clip(period.denial(ctx, vote), 400)
            return f"awaiting approval by {listed(votes.waiting_seats(ctx, vote))}."
        case PrepositionState.APPROVED:
            return _next_deployed(ctx, prepo)
    ending = "all released" if prepo.state == PrepositionState.CLOSED else prepo.state
    return f"{ending}, {ctx.time.format(prepo.closed or ctx.now)}."


def _next_deployed(ctx: Context, prepo: Preposition) -> str:
    end = ctx.time.local(prepo.periods[-1].end)
    ends = f"{end:%H%M %Z} on {end:%b} {end.day}"
    standing = f"LAPSED at {ends}." if period.has_lapsed(ctx, prepo) else f"approved to {ends}."
    if period.pending(ctx, prepo):
        return f"{standing} An extension is with the approvers."
    if period.is_under_review(ctx, prepo):
        return f"{standing} The OA Coordinator is to extend or release."
    unfilled = sum(not each.out for each in resources.unreleased(ctx, prepo))
    return f"{standing} Dispatch has {counted(unfilled, 'request')} to fill." if unfilled else standing


def _request(ctx: Context, prepo: Preposition) -> Iterator[Block]:
    if prepo.state == PrepositionState.DISCARDED:
        return
    sheet = sheet_of(ctx, prepo)
    yield Section(parts.standing(sheet))
    if prepo.state == PrepositionState.DENIED:
        yield Buttons([Button("The situation changed…", "prepo.again", prepo.id)])
    if prepo.state == PrepositionState.DRAFT:
        ready, strays = sheet.event is not None, any(each.key.startswith(STRAY) for each in sheet.doubts)
        filled = ready and bool(prepo.items)
        to_score = not ready or (sheet.is_barely_begun and not filled)
        offered = [
            (filled, Button("Send to Cal OES", "prepo.send", prepo.id, "primary")),
            (ready, Button("Order sheet…", "prepo.order", prepo.id, None if filled or to_score else "primary")),
            (True, Button("Score sheet…", "prepo.sheet", prepo.id, "primary" if to_score else None)),
            (strays, Button("Ignore stray numbers", "prepo.ignore", prepo.id)),
            (True, Button("Discard", "prepo.discard", prepo.id, confirm="Discard this request for everyone?")),
        ]
        yield Buttons([button for shown, button in offered if shown])
    yield Table(parts.factor_rows(sheet))
    if prepo.items or not sheet.is_barely_begun:
        yield Section(parts.requested(ctx, prepo) if prepo.items else parts.recommendation(sheet))
    if prepo.state == PrepositionState.DRAFT:
        example = "`LFM 55, 3 days`, or paste a Red Flag Warning" if sheet.hazard is Hazard.FIRE else "`0.3 in 30 min`"
        yield Note(f"To add or correct a value, reply in this thread: {example}.")


def _out(ctx: Context, prepo: Preposition) -> Iterator[Block]:
    extensions = (
        f"extension {each.number} to {ctx.time.format(prepo.periods[each.number or 0].end)}"
        for each in period.granted(ctx, prepo)
    )
    first = f"{ctx.time.format(prepo.periods[0].start)} to {ctx.time.format(prepo.periods[0].end)}"
    facts = [
        labeled("Control number", f"{prepo.control_number}, order {order_number(prepo.control_number, prepo.area)}"),
        labeled("Level", sheet_of(ctx, prepo).result),
        labeled("Period", "; ".join((first, *extensions))),
        parts.support(prepo),
    ]
    yield Section(lines(facts))
    every, out = ctx.store.all(Resource, preposition_id=prepo.id), resources.out(ctx, prepo)
    is_open, unfilled = prepo.state == PrepositionState.APPROVED, any(not (each.out or each.released) for each in every)
    extend, release = period.choices(prepo)
    offered = [
        (is_open and unfilled, ordering.fill_button(prepo)),
        (any(map(ordering.is_with_area, every)), Button("To the region…", "prepo.region", prepo.id)),
        (is_open and out, Button("Delay…", "prepo.delay", prepo.id)),
        (is_open and out, Button("Reassign…", "prepo.reassign", prepo.id)),
        (any(map(resources.on_incident, out)), Button("Back from incident…", "prepo.back", prepo.id)),
        (is_open, extend if period.is_under_review(ctx, prepo) else Button(extend.label, extend.action, prepo.id)),
        (is_open, release),
        (any(each.out for each in every), Button("Hours (XLSX)", "prepo.hours", prepo.id)),
        (is_open, Button("Cal OES terms…", "prepo.terms", prepo.id)),
    ]
    yield Buttons([button for shown, button in offered if shown])
    yield Table([("Request", "Resource", "Where", "Funding"), *(_row(ctx, prepo, each) for each in every)])
    paid = dict.fromkeys(resources.funding_now(ctx, prepo, each) for each in out)
    if paid:
        yield Note(lines(["Funding is guidance, not a promise to pay.", *(f"{p.source}: {p.rule}" for p in paid)]))
    if is_open:
        yield Note("Or reply `E-1 delayed 3 hours: flat tire`, `E-1 back` or `extend 12: winds continue`.")


def _row(ctx: Context, prepo: Preposition, resource: Resource) -> tuple[str, ...]:
    what = f"{resource.name}, {resource.item.name}" if resource.name else resource.item.name
    if resource.released:
        home = (
            f", travel ends {ctx.time.format(resource.home)}"
            if resource.home != resource.released and resource.home
            else ""
        )
        return (
            resource.number,
            what,
            f"Released {ctx.time.format(resource.released)}{home}" if resource.out else "Canceled",
            "",
        )
    if not resource.out:
        state = orders.described(ctx, ordering.request_of(ctx, resource))
        return resource.number, what, f"Unfilled: {state}", ""
    on, delay = resources.on_incident(resource), resources.delay_of(ctx, resource)
    where = (f"On {on.incident}" if on else resource.item.location) + f", delayed {round(delay, 2):g} h" * bool(delay)
    return resource.number, what, where, resources.funding_now(ctx, prepo, resource).source


def _open(ctx: Context) -> list[Preposition]:
    return ctx.store.all(Preposition, col(Preposition.closed).is_(None)) if ctx.plan.preposition else []


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    return {"prepositions": [_status(ctx, each) for each in ctx.store.all(Preposition)]} if ctx.plan.preposition else {}


def _status(ctx: Context, prepo: Preposition) -> dict[str, Any]:
    sheet = sheet_of(ctx, prepo)
    return {
        "number": prepo.number,
        "hazard": prepo.hazard,
        "area": prepo.area or None,
        "state": "lapsed" if period.has_lapsed(ctx, prepo) else prepo.state.value,
        "event": sheet.event,
        "points": sheet.score.points if sheet.event and sheet.hazard is Hazard.FIRE else None,
        "control_number": prepo.control_number if prepo.periods else None,
        "order_number": order_number(prepo.control_number, prepo.area) if prepo.periods else None,
        "ends": prepo.periods[-1].end.isoformat() if prepo.periods else None,
        "extensions": len(period.granted(ctx, prepo)),
        "resources": {each.number: _where(each) for each in ctx.store.all(Resource, preposition_id=prepo.id)},
    }


def _where(resource: Resource) -> str:
    if resource.released or not resource.out:
        return "unfilled" if not resource.released else "released" if resource.out else "cancelled"
    return on.incident if (on := resources.on_incident(resource)) else "prepositioned"


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    for prepo in _open(ctx):
        yield f"{title(ctx, prepo)}: {_wanted(ctx, prepo)}"


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    for prepo in _open(ctx) if ctx.access.may(OA_COORDINATOR) else ():
        if prepo.state == PrepositionState.DRAFT and prepo.items:
            yield Owed(f"Send {title(ctx, prepo)} to Cal OES", [Button("Review…", "prepo.order", prepo.id, "primary")])
        elif period.is_under_review(ctx, prepo) and not period.pending(ctx, prepo):
            yield Owed(f"Extend or release {title(ctx, prepo)}", period.choices(prepo))
