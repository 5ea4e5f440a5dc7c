"""Words that leave a count unsure, however well it is formed."""

from collections.abc import Sequence

from core.reading.figures.phrasing import COUNTS
from core.reading.figures.words import REPORTING
from core.reading.speech import UNFIXED
from core.reading.tokens import Token, has, peek


def doubt_in(clause: Sequence[Token], text: str) -> str:
    """Why the words around this clause's counts make them unsure, or nothing."""
    has_kind = any(token.role == "resource" and token.value.kind for token in clause)
    started = placed = False
    for index, token in enumerate(clause):
        said, last = text[token.start : token.end], peek(clause, index - 1)
        if token.role == "state":
            return f"“{said}” is not assigned, available or open."
        ahead = token.role == "day" and started and last.text not in ("as of", "for", "until", "through", "thru")
        if ahead or token.role in ("doubt", "hedge", "later") or (token.role == "unknown" and last.role == "number"):
            return f"“{said}” leaves me unsure that this is the count now."
        if (
            last.text == "out"
            and token.text in ("for", "until", "due")
            and peek(clause, index + 1).text != "assignment"
        ):
            return "That may mean out of service rather than assigned."
        if token.role in ("word", "thing", "level"):
            # A place may be named, and so may the sender before the report begins.
            if not placed and (started or not _is_sender(clause, index, text, has_kind)):
                return f"I do not know “{said}” here."
        elif token.role == "place":
            placed = True
        elif token.role in (*COUNTS, "resource", "status"):
            if token.role in COUNTS and _is_unit_number(clause, index):
                return f"“{text[last.start : token.end]}” may be one unit's number rather than a count."
            started, placed = True, False
    return ""


def _is_sender(clause: Sequence[Token], index: int, text: str, has_kind: bool) -> bool:
    """Whether an unknown word before the report only introduces it: `Kern has`, `Kern:`, `Kern County`."""
    if peek(clause, index - 1).text in ("we", "i") and clause[index].text != "can":
        # `We seldom have`.
        return False
    end = next(place for place in range(index, len(clause)) if clause[place].role in (*COUNTS, "resource", "status"))
    if any(token.text in REPORTING for token in clause[index:end]):
        return has_kind or clause[index + 1].text in REPORTING
    words = [text[token.start : token.end] for token in clause[:end] if token.role == "word"]
    named = all(word[0].isupper() for word in words) and not text.isupper()
    named = named and (len(words) > 1 or text[clause[index].start : clause[index].end].isupper())
    return has_kind and (named or has(clause[index:end], "link") or clause[end].role == "resource")


def _is_unit_number(clause: Sequence[Token], index: int) -> bool:
    """`Engine 61 is available`."""
    last, token = peek(clause, index - 1), clause[index]
    if token.role != "number" or token.value < 2 or last.role != "resource" or last.value.type or last.value.teams:
        return False
    word = last.text.rpartition(" ")[2]
    if word.endswith("s") or has(clause[:index], "number", "status"):
        return False
    spelled = word in ("engine", "dozer", "crew", "copter", "helicopter", "tanker", "truck", "tender")
    alone = sum(each.role in COUNTS for each in clause) == 1
    named = peek(clause, index + 1).text == "is" or token.glued
    return named or (alone and token.value >= (10 if spelled else 100))


def doubt_beside(clause: Sequence[Token], text: str, counted: bool, after: bool, corrects: bool) -> str:
    """Why a clause with no count of its own makes those of its line unsure, or nothing."""
    if has(clause, "follow_up"):
        return ""
    if after and corrects and has(clause, "resource", "status"):
        return UNFIXED
    worded = has(clause, "word", "thing", "resource")
    for index, token in enumerate(clause):
        said = text[token.start : token.end]
        hedges = token.role == "hedge" and (not worded or (counted and (not after or index <= 1)))
        qualifies = token.role in ("later", "state") and counted and not has(clause, "resource")
        retracts = token.text in ("scratch that", "strike that") and after and not has(clause[index:], *COUNTS)
        if (
            hedges
            or (qualifies and (not worded or not after or clause[0].text == "with"))
            or (retracts and text.endswith(said))
        ):
            return f"“{said}” leaves me unsure that this is the count now."
        if token.role == "status" and peek(clause, index - 1).role == "word" and counted and len(clause) <= 3 and after:
            return f"“{clause[index - 1].text}” is not a count."
    return ""
