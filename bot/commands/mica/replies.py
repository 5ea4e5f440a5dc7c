"""Replies under the board, and under a request."""

from bot.commands.mica.orders import carry_out, read
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import ChatMessage
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.mica import Emergency, EmergencyState, ExecutedOrder, ResourceRequest, ResourceRequestState
from bot.workflows.mica import activation, emergencies, requests
from bot.workflows.mica.board import PARTICIPANT, STAGING, Board, UnclearOrder, area_names
from core.names import listed
from core.reading.mica.answers import looks_like_request_answer, read_request_answer
from core.reading.mica.names import units_in
from core.reading.mica.orders import MicaOrder
from core.reading.mica.replies import read_reply
from core.reading.typed import Choice, Question, bare

routes = Routes()


def _orders(ctx: Context, text: str) -> list[MicaOrder | Question]:
    return read_reply(text, area_names(ctx))


@routes.thread(activation.CARD, PARTICIPANT, is_answer=lambda ctx, text: bool(_orders(ctx, text)))
def under_the_board(turn: Turn, reply: Reply) -> None:
    orders = _orders(turn, reply.text)
    if not orders and reply.before is None:
        return
    board = Board.of(turn, reply.card.subject_id)
    if reply.before is not None:
        _changed(turn, board, reply, orders)
        return
    with turn.messages.gather():
        for order in orders:
            try:
                question = order if isinstance(order, Question) else _carry_out_or_ask(turn, board, order, reply.ts)
            except Refusal as refusal:
                whole = " No line of that reply was carried out." * (len(orders) > 1)
                raise Refusal(refusal.why + whole, buttons=refusal.buttons) from None
            if question:
                turn.questions.ask(question)


def _is_edit(turn: Turn) -> bool:
    return isinstance(turn.event, ChatMessage) and bool(turn.event.version)


def _carry_out_or_ask(turn: Turn, board: Board, order: MicaOrder, source: str) -> Question | None:
    """Carries out one line of a reply, or returns the question to ask about it."""
    topic = " ".join([order.target, *order.units]) if order.units else ""
    if _is_edit(turn) and order.word not in ("report", "show"):
        why = "Editing a reply moves nothing. Tap to carry this out, or send it as a new reply."
        return Question(order.typed, why, (Choice(order.typed, order.typed),), topic)
    try:
        carry_out(turn, order)
    except UnclearOrder as doubt:
        return Question(order.typed, doubt.why, doubt.choices, topic)
    latest = turn.store.latest(Emergency) if order.word == "report" else None
    done = ExecutedOrder(source=source, entered_for=turn.actor.entered_for, typed=order.typed)
    turn.store.add(board.own(done)).reported = latest.name if latest else ""
    turn.questions.settle(*filter(None, [topic]))
    return None


def _changed(turn: Turn, board: Board, reply: Reply, orders: list[MicaOrder | Question]) -> None:
    """Handles an edited or deleted reply. Units may already be rolling, so only a report's wording is corrected."""
    rows = board.all(ExecutedOrder, source=reply.ts)
    rows = [row for row in rows if row.entered_for == turn.actor.entered_for] or rows
    done, now = [(row, read(turn, row.typed)) for row in rows], [] if reply.deleted else orders
    gone = [(row, order) for row, order in done if order not in now]
    new = [order for order in now if all(order != old for _, old in done)]
    reports = [(row, order) for row, order in gone if row.reported]
    reworded = [order for order in new if isinstance(order, MicaOrder) and order.word == "report"]
    for (row, old), order in zip(reports, reworded, strict=True) if len(reports) == len(reworded) else ():
        if order.target in ("", old.target):
            emergencies.correct_wording(turn, board, row.reported, order.text)
            row.typed = order.typed if order.target else f"report {old.target}: {order.text}"
            gone.remove((row, old))
            new.remove(order)
    if gone or new:
        reported = [board.emergency(row.reported, finished=True) for row, _ in gone if row.reported]
        advice = _how_to_undo(board, [order for _, order in gone], reported)
        why = f"{'Deleting' if reply.deleted else 'Editing'} a reply moves nothing. {advice}"
        if not turn.journal.recorded:
            raise Refusal(why)
        turn.messages.tell(why)


def _how_to_undo(board: Board, before: list[MicaOrder], reported: list[Emergency]) -> str:
    """Says where the units and emergencies stand, and which orders would undo the reply."""
    named = dict.fromkeys(unit for order in before for unit in order.units)
    assignments = [board.units[unit] for unit in named if unit in board.units][:10]
    facts = [f"{assignment.unit} is {board.where(assignment)}." for assignment in assignments]
    facts += [f"{each.name} is {each.state}." for each in reported]
    words = [f"`close {each.name}`" for each in reported if each.state == EmergencyState.OPEN]
    words += [
        f"`{'release' if assignment.place == STAGING else 'return'} {assignment.unit}`" for assignment in assignments
    ]
    words += [f"`stage AREA {unit}`" for unit in named if unit not in board.units]
    words += [f"`reopen {order.target}`" for order in before if order.word == "close"]
    undo = f"To undo it, reply {listed(words[:4], 'or')}. " if words else ""
    return " ".join([*facts, f"{undo}Send any other change as a new reply."])


@routes.thread(requests.CARD, PARTICIPANT, is_answer=lambda ctx, text: looks_like_request_answer(text))
def under_a_request(turn: Turn, reply: Reply) -> None:
    text, request = bare(reply.text), turn.store.get(ResourceRequest, reply.card.subject_id)
    answer = read_request_answer(reply.text, request.number)
    if reply.before is not None or (answer and _is_edit(turn)):
        raise Refusal("Changing a reply moves nothing. Send a new one, or undo a move with `return UNIT` on the board.")
    if answer:
        Board.of(turn, request.activation_id)
        order = read(turn, f"{answer.word} {request.number}: {answer.details}")
        carry_out(turn, order)
        return
    why = "Nothing has moved. Here I take `fill UNITS` or `decline: why`. Other orders go under the board."
    named = units_in(text)[0] if request.state == ResourceRequestState.OPEN and not text.endswith("?") else ()
    if named and requests.may_answer(Board.of(turn, request.activation_id), request):
        turn.questions.ask(Question(text, why, (Choice(f"Fill it with {listed(named)}", f"fill {' '.join(named)}"),)))
    elif _orders(turn, text):
        raise Refusal(why)
