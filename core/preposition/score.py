"""The Wildland Fire Mobilization Score Sheet: twelve factors of 0 to 3 points each."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from math import floor, inf


class EventLevel(StrEnum):
    NONE = "none"
    MODERATE = "moderate"
    SEVERE = "severe"
    EXTREME = "extreme"

    @property
    def label(self) -> str:
        return "Below a moderate event" if self is EventLevel.NONE else f"{self.capitalize()} event"


@dataclass(frozen=True)
class Factor:
    """`bands` pairs each band's top value with its points. `columns` words the bands for 0 to 3 points."""

    typed: str
    label: str
    unit: str
    least: float
    most: float
    bands: tuple[tuple[float, int], ...]
    columns: tuple[str, str, str, str]
    measured: bool = False

    def points(self, value: float) -> int:
        return next(points for top, points in self.bands if value <= top)


# In the order of the sheet's rows. The limits of what is possible are ours.
FACTORS = {
    "areas": Factor(
        "areas", "Fire Weather Geographic Area", "", 1, 58, ((1, 1), (4, 2), (inf, 3)),
        ("", "1 Op Area", "2-4 Op Areas", "5 or more Op Areas"),
    ),
    "lal": Factor(
        "LAL", "Lightning Activity Levels", "", 1, 6, ((1, 0), (3, 1), (5, 0), (inf, 3)),
        ("LAL 1, 4 or 5", "LAL 2-3", "", "LAL 6"),
    ),
    "wind": Factor(
        "wind", "Sustained Wind Speeds", " mph", 0, 150, ((14, 0), (25, 1), (35, 2), (inf, 3)),
        ("Below 15 mph", "15-25 mph", "26-35 mph", "36 mph or more"), measured=True,
    ),
    "temp": Factor(
        "temp", "Temperature", "°F", -40, 135, ((74, 0), (85, 1), (95, 2), (inf, 3)),
        ("Below 75°F", "75-85°F", "86-95°F", "96°F or more"), measured=True,
    ),
    "rh": Factor(
        "RH", "Relative Humidity", "%", 0, 100, ((9, 3), (19, 2), (29, 1), (inf, 0)),
        ("30% or more", "20%-29%", "10%-19%", "Below 10%"), measured=True,
    ),
    "lfm": Factor(
        "LFM", "Live Fuel Moisture", "%", 10, 400, ((59, 3), (79, 2), (100, 1), (inf, 0)),
        ("Above 100%", "80%-100%", "60%-79%", "Below 60%"), measured=True,
    ),
    "duration": Factor(
        "duration", "Duration of Event", " days", 0.01, 30, ((2, 1), (2.999, 2), (inf, 3)),
        ("", "Up to 2 days", "2-3 days", "3 or more days"),
    ),
    "confidence": Factor(
        "confidence", "Forecaster Confidence", "", 0, 3, ((0, 0), (1, 1), (2, 2), (inf, 3)),
        ("None", "Low", "Moderate", "High"),
    ),
    "pl": Factor(
        "PL", "CWCG Preparedness Level", "", 1, 5, ((1, 0), (2, 1), (3, 2), (inf, 3)),
        ("Level 1", "Level 2", "Level 3", "Level 4 or 5"),
    ),
    "mode": Factor(
        "mode", "MACS Mode", "", 1, 4, ((1, 0), (2, 1), (3, 2), (inf, 3)),
        ("Mode 1", "Mode 2", "Mode 3", "Mode 4"),
    ),
    "drawdown": Factor(
        "drawdown", "Operational Area Draw Down", "", 0, 3, ((0, 0), (1, 1), (2, 2), (inf, 3)),
        ("None", "Level 1", "Level 2", "Level 3"),
    ),
    "red_days": Factor(
        "red days", "7 Day Significant Fire Potential", "", 0, 7, ((0, 1), (1, 2), (inf, 3)),
        ("", "No Red/Orange", "One Red/Orange", "More than one Red/Orange"),
    ),
}  # fmt: skip
CONFIDENCE = ("none", "low", "moderate", "high")
MOST_POINTS = 3 * len(FACTORS)
# The source's bands share their edges (1.6, 1.9, 2.2), so the exact fraction decides.
THRESHOLDS = {EventLevel.MODERATE: 20, EventLevel.SEVERE: 23, EventLevel.EXTREME: 27}
BORDERLINE = (19, 23, 26)


@dataclass(frozen=True)
class Mark:
    """One row's check mark. `value` is wording that reads back to the same points."""

    value: str
    points: int


def whole(value: float) -> int:
    return floor(value + 0.5)


def points_within(key: str, low: float, high: float) -> set[int]:
    """The points of every band that a range touches."""
    factor = FACTORS[key]
    if key == "duration":
        return {2} if (low, high) == (2, 3) else {factor.points(low), factor.points(high)}
    return {factor.points(value) for value in range(whole(low), whole(high) + 1)}


def event_of(points: int) -> EventLevel:
    return next((event for event, least in reversed(THRESHOLDS.items()) if points >= least), EventLevel.NONE)


@dataclass(frozen=True)
class Score:
    """A blank row scores nothing, and the sum is still divided by twelve."""

    marks: Mapping[str, Mark]

    @property
    def points(self) -> int:
        return sum(mark.points for mark in self.marks.values())

    @property
    def score(self) -> Decimal:
        return (Decimal(self.points) / len(FACTORS)).quantize(Decimal("0.01"), ROUND_HALF_UP)

    @property
    def event(self) -> EventLevel:
        return event_of(self.points)

    @property
    def borderline(self) -> bool:
        return self.points in BORDERLINE

    @property
    def blank(self) -> list[str]:
        return [key for key in FACTORS if key not in self.marks]

    @property
    def next_level(self) -> tuple[EventLevel, int] | None:
        """The level above, and the points still wanted for it."""
        return next(((event, least - self.points) for event, least in THRESHOLDS.items() if least > self.points), None)
