"""When calls fall, and when each piece of a call's preparation is due."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from enum import StrEnum

# MACS 410-1 gives these two.
BRIEFING_AHEAD = timedelta(minutes=30)
INTELLIGENCE_BY = time(16)
# The rest are this bot's own choices.
PREPARE_AHEAD = timedelta(hours=2)
NUDGE_AHEAD = timedelta(hours=1)
ASK_AHEAD = timedelta(hours=2)
CHASE_AHEAD = timedelta(minutes=30)
TIME_TO_ANSWER = timedelta(minutes=10)
STILL_WORTH_PREPARING = timedelta(minutes=30)
MISSED_AFTER = timedelta(hours=2)
REPORTS_OPEN = time(8)
REPORTS_WITHIN = timedelta(hours=2)


class CallStep(StrEnum):
    """What the bot does for a scheduled call once it is prepared."""

    NUDGE = "nudge"  # remind those who still owe something
    BRIEF = "brief"  # post the briefing
    SUMMON = "summon"  # ask a coordinator to start the call
    LAPSE = "lapse"  # mark the call as missed


def on_day(day: date, clock: time, zone: tzinfo) -> datetime:
    """In UTC. A time that the spring change skips comes an hour later; one that fall repeats is its first."""
    return datetime.combine(day, clock.replace(fold=0), zone).astimezone(UTC)


def daily(clock: time, zone: tzinfo, after: datetime, days: int = 1) -> list[datetime]:
    """The next occurrences of a time of day, one for each day."""
    today = after.astimezone(zone).date()
    moments = (on_day(today + timedelta(ahead), clock, zone) for ahead in range(-1, days + 1))
    return [moment for moment in moments if moment > after][:days]


def intelligence_deadline(call: datetime, zone: tzinfo) -> datetime:
    """The last 1600 up to the call, or the time of its briefing if that is sooner."""
    day = call.astimezone(zone).date()
    last = max(each for back in (0, 1) if (each := on_day(day - timedelta(back), INTELLIGENCE_BY, zone)) <= call)
    return min(last, call - BRIEFING_AHEAD)


def steps(call: datetime, prepared: datetime) -> dict[CallStep, datetime]:
    """When each step is due, in order. After a late preparation, people still get time to answer before the nudge."""
    nudge = max(call - NUDGE_AHEAD, prepared + TIME_TO_ANSWER)
    return ({CallStep.NUDGE: nudge} if nudge < call else {}) | {
        CallStep.BRIEF: call - BRIEFING_AHEAD,
        CallStep.SUMMON: call,
        CallStep.LAPSE: call + MISSED_AFTER,
    }


def still_matters(step: str, call: datetime, now: datetime) -> bool:
    """False if downtime has made the step too late to be useful."""
    last: dict[str, datetime] = {
        CallStep.NUDGE: call,
        CallStep.BRIEF: call + STILL_WORTH_PREPARING,
        CallStep.SUMMON: call + STILL_WORTH_PREPARING,
    }
    return step not in last or now < last[step]


def reports_are_daily(levels: Iterable[tuple[int, int]]) -> bool:
    """True if any area is at Mode 3 or PL 4, or above. `levels` holds each area's mode and PL."""
    return any(mode >= 3 or pl >= 4 for mode, pl in levels)
