"""A period of whole days, as typed for an export."""

import re
from datetime import date, timedelta

_DAY = r"\d{4}-\d{1,2}-\d{1,2}|\d{1,2}/\d{1,2}(?:/\d{2}(?:\d{2})?)?|today|yesterday"
_SPAN = re.compile(rf"(?:from\s+)?({_DAY})(?:\s*(?:to|through|[-–—]|\.\.|\s)\s*({_DAY}))?")


def read_period(typed: str, today: date) -> tuple[date, date] | None:
    """The first and last day: `today`, `7 days`, `2026-08-01 to 2026-08-14`, `8/1 to 8/14`, `since 8/1` or `all`."""
    text = " ".join(typed.lower().split())
    if text in ("", "all"):
        return date(2000, 1, 1), today
    if last := re.fullmatch(r"(?:last )?([1-9]\d{0,3}) ?days?", text):
        return today - timedelta(int(last[1]) - 1), today
    found = _SPAN.fullmatch(text.removeprefix("since "))
    if found is None:
        return None
    first = read_day(found[1], today)
    final = read_day(found[2], today) if found[2] else today if text.startswith("since ") else first
    return (first, final) if first and final and first <= final else None


def read_day(text: str, today: date) -> date | None:
    """One day. With no year, it is the latest such day up to today."""
    if text in ("today", "yesterday"):
        return today - timedelta(text == "yesterday")
    if not re.fullmatch(_DAY, text):
        return None
    numbers = [int(part) for part in re.split(r"[-/]", text)]
    try:
        if "-" in text:
            return date(*numbers) if 2000 <= numbers[0] < 3000 else None
        month, day, *year = numbers
        return date(
            2000 + year[0] % 100 if year else today.year - ((month, day) > (today.month, today.day)), month, day
        )
    except ValueError:
        return None
