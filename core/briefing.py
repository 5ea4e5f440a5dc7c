"""The briefing of MACS 410-1, Appendix B: its sections, and the history of ranks that it charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from core.matrix import Ranked


@dataclass(frozen=True)
class BriefingSection:
    """`words` are the labels that a writer may use for it. `stands` is how long a narrative stays in print."""

    title: str
    words: tuple[str, ...]
    stands: timedelta = timedelta(hours=24)

    @property
    def renewed(self) -> timedelta:
        """The age at which a new narrative is owed. It is early, so that yesterday's never answers today's request."""
        return self.stands - timedelta(hours=4)


SECTIONS = {
    "weather": BriefingSection("State Weather Summary", ("wx", "fire weather", "weather summary", "forecast")),
    "outlook": BriefingSection(
        "Predictive Services Weekly Outlook", ("weekly outlook", "predictive services", "7 day"), timedelta(days=7)
    ),
    "situation": BriefingSection(
        "California Incident Situation", ("intel", "intelligence", "incident situation", "sitrep")
    ),
    "resources": BriefingSection("Current Resource Status", ("resource", "resource status")),
    "national": BriefingSection("National Incident Activity Summary", ("national activity", "national summary")),
    "incidents": BriefingSection("Significant Incidents", ("incident", "significant")),
}
LONGEST_NARRATIVE = 3_000


@dataclass(frozen=True)
class Trail:
    """One incident's rank in each of some lists, or None where it was not on one."""

    name: str
    ranks: tuple[int | None, ...]


def trails(lists: Sequence[Sequence[Ranked]]) -> list[Trail]:
    """The rank history of each incident on the last list, in that list's order. A renamed incident keeps its own."""
    ranks = [{line.incident_id: line.rank for line in each} for each in lists]
    last = lists[-1] if lists else ()
    return [Trail(line.name, tuple(each.get(line.incident_id) for each in ranks)) for line in last]
