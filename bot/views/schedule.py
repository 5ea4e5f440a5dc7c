"""The schedule's card and form, and the card from which a scheduled call is run."""

import json
from collections.abc import Iterator
from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.call import Call
from bot.store.tables.daily import ScheduledCall, ScheduledCallState, Slot
from bot.store.tables.foundation import Card
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, runs
from bot.ui.forms import Form, Select, Text
from bot.ui.text import bold, bullets, clip, labeled, lines
from bot.views import rollcall as call_views
from bot.workflows import actions, collections, incidents, levels, matrix, priorities, resource_status, rollcall, votes
from bot.workflows.schedule import calls, follow_up
from core.names import counted, listed
from core.reading.typed import at
from core.schedule import BRIEFING_AHEAD, CallStep

routes = Routes()
_ENDINGS = {
    ScheduledCallState.HELD: "Held.",
    ScheduledCallState.MISSED: "Not held.",
    ScheduledCallState.SKIPPED: "Canceled.",
    ScheduledCallState.CANCELED: "Canceled.",
}
_MOST_ACTIONS = 5


def daily_times(ctx: Context) -> list[str]:
    return [f"{calls.clock_of(slot):%H%M}" for slot in calls.daily_slots(ctx)]


def the_schedule(ctx: Context) -> Message:
    following, daily, one_offs = calls.next_call(ctx), calls.daily_slots(ctx), calls.one_offs(ctx)
    if following is None:
        text = "Call schedule: no call is scheduled."
        return Message(text, [Section(text, runs("Schedule…", "macs schedule"))])

    def about(slot: Slot) -> str:
        return calls.agenda_title(ctx, slot.agenda) + (f". Dial-in: {slot.dial_in}" if slot.dial_in else "")

    title = f"Call schedule. The next call is on {ctx.time.format(following.at)}."
    rows = [
        labeled(f"Daily at {listed(daily_times(ctx))}", about(daily[0]) if daily else ""),
        *(labeled(ctx.time.format(moment), about(slot)) for moment, slot in one_offs.items()),
        labeled("No call on", listed(ctx.time.format(each.at) for each in calls.skipped(ctx))),
    ]
    run_up = " The 405 and 429 open two hours before each call, and the briefing is posted 30 minutes before it."
    buttons = [runs("Change…", "macs schedule"), _cancel(ctx, "Cancel the next call", following.at.isoformat())]
    blocks: list[Block] = [
        Section(bold(title)),
        Section(lines(rows)),
        Section(_mode_4(ctx, len(daily))),
        Note(f"Times are {ctx.group.timezone}.{run_up * ('macs' in ctx.plan.activities)}"),
        Buttons([*buttons, runs("Calendar file", "macs schedule calendar")]),
    ]
    return Message(title, blocks)


def _cancel(ctx: Context, label: str, moment: str) -> Button:
    return Button(label, "schedule.cancel", moment, confirm="Cancel this one call? The others stay.")


def _mode_4(ctx: Context, calls_a_day: int) -> str:
    is_mode_4 = any(levels.level(ctx, area.name, "mode") == 4 for area in ctx.plan.areas)
    return "Mode 4 expects two meetings a day, face to face." if is_mode_4 and calls_a_day < 2 else ""


@routes.card("schedule")
def schedule_card(ctx: Context, number: int) -> Message:
    latest = ctx.store.latest(Card, kind="schedule")
    if latest and latest.subject_id != number:
        return Message("Call schedule: replaced by a newer one in the channel.")
    return the_schedule(ctx)


def schedule_form(ctx: Context) -> Form:
    agendas = {agenda.key: agenda.title for agenda in ctx.plan.agendas}
    parts = [
        Text("daily", "Every day at", ", ".join(daily_times(ctx)), "0900, 1700", optional=True),
        Text("once", "Add a one-off call", placeholder="tomorrow 0900, or 10/12 0900", optional=True),
        Text("dial_in", "Dial-in", calls.dial_in(ctx), "Number and code, a link or a room", optional=True),
        Select("agenda", "Agenda", agendas, calls.usual_agenda(ctx)),
    ]
    return Form("Schedule calls", [Note(f"Times are {ctx.group.timezone}."), *parts])


@routes.card("sitting")
def scheduled_call_card(ctx: Context, scheduled_call_id: int) -> Message:
    scheduled = ctx.store.get(ScheduledCall, scheduled_call_id)
    title = f"Scheduled call: {calls.agenda_title(ctx, scheduled.agenda)}, {ctx.time.format(scheduled.at)}."
    if scheduled.state in _ENDINGS:
        return Message(f"{title} {_ENDINGS[scheduled.state]}", [Section(bold(title) + f" {_ENDINGS[scheduled.state]}")])
    call = ctx.store.get(Call, scheduled.call_id) if scheduled.call_id else None
    wanted, buttons = _next_step(ctx, call) if call else _before(ctx, scheduled)
    still_open = [clip(actions.in_words(ctx, item), 200) for item in actions.still_open(ctx)]
    blocks: list[Block] = [
        Section(lines([bold(title) + f" {wanted}", labeled("Dial-in", scheduled.dial_in)])),
        Buttons(buttons),
        Section(lines(_readiness(ctx, scheduled) if "macs" in ctx.plan.activities else [])),
        Section(
            lines([bold(f"{counted(len(still_open), 'action item')} open"), bullets(still_open[:_MOST_ACTIONS])])
            if still_open
            else "",
            runs("Action items", "macs actions"),
        ),
    ]
    return Message(f"{title} {wanted}", blocks)


def _before(ctx: Context, scheduled: ScheduledCall) -> tuple[str, list[Button]]:
    start = Button("Start the call", "sitting.start", scheduled.id, "primary")
    who = listed(map(at, ctx.roster.holders(*ctx.roster.coordinating)[:3]), "or")
    return f"{who} starts it here.", [start, _cancel(ctx, "Cancel this call", scheduled.at.isoformat())]


def _next_step(ctx: Context, call: Call) -> tuple[str, list[Button]]:
    """The status line and buttons that take an open call from the roll to an adopted list."""
    if vote := next(iter(votes.open_votes(ctx, priorities.KIND)), None):
        waiting, roll = votes.waiting_seats(ctx, vote), rollcall.roll(ctx, call)
        wanted = (
            f"The vote on the list needs {counted(len(waiting), 'more answer')}."
            if waiting
            else "An objection holds the vote open."
        )
        heard = [seat for seat in waiting if seat in roll]
        confirm = f"Did you hear {counted(len(heard), 'seat')} concur? The card names them."
        wanted += f" On the roll and yet to answer: {listed(heard)}." * bool(heard)
        by_voice = Button("They concurred by voice", "sitting.heard", json.dumps([vote.id, *heard]), confirm=confirm)
        return wanted, [*[by_voice] * bool(heard), Button("Enter or excuse…", "vote.voice", vote.id)]
    end = Button("End call", "call.step", f"{call.id} end {call_views.place_of(call)}", None, "Post its minutes?")
    adopted = priorities.adopted(ctx)
    if adopted and adopted.adopted and adopted.adopted >= call.opened:
        return "The list is adopted.", [end]
    if "macs" in ctx.plan.activities and incidents.ranked(ctx):
        propose = Button("Propose the list", "sitting.propose", call.id, "primary")
        return "Under way. Coordinator, propose the list when ready.", [propose]
    return "Under way.", [end]


def _readiness(ctx: Context, scheduled: ScheduledCall) -> Iterator[str]:
    for form, owing in (("405", resource_status.owing), ("429", matrix.owing)):
        if collections.current(ctx, form):
            yield labeled(f"The {form}", f"waiting for {listed(seats)}" if (seats := owing(ctx)) else "all in")
    due = f"comes at {ctx.time.format(scheduled.at - BRIEFING_AHEAD)}"
    yield labeled("The briefing", "posted" if CallStep.BRIEF in scheduled.done else due)


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    following = calls.next_call(ctx)
    schedule = {
        "daily": daily_times(ctx),
        "once": [moment.isoformat() for moment in calls.one_offs(ctx)],
        "next": following and following.at.isoformat(),
        "dial_in": (following and following.dial_in) or None,
        "daily_reports": follow_up.reports_are_daily(ctx),
    }
    return {"schedule": schedule}


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if following := calls.next_call(ctx):
        yield f"Next scheduled call: {ctx.time.format(following.at)}." + f" Dial-in: {following.dial_in}" * bool(
            following.dial_in
        )
