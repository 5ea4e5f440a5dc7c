"""Releasing resources, with notice to the region, and closing the preposition once the last has gone."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.errors import Refusal
from bot.runtime import questions
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Card
from bot.store.tables.preposition import Preposition, PrepositionState, Resource
from bot.workflows import orders
from bot.workflows.preposition import ordering, paperwork, period, resources
from bot.workflows.preposition.people import CARD, THE_AREA, inform, plan_of
from core.names import listed
from core.orders import State
from core.preposition.funding import travels_late

LONGEST_TRAVEL = 24


@dataclass(frozen=True)
class ReleasePlan:
    """When and how resources go home.

    `late_plan` is what they will do if they cannot be home by 2200. `emergency` is the reason for an emergency release.
    """

    leaves: datetime
    travel_hours: float
    late_plan: str = ""
    emergency: str = ""


def is_late(ctx: Context, leaves: datetime, home: datetime) -> bool:
    return home > leaves and travels_late(ctx.time.local(leaves), ctx.time.local(home))


def release(turn: Turn, prepo: Preposition, chosen: Sequence[Resource], how: ReleasePlan) -> None:
    """Releases resources, and cancels requests that are still unfilled. An emergency release needs no late plan."""
    turn.access.require(THE_AREA)
    period.require_approved(prepo)
    if gone := [each.number for each in chosen if each.released]:
        raise Refusal(f"Already released: {listed(gone)}.", field="resources")
    if not 0 <= how.travel_hours <= LONGEST_TRAVEL:
        raise Refusal(f"Travel is from 0 to {LONGEST_TRAVEL} hours.", field="travel")
    home, out = how.leaves + timedelta(hours=how.travel_hours), [each for each in chosen if each.out]
    if out and is_late(turn, how.leaves, home) and not (how.late_plan or how.emergency):
        ends = turn.time.format(home)
        why = f"Travel would end {ends}. Resources should be home or resting by 2200. Say what they will do."
        raise Refusal(why, field="late")
    for resource in chosen:
        request = ordering.request_of(turn, resource)
        if resource.out:
            leave(turn, resource, how.leaves, home)
            remark = f"Emergency release: {how.emergency}" if how.emergency else how.late_plan
            orders.release(turn, request, etd=how.leaves, eta=home, remark=remark)
        else:
            resource.state, resource.released = State.CANCELED, turn.now
            orders.cancel(turn, request, "No longer needed.")
    turn.journal.record(
        "preposition.released", preposition=prepo.number, requests=[e.number for e in chosen], **vars(how)
    )
    if chosen:
        give_notice(turn, prepo, chosen, how.late_plan, how.emergency)
    if how.emergency and out:
        paperwork.issue_213(turn, prepo, out, how.emergency)
    order = ordering.order_of(turn, prepo)
    if close_if_done(turn, prepo) and not order.closed:
        orders.issue(turn, order)
        if all(each.state in (State.CANCELED, State.RELEASED) for each in orders.requests(turn, order)):
            orders.close(turn, order)


def leave(turn: Turn, resource: Resource, leaves: datetime, home: datetime) -> None:
    """Marks a resource as released. Its travel home is funded like the assignment that it ends."""
    resource.state, resource.released, resource.home = State.RELEASED, leaves, home
    resources.void_permissions(turn, resource, "It has been released.")


def give_notice(
    turn: Turn, prepo: Preposition, released: Sequence[Resource], late_plan: str = "", emergency: str = ""
) -> None:
    parts = [f"Emergency release, with an ICS-213: {emergency}." if emergency else "Notice to the region."]
    if out := [each for each in released if each.out]:
        leaves, home = out[0].released or turn.now, out[0].home or turn.now
        arrives = f", with travel ending {turn.time.format(home)}" if home > leaves else ""
        parts.append(f"Released from {turn.time.format(leaves)}{arrives}: {listed(map(resources.label, out))}.")
        if is_late(turn, leaves, home):
            parts.append(f"Warning: that travel runs past 2200. {late_plan or 'Plan an overnight rest.'}")
        if home > (end := prepo.periods[-1].end):
            parts.append(f"The approved period ends {turn.time.format(end)}, and preposition funding with it.")
    if unfilled := [each.number for each in released if not each.out]:
        parts.append(f"Canceled unfilled: {listed(unfilled)}.")
    plan = plan_of(turn)
    inform(turn, prepo, " ".join(parts), seats=[plan.regional_coordinator, plan.oa_dispatch], users=[prepo.requester])


def close_if_done(turn: Turn, prepo: Preposition) -> bool:
    if prepo.state != PrepositionState.APPROVED or resources.unreleased(turn, prepo):
        return False
    prepo.state, prepo.closed = PrepositionState.CLOSED, turn.now
    turn.journal.record("preposition.closed", preposition=prepo.number)
    period.stop(turn, prepo)
    turn.cards.retire(CARD, prepo.id)
    questions.close_under(turn, CARD, prepo.id)
    paperwork.issue_hours(turn, prepo)
    return True


def reopen(turn: Turn, prepo: Preposition) -> None:
    """Reopens a closed preposition, because a release was taken back on its order."""
    prepo.state, prepo.closed = PrepositionState.APPROVED, None
    for card in turn.store.all(Card, kind=CARD, subject_id=prepo.id):
        card.live = True
    period.watch(turn, prepo)
    turn.journal.record("preposition.reopened", preposition=prepo.number)
