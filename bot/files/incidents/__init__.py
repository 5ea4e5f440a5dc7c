"""Incidents from a public feed, an ICS-209 export or a plain sheet. The layout is known by its columns."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import TypeAdapter

from bot.files.incidents import calfire, federal, plain
from bot.files.incidents.rows import Row, Skipped, Table, key_of
from bot.files.limits import MOST_ROWS, Unreadable
from bot.files.tables import is_json, read_json, read_sheets
from core.incidents import Report
from core.names import fold

__all__ = ["IncidentFile", "Skipped", "UnknownLayout", "incidents_in_json", "incidents_in_sheets", "read_incidents"]

CALIFORNIA = ZoneInfo("America/Los_Angeles")
_TOTALS = re.compile(r"(?i)\W*(?:(?:grand|sub)\W?)?(?:totals?|sum)(?: (?:acres|fires|incidents|all))?[\W\d]*")


class UnknownLayout(Unreadable):
    def __init__(self) -> None:
        super().__init__(
            "its layout is not one that I know. I read incidents from CAL FIRE, WFIGS and ICS-209 exports, "
            "and from a sheet with the columns name, agency, acres, contained"
        )


@dataclass(frozen=True)
class Layout:
    """A table has this layout if it has one column out of each of `signs`."""

    title: str
    signs: tuple[tuple[str, ...], ...]
    read: Callable[[Row], Report]


_WFIGS = ("irwinid", "polyirwinid", "uniquefireidentifier", "firediscoverydatetime", "incidentsize", "polygisacres")
_PLAIN = Layout("sheet", (plain.NAME, (*plain.ACRES, *plain.CONTAINED)), plain.read)
_LAYOUTS = (
    Layout("ICS-209", (("incidentname",), ("incidentnum",)), federal.read_209),
    Layout("ICS-209", (("incidentname",), ("reporttodate", "pctcontainedcompleted")), federal.read_209_plus),
    Layout("WFIGS", (("incidentname", "polyincidentname"), _WFIGS), federal.read_wfigs),
    Layout("CAL FIRE", (("incidentname",), ("incidentacresburned", "incidentcontainment")), calfire.read),
    Layout("CAL FIRE", (("name",), ("acresburned",), ("uniqueid", "adminunit", "isactive", "final")), calfire.read),
    _PLAIN,
)


@dataclass(frozen=True)
class IncidentFile:
    """`reports` holds the latest report of each incident, finished ones too, in the file's order."""

    layout: str
    reports: tuple[Report, ...]
    skipped: tuple[Skipped, ...] = ()

    @property
    def active(self) -> tuple[Report, ...]:
        return tuple(report for report in self.reports if report.active)

    def as_json(self) -> dict[str, Any]:
        return {
            "incidents": TypeAdapter(tuple[Report, ...]).dump_python(self.active, mode="json"),
            "layout": self.layout,
            "inactive": len(self.reports) - len(self.active),
            "skipped": [{"what": each.what, "why": each.why} for each in self.skipped],
        }


def read_incidents(content: bytes, name: str = "", zone: tzinfo = CALIFORNIA) -> IncidentFile:
    """Raises `Unreadable`. A time that names no zone is in `zone`."""
    if is_json(content):
        return incidents_in_json(read_json(content), zone)
    return incidents_in_sheets(read_sheets(content, name), zone)


def incidents_in_json(document: Any, zone: tzinfo = CALIFORNIA) -> IncidentFile:
    items = _items(document)
    if len(items) > MOST_ROWS:
        raise Unreadable(f"it has more rows than the limit of {MOST_ROWS:,}")
    records = [(number, _fields(item)) for number, item in enumerate(items, 1)]
    columns = {key_of(key): key for key in {key: None for _, record in records for key in record}}
    if not records:
        return IncidentFile("feed", ())
    if (layout := _layout(columns)) is None:
        raise UnknownLayout
    return _read(layout, Table(columns, records, zone))


def incidents_in_sheets(sheets: list[list[list[str]]], zone: tzinfo = CALIFORNIA) -> IncidentFile:
    """The first sheet with a known header among its first rows."""
    for rows in sheets:
        for top, header in enumerate(rows[:50], 1):
            columns = {key_of(heading): place for place, heading in reversed(list(enumerate(header))) if heading}
            if layout := _layout(columns):
                records = [(n, row) for n, row in enumerate(rows[top:], top + 1) if any(row) and row != header]
                table = Table(columns, records, zone, header)
                _check_widths(table, layout)
                return _read(layout, table)
    raise UnknownLayout


def _layout(columns: Collection[str]) -> Layout | None:
    return next((each for each in _LAYOUTS if all(any(key in columns for key in sign) for sign in each.signs)), None)


def _items(document: Any) -> list[Any]:
    if isinstance(document, dict):
        parts = {fold(key): value for key, value in document.items()}
        if isinstance(error := parts.get("error"), dict):
            raise Unreadable(f"it holds the feed's error in place of incidents: {str(error.get('message'))[:100]}")
        if parts.get("exceededtransferlimit") or _fields(document).get("exceededTransferLimit"):
            raise Unreadable("it is cut short: the feed says that it holds more than it sent. Narrow its query")
        document = next((parts[key] for key in ("incidents", "features", "listincidents") if key in parts), None)
    if not isinstance(document, list):
        raise UnknownLayout
    return document


def _fields(item: Any) -> dict[str, Any]:
    """GeoJSON keeps them under `properties`, and ArcGIS under `attributes`."""
    fields = item.get("properties", item.get("attributes", item)) if isinstance(item, dict) else None
    return fields if isinstance(fields, dict) else {}


def _check_widths(table: Table, layout: Layout) -> None:
    """A program writes every cell of every row, so a short last row is a download that stopped."""
    width = len(table.headings)
    for number, row in table.records:
        if any(row[width:]):
            raise Unreadable(
                f"row {number:,} has {len(row)} cells under {width} headings, so its columns are not sure. "
                "A name or number that holds a comma needs quotation marks"
            )
    if layout is not _PLAIN and table.records:
        *others, (number, last) = table.records
        if len(last) < width and all(len(row) >= width for _, row in others) and not _is_footer(last):
            raise Unreadable(f"it is cut short: row {number:,} has {len(last)} of its {width} cells")


def _is_footer(row: list[str]) -> bool:
    first = next(filter(None, row))
    return bool(_TOTALS.fullmatch(first[:40])) or (len(row) == 1 and (first.count(" ") > 2 or not fold(first)))


def _read(layout: Layout, table: Table) -> IncidentFile:
    latest: dict[object, tuple[Report, Row]] = {}
    skipped, count = [], 0
    for row in table.rows():
        if table.headings and _is_totals(row):
            continue
        if (count := count + 1) > MOST_ROWS:
            raise Unreadable(f"it has more rows than the limit of {MOST_ROWS:,}")
        report = layout.read(row)
        if not fold(report.name):
            skipped.append(Skipped(row.place, "it has no incident name"))
        elif table.headings and sum(map(bool, row.record)) == 1 and (layout is not _PLAIN or _is_note(row)):
            skipped.append(Skipped(row.place, f"“{report.name[:40]}” looks like a note, and not an incident"))
        else:
            key = report.ids[0] if report.ids else (report.name.casefold(), report.agency, report.counties)
            if key in latest and not report.ids and not report.reported and report != latest[key][0]:
                skipped.append(Skipped(f"{report.name} ({latest[key][1].place})", f"{row.place} has the same name"))
            # With its time unread, a report that seems the older may be the latest.
            if report.reported is None or row.has_bad_clock:
                skipped += _faults(report, row)
                row.faults = []
            if key not in latest or _order(report) >= _order(latest[key][0]):
                latest[key] = report, row
    skipped += [fault for report, row in latest.values() if report.active for fault in _faults(report, row)]
    return IncidentFile(layout.title, _with_members([report for report, _ in latest.values()]), tuple(skipped))


def _faults(report: Report, row: Row) -> list[Skipped]:
    return [Skipped(f"{report.name} ({row.place})", f"{fault}; left unknown") for fault in row.faults]


def _with_members(reports: list[Report]) -> tuple[Report, ...]:
    members = Counter(fold(each.complex) for each in reports if each.complex and fold(each.complex) != fold(each.name))
    return tuple(
        replace(each, incidents_in_complex=members[fold(each.name)]) if members and fold(each.name) in members else each
        for each in reports
    )


def _is_totals(row: Row) -> bool:
    """True for a totals row: the word is in its first filled cell, or in place of the name."""
    return any(_TOTALS.fullmatch(cell[:40]) for cell in (next(filter(None, row.record)), row.raw(*plain.NAME)))


def _is_note(row: Row) -> bool:
    """A name alone is an incident, unless it reads like a footnote."""
    text = row.raw(*plain.NAME)
    return bool(re.match(r"(?i)[#*]|(?:notes?|sources?|generated|exported|printed|page|as of|end of)\b", text)) or (
        len(text.split()) > 7
    )


def _order(report: Report) -> tuple[float, bool]:
    """Of two reports made at one time, the final one is the later."""
    return report.reported.timestamp() if report.reported else 0, bool(report.reported) and not report.active
