"""When to suggest growing the organization. The bot advises, and people decide."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from core.names import counted


class AdviceStep(StrEnum):
    LEVEL_2 = "level 2"
    LEVEL_3 = "level 3"
    BRANCHES = "branches"
    DISPATCH = "dispatch"
    TEAM = "team"


class Thresholds(Protocol):
    """The least count at which each step is advised. The plan supplies them."""

    @property
    def branches_divisions(self) -> int: ...
    @property
    def branches_emergencies(self) -> int: ...
    @property
    def level_3_divisions(self) -> int: ...
    @property
    def dispatch_emergencies(self) -> int: ...
    @property
    def dispatch_requests(self) -> int: ...
    @property
    def team_emergencies(self) -> int: ...


@dataclass(frozen=True)
class Workload:
    """`busy` counts the divisions that have an open emergency."""

    level: int
    busy: int
    emergencies: int
    requests: int = 0
    extracted: int = 0
    branched: bool = False
    can_branch: bool = True


def advise(load: Workload, least: Thresholds) -> Iterator[tuple[AdviceStep, str]]:
    """Each step that the workload calls for, with its evidence."""
    spread = f"{counted(load.emergencies, 'open emergency', 'open emergencies')} in {counted(load.busy, 'division')}"
    if load.level < 3 and load.branched:
        yield AdviceStep.LEVEL_3, "branches are activated"
    elif load.level < 3 and load.busy >= least.level_3_divisions:
        yield AdviceStep.LEVEL_3, spread
    elif load.level == 1 and load.busy >= 2:
        yield AdviceStep.LEVEL_2, spread
    is_wide = load.busy >= least.branches_divisions or load.emergencies >= least.branches_emergencies
    if load.can_branch and not load.branched and load.busy >= 2 and is_wide:
        yield AdviceStep.BRANCHES, spread
    if load.emergencies >= least.dispatch_emergencies:
        yield AdviceStep.DISPATCH, spread
    elif load.requests >= least.dispatch_requests:
        yield AdviceStep.DISPATCH, counted(load.requests, "unfilled request")
    if load.extracted:
        yield AdviceStep.TEAM, f"{counted(load.extracted, 'emergency', 'emergencies')} went past initial attack"
    elif load.emergencies >= least.team_emergencies:
        yield AdviceStep.TEAM, spread
