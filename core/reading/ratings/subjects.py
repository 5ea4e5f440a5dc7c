"""Splits a line by incident, and tells an attempt at a rating from a remark."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from core.criteria import HIGHEST
from core.reading.ratings.words import AGREED, QUIET, RATED
from core.reading.speech import UNFIXED
from core.reading.tokens import Token, has, peek, split

_TWO = "That names two incidents. Give each its own ratings."
_SAME = (["same", "as"], ["same", "for"], ["same", "on"], ["same", "with"])
_JOINTS = ("and", "&", ",", "/", "+")


@dataclass
class Subject:
    """The incidents that the words after them are about. `said` is empty where none is named."""

    names: list[tuple[str, list[str]]] = field(default_factory=list)
    tokens: list[Token] = field(default_factory=list)


def rates(tokens: Sequence[Token], subject: Subject, headed: bool) -> bool:
    """Whether these words try to give a rating, well or badly."""
    numbers = [index for index, token in enumerate(tokens) if token.role == "number"]
    known = any(fits for _, fits in subject.names)
    coded = any(token.role == "criterion" and token.text[-1].isdigit() for token in tokens)
    if not numbers:
        return coded and known and not has(tokens, *AGREED) and sum(each.role not in QUIET for each in tokens) <= 3
    facts = [i for i in numbers if has(tokens[i + 1 : i + 3], "thing", "%")]
    facts += [i for i in numbers if peek(tokens, i + 1).role == "name" and not has(tokens[:i][-2:], "criterion")]
    facts += [i for i in numbers if tokens[i].value > 9 and peek(tokens, i + 1).role == "criterion" and not coded]
    if len(set(facts)) == len(numbers) and not coded:
        return False
    if (
        has(tokens, "criterion", "miscoded")
        or len(numbers) >= 3
        or any(len(tokens[index].text) == 12 for index in numbers)
    ):
        return True
    if any(each.role == "section" and has(tokens[i + 1 : i + 3], "number") for i, each in enumerate(tokens)):
        return True
    said = [token.role for token in tokens if token.role not in ("link", "stop", "period")]
    if (said == ["number"] and subject.names) or (said == ["name", "number"] and (known or headed)):
        return (known and said == ["number"]) or len(tokens[numbers[0]].text) == 1
    plain = not has(tokens, "name", "thing", "doubt", "%")
    return plain and (known or (headed and not subject.names and not has(tokens, "filler")))


def passages(tokens: Sequence[Token]) -> list[list[Token]]:
    """A sentence that names its own incident starts a passage. One that is only a remark is left out."""
    found: list[list[Token]] = []
    for sentence in filter(None, split(tokens, "stop")):
        parts = sentence[0].role == "stop" and not (sentence[0].text == "." and peek(sentence, 1).glued)
        known = any(token.role == "name" and token.value for token in sentence)
        if not found or (parts and (known or (has(sentence, "all", "rest") and has(sentence, *AGREED)))):
            named = bool(found) and any(token.role == "name" and token.value for token in found[-1])
            # In `A1 4. That is for Creek` the name comes last.
            if found and known and not named and has(found[-1], "criterion") and not has(sentence, "number"):
                found[-1] += sentence
            else:
                found.append(sentence)
        elif not parts or has(found[-1], "needs") or not _is_aside(sentence):
            found[-1] += sentence
    return found


def _is_aside(sentence: Sequence[Token]) -> bool:
    numbers = [token.value for token in sentence if token.role == "number"]
    if has(sentence, "criterion", "miscoded", "section", "period", "fix", "needs", *AGREED) or not 0 < len(numbers) < 3:
        return False
    return has(sentence, "filler") and (
        min(numbers) > HIGHEST or (has(sentence, "name", "doubt") and len(sentence) > 4)
    )


def subjects_of(tokens: Sequence[Token], text: str) -> list[Subject]:
    """Parts a passage by incident. A name leads its ratings, or follows them after `for` or `on`."""
    subjects = [Subject()]
    for index, token in enumerate(tokens):
        current = subjects[-1]
        listing = has(current.tokens, "needs")
        if listing and not current.names and token.role == "name" and token.value and has(tokens[:index][-2:], "on"):
            # `Need 2 dozers on the Creek`.
            current.names = [(text[token.start : token.end], token.value)]
            place = max(place for place, each in enumerate(current.tokens) if each.role == "on")
            closes = not has(tokens[index + 1 :], "word", "name", "number", "thing")
            current.tokens[place:] = [current.tokens[place].meaning("edge")] if closes else current.tokens[place:]
            if closes:
                break
        elif token.role != "name" or not _is_subject(tokens, index, current, listing):
            current.tokens.append(token)
        else:
            _take_name(subjects, tokens, index, text)
    return subjects


def _take_name(subjects: list[Subject], tokens: Sequence[Token], index: int, text: str) -> None:
    current, token, last = subjects[-1], tokens[index], peek(tokens, index - 1)
    name = text[token.start : token.end], token.value
    said = has(current.tokens, *RATED, *AGREED, "needs")
    closing = not has(_to_next_name(tokens, index), "number", "needs", *AGREED)
    if not said:
        joined = any(each.text in _JOINTS for each in tokens[max(0, index - 2) : index])
        # Words that fit no incident, before one that does, are a greeting or the sender's name.
        labels = not joined or (last.text == "," and not any(fits for _, fits in current.names))
        current.names = [*(each for each in current.names if each[1] or not labels), name]
    elif not current.names and (
        closing or last.role == "on" or last.text == "with" or not has(current.tokens, "number", *AGREED)
    ):
        current.names = [name]
    elif closing and last.text in ("and", "&") and peek(tokens, index - 2).role == "name":
        current.names.append(name)
    else:
        subjects.append(Subject([name], _handed_over(current, token, trailing=closing)))


def _to_next_name(tokens: Sequence[Token], index: int) -> Sequence[Token]:
    """What follows a name, or a list of names, up to the next one."""
    end, said = index + 1, False
    while end < len(tokens) and not (said and tokens[end].role == "name" and tokens[end].value):
        said |= tokens[end].role not in (*QUIET, "name")
        end += 1
    return tokens[index + 1 : end]


def _handed_over(subject: Subject, name: Token, trailing: bool) -> list[Token]:
    """Takes from the last subject the end of its words, where they are in the new name's clause."""
    clause = split(subject.tokens, "break", "stop")[-1]
    opens = bool(clause) and clause[0].role in ("break", "stop")
    taken = clause if opens and (trailing or not has(clause, "number", *AGREED, "needs")) else []
    del subject.tokens[len(subject.tokens) - len(taken) :]
    if has(subject.tokens, "needs"):
        subject.tokens.append(Token("edge", start=(taken or [name])[0].start))
    return list(taken)


def _is_subject(tokens: Sequence[Token], index: int, current: Subject, listing: bool) -> bool:
    """Whether a run of words stands where an incident's name does. Elsewhere it is a remark."""
    token, last = tokens[index], peek(tokens, index - 1)
    ahead = [each for each in tokens[index + 1 : index + 8] if each.role not in (*QUIET, "period")]
    leads = peek(ahead, 0).role in ("criterion", "section", "needs", *AGREED)
    if listing:
        leads |= bool(token.value) and [each.role for each in ahead[:3]] == ["number"] * 3
        return last.role in ("break", "stop") and leads and (bool(token.value) or ahead[0].role not in RATED)
    if token.value:
        return True
    if not has(current.tokens, *RATED, *AGREED):
        joined = last.text in ("and", "&", "/", ",") and leads
        return joined or not any(fits for _, fits in current.names)
    if not current.names:
        return last.role == "on" or not ahead
    twelve = sum(each.role == "number" for each in tokens[index + 1 : index + 6]) > 1
    return (leads or twelve) and last.role in ("break", "stop", "number", "on", "/")


def parted(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """The words that rate, and those from `needs` on. An `edge` token marks where the needs end."""
    start = next((index for index, token in enumerate(tokens) if token.role == "needs"), len(tokens))
    for index in range(start + 1, len(tokens)):
        ahead = [token for token in tokens[index + 1 : index + 6] if token.role != "link"]
        roles = [token.role for token in ahead]
        coded = roles[:2] == ["criterion", "number"] and ahead[0].text[-1].isdigit()
        if tokens[index].role in ("break", "stop") and (coded or roles[:3] == ["section", "number", "number"]):
            return tokens[:start] + tokens[index:], [*tokens[start:index], tokens[index].meaning("edge")]
    last = peek(tokens, len(tokens) - 1)
    ending = [Token("edge", start=last.end)] if start < len(tokens) and last.role != "edge" else []
    return tokens[:start], tokens[start:] + ending


def muddle_in(tokens: Sequence[Token], text: str) -> str:
    """Why it is unsure which incident the line is about, or what it corrects. Else nothing."""
    tokens, wanted = parted(list(tokens))
    named = [index for index, token in enumerate(tokens) if token.role == "name" and token.value]
    for index in named:
        before = [token for token in tokens[max(0, index - 3) : index] if token.text != "the"]
        if peek(before, len(before) - 1).role == "doubt" or [each.text for each in before[-2:]] in _SAME:
            return f"I cannot tell what is meant for {text[tokens[index].start : tokens[index].end]}."
    # `Creek needs 2 dozers, 4 engines for Glass`.
    ends = [clause[-2:] for clause in split(wanted, "break", "stop", "edge") if len(clause) > 2]
    served = [name for last, name in ends if last.role == "on" and name.role == "name" and name.value]
    if served and len({tuple(token.value) for token in (*served, *(tokens[index] for index in named))}) > 1:
        return "That names two incidents. Give each its own needs."
    for one, other in pairwise(named):
        between = tokens[one + 1 : other]
        listed = all(token.text in (*_JOINTS, "the") for token in between)
        if not listed and not has(between, *RATED, *AGREED, "stop"):
            return _TWO
        if has(between[-3:], "fix") and has(between, "number") and tokens[one].value != tokens[other].value:
            # `Creek A1 5, I mean Glass A1 5` may take the first back.
            return UNFIXED
    if len(named) > 1 and has(tokens[: named[-1]], "number") and not has(tokens[named[-1] :], "number", *AGREED):
        tied = has(tokens[: named[-1]][-2:], "on", "stop") or tokens[named[-1] - 1].text in ("and", "&")
        if (
            not tied
            and not wanted
            and named[-1] == len(tokens) - 1
            and named[0] < [each.role for each in tokens].index("number")
        ):
            return _TWO
    fixed = next((index for index, token in enumerate(tokens) if token.role == "fix"), 0)
    rest = tokens[fixed:]
    if has(tokens[:fixed], "number") and not has(rest, "number") and any(token.value for token in rest):
        return UNFIXED
    return ""
