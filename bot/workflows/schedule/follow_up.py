"""Timers between calls: the daily resource report, and action items."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot import events
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import ActionItem
from bot.workflows import collections, levels
from bot.workflows.schedule import calls, nudges
from core import schedule

REMIND_AHEAD = timedelta(minutes=30)


class ReportsDue(Event):
    """Timer: open the day's MACS 405."""

    name = "reports.due"


@dataclass(frozen=True)
class ReportsLate(Event):
    """Timer: remind the agencies that have not answered the day's MACS 405."""

    name = "reports.late"
    collection: int
    due_at: datetime


@dataclass(frozen=True)
class ActionDue(Event):
    """Timer: remind an action item's owners."""

    name = "action.due"
    item: int


def reports_are_daily(ctx: Context) -> bool:
    areas = ctx.plan.areas if "macs" in ctx.plan.activities else ()
    return schedule.reports_are_daily(
        (levels.level(ctx, area.name, "mode"), levels.level(ctx, area.name, "pl")) for area in areas
    )


def _next_report(turn: Turn) -> None:
    turn.timers.set(ReportsDue(), schedule.daily(schedule.REPORTS_OPEN, turn.time.zone, turn.now)[0])


def update_daily_405_timer(turn: Turn, event: events.LevelChanged) -> None:
    if not reports_are_daily(turn):
        turn.timers.cancel(ReportsDue)
    elif not turn.timers.is_set(ReportsDue):
        _next_report(turn)


def open_the_days_405(turn: Turn, event: ReportsDue) -> None:
    """Opens the daily 405, unless the day already has one, or has a call that will open one."""
    if not reports_are_daily(turn):
        return
    _next_report(turn)
    local, collection = turn.time.local(), collections.current(turn, "405")
    coming = calls.coming(turn, turn.now - schedule.STILL_WORTH_PREPARING)
    others = [*([collection.opened] if collection else []), *(each.at for each in coming[:1])]
    if local.time() < schedule.REPORTS_OPEN or any(turn.time.local(each).date() == local.date() for each in others):
        return
    opened, deadline = collections.open_collection(turn, "405"), turn.now + schedule.REPORTS_WITHIN
    turn.messages.say(
        f"Today's resource status is due by {turn.time.format(deadline)}. "
        "It is due daily at Modes 3 and 4 or PL 4 and 5.",
        under=turn.store.card("405", opened.id),
    )
    turn.timers.set(ReportsLate(collection=opened.id, due_at=deadline), deadline)


def nudge_for_the_405(turn: Turn, event: ReportsLate) -> None:
    collection = collections.require(turn, "405")
    is_todays = turn.time.local(event.due_at).date() == turn.time.local().date()
    if collection.id == event.collection and is_todays and reports_are_daily(turn):
        nudges.send(turn, "today's resource status is due.", nudges.figures(turn))


def set_action_reminder(turn: Turn, event: events.ActionAdded) -> None:
    item = turn.store.get(ActionItem, event.item)
    if item.due:
        is_soon = item.due - REMIND_AHEAD < turn.now + schedule.TIME_TO_ANSWER
        turn.timers.set(ActionDue(item.id), item.due if is_soon else item.due - REMIND_AHEAD, subject=item.id)


def remind_of_action(turn: Turn, event: ActionDue) -> None:
    """Reminds once shortly before it is due, and once when it is late. After that, each call's nudge lists it."""
    item = turn.store.latest(ActionItem, id=event.item, done=None)
    if item is None or item.due is None:
        return
    if turn.now < item.due:
        turn.timers.set(ActionDue(item.id), item.due, subject=item.id)
        nudges.send(turn, f"an action item is due at {turn.time.format(item.due)}.", nudges.action_item(turn, item))
    else:
        people = [user for user in dict.fromkeys((*item.owners, item.user_id)) if user]
        nudges.send(
            turn, f"an action item was due at {turn.time.format(item.due)}.", nudges.action_item(turn, item, people)
        )
