"""Resource status (MACS 405 and 428G): kinds, types, strike teams and an agency's figures."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ResourceKind:
    """`team` is the size of a strike team, or 0 for a kind that has none."""

    label: str
    noun: str
    types: tuple[str, ...]
    team: int = 0


_ONE_TO_FOUR = ("1", "2", "3", "4")
_ONE_TO_SEVEN = (*_ONE_TO_FOUR, "5", "6", "7")

# In the order of the form's rows. Types and team sizes come from outside MACS 410-1.
KINDS = {
    "engine": ResourceKind("Engines", "engine", _ONE_TO_SEVEN, team=5),
    "dozer": ResourceKind("Dozers", "dozer", _ONE_TO_FOUR, team=2),
    "crew": ResourceKind("Hand Crews", "crew", ("1", "2IA", "2"), team=2),
    "helicopter": ResourceKind("Helicopters", "helicopter", _ONE_TO_FOUR),
    "air_tanker": ResourceKind("Air Tankers", "air tanker", (*_ONE_TO_FOUR, "VLAT", "SEAT")),
    "truck": ResourceKind("Trucks", "truck", _ONE_TO_SEVEN),
    "rescue": ResourceKind("Rescue/Medical", "rescue", _ONE_TO_SEVEN),
    "water_tender": ResourceKind("Water Tenders", "water tender", _ONE_TO_SEVEN),
    "other": ResourceKind("Other", "other resource", _ONE_TO_SEVEN),
}
COUNTS = ("assigned", "assigned_teams", "available", "available_teams", "open")
MOST = 9_999


@dataclass(frozen=True)
class Figure:
    """One kind and type. What was never stated is None, not zero. Singles exclude members of strike teams."""

    kind: str
    type: str | None = None
    assigned: int | None = None
    assigned_teams: int | None = None
    available: int | None = None
    available_teams: int | None = None
    open: int | None = None

    @property
    def stated(self) -> dict[str, int]:
        return {count: value for count in COUNTS if (value := getattr(self, count)) is not None}

    @property
    def assigned_units(self) -> int | None:
        return self._units(self.assigned, self.assigned_teams)

    @property
    def available_units(self) -> int | None:
        return self._units(self.available, self.available_teams)

    def _units(self, singles: int | None, teams: int | None) -> int | None:
        if singles is None and teams is None:
            return None
        return (singles or 0) + (teams or 0) * KINDS[self.kind].team


def type_label(type_: str | None) -> str:
    """`T3`, `T2IA`, `VLAT`, or nothing for no type."""
    return f"T{type_}" if type_ and type_[0].isdigit() else type_ or ""


def resource_label(kind: str, type_: str | None) -> str:
    return f"{KINDS[kind].label} {type_label(type_)}".strip()
