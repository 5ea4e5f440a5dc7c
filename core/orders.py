"""Resource orders (MACS 420): an order's blocks, request numbers, and the steps of a request."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from core.needs import Need
from core.resources import KINDS

PREFIXES = {"A": "aircraft", "C": "crews", "E": "equipment", "O": "overhead", "S": "supplies"}

# A request that names no time is overdue once it has gone unfilled this long.
PATIENCE = timedelta(hours=4)


@dataclass(frozen=True)
class Blocks:
    """Blocks 2B and 4 to 11. An order's first time, name and number are its own columns."""

    charge_number: str = ""
    office_reference: str = ""
    location: str = ""
    section: str = ""
    township: str = ""
    range: str = ""
    meridian: str = ""
    map_reference: str = ""
    base: str = ""
    jurisdiction: str = ""
    ordering_office: str = ""
    bearing: str = ""
    distance: str = ""
    omni: str = ""
    air_contact: str = ""
    air_frequency: str = ""
    ground_contact: str = ""
    ground_frequency: str = ""
    reload_base: str = ""
    hazards: str = ""


class Act(StrEnum):
    PLACE = "placed"
    FILL = "filled"
    RETIME = "given new times"
    UNABLE = "marked unable to fill"
    RELAY = "relayed"
    CANCEL = "cancelled"
    REORDER = "reordered"
    RELEASE = "released"
    REMARK = "given a remark"

    @property
    def in_words(self) -> str:
        """For messages and forms. The stored value of `CANCEL` has the British spelling."""
        return "canceled" if self is Act.CANCEL else self.value


class State(StrEnum):
    PLACED = "placed"
    UNABLE = "unable to fill"
    RELAYED = "relayed"
    FILLED = "filled"
    CANCELED = "cancelled"
    RELEASED = "released"
    # Never placed, or the reply that placed it was deleted. Its number is free.
    WITHDRAWN = "withdrawn"


OPEN = (State.PLACED, State.UNABLE, State.RELAYED)
# Each act: the states that it may follow, and the state that it leaves, if it changes it.
_MOVES: dict[Act, tuple[tuple[State, ...], State | None]] = {
    Act.PLACE: ((State.WITHDRAWN,), State.PLACED),
    Act.FILL: (OPEN, State.FILLED),
    Act.RETIME: ((State.FILLED,), None),
    Act.UNABLE: ((State.PLACED, State.RELAYED), State.UNABLE),
    Act.RELAY: (OPEN, State.RELAYED),
    Act.CANCEL: ((*OPEN, State.FILLED), State.CANCELED),
    Act.REORDER: ((State.CANCELED,), State.PLACED),
    Act.RELEASE: ((State.FILLED,), State.RELEASED),
    Act.REMARK: ((*OPEN, State.FILLED, State.CANCELED, State.RELEASED), None),
}


@dataclass(frozen=True)
class Step:
    """`unit` is the unit that it was placed with, relayed or released to, or that filled it or could not.

    `source` is the `ts` of its reply. A `withdrawn` step is a placeholder while that reply's edit is being read.
    """

    act: Act
    at: datetime
    by: str = ""
    unit: str = ""
    resource: str = ""
    etd: datetime | None = None
    eta: datetime | None = None
    needed: datetime | None = None
    remark: str = ""
    source: str = ""
    withdrawn: bool = False


@dataclass(frozen=True)
class OrderLine:
    """One line of block 12, with its relays in block 13. A reorder starts the next line."""

    placed: Step
    passed: tuple[Step, ...] = ()
    fill: Step | None = None
    cancel: Step | None = None
    release: Step | None = None
    etd: datetime | None = None
    eta: datetime | None = None

    @property
    def unit(self) -> str:
        """The unit that has the request now."""
        steps = (self.placed, *self.passed, self.fill)
        return next((step.unit for step in reversed(steps) if step and step.unit), "")

    @property
    def arrives_late(self) -> bool:
        """True if its ETA is after the time that it is needed."""
        return bool(self.eta and self.placed.needed and self.eta > self.placed.needed)


def may(act: Act, state: State) -> bool:
    return state in _MOVES[act][0]


def state_of(steps: Iterable[Step]) -> State:
    state = State.WITHDRAWN
    for step in steps:
        state = state if step.withdrawn else _MOVES[step.act][1] or state
    return state


def first_out_of_order(steps: Sequence[Step]) -> Step | None:
    return next((s for n, s in enumerate(steps) if not s.withdrawn and not may(s.act, state_of(steps[:n]))), None)


def lines_of(steps: Iterable[Step]) -> list[OrderLine]:
    lines: list[dict[str, object]] = []
    passed: list[Step] = []
    for step in (step for step in steps if not step.withdrawn):
        if step.act in (Act.PLACE, Act.REORDER):
            lines.append({"placed": step})
            passed = []
        elif lines and step.act in (Act.UNABLE, Act.RELAY):
            passed.append(step)
            lines[-1]["passed"] = tuple(passed)
        elif lines:
            if part := {Act.FILL: "fill", Act.CANCEL: "cancel", Act.RELEASE: "release"}.get(step.act):
                lines[-1][part] = step
            if step.act in (Act.FILL, Act.RETIME):
                lines[-1] |= {name: time for name, time in (("etd", step.etd), ("eta", step.eta)) if time}
    return [OrderLine(**line) for line in lines]  # type: ignore[arg-type]


def overdue_at(steps: Sequence[Step]) -> datetime | None:
    """When an open request is overdue. One that is not open never is."""
    if state_of(steps) not in OPEN:
        return None
    placed = lines_of(steps)[-1].placed
    return placed.needed or placed.at + PATIENCE


def units_of(need: Need) -> int:
    """A strike team counts as its members."""
    return (need.count or 1) * ((KINDS[need.kind].team or 1) if need.teams and need.kind else 1)


def prefix_for(need: Need) -> str:
    by_code = {"AF": "A", "AR": "A", "HC": "C", "OH": "O", "OT": "E" if need.kind else "S"}
    return by_code.get(need.code, "E")


def next_number(prefix: str, used: Iterable[str]) -> str:
    taken = (int(number[2:].partition(".")[0]) for number in used if number[0] == prefix)
    return f"{prefix}-{max(taken, default=0) + 1}"
