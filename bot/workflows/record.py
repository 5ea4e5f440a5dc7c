"""The record: a period's archive, and checking that a journal is as it was written."""

import csv
import io
import json
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, fields
from datetime import date, datetime, time, timedelta
from typing import IO, Any

from sqlmodel import col, select

from bot.files.documents import render
from bot.runtime.context import Context
from bot.store import journal
from bot.store.tables.foundation import Document, Entry, Vote
from bot.workflows import votes
from core.chain import JournalLine, first_fault
from core.criteria import CRITERIA
from core.levels import LevelSource
from core.resources import COUNTS

ARCHIVE = "archive"
_WHO = ("time", "seat", "by")


def archive_name(ctx: Context, first: date, last: date) -> str:
    began = ctx.db.exec(select(Entry.at).filter_by(group_id=ctx.group.id, number=1)).first()
    return f"macs-record-{max(first, min(last, ctx.time.local(began).date()))}-to-{last}.zip"


def write_archive(ctx: Context, first: date, last: date, target: IO[bytes], *, private_too: bool) -> dict[str, Any]:
    """Writes the archive of whole days in the group's time zone, and returns its manifest.

    `private_too` includes the forms that were sent only by DM.
    """
    start, end = (datetime.combine(day, time(), ctx.time.zone) for day in (first, last + timedelta(1)))
    within = select(Entry.number).filter_by(group_id=ctx.group.id).where(col(Entry.at) >= start, col(Entry.at) < end)
    numbers = ctx.db.exec(within).all()
    low, high = (min(numbers), max(numbers)) if numbers else (1, 0)
    lines = list(journal.lines(ctx.db, ctx.group.id, col(Entry.number).between(low, high)))
    before = ctx.store.latest(Entry, number=low - 1)
    documents = ctx.store.all(
        Document, col(Document.issued) >= start, col(Document.issued) < end, col(Document.template) != ARCHIVE
    )
    documents = [each for each in documents if private_too or not each.data.get("private")]
    manifest = {
        "channel": ctx.group.channel,
        "plan": ctx.group.plan,
        "exercise": ctx.services.exercise,
        "from": first.isoformat(),
        "to": last.isoformat(),
        "timezone": ctx.group.timezone,
        "forms": len(documents),
        "journal": {
            "first": low,
            "previous": before.hash if before else "",
            "last": high,
            "head": lines[-1].hash if lines else "",
        },
    }
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("manifest.json", json.dumps(manifest, indent=2))
        archive.writestr("journal.jsonl", "".join(json.dumps(asdict(line)) + "\n" for line in lines))
        tables = {
            "journal": (
                [*(field.name for field in fields(JournalLine)), "name"],
                ([*asdict(line).values(), ctx.people.name_of(line.user)] for line in lines),
            ),
            "decisions": (
                ["time", "kind", "decision", "reason", "result", "by", "answers"],
                _decisions(ctx, start, end, lines),
            ),
            "figures": ([*_WHO, "kind", "type", *COUNTS, "withdrawn"], _figures(ctx, lines)),
            "ratings": ([*_WHO, "incident", "period", *CRITERIA, "withdrawn"], _ratings(ctx, lines)),
        }
        for name, (header, rows) in tables.items():
            archive.writestr(f"{name}.csv", _as_csv(header, rows))
        for document in documents:
            archive.writestr(
                f"forms/{document.id}-{document.name.replace('/', '-').replace(chr(92), '-')}", render(document)
            )
    return manifest


def _as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """CSV with a BOM, for Excel. An apostrophe keeps a spreadsheet from running typed text as a formula."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in (header, *rows):
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@") else cell for cell in row
        )
    return text.getvalue().encode("utf-8-sig")


def _local(ctx: Context, at: str | datetime) -> str:
    return ctx.time.local(datetime.fromisoformat(at) if isinstance(at, str) else at).isoformat(timespec="seconds")


def _decisions(ctx: Context, start: datetime, end: datetime, lines: Sequence[JournalLine]) -> list[list[object]]:
    """Votes, then what was decided on a call or recorded from elsewhere, in order of time."""
    rows: list[list[object]] = []
    for vote in ctx.store.all(Vote, col(Vote.closed) >= start, col(Vote.closed) < end):
        given = votes.tally(ctx, vote).answers.values()
        answers = "; ".join(
            f"{each.seat}: {each.stance}{f' ({each.reason})' if each.reason else ''}, by {ctx.people.name_of(each.by)}"
            for each in given
        )
        what = [ctx.people.with_names(vote.title), ctx.people.with_names(vote.reason), vote.state]
        rows.append(
            [
                _local(ctx, vote.closed or vote.opened),
                vote.kind,
                *what,
                ctx.people.name_of(vote.proposer),
                ctx.people.with_names(answers),
            ]
        )
    for line, details, is_withdrawn in _stated(lines, "call.decision"):
        result = "withdrawn" if is_withdrawn else "noted on a call"
        rows.append(
            [
                _local(ctx, line.at),
                "call",
                ctx.people.with_names(details["text"]),
                "",
                result,
                ctx.people.name_of(line.user),
                "",
            ]
        )
    for line, details, _ in _stated(lines, "level.set"):
        if details["how"] != LevelSource.VOTED:
            level = f"{details['area']} {details['scale']} {details['value']}"
            rows.append(
                [_local(ctx, line.at), details["scale"], level, "", details["how"], ctx.people.name_of(line.user), ""]
            )
    return sorted(rows, key=lambda row: datetime.fromisoformat(str(row[0])))


def _stated(lines: Sequence[JournalLine], action: str) -> Iterator[tuple[JournalLine, dict[str, Any], bool]]:
    """Each entry with that action, its details, and whether its reply was later edited or deleted."""
    withdrawn = {json.loads(line.details)["ts"]: line.number for line in lines if line.action == "reply.withdrawn"}
    for line in lines:
        if line.action == action:
            details = json.loads(line.details)
            yield line, details, withdrawn.get(details.get("source"), 0) > line.number


def _figures(ctx: Context, lines: Sequence[JournalLine]) -> Iterator[list[object]]:
    for line, details, is_withdrawn in _stated(lines, "figures.reported"):
        who = [_local(ctx, line.at), details["seat"], ctx.people.name_of(line.user)]
        for figure in details["figures"]:
            yield [*who, *(figure[key] for key in ("kind", "type", *COUNTS)), "yes" * is_withdrawn]


def _ratings(ctx: Context, lines: Sequence[JournalLine]) -> Iterator[list[object]]:
    for line, details, is_withdrawn in _stated(lines, "incident.rated"):
        who = [_local(ctx, line.at), details["seat"], ctx.people.name_of(line.user)]
        yield [*who, details["name"], details["period"], *map(details["values"].get, CRITERIA), "yes" * is_withdrawn]


def fault_in_journal(ctx: Context) -> str | None:
    """The first fault in the hash chain, if any. The heads printed on forms reveal a chain that was rewritten whole."""
    group = ctx.group
    if fault := first_fault(journal.lines(ctx.db, group.id), 1, "", group.journal_length, group.journal_head):
        return fault
    issuing = set(ctx.db.exec(select(Entry.hash).filter_by(group_id=group.id, action="document.issued")))
    for document in ctx.db.exec(
        select(Document).filter_by(group_id=group.id).order_by(col(Document.id)).execution_options(yield_per=20)
    ):
        if document.data["issue"]["head"] not in issuing:
            return f"the chain was rewritten at or before the issue of {document.name}, whose printed head is not in it"
    return None


def fault_in_archive(content: IO[bytes]) -> tuple[str | None, list[JournalLine]]:
    """Raises ValueError, KeyError, TypeError or BadZipFile for what is not one of our archives."""
    with zipfile.ZipFile(content) as archive:
        span = json.loads(archive.read("manifest.json"))["journal"]
        lines = [JournalLine(**json.loads(row)) for row in archive.read("journal.jsonl").splitlines() if row.strip()]
    return first_fault(lines, span["first"], span["previous"], span["last"], span["head"]), lines
