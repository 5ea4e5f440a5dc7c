"""Replies in the roll call's thread."""

import re
from dataclasses import dataclass
from enum import StrEnum

from core.reading.typed import bare

_PRESENT = r"(?:here|present|on the (?:call|line)|checking in|joined)"
_HERE = re.compile(
    rf"(?:(?:good )?(?:morning|afternoon|evening|hi|hello)(?: all)?[\s,.!]+)?"
    rf"(?:(?P<who>[\w@\[\]&.'’ -]{{1,50}}?)[\s,:-]+)??(?:(?:is|are|am)\s+)?{_PRESENT}"
    r"(?:\s+for\s+(?P<seat>[\w& ]{1,50}?))?"
    r"(?:(?:[\s,.!;-]+(?:along with|with|plus|and|also)\b|[\s,]*(?:w/|\+|\(|:))\s*(?P<listeners>.+?)\)?)?"
    r"(?:[\s,.!]+(?:now|too|thanks|thank you))?",
    re.I,
)
_NOT_A_SPEAKER = re.compile(
    r"\b(?:not|no|nobody|nothing|none|be|was|were|same|over|out|up|down|in|at|problems?|issues?|it|who|if|from$)\b|n['’]t\b",
    re.I,
)
_ONESELF = {"", "i", "we", "i'm", "i’m", "im", "we're", "we’re", "yes", "all", "also"}
_LABELLED = re.compile(
    r"[\s•*_-]*(decision|action(?: item)?|next (?:call|meeting))[*_]*\s*(?::|\s[—–-])[*_]*\s*(.*)", re.I
)
_BREAK = re.compile(r"[,;.!—–]|\s-\s")
_COURTESY = re.compile(r"(?:thanks?(?: you)?(?: all)?|ok(?:ay)?|copy(?: that)?|roger|hi|hello|:[\w+-]+:|\W)*", re.I)


@dataclass(frozen=True)
class Here:
    """`who` is whatever name came with it, which may be a seat's or a person's."""

    who: str = ""
    listeners: str = ""


class NoteKind(StrEnum):
    COMMENT = "comment"
    DECISION = "decision"
    ACTION = "action"
    NEXT = "next"  # the time of the next call


@dataclass(frozen=True)
class Noted:
    """Anything but an answer to the roll. `kind` is its label in lowercase, to compare with a `NoteKind`."""

    kind: str
    text: str


def read_roll(text: str) -> list[Here | Noted]:
    """Line by line. Neighbouring lines of comment are one comment, and a bare courtesy is nothing."""
    found: list[Here | Noted] = []
    for line in filter(None, map(str.strip, text.splitlines())):
        if labelled := _LABELLED.fullmatch(line):
            found.append(Noted(labelled[1].split()[0].lower(), labelled[2].strip()))
        elif here := _here(bare(line)):
            found += [here, Noted(NoteKind.COMMENT, line)] if _says_more(here.who) else [here]
        elif "?" not in line and (here := _here(bare(_BREAK.split(line, maxsplit=1)[0]))):
            found += [here, Noted(NoteKind.COMMENT, line)]
        elif found and isinstance(found[-1], Noted) and found[-1].kind == NoteKind.COMMENT:
            found[-1] = Noted(NoteKind.COMMENT, f"{found[-1].text}\n{line}")
        elif len(line) > 40 or not _COURTESY.fullmatch(line):
            found.append(Noted(NoteKind.COMMENT, line))
    return found


def _says_more(who: str) -> bool:
    """`Dry lightning present` is shaped like `Lee Ortiz present`, so it is kept as a comment too."""
    words = [word for word in who.split() if word not in ("and", "from", "for", "with", "of")]
    return len(words) > 1 and any(word.islower() for word in words[1:])


def _here(line: str) -> Here | None:
    found = _HERE.fullmatch(line) if len(line) < 300 and not line.endswith("?") else None
    if found is None:
        return None
    who = re.sub(r"\s+(?:is|are|am)$", "", found["who"] or "", flags=re.I)
    if _NOT_A_SPEAKER.search(who):
        return None
    return Here(found["seat"] or ("" if who.lower() in _ONESELF else who), found["listeners"] or "")
