"""Replies under an approved preposition: `extend 24: winds hold`, `E-1 delayed 3 hours: flat tire`, `E-1 back`."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

from core.reading.orders import starts_with_a_step
from core.reading.times import read_time
from core.reading.typed import bare

_SPAN = re.compile(
    r"(?:(?P<hours>[0-9]{1,4}(?:\.[0-9]{1,2})?|\.[0-9]{1,2})\s*(?:hours?|hrs?|h)(?![a-z]))?"
    r"\s*(?:(?P<minutes>[0-9]{1,4})\s*(?:minutes?|mins?|m)\b)?",
    re.I,
)
_THEN = r"\s*(?:[:,;—–-]\s*(?P<why>.*))?"
_EXTEND = re.compile(
    rf"extend(?:\s+(?:for|by))?(?:\s*(?P<hours>[0-9]{{1,4}})\s*(?:hours?|hrs?|h)?)?{_THEN}", re.I | re.S
)
_DELAYED = re.compile(
    rf"(?P<who>[^\n]{{1,60}}?)\s+(?:is\s+)?delayed(?:\s+by)?\s+(?P<span>[0-9.][\w. ]{{0,24}}?){_THEN}", re.I | re.S
)
_BACK = re.compile(
    r"(?P<who>.{1,60}?)\s+(?:is\s+back|back|(?:has\s+)?returned)(?:\s+(?:at|from|in)\s[^,;:]{1,60})?", re.I
)
_SUBJECT = r"^(?:[ACEOS]-?[0-9]{1,4}\s+(?:(?:is|was)\s+)?)?"
_WANTS = {
    "extend": r"^extend\b",
    "release": rf"{_SUBJECT}(?:released?|demob\w*)\b",
    "reassign": rf"{_SUBJECT}(?:reassign|re-?dispatch|backfill)(?:ed)?\b",
    "back": r"^[ACEOS]-?[0-9]{1,4}\b.*\b(?:back|returned)\b",
    "delay": r"\bdelay(?:ed)?\b.*[0-9]|[0-9].*\bdelay(?:ed)?\b",
}


@dataclass(frozen=True)
class Extend:
    hours: int
    reason: str


@dataclass(frozen=True)
class Delayed:
    who: str
    hours: float
    cause: str


@dataclass(frozen=True)
class Back:
    who: str


@dataclass(frozen=True)
class NeedsForm:
    """The reply names a step and lacks its details, which a form asks for."""

    step: str


@dataclass(frozen=True)
class OrderStep:
    """A step of the MACS 420, which belongs under that card."""


Update = Extend | Delayed | Back | NeedsForm | OrderStep


def read_hours(typed: str) -> float | None:
    """`3`, `2.5 hours`, `90 min`, `2h 30m` or `2:30`."""
    text = re.sub(r"^([0-9]+):([0-5][0-9])$", r"\1h \2m", typed.strip())
    found = _SPAN.fullmatch(f"{text}h" if re.fullmatch(r"[0-9.]+", text) else text)
    return float(found["hours"] or 0) + int(found["minutes"] or 0) / 60 if found and found[0] else None


def read_release_time(typed: str, now: datetime, zone: tzinfo) -> datetime | None:
    """Empty means now. A time with no date may be up to six hours ago, so that a release can be recorded late."""
    return now if typed.lower() in ("", "now") else read_time(typed, (now - timedelta(hours=6)).astimezone(zone))


def names_a_region(unit: str) -> bool:
    """True if the unit that a request was relayed to has the word `region` in its name."""
    return "region" in unit.lower().split()


def read_updates(typed: str) -> list[Update]:
    """One update for each line that has one. An extension's reason runs on over the other lines below it."""
    parts: list[str] = []
    for line in filter(str.strip, typed.splitlines()):
        if parts and re.match(r"\W*extend\b", parts[-1], re.I) and read_reply(line) is None:
            parts[-1] += f"\n{line}"
        else:
            parts.append(line)
    return [update for part in parts if (update := read_reply(part.lstrip("•- ")))]


def read_reply(typed: str) -> Update | None:
    """Reads one update, or returns None for chatter."""
    text = bare(typed)[:2_000]
    if text.endswith("?"):
        return None
    if (found := _EXTEND.fullmatch(text)) and found["why"]:
        return Extend(int(found["hours"] or 12), found["why"])
    # A bare number could be hours or minutes.
    found = _DELAYED.fullmatch(text)
    if found and re.search("[a-z]", found["span"], re.I) and (hours := read_hours(found["span"])) is not None:
        return Delayed(found["who"], hours, found["why"] or "")
    if (found := _BACK.fullmatch(text)) and not re.search(r"\b(?:not|be|and)\b|,", found["who"]):
        return Back(found["who"])
    wants = next((NeedsForm(step) for step, words in _WANTS.items() if re.search(words, text, re.I)), None)
    return wants or (OrderStep() if starts_with_a_step(text) else None)
