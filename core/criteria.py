"""The twelve criteria of the MACS 429, in the form's order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Period = Literal["current", "projected"]
PERIODS: tuple[Period, ...] = ("current", "projected")
HIGHEST = 5


@dataclass(frozen=True)
class Criterion:
    """`label` is the form's row; `bands` describes the ratings 1 to 5."""

    word: str
    label: str
    bands: tuple[str, str, str, str, str]


def _bands(one: str, two: str, three: str, four: str, five: str) -> tuple[str, str, str, str, str]:
    """An empty band repeats the one below it, since the source sometimes describes two ratings together."""
    two = two or one
    three = three or two
    four = four or three
    return one, two, three, four, five or four


_DEGREES = _bands("slight", "some", "moderate", "high", "highest")

SECTIONS = {
    "A": "Life & Safety Threats",
    "B": "Property Threatened and/or High Damage",
    "C": "Resource Issues and Potential for Loss",
    "D": "Incident Complexity/Duration",
}
CRITERIA = {
    "A1": Criterion(
        "evacuations",
        "Evacuations",
        _bands("potential in 48-72 h, or completed", "", "precautionary", "", "in progress"),
    ),
    "A2": Criterion(
        "road closures",
        "Road, Highway or Freeway Closures",
        _bands("possible in 48-72 h", "state route or improved road", "", "major highway or freeway", ""),
    ),
    "A3": Criterion(
        "fire behavior",
        "Extreme Fire Behavior/Wx Event/Nat. Disaster",
        _bands("occurring, to diminish", "", "forecast in 24-72 h", "", "occurring, or to continue 24 h"),
    ),
    "B1": Criterion(
        "structures",
        "Structures (res, comm, vac, other)",
        _bands("under 25", "", "25 to 200", "25 to 200, or more", "over 200"),
    ),
    "B2": Criterion(
        "community loss",
        "Communities at Risk",
        _bands("under 25% loss", "", "25-50% loss", "50-75% loss", "over 75% loss"),
    ),
    "B3": Criterion(
        "infrastructure",
        "Infrastructure, Nat'l, State, Local",
        _bands("threat 72 h or more away", "", "threat in 24-48 h", "", "shut down or damaged"),
    ),
    "C1": Criterion("cultural", "Historical and/or Cultural Resources", _DEGREES),
    "C2": Criterion("natural", "Natural Resources", _DEGREES),
    "C3": Criterion("commercial", "Commercial Resources", _DEGREES),
    "C4": Criterion("economic", "Potential for Economic Impact", _DEGREES),
    "D1": Criterion(
        "complexity",
        "Complex vs Single Incident",
        _bands(
            "1-2 incidents, or under 5,000 acres",
            "3-4 incidents, or 5,000-25,000 acres",
            "",
            "5+ incidents, or over 25,000 acres",
            "",
        ),
    ),
    "D2": Criterion(
        "containment",
        "Potential for Timely Containment",
        _bands("beyond 21 days", "15-21 days", "8-14 days", "3-7 days", "within 72 h"),
    ),
}


@dataclass(frozen=True)
class Rating:
    """What one reply says of one incident and period, by criterion code."""

    incident: str
    period: Period
    values: Mapping[str, int]


def section(letter: str) -> list[str]:
    return [code for code in CRITERIA if code.startswith(letter)]
