"""The daily ICS-209, the situation analysis, and the advice to call a MAC group."""

from datetime import time, timedelta

from sqlalchemy import bindparam
from sqlmodel import col, exists, or_, select

from bot import events
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.command import ChecklistEntry, IncidentCommand, Shortage
from bot.store.tables.foundation import Card
from bot.store.tables.orders import Request
from bot.ui.blocks import Button, runs
from bot.ui.text import bullets, lines
from bot.workflows import incidents, resource_status
from bot.workflows.command import roles, sheets
from bot.workflows.orders.totals import still_open
from core.allocation import shortages
from core.command import needs_209, period_around
from core.names import counted
from core.orders import OPEN

# An hour before GACC intelligence is due.
DAILY = time(15)
PAUSE = timedelta(minutes=1)
MOST_NAMED = 30
# Runs on every 405 reply, before its check mark, so it is built once.
_HAS_REQUESTS_OR_SHORTAGES = select(
    exists().where(col(Request.group_id) == bindparam("group"), or_(*(col(Request.state) == each for each in OPEN)))
    | exists().where(col(Shortage.group_id) == bindparam("group"))
)


class DailyReminder(Event):
    """Timer: remind people of the day's ICS-209s and situation analyses."""

    name = "command.daily"


class ShortageReview(Event):
    """Timer: compare the open requests with what is available."""

    name = "shortage.review"


def owes_209(ctx: Context, incident: Incident, command: IncidentCommand | None) -> bool:
    """An ICS-209 imported today counts as today's. A complex reports for its members."""
    command = command or IncidentCommand(incident_id=incident.id)
    report, today = incident.report, ctx.time.local().date()
    if not incident.active or roles.complex_of(ctx, incident):
        return False
    if not needs_209(report, command.complexity, command.fuel, benefit=command.benefit):
        return False
    filed = ctx.store.latest(ChecklistEntry, sheet=sheets.sheet_of(command), item="209") if command.id else None
    times = (filed.at if filed else None, report.reported if report.source == "ICS-209" else None)
    return not any(moment and ctx.time.local(moment).date() >= today for moment in times)


def owing_209(ctx: Context) -> list[tuple[Incident, IncidentCommand | None]]:
    commands = {each.incident_id: each for each in ctx.store.all(IncidentCommand)}
    pairs = ((incident, commands.get(incident.id)) for incident in incidents.active(ctx))
    return [pair for pair in pairs if owes_209(ctx, *pair)]


def file_209(turn: Turn, command: IncidentCommand, source: str = "") -> None:
    roles.require_part(turn, command)
    sheets.put(turn, command, "209", source=source)


def owes_analysis(ctx: Context, command: IncidentCommand) -> bool:
    incident = ctx.store.get(Incident, command.incident_id)
    if not roles.is_burning_alone(ctx, incident):
        return False
    wanted = any(item.key == "analysis" and not item.optional for item in roles.duties_of(ctx, command))
    return wanted and "analysis" not in roles.duties_done(ctx, command)


def _remind_of_analysis(turn: Turn, command: IncidentCommand) -> None:
    if not owes_analysis(turn, command):
        return
    name, analysis = roles.name_of(turn, command), turn.plan.defaults.situation_analysis
    is_update = "analysis" in sheets.entries(turn, command)
    text = f"{name} needs " + (
        f"today's update of its {analysis}." if is_update else f"its {analysis}, as it is past initial attack."
    )
    button = Button("Record it", "sheet.tick", f"{sheets.sheet_of(command)}:analysis", "primary")
    if command.administrator:
        turn.messages.dm(command.administrator, text, [button])
    else:
        turn.messages.say(f"Reminder: {text} It has no agency administrator on record.", [button])


def set_daily_reminder(turn: Turn, event: Event) -> None:
    if not turn.timers.is_set(DailyReminder) and turn.store.latest(Incident, active=True):
        turn.timers.set(DailyReminder(), period_around(turn.time.local(), [DAILY])[1])


def remind_after_change(turn: Turn, event: events.CommandChanged) -> None:
    """Starts the daily reminders, and asks at once for the situation analysis of a fire that has just escaped."""
    set_daily_reminder(turn, event)
    if event.escaped:
        _remind_of_analysis(turn, turn.store.get(IncidentCommand, event.command))


def remind_daily(turn: Turn, event: DailyReminder) -> None:
    unattended = []
    for incident, command in owing_209(turn):
        if command and command.commander:
            filed = Button("209 filed", "command.filed", command.id, "primary")
            turn.messages.dm(command.commander, f"Today's ICS-209 for {incident.name} is due to the GACC.", [filed])
        else:
            unattended.append(f"{incident.name} ({incident.agency})" if incident.agency else incident.name)
    if unattended:
        more = [f"and {len(unattended) - MOST_NAMED} more"] if unattended[MOST_NAMED:] else []
        top = f"Reminder: I have seen no ICS-209 today for {counted(len(unattended), 'large fire')}."
        turn.messages.say(
            lines([top, bullets([*unattended[:MOST_NAMED], *more])]), [Button("Mark as filed", "command.filing")]
        )
    for command in turn.store.all(IncidentCommand):
        _remind_of_analysis(turn, command)
    for card in turn.store.all(Card, kind="command", live=True):
        if not turn.store.get(Incident, turn.store.get(IncidentCommand, card.subject_id).incident_id).active:
            turn.cards.retire("command", card.subject_id)
    turn.cards.redraw()
    if turn.store.latest(Incident, active=True):
        turn.timers.set(DailyReminder(), period_around(turn.time.local(), [DAILY])[1])


def set_shortage_review(turn: Turn, event: Event) -> None:
    """Sets the timer a little ahead, so that a burst of replies is checked once and a typo can be fixed first."""
    may_be_short = turn.db.exec(_HAS_REQUESTS_OR_SHORTAGES, params={"group": turn.group.id}).one()
    if may_be_short and "macs" in turn.plan.activities and not turn.timers.is_set(ShortageReview):
        turn.timers.set(ShortageReview(), turn.now + PAUSE)


def advise_on_shortages(turn: Turn, event: ShortageReview) -> None:
    """Advises calling the group, once for each shortage. Allocated requests are already out of what is available."""
    wanted = [each.need for each in still_open(turn) if not each.vote_id]
    short = (
        shortages(wanted, [figure for held in resource_status.figures(turn).values() for figure in held])
        if wanted
        else {}
    )
    advised = {each.resource for each in turn.store.all(Shortage)}
    for resource in advised - short.keys():
        turn.store.remove(Shortage, resource=resource)
    if new := short.keys() - advised:
        for resource in sorted(new):
            turn.store.add(Shortage(resource=resource))
        turn.journal.note("mac.advised", shortages=short)
        facts = (f"{label}: {asked} requested, {has} reported available" for label, (asked, has) in short.items())
        top = "Requests exceed what is available, which calls for a MAC group to set priorities and allocate."
        buttons = [runs("Call the group together", "rollcall", "primary"), runs("Allocate", "macs allocate")]
        turn.messages.say(lines([top, bullets(facts)]), buttons)
