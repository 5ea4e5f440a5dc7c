"""The MACS 405 and 428G."""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Document
from bot.ui.blocks import runs
from bot.workflows import filing, orders, resource_status
from bot.workflows.resource_status import AgencyStanding
from core.drawdown import drawdown, in_form_order, of_kind, totals
from core.names import listed
from core.reading.file_names import hyphenated
from core.reading.typed import at
from core.resources import KINDS, Figure, resource_label

_TYPES_ON_THE_405 = tuple("1234567")
_TYPES_ON_THE_428G = tuple("1234")


def figures_of(standings: dict[str, AgencyStanding]) -> list[Figure]:
    return [figure for standing in standings.values() for figure in standing.figures]


def _standings(ctx: Context, seat: str) -> dict[str, AgencyStanding]:
    found = {name: each for name, each in resource_status.standings(ctx).items() if seat in ("", name)}
    if not found:
        why = f"{seat or 'No agency'} has {'not ' * bool(seat)}reported figures, so there is nothing to print."
        raise Refusal(why, buttons=[runs("Open the 405", "macs 405")] if ctx.access.coordinates and not seat else [])
    return found


def _stem(form: str, seat: str) -> str:
    return f"{form}-{(hyphenated(seat) or 'agency') if seat else 'combined'}"


def _sum(figures: Sequence[Figure], kind: str) -> Figure:
    """All the types of a kind as one figure."""
    return next(iter(totals(Figure(kind, None, **each.stated) for each in of_kind(figures, kind))), Figure(kind))


def _approval(ctx: Context, standing: AgencyStanding) -> dict[str, str] | None:
    """An agency approves its figures by reporting or confirming them."""
    if standing.reported is None:
        return None
    name = f"by voice, entered by {at(standing.by)}" if standing.entered else at(standing.by)
    return {"name": name, "at": filing.in_full(ctx, standing.reported)}


def caveats(ctx: Context, standings: dict[str, AgencyStanding]) -> Iterator[str]:
    """What a reader of the group's totals must know."""
    if carried := [f"{seat} ({ctx.time.format(each.oldest)})" for seat, each in standings.items() if each.oldest]:
        yield f"Some figures are carried from an earlier report: {listed(carried)}."
    if silent := [seat for seat in resource_status.owing(ctx, standings) if seat not in standings]:
        yield f"No report from {listed(silent)}."
    if levels := [f"{seat} {each.drawdown}" for seat, each in standings.items() if each.drawdown is not None]:
        yield f"Agencies' own drawdown levels: {', '.join(levels)}."


def _remarks(ctx: Context, figures: Sequence[Figure]) -> Iterator[str]:
    bands = resource_status.thresholds(ctx)
    rated = [
        f"{each.label} {word}" for kind, each in KINDS.items() if (word := drawdown(of_kind(figures, kind), bands))
    ]
    if rated:
        yield f"Drawdown: {', '.join(rated)}. Overall {drawdown(figures, bands)}."
    if unfilled := [f"{resource_label(each.kind, each.type)} {each.open}" for each in totals(figures) if each.open]:
        yield f"Unfilled requests: {', '.join(unfilled)}."


def _sheet(ctx: Context, who: str, figures: Sequence[Figure], comments: Sequence[str], approved: Any) -> dict[str, Any]:
    summed = {(each.kind, each.type): each for each in totals(figures)}
    added = [type_ for type_ in dict.fromkeys(type_ for _, type_ in summed) if type_ not in _TYPES_ON_THE_405]
    types = [*_TYPES_ON_THE_405, *sorted(added, key=lambda type_: (type_ is None, type_))]

    def box(figure: Figure) -> list[int | None]:
        return [figure.assigned, figure.assigned_teams, figure.available, figure.available_teams]

    rows = [
        {
            "kind": each.label,
            "boxes": [*(box(summed.get((kind, type_), Figure(kind))) for type_ in types), box(_sum(figures, kind))],
        }
        for kind, each in KINDS.items()
    ]
    return {
        "who": who,
        "types": [type_ or "No type" for type_ in types],
        "rows": rows,
        "comments": [*_remarks(ctx, figures), *comments],
        "approved": approved,
    }


def _agency_sheet(ctx: Context, seat: str, standing: AgencyStanding) -> dict[str, Any]:
    comments = [
        f"Carried from {ctx.time.format(standing.oldest)}{', in part' * bool(standing.reported)}."
        if standing.oldest
        else "",
        f"The agency's own drawdown level is {standing.drawdown}." if standing.drawdown is not None else "",
    ]
    sheet = _sheet(ctx, seat, standing.figures, list(filter(None, comments)), _approval(ctx, standing))
    return sheet | filing.dated(ctx, standing.reported or standing.oldest)


def issue_405(turn: Turn, seat: str = "") -> Document:
    """One agency's, or else the combined one followed by each agency's."""
    standings = _standings(turn, seat)
    sheets = [_agency_sheet(turn, name, standing) for name, standing in standings.items()]
    if not seat:
        comments = [f"Totals of {listed(standings)}.", *caveats(turn, standings)]
        combined = _sheet(turn, f"{turn.plan.title}, combined", figures_of(standings), comments, filing.approval(turn))
        sheets.insert(0, combined | filing.dated(turn))
    return filing.issue(turn, _stem("405", seat), "pdf", "405", {"sheets": sheets})


def blocks_of_428g(
    standings: dict[str, AgencyStanding], requests: Sequence[orders.OpenRequests]
) -> list[dict[str, Any]]:
    """A block for each kind, in single resources. Requests may be both reported and on order, so are never added."""
    ordered = [Figure(each.kind, each.type, open=each.open) for each in requests if each.kind]
    known = (each for each in ordered if each.type in (None, *KINDS[each.kind].types))
    on_order = {(each.kind, each.type): each.open for each in totals(known)}
    summed = {(each.kind, each.type): each for each in totals(figures_of(standings))}
    held = [{(each.kind, each.type): each for each in standing.figures} for standing in standings.values()]

    def pair(figure: Figure | None) -> list[int | None]:
        return [figure.assigned_units, figure.available_units] if figure else [None, None]

    blocks = []
    for kind, about in KINDS.items():
        used = {type_ for each, type_ in (*summed, *on_order) if each == kind}
        usual = {type_ for type_ in _TYPES_ON_THE_428G if type_ in about.types}
        rows = [
            {
                "type": figure.type or "No type",
                "agencies": [pair(each.get(key)) for each in held],
                "total": pair(summed.get(key)),
                "open": [summed[key].open if key in summed else None, on_order.get(key)],
            }
            for figure in in_form_order(Figure(kind, type_) for type_ in used | usual)
            for key in [(kind, figure.type)]
        ]
        blocks += [{"kind": about.label, "rows": rows}] if used else []
    return blocks


def request_rows(requests: Sequence[orders.OpenRequests]) -> list[list[object]]:
    rows: list[list[object]] = [
        [each.incident, each.label, each.open, each.unfilled, each.overdue] for each in requests
    ]
    return [["Incident", "Resource", "Open", "Unable to fill", "Overdue"], *rows]


def issue_428g(turn: Turn, seat: str = "") -> Document:
    """Resource orders belong to the group, so an agency's own form leaves them out."""
    requests = [] if seat else orders.open_requests(turn)
    standings = resource_status.standings(turn) if requests else _standings(turn, seat)
    data = {
        "agencies": list(standings),
        "blocks": blocks_of_428g(standings, requests),
        "requests": request_rows(requests),
        "comments": [] if seat else list(caveats(turn, standings)),
        "approved": _approval(turn, standings[seat]) if seat else filing.approval(turn),
    }
    when = (standings[seat].reported or standings[seat].oldest) if seat else None
    return filing.issue(turn, _stem("428g", seat), "pdf", "428g", data | filing.dated(turn, when))
