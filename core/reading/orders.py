"""A dispatcher's line about one request: `E-12 filled SHF E-31 etd 1400 eta 1630`."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from core.needs import Need
from core.orders import Act
from core.reading.needs import read_needs
from core.reading.times import read_time
from core.reading.typed import Question, bare

NUMBER = r"([ACEOS])[ \-–—]?(\d{1,4}(?:\.\d{1,2})?)"
_VERBS = {
    Act.FILL: r"filled|fill",
    Act.UNABLE: r"unable\s+to\s+fill|unable|utf|can(?:no|['’])t\s+fill",
    Act.RELAY: r"relayed|relay",
    Act.CANCEL: r"cancell?ed|cancel",
    Act.REORDER: r"re-?order(?:ed)?",
    Act.RELEASE: r"released?|demob(?:bed)?",
    Act.REMARK: r"remarks?|note",
    Act.RETIME: r"(?:new\s+)?(?=et[ad]\b)",
    Act.PLACE: r"order(?:ed)?|placed?|request(?:ed)?",
}
_NUMBERED = re.compile(rf"(?!a\s){NUMBER}(?![\w/]|\.\d)[\s:,*_-]*(?:(?:is|was)\s+)?", re.I)
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_UNNUMBERED = re.compile(rf"(?:order|request)\b:?\s+(?:\d|(?:an?|{'|'.join(_COUNTS)}|type|t\d|s/t)\b)", re.I)
_OPENING = re.compile(r"[•–\s-]*(?:\d{1,2}[.)]\s+)?(?:(?:please|pls)\s+)?", re.I)
_A_NUMBER = r"\b[ACEOS][-–—]?\d{1,4}(?:\.\d{1,2})?\b"
_A_VERB = "|".join(words for act, words in _VERBS.items() if act not in (Act.RETIME, Act.REMARK, Act.PLACE))
# `cancel E-12` and `SHF filled E-12`: a step, with its number in the wrong place.
_NUMBER_LATE = re.compile(rf"\b(?:{_A_VERB}|order(?:ed)?)\s+(?:on\s+|for\s+|request\s+)?({_A_NUMBER})", re.I)
_ANOTHER_STEP = re.compile(rf"{_A_NUMBER}\s+(?:(?:is|was)\s+)?(?:{_A_VERB})\b", re.I)
_ONLY_NUMBERS = re.compile(rf"(?:and|also|[\s,&])*{_A_NUMBER}(?:{_A_NUMBER}|and|also|too|[\s,&])*", re.I)
_NO_UNIT = re.compile(rf"{_A_NUMBER}|^[\d:\s]+$|^(?:engine|crew|dozer|tender|s/t|strike|type|t\d)s?$", re.I)
_LABELS = {
    "etd": r"etd",
    "eta": r"eta",
    "needed": r"needed(?:\s+by)?|by(?=\s+\d\d:?\d\d\b)",
    "deliver_to": r"deliver(?:ed)?\s+to|report\s+to",
    "unit": r"placed?\s+with",
    "ordered_by": r"ordered\s+by",
}
_LABEL = re.compile("|".join(rf"\b(?P<{name}>{words})(?![a-z]):?" for name, words in _LABELS.items()), re.I)
_TAKES = {
    Act.PLACE: {"needed", "deliver_to", "unit", "ordered_by"},
    Act.REORDER: {"needed", "unit"},
    Act.FILL: {"etd", "eta"},
    Act.RETIME: {"etd", "eta"},
    Act.RELEASE: {"etd", "eta"},
}
_DOUBT = re.compile(r"\?|\b(?:not|maybe|if|might|probably)\b", re.I)
_NEXT_STEP = re.compile(r"\b(?:relay(?:ed)?|re-?order(?:ed)?|filled|released|cancell?ed)\b", re.I)
_CANCELS_A_STEP = re.compile(r"\s+(?:that|the|my)?\s*(?:release|relay|remark)\b", re.I)
# Where a unit's name should be, these mean that the step has not happened yet.
_LATER = re.compile(r"\b(?:tomorrow|tonight|today|later|soon|pending|when|at \d+)\b", re.I)
_CLOCK_ALONE = re.compile(r"[\d:\s]+(?:[ap]\.?m\.?|hrs|hours|h)?|noon", re.I)
# A departure is often logged after the fact.
_LOOK_BACK = timedelta(hours=6)
_LONGEST_TRIP = timedelta(hours=16)
EXAMPLES = {
    Act.PLACE: "order 2 S/T type 3 engines needed 1800 deliver to ICP place with SHF",
    Act.FILL: "filled SHF E-31 etd 1400 eta 1630",
    Act.RETIME: "eta 1700",
    Act.UNABLE: "UTF SHF",
    Act.RELAY: "relayed to INF",
    Act.CANCEL: "canceled: pump failure",
    Act.REORDER: "reorder with INF",
    Act.RELEASE: "released to SHF etd 0800 eta 1100",
    Act.REMARK: "remark: bring a pump",
}


class Unclear(ValueError):
    """`part` names the field at fault."""

    def __init__(self, why: str, part: str = "") -> None:
        super().__init__(why)
        self.part = part


@dataclass(frozen=True)
class StepReading:
    """What one line says. A new request with no `number` takes the next."""

    act: Act
    number: str = ""
    unit: str = ""
    resource: str = ""
    need: Need | None = None
    etd: datetime | None = None
    eta: datetime | None = None
    needed: datetime | None = None
    deliver_to: str = ""
    ordered_by: str = ""
    remark: str = ""


def read_number(typed: str) -> str | None:
    """`e12` is `E-12`. A strike team's members may be `E-12.1` and so on."""
    found = re.fullmatch(NUMBER, typed.strip(), re.I)
    if found is None:
        return None
    whole, dot, part = found[2].partition(".")
    return f"{found[1].upper()}-{int(whole)}{dot}{part}"


def read_entries(text: str, now: datetime) -> list[StepReading | Question]:
    """Reads each line that starts with a request number or with `order`, or names a step. Other lines are ignored."""
    read: list[StepReading | Question] = []
    for whole in text.splitlines():
        line = bare(_OPENING.sub("", whole, count=1))
        numbered = _NUMBERED.match(line)
        number = read_number(numbered[1] + numbered[2]) or "" if numbered else ""
        if line.endswith("?"):
            continue
        if not (numbered or _UNNUMBERED.match(line) or _orders_a_resource(line)):
            if late := _NUMBER_LATE.search(line) or _ANOTHER_STEP.search(line):
                number = read_number(re.findall(_A_NUMBER, late[0], re.I)[0]) or ""
                why = f"To record that, start the line with its number, as in `{number} {EXAMPLES[Act.FILL]}`."
                read.append(Question(whole.strip(), why, topic=number))
            continue
        try:
            read.append(_entry(number, line[numbered.end() :] if numbered else line, now))
        except Unclear as unclear:
            read.append(Question(whole.strip(), str(unclear), topic=number))
    return read


def starts_with_a_step(line: str) -> bool:
    return bool(_ANOTHER_STEP.match(line))


def _orders_a_resource(line: str) -> bool:
    found = re.fullmatch(r"order:?\s+(?!(?:of|is|was|for|has)\b)(.{1,80})", line, re.I)
    return bool(found and any(need.kind for need in read_needs(found[1]).needs))


def _entry(number: str, text: str, now: datetime) -> StepReading:
    verbs = ((act, re.match(rf"(?:{words})\b", text, re.I)) for act, words in _VERBS.items())
    act, verb = next(((act, found) for act, found in verbs if found), (None, None))
    if act is None or verb is None:
        steps = "`order`, `filled`, `UTF`, `relayed to`, `canceled`, `reorder`, `released to`, `eta` or `remark:`"
        raise Unclear(f"Say what happened to {number}, with {steps} right after its number.")
    rest, example = text[verb.end() :], f"`{f'{number} {EXAMPLES[act]}'.strip()}`"
    if act == Act.CANCEL and (_CANCELS_A_STEP.match(rest) or re.search(r"\bre-?order\b", rest, re.I)):
        raise Unclear(f"Give the reason after a colon, as in {example}, and any reorder on a line of its own.")
    if act != Act.REMARK and (_ANOTHER_STEP.search(rest) or _ONLY_NUMBERS.fullmatch(rest[:80])):
        raise Unclear(f"Give each request a line of its own, as in {example}.")
    if act in (Act.CANCEL, Act.REMARK):
        return StepReading(act, number, remark=_trimmed(rest))
    rest, _, remark = re.sub(r"\b(et[ad]|needed):", r"\1", rest.lstrip(": "), flags=re.I).partition(": ")
    head, parts = _split_at_labels(rest)
    if act == Act.UNABLE and text[verb.end() :].startswith(":"):
        head, parts, remark = "", {}, text[verb.end() + 1 :]
    if any(pattern.search(head) for pattern in (_DOUBT, _NEXT_STEP, _LATER)) or parts.keys() - _TAKES.get(act, set()):
        raise Unclear(f"Give one sure step on each line, as in {example}.")
    etd, eta = read_trip(parts.get("etd"), parts.get("eta"), now)
    entry = StepReading(
        act, number, etd=etd, eta=eta, needed=read_needed(parts.get("needed"), now), remark=remark.strip()
    )
    if act == Act.PLACE:
        words = {name: parts.get(name, "") for name in ("unit", "deliver_to", "ordered_by")}
        return replace(entry, need=read_resource(head), resource=head, **words)  # type: ignore[arg-type]
    unit = re.sub(r"^(?:to|by|with|from|at)\b\s*", "", head, flags=re.I) or parts.get("unit", "")
    if act == Act.FILL:
        unit, resource = _agency_and_resource(unit)
        entry = replace(entry, resource=resource)
    if (act == Act.FILL and not entry.resource) or (act == Act.RELAY and not unit) or _NO_UNIT.search(unit):
        wanted = "the agency and then the resource" if act == Act.FILL else "one request and then a unit"
        raise Unclear(f"Name {wanted}, as in {example}.")
    return replace(entry, unit=unit)


def _trimmed(text: str) -> str:
    return text.strip(" \t,;:-–—")


def _split_at_labels(text: str) -> tuple[str, dict[str, str]]:
    """The words before any label, and those after each."""
    labels = list(_LABEL.finditer(text))
    ends = [*(label.start() for label in labels), len(text)]
    parts = {str(label.lastgroup): _trimmed(text[label.end() : ends[n + 1]]) for n, label in enumerate(labels)}
    if len(parts) < len(labels):
        raise Unclear("That gives one thing twice. Give each time or place once.")
    return _trimmed(text[: ends[0]]), parts


def _agency_and_resource(text: str) -> tuple[str, str]:
    """An agency's id is one word, unless a comma or `with` ends it, or it is a `CAL` agency."""
    pattern = r"(.+?)(?:,|\s+with\s)(.+)|(cal\s+\S+|(?!cal\s)\S+)\s+(.+)"
    found = re.fullmatch(pattern, text, re.I)
    return (_trimmed(found[1] or found[3]), _trimmed(found[2] or found[4])) if found else (text, "")


def read_resource(text: str) -> Need:
    """One counted resource. Whatever the MACS 429 has no code for is kept in the writer's words."""
    first, _, rest = text.strip().partition(" ")
    count = {"a": 1, "an": 1, **{word: n for n, word in enumerate(_COUNTS, 1)}}.get(first.lower())
    text = f"{count or first} {rest}".strip()
    reading = read_needs(text)
    measured = re.fullmatch(r"([1-9][0-9]{0,5})\s+([^\d\s].*)", text)
    # Supplies are ordered by measure, as in `500 gallons of diesel`, which is no count of resources.
    if (
        measured
        and all(need.code == "OT" and not (need.kind or need.count) for need in reading.needs)
        and not reading.questions
    ):
        return Need("OT", count=int(measured[1]), what=measured[2])
    if len(reading.needs) > 1:
        raise Unclear("Each resource needs a request of its own, so put one on each line.", "resource")
    if reading.questions:
        raise Unclear(reading.questions[0].why, "resource")
    if not reading.needs or not reading.needs[0].count:
        raise Unclear("Say how many of what, as in `2 S/T type 3 engines`.", "resource")
    return reading.needs[0]


def read_trip(etd: str | None, eta: str | None, now: datetime) -> tuple[datetime | None, datetime | None]:
    """A clock time alone may be up to six hours past, and an arrival follows its departure."""
    leaves = _moment("etd", etd, now, now - _LOOK_BACK)
    arrives = _moment("eta", eta, now, leaves - timedelta(minutes=1) if leaves else now - _LOOK_BACK)
    if leaves and arrives:
        wrapped = arrives - leaves > _LONGEST_TRIP and _CLOCK_ALONE.fullmatch(eta or "")
        if arrives < leaves or wrapped:
            raise Unclear("The ETA is before the ETD. For a later day, give its date, as in `10/12 0900`.", "eta")
    return leaves, arrives


def read_needed(typed: str | None, now: datetime) -> datetime | None:
    if typed and typed.lower() in ("now", "asap", "immediate", "immediately"):
        return None
    return _moment("needed", typed, now, now - timedelta(hours=1))


def _moment(part: str, typed: str | None, now: datetime, after: datetime) -> datetime | None:
    if typed is None:
        return None
    if typed.lower() == "now":
        return now
    moment = read_time(typed, after if _CLOCK_ALONE.fullmatch(typed) else now)
    if moment is None:
        raise Unclear(f"“{typed}” is not a time. Give a 24-hour time, as in `1630` or `10/12 0900`.", part)
    return moment


def states_its_miles(distance: str) -> bool:
    return bool(re.search(r"(?<![a-z])(nautical|statute|nmi?|sm)\b", distance, re.I))


def is_bearing(typed: str) -> bool:
    """From 0 to 360, as in `270`, `270°` or `270 magnetic`."""
    found = re.fullmatch(r"([0-9]{1,3})\s*(?:°|deg\w*)?\s*(?:[mt]|magnetic|true)?", typed, re.I)
    return found is not None and int(found[1]) <= 360


def without_count(resource: str, count: int | None) -> str:
    """`2 dozers` becomes `dozers`, for a form that has the quantity in a column of its own."""
    return re.sub(rf"^{count}\s+", "", resource)
