"""The forms' tables as one workbook. Numbers stay numbers, and what is unknown stays an empty cell."""

from collections.abc import Sequence

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import PriorityList
from bot.store.tables.foundation import Document
from bot.workflows import filing, orders, priorities, resource_status
from bot.workflows.paperwork import resources
from bot.workflows.resource_status import AgencyStanding
from core.criteria import CRITERIA, PERIODS
from core.drawdown import totals
from core.resources import COUNTS, KINDS, Figure

Rows = list[list[object]]


def _list(ctx: Context, decided: PriorityList) -> Rows:
    header: list[object] = ["Priority", "Incident Name", "Jurisdiction", "Current", "Projected", "Change", "Comments"]
    adopted = filing.in_full(ctx, decided.adopted or decided.drafted)
    return [[*header, "Adopted"]] + [
        [line.rank, line.name, line.agency, line.total, line.projected_total, line.change, comment, adopted]
        for line in decided.ranking
        for comment in [priorities.comment_on(line)]
    ]


def _matrix(decided: PriorityList) -> Rows:
    criteria = [f"{code} {each.word}" for code, each in CRITERIA.items()]
    rows: Rows = [["Rank", "Incident Name", "Agency", "Period", *criteria, "Total", "Raters", "Critical needs"]]
    for line in decided.ranking:
        for period, needs in zip(PERIODS, (line.needs, line.projected_needs), strict=True):
            values = [getattr(line, period)[code] for code in CRITERIA]
            needed = "; ".join(map(str, needs))
            rows.append([line.rank, line.name, line.agency, period, *values, sum(values), line.raters, needed])
    return rows


def _counts(figure: Figure) -> list[object]:
    return [KINDS[figure.kind].label, figure.type, *(getattr(figure, count) for count in COUNTS)]


_COUNTS = ("Kind", "Type", "Assigned", "Assigned strike teams", "Available", "Available strike teams", "Unfilled")


def _by_agency(ctx: Context, standings: dict[str, AgencyStanding]) -> Rows:
    rows: Rows = [["Agency", *_COUNTS, "Reported", "Oldest carried figure"]]
    for seat, standing in standings.items():
        times = [moment and filing.in_full(ctx, moment) for moment in (standing.reported, standing.oldest)]
        rows += [[seat, *_counts(figure), *times] for figure in standing.figures]
    return rows


def _generic(standings: dict[str, AgencyStanding], requests: Sequence[orders.OpenRequests]) -> Rows:
    pairs = [f"{who} {count}" for who in (*standings, "Total") for count in ("committed", "available")]
    return [["Kind", "Type", *pairs, "Open, as reported", "Open, on order"]] + [
        [block["kind"], row["type"], *(n for pair in (*row["agencies"], row["total"], row["open"]) for n in pair)]
        for block in resources.blocks_of_428g(standings, requests)
        for row in block["rows"]
    ]


def issue(turn: Turn) -> Document:
    decided, standings, requests = priorities.adopted(turn), resource_status.standings(turn), orders.open_requests(turn)
    sheets: dict[str, Rows] = {
        "MACS 430": _list(turn, decided) if decided else [],
        "MACS 429": _matrix(decided) if decided else [],
        "MACS 405": [list(_COUNTS), *map(_counts, totals(resources.figures_of(standings)))],
        "MACS 405 by agency": _by_agency(turn, standings),
        "MACS 428G": _generic(standings, requests),
        "Open requests": resources.request_rows(requests),
    }
    filled = [{"name": name, "rows": rows} for name, rows in sheets.items() if rows[1:]]
    if not filled:
        raise Refusal("There are no figures, open requests or adopted list yet, so there are no tables.")
    return filing.issue(turn, "tables", "xlsx", "tables", {"sheets": filled})
