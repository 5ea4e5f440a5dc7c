"""Who must approve a preposition or a reassignment, and how long a denial stands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from core.consensus import Floor, Terms, Voice, approval_by
from core.preposition.funding import Basis
from core.preposition.score import EventLevel, Mark

DENIAL_STANDS = timedelta(hours=24)


def approvers_for(event: EventLevel | None, always: Sequence[str], if_moderate: Sequence[str]) -> tuple[str, ...]:
    """The seats that must approve. A moderate event, or a score below it, needs the `if_moderate` seats too."""
    is_lesser = event in (EventLevel.NONE, EventLevel.MODERATE)
    return tuple(dict.fromkeys((*always, *(if_moderate if is_lesser else ()))))


@dataclass(frozen=True)
class Denial:
    """When an area's request was denied, and what its score sheet said."""

    at: datetime
    marks: Mapping[str, Mark]

    def bars(self, marks: Mapping[str, Mark], what_changed: str, now: datetime) -> bool:
        """For 24 hours the area cannot ask again on the same facts, unless it says what has changed."""
        return self.at > now - DENIAL_STANDS and marks == self.marks and not what_changed


def permission_to_reassign(basis: Basis, *, on_incident: bool, arep: str, duty_chief: str) -> Terms | None:
    """Going for hire needs the Duty Chief. Leaving an incident needs the AREP or the Duty Chief. Nothing else does."""
    if basis.is_hire:
        return approval_by([duty_chief])
    if on_incident:
        either = Voice(f"{arep} or {duty_chief}", (arep, duty_chief))
        return Terms((either,), (Floor((either.name,), 1),), approval=True)
    return None
