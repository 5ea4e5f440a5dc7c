"""Prepares each scheduled call, and follows it until it is held or missed.

One timer drives it all: `review` does what is due and still matters, and then sets the timer again. What it has done is
stored with the call, so a restart repeats nothing, and downtime leaves no backlog.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta

from sqlmodel import col

from bot import events
from bot.errors import Refusal
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.routes import Owed
from bot.runtime.turn import Turn
from bot.store.tables.call import Call
from bot.store.tables.daily import Briefing, NarrativeRequest, ScheduledCall, ScheduledCallState
from bot.store.tables.foundation import Card
from bot.ui.blocks import Button
from bot.ui.text import labeled
from bot.workflows import collections, filing, matrix, priorities, rollcall, votes
from bot.workflows.briefing import narratives, report
from bot.workflows.paperwork import organization
from bot.workflows.schedule import calls, nudges
from bot.workflows.schedule.calendar_file import calendar_of
from core import schedule
from core.schedule import CallStep

# A roll call that is typed this soon before a scheduled call is that call.
EARLY_START = timedelta(minutes=45)
# A collection or a briefing that is this recent is used for the call, in place of a new one.
RECENT_COLLECTION, RECENT_BRIEFING = timedelta(hours=2), timedelta(minutes=15)
_FROM_THE_SCHEDULE = "schedule"


class ScheduleReview(Event):
    """Timer: something on the schedule is due."""

    name = "schedule.review"


def _live(ctx: Context) -> list[ScheduledCall]:
    return ctx.store.all(
        ScheduledCall, col(ScheduledCall.state).in_([ScheduledCallState.PREPARED, ScheduledCallState.STARTED])
    )


def _has_macs_forms(ctx: Context) -> bool:
    return "macs" in ctx.plan.activities


def changed(turn: Turn) -> None:
    """Updates the prepared calls, the schedule's card and the timer. Call it after any change to the schedule."""
    upcoming = {each.at: each for each in calls.coming(turn, turn.now - schedule.MISSED_AFTER)}
    for scheduled in turn.store.all(ScheduledCall, state=ScheduledCallState.PREPARED):
        if still := upcoming.get(scheduled.at):
            scheduled.dial_in, scheduled.agenda = still.dial_in, still.agenda
        else:
            _close(turn, scheduled, ScheduledCallState.CANCELED)
    if not upcoming:
        narratives.close_request(turn)
    _update_next_call(turn)
    show(turn)
    review(turn)


def show(turn: Turn) -> None:
    for earlier in turn.store.all(Card, kind="schedule", live=True):
        turn.cards.retire("schedule", earlier.subject_id)
    turn.journal.note("schedule.posted")
    card = turn.cards.post("schedule", turn.group.journal_length)
    if calls.next_call(turn):
        turn.messages.attach(filing.issue(turn, "calls", "ics", "calendar", {"text": calendar_of(turn)}), under=card)
    else:
        turn.cards.retire("schedule", card.subject_id)


def review(turn: Turn, event: ScheduleReview | None = None) -> None:
    """Does whatever is due, and sets the timer for the next thing."""
    coming = calls.coming(turn, turn.now - schedule.STILL_WORTH_PREPARING)
    waiting, call = [each for each in coming if each.scheduled is None], rollcall.open_call(turn)
    is_forgotten = call is not None and turn.now - call.opened >= rollcall.FORGOTTEN_AFTER
    if call and is_forgotten and waiting and waiting[0].at - schedule.PREPARE_AHEAD <= turn.now:
        rollcall.end(turn, call)  # `note_call_ended` reviews the schedule again
        return
    later = list(_ask_for_intelligence(turn, coming))
    for upcoming in waiting:
        # A call in progress is using the open collections.
        moment = upcoming.at - (schedule.BRIEFING_AHEAD if call and not is_forgotten else schedule.PREPARE_AHEAD)
        if moment <= turn.now:
            _prepare(turn, upcoming)
        else:
            later += [moment, upcoming.at - schedule.PREPARE_AHEAD]
    nudged = False
    for scheduled in _live(turn):
        for step, moment in schedule.steps(scheduled.at, scheduled.prepared).items():
            if step not in scheduled.done and moment > turn.now:
                later.append(moment)
            elif step not in scheduled.done:
                nudged |= _run_step(turn, scheduled, step) and step == CallStep.NUDGE
    later += _chase(turn, nudged=nudged)
    if later := [moment for moment in later if moment > turn.now]:
        turn.timers.set(ScheduleReview(), min(later))
    else:
        turn.timers.cancel(ScheduleReview)
    if not coming:
        for card in turn.store.all(Card, kind="schedule", live=True):
            turn.cards.retire("schedule", card.subject_id)


def _ask_for_intelligence(turn: Turn, coming: list[calls.UpcomingCall]) -> Iterator[datetime]:
    """Asks for narratives when due, and yields when to look again. Calls with one deadline share a request."""
    by_day: dict[object, datetime] = {}
    for each in coming if _has_macs_forms(turn) else ():
        deadline = schedule.intelligence_deadline(each.at, turn.time.zone)
        by_day.setdefault(turn.time.local(deadline).date(), deadline)
    for deadline in by_day.values():
        opens = deadline - schedule.ASK_AHEAD
        yield opens
        is_asked = turn.store.latest(
            NarrativeRequest, col(NarrativeRequest.deadline).between(deadline - schedule.BRIEFING_AHEAD, deadline)
        )
        if opens <= turn.now < deadline and not is_asked and narratives.writers(turn):
            request = narratives.ask(turn, deadline)
            request.chased = deadline - schedule.CHASE_AHEAD < turn.now + schedule.TIME_TO_ANSWER
            nudges.send(turn, f"intelligence is wanted by {turn.time.format(deadline)}.", nudges.narrative(turn))


def _chase(turn: Turn, *, nudged: bool) -> list[datetime]:
    """Reminds writers once before their deadline. Returns when to look again, if that is still to come."""
    request = narratives.open_request(turn)
    if request is None or request.deadline is None or request.chased:
        return []
    if (moment := request.deadline - schedule.CHASE_AHEAD) > turn.now:
        return [moment]
    request.chased = True
    if not nudged and turn.now < request.deadline:
        nudges.send(turn, f"intelligence is due at {turn.time.format(request.deadline)}.", nudges.narrative(turn))
    return []


def _prepare(turn: Turn, upcoming: calls.UpcomingCall) -> None:
    scheduled = turn.store.add(
        ScheduledCall(
            at=upcoming.at,
            dial_in=upcoming.dial_in,
            agenda=upcoming.agenda,
            state=ScheduledCallState.PREPARED,
            prepared=turn.now,
        )
    )
    turn.journal.record("schedule.prepared", at=upcoming.at)
    if _has_macs_forms(turn) and not rollcall.open_call(turn):
        for form in ("405", "429"):
            if not _is_collection_usable(turn, form):
                collections.open_collection(turn, form)
        deadline = upcoming.at - schedule.BRIEFING_AHEAD
        request = narratives.open_request(turn)
        is_asked = request is not None and turn.now - request.opened < timedelta(days=1)
        if deadline > turn.now and not is_asked and narratives.owing(turn):
            narratives.ask(turn, deadline).chased = True  # the call's own nudge covers it
    card = turn.cards.post("sitting", scheduled.id)
    if upcoming.agenda == "423":
        turn.messages.attach(organization.issue_423(turn, upcoming.at, upcoming.dial_in), under=card)


def _is_collection_usable(ctx: Context, form: str) -> bool:
    collection, last = collections.current(ctx, form), matrix.last_adopted(ctx)
    if collection is None or ctx.now - collection.opened > RECENT_COLLECTION:
        return False
    is_used = ctx.store.latest(Call, col(Call.closed) > collection.opened)
    return not is_used and not (last and last.collection_id == collection.id)


def _run_step(turn: Turn, scheduled: ScheduledCall, step: CallStep) -> bool:
    """Marks a step as done, and runs it if it still matters. Returns whether it ran."""
    scheduled.done = (*scheduled.done, step)
    if scheduled.state != ScheduledCallState.PREPARED or not schedule.still_matters(step, scheduled.at, turn.now):
        return False
    call, when = rollcall.open_call(turn), turn.time.format(scheduled.at)
    match step:
        case CallStep.NUDGE:
            owed = (nudges.figures(turn), nudges.ratings(turn), nudges.narrative(turn)) if _has_macs_forms(turn) else ()
            nudges.send(turn, f"the call is at {when}, and this is wanted from you.", *owed, nudges.action_items(turn))
        case CallStep.BRIEF:
            _brief(turn)
        case CallStep.SUMMON if call and not turn.store.latest(ScheduledCall, call_id=call.id):
            _begin(turn, scheduled, call)
        case CallStep.SUMMON:
            start = Owed(
                labeled("Dial-in", scheduled.dial_in), [Button("Start the call", "sitting.start", scheduled.id)]
            )
            coordinators = turn.roster.holders(*turn.roster.coordinating)
            nudges.send(turn, f"the call of {when} is due to start.", [(user, start) for user in coordinators])
        case CallStep.LAPSE:
            _close(turn, scheduled, ScheduledCallState.MISSED)
    return True


def _brief(turn: Turn) -> None:
    last = turn.store.latest(Briefing, col(Briefing.issued) > turn.now - RECENT_BRIEFING)
    if _has_macs_forms(turn) and not (last and set(last.narratives) == {row.id for row in narratives.standing(turn)}):
        report.issue(turn)


def _close(turn: Turn, scheduled: ScheduledCall, state: ScheduledCallState) -> None:
    scheduled.state = state
    turn.journal.record(f"schedule.{state}", at=scheduled.at)
    turn.cards.retire("sitting", scheduled.id)


def start(turn: Turn, scheduled: ScheduledCall) -> None:
    if scheduled.state != ScheduledCallState.PREPARED:
        state = "canceled" if scheduled.state == ScheduledCallState.CANCELED else scheduled.state
        raise Refusal(f"That call was {state}. `/rollcall` starts one at any time.")
    if CallStep.BRIEF not in scheduled.done:
        _run_step(turn, scheduled, CallStep.BRIEF)  # before the roll call's card, which must stay in view
    scheduled.state = ScheduledCallState.STARTED
    rollcall.start(turn, scheduled.agenda if scheduled.agenda in (each.key for each in turn.plan.agendas) else "")


def propose(turn: Turn, call: Call) -> None:
    """Advances the call to its item on priorities, so that the minutes show what was skipped, and proposes the list."""
    items = rollcall.agenda_of(turn, rollcall.require_open(turn, call)).items
    if votes.open_votes(turn, priorities.KIND):
        raise Refusal("The list is already before the group. `/macs 430` redrafts it.")
    if (place := next((n for n, item in enumerate(items) if "430" in item.opens), 0)) > call.item:
        rollcall.go_to(turn, call, place)
    priorities.propose(turn)


def _begin(turn: Turn, scheduled: ScheduledCall, call: Call) -> None:
    if CallStep.BRIEF not in scheduled.done:
        _run_step(turn, scheduled, CallStep.BRIEF)
    scheduled.state, scheduled.call_id = ScheduledCallState.STARTED, call.id
    scheduled.done = tuple(schedule.steps(scheduled.at, turn.now))
    turn.journal.record("schedule.started", at=scheduled.at, call=call.id)
    _update_next_call(turn)


def _update_next_call(turn: Turn) -> None:
    """The open call's card and minutes give the next scheduled call, until the group agrees on another."""
    call = rollcall.open_call(turn)
    if call and (call.next_call is None or call.next_call_source == _FROM_THE_SCHEDULE):
        following = calls.next_call(turn)
        call.next_call, call.next_call_source = following.at if following else None, _FROM_THE_SCHEDULE


def note_call_opened(turn: Turn, event: events.CallOpened) -> None:
    """Links a new call to the scheduled call that it fulfills, if there is one."""
    call = turn.store.get(Call, event.call)
    prepared = turn.store.all(ScheduledCall, state=ScheduledCallState.PREPARED)
    near = [each for each in prepared if each.at - EARLY_START <= turn.now]
    nearest = min(near, key=lambda each: abs(each.at - turn.now), default=None)
    if scheduled := turn.store.latest(ScheduledCall, state=ScheduledCallState.STARTED, call_id=None) or nearest:
        _begin(turn, scheduled, call)
    _update_next_call(turn)


def note_call_ended(turn: Turn, event: events.CallEnded) -> None:
    """Marks the scheduled call as held, and schedules the next call if the group agreed on one."""
    call = turn.store.get(Call, event.call)
    for scheduled in turn.store.all(ScheduledCall, call_id=call.id):
        _close(turn, scheduled, ScheduledCallState.HELD)
    agreed = call.next_call if call.next_call and turn.now < call.next_call <= turn.now + calls.FURTHEST else None
    is_new = agreed and all(each.at != agreed for each in calls.coming(turn, agreed - timedelta(seconds=1)))
    if agreed and is_new and len(calls.one_offs(turn)) < calls.MOST_ONE_OFF:
        calls.add_once(turn, agreed)
        changed(turn)
    else:
        review(turn)
