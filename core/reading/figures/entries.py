"""Counts on their way to being figures, and the questions that offer their likely readings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from typing import NamedTuple

from core.reading.typed import Choice, Question
from core.resources import KINDS, MOST, Figure, resource_label

MOST_CHOICES = 4
_LONGEST_LABEL = 75


class Value(NamedTuple):
    """`column` is a field of `Figure`."""

    kind: str
    type: str | None
    column: str
    number: int

    @property
    def key(self) -> tuple[str, str | None, str]:
        return self.kind, self.type, self.column

    @property
    def said(self) -> str:
        status, _, teams = self.column.partition("_")
        return f"{self.number} {'S/T ' if teams else ''}{status}"


@dataclass
class Entry:
    """One number of a line. It is sure when there is no `doubt`, and then it has one reading."""

    readings: list[tuple[Value, ...]]
    doubt: str = ""
    topic: str = ""
    corrects: bool = False


@dataclass
class FigureLine:
    """One line's entries, which are recorded together or not at all. `where` names its row, in a table."""

    quote: str
    entries: list[Entry] = field(default_factory=list)
    doubt: str = ""
    where: str = ""
    topic: str = ""

    @property
    def why(self) -> str:
        return next((entry.doubt for entry in self.entries if entry.doubt), "") or self.doubt

    @property
    def is_unsure(self) -> bool:
        values = [] if self.why else _once_each(self.entries)
        return bool(self.why) or len({value.key for value in values}) < len(values)


def topic(kind: str | None, type_: str | None) -> str:
    """Where the type itself is in doubt, any figure of the kind answers the question."""
    if kind is None:
        return ""
    return resource_label(kind, type_) if type_ is None or type_ in KINDS[kind].types else any_type(kind)


def any_type(kind: str) -> str:
    return f"{KINDS[kind].label}, any type"


def figures_of(values: Iterable[Value]) -> tuple[Figure, ...]:
    counts: dict[tuple[str, str | None], dict[str, int]] = {}
    for value in values:
        counts.setdefault((value.kind, value.type), {})[value.column] = value.number
    return tuple(Figure(kind, type_, **stated) for (kind, type_), stated in counts.items())


def written(values: Iterable[Value]) -> str:
    """Wording that reads back as these values. Singles come first, so that none is taken for a strike team."""
    said: dict[str, list[Value]] = {}
    for value in values:
        said.setdefault(resource_label(value.kind, value.type), []).append(value)
    return "\n".join(
        f"{label}: {', '.join(value.said for value in sorted(held, key=lambda each: '_' in each.column))}"
        for label, held in said.items()
    )


def settle(lines: Sequence[FigureLine]) -> tuple[tuple[Figure, ...], tuple[Question, ...]]:
    """Records the sure lines and asks about the rest. Lines that give one value twice are asked about together."""
    groups = _contradicting([line for line in lines if not line.why])
    values: list[Value] = []
    questions = []
    for line in lines:
        group = groups.get(id(line), [line])
        if group[0] is not line:
            continue
        if len(group) > 1:
            entries = [entry for each in group for entry in each.entries]
            where = " and ".join(each.where for each in group[:3] if each.where)
            line = FigureLine("\n".join(each.quote for each in group), entries, where=where)
        if line.is_unsure:
            questions.append(_question(line))
        else:
            values += _once_each(line.entries)
    return figures_of(values), tuple(questions)


def _contradicting(lines: Sequence[FigureLine]) -> dict[int, list[FigureLine]]:
    """The lines that share a value with another, by identity, each with its group in order."""
    first: dict[tuple[str, str | None, str], FigureLine] = {}
    groups: dict[int, list[FigureLine]] = {}
    for line in lines:
        for entry in line.entries:
            for value in entry.readings[0]:
                other = first.setdefault(value.key, line)
                repeated = other.quote == line.quote and not line.where
                if other is not line and not entry.corrects and not repeated:
                    group = groups.setdefault(id(other), [other])
                    own = groups.setdefault(id(line), [line])
                    if own is not group:
                        small, large = sorted((own, group), key=len)
                        large += small
                        groups.update(dict.fromkeys(map(id, small), large))
    order = {id(line): place for place, line in enumerate(lines)}
    for group in {id(group): group for group in groups.values()}.values():
        group.sort(key=lambda line: order[id(line)])
    return groups


def _once_each(entries: Sequence[Entry], picked: Sequence[tuple[Value, ...]] = ()) -> list[Value]:
    """The values of one reading, less those that a correction replaces."""
    values: list[Value] = []
    for entry, reading in zip(entries, picked or [entry.readings[0] for entry in entries], strict=True):
        if entry.corrects:
            values = [value for value in values if value.key not in {each.key for each in reading}]
        values += reading
    return values


def _question(line: FigureLine) -> Question:
    why, choices = line.why, []
    topics = [entry.topic for entry in sorted(line.entries, key=lambda entry: not entry.doubt)]
    about = line.topic or next(iter(topics), "")
    readings = list(islice(product(*(entry.readings for entry in line.entries)), 4 * MOST_CHOICES))
    for picked in readings if line.entries and len(readings) < 4 * MOST_CHOICES else ():
        values = _once_each(line.entries, picked)
        unsure = [value for entry, each in zip(line.entries, picked, strict=True) if entry.doubt for value in each]
        if len({value.key for value in values}) == len(values):
            choices.append(_choice(values, unsure or values, named=len(set(topics)) > 1 or _differ(line.entries)))
        elif len(readings) == 1:
            why, about, choices = _given_twice(values, why)
    offered = tuple(dict.fromkeys(choice for choice in choices if choice.text))
    why = f"{line.where}: {why}" if line.where else why
    return Question(line.quote, why, offered if len(offered) <= MOST_CHOICES else (), about)


def _differ(entries: Sequence[Entry]) -> bool:
    return len({value[:2] for entry in entries for reading in entry.readings for value in reading}) > 1


def _given_twice(values: Sequence[Value], why: str) -> tuple[str, str, list[Choice]]:
    given: dict[tuple[str, str | None, str], list[int]] = {}
    for value in values:
        given.setdefault(value.key, []).append(value.number)
    twice = [key for key, numbers in given.items() if len(numbers) > 1]
    kind, type_, count = twice[0]
    choices = []
    for pick, label in (lambda each: each[0], ""), (lambda each: each[-1], ""), (sum, " in all"):
        picked = {key: Value(*key, pick(numbers)) for key, numbers in given.items()}
        if all(value.number <= MOST for value in picked.values()):
            choices.append(_choice(list(picked.values()), [picked[key] for key in twice], len(twice) > 2, label))
    twice_why = f"{resource_label(kind, type_)} {count.replace('_teams', ' S/T')} is given more than once."
    return why or twice_why, topic(kind, type_), choices


def _choice(values: Sequence[Value], shown: Sequence[Value], named: bool, suffix: str = "") -> Choice:
    label = (written(shown).replace("\n", "; ") if named else ", ".join(value.said for value in shown)) + suffix
    return Choice(label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…", written(values))
