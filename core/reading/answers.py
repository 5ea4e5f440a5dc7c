"""Replies in a vote's thread."""

import re
from dataclasses import dataclass

from rapidfuzz.distance import DamerauLevenshtein

from core.consensus import Stance
from core.reading.typed import Choice, Question, bare

_LEAD = r"(?:(?:i|we)\s+)?"
_YES = r"concur(?:s|red)?|agreed?|approved?|yes|aye"
_REASON = r"\b[\s*_:,;.—–-]*(?P<reason>.*)"
_CONCUR = re.compile(rf"{_LEAD}(?:{_YES})(?:[\s,.!]+(?:{_YES}|thanks|thank you|:\+1:|:thumbsup:))*", re.I)
_ASIDE = re.compile(rf"{_LEAD}(?:stand(?:s|ing)?[\s-]*aside|abstains?){_REASON}", re.I | re.S)
_OBJECT = re.compile(rf"{_LEAD}(?:objects?|objection|deny|denied){_REASON}", re.I | re.S)
_LABELED = re.compile(rf"{_LEAD}(?:objects?|objection|deny)[*_ ]*:[*_\s]*(?P<reason>\S+\s+\S.*)", re.I | re.S)
_RETRACTED = re.compile(r"(?:is\s+)?(?:withdrawn|lifted|removed|resolved|none(?! of\b))\b", re.I)
_EXCUSE = re.compile(r"excuse\s+(?!me\b)(?P<rest>.+)", re.I | re.S)
# A colon inside a time is not a separator.
_COLON, _DASH = re.compile(r":(?!\d\d\b)"), re.compile(r"[,—–]|\s-\s")
_FOR_A_NAME = re.compile(r"for\s+(?P<name>[^:\n]{1,70}):\s*(?P<words>.+)", re.I | re.S)
_AFTER_A_NAME = re.compile(
    r"(?:for\s+)?(?P<name>[^:\n]{2,60}?)[\s:,-]{1,5}(?P<words>(?:concurs?|objects?|stands?|abstains?|approves)\b.*)",
    re.I | re.S,
)
_ENTERED_FOR = re.compile(r"\W*for [^:\n]+:", re.I)
_BETWEEN_SEATS = re.compile(r",(?: and\b)?| and | & ")
_NEAR = re.compile(r"\b(?:(?:non)?concur\w*|object\w*|aside|(?:dis)?agree\w*|approved?|deny|oppose\w*)\b", re.I)
_SHORT = {"no", "nay", "ok", "okay", "y", "yep", "+1", ":+1:", ":thumbsup:", "good", "go", "affirm", "negative"}
_CHOICES = (Choice("Concur", "concur"), Choice("Stand aside", "stand aside"))


@dataclass(frozen=True)
class StatedAnswer:
    stance: Stance
    reason: str = ""


@dataclass(frozen=True)
class Excusal:
    """`seats` is as typed, and may name several."""

    seats: str
    reason: str

    @property
    def names(self) -> list[str]:
        """`seats` split as a list. One seat's name may hold a comma or `and`, so try it whole first."""
        return [name.strip() for name in _BETWEEN_SEATS.split(self.seats)]


@dataclass(frozen=True)
class Withdrawal:
    pass


def statements(typed: str) -> list[str]:
    """Splits a reply before each line that starts with `excuse`, so that it is not read as part of a reason."""
    return re.split(r"\n(?=[ *_•-]*excuse (?!me\b))", typed, flags=re.I)


def named_answer(typed: str) -> tuple[str, str]:
    """The name and the words of `BLM concurs` or `for DOI: concur`. Other text has no name."""
    text = bare(typed)
    found = _FOR_A_NAME.fullmatch(text) or _AFTER_A_NAME.fullmatch(text)
    return (
        (found["name"], found["words"])
        if found and isinstance(read_answer(found["words"]), StatedAnswer)
        else ("", typed)
    )


def is_entered_for(typed: str) -> bool:
    """True if the text starts with `for NAME:`, as a coordinator enters a seat's spoken answer."""
    return bool(_ENTERED_FOR.match(typed))


def read_answer(typed: str) -> StatedAnswer | Excusal | Withdrawal | Question | None:
    """Only an unqualified yes concurs: `concur if…` and `do not concur` are asked about. None means no answer."""
    text = bare(typed.lstrip("• ").removeprefix("- "))
    if _CONCUR.fullmatch(text):
        return StatedAnswer(Stance.CONCUR)
    if text.endswith("?") and not _LABELED.fullmatch(text):
        return None
    if (found := _OBJECT.fullmatch(text)) and not _RETRACTED.match(found["reason"]):
        return StatedAnswer(Stance.OBJECT, found["reason"].strip())
    if (found := _ASIDE.fullmatch(text)) and not re.search(r"\b(?:if|unless)\b", found["reason"], re.I):
        return StatedAnswer(Stance.STAND_ASIDE, found["reason"].strip())
    if found := _EXCUSE.fullmatch(text):
        separator = _COLON if _COLON.search(text) else _DASH
        seats, *reason = separator.split(found["rest"], maxsplit=1)
        return Excusal(seats.strip(), "".join(reason).strip())
    if re.fullmatch(r"withdraw(?: (?:the |this )?(?:vote|proposal))?", text, re.I):
        return Withdrawal()
    if _NEAR.search(text) or text.lower() in _SHORT or DamerauLevenshtein.distance(text.lower(), "concur") <= 2:
        why = "I did not count that as an answer. Tap one, or reply `object: your reason`."
        return Question(typed, why, _CHOICES, topic="answer")
    return None
