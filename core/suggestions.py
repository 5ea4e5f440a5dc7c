"""Ratings suggested by reported facts. A blank fact suggests nothing."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from core.incidents import Report
from core.names import counted

# The fewest days to containment that are rated 4, 3, 2 and 1.
_CONTAINMENT_DAYS = (3, 8, 15, 22)


@dataclass(frozen=True)
class Bands:
    """Each fact's lowest value for a rating of 1, 2, 3, 4 and 5.

    `evacuation` instead has the ratings for one in progress, a precautionary one, and any other.
    """

    structures: Sequence[int]
    acres: Sequence[int]
    complex: Sequence[int]
    evacuation: Sequence[int]


@dataclass(frozen=True)
class Suggestion:
    value: int
    fact: str


def suggest(report: Report, reported_on: date, bands: Bands, members: int = 0) -> dict[str, Suggestion]:
    """`members` counts the incidents that the group itself has joined to this one as a complex."""
    found = {}
    if report.evacuation:
        value = bands.evacuation[{"in progress": 0, "precautionary": 1}.get(report.evacuation, 2)]
        found["A1"] = Suggestion(value, f"evacuation {report.evacuation}")
    if (structures := report.structures_threatened) is not None:
        found["B1"] = Suggestion(
            bisect_right(bands.structures, structures), f"{counted(structures, 'structure')} threatened"
        )
    sizes = []
    if report.acres is not None:
        sizes.append(Suggestion(bisect_right(bands.acres, int(report.acres)), counted(round(report.acres), "acre")))
    if in_complex := max(report.incidents_in_complex or 0, members):
        sizes.append(
            Suggestion(bisect_right(bands.complex, in_complex), f"{counted(in_complex, 'incident')} in the complex")
        )
    if sizes:
        found["D1"] = max(sizes, key=lambda size: size.value)
    # A date that had passed by the time of the report is no longer a forecast.
    if (expected := report.expected_containment) and (days := (expected - reported_on).days) >= 0:
        found["D2"] = Suggestion(
            5 - bisect_right(_CONTAINMENT_DAYS, days), f"containment expected {expected:%b} {expected.day}"
        )
    return found
