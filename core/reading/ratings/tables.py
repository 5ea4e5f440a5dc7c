"""A MACS 429 as rows of cells: a row for each incident, a row for each rating, or the form's own grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from core.criteria import CRITERIA, HIGHEST, Period
from core.names import fold
from core.needs import CODES
from core.reading.cells import HEADER_WITHIN, Rows, cell_at, column_name, is_total, quoted, whole_number
from core.reading.incident_names import Names
from core.reading.needs import read_needs, says_none
from core.reading.ratings.lines import RatingReply, name_doubt
from core.reading.ratings.phrasing import tokens_of
from core.reading.ratings.statements import IncidentNeeds, RatingLine, Statement
from core.reading.tokens import NUMBER_WORDS, cleaned, phrases

NO_TABLE = "I found no ratings in that table. It needs a header such as Incident, Period, A1, A2."
_HEADERS = {
    "incident": "incident, incidents, incidentname, name, fire, firename, fires",
    "period": "period, when, timeperiod, currentprojected, currentorprojected, ratingscurrentprojected",
    "criterion": "criterion, criteria, code, factor, item, category",
    "rating": "rating, ratings, score, value",
    "needs": "needs, need, criticalneeds, criticalresourceneeds, resourceneeds",
    "skip": """notes, note, comments, comment, remarks, agency, unit, acres, size, contained, percentcontained, rank,
        ranking, priority, area, gacc, date, time, updated, id, number, incidentnumber, incidentoverallranking, row,
        overall, overallrating, ratedby, rater, raters, description, dateoperationalperiod""",
}
_ROLES = {word: role for role, words in _HEADERS.items() for word in phrases(words)}
_SUBTOTAL = re.compile(r"\W*(?:section\s+)?[A-F](?:\W*$|[.:)]\s+\D)|\W*at current and projected", re.I)
_NEED_ROW = re.compile(rf"({'|'.join(CODES)})\b\s*(?:[=:-].*)?", re.S)
_NOUNS = {"AF": "fixed wing", "AR": "helicopters", "HC": "crews", "BD": "dozers", "WE": "engines"}
_NOUNS |= {"SE": "structure engines", "OH": "overhead", "OT": "resources of other kinds"}
_PERIODS: dict[str, Period] = {"c": "current", "now": "current", "p": "projected"}
_NO_NAMES = Names(())
_LONGEST_LABEL = 120


@dataclass(frozen=True)
class Label:
    """What a header, or the first cell of a row of the form, says. `code` is a criterion's or a need's."""

    role: str
    code: str = ""
    period: Period | None = None


@lru_cache(maxsize=4096)
def _label(cell: str) -> Label:
    if not cell or len(cell) > _LONGEST_LABEL:
        return Label("unknown" if cell else "blank")
    if role := _ROLES.get(fold(cell), "skip" if cell == "#" else ""):
        return Label(role)
    if need := _NEED_ROW.fullmatch(cell):
        return Label("needs", need[1])
    if _SUBTOTAL.match(cell) or is_total(cell):
        return Label("skip")
    tokens = tokens_of(cleaned(cell), _NO_NAMES)
    periods = {token.value for token in tokens if token.role == "period"}
    period = next(iter(periods)) if len(periods) == 1 else None
    criteria = [token for token in tokens if token.role == "criterion"]
    coded = [token for token in criteria if token.text[-1].isdigit()]
    roles = {token.role for token in tokens} - {"period", "filler", "link", "break", "stop", "(", ")", "/"}
    scale = re.search(r"\b0\s*(?:-|to)\s*5\b", cell)
    codes = {token.value for token in coded or criteria}
    if len(codes) == 1 and ("number" not in roles or scale):
        (code,) = codes
        if coded or "name" not in roles or fold(CRITERIA[code].label)[:10] == fold(cell)[:10]:
            return Label("rating", code, period)
    if roles <= {"needs"} and (roles or period):
        return Label("needs" if roles else "rating", "", period)
    return Label("unknown")


def _labels(row: Sequence[str]) -> list[Label]:
    return [_label(cell_at(row, index)) for index in range(len(row))]


def _is_long_header(row: Sequence[str]) -> bool:
    if any(whole_number(cell) is not None for cell in row):
        return False
    labels = _labels(row)
    roles = [label.role for label in labels]
    coded = sum(label.role == "rating" and bool(label.code) for label in labels)
    named = "incident" in roles
    return (named and (coded > 0 or "needs" in roles or {"criterion", "rating"} <= set(roles))) or coded > 1


def is_header(row: Sequence[str]) -> bool:
    """For text that is parted by commas, bars or spaces, where a header must be plain to see."""
    first = _label(cell_at(row, 0)).role
    plain = all(label.role != "unknown" for label in _labels(row)) or first == "incident"
    return len(row) > 1 and ((plain and _is_long_header(row) and first != "rating") or first == "criterion")


def read_table(rows: Rows, reply: RatingReply) -> bool:
    """Adds the table to the reply. False where no row is a header."""
    filled = [index for index, row in enumerate(rows[: HEADER_WITHIN * 10]) if any(cell.strip() for cell in row)]
    for index in filled[:HEADER_WITHIN]:
        if _is_long_header(rows[index]):
            _read_long(rows, index, reply)
            return True
        for place, label in enumerate(_labels(rows[index][:3])):
            if label.role == "rating" and label.code and index > filled[0]:
                return _read_grid(rows, index, place, reply)
    return False


class _Cells:
    """Gathers the cells of one row or column into a line."""

    def __init__(self, quote: str, where: str) -> None:
        self.statement = Statement()
        self.line = RatingLine(quote, [self.statement], where=where)

    def ask(self, where: str, why: str) -> None:
        if not self.statement.doubt:
            self.line.where, self.statement.doubt = where, why

    def rate(self, cell: str, period: Period, code: str, where: str) -> None:
        word = fold(cell)
        number = 0 if word in ("na", "none", "notapplicable") else NUMBER_WORDS.get(word, whole_number(cell))
        if number is None or number > HIGHEST:
            self.ask(where, f"“{cell[:60]}” is not a rating from 0 to {HIGHEST}.")
        elif self.statement.values.setdefault((period, code), number) != number:
            self.ask(where, f"{code} is rated twice.")

    def need(self, cell: str, period: Period, code: str, where: str) -> None:
        """On the form a row's code says what a bare count or type is of."""
        reading = read_needs(cell)
        if code and not says_none(cell) and any(need.code != code for need in reading.needs):
            uncoded = all(need.code == "OT" and not need.kind for need in reading.needs)
            said = f"Overhead: {cell}" if code == "OH" and whole_number(cell) is None else f"{cell} {_NOUNS[code]}"
            reading = read_needs(said) if uncoded else reading
        elif code == "OT" and whole_number(cell):
            reading = read_needs(f"{cell} {_NOUNS[code]}")
        if reading.questions:
            self.ask(where, reading.questions[0].why)
        elif reading.needs or not code:
            self.statement.needs.append(IncidentNeeds("", period, reading.needs))

    def add_to(self, reply: RatingReply, name: str, where: str) -> None:
        statement = self.statement
        if not (statement.values or statement.needs or statement.doubt):
            return
        fits = reply.names.matching(name) if 0 < len(name) <= _LONGEST_LABEL * 2 else []
        if len(fits) == 1:
            statement.incident = fits[0]
        else:
            self.line.where = where
            statement.unnamed(*name_doubt(name, fits, reply.names, reply.incidents))
        reply.lines.append(self.line)


def _title_period(rows: Rows, reply: RatingReply) -> Period:
    said = " ".join(cell for row in rows for cell in row).lower()
    return reply.period if "projected" not in said or "current" in said else "projected"


def _period_in(cell: str) -> Period | None:
    return _PERIODS.get(cell.lower()) or _label(cell).period


def _read_long(rows: Rows, top: int, reply: RatingReply) -> None:
    header, labels = rows[top], _labels(rows[top])
    roles = [label.role for label in labels]
    unnamed = next((index for index, role in enumerate(roles) if role in ("blank", "unknown")), None)
    named_at = roles.index("incident") if "incident" in roles else unnamed
    title, name = _title_period(rows[:top], reply), "" if named_at is not None else reply.heading
    for index in range(top + 1, len(rows)):
        row = rows[index]
        cells = [(place, cell) for place in range(len(row)) if (cell := cell_at(row, place))]
        if not cells or list(map(fold, row)) == list(map(fold, header)):
            continue
        own = cell_at(row, named_at) if named_at is not None else ""
        if any(is_total(cell) for cell in (own, cells[0][1])) and not reply.names.exactly(own):
            continue
        # A merged cell names the incident once for its rows.
        name = own or (name if "period" in roles or "criterion" in roles or named_at is None else "")
        found, period, code = _Cells(quoted(row), f"Row {index + 1}"), title, ""

        def where(place: int, index: int = index) -> str:
            return f"Row {index + 1}, {column_name(place, cell_at(header, place))}"

        for place, cell in cells:
            role = roles[place] if place < len(roles) else "blank"
            if role == "period" and (said := _period_in(cell)):
                period = said
            elif role == "period" and len(cells) > 2:
                found.ask(where(place), f"“{cell[:60]}” is not current or projected.")
            elif role == "criterion":
                code = code or _label(cell).code
        for place, cell in cells:
            label = labels[place] if place < len(labels) else Label("blank")
            if label.role == "rating" and (label.code or code) in CRITERIA:
                found.rate(cell, label.period or period, label.code or code, where(place))
            elif label.role == "needs":
                found.need(cell, label.period or period, label.code, where(place))
            elif label.role == "rating":
                found.ask(where(place), "I cannot tell which criterion this rates.")
            elif label.role in ("blank", "unknown") and place != named_at and whole_number(cell) in range(HIGHEST + 1):
                found.ask(where(place), "I do not know what this column rates.")
        found.add_to(reply, name, where(named_at or 0))


def _read_grid(rows: Rows, first: int, labeled_at: int, reply: RatingReply) -> bool:
    """Criteria down, and incidents across. A name holds for its Current and Projected columns."""
    heads = [row for row in rows[:first] if _label(cell_at(row, labeled_at)).role != "skip"]
    width = max(len(row) for row in rows[: first + HEADER_WITHIN])
    places = range(labeled_at + 1, width)
    timed = next((row for row in heads if any(_label(cell_at(row, place)).period for place in places)), ())
    rest = [row for row in heads if row is not timed and any(cell_at(row, place) for place in places)]
    known = [row for row in heads if any(reply.names.exactly(_unperiod(cell_at(row, place))) for place in places)]
    titled = [row for row in rest if _label(cell_at(row, labeled_at)).role == "incident"]
    named = next(iter(titled or known or rest[-1:]), ())
    if not named and not timed:
        return False
    alone = next((cell for row in heads for cell in row if cell.strip() and reply.names.exactly(cell)), reply.heading)
    title, name = _title_period([row for row in heads if row is not timed and row is not named], reply), ""
    for place in places:
        own, period = cell_at(named, place), _label(cell_at(timed, place)).period
        if _label(own).role in ("skip", "criterion") or _label(cell_at(timed, place)).role == "skip":
            continue
        if said := re.search(r"\b(?:current|projected|proj)\b", own, re.I):
            own, period = _unperiod(own), _label(said[0]).period
        own = "" if _label(own).role == "rating" and not reply.names.exactly(own) else own
        name = own or (
            alone if not any(map(str.strip, named[labeled_at + 1 : place])) else name if period == "projected" else ""
        )
        column = column_name(place, f"{name} {period or ''}")
        found, quote = _Cells("", column.capitalize()[0] + column[1:]), [name]
        for index in range(first, len(rows)):
            if not (cell := cell_at(rows[index], place)):
                continue
            said_label = cell_at(rows[index], labeled_at)
            label, where = _label(said_label), f"Row {index + 1}, {column}"
            if label.role == "rating" and label.code:
                if whole_number(cell) is None and _label(cell).code == label.code:
                    continue
                found.rate(cell, period or label.period or title, label.code, where)
            elif label.role == "needs":
                found.need(cell, period or label.period or title, label.code, where)
            elif label.role == "unknown" and whole_number(cell) in range(1, HIGHEST + 1):
                found.ask(where, f"“{said_label[:60]}” is not a criterion that I know.")
            else:
                continue
            quote += [f"{label.code or said_label} {cell}"] if len(quote) < HEADER_WITHIN else []
        found.line.quote = quoted(quote)
        # The blank form has zeros under the columns that no incident uses.
        if name or any(found.statement.values.values()) or found.statement.doubt or found.statement.needs:
            found.add_to(reply, name, found.line.where)
    return True


def _unperiod(cell: str) -> str:
    return re.sub(r"[\s(:-]*\b(?:current|projected|proj)\b\)?", "", cell[: _LONGEST_LABEL * 2], flags=re.I).strip()
