"""The group's incidents, their areas and their override marks."""

from dataclasses import replace
from typing import Any

from bot import events
from bot.errors import Refusal
from bot.plans.plan import Plan
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.workflows import collections
from core.incidents import Report
from core.matrix import Override
from core.names import fold, is_same_incident_name, listed
from core.reading.incident_names import matches

LONGEST_NAME = 120


def active(ctx: Context) -> list[Incident]:
    return ctx.store.all(Incident, active=True)


def ranked(ctx: Context) -> list[Incident]:
    """The active incidents, except members of an active complex, which are ranked with it."""
    found = active(ctx)
    ids = {incident.id for incident in found}
    return [incident for incident in found if incident.part_of not in ids]


def labels(found: list[Incident]) -> dict[str, Incident]:
    """The incidents by display name. Two with the same name each get their id added, as in `Creek #7`."""
    names = [fold(incident.name) for incident in found]
    doubled = set() if len(set(names)) == len(names) else {name for name in names if names.count(name) > 1}
    return {f"{each.name} #{each.id}" if fold(each.name) in doubled else each.name: each for each in found}


def named(ctx: Context, typed: str, *, closed_too: bool = False) -> Incident:
    for pool in (active(ctx), ctx.store.all(Incident, active=False) if closed_too else []):
        known = labels(pool)
        found = matches(typed, list(known))
        if len(found) == 1:
            return known[found[0]]
        if found:
            raise Refusal(f"“{typed}” could be {listed(found[:8], 'or')}. Type more of the name.")
    raise Refusal(f"No active incident is called “{typed}”. A coordinator adds one with `/macs incident add`.")


def area_of(plan: Plan, report: Report) -> str:
    """The report's area: by its GACC, or else by its counties if they all lie in one area."""
    if len(plan.areas) == 1:
        return plan.areas[0].name
    if report.gacc and (area := plan.area(report.gacc)):
        return area.name
    counties = {fold(county).removesuffix("county") for county in report.counties}
    areas = {area.name for area in plan.areas if counties & set(map(fold, area.counties))}
    return areas.pop() if len(areas) == 1 else ""


def override(incident: Incident, collection_id: int | None) -> Override:
    """The incident's marks, if they were confirmed in that collection."""
    return marks_of(incident) if incident.marked_in == collection_id else Override.NONE


def marks_of(incident: Incident) -> Override:
    return Override.of(emerging=incident.emerging, life_threat=incident.life_threat)


def add(turn: Turn, report: Report, area: str = "") -> Incident:
    """Adds an incident by hand."""
    _check_name(turn, report.name)
    area = area or area_of(turn.plan, report)
    incident = turn.store.add(
        Incident(name=report.name, agency=report.agency or "", area=area, report=report, updated=turn.now)
    )
    turn.journal.record("incident.added", incident=incident.id, name=incident.name, report=report, area=area)
    turn.publish(events.EvidenceChanged())
    return incident


def _check_name(turn: Turn, name: str, but: Incident | None = None) -> None:
    if not fold(name) or len(name) > LONGEST_NAME:
        raise Refusal(f"An incident needs a name of at most {LONGEST_NAME} characters.", field="name")
    if same := next(
        (each for each in active(turn) if each is not but and is_same_incident_name(each.name, name)), None
    ):
        raise Refusal(f"{same.name} is already on the list. `/macs incident {same.name}` edits it.", field="name")


def edit(turn: Turn, incident: Incident, *, name: str = "", area: str = "", **facts: Any) -> None:
    """`facts` are fields of its report. A changed fact is dated now, so that an older report will not undo it."""
    if name and name != incident.name:
        _check_name(turn, name, but=incident)
        incident.name = name
    incident.area = area or incident.area
    changed = {fact: value for fact, value in facts.items() if getattr(incident.report, fact) != value}
    if "agency" in changed:
        incident.agency = changed["agency"] or ""
    if changed:
        as_of = turn.now if changed.keys() - {"agency"} else incident.report.reported
        incident.report = replace(incident.report, reported=as_of, **changed)
        # A report's needs count as stated at `updated`, and an edit must not make them override a rep's.
        if "needs" in changed or not incident.report.needs:
            incident.updated = turn.now
    turn.journal.record("incident.edited", incident=incident.id, name=incident.name, area=incident.area, facts=changed)
    turn.publish(events.EvidenceChanged())


def mark(turn: Turn, incident: Incident, *, emerging: bool, life_threat: bool) -> None:
    collection = collections.current(turn, "429")
    incident.emerging, incident.life_threat = emerging, life_threat
    incident.marked_in = collection.id if collection else None
    turn.journal.record("incident.marked", incident=incident.id, name=incident.name, marks=marks_of(incident))


def set_active(turn: Turn, incident: Incident, is_active: bool) -> None:
    if incident.active == is_active:
        raise Refusal(f"{incident.name} is already {'active' if is_active else 'closed'}.")
    incident.active, incident.updated = is_active, turn.now
    turn.journal.record(
        "incident.reopened" if is_active else "incident.closed", incident=incident.id, name=incident.name
    )
    turn.publish(events.EvidenceChanged())


def renew_marks(turn: Turn, event: events.CollectionOpened) -> None:
    """Carries marks made before any 429 into the first, and clears those that went a whole 429 unconfirmed."""
    if event.form != "429":
        return
    for incident in filter(marks_of, active(turn)):
        if incident.marked_in is None:
            incident.marked_in = event.collection
        elif incident.marked_in != event.earlier:
            incident.emerging = incident.life_threat = False
