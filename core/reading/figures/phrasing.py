"""From a typed line to the tokens of the grammar: resources, counts, statuses and what stands between them."""

from collections.abc import Collection, Sequence

from rapidfuzz.distance import OSA

from core.names import fold
from core.reading.figures.words import LEXICON, SHORTENED
from core.reading.resource_phrases import with_ranges, with_resources
from core.reading.resource_words import ROMAN, Resource
from core.reading.speech import corrected, without_questions
from core.reading.tokens import NUMBER_WORDS, Token, has, peek, scan, spelled_numbers, split

COUNTS = ("number", "pair", "unsure")
_AFTER_SHORTENED = ("status", "link", "break", "number", "pair")
_LONGEST_AGENCY = 8


def tokens_of(text: str, *, under_status: bool = False) -> list[Token]:
    tokens = spelled_numbers(LEXICON.tag(without_questions(scan(text))))
    tokens = _paired(_drawdown(with_resources(_others(_fire_numbers(tokens)))))
    tokens = with_ranges(corrected(tokens, subjects=("resource", "status")))
    tokens = _in_context(tokens)
    return _swallowed(_punctuated(_none_of_each(_worded_counts(tokens, under_status))))


def agency_in(text: str, agencies: Collection[str]) -> str:
    """The words of the line that name one of these folded names."""
    words = [token for token in scan(text) if token.role in ("word", "number") or token.text == "&"] if agencies else []
    for index, first in enumerate(words):
        key = ""
        for last in words[index : index + _LONGEST_AGENCY]:
            key += fold(last.text.removesuffix("'s"))
            # An agency may be called Rescue.
            if key in agencies and [each.role for each in LEXICON.tag([first])] != ["resource"]:
                return text[first.start : last.end]
    return ""


def _fire_numbers(tokens: Sequence[Token]) -> list[Token]:
    """The number in `assigned to Fire 36` or `on the 36 Fire` is a name."""
    out = list(tokens)
    for index, token in enumerate(tokens):
        if token.role == "number":
            before, last, after = peek(tokens, index - 2), peek(tokens, index - 1), peek(tokens, index + 1)
            closed = after.role in ("edge", "break", "stop", ")")
            if (last.text == "fire" and before.role == "place" and closed) or (last.text, after.text) == (
                "the",
                "fire",
            ):
                out[index] = token.meaning("word")
    return out


def _others(tokens: Sequence[Token]) -> list[Token]:
    """`Other` is the form's last kind only where it names no further thing."""
    out = list(tokens)
    for index, token in enumerate(tokens):
        if token.role == "other":
            kind = peek(tokens, index + 1).role in ("link", "number", "type", "status", "edge")
            if kind and peek(tokens, index - 1).role not in ("filler", "place", "article"):
                out[index] = token.meaning("resource", Resource("other"))
            else:
                out[index] = token.meaning("word" if peek(tokens, index - 1).role == "place" else "doubt")
    return out


def _drawdown(tokens: Sequence[Token]) -> list[Token]:
    """Takes the level into the `drawdown` token, as its value."""
    out: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.role == "drawdown":
            end = index + 1
            while peek(tokens, end).role in ("link", "level") or peek(tokens, end).text in ("is", "at", "now", "of"):
                end += 1
            level, after = peek(tokens, end), peek(tokens, end + 1)
            if [each.role for each in out[-2:]] == ["level", "number"]:
                token = token.meaning("drawdown", out.pop().value)
            elif level.role == "number" and after.role != "status" and after.text not in ("-", "or", "to", "/"):
                token, index = token.through(level, "drawdown", level.value), end
            elif level.text in ROMAN and after.role in ("edge", "break", "stop"):
                token, index = token.through(level, "drawdown", ROMAN[level.text]), end
        out.append(token)
        index += 1
    return out


def _paired(tokens: Sequence[Token]) -> list[Token]:
    """`6/2` is a pair, and `available/assigned` is a legend that says how pairs are meant."""
    out: list[Token] = []
    for token in tokens:
        first, joint = peek(out, len(out) - 2), peek(out, len(out) - 1)
        if joint.role == "/" and token.role == "number" and first.role in ("number", "pair"):
            numbers = first.value if first.role == "pair" else (first.value,)
            out[-2:] = [first.through(token, "pair", (*numbers, token.value))]
        elif joint.role == "/" and token.role == "status" and first.role in ("status", "legend"):
            statuses = first.value if first.role == "legend" else (first.value,)
            if token.value not in statuses:
                out[-2:] = [first.through(token, "legend", (*statuses, token.value))]
            else:
                out.pop()
        else:
            out.append(token)
    # In `assigned 12 / 4 available` and `assigned 12/4 available` the slash only parts two counts.
    parted: list[Token] = []
    for index, token in enumerate(out):
        last, after = peek(out, index - 1), peek(out, index + 1)
        if token.role == "pair" and len(token.value) == 2 and last.role == after.role == "status":
            one, other = token.value
            parted += [token.meaning("number", one), token.meaning("break"), token.meaning("number", other)]
        else:
            parted.append(token)
    return parted


def _worded_counts(tokens: Sequence[Token], under_status: bool) -> list[Token]:
    """`a dozer` and `no dozers` are counts in a report, and not in a remark. A mistyped number is asked about."""
    reporting = has(tokens, "status", "pair") or (under_status and not has(tokens, "word"))
    out = list(tokens)
    for index, token in enumerate(tokens):
        ahead = index + 1
        while peek(tokens, ahead).role in ("filler", "aside") and peek(tokens, ahead).text != "the":
            ahead += 1
        after = peek(tokens, ahead)
        if token.role == "article":
            counts = after.role == "resource" or (after.role == "status" and not token.value)
            terse = not token.value and not has(tokens, "word", "doubt", "thing", "place", "state")
            if token.text == "no" and after.text in ("more", "other", "additional"):
                out[index] = token.meaning("number", 0) if reporting else token.meaning("word")
            elif counts and (reporting or terse) and peek(tokens, index - 1).role not in ("place", "number"):
                out[index] = token.meaning("number", token.value)
            else:
                out[index] = token.meaning("filler" if token.value else "doubt")
        elif token.role == "word" and after.role in ("resource", "status") and reporting and _is_near_number(token):
            out[index] = token.meaning("unsure", (f"“{token.text}” is not a count.", ()))
        elif token.role == "unsure" and token.text[0].isalpha() and not token.value[1] and not reporting:
            out[index] = token.meaning("word")
    return out


def _in_context(tokens: Sequence[Token]) -> list[Token]:
    """Words of doubt that leave none: `no more dozers`, `2 out and 1 more available`, `engines should be 12/5`."""
    out = list(tokens)
    for index, token in enumerate(tokens):
        if (peek(tokens, index - 1).text, token.text, peek(tokens, index + 1).role) == ("no", "more", "resource"):
            out[index] = token.meaning("filler")
        elif token.text in ("more", "another", "additional"):
            before = [each.value for each in tokens[:index] if each.role == "status"]
            after = [each.value for each in tokens[index:] if each.role == "status"]
            if (before, after) == (["assigned"], ["available"]) and has(tokens[:index], "number"):
                out[index] = token.meaning("filler")
        elif token.text == "should be" and peek(tokens, index + 1).role in ("number", "pair"):
            out[index] = token.meaning("filler")
    return out


def _none_of_each(tokens: Sequence[Token]) -> list[Token]:
    """`No crews or dozers` is none of each."""
    out: list[Token] = []
    for index, token in enumerate(tokens):
        none, resource = peek(out, len(out) - 2), peek(out, len(out) - 1)
        listed = token.text in ("or", "nor") or (token.text == "," and peek(tokens, index + 2).text in (",", "or"))
        denied = none.role == "number" and not none.value and none.text[0].isalpha()
        if listed and denied and resource.role == peek(tokens, index + 1).role == "resource":
            out += [Token("break", "and", None, token.start, token.end), none._replace(start=token.end)]
        else:
            out.append(token)
    return out


def _swallowed(tokens: Sequence[Token]) -> list[Token]:
    """Recovers a count that looks like part of a name, as the 4 does in `south zone 4 engines available`."""
    out: list[Token] = []
    for clause in split(tokens, "break", "stop"):
        for index, token in enumerate(clause):
            counts = token.role == "aside" and peek(clause, index + 1).role == "resource" and token.text[:3] != "4x4"
            if counts and has(clause, "status") and not has(clause, *COUNTS) and clause[-1].role != "link":
                token = token.meaning("unsure", (f"I cannot tell whether “{token.text}” holds a count.", ()))
            out.append(token)
    return out


def _is_near_number(token: Token) -> bool:
    if token.text in ("o", "l", "won", "tow", "fir"):
        return True
    return len(token.text) >= 4 and any(OSA.distance(token.text, word) == 1 for word in NUMBER_WORDS if len(word) > 3)


def _punctuated(tokens: Sequence[Token]) -> list[Token]:
    """Leaves `break` between clauses and `stop` between sentences."""
    out: list[Token] = []
    for index, token in enumerate(tokens):
        last, after = peek(tokens, index - 1), peek(tokens, index + 1)
        if token.role in ("(", ")", "/", "+"):
            out.append(token.meaning("break", token.role))
        elif token.text == "." and _is_shortened(last) and after.role in _AFTER_SHORTENED:
            if last.role == "status" and after.role in ("number", "pair") and _counted_before(out):
                out.append(token)
        elif token.role == "status" and last.role == "status" and last.value == token.value:
            continue
        elif token.role == "link" and [each.role for each in (*out[-2:], after)] == ["number", "resource", "number"]:
            # `16 engines: 12 assigned` gives a total first.
            out.append(token.meaning("break"))
        elif token.text == "-" and not token.glued and "word" in (last.role, after.role):
            out.append(token.meaning("break"))
        else:
            out.append(token)
    return out


def _is_shortened(token: Token) -> bool:
    return token.role in ("resource", "status") and token.text.rpartition(" ")[2] in SHORTENED


def _counted_before(tokens: Sequence[Token]) -> bool:
    """Whether the status that ends these tokens comes after its count, so that a full stop ends the clause."""
    roles = [token.role for token in tokens[:-1] if token.role in ("break", "stop", "status", "number")]
    return roles[-1:] == ["number"]
