"""The arguments of the commands on modes, Preparedness Levels, activation and how the group meets."""

import re
from collections.abc import Callable
from dataclasses import dataclass

_LEVEL = re.compile(r"\b(mode|pl)\s*(\d{1,3})\b", re.I)
_AROUND_AN_AREA = re.compile(r"^\W*(?:and\b)?\W*|\W*$")
_CALMAC = re.compile(r"^calmac\b\W*", re.I)
_IN_PERSON, _BY_CALL = re.compile(r"person|face"), re.compile(r"call|phone")


@dataclass(frozen=True)
class LevelProposal:
    """`area` is as typed, and may be empty."""

    value: int
    area: str
    reason: str


@dataclass(frozen=True)
class DeclaredLevel:
    """`area` and `scale` are as typed. `area` may be empty."""

    area: str
    scale: str
    value: int


@dataclass(frozen=True)
class MeetingProposal:
    in_person: bool
    reason: str


def read_level_proposal(typed: str, is_area: Callable[[str], object]) -> LevelProposal | None:
    """`3 south: reason` or `south 3: reason`. None unless it gives exactly one level.

    Without a colon, the reason is whatever follows the area.
    """
    head, colon, reason = typed.partition(":")
    words = head.replace(",", " ").split()
    if colon:
        words = [word for word in words if word.lower() not in ("to", "for", "in", "ops")]
    numbers = [word for word in (words if colon else words[:3]) if word.isdecimal() and len(word) < 4]
    if len(numbers) != 1:
        return None
    words.remove(numbers[0])
    if not colon and words:
        area = next((word for word in words[:2] if is_area(word)), "")
        reason = " ".join(words[words.index(area) + 1 :] if area else words)
        words = [area]
    return LevelProposal(int(numbers[0]), " ".join(words), reason.strip())


def read_declared_levels(typed: str) -> tuple[list[DeclaredLevel], str]:
    """The levels in `south mode 2 pl 3, national pl 4`, and any text that is left over at the end.

    An area's name comes before its levels, or after them as in `mode 2 south`.
    """
    parts = _LEVEL.split(typed)
    trailing = parts.pop().strip(" ,;.")
    found: list[DeclaredLevel] = []
    for before, scale, value in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        area = _AROUND_AN_AREA.sub("", before)
        if not area and found:
            area = found[-1].area
        elif not area:
            area, trailing = trailing, ""
        found.append(DeclaredLevel(area, scale, int(value)))
    return found, trailing


def read_activation_reason(typed: str) -> str:
    """The reason in `CalMAC: reason`, where the name is optional."""
    return _CALMAC.sub("", typed)


def read_meeting_proposal(typed: str) -> MeetingProposal | None:
    """`in person` or `by call`, then an optional `: reason`. None if it says neither, or both."""
    how, _, reason = typed.lower().partition(":")
    in_person = bool(_IN_PERSON.search(how))
    if in_person == bool(_BY_CALL.search(how)):
        return None
    return MeetingProposal(in_person, typed[len(typed) - len(reason) :].strip())
