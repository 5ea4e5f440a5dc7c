"""Open and unfilled requests, summed for the MACS 428G, the briefing and the advice on preparedness level."""

from dataclasses import dataclass, replace

from sqlmodel import col

from bot import events
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.orders import Order, Request
from core.orders import OPEN, State, overdue_at, units_of


@dataclass(frozen=True)
class OpenRequests:
    """One incident's open requests for one kind and type, in single resources: a strike team counts as its members.

    `unfilled` is the part that a unit has been unable to fill. `kind` is None for what the MACS 405 does not count.
    """

    incident: str
    incident_id: int | None
    kind: str | None
    type: str | None
    label: str
    requests: int = 0
    open: int = 0
    unfilled: int = 0
    overdue: int = 0


def is_overdue(ctx: Context, request: Request) -> bool:
    due = overdue_at(request.steps)
    return due is not None and due <= ctx.now


def still_open(ctx: Context, order: Order | None = None) -> list[Request]:
    return ctx.store.all(Request, col(Request.state).in_(OPEN), **({"order_id": order.id} if order else {}))


def open_requests(ctx: Context, only: Order | None = None) -> list[OpenRequests]:
    sums: dict[tuple[int, str], OpenRequests] = {}
    for request in sorted(still_open(ctx, only), key=lambda each: each.order_id):
        order, need, count = ctx.store.get(Order, request.order_id), request.need, units_of(request.need)
        label = str(
            replace(need, count=None, teams=False, note="", what="" if need.code != "OT" and need.kind else need.what)
        )
        key = order.id, f"{need.kind} {need.type}" if need.kind and need.kind != "other" else label.casefold()
        so_far = sums.get(key) or OpenRequests(order.name, order.incident_id, need.kind, need.type, label)
        sums[key] = replace(
            so_far,
            requests=so_far.requests + 1,
            open=so_far.open + count,
            unfilled=so_far.unfilled + count * (request.state != State.PLACED),
            overdue=so_far.overdue + count * is_overdue(ctx, request),
        )
    return list(sums.values())


def unfilled_kinds(ctx: Context, area: str) -> set[str]:
    """The kinds of resource that the area's open requests still lack.

    An allocated request counts as met, until its agency is unable to fill it or it is overdue.
    """
    kinds = set()
    for request in still_open(ctx):
        order = ctx.store.get(Order, request.order_id)
        incident = ctx.store.get(Incident, order.incident_id) if order.incident_id else None
        is_here = len(ctx.plan.areas) == 1 or (incident is not None and incident.area == area)
        is_met = request.vote_id and request.state == State.PLACED and not is_overdue(ctx, request)
        if is_here and request.need.kind and not is_met:
            kinds.add(request.need.kind)
    return kinds


def publish_evidence_changed(turn: Turn, event: events.RequestChanged) -> None:
    if "macs" in turn.plan.activities:
        turn.publish(events.EvidenceChanged())
