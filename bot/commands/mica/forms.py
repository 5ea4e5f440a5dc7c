"""The board's forms. Each offers only what its user may act on, and is submitted as the order that could be typed."""

from collections.abc import Callable, Sequence
from functools import partial

from bot.commands.mica.orders import carry_out
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.mica import ResourceRequest, ResourceRequestState
from bot.ui.blocks import Block, Note, Section
from bot.ui.forms import Checks, Field, Form, Person, Select, Text
from bot.views.mica.areas import waiting
from bot.workflows.mica import organization
from bot.workflows.mica.board import PARTICIPANT, STAGING, Board
from core.reading.mica.names import people_in, units_in, without_people
from core.reading.mica.orders import MicaOrder
from core.reading.typed import at

routes = Routes()
Parts = Sequence[Field | Block]
Orders = Callable[[Board, FormSubmission], list[MicaOrder]]


def _form(
    word: str, title: str, submit: str, orders: Orders | None = None
) -> Callable[[Callable[[Board, str], Parts]], None]:
    """Declares a form and its submission. By default the fields `target`, `units` and `text` make one order."""

    def register(parts: Callable[[Board, str], Parts]) -> None:
        @routes.form(f"mica.{word}", PARTICIPANT)
        def opened(ctx: Context, value: str) -> Form:
            board = Board.of(ctx)
            return Form(title, parts(board, value), submit, f"{board.activation.id}:{value}")

        @routes.submission(f"mica.{word}")
        def submitted(turn: Turn, answers: FormSubmission) -> None:
            board = Board.of(turn, answers.about.partition(":")[0])
            every = (orders or partial(_as_order, word))(board, answers)
            if not every:
                raise Refusal("Nothing was filled in or changed.")
            with turn.messages.gather():
                for order in every:
                    carry_out(turn, order)

    return register


def _as_order(word: str, board: Board, answers: FormSubmission) -> list[MicaOrder]:
    typed, others = units_in(answers.text("typed"))
    if others:
        raise Refusal(f"“{others[0]}” is not a unit. A unit has letters and a number, as in E61.", field="typed")
    units = tuple(dict.fromkeys([*answers.chosen("units"), *typed]))
    if word == "stage" and not units:
        raise Refusal("Name a unit, as in E61.", field="typed")
    return [MicaOrder(word, _target(answers), units, answers.text("text"), tuple(answers.chosen("from")))]


def _target(answers: FormSubmission) -> str:
    """What was chosen in the form, or else what it was opened for."""
    return answers.text("target") or answers.about.partition(":")[2]


def _one_of(label: str, options: dict[str, str], initial: str, otherwise: str) -> Select:
    if not options:
        raise Refusal(otherwise)
    return Select("target", label, options, next(iter(options)) if len(options) == 1 else initial)


def _areas(board: Board, initial: str, *, any_in_branch: bool = False) -> Select:
    initial = initial and board.area(initial).number
    own = filter(board.works_in if any_in_branch else board.leads, board.areas.values())
    options = {area.number: f"{area.title} {area.name}" for area in own}
    if initial and initial not in options:
        raise board.not_yours(board.areas[initial])
    return _one_of("Area", options, initial, f"No active area is yours. {board.active}")


def _emergency_options(board: Board) -> dict[str, str]:
    uncovered = {each.name for each in waiting(board)}
    own = (each for each in board.emergencies.values() if board.works_in(board.areas[each.area]))
    ordered = sorted(own, key=lambda each: each.name not in uncovered)
    return {each.name: f"{each.name} {'(no unit) ' * (each.name in uncovered)}{each.wording}" for each in ordered}


def _emergencies(board: Board, initial: str) -> Select:
    if initial:
        board.own_emergency(initial)
    return _one_of("Emergency", _emergency_options(board), initial, "No emergency is open in your area.")


def _unit_options(board: Board, *, staged: bool | None = None, anyones: bool = False) -> dict[str, str]:
    assignments = sorted(
        board.units.values(), key=lambda assignment: (assignment.place != STAGING, assignment.area, assignment.unit)
    )
    return {
        assignment.unit: f"{assignment.unit}, {board.where(assignment)}"
        for assignment in assignments
        if staged in (None, assignment.place == STAGING) and (anyones or board.works_in(board.areas[assignment.area]))
    }


def _units(options: dict[str, str], otherwise: str = "No unit is committed in your area.") -> Checks:
    if not options:
        raise Refusal(otherwise)
    return Checks("units", "Units", options)


@_form("report", "Report an emergency", "Report")
def _report(board: Board, value: str) -> Parts:
    hint = "A routine medical call or collision stays outside the plan, unless the disaster caused it."
    words = Text("text", "Where, and what is happening", placeholder="Main Street, water in a home", hint=hint)
    return [_areas(board, value, any_in_branch=True), words]


@_form("stage", "Stage units", "Stage")
def _stage(board: Board, value: str) -> Parts:
    return [_areas(board, value), Text("typed", "Units", placeholder="E61 E361")]


# The list shows where each unit is, so choosing a busy one is already a confirmed move.
@_form("assign", "Assign units", "Assign", partial(_as_order, "move"))
def _assign(board: Board, value: str) -> Parts:
    return [
        _emergencies(board, value),
        _units(_unit_options(board), "No unit is staged in your area. Stage one first."),
    ]


@_form("move", "Move units", "Move")
def _move(board: Board, value: str) -> Parts:
    places = {area.number: f"{area.title} staging" for area in board.areas.values()} | _emergency_options(board)
    across = f"A move between areas goes to the {board.operations_seat}."
    return [
        _units(_unit_options(board, anyones=True), "No unit is committed."),
        Select("target", "To", places, hint=across),
    ]


@_form("return", "Return to staging", "Return")
def _return(board: Board, value: str) -> Parts:
    return [_units(_unit_options(board, staged=False), "No unit of your area is away from staging.")]


@_form("release", "Release units", "Release")
def _release(board: Board, value: str) -> Parts:
    return [_units(_unit_options(board))]


@_form("lend", "Lend to another call", "Lend")
def _lend(board: Board, value: str) -> Parts:
    return [_units(_unit_options(board)), Text("text", "The unrelated call", hint="Return brings them back.")]


@_form("close", "Close an emergency", "Close it")
def _close(board: Board, value: str) -> Parts:
    return [_emergencies(board, value), Text("text", "Outcome", optional=True, hint="Its units go back to staging.")]


@_form("extract", "Extract an emergency", "Propose")
def _extract(board: Board, value: str) -> Parts:
    return [_emergencies(board, value), Text("text", "Why it is past initial attack", optional=True)]


def _conditions_given(board: Board, answers: FormSubmission) -> list[MicaOrder]:
    name, arrived, ic = _target(answers), tuple(answers.chosen("units")), tuple(answers.chosen("ic"))
    if away := [unit for unit in arrived if unit not in board.units or board.units[unit].place != name]:
        raise Refusal(f"{away[0]} is not assigned to {name}.", field="units")
    orders = [
        MicaOrder("ic", name, ic),
        MicaOrder("arrived", units=arrived),
        MicaOrder("conditions", name, text=answers.text("text")),
    ]
    return [order for order in orders if order.units or order.text]


@_form("conditions", "Report on conditions", "Record", _conditions_given)
def _conditions(board: Board, value: str) -> Parts:
    places = [value] if value else _emergency_options(board)
    there = {
        assignment.unit: f"{assignment.unit}, on {assignment.place}"
        for assignment in board.units.values()
        if assignment.place in places
    }
    crews = [
        Checks("units", "Now at scene", there, optional=True),
        Select("ic", "IC", there, optional=True, hint="If you name none, the first unit at scene is IC."),
    ]
    return [_emergencies(board, value), Text("text", "Conditions", multiline=True, optional=True), *crews * bool(there)]


@_form("request", "Request resources", "Request")
def _request(board: Board, value: str) -> Parts:
    own = _areas(board, value, any_in_branch=True)
    others = {area.number: f"{area.title} {area.name}" for area in board.areas.values()}
    hint = f"Left empty, it goes to the ECC. From another area, it goes to the {board.operations_seat}."
    return [
        Select("target", "For", {**own.options, **_emergency_options(board)}, own.initial),
        Text("text", "What is needed", placeholder="Two Type 3 engines"),
        *[Select("from", "From", others, optional=True, hint=hint)] * (len(others) > 1),
    ]


def _request_answered(word: str, board: Board, answers: FormSubmission) -> list[MicaOrder]:
    (order,) = _as_order(word, board, answers)
    return [MicaOrder(word, str(board.ctx.store.get(ResourceRequest, order.target).number), order.units, order.text)]


def _asked(board: Board, value: str) -> Section:
    request = board.ctx.store.get(ResourceRequest, value)
    if request.state != ResourceRequestState.OPEN:
        raise Refusal(f"Request {request.number} is already {request.state.label}.")
    return Section(f"Request {request.number}, for {request.target}: {request.wanted}")


@_form("fill", "Fill a request", "Fill", partial(_request_answered, "fill"))
def _fill(board: Board, value: str) -> Parts:
    staged = _unit_options(board, staged=True)
    return [
        _asked(board, value),
        Text("typed", "New units", placeholder="E61 E361", optional=True),
        *[Checks("units", "Units in staging", staged, optional=True)] * bool(staged),
        Text("text", "Note", placeholder="Sandbags on their way, 30 minutes", optional=True),
    ]


@_form("decline", "Decline a request", "Decline", partial(_request_answered, "decline"))
def _decline(board: Board, value: str) -> Parts:
    return [_asked(board, value), Text("text", "Why")]


def _details_given(board: Board, answers: FormSubmission) -> list[MicaOrder]:
    """An empty field keeps what is recorded."""
    area = board.area(_target(answers))
    details = {key: answers.text(key) for key in ("staging", "command_post", "net", "cad")}
    details["lead"] = " ".join([answers.text("lead"), *map(at, answers.chosen("person"))]).strip()
    given = {key: value for key, value in details.items() if value}
    return [MicaOrder("area", area.number, details=given)] if given else []


@_form("area", "Area details", "Save", _details_given)
def _area(board: Board, value: str) -> Parts:
    choice = _areas(board, "") if not value else None
    number = choice.initial if choice else value
    area = board.area(number) if number else None
    if area and not board.leads(area):
        raise board.not_yours(area)
    role = organization.labels(area)["lead"].capitalize() if area else "Supervisor or director"
    lead, division = area.lead if area else "", board.plan.division(number or "")
    usual = f"The plan names {division.resource}." if division and division.resource else ""
    labels = {"staging": "Staging area", "command_post": "Command post", "net": "Tactical net", "cad": "CAD number"}
    return [
        choice or Section(f"{area.title} {area.name}" if area else ""),
        Text("lead", f"{role}: radio identifier", without_people(lead), "C7100", optional=True, hint=usual),
        Person(
            "person",
            f"{role}: in Slack",
            next(iter(people_in(lead)), None),
            optional=True,
            hint="They may then act in this area.",
        ),
        *(Text(key, label, getattr(area, key, ""), optional=True) for key, label in labels.items()),
        Note("An empty field keeps what is recorded, and `none` clears it."),
    ]


def _positions_given(board: Board, answers: FormSubmission) -> list[MicaOrder]:
    seats = {"ops": board.plan.operations_chief, "command": board.plan.unified_command}
    new = (word for word, seat in seats.items() if answers.text(word) not in ("", *board.ctx.roster.holders(seat)))
    return [MicaOrder(word, text=at(answers.text(word))) for word in new]


@_form("command", "Command positions", "Save", _positions_given)
def _command(board: Board, value: str) -> Parts:
    plan = board.plan
    seats = {"ops": plan.operations_chief} | ({"command": plan.unified_command} if board.activation.level == 3 else {})
    return [
        Person(word, seat, next(iter(board.ctx.roster.holders(seat)), None), optional=True)
        for word, seat in seats.items()
    ]
