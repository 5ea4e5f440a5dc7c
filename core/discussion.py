"""What a call should talk about: the disagreements that could change the ranking."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from core.criteria import CRITERIA, PERIODS, Period
from core.matrix import Candidate, Precedence, Ranked, precedence

FAR_APART = 2


@dataclass(frozen=True)
class Disagreement:
    """`best` and `worst` are the incident's rank if the highest or the lowest rating were the group's."""

    incident: str
    period: Period
    code: str
    ratings: dict[str, float]
    best: int
    worst: int

    @property
    def decides(self) -> bool:
        return self.best != self.worst


@dataclass(frozen=True)
class Dependence:
    """A rank that would change if one seat's ratings were left out."""

    incident: str
    seat: str
    rank: int
    without: int


def disagreements(candidates: Sequence[Candidate], lines: Sequence[Ranked]) -> list[Disagreement]:
    """Ratings that are far apart. Those that could change the order come first, from the top of the list down."""
    by_id, order = {line.incident_id: line for line in lines}, sorted(map(precedence, lines))
    found = [each for candidate in candidates for each in _disputed(candidate, by_id[candidate.id], order)]
    return sorted(found, key=lambda each: (not each.decides, each.best, each.incident, each.period, each.code))


def _disputed(candidate: Candidate, line: Ranked, order: list[Precedence]) -> Iterator[Disagreement]:
    def rank_with(period: Period, code: str, value: float) -> int:
        changed = {period: getattr(line, period) | {code: value}}
        key = precedence(replace(line, **changed))
        return bisect_left(order, key) + (0 if precedence(line) < key else 1)

    if len(candidate.given) < 2:
        return
    for period in PERIODS:
        for code in CRITERIA:
            ratings = candidate.ratings(period, code)
            if not ratings or (period == "projected" and ratings == candidate.ratings("current", code)):
                continue
            high, low = max(ratings.values()), min(ratings.values())
            if high - low >= FAR_APART:
                yield Disagreement(
                    candidate.name, period, code, ratings, rank_with(period, code, high), rank_with(period, code, low)
                )


def dependences(candidates: Sequence[Candidate], lines: Sequence[Ranked]) -> list[Dependence]:
    """The ranks that depend on one seat. Only incidents that it rated count, not those that shift as a result."""
    keys = {line.incident_id: precedence(line) for line in lines}
    ranks = _places(keys)
    found = []
    for seat in sorted({seat for candidate in candidates for seat in candidate.given}):
        rated = [candidate for candidate in candidates if seat in candidate.given]
        without = _places(keys | {candidate.id: precedence(candidate.without(seat).line()) for candidate in rated})
        found += [
            Dependence(each.name, seat, ranks[each.id], without[each.id])
            for each in rated
            if without[each.id] != ranks[each.id]
        ]
    return sorted(found, key=lambda each: (each.rank, each.seat))


def _places(keys: dict[int, Precedence]) -> dict[int, int]:
    return {incident_id: place for place, incident_id in enumerate(sorted(keys, key=keys.__getitem__), 1)}
