"""A Red Flag Warning as text: the Weather Service's whole message, a part of it, or a person's own words."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone

from core.names import fold
from core.reading.times import read_time
from core.red_flags import COUNTIES, OFFICES, Bulletin, Bulletins

LONGEST = timedelta(days=10)
_VTEC = re.compile(r"/([OTEX])\.([A-Z]{3})\.([A-Z]{4})\.FW\.([WA])\.(\d{4})\.(\d{6}T\d{4})Z[-–](\d{6}T\d{4})Z/")
_ZONE_LINE = re.compile(r"\b[A-Z]{2}[ZC]\d{3}(?:[->]\s{0,3}(?:[A-Z]{2}[ZC])?\d{3}(?!\d)){0,300}-\s{0,3}\d{6}-")
_ISSUED = re.compile(r"\b(\d{1,2})(\d\d) ([AP])M ([PM][SD]T) \w{3} (\w{3}) +(\d{1,2}) (\d{4})", re.I)
_HOURS_BEHIND = {"PST": 8, "PDT": 7, "MST": 7, "MDT": 6}
_NAMED = r"(?:red flag(?: warning)?|rfw)"
_OPENING = re.compile(rf"^[\W_]{{0,8}}(?:\w{{1,20}}: )?(?:an? |the )?{_NAMED}\b[^?\n]*$", re.I | re.M)
_OFFICIAL = re.compile(
    r"(?:\.\.\.|…)(?:red flag warning|fire weather watch)|weather service\b[^.?]{0,60}has\s+issued\s+a\s+red\s+flag",
    re.I,
)
_HEDGED = re.compile(r"(?i)\b(?:no|not|possibl[ey]|expected|likely|may|might|could|if)\b|flag (?:conditions|criteria)")
_OF_TIME = re.compile(r"\b(?:until|till?|thru|through|from\s+\S+.{0,40}\bto|in effect|cancell?ed|expired)\b", re.I)
_UNTIL = re.compile(r"\b(?:until|till?|thru|through|to|ends|ending)\b", re.I)
_ENDED = re.compile(
    rf"{_NAMED}[^.]{{0,120}}?\b(?:cancell?ed|has expired|lifted)|(?:cancell?ed|lifted) the {_NAMED}", re.I
)
_FILLER = re.compile(r"\b(?:[pm][sd]?t|morning|afternoon|evening|night)\b")
_DAY = re.compile(
    r"(?i)\b(?:(?:mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(?:day)?|to(?:day|night|morrow)|this)\b"
    r"|\d/\d|[a-z]{3} \d\d? at"
)
_COUNTY = "|".join(COUNTIES)
_COUNTIES = re.compile(rf"\b(?:(?:{_COUNTY})(?:,? and |, ?|/)(?:\w+ern )?){{0,12}}(?:{_COUNTY}) count(?:y|ies)", re.I)


@dataclass(frozen=True)
class VtecCode:
    """One VTEC line. An event that has begun has no `begins`."""

    event: str
    office: str
    is_warning: bool
    is_test: bool
    canceled: bool
    begins: datetime | None
    ends: datetime | None


def codes_in(text: str) -> list[VtecCode]:
    return [
        VtecCode(
            f"{office}.{number}", office, level == "W", use != "O", action in ("CAN", "UPG"), _utc(begins), _utc(ends)
        )
        for use, action, office, level, number, begins, ends in _VTEC.findall(text)
    ]


def is_warning_text(text: str) -> bool:
    """True if the text gives a warning, rather than mentioning one, expecting one or asking about one."""
    if _VTEC.search(text) or _OFFICIAL.search(text):
        return True
    lines = (line for line in _OPENING.findall(text) if not _HEDGED.search(line))
    return any(_OF_TIME.search(line) for line in lines)


def read_red_flags(text: str, now: datetime) -> Bulletins:
    """`now` is in the group's zone, and dates whatever does not say when it was issued."""
    text = re.sub(r"\r\n?", "\n", text).replace("…", "...")
    if not _VTEC.search(text):
        return _in_words(text, now)
    found, skipped = [], []
    for segment in _segments(text):
        issued, place = _issued(segment) or _issued(text[:2000]) or now, _place(segment)
        for code in codes_in(segment)[:10]:
            if code.is_test or not code.is_warning:
                what = "a test message" if code.is_test else "a Fire Weather Watch, which is not a warning"
                skipped += [] if code.canceled else [f"{place[:60] or code.office}: {what}"]
            elif code.ends or code.canceled:
                found.append(
                    Bulletin(
                        event=code.event,
                        issued=issued,
                        begins=code.begins,
                        ends=code.ends or issued,
                        cancelled=code.canceled,
                        headline=_headline(segment),
                        place=place,
                        zones=_zones(segment),
                        counties=counties_in(segment),
                        gacc=OFFICES.get(code.office, ("", ""))[1],
                        text=segment.strip()[:4000],
                    )
                )
            else:
                skipped.append(f"{place[:60] or code.office}: the warning gives no end")
    return Bulletins(tuple(found), tuple(skipped))


def counties_in(text: str) -> tuple[str, ...]:
    """Only where the word county follows, since Lake, Orange and Sierra name much else."""
    runs = " ".join(_COUNTIES.findall(" ".join(text[:8000].split())))
    return tuple(county for county in COUNTIES if re.search(rf"\b{county}\b", runs, re.I))


def read_areas(text: str, areas: Iterable[str], area_named: Callable[[str], str | None]) -> tuple[str, ...]:
    """The `areas` that a person names in the first line. `area_named` looks one up by any of its names.

    The Weather Service's own wording names none, since in a forecast `north` is the wind.
    """
    first = text.strip().partition("\n")[0][:300]
    label, colon, _ = first.partition(": ")
    if colon and (area := area_named(label)) is not None:
        return (area,)
    if "..." in first:
        return ()
    if re.search(r"(?i)\b(?:statewide|both areas|all areas)\b", first):
        return tuple(areas)
    ends = r"(?=\s*(?:$|[,.:;]|(?:ops|and|until|till?|from|through|thru)\b))"
    phrases = re.findall(rf"(?i)(?<!from the )(?<!of the )\b(\w+)\b{ends}", first)
    return tuple(dict.fromkeys(area for each in phrases if (area := area_named(each)) is not None))


def _utc(stamp: str) -> datetime | None:
    try:
        return datetime.strptime(stamp, "%y%m%dT%H%M").replace(tzinfo=UTC)
    except ValueError:
        return None


def _segments(text: str) -> list[str]:
    """Each starts with its zones. A paste may have lost the `$$` that ends it."""
    starts = [found.start() for found in _ZONE_LINE.finditer(text)]
    parts = (text[start:end] for start, end in zip([0, *starts], [*starts, len(text)], strict=True))
    return [segment for part in parts for segment in part.split("$$") if _VTEC.search(segment)]


def _zones(segment: str) -> tuple[str, ...]:
    """`CAZ288-369>371-062245-` is zones 288, 369, 370 and 371, and then the message's own expiry."""
    line = _ZONE_LINE.match(segment)
    zones: dict[str, None] = {}
    prefix = ""
    for state, first, last in re.findall(r"([A-Z]{3})?(\d{3})(?:>\s*(\d{3}))?", line[0][:-7] if line else ""):
        prefix = state or prefix
        zones |= {f"{prefix}{number:03}": None for number in range(int(first), int(last or first) + 1)}
    return tuple(zones)


def _issued(text: str) -> datetime | None:
    if (found := _ISSUED.search(text)) is None:
        return None
    hour, minute, half, zone, month, day, year = found.groups()
    try:
        offset = timezone(timedelta(hours=-_HOURS_BEHIND[zone.upper()]))
        return datetime.strptime(f"{year} {month} {day} {hour}:{minute} {half}M", "%Y %b %d %I:%M %p").replace(
            tzinfo=offset
        )
    except ValueError:
        return None


def _place(segment: str) -> str:
    """The zones' names stand between the last VTEC line and the time of issue."""
    after = segment[max(found.end() for found in _VTEC.finditer(segment)) :][:4000]
    names = re.split(r"\d{3,4} [AP]M |\.\.\.|\n\s*\n", after.strip(), maxsplit=1)[0]
    return ", ".join(" ".join(name.split()) for name in names.split("-") if name.strip())[:1000]


def _headline(text: str) -> str:
    found = re.search(r"\.\.\.(red flag warning .{0,400}?)\.\.\.", " ".join(text[:8000].split()), re.I)
    return found[1] if found else "Red Flag Warning"


def _in_words(text: str, now: datetime) -> Bulletins:
    flat = " ".join(re.sub(r"\n\s*\n", ". ", text[:8000]).split())
    named = re.search(_NAMED, flat, re.I)
    if named is None and re.search(r"fire weather watch", flat, re.I):
        return Bulletins(skipped=("a Fire Weather Watch, which is not a warning",))
    if re.search(r"\bthis is (?:only )?a test\b|\btest (?:message|red flag)", flat, re.I):
        return Bulletins(skipped=("a test message",))
    if _ENDED.search(flat):
        return Bulletins(unclear="I cannot tell which warning has ended. `/macs redflag` lists them, each with End.")
    issued = _issued(flat) or now
    # What follows the mention of a watch is about the watch.
    about = re.split(r"(?i)fire weather watch", flat[named.start() if named else 0 :])[0]
    begins, ends = _period(about, issued)
    if ends is None:
        return Bulletins(unclear="I cannot tell when it ends. Give a day and a time, as in `until Fri 1800`.")
    if ends <= issued:
        return Bulletins(unclear="The end that it gives has already passed.")
    if ends - issued > LONGEST:
        return Bulletins(unclear=f"It would end more than {LONGEST.days} days from now. Check the date.")
    counties, headline = counties_in(flat), _headline(flat)
    place = _named_place(about) or (", ".join(counties) if counties else "")
    offices = (
        gacc for city, gacc in OFFICES.values() if re.search(rf"(?i)(?:service|nws) (?:in )?[\w/ ]{{0,20}}{city}", flat)
    )
    event = f"words:{fold(place)}"
    return Bulletins(
        (Bulletin(event, issued, ends, begins, False, headline, place, (), counties, next(offices, ""), text[:4000]),)
    )


def _named_place(text: str) -> str:
    listed = re.search(r"(?i)(?:affected area|where)\.\.\.([^*]{1,1000}?)(?:\.\s|\.?$| \*)", text)
    sentence = re.split(r"\.\.\.|\. ", text)[0]
    places = re.findall(r"(?i)\bfor ((?:(?! for | from | until | till? | through | thru ).){1,200})", sentence)
    return (listed[1] if listed else places[-1] if places else "").strip(" .,")


def _period(text: str, issued: datetime) -> tuple[datetime | None, datetime | None]:
    """The first `until` that a time follows, and the `from` before it. A bare `to` may be of wind or of height."""
    for until in list(_UNTIL.finditer(text))[:40]:
        since = re.search(r"(?i)\bfrom ((?:(?!from ).){1,60})$", text[max(until.start() - 70, 0) : until.start()])
        # It may have begun earlier today.
        begins = _time_at(since[1], issued.replace(hour=0, minute=0)) if since else None
        if begins is None and until[0].lower() == "to":
            continue
        if ends := _time_at(text[until.end() : until.end() + 80], issued, begins):
            if since and begins and not _DAY.search(since[1]):
                begins += timedelta(days=(ends - begins).days)
            return begins if begins and begins < ends else None, ends
    return None, None


def _time_at(text: str, issued: datetime, after: datetime | None = None) -> datetime | None:
    """Reads the time that the text starts with. None if that would drop a day, or is really a measure such as feet."""
    text = re.split(r"\.\.\.|[;(]|\. | for ", text.lower())[0]
    text = re.sub(r"\bthis (?:morning|afternoon|evening)", "today", text).replace("midnight", "2400")
    words = _FILLER.sub(" ", text).replace(",", " ").split()[:8]
    for count in range(len(words), 0, -1):
        phrase, rest = " ".join(words[:count]), " ".join(words[count : count + 2])
        if found := read_time(phrase, issued):
            if _DAY.search(rest) or re.match(r"\d|f(?:ee)?t\b", rest):
                return None
            return read_time(phrase, after) if after and found <= after else found
    return None
