"""Resources that are out: check-ins, reassignment and backfill."""

from dataclasses import dataclass, replace
from datetime import datetime

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.store.tables.preposition import Delay, Preposition, Resource
from bot.ui.blocks import Button
from bot.workflows import votes
from bot.workflows.preposition import ordering, period
from bot.workflows.preposition.people import OA_COORDINATOR, THE_AREA, inform, plan_of
from core.consensus import Outcome
from core.names import fold, listed
from core.preposition import funding
from core.preposition.approval import permission_to_reassign
from core.preposition.funding import BASES, CHECK_IN_HOURS, Assignment, Basis
from core.preposition.order_sheet import ORDERABLE

PERMISSION = "preposition reassignment"
LONGEST_DELAY = 72


@dataclass(frozen=True)
class Reassignment:
    """A move to an incident. `incident` is the other area's or region's order: its name, and its number if known."""

    incident: str
    basis: Basis
    grant: str = ""
    backfill: bool = False


def label(resource: Resource) -> str:
    return f"{resource.number} {resource.name or resource.item.name}"


def unreleased(ctx: Context, prepo: Preposition) -> list[Resource]:
    return ctx.store.all(Resource, preposition_id=prepo.id, released=None)


def out(ctx: Context, prepo: Preposition) -> list[Resource]:
    return [each for each in unreleased(ctx, prepo) if each.out]


def filled(ctx: Context, prepo: Preposition) -> list[Resource]:
    """Every resource that was filled, including released ones, which can be delayed on their way home."""
    return [each for each in ctx.store.all(Resource, preposition_id=prepo.id) if each.out]


def named(ctx: Context, prepo: Preposition, typed: str) -> Resource | None:
    """The one resource with that request number, or that was filled with that name."""
    every = ctx.store.all(Resource, preposition_id=prepo.id)
    found = [each for each in every if fold(typed) in filter(None, map(fold, (each.number, each.name)))]
    return found[0] if len(found) == 1 else None


def on_incident(resource: Resource) -> Assignment | None:
    return resource.assignments[-1] if resource.assignments and resource.assignments[-1].end is None else None


def funding_now(ctx: Context, prepo: Preposition, resource: Resource) -> funding.Funding:
    """The funding that applies now or, for a resource that is not due out yet, when it goes out."""
    return funding.funding_at(max(ctx.now, resource.out or ctx.now), prepo.periods, resource.assignments)


def _require_out(resource: Resource) -> None:
    if resource.released or not resource.out:
        state = "has been released" if resource.released else "is not filled yet"
        raise Refusal(f"{resource.number} {state}.", field="resource")


def delay_of(ctx: Context, resource: Resource) -> float:
    return sum(each.hours for each in ctx.store.all(Delay, resource_id=resource.id))


def check_in(turn: Turn, resource: Resource, hours: float, cause: str, source: str = "") -> None:
    """Records a delay. Delays add up, and the Duty Chief is told once they pass two hours."""
    if not resource.out:
        raise Refusal(f"{resource.number} is not filled yet.", field="resource")
    if not 0 < hours <= LONGEST_DELAY:
        raise Refusal(f"A delay is more than 0 and at most {LONGEST_DELAY} hours.", field="hours")
    prepo, plan = turn.store.get(Preposition, resource.preposition_id), plan_of(turn)
    turn.store.add(Delay(resource_id=resource.id, hours=hours, cause=cause, source=source))
    turn.journal.record(
        "preposition.delayed", preposition=prepo.number, request=resource.number, hours=hours, cause=cause
    )
    total, on = delay_of(turn, resource), on_incident(resource)
    text = f"{label(resource)} is delayed {round(total, 2):g} h in all" + (f": {cause}." if cause else ".")
    if total <= CHECK_IN_HOURS:
        turn.messages.tell(f"Recorded. {text} The Duty Chief is told once that passes {CHECK_IN_HOURS} hours.")
        return
    phones = {"Duty Chief": plan.duty_chief_phone, "State Warning Center": plan.warning_center_phone}
    call = listed((f"{name} {number}" for name, number in phones.items() if number), "or")
    text = f"Check-in: {text} Assignment: {on.incident if on else resource.item.location}."
    inform(
        turn, prepo, text + (f" By phone: {call}." if call else ""), seats=[plan.duty_chief], users=[prepo.requester]
    )


def reassign(turn: Turn, resource: Resource, move: Reassignment) -> None:
    """The OA Coordinator moves a prepositioned resource. One on an incident, or going for hire, needs permission."""
    turn.access.require(OA_COORDINATOR)
    _require_out(resource)
    prepo, plan, on = turn.store.get(Preposition, resource.preposition_id), plan_of(turn), on_incident(resource)
    if move.basis.is_hire and not ORDERABLE[resource.item.kind].for_hire:
        raise Refusal(
            f"A prepositioned {resource.item.name} is never re-dispatched under {BASES[move.basis]}. Only dozers, "
            "hand crews and copters may be, with the Duty Chief's agreement.",
            field="basis",
        )
    if _awaiting_permission(turn, resource):
        raise Refusal(f"A reassignment of {resource.number} already awaits permission.", field="resource")
    if move.backfill and period.has_lapsed(turn, prepo):
        raise Refusal("The period has lapsed, so there is nothing to backfill until it is extended.", field="backfill")
    terms = permission_to_reassign(move.basis, on_incident=bool(on), arep=plan.arep, duty_chief=plan.duty_chief)
    if terms is None:
        _move(turn, prepo, resource, move)
        return
    if on and not move.basis.is_hire:
        why = f"It is on {on.incident}, and cannot leave an incident without permission."
    else:
        why = f"{BASES[move.basis]} is an exception that is agreed beforehand."
    what = f"Reassign {label(resource)} to {move.incident}"
    votes.propose(turn, PERMISSION, what, terms, {"resource": resource.id, "move": move}, why)


def _awaiting_permission(ctx: Context, resource: Resource) -> list[Vote]:
    return [vote for vote in votes.open_votes(ctx, PERMISSION) if vote.subject["resource"] == resource.id]


def void_permissions(turn: Turn, resource: Resource, why: str) -> None:
    for vote in _awaiting_permission(turn, resource):
        votes.end(turn, vote, Outcome.VOID, why)


def move_in(vote: Vote) -> Reassignment:
    return Reassignment(**vote.subject["move"] | {"basis": Basis(vote.subject["move"]["basis"])})


def permitted(turn: Turn, vote: Vote) -> None:
    resource = turn.store.get(Resource, vote.subject["resource"])
    _move(turn, turn.store.get(Preposition, resource.preposition_id), resource, move_in(vote))


def not_permitted(turn: Turn, vote: Vote) -> None:
    if vote.state in (Outcome.DECLINED, Outcome.EXPIRED):
        resource = turn.store.get(Resource, vote.subject["resource"])
        why = period.denial(turn, vote) if vote.state == Outcome.DECLINED else "Permission was not given in time."
        prepo = turn.store.get(Preposition, resource.preposition_id)
        inform(turn, prepo, f"{label(resource)} stays where it is. {why}", users=[vote.proposer])


def _leave_incident(resource: Resource, moment: datetime) -> None:
    if on := on_incident(resource):
        resource.assignments = (*resource.assignments[:-1], replace(on, end=max(moment, on.start)))


def _move(turn: Turn, prepo: Preposition, resource: Resource, move: Reassignment) -> None:
    _leave_incident(resource, turn.now)
    resource.assignments = (*resource.assignments, Assignment(move.incident, move.basis, turn.now, grant=move.grant))
    resource.out, resource.back_source = min(resource.out or turn.now, turn.now), ""
    turn.journal.record("preposition.reassigned", preposition=prepo.number, request=resource.number, **vars(move))
    ordering.remark(turn, resource, f"Reassigned to {move.incident}.")
    paid, plan = funding_now(turn, prepo, resource), plan_of(turn)
    text = f"{label(resource)} is reassigned to {move.incident}. Funding guidance: {paid.source}. {paid.rule}"
    buttons = []
    if not period.has_lapsed(turn, prepo) and not turn.store.latest(Resource, backfills=resource.id):
        if move.backfill:
            text += f" {_backfill(turn, prepo, resource).number} is placed to backfill it."
        else:
            text += " If the threat remains, it can be backfilled."
            buttons.append(Button(f"Backfill {resource.number}", "prepo.backfill", resource.id))
    seats = [plan.oa_dispatch, plan.regional_coordinator]
    inform(turn, prepo, text, seats=seats, users=[prepo.requester], buttons=buttons)


def backfill(turn: Turn, resource: Resource) -> None:
    turn.access.require(OA_COORDINATOR)
    prepo = turn.store.get(Preposition, resource.preposition_id)
    period.require_approved(prepo)
    if earlier := turn.store.latest(Resource, backfills=resource.id):
        raise Refusal(f"{earlier.number} already backfills {resource.number}.")
    if not on_incident(resource):
        raise Refusal(f"{resource.number} is not away on an incident, so there is nothing to backfill.")
    if period.has_lapsed(turn, prepo):
        raise Refusal("The period has lapsed, so there is nothing to backfill until it is extended.")
    text = f"{_backfill(turn, prepo, resource).number} is placed to backfill {label(resource)}."
    inform(turn, prepo, text, seats=[plan_of(turn).oa_dispatch])


def _backfill(turn: Turn, prepo: Preposition, resource: Resource) -> Resource:
    placed = ordering.place(turn, prepo, resource.item, backfills=resource)
    turn.journal.record("preposition.backfilled", preposition=prepo.number, request=placed.number, of=resource.number)
    return placed


def come_back(turn: Turn, resource: Resource, source: str = "") -> None:
    turn.access.require(THE_AREA)
    _require_out(resource)
    if (on := on_incident(resource)) is None:
        raise Refusal(f"{resource.number} is not on an incident.", field="resource")
    prepo = turn.store.get(Preposition, resource.preposition_id)
    _leave_incident(resource, turn.now)
    resource.back_source = source
    void_permissions(turn, resource, "It has left that incident.")
    turn.journal.record("preposition.returned", preposition=prepo.number, request=resource.number)
    ordering.remark(turn, resource, f"Back from {on.incident}.")
    paid, relief = funding_now(turn, prepo, resource), turn.store.latest(Resource, backfills=resource.id, released=None)
    text = f"{label(resource)} is back at {resource.item.location}. Funding guidance: {paid.source}. {paid.rule}"
    spare = f" {relief.number} backfills it, so that is one more than was approved: release one." if relief else ""
    inform(turn, prepo, text + spare)


def take_back_return(turn: Turn, prepo: Preposition, source: str) -> None:
    for resource in turn.store.all(Resource, preposition_id=prepo.id, back_source=source, released=None):
        *earlier, last = resource.assignments
        resource.assignments, resource.back_source = (*earlier, replace(last, end=None)), ""
        ordering.remark(turn, resource, f"Correction: still on {last.incident}.")
