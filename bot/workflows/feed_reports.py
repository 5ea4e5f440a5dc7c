"""Stores each feed's latest report on an incident, and merges those reports into the incident's facts."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime

from bot.plans.plan import Plan
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.imports import FeedReport
from bot.workflows import incidents
from core.incidents import Report
from core.merging import (
    BY_HAND,
    combined,
    differences,
    entered_by_hand,
    in_words,
    is_older,
    is_repeat,
    main_differences,
)


def is_californian(plan: Plan) -> bool:
    return any(area.gacc in ("ONCC", "OSCC") for area in plan.areas)


def area_of(plan: Plan, report: Report) -> str:
    """The report's area. Counties outside California are ignored, since Oregon has a Lake County too."""
    is_abroad = report.state not in (None, "CA") and is_californian(plan)
    return incidents.area_of(plan, replace(report, counties=()) if is_abroad else report)


def by_incident(ctx: Context, **equal: int) -> dict[int, list[FeedReport]]:
    found = defaultdict(list)
    for row in ctx.store.all(FeedReport, **equal):
        found[row.incident_id].append(row)
    return found


def of_source(stored: list[FeedReport], source: str) -> FeedReport | None:
    return next((each for each in stored if each.report.source == source), None)


@dataclass
class Importer:
    """Applies the reports of one import to the group's incidents, and collects what changed for the import's card."""

    turn: Turn
    import_id: int | None = None
    new: list[Incident] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    closed: list[str] = field(default_factory=list)
    reopened: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    unchanged: int = 0
    written: list[FeedReport] = field(default_factory=list)

    def add(self, reports: list[Report]) -> None:
        """Creates an incident for each report."""
        turn, dated = self.turn, [self._dated(report) for report in reports]
        new = [
            Incident(
                group_id=turn.group.id,
                name=report.name[: incidents.LONGEST_NAME],
                agency=report.agency or "",
                area=area_of(turn.plan, report),
                report=report,
                updated=turn.now,
            )
            for report in dated
        ]
        turn.db.add_all(new)
        turn.db.flush()
        for incident in new:
            self._write(incident, None, incident.report)
            turn.journal.record(
                "incident.added", incident=incident.id, name=incident.name, report=incident.report, area=incident.area
            )
        self.new += new

    def file(self, incident: Incident, stored: list[FeedReport], report: Report) -> None:
        """Applies a report to a known incident, unless it is a repeat or out of date. Updates `stored` in place."""
        own = of_source(stored, report.source)
        if own and is_repeat(report, own.report):
            self.unchanged += 1
        elif own and own.report.reported and report.reported and is_older(report, own.report):
            ours, held = (self._when(each) for each in (report.reported, own.report.reported))
            self.skipped.append(f"{incident.name}: its report of {ours} is older than that of {held}")
        else:
            self._keep_edits(incident, stored)
            is_renamed = own is not None and own.report.name == incident.name != report.name
            row = self._write(incident, own, self._dated(report))
            stored += [] if own else [row]
            self._settle(
                incident, stored, report.name[: incidents.LONGEST_NAME] if is_renamed else "", None if own else report
            )

    def unfile(self, incident: Incident, stored: list[FeedReport], row: FeedReport) -> None:
        """Restores the feed's previous report. An incident that only this import reported is closed."""
        self._keep_edits(incident, stored)
        if row.previous:
            row.report, row.previous, row.import_id = row.previous, None, None
        else:
            stored.remove(row)
            self.turn.db.delete(row)
        self._settle(incident, stored)

    def _when(self, moment: datetime) -> str:
        year = self.turn.time.local(moment).year
        return self.turn.time.format(moment) + ("" if year == self.turn.time.local().year else f" {year}")

    def _dated(self, report: Report) -> Report:
        return report if report.reported else replace(report, reported=self.turn.now)

    def _write(self, incident: Incident, row: FeedReport | None, report: Report) -> FeedReport:
        if row:
            row.previous, row.report = row.report, report
        else:
            row = FeedReport(group_id=incident.group_id, incident_id=incident.id, report=report)
            self.turn.db.add(row)
        row.import_id = self.import_id
        self.written.append(row)
        return row

    def _keep_edits(self, incident: Incident, stored: list[FeedReport]) -> None:
        """Stores what people have edited by hand as a report of its own, so that the merge keeps it."""
        entered = entered_by_hand(incident.report, [each.report for each in stored], incident.updated)
        if entered and (earlier := of_source(stored, BY_HAND)):
            earlier.report = entered
        elif entered:
            stored.append(FeedReport(group_id=incident.group_id, incident_id=incident.id, report=entered))
            self.turn.db.add(stored[-1])

    def _settle(
        self, incident: Incident, stored: list[FeedReport], name: str = "", joined: Report | None = None
    ) -> None:
        """Merges the stored reports into the incident. `joined` is a feed's first report on a known incident."""
        turn, old = self.turn, incident.report
        reports = [each.report for each in stored]
        new = combined(reports) if reports else Report(old.name, old.source, old.ids, active=False)
        told = differences(old, new)
        # A feed's needs are dated by `updated`, so a change in acreage alone must not make them override a rep's.
        if told and (not new.needs or new.needs != old.needs):
            incident.updated = turn.now
        told = main_differences(old, new) if joined else told
        if joined and joined.acres not in (None, new.acres):
            told.append(f"its {in_words(joined.acres)} acres is older than the {in_words(new.acres)} on record")
        told = [f"is {joined.name} in {joined.source}", *told] if joined else told
        told = [f"was {incident.name}", *told] if name else told
        incident.report, incident.name = new, name or incident.name
        incident.agency, incident.area = new.agency or incident.agency, incident.area or area_of(turn.plan, new)
        said = {"incident": incident.id, "name": incident.name, "report": new}
        # Only a change in the feeds opens or closes it, so that a coordinator's own closing or reopening holds.
        if old.active != new.active != incident.active:
            incident.active, incident.updated = new.active, turn.now
            why = "100% contained" if new.contained == 100 else "final report"
            self.reopened += [incident.name] * new.active
            self.closed += [f"{incident.name} ({why})"] * (not new.active)
            turn.journal.record("incident.reopened" if new.active else "incident.closed", **said)
        elif told and incident.active:
            self.changed.append(f"{incident.name}: {', '.join(told)}")
            turn.journal.record("incident.updated", **said)
        elif new.active and not incident.active:
            self.skipped.append(
                f"{incident.name}: a coordinator closed it, and `/macs incident {incident.name}` reopens it"
            )
        else:
            self.unchanged += 1
