"""A MACS 405 as rows of cells.

A count's kind, type and status each come from its column's header or from a label in its row. So one reader takes
the long sheet, the form's own grid, and either of them turned on its side.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from core.names import fold
from core.reading.cells import HEADER_WITHIN, Rows, cell_at, column_name, is_total, quoted, whole_number
from core.reading.figures.clauses import Count
from core.reading.figures.columns import LONGEST_LABEL, NOTHING, ROLES, Column, Facets, columns_of, facets_of, is_header
from core.reading.figures.counts import entry_of
from core.reading.figures.entries import Entry, FigureLine
from core.reading.figures.lines import FigureReply, foreign
from core.reading.figures.phrasing import COUNTS, agency_in, tokens_of
from core.reading.resource_phrases import sized
from core.reading.resource_words import Resource
from core.reading.tokens import Token, cleaned, has
from core.resources import KINDS

NO_TABLE = "I found no figures in that table. It needs a header such as Kind, Type, Assigned, Available."
_UNSTATED = {"na", "tbd", "unk", "unknown", "null", "notapplicable", "alltypes", "all", "any", "untyped", "notype"}
_PAIR = ("assigned", "available")
# The four corners of a cell on the printed form.
_CORNERS = (("assigned", False), ("assigned", True), ("available", False), ("available", True))


def read_table(rows: Rows, report: FigureReply) -> bool:
    """Adds the table's rows to the report. False where no row is a header."""
    filled = (index for index, row in enumerate(rows) if any(cell.strip() for cell in row))
    top = next((index for _, index in zip(range(HEADER_WITHIN), filled, strict=False) if is_header(rows[index])), None)
    if top is None:
        return False
    for row in rows[:top]:
        report.read(" ".join(row) if _is_report(row) else " ".join(re.sub(r"\d", "", cell) for cell in row))
    table = _Table(rows, report)
    index = table.start(top)
    while index < len(rows):
        if table.is_new_header(rows[index]):
            index = table.start(index)
        else:
            table.read(index)
            index += 1
    return True


def _is_report(row: Sequence[str]) -> bool:
    """Whether a row outside the table's body gives figures or a drawdown level, rather than a title or a signature."""
    tokens = tokens_of(cleaned(" ".join(row)[:400]))
    return has(tokens, "drawdown") or (
        has(tokens, "resource") and has(tokens, *COUNTS) and has(tokens, "status", "pair")
    )


class _Table:
    def __init__(self, rows: Rows, report: FigureReply) -> None:
        self.rows, self.report = rows, report
        self.columns: list[Column] = []
        self.title = Facets(report.headings.resource, report.headings.value("status"), report.headings.legend)
        self.above = NOTHING
        self.section = NOTHING
        self.cornered = False

    def start(self, top: int) -> int:
        self.columns, first = columns_of(self.rows, top)
        if not any(column.role == "label" for column in self.columns):
            # The kinds stand under `Type`, under some other word, or under nothing.
            for index, column in enumerate(self.columns):
                cells = (cell_at(row, index) for row in self.rows[first : first + HEADER_WITHIN])
                if column.role != "skip" and any(facets_of(cell) for cell in cells if cell):
                    self.section = column.facets
                    self.columns[index] = Column("type" if column.role == "type" else "label", column.header)
                    break
        counts = [index for index, column in enumerate(self.columns) if column.role == "count"]
        typed = all(self.columns[i].facets.resource.type and not self.columns[i].facets.status for i in counts)
        spaced = all(b - a == 2 for a, b in pairwise(counts))
        self.cornered = len(counts) > 1 and typed and spaced
        return first

    def is_new_header(self, row: Sequence[str]) -> bool:
        cells = [cell for cell in row if cell.strip()]
        return len(cells) > 1 and any(ROLES.get(fold(cell)) in ("label", "type") for cell in cells) and is_header(row)

    def read(self, index: int) -> None:
        row = self.rows[index]
        cells = [(place, cell) for place in range(len(row)) if (cell := cell_at(row, place))]
        by_role: dict[str, list[tuple[int, str]]] = {}
        for place, cell in cells:
            by_role.setdefault(self._role(place), []).append((place, cell))
        labels = sorted(by_role.get("label", []) + by_role.get("type", []))
        if not cells or any(is_total(cell) for _, cell in [*labels, *by_role.get("agency", []), cells[0]]):
            return
        line = FigureLine(quoted(row), doubt=self.report.headings.doubt, where=f"Row {index + 1}")
        facets, fault = self._labeled(labels)
        counts = [(place, cell) for place, cell in by_role.get("count", []) if fold(cell) not in _UNSTATED]
        strays = [(place, cell) for place, cell in by_role.get("unknown", []) if whole_number(cell)]
        if not counts and not strays:
            self._without_counts(row, labels, facets, fault)
            return
        if fault is not None and not any(whole_number(cell) is not None or "/" in cell for _, cell in counts + strays):
            self._without_counts(row, labels, facets, fault)
            return
        if fault is not None and re.match(r"\d\.\s|.*:$|macs\b|date\b|signature", cells[0][1], re.I):
            return
        if fault is not None:
            self._ask(line, fault, f"“{cell_at(row, fault)[:60]}” is not a kind, type or status that I know.")
        for place, cell in counts if fault is None else ():
            entries = self._entries(cell, facets, place, second_row=not labels)
            line.entries += entries
            if why := next((entry.doubt for entry in entries if entry.doubt), ""):
                self._ask(line, place, why)
        for place, _ in strays:
            self._ask(line, place, "I do not know what this column counts.")
        if agency := agency_in(" ".join(cell for _, cell in labels + by_role.get("agency", [])), self.report.agencies):
            line.doubt = line.doubt or foreign(agency)
        self.report.lines.append(line)

    def _role(self, place: int) -> str:
        if self.cornered and 0 < place <= len(self.columns) and self.columns[place - 1].role == "count":
            return "count"
        role = self.columns[place].role if place < len(self.columns) else "blank"
        return "unknown" if role == "blank" else role

    def _ask(self, line: FigureLine, place: int, why: str) -> None:
        if "column" not in line.where:
            header = self.columns[place].header if place < len(self.columns) else ""
            line.where, line.doubt = f"{line.where}, {column_name(place, header)}", why

    def _labeled(self, labels: Sequence[tuple[int, str]]) -> tuple[Facets, int | None]:
        """What the row's labels say, or the column of one that is unclear. A blank kind repeats the one above."""
        found = NOTHING
        for place, cell in labels:
            if fold(cell) in _UNSTATED | {"none"} or fold(cell) in self.report.agencies:
                continue
            facets = facets_of(cell, self.columns[place].role == "type")
            if not (both := found.plus(facets) if facets else None):
                self.above = NOTHING
                return found, place
            found = both
        if found.resource.kind is None and (labels or self.cornered):
            above = self.above.resource
            typed = found.resource.type or found.resource.size or not found.status
            found = replace(found, resource=replace(found.resource, kind=above.kind))
            if not typed:
                found = replace(found, resource=replace(found.resource, type=above.type, size=above.size))
        self.above = found
        return found, None

    def _without_counts(
        self, row: Sequence[str], labels: Sequence[tuple[int, str]], facets: Facets, fault: int | None
    ) -> None:
        if fault is not None and _is_report(row):
            self.report.read(" ".join(row))
        elif fault is None and len(labels) == 1 and (own := facets_of(labels[0][1])):
            # A row such as `Strike teams` heads those under it.
            unnamed = not (own.resource.kind or own.resource.type or own.resource.size)
            self.section = own if unnamed else self.section

    def _entries(self, cell: str, row: Facets, place: int, second_row: bool) -> list[Entry]:
        right = self.cornered and (place >= len(self.columns) or self.columns[place].role != "count")
        facets = row.plus(self.columns[place - right].facets)
        if facets is None:
            return [Entry([], "The row and the column disagree about what this counts.")]
        for outer in self.section, self.title:
            facets = facets.plus(outer) or facets
        resource, status = sized(facets.resource), facets.status
        if self.cornered and whole_number(cell) is not None and not status:
            status, teams = _CORNERS[2 * second_row + right]
            resource = replace(resource, teams=teams)
        if resource.teams and resource.kind and not KINDS[resource.kind].team and whole_number(cell) == 0:
            return []
        counted = _counts_in(cell, status)
        if counted is None:
            return [Entry([], f"“{cell[:60]}” is not a count.")]
        return [
            entry_of(Count(token), resource, own or status, [bool(teams or resource.teams)], facets.legend or _PAIR)
            for token, own, teams in counted
        ]


def _counts_in(cell: str, status: str | None) -> list[tuple[Token, str | None, bool]] | None:
    """The counts of one cell, each with the status that it gives itself and whether it is of strike teams."""
    if (number := whole_number(cell)) is not None:
        return [(Token("number", cell, number), None, False)]
    if not status and re.fullmatch(r"\d{1,4}(?:[\s/,]+\d{1,4}){3}", cell):
        numbers = [Token("number", each, int(each)) for each in re.findall(r"\d+", cell)]
        return [
            (token, *corner) for token, corner in zip(numbers, _CORNERS, strict=True) if token.value or not corner[1]
        ]
    counts: list[tuple[Token, str | None, bool]] = []
    for token in tokens_of(cleaned(cell)) if len(cell) <= LONGEST_LABEL else [Token("word")]:
        if token.role in COUNTS:
            counts.append((token, None, False))
        elif counts and token.role == "status" and counts[-1][0].role != "pair" and status in (None, token.value):
            counts[-1] = (counts[-1][0], token.value, counts[-1][2])
        elif counts and token.value == Resource(teams=True):
            counts[-1] = (*counts[-1][:2], True)
        elif token.role != "break":
            return None
    return counts or None
