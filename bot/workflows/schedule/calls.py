"""What is on the schedule, and changing it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from typing import Any

from sqlalchemy import or_
from sqlmodel import col

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.daily import ScheduledCall, ScheduledCallState, Slot
from core.names import fold, listed
from core.schedule import MISSED_AFTER, daily

MOST_DAILY, MOST_ONE_OFF, LONGEST_DIAL_IN = 6, 30, 300
FURTHEST = timedelta(days=366)


@dataclass(frozen=True)
class UpcomingCall:
    """One call on the schedule. `scheduled` is its stored row, once it has been prepared."""

    at: datetime
    dial_in: str
    agenda: str
    scheduled: ScheduledCall | None


def slots(ctx: Context) -> list[Slot]:
    return ctx.store.all(Slot, or_(col(Slot.once).is_(None), col(Slot.once) > ctx.now - MISSED_AFTER))


def clock_of(slot: Slot) -> time:
    return time(*divmod(slot.minute or 0, 60))


def daily_slots(ctx: Context) -> list[Slot]:
    return sorted((slot for slot in slots(ctx) if slot.once is None), key=clock_of)


def one_offs(ctx: Context) -> dict[datetime, Slot]:
    return dict(sorted((slot.once, slot) for slot in slots(ctx) if slot.once and slot.once > ctx.now))


def skipped(ctx: Context) -> list[ScheduledCall]:
    days = ctx.store.all(ScheduledCall, col(ScheduledCall.at) > ctx.now, state=ScheduledCallState.SKIPPED)
    return sorted(days, key=lambda each: each.at)


def coming(ctx: Context, after: datetime) -> list[UpcomingCall]:
    """The calls after that moment which have not begun: every one-off, and the next few of each daily one."""
    if not (every_slot := slots(ctx)):
        return []
    is_wanted = col(ScheduledCall.state) != ScheduledCallState.CANCELED
    stored = {each.at: each for each in ctx.store.all(ScheduledCall, col(ScheduledCall.at) > after, is_wanted)}
    found: dict[datetime, UpcomingCall] = {}
    # A one-off at a daily call's time takes its place that day, with its own dial-in and agenda.
    for slot in sorted(every_slot, key=lambda slot: slot.once is not None):
        since = max(after, slot.made)
        for moment in [slot.once] if slot.once else daily(clock_of(slot), ctx.time.zone, since, len(stored) + 2):
            if moment > since and (moment not in stored or stored[moment].state == ScheduledCallState.PREPARED):
                found[moment] = UpcomingCall(moment, slot.dial_in, slot.agenda, stored.get(moment))
    return [found[moment] for moment in sorted(found)]


def next_call(ctx: Context) -> UpcomingCall | None:
    return next(iter(coming(ctx, ctx.now)), None)


def _usual(ctx: Context) -> Slot | None:
    """The daily call, or else the last call that was scheduled."""
    return ctx.store.latest(Slot, once=None) or ctx.store.latest(Slot)


def dial_in(ctx: Context) -> str:
    return usual.dial_in if (usual := _usual(ctx)) else ""


def usual_agenda(ctx: Context) -> str:
    return agenda_key(ctx, "") if (usual := _usual(ctx)) is None else usual.agenda


def agenda_key(ctx: Context, typed: str) -> str:
    keys = [agenda.key for agenda in ctx.plan.agendas]
    if not keys:
        raise Refusal(f"The plan {ctx.plan.name} has no agenda, so it has no calls to schedule.")
    if key := next((key for key in keys if fold(typed) in ("", fold(key))), None):
        return key
    raise Refusal(f"There is no agenda called “{typed}”. The agendas are {listed(keys)}.")


def agenda_title(ctx: Context, key: str) -> str:
    return next((agenda.title for agenda in ctx.plan.agendas if agenda.key == key), f"{ctx.plan.title} call")


def _details(ctx: Context, number: str | None, agenda: str | None) -> dict[str, Any]:
    """The dial-in and agenda to store. One that was not given is taken from the usual call."""
    if number and len(number) > LONGEST_DIAL_IN:
        raise Refusal(f"Give the dial-in in at most {LONGEST_DIAL_IN} characters.", field="dial_in")
    return {
        "dial_in": dial_in(ctx) if number is None else number,
        "agenda": usual_agenda(ctx) if agenda is None else agenda_key(ctx, agenda),
    }


def set_daily(turn: Turn, clocks: Sequence[time], number: str | None = None, agenda: str | None = None) -> None:
    """Replaces the daily times. A time that stays keeps its place in people's calendars."""
    if len(clocks) > MOST_DAILY:
        raise Refusal(f"A day takes at most {MOST_DAILY} calls.", field="daily")
    details, held = _details(turn, number, agenda), {clock_of(slot): slot for slot in daily_slots(turn)}
    for clock in clocks:
        slot = held.pop(clock, None) or turn.store.add(Slot(minute=clock.hour * 60 + clock.minute, made=turn.now))
        slot.sqlmodel_update(details)
    for moment, slot in one_offs(turn).items():
        if turn.time.local(moment).time() in clocks:
            turn.db.delete(slot)  # the daily call replaces it
    for slot in held.values():
        turn.db.delete(slot)
    for scheduled in skipped(turn):
        if turn.time.local(scheduled.at).time() in held:
            scheduled.state = ScheduledCallState.CANCELED
    turn.journal.record("schedule.daily_set", times=[f"{clock:%H%M}" for clock in clocks], **details)


def add_once(turn: Turn, moment: datetime, number: str | None = None, agenda: str | None = None) -> None:
    moment, details = moment.astimezone(UTC), _details(turn, number, agenda)
    if moment <= turn.now:
        raise Refusal(
            f"{turn.time.format(moment)} has passed. Give a time to come, such as `tomorrow 0900`.", field="once"
        )
    if moment > turn.now + FURTHEST:
        raise Refusal(f"{turn.time.format(moment)}, {moment.year} is more than a year away.", field="once")
    turn.store.remove(Slot, once=moment)
    if len(one_offs(turn)) >= MOST_ONE_OFF:
        raise Refusal(f"The schedule holds {MOST_ONE_OFF} one-off calls. Cancel one, or make them daily.", field="once")
    for scheduled in turn.store.all(ScheduledCall, at=moment, state=ScheduledCallState.SKIPPED):
        scheduled.state = ScheduledCallState.CANCELED
    turn.store.add(Slot(once=moment, made=turn.now, **details))
    turn.journal.record("schedule.call_added", at=moment, **details)


def set_details(turn: Turn, number: str | None, agenda: str | None) -> None:
    """Changes the dial-in or the agenda of every coming call."""
    details = _details(turn, number, agenda)
    given = {key: details[key] for key, value in (("dial_in", number), ("agenda", agenda)) if value is not None}
    if not next_call(turn):
        raise Refusal("No call is scheduled. Give a time too, as in `/macs schedule daily 1700, dial-in 888-555-0100`.")
    for slot in slots(turn):
        slot.sqlmodel_update(given)
    turn.journal.record("schedule.details_set", **given)


def cancel(turn: Turn, moment: datetime) -> None:
    """Cancels one call. A daily call still takes place on the other days."""
    upcoming = coming(turn, max(moment - timedelta(seconds=1), turn.now - MISSED_AFTER))
    if not upcoming or upcoming[0].at != moment:
        then = f" The next is on {turn.time.format(following.at)}." if (following := next_call(turn)) else ""
        raise Refusal(f"No call is waiting to start on {turn.time.format(moment)}.{then}")
    turn.store.remove(Slot, once=moment)
    if any(each.at == moment for each in coming(turn, moment - timedelta(seconds=1))):
        scheduled = upcoming[0].scheduled or turn.store.add(
            ScheduledCall(at=moment, state=ScheduledCallState.SKIPPED, prepared=turn.now)
        )
        scheduled.state = ScheduledCallState.SKIPPED
        turn.cards.retire("sitting", scheduled.id)
    turn.journal.record("schedule.call_cancelled", at=moment)


def clear(turn: Turn) -> None:
    if not coming(turn, turn.now - MISSED_AFTER):
        raise Refusal("No call is scheduled.")
    turn.store.remove(Slot)
    for scheduled in skipped(turn):
        scheduled.state = ScheduledCallState.CANCELED
    turn.journal.record("schedule.cleared")
