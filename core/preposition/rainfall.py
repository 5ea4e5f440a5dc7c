"""Mud and debris flow: the event level from rainfall intensity."""

from collections.abc import Mapping

from core.preposition.score import EventLevel, Mark

# Inches in so many minutes that reach Level II and Level III. The source prints 15 minutes twice; 30 is a ruling.
THRESHOLDS = {15: (0.1, 0.2), 30: (0.2, 0.3), 60: (0.3, 0.5)}
DURATIONS = {f"rain_{minutes}": minutes for minutes in THRESHOLDS}
LEVELS = {1: "I", 2: "II", 3: "III"}
MOST_INCHES = 6


def level_of(minutes: int, inches: float) -> int:
    return 1 + sum(inches >= least for least in THRESHOLDS[minutes])


def highest_level(marks: Mapping[str, Mark]) -> int:
    """A rainfall mark's points are its level."""
    return max((mark.points for mark in marks.values()), default=1)


def event_at(level: int) -> EventLevel:
    return (EventLevel.MODERATE, EventLevel.SEVERE, EventLevel.EXTREME)[level - 1]
