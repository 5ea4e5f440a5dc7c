"""Setting the schedule, and running a call from its scheduled card."""

import json
from datetime import datetime

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Call
from bot.store.tables.daily import ScheduledCall
from bot.store.tables.foundation import Vote
from bot.ui.blocks import runs
from bot.ui.forms import Form
from bot.views import schedule as views
from bot.workflows import filing, votes
from bot.workflows.schedule import calls, cycle
from bot.workflows.schedule.calendar_file import calendar_of
from core.consensus import Outcome, Stance
from core.names import listed
from core.reading.schedule import means_next_call, read_clocks, read_schedule

routes = Routes()


@routes.command(
    "macs schedule",
    COORDINATOR,
    "Set the daily calls, as in `daily 0900 and 1700`, or add one, as in `tomorrow 0900`",
    "WHEN[, dial-in NUMBER][, agenda NAME]",
    form="schedule.set",
)
def schedule(turn: Turn, words: str) -> None:
    wanted = read_schedule(words, turn.time.local())
    if wanted.daily:
        before = views.daily_times(turn)
        calls.set_daily(turn, wanted.daily, wanted.dial_in, wanted.agenda)
        if gone := [each for each in before if each not in views.daily_times(turn)]:
            both = " and ".join(sorted({*before, *views.daily_times(turn)}))
            turn.messages.tell(
                f"That replaces the daily {listed(gone)}.", [runs("Keep both", f"macs schedule daily {both}")]
            )
    elif wanted.once:
        calls.add_once(turn, wanted.once, wanted.dial_in, wanted.agenda)
    elif not wanted.when and (wanted.dial_in or wanted.agenda):
        calls.set_details(turn, wanted.dial_in, wanted.agenda)
    else:
        raise _unreadable(wanted.when or words)
    cycle.changed(turn)


def _unreadable(typed: str, field: str = "") -> Refusal:
    why = (
        f"I cannot read “{typed}” as a time, so nothing changed. Give `daily 0900 and 1700`, `tomorrow 0900` or "
        "`10/12 0900`, and then `, dial-in 888-555-0100`."
    )
    return Refusal(why, buttons=[runs("Open the form", "macs schedule")], field=field)


@routes.form("schedule.set", COORDINATOR)
def schedule_form(ctx: Context, value: str) -> Form:
    return views.schedule_form(ctx)


@routes.submission("schedule.set")
def schedule_submitted(turn: Turn, answers: FormSubmission) -> None:
    number, agenda, daily, once = map(answers.text, ("dial_in", "agenda", "daily", "once"))
    clocks, moment = read_clocks(daily), read_schedule(once, turn.time.local()).once
    if daily and not clocks:
        raise Refusal("Give times of day, such as 0900, 1700.", field="daily")
    if once and not moment:
        raise Refusal("Give a day and a time, such as tomorrow 0900 or 10/12 0900.", field="once")
    if not (clocks or moment or calls.next_call(turn)):
        raise Refusal("Give a daily time or a one-off call.", field="daily")
    is_changed = [f"{clock:%H%M}" for clock in clocks] != views.daily_times(turn)
    # With a one-off call and the daily times as they were, the dial-in and agenda are that call's alone.
    if is_changed or (clocks and not moment):
        calls.set_daily(turn, clocks, number, agenda)
    elif not moment:
        calls.set_details(turn, number, agenda)
    if moment:
        calls.add_once(turn, moment, number, agenda)
    cycle.changed(turn)


@routes.command("macs schedule show", SEATED, "Show the scheduled calls")
def show(turn: Turn, words: str) -> None:
    turn.messages.tell(views.the_schedule(turn))


@routes.command("macs schedule calendar", SEATED, "Post the scheduled calls as a calendar file")
def calendar(turn: Turn, words: str) -> None:
    if not calls.next_call(turn):
        raise Refusal("No call is scheduled. A coordinator sets one with `/macs schedule`.")
    turn.messages.attach(filing.issue(turn, "calls", "ics", "calendar", {"text": calendar_of(turn)}))


@routes.command("macs schedule off", COORDINATOR, "Cancel every scheduled call")
def off(turn: Turn, words: str) -> None:
    calls.clear(turn)
    cycle.changed(turn)


@routes.command("macs schedule cancel", COORDINATOR, "Cancel one call, or a daily one", "next|WHEN|daily [TIME]")
def cancel(turn: Turn, words: str) -> None:
    wanted, held = read_schedule(words, turn.time.local()), [calls.clock_of(slot) for slot in calls.daily_slots(turn)]
    if means_next_call(words) and (following := calls.next_call(turn)):
        _cancel(turn, following.at)
    elif wanted.once:
        _cancel(turn, wanted.once)
    elif wanted.daily or words.lower() == "daily":
        if not held or not set(wanted.daily) <= set(held):
            raise Refusal(f"No such daily call is set. The daily calls: {listed(views.daily_times(turn)) or 'none'}.")
        calls.set_daily(turn, [clock for clock in held if clock not in (wanted.daily or held)])
        cycle.changed(turn)
    elif not calls.next_call(turn):
        raise Refusal("No call is scheduled.")
    else:
        raise Refusal("Say which: `next`, `tomorrow 0900` or `daily 0900`. `/macs schedule off` cancels them all.")


@routes.button("schedule.cancel", COORDINATOR)
def cancel_tapped(turn: Turn, value: str) -> None:
    _cancel(turn, datetime.fromisoformat(value))


def _cancel(turn: Turn, moment: datetime) -> None:
    calls.cancel(turn, moment)
    turn.messages.say(f"Canceled: the call of {turn.time.format(moment)}.")
    cycle.changed(turn)


@routes.button("sitting.start", COORDINATOR)
def start(turn: Turn, value: str) -> None:
    cycle.start(turn, turn.store.get(ScheduledCall, value))


@routes.button("sitting.propose", COORDINATOR.within("macs"))
def propose(turn: Turn, value: str) -> None:
    cycle.propose(turn, turn.store.get(Call, value))


@routes.button("sitting.heard", COORDINATOR)
def heard(turn: Turn, value: str) -> None:
    """Enters a concurrence for each seat that the button names. A seat that has answered since keeps its answer."""
    vote_id, *seats = json.loads(value)
    vote = turn.store.get(Vote, vote_id)
    votes.require_open(turn, vote)
    entered = [seat for seat in seats if seat in votes.waiting_seats(turn, vote)]
    for seat in entered:
        if vote.state == Outcome.OPEN:
            with turn.access.speaking_for(seat):
                votes.answer(turn, vote, Stance.CONCUR)
    turn.messages.tell(
        f"Entered by you: concur for {listed(entered)}." if entered else "Those seats have all answered."
    )
