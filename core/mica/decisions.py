"""What can be proposed, and who must concur."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, replace
from enum import StrEnum

from core.consensus import Floor, Terms, more_than_half, voices_of

LEVELS = {
    1: "preparedness for a predicted event, or one area alone",
    2: "incidents in two or more divisions",
    3: "several divisions or branches under Unified Command",
}


class ProposalAction(StrEnum):
    ACTIVATE = "activate"  # also adds areas and changes the level
    BRANCHES = "branches"
    END = "end"


@dataclass(frozen=True)
class Proposal:
    """A change to put to the vote. A `level` of 0 keeps the present one.

    `from_level` and `already` are the level and the active divisions when it was proposed.
    """

    action: ProposalAction = ProposalAction.ACTIVATE
    level: int = 0
    reason: str = ""
    divisions: tuple[str, ...] = ()
    note: str = ""
    from_level: int = 0
    already: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    lowered: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "action", ProposalAction(self.action))

    @property
    def added(self) -> tuple[str, ...]:
        return tuple(number for number in self.divisions if number not in self.already)

    @property
    def changes_level(self) -> bool:
        return self.action == ProposalAction.ACTIVATE and self.level != self.from_level

    @property
    def has_enough_areas(self) -> bool:
        """False for one area alone above Level 1."""
        return self.level == 1 or len(self.already) + len(self.added) > 1

    @property
    def concerns(self) -> tuple[str, ...]:
        """The divisions whose chiefs are needed. Adding an area does not wake the chiefs of the others."""
        only_adds = self.action == ProposalAction.ACTIVATE and not self.changes_level
        return self.divisions if only_adds else (*self.already, *self.added)

    @property
    def is_preparedness(self) -> bool:
        """Whether it may start at someone's discretion, with no vote."""
        return self.action == ProposalAction.ACTIVATE and self.level == 1 and self.from_level <= 1

    def asks_the_same_as(self, other: "Proposal") -> bool:
        """True if a vote on one would repeat a vote on the other. Notes do not count."""
        return self._question == other._question

    @property
    def _question(self) -> tuple[object, ...]:
        already, added = set(self.already), set(self.added)
        if self.action != ProposalAction.ACTIVATE:
            return self.action, already
        if self.from_level and self.changes_level:
            return self.from_level, self.level, already, added, self.reason if added else ""
        return self.from_level, self.level, added, self.reason

    def without(self, numbers: Sequence[str]) -> "Proposal":
        """The proposal with those divisions dropped. It falls to Level 1 if only one area is left."""
        left = tuple(number for number in self.divisions if number not in numbers)
        rest = replace(self, divisions=left, dropped=(*self.dropped, *numbers))
        return rest if rest.has_enough_areas else replace(rest, level=1, lowered=True)

    def level_after(self, present: int) -> int:
        """The level once this is adopted. Another decision may have come first, and only a vote to lower it does so."""
        if not self.from_level:
            return max(present, self.level)
        return self.level if self.changes_level else present


def why_overtaken(proposal: Proposal, level: int, active: Set[str]) -> str:
    """Why another decision has voided the vote on a proposal, or "" if it has not. `level` is 0 with no activation."""
    if not level:
        return "The activation has ended." if proposal.from_level else ""
    if proposal.action != ProposalAction.ACTIVATE:
        return "An area has been added, whose chief is needed too." if active != set(proposal.already) else ""
    if proposal.from_level and proposal.changes_level and level != proposal.from_level:
        return "The level has changed meanwhile."
    return "It is already in effect." if set(proposal.added) <= active and proposal.level_after(level) == level else ""


def terms_for(proposal: Proposal, officers: Sequence[str], least: int, chiefs: Iterable[str]) -> Terms:
    """Who is asked, and how many must concur.

    The floor is met by the officers, so that chiefs who stand aside or are excused cannot stall an emergency.
    """
    chiefs = list(dict.fromkeys(chiefs))
    floors = [Floor(tuple(officers), least)] + [more_than_half(chiefs)] * (proposal.action == ProposalAction.BRANCHES)
    return Terms(voices_of(dict.fromkeys([*officers, *chiefs])), tuple(floors))


def concurrence_of(seats: Sequence[str]) -> Terms:
    """Terms on which every seat must concur, as for an extraction."""
    voices = voices_of(dict.fromkeys(seats))
    return Terms(voices, (Floor(tuple(seats), len(voices)),))
