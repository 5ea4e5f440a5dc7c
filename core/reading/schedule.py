"""A schedule as it is typed: `daily 0900 and 1700, dial-in 888-555-0100`, or `10/12 0900, agenda 423`."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, time

from core.reading.times import read_time

_DAILY = re.compile(r"\b(?:(?:twice\s+)?daily|(?:every|each)\s*day)\b", re.I)
_AGENDA = re.compile(r"(?:^|[,;\s])\s*agenda:?\s+([^\s,;]+)", re.I)
_DIAL_IN = re.compile(
    r"(?:\b(?:dial[- ]?in|call[- ]in|dial|phone|bridge)\b:?\s*)"
    r"|(?=https?://|(?<![\w/:-])(?:\+?1[ .-]?)?\(?\d{3}\)?[ .-]?\d{3}[ .-]?\d{4}(?!\d))",
    re.I,
)
_ANY_DAY = datetime(2001, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class ScheduleReading:
    """With neither `daily` nor `once`, `when` could not be read. What was not given is None."""

    when: str
    daily: tuple[time, ...] = ()
    once: datetime | None = None
    dial_in: str | None = None
    agenda: str | None = None


def read_schedule(typed: str, now: datetime) -> ScheduleReading:
    """`now` is in the group's zone."""
    text, agenda, dial_in = " ".join(typed.split()), None, None
    if found := _AGENDA.search(text):
        text, agenda = text[: found.start()] + text[found.end() :], found[1]
    if found := _DIAL_IN.search(text):
        text, dial_in = text[: found.start()], text[found.end() :].strip(" ,;")
    when = text.strip(" ,;:")
    bare = re.sub(rf"\b(?:calls?|once|local|{re.escape(now.tzname() or 'local')})\b", " ", when, flags=re.I)
    if _DAILY.search(bare):
        return ScheduleReading(when, read_clocks(_DAILY.sub(" ", bare)), None, dial_in, agenda)
    once = read_time(bare, now)
    return ScheduleReading(when, (), once and once.astimezone(UTC), dial_in, agenda)


def read_clocks(typed: str) -> tuple[time, ...]:
    """Times of day, earliest first, or none unless all of the text is such times."""
    joined = re.sub(r"\s+(?=[ap]\.?m\b|hrs\b|hours\b)", "", typed.lower())
    words = [word for word in re.split(r"[\s,;&]+", joined) if word not in ("", "at", "and")]
    moments = [read_time(word, _ANY_DAY) for word in words]
    return tuple(sorted({moment.time() for moment in moments if moment})) if all(moments) else ()


def means_next_call(typed: str) -> bool:
    return re.fullmatch(r"(?:the )?next(?: call)?", typed, re.I) is not None
