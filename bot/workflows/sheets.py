"""The MACS 405 and 429 as spreadsheets: handed out, filled in, and read back as their sender's reply."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.files.contents import has_header
from bot.files.limits import Unreadable
from bot.files.tables import Rows
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.workflows import collections, incidents, matrix, ratings, resource_status
from core.criteria import CRITERIA, PERIODS
from core.drawdown import in_form_order
from core.matrix import SeatRatings
from core.reading.figures import FigureReading, read_figure_table
from core.reading.file_names import hyphenated
from core.reading.ratings import RatingReading, read_rating_table
from core.resources import COUNTS, KINDS, Figure

HEADERS = {
    "405": ["Kind", "Type", "Assigned", "Assigned S/T", "Available", "Available S/T", "Open"],
    "429": ["Incident", "Period", *(f"{code} {criterion.word}" for code, criterion in CRITERIA.items()), "Needs"],
}
# A sheet has a row for each type of these kinds, and one row for each of the others.
_BY_TYPE = ("engine", "dozer", "crew", "helicopter", "air_tanker")
_GUIDE_405 = (
    "How to fill in the MACS 405",
    "A blank cell says nothing, and leaves the figure on record as it is. Type 0 for none.",
    "S/T counts strike teams: 5 engines, 2 dozers or 2 crews. Singles do not include their members.",
    "Available means available outside your jurisdiction. Open counts unfilled requests.",
    "Upload this file in the thread of the MACS 405.",
)


@dataclass(frozen=True)
class SheetReading:
    """`more_sheets` counts the workbook's later sheets in the same layout, which are not read."""

    figures: FigureReading | None = None
    ratings: RatingReading | None = None
    more_sheets: int = 0


def read(ctx: Context, form: str, sheets: Sequence[Rows]) -> SheetReading:
    """Reads an uploaded 405 or 429. A table with neither the form's header nor a clear row raises `Unreadable`."""
    is_ours = has_header(form, sheets[0])
    if form == "405":
        figures = read_figure_table(sheets[0], resource_status.other_agencies(ctx))
        if figures.figures or (is_ours and figures != FigureReading()):
            return SheetReading(figures=figures, more_sheets=len(sheets) - 1)
        raise Unreadable(f"I found no figures in it. A MACS 405 sheet has numbers under {', '.join(HEADERS[form])}")
    rated = read_rating_table(sheets[0], list(incidents.labels(incidents.ranked(ctx))))
    if rated.ratings or rated.needs or (is_ours and rated != RatingReading()):
        return SheetReading(ratings=rated, more_sheets=len(sheets) - 1)
    raise Unreadable(
        "I found no ratings or incidents in it. A MACS 429 sheet has numbers under Incident, Period, A1 to D2; "
        "a list of incidents has the columns name, agency, acres, contained, or is from CAL FIRE, WFIGS or the ICS-209"
    )


def record(turn: Turn, reading: SheetReading, name: str, source: str) -> None:
    if reading.figures:
        resource_status.record(turn, collections.require(turn, "405"), reading.figures, source)
    if reading.ratings:
        ratings.record(turn, collections.require(turn, "429"), reading.ratings, source)
    if reading.more_sheets:
        turn.messages.tell(
            f"Only the first such sheet of {name} is read. Upload each of the others as a file of its own."
        )


def hand_out(turn: Turn, form: str, *, blank: bool) -> None:
    """Posts a sheet to fill in. It holds only the seat's own answers, so returning it unchanged adopts no others."""
    held = [seat for seat in turn.access.seats if seat in turn.roster.agencies]
    seat = held[0] if len(held) == 1 and not blank else ""
    pages = _pages_405(turn, seat) if form == "405" else _pages_429(turn, seat)
    whose = hyphenated(seat) or "blank"
    name = f"macs-{form}-sheet-{whose}-{turn.time.local():%Y-%m-%d-%H%M%S}.xlsx"
    collection = collections.current(turn, form)
    card = turn.store.card(form, collection.id) if collection else None
    turn.messages.attach(
        turn.journal.issue(name, "", {"sheets": [{"name": title, "rows": rows} for title, rows in pages.items()]}),
        under=card,
    )
    place = f"the thread of the MACS {form}. Fill it in and upload it there"
    turn.messages.tell(
        f"{name} is on its way to {place if card else f'this channel. Upload it once a MACS {form} is open'}."
    )


def _pages_405(ctx: Context, seat: str) -> dict[str, list[Sequence[object]]]:
    own = resource_status.figures(ctx).get(seat, [])
    stated = {(figure.kind, figure.type) for figure in own}
    usual = [(kind, type_) for kind in KINDS for type_ in (KINDS[kind].types if kind in _BY_TYPE else (None,))]
    figures = in_form_order([*own, *(Figure(*row) for row in usual if row not in stated)])
    rows = [[KINDS[each.kind].label, each.type, *(getattr(each, count) for count in COUNTS)] for each in figures]
    return {"MACS 405": [HEADERS["405"], *rows], "Guide": [[line] for line in _GUIDE_405]}


def _pages_429(ctx: Context, seat: str) -> dict[str, list[Sequence[object]]]:
    candidates = matrix.candidates(ctx)
    given = {each.id: each.given.get(seat, SeatRatings()) for each in candidates}
    ranking = matrix.ranking(ctx, candidates)
    rows = [
        [line.name, period, *(_whole(getattr(given[line.incident_id], period).get(code)) for code in CRITERIA), None]
        for line in ranking
        for period in PERIODS
    ]
    today = [[rank, line.name, line.total, ", ".join(map(str, line.needs))] for rank, line in enumerate(ranking, 1)]
    bands = [[f"{code} {each.label}", *each.bands] for code, each in CRITERIA.items()]
    return {
        "MACS 429": [HEADERS["429"], *rows],
        "Ranking now": [["Rank", "Ranked incident", "Group's total", "Needs on record"], *today],
        "Guide": [["Criterion (0 is not applicable; a blank says nothing)", *map(str, range(1, 6))], *bands],
    }


def _whole(rating: float | None) -> int | None:
    """A rating for a cell. A half, which an `ok` can adopt from a median, cannot be typed and so is left blank."""
    return int(rating) if rating is not None and rating == int(rating) else None
