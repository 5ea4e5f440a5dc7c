"""Bringing a file's incidents into the group, whole or not at all."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial

from bot import events
from bot.errors import Refusal
from bot.files.incidents import IncidentFile
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.foundation import Card, StoredReply
from bot.store.tables.imports import FeedReport, Import, ImportDoubt
from bot.workflows import collections, feed_reports, incidents
from bot.workflows.feed_reports import Importer
from core.incidents import Report
from core.matching import KnownIncident, Match, match
from core.merging import EMERGING, ImportSummary, is_older

# These list every fire that is still burning, and drop the rest without a final report.
_COMPLETE_FEEDS = ("CAL FIRE", "WFIGS")


def thread_of_429(ctx: Context) -> Card | None:
    collection = collections.current(ctx, "429")
    return ctx.store.card("429", collection.id) if collection else None


def take(turn: Turn, file: IncidentFile, title: str, *, source: str = "", quiet: bool = False) -> Import:
    """Imports a file's incidents. A `quiet` import posts a card only if it adds, closes or asks about a fire."""
    done = turn.store.add(Import(title=title, source=source, at=turn.now, outcome=ImportSummary()))
    held, filed = {each.id: each for each in turn.store.all(Incident)}, feed_reports.by_incident(turn)
    own = {id: row for id in held if (row := feed_reports.of_source(filed[id], file.layout))}
    known = [
        KnownIncident(
            id, each.name, each.area, each.active, each.updated, each.report, own[id].report if id in own else None
        )
        for id, each in held.items()
    ]
    pairs = list(
        zip(file.reports, match(file.reports, known, turn.now, partial(feed_reports.area_of, turn.plan)), strict=True)
    )
    importer = Importer(turn, done.id)
    for report, verdict in pairs:
        if verdict.same is not None:
            importer.file(held[verdict.same], filed[verdict.same], report)
    unknown = [report for report, verdict in pairs if verdict == Match()]
    importer.add([report for report in unknown if report.active])
    asked = _ask(turn, done, pairs, quiet)
    listed = {verdict.same for _, verdict in pairs}
    present = [each for each in (*importer.new, *(held[id] for id in held if id in listed)) if each.active]
    done.outcome = ImportSummary(
        layout=file.layout,
        new=tuple(each.name for each in importer.new),
        changed=tuple(importer.changed),
        closed=tuple(importer.closed),
        reopened=tuple(importer.reopened),
        unchanged=importer.unchanged,
        finished=sum(not report.active for report in unknown),
        skipped=(*map(str, file.skipped), *importer.skipped),
        no_area=tuple(each.name for each in present if not each.area),
        young=_young(turn, file, present),
        missing=_missing(file, {id: each for id, each in own.items() if held[id].active and id not in listed}),
    )
    if quiet and not (importer.written or asked):
        turn.db.delete(done)
        return done
    counts = {part: len(getattr(done.outcome, part)) for part in ("new", "changed", "closed", "reopened", "skipped")}
    turn.journal.record("incidents.imported", title=title, layout=file.layout, source=source, **counts)
    turn.publish(events.EvidenceChanged())
    if not quiet or importer.new or importer.closed or importer.reopened or asked:
        turn.cards.post("import", done.id, under=thread_of_429(turn))
        redraw(turn, done)
    return done


def redraw(turn: Turn, done: Import) -> None:
    """Redraws an import's card once. The card is never live, since only its own buttons change it."""
    turn.cards.retire("import", done.id)


def _young(ctx: Context, file: IncidentFile, present: list[Incident]) -> tuple[int, ...]:
    """Age is counted to the file's latest report, so that a past day's file plays as that day did."""
    as_of = min(max((report.reported or ctx.now for report in file.reports), default=ctx.now), ctx.now)
    collection = collections.current(ctx, "429")
    return tuple(
        each.id
        for each in present
        if each.report.started and as_of - each.report.started < EMERGING
        if not (each.emerging and each.marked_in == (collection.id if collection else None))
    )


def _missing(file: IncidentFile, unlisted: dict[int, FeedReport]) -> tuple[int, ...]:
    dated = [report for report in file.reports if report.reported]
    if file.layout not in _COMPLETE_FEEDS or not dated:
        return ()
    latest = max(dated, key=lambda report: report.reported.timestamp() if report.reported else 0)
    return tuple(id for id, row in unlisted.items() if not is_older(latest, row.report))


def _identity(report: Report) -> Hashable:
    return report.source, report.ids[:1] or (report.name.casefold(), report.agency)


def _ask(turn: Turn, done: Import, pairs: list[tuple[Report, Match]], quiet: bool) -> bool:
    """A report is asked about once, however often it comes. Returns whether there is a new question."""
    waiting = {_identity(each.report): each for each in turn.store.all(ImportDoubt, answer="")}
    asked, touched = False, set()
    for report, verdict in pairs:
        if doubt := waiting.pop(_identity(report), None):
            touched.add(doubt.import_id)
            if not verdict.maybe:
                doubt.answer = f"{report.name} was settled by a later import."
            elif not is_older(report, doubt.report):
                doubt.report, doubt.maybe, doubt.why = report, verdict.maybe, verdict.why
            if verdict.maybe and not quiet:
                doubt.import_id = done.id
        elif verdict.maybe:
            turn.db.add(
                ImportDoubt(
                    group_id=turn.group.id, import_id=done.id, report=report, maybe=verdict.maybe, why=verdict.why
                )
            )
            asked = True
    for import_id in touched:
        turn.cards.retire("import", import_id)
    return asked


def answer(turn: Turn, doubt: ImportDoubt, same: Incident | None) -> None:
    """The report is about the `same` incident, or else is a fire of its own."""
    if doubt.answer:
        raise Refusal(f"That question is closed. {doubt.answer}")
    report, importer = doubt.report, Importer(turn, doubt.import_id)
    if same is None:
        importer.add([report])
        doubt.answer = f"{report.name} is a different fire, and is now on the list."
    else:
        filed = feed_reports.by_incident(turn, incident_id=same.id)[same.id]
        own = feed_reports.of_source(filed, report.source)
        if same.id not in doubt.maybe or (own and (own.report.ids or own.import_id == doubt.import_id)):
            raise Refusal(
                f"{same.name} is already another incident of that feed, so this one must be a different fire."
            )
        importer.file(same, filed, report)
        doubt.answer = f"{report.name} is the same fire as {same.name}{'' if same.active else ', which stays closed'}."
    turn.journal.record("import.answered", name=report.name, ids=report.ids, same=same.id if same else None)
    turn.publish(events.EvidenceChanged())
    turn.cards.retire("import", doubt.import_id)


def mark_emerging(turn: Turn, done: Import, incident: Incident) -> None:
    if not incident.active:
        raise Refusal(f"{incident.name} is closed.")
    collection = collections.current(turn, "429")
    # A life threat that was not confirmed in this collection is not confirmed by this tap.
    is_confirmed = incident.marked_in == (collection.id if collection else None)
    incidents.mark(turn, incident, emerging=True, life_threat=incident.life_threat and is_confirmed)
    done.outcome = replace(done.outcome, young=tuple(id for id in done.outcome.young if id != incident.id))
    redraw(turn, done)


def missing_from(ctx: Context, done: Import) -> list[Incident]:
    """The incidents that the feed dropped, that are still active, and that nothing has reported on since."""
    ids = set(done.outcome.missing)
    return [each for each in incidents.active(ctx) if each.id in ids and each.updated <= done.at] if ids else []


def close_missing(turn: Turn, done: Import) -> list[Incident]:
    missing = missing_from(turn, done)
    if not missing:
        raise Refusal("Those incidents are already closed, or have been reported on since.")
    for incident in missing:
        incidents.set_active(turn, incident, False)
    closed = (*done.outcome.closed, *(f"{each.name} (no longer listed)" for each in missing))
    done.outcome = replace(done.outcome, closed=closed, missing=())
    redraw(turn, done)
    return missing


def withdraw_import(turn: Turn, event: events.ReplyWithdrawn) -> None:
    """Deleting an upload undoes it, except where a later import has reported since. Editing its words does not."""
    if not turn.store.latest(StoredReply, ts=event.ts, deleted=True):
        return
    for done in reversed(turn.store.all(Import, source=event.ts, withdrawn=False)):
        importer, filed = Importer(turn), feed_reports.by_incident(turn)
        held = {each.id: each for each in turn.store.all(Incident)}
        for row in turn.store.all(FeedReport, import_id=done.id):
            importer.unfile(held[row.incident_id], filed[row.incident_id], row)
        turn.store.remove(ImportDoubt, import_id=done.id, answer="")
        done.withdrawn = True
        turn.journal.record("import.withdrawn", title=done.title, source=done.source)
        turn.publish(events.EvidenceChanged())
        redraw(turn, done)
