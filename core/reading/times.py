"""Times as dispatchers type them: `1800`, `18:00`, `6pm`, `tomorrow 0900`, `Fri 0900`, `10/12 0900`."""

import re
from datetime import date, datetime, time, timedelta

from core.reading.typed import bare

# For a message that asks for a time.
TIME_EXAMPLES = "such as `1800`, `tomorrow 0900` or `10/12 0900`"
_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?<![\w/:-])(?:(?P<hour12>\d{1,2})(?::?(?P<minute12>\d\d))?\s*(?P<half>[ap])\.?m\b\.?"
    r"|(?P<hour>\d{1,2}(?=:)|\d\d):?(?P<minute>\d\d)(?:\s*(?:hrs|hours|h))?|(?P<noon>noon))(?![\w/:-])"
)
_NUMERIC_DATE = re.compile(r"(?P<month>\d{1,2})/(?P<day>\d{1,2})(?:/(?P<year>\d\d|\d{4}))?")
_ISO_DATE = re.compile(r"(?P<year>\d{4})-(?P<month>\d{1,2})-(?P<day>\d{1,2})")
_NAMED_DATE = re.compile(r"(?P<month>[a-z]{3})[a-z]*\.? (?P<day>\d{1,2})(?:st|nd|rd|th)?(?: (?P<year>\d{4}))?")


def read_time(typed: str, now: datetime) -> datetime | None:
    """The moment in `now`'s zone, or None unless the whole text is one. A time alone means its next occurrence."""
    text = bare(typed).lower()
    clocks = list(_CLOCK.finditer(text))
    if not clocks or (clock := _clock(clocks[-1])) is None:
        return None
    around = f"{text[: clocks[-1].start()]} {text[clocks[-1].end() :]}".replace(",", " ")
    day = " ".join(
        word for word in around.split() if word not in ("at", "on", "@", "local", now.strftime("%Z").lower())
    )
    days = _days(day, now.date())
    moments = [datetime.combine(each, time(), now.tzinfo) + clock for each in days]
    return next((moment for moment in moments if moment > now), moments[-1] if moments else None)


def _clock(found: re.Match[str]) -> timedelta | None:
    if found["noon"]:
        return timedelta(hours=12)
    hour, minute = int(found["hour"] or found["hour12"]), int(found["minute"] or found["minute12"] or 0)
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    return timedelta(hours=hour, minutes=minute) if minute < 60 and (hour, minute) <= (24, 0) else None


def _days(text: str, today: date) -> list[date]:
    """The days that the text could mean, earliest first."""
    if text in ("", "today", "tonight", "tomorrow"):
        return [today + timedelta(ahead) for ahead in {"": (0, 1), "tomorrow": (1,)}.get(text, (0,))]
    for number, name in enumerate(_DAYS):
        if len(text) >= 3 and name.startswith(text):
            first = today + timedelta((number - today.weekday()) % 7)
            return [first, first + timedelta(7)]
    found = _NUMERIC_DATE.fullmatch(text) or _ISO_DATE.fullmatch(text) or _NAMED_DATE.fullmatch(text)
    if found is None:
        return []
    try:
        month = int(found["month"]) if found["month"].isdecimal() else _MONTHS.index(found["month"]) + 1
        if found["year"]:
            return [date(2000 + int(found["year"]) % 100, month, int(found["day"]))]
        # With no year it is the nearest such date, so that 1/2 typed on 12/30 is next year's.
        near = (date(today.year + step, month, int(found["day"])) for step in (-1, 0, 1))
        return [min(near, key=lambda each: abs(each - today))]
    except ValueError:
        return []
