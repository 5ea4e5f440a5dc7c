"""The MACS 429: from the seats' ratings to the group's matrix and its order."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import StrEnum
from statistics import median
from typing import NamedTuple

from core.criteria import CRITERIA, Period, section
from core.needs import Need
from core.suggestions import Suggestion

_LIFE_SAFETY = section("A")
SAME_ROUND = timedelta(hours=6)


class Basis(StrEnum):
    RATED = "rated"
    CARRIED = "carried"
    SUGGESTED = "suggested"
    UNRATED = "unrated"


class Override(StrEnum):
    """The marks that rank an incident ahead of any total."""

    NONE = ""
    EMERGING = "emerging"
    LIFE_THREAT = "life threat"
    BOTH = "emerging, life threat"

    @classmethod
    def of(cls, *, emerging: bool, life_threat: bool) -> "Override":
        if emerging:
            return cls.BOTH if life_threat else cls.EMERGING
        return cls.LIFE_THREAT if life_threat else cls.NONE

    @property
    def is_emerging(self) -> bool:
        return self in (Override.EMERGING, Override.BOTH)

    @property
    def is_life_threat(self) -> bool:
        return self in (Override.LIFE_THREAT, Override.BOTH)


@dataclass(frozen=True)
class Ranked:
    """One incident's line in a ranking, with all that a form prints. `facts` are those behind its suggestions."""

    incident_id: int
    name: str
    agency: str
    rank: int
    previous: int | None
    current: dict[str, float]
    projected: dict[str, float]
    basis: dict[str, Basis]
    raters: int
    override: Override = Override.NONE
    moved: str = ""
    area: str = ""
    facts: dict[str, str] = field(default_factory=dict)
    reported: datetime | None = None
    needs: tuple[Need, ...] = ()
    projected_needs: tuple[Need, ...] = ()

    @property
    def total(self) -> float:
        return sum(self.current.values())

    @property
    def projected_total(self) -> float:
        return sum(self.projected.values())

    @property
    def is_unrated(self) -> bool:
        return not self.raters and set(self.basis.values()) == {Basis.UNRATED}

    @property
    def change(self) -> str:
        if self.previous is None:
            return "new"
        steps = self.previous - self.rank
        return f"up {steps}" if steps > 0 else f"down {-steps}" if steps else "same"


@dataclass(frozen=True)
class SeatRatings:
    """One seat's ratings of one incident. Its projected rating is its current one until it gives another."""

    current: Mapping[str, float] = field(default_factory=dict)
    projected: Mapping[str, float] = field(default_factory=dict)

    def of(self, period: Period, code: str) -> float | None:
        return self.projected.get(code, self.current.get(code)) if period == "projected" else self.current.get(code)


class RatingStatement(NamedTuple):
    """What one reply said of one incident and period."""

    incident_id: int
    seat: str
    period: str
    values: Mapping[str, float]
    stamp: int


def given_by_seat(statements: Iterable[RatingStatement]) -> dict[int, dict[str, SeatRatings]]:
    """Ratings by incident and seat. For each criterion the latest stamp wins, in whatever order they arrived."""
    found: dict[int, dict[str, dict[str, dict[str, float]]]] = {}
    for each in sorted(statements, key=lambda each: each.stamp):
        found.setdefault(each.incident_id, {}).setdefault(each.seat, {}).setdefault(each.period, {}).update(each.values)
    return {
        incident: {seat: SeatRatings(**periods) for seat, periods in seats.items()} for incident, seats in found.items()
    }


@dataclass(frozen=True)
class Candidate:
    """An incident with all that bears on its rank. `adopted` is its line in the last adopted list."""

    id: int
    name: str
    agency: str = ""
    area: str = ""
    override: Override = Override.NONE
    given: Mapping[str, SeatRatings] = field(default_factory=dict)
    suggestions: Mapping[str, Suggestion] = field(default_factory=dict)
    reported: datetime | None = None
    adopted: Ranked | None = None

    def ratings(self, period: Period, code: str) -> dict[str, float]:
        return {seat: value for seat, given in self.given.items() if (value := given.of(period, code)) is not None}

    def cell(self, period: Period, code: str) -> tuple[float, Basis]:
        if self.given and (ratings := self.ratings(period, code)):
            return median(ratings.values()), Basis.RATED
        suggestion, last = self.suggestions.get(code), self.adopted
        if last and last.basis[code] in (Basis.RATED, Basis.CARRIED) and not self._is_news(code, last):
            return getattr(last, period)[code], Basis.CARRIED
        if suggestion:
            return suggestion.value, Basis.SUGGESTED
        if last and last.basis[code] == Basis.SUGGESTED:
            return getattr(last, period)[code], Basis.CARRIED
        return 0, Basis.UNRATED

    def _is_news(self, code: str, last: Ranked) -> bool:
        """Whether a report that the group had not seen gives a different fact from the one it rated on."""
        if code not in self.suggestions or self.suggestions[code].fact == last.facts.get(code):
            return False
        return self.reported is not None and (last.reported is None or self.reported >= last.reported)

    def line(self) -> Ranked:
        """Its values, with no rank yet."""
        cells = {code: self.cell("current", code) for code in CRITERIA}
        return Ranked(
            incident_id=self.id,
            name=self.name,
            agency=self.agency,
            rank=0,
            previous=self.adopted.rank if self.adopted else None,
            current={code: value for code, (value, _) in cells.items()},
            projected={code: self.cell("projected", code)[0] for code in CRITERIA},
            basis={code: basis for code, (_, basis) in cells.items()},
            raters=len(self.given),
            override=self.override,
            area=self.area,
            facts={code: suggestion.fact for code, suggestion in self.suggestions.items()},
            reported=self.reported,
        )

    def without(self, seat: str) -> "Candidate":
        return replace(self, given={each: given for each, given in self.given.items() if each != seat})


Precedence = tuple[bool, float, float, float, float, str, int]


def precedence(line: Ranked) -> Precedence:
    """Emerging incidents and threats to life come first, as the source requires. The tie-breaks are a ruling."""
    life_safety = sum(line.current[code] for code in _LIFE_SAFETY)
    previous = line.previous or float("inf")
    return (
        not line.override,
        -line.total,
        -life_safety,
        -line.projected_total,
        previous,
        line.name.casefold(),
        line.incident_id,
    )


def rank(candidates: Iterable[Candidate], moves: Sequence[tuple[int, int, str]] = ()) -> list[Ranked]:
    """Each move is an incident's id, the rank that a coordinator gave it, and why."""
    order = sorted((candidate.line() for candidate in candidates), key=precedence)
    for incident_id, place, reason in moves:
        if (at := next((n for n, line in enumerate(order) if line.incident_id == incident_id), None)) is not None:
            order.insert(place - 1, replace(order.pop(at), moved=reason))
    return [replace(line, rank=place) for place, line in enumerate(order, 1)]


def endorsed(candidate: Candidate, seat: str) -> SeatRatings:
    """The ratings that a seat adopts by saying `ok`: the shown values that another seat has rated."""
    others, own = candidate.without(seat), candidate.given.get(seat, SeatRatings())
    current = {code: candidate.cell("current", code)[0] for code in CRITERIA if others.ratings("current", code)}
    # A projection that nobody has given separately keeps following the current rating.
    apart = {code for given in (*others.given.values(), own) for code in given.projected}
    projected = {
        code: candidate.cell("projected", code)[0]
        for code in CRITERIA
        if code in apart and others.ratings("projected", code)
    }
    return SeatRatings(current, projected)


def is_same_round(age: timedelta, *, list_adopted: bool) -> bool:
    """A 429 that is reopened within six hours, with no list adopted from it, keeps its ratings."""
    return age < SAME_ROUND and not list_adopted


def format_rating(value: float) -> str:
    """`4`, or `4.5`."""
    return f"{value:g}"
