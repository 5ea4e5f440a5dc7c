"""The live board. When it cannot show everything it shows what needs a unit, and names the rest."""

from collections.abc import Iterator
from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.mica import Activation, Area, Emergency, UnitAssignment
from bot.ui.blocks import Block, Button, Buttons, Divider, Message, Note, Section
from bot.ui.text import Mrkdwn, bold, bullets, clip, labeled, lines
from bot.views.mica import areas, checklist
from bot.workflows.mica import activation, advice, organization, requests
from bot.workflows.mica.board import LENT, STAGING, Board
from core.names import counted, listed
from core.reading.typed import at

routes = Routes()
# The characters of text that a message can hold beside its buttons.
ROOM = 10_800
# How many emergencies an area spells out, and how many names it lists, from the fullest board to the barest.
DENSITIES = ((40, 200), (12, 200), (8, 200), (5, 200), (3, 200), (2, 60), (1, 30), (0, 15), (0, 0))


@routes.card(activation.CARD)
def card(ctx: Context, activation_id: int) -> Message:
    board = Board(ctx, ctx.store.get(Activation, activation_id))
    title = f"MICA Level {board.activation.level}: {board.activation.reason}"
    if board.activation.closed:
        return _ended(board, title, ctx.time.format(board.activation.closed))
    top = lines([bold(f"{title}.") + f" {_wanted(board)}", _counts(board), *_command(board)])
    above: list[Block] = [Section(top), Buttons(_work_buttons(board))]
    below: list[Block] = [
        Section(_requests(board)),
        *(Section(labeled("Advice", each.text), each.buttons[0]) for each in advice.standing(board)),
        *checklist.blocks(board),
        Buttons(_decision_buttons(board)),
        Note("Or reply here: `report`, `stage`, `assign`, `arrived`, `conditions`, `return`, `release`, `close`…"),
    ]
    room = ROOM - sum(len(Mrkdwn.escape(block.text)) for block in (*above, *below) if isinstance(block, Section | Note))
    fitted = _fitted(board, room)
    # In a row of their own: beside an area's text, a button takes a third of a phone's width.
    in_full = Buttons([board.button(f"Show {area.number}", f"show {area.number}") for area, _ in fitted])
    middle: list[Block] = []
    for area, text in fitted:
        middle += [Divider(), Section(text)] if area.is_branch else [Section(text)]
    return Message(
        f"{title}. {_wanted(board)}", [*above, *middle, in_full, *below], "The Show buttons give each area in full."
    )


def _fitted(board: Board, room: int) -> list[tuple[Area, Mrkdwn]]:
    """Each area's summary, at the fullest density that fits in `room` characters."""
    ordered = sorted(board.areas.values(), key=lambda area: (_branch_of(board, area), not area.is_branch, area.id))
    for spelled, named in DENSITIES:
        texts = [(area, areas.summary(board, area, spelled, named)) for area in ordered]
        if sum(len(text) for _, text in texts) <= room and max(len(text) for _, text in texts) < 2_900:
            break
    return texts


def _branch_of(board: Board, area: Area) -> str:
    return area.number if area.is_branch else area.branch * board.activation.branched


def _wanted(board: Board) -> str:
    """Who should do what next, for the top of the board."""
    if waiting := areas.waiting(board):
        return f"Supervisors, units are needed at {areas.listed_up_to([each.name for each in waiting], 6)}."
    if board.requests:
        seats = dict.fromkeys(requests.answering_seat(board, each) for each in board.requests)
        return f"{listed(seats)}, please answer {counted(len(board.requests), 'request')}."
    if not all(done for done, _ in checklist.steps(board)):
        return f"{board.plan.ecc}, please finish the activation steps below."
    return f"{board.plan.ecc} and supervisors, report each new emergency here."


def _counts(board: Board) -> str:
    places = [assignment.place for assignment in board.units.values()]
    staged, lent = places.count(STAGING), places.count(LENT)
    units = f"{len(places) - staged - lent} assigned, {staged} in staging" + f", {lent} lent" * bool(lent)
    emergencies = counted(len(board.emergencies), "open emergency", "open emergencies")
    return f"{emergencies}, {len(areas.waiting(board))} with no unit. Units: {units}."


def _command(board: Board) -> Iterator[str]:
    plan, roster = board.plan, board.ctx.roster
    if people := roster.holders(plan.operations_chief):
        yield labeled(plan.operations_chief, listed(map(at, people)))
    elif organization.needs_operations_chief(board):
        yield labeled(plan.operations_chief, f"⚠ none yet, so the {plan.duty_officer} acts")
    people = roster.holders(plan.unified_command)
    if people or board.activation.level == 3:
        yield labeled(f"{plan.unified_command} ({plan.area_command})", listed(map(at, people)) or "not filled")


def _requests(board: Board) -> Mrkdwn:
    shown = [
        f"{each.number}, for {each.target}: {clip(each.wanted, 60)} ({requests.answering_seat(board, each)})"
        for each in board.requests[:6]
    ]
    rest = areas.listed_up_to([str(each.number) for each in board.requests[6:]], 30)
    return lines([bold("Open requests") * bool(shown), bullets(shown), labeled("Also", rest)])


def _work_buttons(board: Board) -> list[Button]:
    buttons = [Button("Report…", "mica.report", style="primary"), Button("Stage…", "mica.stage")]
    if board.emergencies:
        buttons += [Button("Assign…", "mica.assign"), Button("Conditions…", "mica.conditions")]
        buttons += [Button("Close…", "mica.close")]
    if board.units:
        buttons += [Button("Return…", "mica.return"), Button("Release…", "mica.release")]
    return [*buttons, Button("Request resources…", "mica.request")]


def _decision_buttons(board: Board) -> list[Button]:
    can_branch = board.plan.branches and not board.activation.branched and len(board.divisions) > 1
    return [
        Button("Area details…", "mica.area"),
        *([Button("Move…", "mica.move"), Button("Lend…", "mica.lend")] if board.units else []),
        *([Button("Extract…", "mica.extract")] if board.emergencies else []),
        Button("Command positions…", "mica.command"),
        Button("Add areas or change level…", "mica.propose"),
        *([board.button("Branches", "branches", confirm="Propose expanding to branches?")] if can_branch else []),
        Button("Hand over my seat…", "seat.relief"),
        board.button("Record so far", "record"),
        board.button("End", "end", confirm="Propose returning to normal operations?"),
    ]


def _ended(board: Board, title: str, when: str) -> Message:
    emergencies = counted(len(board.all(Emergency)), "emergency", "emergencies")
    units = counted(len({assignment.unit for assignment in board.all(UnitAssignment)}), "unit")
    ended = f"Deactivated {when}. Every unit is released, and nothing more is needed here."
    masters = bullets(area.master + f", CAD {area.cad}" * bool(area.cad) for area in board.divisions)
    held = f"The record, posted in this channel, holds {emergencies} and the times of {units}."
    return Message(f"{title}. {ended}", [Section(lines([bold(f"{title}.") + f" {ended}", masters, held]))])


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    if (board := Board.current(ctx)) is None:
        return {"mica": None}

    def details(area: Area) -> dict[str, str | None]:
        return {key: getattr(area, key) or None for key in ("lead", "staging", "command_post", "net", "cad")}

    branches = (area for area in board.areas.values() if area.is_branch)
    return {
        "mica": {
            "level": board.activation.level,
            "areas": [{"division": area.number, "name": area.master} | details(area) for area in board.divisions],
            "branches": [{"branch": area.number, "name": area.name} | details(area) for area in branches],
            "incidents": list(board.emergencies),
            "units": {unit: assignment.place for unit, assignment in board.units.items()},
            "unit_areas": {unit: assignment.area for unit, assignment in board.units.items()},
            "requests": [request.number for request in board.requests],
        }
    }


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if board := Board.current(ctx):
        yield f"MICA Level {board.activation.level}, {board.activation.reason}. {board.active} {_counts(board)}"
    elif ctx.plan.mica:
        yield "The multi-incident plan is not activated."


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    if (board := Board.current(ctx)) is None:
        return
    for area in board.areas.values():
        if ctx.actor.user in board.leaders(area):
            if names := [each.name for each in areas.waiting(board) if each.area == area.number]:
                yield Owed(f"Units for {areas.listed_up_to(names, 10)}", [Button("Assign…", "mica.assign", names[0])])
            if lacks := organization.lacking(area):
                yield Owed(f"{area.title}: its {listed(lacks)}", [Button("Area details…", "mica.area", area.number)])
