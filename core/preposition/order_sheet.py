"""The two resource request order sheets: what each event level recommends, and what goes beyond it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from core.names import counted
from core.needs import Need
from core.preposition.score import EventLevel
from core.resources import KINDS, type_label


class Hazard(StrEnum):
    FIRE = "fire"
    MUD = "mud"

    @property
    def label(self) -> str:
        return "Wildland fire" if self is Hazard.FIRE else "Mud and debris flow"


class SupportAnswer(StrEnum):
    """The approval form's box for one kind of logistical support."""

    APPROVED = "approved"  # until the request itself is approved, this means requested
    DENIED = "denied"
    NOT_APPLICABLE = "n/a"


@dataclass(frozen=True)
class OrderableKind:
    """`units` is what one of them counts for in its `row`. Only a kind that is `for_hire` may go on ABH or LFA."""

    noun: str
    row: str
    need: Need
    types: tuple[str, ...] = ()
    units: int = 1
    oes_has: bool = False
    for_hire: bool = False


_ENGINE, _DOZER = KINDS["engine"], KINDS["dozer"]
# A task force has no fixed size. It counts as a strike team here because the sheets offer either.
ORDERABLE = {
    "engine_team": OrderableKind(
        "engine strike team",
        "Engines",
        Need("WE", teams=True, kind="engine"),
        _ENGINE.types,
        _ENGINE.team,
        oes_has=True,
    ),
    "task_force": OrderableKind(
        "task force", "Engines", Need("WE", what="task force"), _ENGINE.types, _ENGINE.team, oes_has=True
    ),
    "engine": OrderableKind("single engine", "Engines", Need("WE", kind="engine"), _ENGINE.types, oes_has=True),
    "dozer_team": OrderableKind(
        "dozer strike team", "Dozers", Need("BD", teams=True, kind="dozer"), _DOZER.types, _DOZER.team, for_hire=True
    ),
    "dozer": OrderableKind("single dozer", "Dozers", Need("BD", kind="dozer"), _DOZER.types, for_hire=True),
    "water_tender": OrderableKind(
        "water tender",
        "Water Tenders",
        Need("OT", kind="water_tender", what="water tenders"),
        KINDS["water_tender"].types,
        oes_has=True,
    ),
    "copter": OrderableKind(
        "copter", "Aircraft", Need("AR", kind="helicopter"), KINDS["helicopter"].types, for_hire=True
    ),
    "crew": OrderableKind("hand crew", "Hand Crews", Need("HC", kind="crew"), KINDS["crew"].types, for_hire=True),
    "dispatcher": OrderableKind("dispatcher", "Dispatchers", Need("OH", what="dispatchers")),
    "imt": OrderableKind("Type 3 IMT", "Incident Management Team", Need("OH", what="Type 3 IMT")),
    # These two are on the approval form, and on neither order sheet.
    "rtf": OrderableKind("RTF", "RTF", Need("OT", kind="rescue", what="RTF"), oes_has=True),
    "swiftwater": OrderableKind("SF-S&R team", "SF-S&R", Need("OT", kind="rescue", what="SF-S&R"), oes_has=True),
}
RECOMMENDED: dict[tuple[Hazard, EventLevel], dict[str, int]] = {
    (Hazard.FIRE, EventLevel.MODERATE): {"engine_team": 1, "water_tender": 1, "copter": 1, "crew": 1, "dispatcher": 1},
    (Hazard.FIRE, EventLevel.SEVERE): {
        "engine_team": 2, "dozer_team": 1, "water_tender": 2, "copter": 2, "crew": 2, "dispatcher": 2, "imt": 1,
    },
    (Hazard.FIRE, EventLevel.EXTREME): {
        "engine_team": 3, "dozer_team": 1, "water_tender": 2, "copter": 3, "crew": 3, "dispatcher": 4, "imt": 1,
    },
    (Hazard.MUD, EventLevel.MODERATE): {"engine": 3, "dozer": 1},
    (Hazard.MUD, EventLevel.SEVERE): {"engine_team": 2, "dozer_team": 1, "water_tender": 1, "copter": 1, "imt": 1},
    (Hazard.MUD, EventLevel.EXTREME): {"engine_team": 3, "dozer_team": 2, "water_tender": 4, "copter": 2, "imt": 1},
}  # fmt: skip
SUPPORT = ("Fuel", "Food", "Lodging", "Misc.")
MOST_OF_A_KIND = 20


@dataclass(frozen=True)
class Item:
    """So many of one kind, for one place. They are local government's unless `oes`."""

    kind: str
    count: int
    type: str = ""
    oes: bool = False
    location: str = ""

    @property
    def name(self) -> str:
        return " ".join(filter(None, ("OES" * self.oes, type_label(self.type), ORDERABLE[self.kind].noun)))

    def __str__(self) -> str:
        return counted(self.count, self.name)


def need_for(item: Item) -> Need:
    """As a MACS 420 request counts it. Engines of types 1 and 2 are structure engines."""
    need = replace(ORDERABLE[item.kind].need, type=item.type or None, count=item.count)
    return replace(need, code="SE") if need.code == "WE" and item.type in ("1", "2") else need


def recommended(hazard: Hazard, event: EventLevel) -> tuple[Item, ...]:
    return tuple(Item(kind, count) for kind, count in RECOMMENDED.get((hazard, event), {}).items())


def in_row(items: Iterable[Item], row: str) -> str:
    return ", ".join(str(item) for item in items if ORDERABLE[item.kind].row == row)


def rows_above(items: Iterable[Item], hazard: Hazard, event: EventLevel) -> list[str]:
    """The rows that ask for more than is recommended. Five single engines count as one strike team."""
    return list(_units(items) - _units(recommended(hazard, event)))


def _units(items: Iterable[Item]) -> Counter[str]:
    units: Counter[str] = Counter()
    for item in items:
        units[ORDERABLE[item.kind].row] += item.count * ORDERABLE[item.kind].units
    return units
