"""The approved period: the question before it ends, extensions, and a lapse."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from sqlmodel import col

from bot import events
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.store.tables.preposition import Extension, Preposition, PrepositionState, Resource
from bot.ui.blocks import Button
from bot.ui.wording import plain_wording
from bot.workflows import votes
from bot.workflows.preposition import paperwork
from bot.workflows.preposition.people import OA_COORDINATOR, inform, plan_of, title
from bot.workflows.preposition.sheet import sheet_of
from core.consensus import Outcome, approval_by
from core.names import listed
from core.preposition.approval import approvers_for
from core.preposition.funding import Period

HOURS = (12, 24)


@dataclass(frozen=True)
class ReviewDue(events.Event):
    """Timer: the approved period is about to end."""

    name = "preposition.review"
    preposition: int


@dataclass(frozen=True)
class PeriodLapsed(events.Event):
    """Timer: the approved period has ended."""

    name = "preposition.lapse"
    preposition: int


def approvers(ctx: Context, prepo: Preposition) -> tuple[str, ...]:
    plan = plan_of(ctx)
    return approvers_for(sheet_of(ctx, prepo).event, plan.approvers, plan.moderate_approvers)


def unable_to_approve(ctx: Context, prepo: Preposition) -> str:
    """A warning when the vote cannot pass as the seats stand."""
    own = {*prepo.authors, ctx.actor.user}
    stuck = [seat for seat in approvers(ctx, prepo) if set(ctx.roster.holders(seat)) <= own]
    return f" Nobody can approve for {listed(stuck)} until a coordinator seats someone else there." if stuck else ""


def denial(ctx: Context, vote: Vote) -> str:
    reasons = (f"{each.seat}: “{each.reason}”" for each in votes.tally(ctx, vote).objections)
    return f"Denied by {listed(reasons)}."


def require_approved(prepo: Preposition) -> None:
    if prepo.state != PrepositionState.APPROVED:
        raise Refusal(f"That preposition is {prepo.state}, so it has no resources out.")


def has_lapsed(ctx: Context, prepo: Preposition) -> bool:
    return prepo.state == PrepositionState.APPROVED and ctx.now >= prepo.periods[-1].end


def is_under_review(ctx: Context, prepo: Preposition) -> bool:
    return prepo.state == PrepositionState.APPROVED and ctx.now >= prepo.periods[-1].end - timedelta(
        hours=plan_of(ctx).review_hours
    )


def pending(ctx: Context, prepo: Preposition) -> Extension | None:
    last = ctx.store.latest(Extension, preposition_id=prepo.id)
    return last if last and ctx.store.get(Vote, last.vote_id).state == Outcome.OPEN else None


def granted(ctx: Context, prepo: Preposition) -> list[Extension]:
    return ctx.store.all(Extension, col(Extension.number).is_not(None), preposition_id=prepo.id)


def choices(prepo: Preposition) -> list[Button]:
    return [Button("Extend…", "prepo.extend", prepo.id, "primary"), Button("Release…", "prepo.release", prepo.id)]


def add(turn: Turn, prepo: Preposition, start: datetime, hours: int) -> None:
    """Adds an approved period, and sets its timers."""
    # In UTC, so that twelve hours stay twelve when the clocks change.
    start = start.astimezone(UTC)
    prepo.periods = (*prepo.periods, Period(start, start + timedelta(hours=hours)))
    watch(turn, prepo)


def watch(turn: Turn, prepo: Preposition) -> None:
    """Sets the timers for the end of the last period."""
    end = prepo.periods[-1].end
    turn.timers.set(ReviewDue(prepo.id), end - timedelta(hours=plan_of(turn).review_hours), subject=prepo.id)
    turn.timers.set(PeriodLapsed(prepo.id), end, subject=prepo.id)


def stop(turn: Turn, prepo: Preposition) -> None:
    """Cancels the period's timers, and voids any vote on an extension."""
    turn.timers.cancel(ReviewDue, prepo.id)
    turn.timers.cancel(PeriodLapsed, prepo.id)
    if asked := pending(turn, prepo):
        votes.end(turn, turn.store.get(Vote, asked.vote_id), Outcome.VOID, "Every resource has been released.")


def ask_to_extend(turn: Turn, prepo: Preposition, hours: int, reason: str, source: str = "") -> None:
    turn.access.require(OA_COORDINATOR)
    require_approved(prepo)
    if hours not in HOURS:
        raise Refusal("An extension is for 12 hours, or 24.", field="hours")
    if pending(turn, prepo):
        raise Refusal("An extension is already with the approvers.")
    what = f"Extension {len(granted(turn, prepo)) + 1} of {title(turn, prepo)}, {prepo.control_number}, {hours} hours"
    subject = {"preposition": prepo.id, "requesters": prepo.authors}
    vote = votes.propose(turn, "preposition extension", what, approval_by(approvers(turn, prepo)), subject, reason)
    turn.store.add(Extension(preposition_id=prepo.id, vote_id=vote.id, hours=hours, source=source))
    text = f"An extension of {hours} hours is with the approvers: {reason}.{unable_to_approve(turn, prepo)}"
    inform(turn, prepo, text, seats=[plan_of(turn).regional_coordinator])


def take_back(turn: Turn, prepo: Preposition, source: str) -> None:
    """Withdraws the extension that an edited or deleted reply asked for."""
    if asked := turn.store.latest(Extension, preposition_id=prepo.id, source=source):
        asked.source = ""
        votes.withdraw(turn, turn.store.get(Vote, asked.vote_id))


def extended(turn: Turn, vote: Vote) -> None:
    """Adds an approved extension after the last period. After a lapse it runs from now, and the gap is unfunded."""
    prepo, (extension,) = (
        turn.store.get(Preposition, vote.subject["preposition"]),
        turn.store.all(Extension, vote_id=vote.id),
    )
    extension.number, ended = len(granted(turn, prepo)) + 1, prepo.periods[-1].end
    add(turn, prepo, max(ended, turn.now), extension.hours)
    until = prepo.periods[-1].end
    turn.journal.record("preposition.extended", preposition=prepo.number, extension=extension.number, until=until)
    gap = f" The hours since {turn.time.format(ended)} stay outside the approved period." if turn.now > ended else ""
    plan, text = plan_of(turn), f"Extension {extension.number} is approved, to {turn.time.format(until)}.{gap}"
    inform(turn, prepo, text, users=[vote.proposer], seats=[plan.oa_dispatch, plan.regional_coordinator])
    paperwork.issue_approval(turn, prepo)


def not_extended(turn: Turn, vote: Vote) -> None:
    prepo = turn.store.get(Preposition, vote.subject["preposition"])
    if prepo.state == PrepositionState.APPROVED:
        why = f" {denial(turn, vote)}" if vote.state == Outcome.DECLINED else f" The vote is {vote.state}."
        text = f"There is no extension.{why} The period's end is {turn.time.format(prepo.periods[-1].end)}."
        inform(turn, prepo, text, users=[vote.proposer], seats=[plan_of(turn).regional_coordinator])


def ask_for_review(turn: Turn, event: ReviewDue) -> None:
    """Asks whether to extend or release, or reminds the approvers of a pending extension."""
    prepo = turn.store.get(Preposition, event.preposition)
    if prepo.state != PrepositionState.APPROVED or has_lapsed(turn, prepo):
        return
    turn.cards.redraw()
    ends = f"The approved period ends {turn.time.format(prepo.periods[-1].end)}."
    if asked := pending(turn, prepo):
        waiting = votes.waiting_seats(turn, turn.store.get(Vote, asked.vote_id))
        inform(turn, prepo, f"{ends} Its extension still needs {listed(waiting)}.", seats=waiting)
    else:
        inform(turn, prepo, f"{ends} Extend it, or release?", users=_in_charge(turn, prepo), buttons=choices(prepo))


def _in_charge(ctx: Context, prepo: Preposition) -> list[str]:
    """The coordinator who sent it, or whoever holds the seat once they have left it."""
    seated = ctx.roster.holders(plan_of(ctx).oa_coordinator)
    return [prepo.requester] if prepo.requester in seated else seated


def warn_of_lapse(turn: Turn, event: PeriodLapsed) -> None:
    """Announces that funding has stopped."""
    prepo = turn.store.get(Preposition, event.preposition)
    if not has_lapsed(turn, prepo):
        return
    turn.journal.record("preposition.lapsed", preposition=prepo.number)
    out = [each.number for each in turn.store.all(Resource, preposition_id=prepo.id, released=None) if each.out]
    text = plain_wording(
        "preposition_lapse",
        title=title(turn, prepo),
        ended=turn.time.format(prepo.periods[-1].end),
        out=out,
        pending=bool(pending(turn, prepo)),
    )
    turn.messages.say(text, choices(prepo))
    plan = plan_of(turn)
    for user in dict.fromkeys(
        _in_charge(turn, prepo) + turn.roster.holders(plan.regional_coordinator, plan.duty_chief)
    ):
        turn.messages.dm(user, text, choices(prepo) if user in _in_charge(turn, prepo) else ())
