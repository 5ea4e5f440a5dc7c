"""The arguments of the commands that add, edit and move an incident."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rapidfuzz.distance import DamerauLevenshtein

from core.names import fold

_NUMBER = r"~?(\d{1,3}(?:,\d{3})+|\d+)(\.\d+)?"
_FACTS = {
    "acres": re.compile(rf"{_NUMBER}\s*(?:acres?\b|ac\b\.?)", re.I),
    "contained": re.compile(rf"{_NUMBER}\s*(?:%|percent)(?:\s*contain(?:ed|ment))?", re.I),
    "structures_threatened": re.compile(rf"{_NUMBER}\s*structures?(?:\s*threatened)?", re.I),
}
_MARKS = {
    "emerging": re.compile(r"emerging|initial attack|ia", re.I),
    "life_threat": re.compile(r"life[\s-]*(?:threat(?:ening)?|safety)|threat to life", re.I),
}
_NO_AGENCIES = ("emerging", "lifethreat", "close", "closed", "reopen", "contained", "controlled", "inactive", "active")
# A comma inside a number such as 36,000 is not a separator.
_COMMA = re.compile(r"(?<!\d),|,(?!\d{3}(?!\d))|;")
_ACTION_FIRST = re.compile(r"(close|reopen) ([^,]+)", re.I)
_ACTION_LAST = re.compile(r"([^,]+?):? (closed?|reopen|emerging|life threat)", re.I)
_MOVE = re.compile(r"([^:]+?)\s+(?:to\s+)?#?(\d{1,5}|back)\s*(?::\s*(.*))?", re.I | re.S)


@dataclass(frozen=True)
class IncidentDetails:
    """`words` are the parts that are neither a fact nor a mark: an agency, an area, or a mistake."""

    name: str
    facts: dict[str, float] = field(default_factory=dict)
    marks: frozenset[str] = frozenset()
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class MoveArguments:
    """A `rank` of None puts the incident back where its ratings place it."""

    name: str
    rank: int | None
    reason: str


def read_details(text: str) -> IncidentDetails:
    name, *parts = (" ".join(part.split()) for part in _COMMA.split(text))
    facts, marks, words = {}, set(), []
    for part in filter(None, parts):
        fact = next(((key, found) for key, pattern in _FACTS.items() if (found := pattern.fullmatch(part))), None)
        if fact and fact[0] not in facts and len(part) < 40:
            facts[fact[0]] = float(fact[1][1].replace(",", "") + (fact[1][2] or ""))
        elif mark := next((key for key, pattern in _MARKS.items() if pattern.fullmatch(part)), None):
            marks.add(mark)
        else:
            words.append(part)
    return IncidentDetails(name, facts, frozenset(marks), tuple(words))


def read_edit(text: str) -> IncidentDetails:
    """Like `read_details`, but one change needs no comma: `close Creek`, or `Creek emerging`."""
    if found := _ACTION_FIRST.fullmatch(text):
        return read_details(f"{found[2]}, {found[1]}")
    if found := _ACTION_LAST.fullmatch(text):
        return read_details(f"{found[1]}, {found[2]}")
    return read_details(text)


def read_move(text: str) -> MoveArguments | None:
    """`Creek 1: town threatened`, or `Creek back`."""
    found = _MOVE.fullmatch(text)
    if found is None:
        return None
    return MoveArguments(found[1], int(found[2]) if found[2].isdecimal() else None, found[3] or "")


def lacks_commas(name: str) -> bool:
    """Whether a name holds a fact or ends in a mark, as it does when the commas are left out."""
    return any(fact.search(name) for fact in _FACTS.values()) or name.lower().endswith((" emerging", " life threat"))


def could_be_an_agency(word: str, areas: Sequence[str]) -> bool:
    """True unless the word is too long, a number, a fire's state, or a typo for a mark or an area."""
    is_typo = any(DamerauLevenshtein.distance(fold(word), known) <= 1 for known in (*_NO_AGENCIES, *areas))
    return len(word) <= 80 and not is_typo and not re.match(r"[\W_]*\d", word)


def read_number(typed: str) -> float | None:
    found = re.fullmatch(rf"{_NUMBER}\s*(?:%|acres?)?", typed.strip(), re.I) if len(typed) < 20 else None
    return float(found[1].replace(",", "") + (found[2] or "")) if found else None
