"""One incident's facts from several feeds, and what an import did to them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime, timedelta
from typing import Any

from core.incidents import Report

BY_HAND = "by hand"
OTHER_DETAILS = "other details"
EMERGING = timedelta(hours=24)
# These change by the day, so one feed's value expires once another feed's report is this much later.
PERISHABLE = ("structures_threatened", "evacuation", "needs", "expected_containment", "personnel", "committed")
PERISHES_AFTER = timedelta(days=3)
FACTS = tuple(each.name for each in fields(Report) if each.name not in ("name", "source", "ids", "reported", "active"))
_MAIN_FACTS = {
    "acres": "acres",
    "contained": "% contained",
    "structures_threatened": "structures threatened",
    "structures_destroyed": "structures destroyed",
    "evacuation": "evacuation",
    "expected_containment": "expected containment",
    "needs": "needs",
}


@dataclass(frozen=True)
class ImportSummary:
    """What an import did. `young` and `missing` hold incident ids, for buttons; the other lists are text for its card.

    `young` are under 24 hours old, and `missing` are active here though their feed no longer lists them.
    """

    layout: str = ""
    new: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    closed: tuple[str, ...] = ()
    reopened: tuple[str, ...] = ()
    unchanged: int = 0
    finished: int = 0
    skipped: tuple[str, ...] = ()
    no_area: tuple[str, ...] = ()
    young: tuple[int, ...] = ()
    missing: tuple[int, ...] = ()


def combined(reports: Sequence[Report]) -> Report:
    """Merges each source's latest report, given in the order that the sources came. The newest value of a fact wins.

    The agency stays as a person or the first feed gave it, since each feed has its own spelling.
    """
    newest_first = sorted(reports, key=lambda each: (_time(each), not each.active, each.source), reverse=True)
    feeds = [each for each in newest_first if each.source != BY_HAND] or newest_first
    if len(reports) == 1:
        return reports[0]
    fresh = [each for each in newest_first if _time(feeds[0]) - _time(each) <= PERISHES_AFTER.total_seconds()]
    facts = {fact: _first(fresh if fact in PERISHABLE else newest_first, fact) for fact in FACTS}
    facts["agency"] = _first(sorted(reports, key=lambda each: each.source != BY_HAND), "agency")
    ids = tuple(sorted({id for each in reports for id in each.ids}))
    return replace(feeds[0], ids=ids, reported=newest_first[0].reported, **facts)


def entered_by_hand(held: Report, reports: Sequence[Report], updated: datetime) -> Report | None:
    """What people have added or changed since the `reports` were last combined, as a report of its own."""
    if not reports:
        return replace(held, source=BY_HAND, reported=held.reported or updated) if held.active else None
    last = combined(reports)
    edits = {fact: getattr(held, fact) for fact in FACTS if getattr(held, fact) != getattr(last, fact)}
    if not edits:
        return None
    earlier = next((each for each in reports if each.source == BY_HAND), Report(held.name, BY_HAND))
    # An earlier entry that a feed has since overtaken must not come back with the new one's time.
    overtaken = {
        fact: () if isinstance(getattr(earlier, fact), tuple) else None
        for fact in FACTS
        if getattr(earlier, fact) != getattr(last, fact)
    }
    changes: dict[str, Any] = overtaken | edits
    return replace(earlier, reported=held.reported or updated, **changes)


def is_repeat(report: Report, filed: Report) -> bool:
    """True if the report is the one already stored. An undated report was stored with the time of its import."""
    return replace(report, reported=report.reported or filed.reported) == filed


def is_older(report: Report, filed: Report) -> bool:
    return report.reported is not None and filed.reported is not None and report.reported < filed.reported


def main_differences(old: Report, new: Report) -> list[str]:
    """The changes that are worth naming, such as `acres 500 → 1,200`."""
    return [
        f"{label} {in_words(getattr(old, fact))} → {in_words(getattr(new, fact))}"
        for fact, label in _MAIN_FACTS.items()
        if in_words(getattr(old, fact)) != in_words(getattr(new, fact))
    ]


def differences(old: Report, new: Report) -> list[str]:
    """The main differences, or else `other details` if any fact has changed at all."""
    return main_differences(old, new) or [OTHER_DETAILS] * any(
        getattr(old, fact) != getattr(new, fact) for fact in FACTS
    )


def in_words(fact: object) -> str:
    match fact:
        case None | ():
            return "not stated"
        case int() | float():
            return f"{fact:,.1f}".removesuffix(".0") if fact < 100 else f"{fact:,.0f}"
        case tuple():
            return "; ".join(fact)[:120]
    return str(fact)


def _first(reports: Sequence[Report], fact: str) -> Any:
    values = [getattr(each, fact) for each in reports]
    return next((value for value in values if value not in (None, ())), values[0])


def _time(report: Report) -> float:
    return report.reported.timestamp() if report.reported else 0
