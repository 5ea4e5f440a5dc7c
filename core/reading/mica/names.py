"""The names of units, emergencies and people."""

import re

from core.reading.typed import PERSON

EMERGENCY = r"\d{1,6}(?:[-‐‑–—]| dash )\d{1,5}"
_SPOKEN = {"engine": "E", "eng": "E", "truck": "T", "medic": "M", "battalion": "B", "chief": "C", "dozer": "D"}
_SPOKEN |= {"water tender": "WT", "tender": "WT", "strike team": "ST", "s/t": "ST"}
_KINDS = "|".join([*_SPOKEN, "crew", "squad", "rescue", "patrol", "utility", "boat", "oes", "wt", "st", "[b-z]"])
_APART = re.compile(rf"(?<![\w-])({_KINDS})[ -]?(?=\d)", re.I)
_UNIT = re.compile(r"(?=.*[A-Z])(?=.*[0-9])[A-Z0-9]{2,14}")
# A count, a time, an area, or two units run together.
_NO_UNIT = re.compile(r"\d+X|X\d|TYPE\d|\d+(?:AM|PM|HRS?|MINS?|ST|ND|RD|TH)|DIV\d+|(?:[A-Z]+\d{2,}){2,}")
_ROUTINE = re.compile(r"\b(?:medical|chest pain|collision|crash|TC|MVA)\b", re.I)


def emergency_name(typed: str) -> str:
    """`71 dash 1` is 71-1. Anything else comes back as it is."""
    if not re.fullmatch(EMERGENCY, typed, re.I):
        return typed
    prefix, count = re.findall(r"\d+", typed)
    return f"{prefix}-{int(count)}"


def units_in(typed: str) -> tuple[tuple[str, ...], list[str]]:
    """The units in a list, and the words that are not units. `Engine 61`, `e-61` and `E61` are one unit."""
    joined = _APART.sub(lambda found: _SPOKEN.get(found[1].lower(), found[1]), re.sub("[‐‑–—]", "-", typed))
    words = [word for each in re.split(r"[\s,;&+/]+", joined) if (word := each.strip(".:*_`-"))]
    names = {word: word.upper().replace("-", "") for word in words if word.lower() not in ("and", "please", "thanks")}
    units = {word: name for word, name in names.items() if _UNIT.fullmatch(name) and not _NO_UNIT.fullmatch(name)}
    return tuple(dict.fromkeys(units.values())), [word for word in names if word not in units]


def only_units(typed: str) -> tuple[str, ...]:
    """The units in a list that holds nothing else."""
    units, others = units_in(typed)
    return () if others else units


def people_in(typed: str) -> list[str]:
    """The ids of the people who are mentioned."""
    return PERSON.findall(typed)


def without_people(typed: str) -> str:
    """The text without its mentions: `C7100 @person` becomes `C7100`."""
    return PERSON.sub("", typed).strip()


def sounds_routine(wording: str) -> bool:
    """True for a medical call or collision, which stays outside the plan unless the disaster caused it."""
    return bool(_ROUTINE.search(wording))
