"""The sentences of a line: which are chatter, and how the clauses of the rest add up."""

from collections.abc import Sequence

from core.reading.figures.clauses import UNPAIRED, Count, Lead, Step, Unreadable, steps_of
from core.reading.figures.doubts import doubt_beside, doubt_in
from core.reading.figures.entries import FigureLine
from core.reading.figures.headings import Headings
from core.reading.figures.phrasing import COUNTS
from core.reading.tokens import Token, has, peek, split

_EXCEPT = ("except", "except for", "other than", "apart from")


def is_chatter(sentence: Sequence[Token], line: Sequence[Token], headings: Headings) -> bool:
    """A sentence whose numbers count no resource."""
    numbers = [index for index, token in enumerate(sentence) if token.role in COUNTS]
    if not numbers or has(sentence, "pair"):
        return has(sentence, "pair") and not has(line, "resource") and sum(t.role == "word" for t in sentence) > 2
    if all(peek(sentence, index + 1).role == "thing" for index in numbers):
        return True
    worded = has(sentence, "word", "thing", "follow_up", "doubt", "place", "filler")
    if has(sentence, "status"):
        near = any(has(sentence[max(0, index - 2) : index + 4], "status") for index in numbers)
        return not near and not has(sentence, "resource")
    if not has(sentence, "resource"):
        timed = all(peek(sentence, index - 1).text in ("in", "by") for index in numbers)
        if timed or "".join(token.text for token in sentence if token.role != "stop") in ("10 4", "+ 1"):
            return True
        listed = headings.get("status") or (headings.get("kind") and not has(sentence, "word", "follow_up"))
        terse = has(line, "resource") and not has(sentence, "word", "follow_up")
        return not has(sentence, "state", "drawdown") and not terse and not (listed and _is_item(sentence, worded))
    return all(_counts_another_thing(sentence, index) for index in numbers)


def _is_item(sentence: Sequence[Token], worded: bool) -> bool:
    return not worded or len(sentence) <= 4


def _counts_another_thing(sentence: Sequence[Token], index: int) -> bool:
    """As in `the engines are at 2 locations`, where no resource stands near the number."""
    near = sentence[max(0, index - 2) : index + 4]
    if peek(sentence, index + 1).role in ("word", "thing") or peek(sentence, index + 2).role == "thing":
        return not has(sentence[index : index + 4], "resource") and not has(
            sentence[max(0, index - 2) : index], "resource"
        )
    return not has(near, "resource") and has(sentence, "word")


def steps_in(
    sentences: Sequence[Sequence[Token]], text: str, line: FigureLine, headings: Headings, corrects: bool
) -> list[Step]:
    """The steps of a line. What makes it unsure is set on `line`."""
    steps: list[Step] = []
    for sentence in sentences:
        counted = has(sentence, *COUNTS)
        for clause in filter(None, split(sentence, "break")):
            joint = "+" if clause[0].value == "+" else clause[0].text if clause[0].role in ("break", "stop") else ""
            counts = [step for step in steps if isinstance(step, Count)]
            corrects |= has(clause, "fix")
            if not has(clause, *COUNTS):
                line.doubt = line.doubt or doubt_beside(clause, text, counted, bool(counts), corrects)
                if _closes_list(clause, counts) or (counts and not counted):
                    continue
                if has(clause, "word", "state", "follow_up") and counts:
                    continue
                if any(token.text in ("all", "rest", "most") for token in clause):
                    # `All committed` says nothing of the count that comes next.
                    clause = [token for token in clause if token.role != "status"]
            else:
                line.doubt = line.doubt or doubt_in(clause, text)
                if joint in _EXCEPT and not any(has(each, "unchanged") for each in sentences):
                    line.doubt = line.doubt or f"I cannot tell what “{joint}” leaves."
                if clause[joint != ""].text in ("total", "totals") and not has(clause, "resource"):
                    line.doubt = line.doubt or "That may be a total of the lines above it."
            follows_kind = bool(steps) or headings.get("kind") is not None
            fresh = steps_of(clause, follows_kind=follows_kind)
            fixed = next((token.start for token in clause if token.role == "fix"), -1)
            for step in fresh:
                if isinstance(step, Count):
                    step.joint, joint = joint, "and"
                    step.corrects = corrects and step.token.start > fixed
            legends = [step for step in fresh if isinstance(step, Lead) and step.token.role == "legend"]
            steps = [*legends, *steps, *(step for step in fresh if step not in legends)]
    return steps if headings.get("kind") else _resource_first(steps)


def _resource_first(steps: list[Step]) -> list[Step]:
    """`12 assigned, 4 available, type 3 engines` names its one resource last."""
    last = steps[-1] if steps else None
    if not isinstance(last, Lead) or last.remark or last.token.role != "resource" or not last.token.value.kind:
        return steps
    named = any(each.resource if isinstance(each, Count) else each.token.role == "resource" for each in steps[:-1])
    return steps if named else [last, *steps[:-1]]


def _closes_list(clause: Sequence[Token], counts: Sequence[Count]) -> bool:
    """A status alone, as in `3 engines, 2 dozers, all available`, is given to the counts that wait for one."""
    statuses = [token for token in clause if token.role == "status"]
    if len(statuses) != 1 or not counts or has(clause, "resource", "word", "doubt", "unknown"):
        return False
    last = counts[-1]
    if last.status is None and last.token.role != "pair" and peek(clause, len(clause) - 1).role != "link":
        last.status, last.status_follows = statuses[0].value, True
        return True
    if last.status != statuses[0].value and clause[0].text in ("and", "&", "/", "(") and peek(clause, 1).text != "all":
        raise Unreadable(UNPAIRED)
    return False
