"""Which known incident a report is about: by its number or id, and across feeds by its name."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import TypeVar

from core.incidents import Report
from core.names import fold

T = TypeVar("T")
# Feeds differ on a start by hours as a rule, and by weeks when one lists a fire late.
SAME_START = timedelta(days=3)
OTHER_SEASON = timedelta(days=120)
LATELY = timedelta(days=30)
FAR_MILES = 60
MOST_CANDIDATES = 20
_IGNORED_WORDS = {"fire", "incident", "wildfire", "the"}
_GROUPING = {"complex", "cplx", "lightning"}
_SHORT_FORMS = {"mtn": "mountain", "mt": "mount", "cyn": "canyon", "ck": "creek", "crk": "creek", "rd": "road"}


@dataclass(frozen=True)
class KnownIncident:
    """An incident that the group already has. `filed` is its latest report from the feed being imported, if any."""

    id: int
    name: str
    area: str
    active: bool
    updated: datetime
    report: Report
    filed: Report | None = None


@dataclass(frozen=True)
class Match:
    """`same` is a sure match. `maybe` lists candidates, and `why` says what is in doubt. Neither means a new fire."""

    same: int | None = None
    maybe: tuple[int, ...] = ()
    why: str = ""


def name_key(name: str, without: set[str] = _IGNORED_WORDS) -> str:
    """`EATON`, `Eaton Fire` and `Eaton (2025-CALAC-009087)` have one key."""
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=\S)\s*[(\[].*|['’]", "", name.casefold()))
    return "".join(_SHORT_FORMS.get(word, word) for word in words if word not in without) or fold(name)


def match(
    reports: Sequence[Report], known: Sequence[KnownIncident], now: datetime, area_of: Callable[[Report], str]
) -> list[Match]:
    """Returns one match for each report of a file. No two reports match the same incident."""
    found: dict[int, Match] = {}
    free = {each.id: each for each in known}

    def claim(number: int, incident: KnownIncident) -> None:
        found[number] = Match(free.pop(incident.id).id)

    def unmatched() -> list[tuple[int, Report]]:
        return [(number, report) for number, report in enumerate(reports) if number not in found]

    by_id = _index(known, lambda each: each.report.ids)
    for number, report in enumerate(reports):
        numbered = (each for key in report.ids for each in by_id.get(key, ()) if _is_id_sure(key, report, each))
        if same := next((each for each in numbered if each.id in free), None):
            claim(number, same)
    # A sheet has no ids, so its rows are matched by how that sheet spelled them last time.
    for spelling in (_whole_spelling, _name_spelling):
        rows = (each for each in free.values() if each.filed and (each.active or now - each.updated < LATELY))
        by_spelling = {spelling(each.filed): each for each in rows if each.filed and not each.filed.ids}
        for number, report in unmatched():
            if (same := by_spelling.get(spelling(report))) and same.id in free:
                claim(number, same)
    # Within one feed, another id is another fire.
    has_ids = any(report.ids for report in reports)
    others = [each for each in free.values() if not (has_ids and each.filed and each.filed.ids)]
    namesakes = _index((report for _, report in unmatched() if report.active), lambda report: [_name_spelling(report)])
    for key in (fold, name_key):
        by_name = _index(others, partial(_names, key))
        for number, report in unmatched():
            candidates = [each for each in by_name.get(key(report.name), ())[-MOST_CANDIDATES:] if each.id in free]
            has_namesake = len(namesakes.get(_name_spelling(report), ())) > 1
            verdict = _by_name(report, candidates, now, area_of(report) if candidates else "", has_namesake)
            if verdict.same is not None:
                claim(number, free[verdict.same])
            elif verdict.maybe and key is name_key:
                found[number] = verdict
    alike = _index((each for each in others if each.active and not each.filed), lambda each: _typo_keys(each.name))
    for number, report in unmatched() if alike else ():
        near = {each.id: each for typo in _typo_keys(report.name) for each in alike.get(typo, ())[-MOST_CANDIDATES:]}
        if maybe := [id for id, each in near.items() if id in free and _may_be(report, each, now)]:
            found[number] = Match(maybe=tuple(sorted(maybe)), why="the names are alike, but not the same")
    return [_still_open(found.get(number, Match()), report, free) for number, report in enumerate(reports)]


def _still_open(verdict: Match, report: Report, free: dict[int, KnownIncident]) -> Match:
    """Drops the candidates that another row of the file has since matched."""
    maybe = tuple(id for id in verdict.maybe if id in free and report.active)
    return Match(verdict.same, maybe, verdict.why if maybe else "")


def _index(items: Iterable[T], keys: Callable[[T], Iterable[Hashable]]) -> dict[Hashable, list[T]]:
    index = defaultdict(list)
    for item in items:
        for key in keys(item):
            index[key].append(item)
    return index


def _names(key: Callable[[str], str], known: KnownIncident) -> set[str]:
    """Its present name and its reported one, since a coordinator may have renamed it."""
    return {key(known.name), key(known.report.name)}


def _whole_spelling(report: Report) -> Hashable:
    return report.name.casefold(), report.agency, report.counties


def _name_spelling(report: Report) -> Hashable:
    return report.name.casefold()


def _is_id_sure(key: str, report: Report, known: KnownIncident) -> bool:
    """A unit starts its incident numbers again each year."""
    ours, theirs = report.started or report.reported, known.report.started or known.report.reported
    return not (key.startswith("number:") and ours and theirs and abs(ours - theirs) > 2 * OTHER_SEASON)


def _typo_keys(name: str) -> set[Hashable]:
    """Two names share one of these keys if they differ only by one typo or by `Complex`, and not in a digit."""
    key = name_key(name, _IGNORED_WORDS | _GROUPING)
    digits = re.sub(r"\D", "", key)
    dropped = {key[:place] + key[place + 1 :] for place in range(len(key))} if 5 <= len(key) <= 30 else set()
    return {(each, digits) for each in {key, *dropped}}


def _by_name(report: Report, candidates: list[KnownIncident], now: datetime, area: str, has_namesake: bool) -> Match:
    doubts = {each.id: _doubt(report, each, area) for each in candidates if _may_be(report, each, now)}
    clear = [each for each in candidates if doubts.get(each.id) == ""]
    if len(clear) > 1 or has_namesake:
        clear = [each for each in clear if _start_agrees(report, each.report) or _share_county(report, each.report)]
    if len(clear) == 1:
        return Match(clear[0].id)
    why = next(iter(doubts.values()), "") if len(doubts) == 1 else ""
    return Match(maybe=tuple(doubts), why=why or "more than one incident has that name")


def _may_be(report: Report, known: KnownIncident, now: datetime) -> bool:
    """False for a pair that is plainly two fires, which is not worth a question."""
    gap = _start_gap(report, known.report)
    if gap is not None and gap <= SAME_START:
        return True
    if gap is not None and (gap > OTHER_SEASON or _is_elsewhere(report, known.report)):
        return False
    # Names are reused, so a finished fire is not matched to a burning one without proof.
    if not report.active and report.reported and report.reported < (known.report.reported or known.updated):
        return False
    return known.active or (now - known.updated < LATELY and (report.started or known.updated) <= known.updated)


def _doubt(report: Report, known: KnownIncident, area: str) -> str:
    held = known.report
    if _is_elsewhere(report, held):
        return "they are reported in different places"
    if area and known.area and area != known.area and not _share_county(report, held):
        return "they are in different areas"
    if _start_agrees(report, held):
        return ""
    if gap := _start_gap(report, held):
        return f"they started {gap.days} days apart"
    if not known.active and held.source != report.source:
        return "the one on record is closed"
    is_later = report.reported is None or report.reported >= (held.reported or known.updated)
    if is_later and held.acres and report.acres is not None and report.acres * 10 < held.acres - 1000:
        return "it is far smaller than the one on record"
    return ""


def _start_gap(one: Report, other: Report) -> timedelta | None:
    return abs(one.started - other.started) if one.started and other.started else None


def _start_agrees(one: Report, other: Report) -> bool:
    return (gap := _start_gap(one, other)) is not None and gap <= SAME_START


def _share_county(one: Report, other: Report) -> bool:
    return bool(set(map(fold, one.counties)) & set(map(fold, other.counties)))


def _is_elsewhere(one: Report, other: Report) -> bool:
    if one.latitude and one.longitude and other.latitude and other.longitude:
        east = (one.longitude - other.longitude) * math.cos(math.radians(one.latitude))
        return 69 * math.hypot(one.latitude - other.latitude, east) > FAR_MILES
    if one.state and other.state and one.state != other.state:
        return True
    return bool(one.counties and other.counties) and not _share_county(one, other)
