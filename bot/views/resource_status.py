"""The MACS 405's card and form."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.call import Collection
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, Table, runs
from bot.ui.forms import Field, Form, Select, Text, same
from bot.ui.text import Mrkdwn, bold, bullets, labeled, lines
from bot.workflows import collections, resource_status
from bot.workflows.resource_status import AgencyStanding
from core.drawdown import Thresholds, counts_in_words, drawdown, in_form_order, of_kind, overlaps, totals
from core.names import listed
from core.reading.typed import at
from core.resources import KINDS, Figure, resource_label, type_label

routes = Routes()
_BUTTONS = (Button("Report", "405.report", style="primary"), Button("No change", "405.no_change"))
# The form's boxes, in addition to those that the seat already has figures for.
_USUAL = (
    *(Figure("engine", type_) for type_ in "136"),
    Figure("dozer"),
    *(Figure("crew", type_) for type_ in ("1", "2IA", "2")),
    *(Figure("helicopter", type_) for type_ in "12"),
    Figure("air_tanker"),
    Figure("water_tender"),
)


@routes.card("405")
def card(ctx: Context, collection_id: int) -> Message:
    collection = ctx.store.get(Collection, collection_id)
    standings, bands = resource_status.standings(ctx, collection), resource_status.thresholds(ctx)
    owing = resource_status.owing(ctx, standings)
    figures = [figure for standing in standings.values() for figure in standing.figures]
    if collection.closed:
        wanted = f"Closed {ctx.time.format(collection.closed)}; a newer 405 is in the channel."
    else:
        wanted = f"Figures wanted from {listed(owing)}." if owing else "Every agency has reported."
    blocks: list[Block] = [
        Section(bold("MACS 405 resource status.") + f" {wanted}"),
        Buttons([] if collection.closed else [*_BUTTONS, runs("Get a sheet", "macs sheet 405")]),
        Table(_totals(figures, bands)),
        Section(labeled("Overall drawdown", drawdown(figures, bands) or "")),
        *(Section(_agency_line(ctx, seat, standing, bands)) for seat, standing in standings.items()),
        Note(
            "Reply in the thread, as in `T3 engines 12/4`, which is assigned/available. Available means able to leave "
            f"your jurisdiction. A ? was never stated. Opened {ctx.time.format(collection.opened)}."
        ),
    ]
    return Message(f"MACS 405 resource status. {wanted}", blocks, "The printed 405 has every agency.")


def _amount(singles: int | None, teams: int | None) -> str:
    parts = [*([str(singles)] if singles is not None else []), *([f"{teams} S/T"] if teams is not None else [])]
    return " + ".join(parts) or "?"


def _totals(figures: list[Figure], bands: Thresholds) -> list[list[object]]:
    """The totals table. Drawdown is rated by kind, so a kind with several types also gets a row for all of them."""
    with_open = any(figure.open is not None for figure in figures)

    def row(label: str, total: Figure, adjective: str | None) -> list[object]:
        amounts = [_amount(total.assigned, total.assigned_teams), _amount(total.available, total.available_teams)]
        return [label, *amounts, *[total.open] * with_open, adjective]

    rows: list[list[object]] = [["Resource", "Assigned", "Available", *["Unfilled"] * with_open, "Drawdown"]]
    for kind in KINDS:
        ours = of_kind(figures, kind)
        by_type, adjective = totals(ours), drawdown(ours, bands)
        if len(by_type) == 1:
            rows.append(row(resource_label(kind, by_type[0].type), by_type[0], adjective))
        elif by_type:
            rows.append(
                row(
                    f"{KINDS[kind].label}, all",
                    totals(Figure(kind, None, **each.stated) for each in ours)[0],
                    adjective,
                )
            )
            rows += [row(f"{KINDS[kind].label} {type_label(each.type) or 'untyped'}", each, None) for each in by_type]
    return rows


def _agency_line(ctx: Context, seat: str, standing: AgencyStanding, bands: Thresholds) -> Mrkdwn:
    def brief(figure: Figure) -> str:
        assigned = _amount(figure.assigned, figure.assigned_teams)
        available = _amount(figure.available, figure.available_teams)
        pair = (
            f"{assigned}/{available}"
            if " " not in assigned + available
            else f"{assigned} assigned, {available} available"
        )
        return pair + ("" if figure.open is None else f", {figure.open} unfilled")

    kinds = []
    for kind in dict.fromkeys(figure.kind for figure in standing.figures):
        ours = of_kind(standing.figures, kind)
        adjective = drawdown(ours, bands)
        types = "; ".join(f"{type_label(each.type) or 'untyped' * (len(ours) > 1)}: {brief(each)}" for each in ours)
        kinds.append(f"{KINDS[kind].label} {types}".replace(" :", ":") + (f" ({adjective})" if adjective else ""))
    notes = [
        drawdown(standing.figures, bands),
        None if standing.drawdown is None else f"own drawdown level {standing.drawdown}",
        "from linked groups" if standing.rolled_up else None,
        f"entered by {at(standing.by)}" if standing.entered else None,
        f"{'some carried' if standing.reported else 'carried'} from "
        f"{ctx.time.format(standing.oldest)}, {age(ctx, standing)} old"
        if standing.oldest
        else None,
    ]
    return lines([bold(seat) + "".join(f" · {note}" for note in notes if note), bullets(kinds) or "No figures."])


def age(ctx: Context, standing: AgencyStanding) -> str:
    hours = round((ctx.now - (standing.oldest or ctx.now)).total_seconds() / 3600)
    return "under 1 h" if hours < 1 else f"{hours} h" if hours < 48 else f"{hours // 24} days"


def field_key(kind: str, type_: str | None) -> str:
    return f"{kind} {type_ or ''}".strip()


def seat_field(ctx: Context) -> tuple[str, list[Field]]:
    """The actor's agency if they have exactly one. Otherwise, a menu of the agencies that they may speak for."""
    own = [seat for seat in ctx.access.seats if seat in ctx.roster.agencies]
    if len(own) == 1:
        return own[0], []
    if not (own or ctx.access.coordinates):
        raise Refusal("You sit for no agency.")
    return "", [Select("seat", "For which agency?", same(own or ctx.roster.agencies))]


def report_form(ctx: Context) -> Form:
    seat, parts = seat_field(ctx)
    standing = resource_status.standings(ctx).get(seat, AgencyStanding())
    held = {field_key(each.kind, each.type): each for each in standing.figures}
    usual = [
        each for each in _USUAL if field_key(each.kind, each.type) not in held and not overlaps(each, standing.figures)
    ]
    for figure in [*standing.figures, *in_form_order(usual)]:
        is_pair = figure.stated.keys() == {"assigned", "available"}
        shown = f"{figure.assigned}/{figure.available}" if is_pair else counts_in_words(figure)
        parts.append(
            Text(
                field_key(figure.kind, figure.type),
                resource_label(figure.kind, figure.type),
                shown,
                "assigned/available",
                optional=True,
            )
        )
    own_level = None if standing.drawdown is None else str(standing.drawdown)
    parts += [
        Text(
            "more",
            "Anything else",
            placeholder="T2 engines 3/1, 2 T3 engine strike teams available",
            multiline=True,
            optional=True,
        ),
        Select("drawdown", "Your own drawdown level", same(["1", "2", "3"]), own_level, optional=True),
    ]
    how = Section(
        "Write `12/4` for 12 assigned and 4 available outside your jurisdiction. An empty box is unknown, not zero."
    )
    return Form(f"405: {seat}" if seat else "MACS 405", [how, *parts], "Report", seat)


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    rows = [
        {"agency": seat} | asdict(figure)
        for seat, figures in resource_status.figures(ctx).items()
        for figure in figures
    ]
    return {"resources": rows}


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if collections.current(ctx, "405"):
        figures = [figure for each in resource_status.figures(ctx).values() for figure in each]
        adjectives = {kind: drawdown(of_kind(figures, kind), resource_status.thresholds(ctx)) for kind in KINDS}
        owing = resource_status.owing(ctx)
        rated = ", ".join(f"{KINDS[kind].label} {adjective}" for kind, adjective in adjectives.items() if adjective)
        yield f"Resources: {rated or 'no figures yet'}." + (f" Owed by {listed(owing)}." if owing else "")


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    if collections.current(ctx, "405") and set(ctx.access.seats) & set(resource_status.owing(ctx)):
        yield Owed("Your resource figures (MACS 405)", _BUTTONS)
