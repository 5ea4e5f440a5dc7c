"""The schedule as an iCalendar file."""

from datetime import UTC, date, datetime, timedelta

from bot.runtime.context import Context
from bot.store.tables.daily import Slot
from bot.workflows.schedule import calls
from core.schedule import daily

LENGTH = timedelta(hours=1)


def calendar_of(ctx: Context) -> str:
    """A daily call is one event that repeats in the group's zone, so that it follows the clock changes."""
    from icalendar import Calendar, Event  # large, and needed only when the schedule changes

    calendar = Calendar({"prodid": "-//macsbot//schedule//EN", "version": "2.0", "method": "PUBLISH"})
    one_offs = calls.one_offs(ctx)
    starts: list[tuple[datetime, Slot]] = [(ctx.time.local(moment), slot) for moment, slot in one_offs.items()]
    for slot in calls.daily_slots(ctx):
        first = ctx.time.local(daily(calls.clock_of(slot), ctx.time.zone, slot.made)[0]).date()
        starts.append((datetime.combine(first, calls.clock_of(slot), ctx.time.zone), slot))
    for start, slot in starts:
        event = Event()
        name = f"{slot.once:%Y%m%dT%H%M}" if slot.once else f"daily-{calls.clock_of(slot):%H%M}"
        event.add("uid", f"{name}-{ctx.group.channel}@macsbot")
        # A calendar replaces an event that it already holds only with one of a higher sequence.
        event.add("sequence", ctx.group.journal_length)
        event.add("dtstamp", ctx.now.astimezone(UTC))
        event.add("summary", "EXERCISE: " * ctx.services.exercise + calls.agenda_title(ctx, slot.agenda))
        event.add("dtstart", start)
        event.add("duration", LENGTH)
        if slot.dial_in:
            event.add("location", slot.dial_in)
            event.add("description", f"Dial-in: {slot.dial_in}")
        if slot.once is None:
            event.add("rrule", {"freq": "daily"})
            for moment in map(ctx.time.local, (*(each.at for each in calls.skipped(ctx)), *one_offs)):
                if moment.time() == start.time():
                    event.add("exdate", moment)
        calendar.add_component(event)
    year = min(start for start, _ in starts).year
    calendar.add_missing_timezones(first_date=date(year - 1, 1, 1), last_date=date(ctx.now.year + 5, 1, 1))
    return str(calendar.to_ical(), "utf-8")
