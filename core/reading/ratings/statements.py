"""What a line says of each incident, on its way to being recorded or asked about."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from core.criteria import PERIODS, Period, Rating
from core.needs import Need
from core.reading import needs as need_reader
from core.reading.ratings.values import Values
from core.reading.typed import Choice, Question

MOST_CHOICES = 5


@dataclass(frozen=True)
class IncidentNeeds:
    """They replace the incident's needs for the period, unless `adds`."""

    incident: str
    period: Period
    needs: tuple[Need, ...]
    adds: bool = False


@dataclass(frozen=True)
class RatingReading:
    """Where one reply holds both, its ratings go over what its `ok` takes."""

    ratings: tuple[Rating, ...] = ()
    questions: tuple[Question, ...] = ()
    oks: tuple[str, ...] = ()
    all_ok: bool = False
    needs: tuple[IncidentNeeds, ...] = ()


@dataclass
class Statement:
    """`incident` is empty while the name is in doubt. `others` are its likely readings, each under a label."""

    incident: str = ""
    values: Values = field(default_factory=dict)
    ok: bool = False
    needs: list[IncidentNeeds] = field(default_factory=list)
    corrects: bool = False
    doubt: str = ""
    others: list[tuple[str, "Statement"]] = field(default_factory=list)

    def unnamed(self, why: str, candidates: Iterable[str]) -> None:
        self.others = [] if self.doubt else [(name, replace(self, incident=name)) for name in candidates]
        self.doubt = why

    def unsure(self, why: str, readings: Sequence[Values]) -> None:
        differing = {key for one in readings for key in one if any(other.get(key) != one[key] for other in readings)}
        for reading in readings:
            shown = {key: number for key, number in reading.items() if key in differing} or reading
            self.others.append(("; ".join(_rated(shown)), replace(self, values=reading, others=[])))
        self.doubt = why

    @property
    def written(self) -> list[str]:
        """Lines that read back as this statement."""
        lines = [f"{self.incident} ok"] * self.ok + [f"{self.incident} {each}" for each in _rated(self.values)]
        for each in self.needs:
            verb = f"{'projected ' * (each.period == 'projected')}{'also ' * each.adds}needs"
            uncoded = "OT: " * (bool(each.needs) and all(need.code == "OT" for need in each.needs))
            lines.append(f"{self.incident} {verb} {uncoded}{need_reader.written(each.needs) or 'none'}")
        return lines


def _rated(values: Values) -> list[str]:
    said = {period: [f"{code} {n}" for (when, code), n in values.items() if when == period] for period in PERIODS}
    return [f"{period}: {', '.join(codes)}" for period, codes in said.items() if codes]


@dataclass
class RatingLine:
    """One line's statements, which are recorded together or not at all. `where` names its row or column."""

    quote: str
    statements: list[Statement] = field(default_factory=list)
    all_ok: bool = False
    where: str = ""

    @property
    def unsure(self) -> list[Statement]:
        return [statement for statement in self.statements if statement.doubt]


def settle(lines: Sequence[RatingLine]) -> RatingReading:
    _doubt_contradictions([line for line in lines if not line.unsure])
    sure = [line for line in lines if not line.unsure]
    values: dict[tuple[str, Period], dict[str, int]] = {}
    needs: dict[tuple[str, Period], tuple[list[Need], bool]] = {}
    for statement in (statement for line in sure for statement in line.statements):
        for (period, code), number in statement.values.items():
            values.setdefault((statement.incident, period), {})[code] = number
        for each in statement.needs:
            held, adds = needs.get((statement.incident, each.period), ([], True))
            held += each.needs
            needs[statement.incident, each.period] = held, adds and each.adds
    return RatingReading(
        tuple(Rating(*key, rated) for key, rated in values.items()),
        tuple(_question(line) for line in lines if line.unsure),
        tuple(dict.fromkeys(each.incident for line in sure for each in line.statements if each.ok)),
        any(line.all_ok for line in sure),
        tuple(IncidentNeeds(*key, tuple(held), adds) for key, (held, adds) in needs.items()),
    )


def _doubt_contradictions(lines: Sequence[RatingLine]) -> None:
    """Two ratings of one criterion are both asked about, unless the later is given as a correction."""
    first: dict[tuple[str, Period, str], Statement] = {}
    for statement in (statement for line in lines for statement in line.statements):
        for key, number in statement.values.items():
            other = first.setdefault((statement.incident, *key), statement)
            if other.values[key] != number and not statement.corrects:
                why = f"{key[1]} is rated both {other.values[key]} and {number} for {statement.incident}."
                for each in other, statement:
                    if not each.doubt:
                        each.unsure(why, [each.values])


def _question(line: RatingLine) -> Question:
    unsure, *more = line.unsure
    choices = []
    for label, reading in unsure.others if not more and len(unsure.others) <= MOST_CHOICES else ():
        statements = [reading if each is unsure else each for each in line.statements]
        if all(each.incident for each in statements):
            said = [text for each in statements for text in each.written] + ["all ok"] * line.all_ok
            choices.append(Choice(label if len(label) <= 75 else label[:74] + "…", "\n".join(said)))
    why = f"{line.where}: {unsure.doubt}" if line.where else unsure.doubt
    return Question(line.quote, why, tuple(choices), unsure.incident)
