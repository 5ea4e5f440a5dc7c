"""The `/mica` words. A command, a mention, a reply, a button and a form all end in `carry_out`."""

from functools import partial

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.ui.blocks import Button, Message, runs
from bot.ui.text import clip
from bot.views.mica import areas
from bot.views.mica import board as views
from bot.workflows import delivery
from bot.workflows.mica import activation, advice, emergencies, organization, proposals, record, requests, units
from bot.workflows.mica.board import PARTICIPANT, Board, area_names
from core.mica.decisions import Proposal, ProposalAction
from core.reading.mica.names import people_in
from core.reading.mica.orders import MicaOrder, page_in, read_order
from core.reading.mica.replies import read_reply
from core.reading.typed import Choice, Question

routes = Routes()

# Each word's help, its usage, and the form that it opens when typed bare.
WORDS = {
    "propose": ("Propose an activation, or start Level 1", "LEVEL REASON: AREAS", "propose"),
    "add": ("Propose adding areas", "AREAS[: reason]", "propose"),
    "level": ("Propose a change of level", "LEVEL[: why]", "propose"),
    "branches": ("Propose expanding to branches", "[why]", ""),
    "end": ("Propose returning to normal operations", "[why]", ""),
    "area": ("Record an area's supervisor, staging, ICP, net and CAD number", "AREA [net Tac 5, …]", "area"),
    "ops": ("Name the Operations Chief", "@person", "command"),
    "command": ("Fill Unified Command, at Level 3", "@person", "command"),
    "stage": ("Commit units to an area's staging", "AREA UNITS", "stage"),
    "report": ("Name a new emergency", "AREA place and what is happening", "report"),
    "correct": ("Correct an emergency's wording", "EMERGENCY words", ""),
    "assign": ("Send staged units to an emergency", "EMERGENCY UNITS", "assign"),
    "move": ("Move busy units, or ask to move units between areas", "UNITS to EMERGENCY or AREA", "move"),
    "arrived": ("Record units at scene; the first is IC", "UNITS", "conditions"),
    "ic": ("Name an emergency's IC", "EMERGENCY UNIT", "conditions"),
    "conditions": ("Give a report on conditions", "EMERGENCY words", "conditions"),
    "return": ("Return units to staging", "UNITS", "return"),
    "release": ("Release units to their own agency", "UNITS", "release"),
    "lend": ("Lend units to an unrelated call", "UNITS: the call", "lend"),
    "close": ("Close an emergency and return its units", "EMERGENCY [outcome]", "close"),
    "reopen": ("Reopen an emergency", "EMERGENCY", ""),
    "extract": ("Propose an emergency as a separate incident", "EMERGENCY[: why]", "extract"),
    "request": ("Request resources", "AREA [from AREA:] what is needed", "request"),
    "fill": ("Fill a request", "NUMBER [UNITS]", ""),
    "decline": ("Decline a request, or cancel your own", "NUMBER: why", ""),
    "show": ("Show the board, an area or an emergency", "[AREA or EMERGENCY]", ""),
    "record": ("Post the record so far, as PDF and XLSX", "", ""),
}

# Given no more than its area or emergency, a word opens its form with that filled in.
FORM_FOR = dict.fromkeys(("area", "stage", "report", "request"), r"\d+") | dict.fromkeys(
    ("assign", "conditions"), r"\d+-\d+"
)


def carry_out(turn: Turn, order: MicaOrder) -> None:
    """Carries out one order, and reads it back to its sender."""
    if proposal := _proposal(order):
        proposals.submit_proposal(turn, proposal)
        return
    board, target, names, text = Board.of(turn), order.target, order.units, order.text
    if target and order.word in ("arrived", "return", "release"):
        units.require_at(board, names, target, order.word)
    match order.word:
        case "area" if not order.details:
            area = board.area(target)
            buttons = [Button("Open the form", "mica.area", area.number, "primary")]
            turn.messages.tell(f"Give the details of {area.title}.", buttons)
        case "area":
            organization.set_area_details(turn, board, target, order.details)
        case "ops" | "command":
            seat = board.plan.operations_chief if order.word == "ops" else board.plan.unified_command
            organization.fill_position(turn, board, seat, people_in(text))
        case "stage" | "assign":
            _check_kind_of_place(board, order)
            units.send_units(turn, board, target, names)
        case "move":
            requests.move_units(turn, board, target, names)
        case "report":
            emergencies.report_emergency(turn, board, target, text)
        case "correct":
            emergencies.correct_wording(turn, board, target, text)
        case "conditions":
            emergencies.record_conditions(turn, board, target, text)
        case "close":
            emergencies.close_emergency(turn, board, target, text)
        case "reopen":
            emergencies.reopen_emergency(turn, board, target)
        case "extract":
            emergencies.open_extraction_vote(turn, board, target, text)
        case "arrived":
            units.record_arrival(turn, board, names)
        case "ic":
            units.name_ic(turn, board, target, names)
        case "return":
            units.return_units(turn, board, names)
        case "release":
            units.release_units(turn, board, names)
        case "lend":
            units.lend_units(turn, board, names, text)
        case "request":
            requests.request_resources(turn, board, target, text, *order.areas)
        case "fill":
            requests.fill_request(turn, board, target, names, text)
        case "decline":
            requests.decline_request(turn, board, target, text)
        case "record":
            record.post(turn, board)
            turn.messages.tell("The record so far is on its way to the channel.")
        case _:
            turn.messages.tell(_shown(board, target, text))


def _proposal(order: MicaOrder) -> Proposal | None:
    match order.word:
        case "propose" | "add":
            return Proposal(ProposalAction.ACTIVATE, int(order.target or 0), order.text, order.areas)
        case "level":
            return Proposal(ProposalAction.ACTIVATE, int(order.target), note=order.text)
        case "branches" | "end":
            return Proposal(ProposalAction(order.word), note=order.text)
    return None


def _check_kind_of_place(board: Board, order: MicaOrder) -> None:
    area, emergency = board.destination(order.target)
    names = " ".join(order.units)
    if order.word == "stage" and emergency:
        choices = [Choice(f"Assign to {emergency.name}", f"assign {emergency.name} {names}")]
        why = f"{emergency.name} is an emergency, and `stage` takes an area."
    elif order.word == "assign" and not emergency:
        waiting = [each.name for each in areas.waiting(board) if each.area == area.number][:4]
        choices = [Choice(f"Assign to {name}", f"assign {name} {names}") for name in waiting]
        why = f"Which emergency in {area.title}?"
    else:
        return
    raise board.doubt(why, [*choices, Choice(f"Stage in {area.number}", f"stage {area.number} {names}")])


def _shown(board: Board, target: str, text: str) -> Message:
    if not target:
        return views.card(board.ctx, board.activation.id)
    if "-" in target:
        return areas.emergency_view(board, board.emergency(target, finished=True))
    return areas.page(board, board.area(target), page_in(text))


def read(ctx: Context, typed: str) -> MicaOrder:
    return _require_order(ctx, read_order(typed, area_names(ctx)))


def _require_order(ctx: Context, order: MicaOrder | Question) -> MicaOrder:
    if isinstance(order, Question):
        board = Board.current(ctx)
        raise board.doubt(order.why, order.choices) if board else Refusal(order.why)
    return order


def _typed(word: str, turn: Turn, rest: str) -> None:
    """Runs a `/mica` command. Outside the thread no line can be asked about, so one unclear line undoes them all."""
    orders = read_reply(f"{word} {rest}", area_names(turn), is_command=True)
    for order in orders:
        try:
            carry_out(turn, _require_order(turn, order))
        except Refusal as refusal:
            if len(orders) == 1:
                raise
            line = order.typed if isinstance(order, MicaOrder) else order.quote
            raise Refusal(f"“{clip(line, 100)}”: {refusal.why} No line was carried out.") from None


for _word, (_help, _usage, _form) in WORDS.items():
    _declare = routes.command(
        f"mica {_word}", PARTICIPANT, _help, _usage, _form and f"mica.{_form}", FORM_FOR.get(_word, "")
    )
    _declare(partial(_typed, _word))


@routes.command("mica", PARTICIPANT, "Show the board")
def overview(turn: Turn, words: str) -> None:
    if Board.current(turn):
        carry_out(turn, MicaOrder("show"))
    else:
        buttons = [runs("Propose an activation", "mica propose", "primary"), runs("Help", "macs help mica")]
        turn.messages.tell("The multi-incident plan is not activated.", buttons)


def _on_board(turn: Turn, value: str) -> tuple[Board, str]:
    activation_id, _, rest = value.partition(":")
    return Board.of(turn, activation_id), rest


@routes.button("mica.do", PARTICIPANT)
def do(turn: Turn, value: str) -> None:
    for line in _on_board(turn, value)[1].split("\n"):
        carry_out(turn, read(turn, line))


@routes.button("mica.noted", PARTICIPANT)
def noted(turn: Turn, value: str) -> None:
    advice.mark_noted(turn, *_on_board(turn, value))


@routes.button("mica.read", PARTICIPANT)
def notice_read(turn: Turn, value: str) -> None:
    board, notice = _on_board(turn, value)
    if notice != str(board.activation.notices):
        raise Refusal("The notice has changed since. Read the new one on the board.")
    activation.check_off_notice(turn, board)


@routes.button("mica.retry", PARTICIPANT)
def retry(turn: Turn, value: str) -> None:
    turn.messages.tell("Sending again." if delivery.retry_failed(turn) else "Nothing is waiting to be sent again.")
