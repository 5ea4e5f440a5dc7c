"""Replies in the roll call's thread."""

import re
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from core.reading.times import TIME_EXAMPLES, read_time
from core.reading.typed import PERSON, Choice, Question, bare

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
_LABELED = re.compile(
    r"[\s•*_-]*(decision|action(?: item)?|next (?:call|meeting))[*_]*\s*(?::|\s[—–-])[*_]*\s*(.*)", re.I
)
_BREAK = re.compile(r"[,;.!—–]|\s-\s")
_COURTESY = re.compile(r"(?:thanks?(?: you)?(?: all)?|ok(?:ay)?|copy(?: that)?|roger|hi|hello|:[\w+-]+:|\W)*", re.I)
_BETWEEN_NAMES = re.compile(r" (?:and|&) ")
_NEXT_CALL = re.compile(r"^next(?: call)?:?\s*", re.I)
_DEADLINE = re.compile(r"(.*)\b(?:by|nlt|due)\s+(.+)", re.I)
_LIKE_A_TIME = re.compile(r"[\d:/ ]+\.?")
_OWNERS = re.compile(rf"(?:{PERSON.pattern}|[\s,:&]|and\b)*(?:to\s)?")


@dataclass(frozen=True)
class Here:
    """An answer to the roll. `who` is any name that came with it, a seat's or a person's."""

    who: str = ""
    listeners: str = ""

    @property
    def names(self) -> list[str]:
        """`who` split as in `BLM and NPS`. One seat's name may hold `and`, so try it whole first."""
        return _BETWEEN_NAMES.split(self.who)

    @property
    def entered_for(self) -> str | None:
        """The seat as typed in `for BLM here`."""
        return self.who[len("for ") :] if self.who.lower().startswith("for ") else None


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


@dataclass(frozen=True)
class ActionReading:
    """An action item. `owners` are user ids."""

    text: str
    owners: tuple[str, ...]
    due: datetime | None


def read_roll(text: str) -> list[Here | Noted]:
    """Reads line by line. Neighboring comment lines are joined, and a bare `thanks` or `copy` is dropped."""
    found: list[Here | Noted] = []
    for line in filter(None, map(str.strip, text.splitlines())):
        if labeled := _LABELED.fullmatch(line):
            found.append(Noted(labeled[1].split()[0].lower(), labeled[2].strip()))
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


def read_action(typed: str, now: datetime) -> ActionReading | Question:
    """What follows `action:`, as in `@person call Region V by 1800`. `now` is in the group's time zone."""
    text, due = typed, None
    if deadline := _DEADLINE.fullmatch(typed):
        due = read_time(deadline[2], now)
        if due:
            text = deadline[1]
        # Timestamps, since two times in one zone compare by the wall clock, which repeats an hour each fall.
        if (due and due.timestamp() <= now.timestamp()) or (not due and _LIKE_A_TIME.fullmatch(deadline[2])):
            no_time = Choice("No deadline", f"action: {deadline[1]}")
            return Question(typed, f"“{deadline[2]}” is not a time to come. Give one {TIME_EXAMPLES}.", (no_time,))
    leading = _OWNERS.match(text)
    owners = PERSON.findall(leading[0]) if leading else []
    what = (text[leading.end() :] if leading and owners else text).strip(" ,")
    if not what:
        return Question(typed, "Say what is to be done, as in `action: @person call Region V by 1800`.")
    return ActionReading(what, tuple(owners or PERSON.findall(text)), due)


def without_next_call_label(typed: str) -> str:
    """The time in `next call: 1800`, where the label is optional."""
    return _NEXT_CALL.sub("", typed)
