"""Replies under the cards of an incident's command: `done 1 3`, `waive maps: none here`, `time 1800`, `accept`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time
from enum import StrEnum

from core.command import ChecklistItem
from core.reading.typed import PERSON, Choice, Question, bare


class Verb(StrEnum):
    DONE = "done"
    WAIVE = "waive"
    UNDO = "undo"
    ACCEPT = "accept"
    AGREE = "agree"
    APPROVE = "approve"
    FILED = "filed"
    TIME = "time"
    OBJECTIVES = "objectives"
    LIMITS = "limits"
    BRIEFED = "briefed"
    OTHER = ""  # a look-alike that a case-insensitive pattern lets through, such as `tıme`


_WORDS = {
    Verb.ACCEPT: r"(?:i )?accept(?:ed)?(?: the)?(?: delegation)?",
    Verb.AGREE: r"(?:i )?agreed?(?: to)?(?: the)?(?: time)?|time agreed",
    Verb.APPROVE: r"(?:i )?approved?(?: the)?(?: release)?",
    Verb.FILED: r"(?:ics[- ]?)?209 (?:is )?(?:filed|sent|submitted|done)|(?:filed|sent) (?:the )?(?:ics[- ]?)?209",
}
_LABELED = re.compile(r"(objectives|limits|briefed)\s*:\s*(.*)|(time)\s*:?\s+(.*\d.*|now|noon)", re.I)
_CHECK_OFF = re.compile(r"(done|waived?|undo)\b:?\s*([^:]*)(?::\s*(.*))?", re.I)
_DONE_LAST = re.compile(r"([^:]+?) (?:is |are )?(?:done|completed?)(?::\s*(.*))?", re.I)
_STEP = re.compile("|".join([*_WORDS.values(), r"(?:done|waived?|undo):? (?:all|\d(?:[\d\s,&]|and)*)(?::.*)?"]), re.I)
_NEGATIVE = re.compile(r"\b(?:not|isn.t|aren.t|almost|nearly|when|once|until|if|be)\b", re.I)


@dataclass(frozen=True)
class ChecklistStatement:
    """One instruction in a reply. `items` are the keys of the checklist items that it names."""

    verb: Verb
    text: str = ""
    items: tuple[str, ...] = ()


@dataclass(frozen=True)
class TransferRequest:
    """`incident` is its name as typed, and `incoming` a Slack user id."""

    incident: str
    incoming: str
    team: str


def read_transfer(typed: str) -> TransferRequest | None:
    """`Creek to @person, Team 4`. None unless it mentions exactly one person."""
    name, *rest = PERSON.split(typed)
    if len(rest) != 2:
        return None
    return TransferRequest(name.strip(" ,").removesuffix(" to"), rest[0], rest[1].strip(" ,"))


def read_period_starts(typed: str) -> list[time]:
    """`0600, 1800`. Empty unless all of the text is 24-hour times."""
    words = filter(None, re.split(r"(?:[\s,]|and)+", typed))
    clocks = [re.fullmatch(r"([01][0-9]|2[0-3]):?([0-5][0-9])", word) for word in words]
    return [time(int(clock[1]), int(clock[2])) for clock in clocks if clock] if all(clocks) else []


def read_statements(text: str, checklist: Sequence[ChecklistItem]) -> list[ChecklistStatement | Question]:
    """Objectives, limits and a briefing run on over the lines below them, until a line that is plainly a step."""
    read: list[ChecklistStatement | Question] = []
    for whole in filter(None, map(str.strip, text.splitlines())):
        line, last = bare(whole), read[-1] if read else None
        if labeled := _LABELED.fullmatch(whole):
            read.append(ChecklistStatement(_verb(labeled[1] or labeled[3]), labeled[2] or labeled[4] or ""))
        elif (
            isinstance(last, ChecklistStatement)
            and last.verb in (Verb.OBJECTIVES, Verb.LIMITS, Verb.BRIEFED)
            and not _STEP.fullmatch(line)
        ):
            read[-1] = ChecklistStatement(last.verb, f"{last.text}\n{whole}".strip())
        elif verb := next((verb for verb, words in _WORDS.items() if re.fullmatch(words, line, re.I)), None):
            read.append(ChecklistStatement(verb))
        elif line.endswith("?"):
            continue
        elif found := _CHECK_OFF.fullmatch(line):
            read.append(
                _check_off(whole, found[1].lower().replace("waived", "waive"), found[2], found[3] or "", checklist)
            )
        elif (found := _DONE_LAST.fullmatch(line)) and not _NEGATIVE.search(found[1]) and _fitting(found[1], checklist):
            read.append(_check_off(whole, "done", found[1], found[2] or "", checklist))
    return read


def _verb(word: str) -> Verb:
    return next((verb for verb in Verb if verb == word.lower()), Verb.OTHER)


def _check_off(
    whole: str, verb: str, names: str, note: str, checklist: Sequence[ChecklistItem]
) -> ChecklistStatement | Question:
    names = names.strip()
    if names.lower() == "all":
        return ChecklistStatement(_verb(verb), note, tuple(item.key for item in checklist if not item.optional))
    parts = re.findall(r"\d+", names) if re.fullmatch(r"(?:[\d\s,&]|and)+", names) else names.split(",")
    keys = []
    for part in parts or [""]:
        fits = _fitting(part, checklist)
        if len(fits) != 1:
            offered = fits if len(parts) == 1 else []
            choices = (Choice(item.label, f"{verb} {checklist.index(item) + 1}: {note}") for item in offered)
            return Question(
                whole, f"Which line of the checklist is that? Give its number, as in `{verb} 2`.", tuple(choices)
            )
        keys.append(fits[0].key)
    return ChecklistStatement(_verb(verb), note, tuple(keys))


def _fitting(typed: str, checklist: Sequence[ChecklistItem]) -> list[ChecklistItem]:
    """The items that match, by number or by words in their labels."""
    if re.fullmatch(r"[0-9]{1,3}", typed.strip()):
        return [item for n, item in enumerate(checklist, 1) if n == int(typed)]
    roman = re.sub(r"stage ([123])\b", lambda found: "stage " + "i" * int(found[1]), typed.lower())
    words = set(re.findall(r"\w+", roman)) - {"the"}
    return [item for item in checklist if words and words <= {item.key, *re.findall(r"\w+", item.label.lower())}]
