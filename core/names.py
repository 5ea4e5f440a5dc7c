"""Comparing names the way people type them."""

import re
from collections.abc import Iterable

from rapidfuzz import fuzz, process


def fold(name: str) -> str:
    """`CAL FIRE`, `Cal-Fire` and `calfire` are one name."""
    return re.sub(r"[\W_]+", "", name.casefold().replace("&", "and"))


def is_same_incident_name(one: str, other: str) -> bool:
    """`Creek` and `CREEK FIRE` are one name."""
    return fold(one).removesuffix("fire") == fold(other).removesuffix("fire")


def nearest(typed: str, known: Iterable[str]) -> str | None:
    """The likeliest meaning of a mistyped name, to offer as a suggestion and never to act on."""
    found = process.extractOne(typed, list(known), scorer=fuzz.ratio, processor=fold, score_cutoff=60)
    return found[0] if found else None


def listed(names: Iterable[str], joiner: str = "and") -> str:
    """`A, B and C`."""
    *most, last = list(names) or [""]
    return f"{', '.join(most)} {joiner} {last}" if most else last


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
