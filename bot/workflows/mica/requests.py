"""Requests for resources. The ECC fills them, except that the Operations Chief decides any that cross areas."""

from collections.abc import Sequence

from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.mica import ResourceRequest, ResourceRequestState
from bot.workflows.mica import advice, units
from bot.workflows.mica.board import Board, checked, holding
from core.names import listed
from core.reading.mica.names import only_units, units_in
from core.reading.typed import at

CARD = "mica_request"


def answering_seat(board: Board, request: ResourceRequest) -> str:
    return board.operations_seat if request.crosses else board.plan.duty_officer


def may_answer(board: Board, request: ResourceRequest) -> bool:
    return board.is_operations if request.crosses else board.acts_anywhere


def request_resources(turn: Turn, board: Board, target: str, wanted: str, source: str = "") -> None:
    """Opens a request. `source` is the area to draw on, if the request names one."""
    area, emergency = board.destination(target)
    if not board.works_in(area):
        raise board.not_yours(area)
    wanted = checked(wanted, "what is needed, as in `request 71 two Type 3 engines`", 300)
    named = [board.units[unit] for unit in units_in(wanted)[0] if unit in board.units]
    other = board.area(source) if source else area
    crosses = other is not area or any(units.crosses(board, assignment, area, emergency) for assignment in named)
    asked = {assignment.unit: assignment.id for assignment in named} if len(named) == len(only_units(wanted)) else {}
    wanted += f", from {other.title}" if other is not area else ""
    _open(turn, board, emergency.name if emergency else area.number, wanted, crosses, asked)


def move_units(turn: Turn, board: Board, target: str, names: Sequence[str]) -> None:
    """Moves units from wherever they are, or asks the Operations Chief if that crosses areas."""
    area, emergency = board.destination(target)
    assignments = units.committed(board, names, f"move {{}} to {target}", area)
    if board.is_operations or not any(units.crosses(board, assignment, area, emergency) for assignment in assignments):
        units.send_units(turn, board, target, names, confirmed=True)
        return
    if not (board.works_in(area) or all(board.leads(board.areas[assignment.area]) for assignment in assignments)):
        raise board.not_yours(area)
    target, asked = (
        emergency.name if emergency else area.number,
        {assignment.unit: assignment.id for assignment in assignments},
    )
    if twin := next((each for each in board.requests if (each.target, each.units) == (target, asked)), None):
        raise Refusal(f"Request {twin.number} already asks for that.")
    _open(turn, board, target, listed(names), True, asked)


def _open(turn: Turn, board: Board, target: str, wanted: str, crosses: bool, asked: dict[str, int]) -> None:
    last = turn.store.latest(ResourceRequest, activation_id=board.activation.id)
    request = ResourceRequest(
        activation_id=board.activation.id,
        number=last.number + 1 if last else 1,
        target=target,
        wanted=wanted,
        crosses=crosses,
        units=asked,
        user_id=turn.actor.user,
        opened=turn.now,
    )
    turn.store.add(request)
    turn.journal.record("mica.requested", request=request.number, target=target, wanted=wanted, crosses=crosses)
    turn.cards.post(CARD, request.id)
    seat = answering_seat(board, request)
    for user in turn.roster.holders(seat) if crosses else ():
        turn.cards.post(CARD, request.id, to=user)
    advice.review(turn)
    turn.messages.tell(
        f"Request {request.number} is with {holding(turn, seat)}: {wanted}. Nothing moves until it is filled."
    )


def numbered(board: Board, number: str) -> ResourceRequest:
    """The open request with that number."""
    request = next((each for each in board.all(ResourceRequest) if str(each.number) == number), None)
    if request is None:
        waiting = listed(str(each.number) for each in board.requests)
        raise board.doubt(f"There is no request {number}. Open: {waiting or 'none'}.")
    if request.state != ResourceRequestState.OPEN:
        raise Refusal(f"Request {number} is already {request.state.label}.")
    return request


def _require_answerer(board: Board, request: ResourceRequest) -> None:
    if not may_answer(board, request):
        raise Refusal(f"Request {request.number} is for {holding(board.ctx, answering_seat(board, request))}.")


def fill_request(turn: Turn, board: Board, number: str, names: Sequence[str], note: str = "") -> None:
    """Fills a request. With no `names` it sends the units that were asked for by name, or none, as for sandbags."""
    request = numbered(board, number)
    _require_answerer(board, request)
    if not names:
        names = [assignment.unit for assignment in units.committed(board, list(request.units), f"fill {number} {{}}")]
    done = "No unit has moved."
    if names:
        # The Operations Chief agrees to what was asked, and not to pulling a unit off work that it took since.
        unmoved = all(request.units.get(name) == board.units[name].id for name in names if name in board.units)
        placement = units.place_units(turn, board, request.target, names, confirmed=unmoved, introduce=True)
        done = units.in_words(board, placement)
    _close(
        turn,
        request,
        ResourceRequestState.FILLED,
        ". ".join(filter(None, [listed(names), note and checked(note, "the note")])),
    )
    turn.messages.tell(f"Request {number} is filled. {done}")


def decline_request(turn: Turn, board: Board, number: str, reason: str) -> None:
    """Declines a request, or cancels it if the actor is the one who asked."""
    request = numbered(board, number)
    is_own = request.user_id == turn.actor.user
    if not is_own:
        _require_answerer(board, request)
    reason = "" if is_own and not reason else checked(reason, f"the reason, as in `decline {number}: none available`")
    _close(turn, request, ResourceRequestState.CANCELED if is_own else ResourceRequestState.DECLINED, reason)
    turn.messages.tell(f"Request {number} is {request.state.label}.")


def cancel_for(turn: Turn, board: Board, name: str, why: str) -> None:
    """Cancels the open requests for an emergency that has left the board."""
    for request in board.requests:
        if request.target == name:
            _close(turn, request, ResourceRequestState.CANCELED, why)


def _close(turn: Turn, request: ResourceRequest, state: ResourceRequestState, answer: str) -> None:
    end(turn, request, state, answer)
    if request.user_id != turn.actor.user:
        news = f"{at(turn.actor.user)} {state.label} your request {request.number} ({request.wanted})"
        turn.messages.dm(request.user_id, f"{news}: {answer}" if answer else f"{news}.")


def end(turn: Turn, request: ResourceRequest, state: ResourceRequestState, answer: str) -> None:
    request.state, request.answer, request.closed = ResourceRequestState(state), answer, turn.now
    turn.journal.record(f"mica.request_{state}", request=request.number, answer=answer)
    turn.cards.retire(CARD, request.id)
