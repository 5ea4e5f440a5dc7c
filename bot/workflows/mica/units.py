"""Moving units. Every check comes before the first change, so an order is carried out whole or not at all."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.mica import Area, Emergency, UnitAssignment
from bot.workflows.mica.board import LENT, STAGING, Board, UnclearOrder, checked, holding, log, reply_stamp, set_latest
from core.names import listed, nearest
from core.reading.typed import Choice

MOST_AT_ONCE = 100


@dataclass(frozen=True)
class Placement:
    """Where an order put its units. A unit is `named` but not `placed` if a later reply had already placed it.

    `left` holds the earlier assignments of the units that were busy, or came from another area.
    """

    area: Area
    emergency: Emergency | None
    named: Sequence[str]
    placed: Sequence[str]
    left: Sequence[UnitAssignment]


def _last_assignment(board: Board, unit: str) -> UnitAssignment | None:
    return board.units.get(unit) or board.ctx.store.latest(UnitAssignment, activation_id=board.activation.id, unit=unit)


def _not_superseded(turn: Turn, board: Board, units: Sequence[str]) -> list[str]:
    """Leaves out each unit that a later reply, which arrived first, has already placed."""
    if len(units) > MOST_AT_ONCE:
        raise Refusal(f"Name at most {MOST_AT_ONCE} units at a time.", field="units")
    stamp = reply_stamp(turn)
    late = [last for unit in units if stamp and (last := _last_assignment(board, unit)) and stamp < last.stamp]
    _require_own(board, late)
    return [unit for unit in units if all(unit != assignment.unit for assignment in late)]


def _read_back(units: Sequence[str], current: Sequence[str], done: str) -> str:
    late = [unit for unit in units if unit not in current]
    return " ".join(
        [f"{listed(current)}: {done}."] * bool(current) + [f"A later reply placed {listed(late)}."] * bool(late)
    )


def committed(board: Board, units: Sequence[str], order: str, stage_in: Area | None = None) -> list[UnitAssignment]:
    """Each unit's current assignment. An unknown unit raises `UnclearOrder`.

    `order` is the order being carried out, with `{}` for its units, so that a corrected one can be offered.
    """
    unknown = [unit for unit in units if unit not in board.units]
    if not unknown:
        return [board.units[unit] for unit in units]
    facts, choices = [], []
    for unit in unknown[:5]:
        last = _last_assignment(board, unit)
        gone = (
            f"{unit} left the plan at {board.ctx.time.format(last.ended)} ({last.ending})."
            if last and last.ended
            else ""
        )
        facts.append(gone or f"{unit} was never staged.")
    if stage_in:
        staged = [assignment.unit for assignment in board.units_at(STAGING, stage_in.number)]
        facts.append(f"{stage_in.title} staging holds {listed(staged[:20]) or 'no unit'}.")
        both = f"stage {stage_in.number} {' '.join(unknown)}\n{order.replace('{}', ' '.join(units))}"
        choices.append(Choice(f"Stage {listed(unknown)} in {stage_in.number}, and go on", both))
    if len(unknown) == 1 and (guess := nearest(unknown[0], board.units.keys() - set(units))):
        corrected = " ".join(guess if unit in unknown else unit for unit in units)
        choices.append(Choice(f"I meant {guess}", order.replace("{}", corrected)))
    raise board.doubt(" ".join(facts), choices, "units")


def _own(board: Board, units: Sequence[str], order: str) -> list[UnitAssignment]:
    assignments = committed(board, units, order)
    _require_own(board, assignments)
    return assignments


def _require_own(board: Board, assignments: Sequence[UnitAssignment]) -> None:
    """Refuses unless the actor leads each unit's home area, or the area of the emergency that it is on."""
    for assignment in assignments:
        emergency = board.emergencies.get(assignment.place)
        if not (board.leads(board.areas[assignment.area]) or (emergency and board.leads(board.areas[emergency.area]))):
            raise board.not_yours(board.areas[assignment.area], f"{assignment.unit} is")


def require_at(board: Board, units: Sequence[str], place: str, word: str) -> None:
    """Asks for confirmation if a unit is not where its sender says, since they may have named the wrong unit."""
    number = place if "-" in place else board.area(place).number
    for assignment in committed(board, units, f"{word} {{}}"):
        if number not in (assignment.place, assignment.area):
            choice = Choice(f"{word} {listed(units)} anyway", f"{word} {' '.join(units)}")
            raise board.doubt(f"{assignment.unit} is {board.where(assignment)}, not at {place}.", [choice])


def crosses(board: Board, assignment: UnitAssignment, area: Area, emergency: Emergency | None) -> bool:
    """True if this moves the unit to another area. An emergency between a branch and its own division does not."""
    home = board.areas[assignment.area]
    is_related = emergency is not None and (home.branch == area.number or area.branch == home.number)
    return home.number != area.number and not is_related


def send_units(
    turn: Turn, board: Board, target: str, units: Sequence[str], *, confirmed: bool = False, introduce: bool = False
) -> None:
    """Places the units, as `place_units` describes, and reads that back."""
    placement = place_units(turn, board, target, units, confirmed=confirmed, introduce=introduce)
    turn.messages.tell(in_words(board, placement))


def place_units(
    turn: Turn, board: Board, target: str, units: Sequence[str], *, confirmed: bool = False, introduce: bool = False
) -> Placement:
    """Commits units to an emergency, or to an area's staging.

    A busy unit moves only if that is `confirmed`. A new one goes straight to an emergency only with `introduce`.
    """
    area, emergency = board.destination(target)
    if not (board.works_in(area) if emergency else board.leads(area)):
        raise board.not_yours(area, f"{target} is" if emergency else "")
    current, place = _not_superseded(turn, board, units), emergency.name if emergency else STAGING
    if emergency and not introduce:
        home = next((each for each in (area, *board.divisions) if board.leads(each)), None)
        committed(board, current, f"assign {target} {{}}", home)
    known = [board.units[unit] for unit in current if unit in board.units]
    moving = [
        assignment
        for assignment in known
        if assignment.place != place or (not emergency and assignment.area != area.number)
    ]
    crossing = [assignment for assignment in moving if crosses(board, assignment, area, emergency)]
    if crossing and not board.is_operations:
        why = f"A move between areas goes through {holding(turn, board.operations_seat)}."
        raise _elsewhere(board, crossing, why, f"Ask the {board.operations_seat}", target, current)
    _require_own(board, moving)
    if not confirmed and (busy := [assignment for assignment in moving if assignment.place != STAGING]):
        to = target if emergency else f"{area.title} staging"
        raise _elsewhere(
            board, busy, "", f"Move {listed(assignment.unit for assignment in busy)} to {to}", target, current
        )
    left = [assignment for assignment in moving if assignment in crossing or assignment.place != STAGING]
    for unit in current:
        now = board.units.get(unit)
        _put(turn, board, unit, now.area if now and now not in crossing else area.number, place)
    turn.journal.record("mica.units_sent", units=current, area=area.number, place=place)
    return Placement(area, emergency, units, current, left)


def in_words(board: Board, placement: Placement) -> str:
    area, emergency = placement.area, placement.emergency
    done = f"assigned to {emergency.name}, {emergency.wording}" if emergency else f"in {area.title} staging"
    were = [f"{each.unit} was {board.where(each)}." for each in placement.left[:10]]
    return " ".join([_read_back(placement.named, placement.placed, done.rstrip(".")), *were])


def _elsewhere(
    board: Board, assignments: list[UnitAssignment], why: str, label: str, target: str, units: list[str]
) -> UnclearOrder:
    facts = " ".join(
        [*(f"{assignment.unit} is {board.where(assignment)}." for assignment in assignments[:10]), why]
    ).strip()
    new = [unit for unit in units if unit not in board.units]
    known = [unit for unit in units if unit in board.units or "-" in target]
    orders = [f"stage {board.destination(target)[0].number} {' '.join(new)}"] * bool(new) + [
        f"move {' '.join(known)} to {target}"
    ]
    return board.doubt(facts, [Choice(label, "\n".join(orders))], "units")


def _put(turn: Turn, board: Board, unit: str, area: str, place: str, note: str = "") -> None:
    stamp, now = reply_stamp(turn), board.units.get(unit)
    if now and (now.area, now.place, now.note) == (area, place, note):
        now.stamp = stamp
        return
    if now:
        leave(turn, board, now, {STAGING: "to staging", LENT: "lent"}.get(place, f"to {place}"))
    assignment = UnitAssignment(unit=unit, present=unit, area=area, place=place, note=note, began=turn.now, stamp=stamp)
    board.units[unit] = turn.store.add(board.own(assignment))


def leave(turn: Turn, board: Board, assignment: UnitAssignment, ending: str) -> None:
    """Ends a unit's assignment. `ending` says why, for the record."""
    assignment.present, assignment.ended, assignment.ending, assignment.stamp = (
        None,
        turn.now,
        ending,
        reply_stamp(turn),
    )
    del board.units[assignment.unit]
    emergency = board.emergencies.get(assignment.place)
    if emergency and not emergency.closed and emergency.ic == assignment.unit:
        emergency.ic = ""
        log(turn, board.activation, f"{assignment.unit} left, and is no longer IC.", emergency.name)
    turn.db.flush()  # frees the unit's name for its next assignment


def back_to_staging(turn: Turn, board: Board, assignments: Sequence[UnitAssignment]) -> None:
    for assignment in assignments:
        _put(turn, board, assignment.unit, assignment.area, STAGING)


def return_units(turn: Turn, board: Board, units: Sequence[str]) -> None:
    current = _not_superseded(turn, board, units)
    assignments = _own(board, current, "return {}")
    back_to_staging(turn, board, assignments)
    turn.journal.record("mica.units_returned", units=current)
    homes = listed(dict.fromkeys(board.areas[assignment.area].title for assignment in assignments))
    turn.messages.tell(_read_back(units, current, f"back in {homes} staging") + _uncovered(board, assignments))


def release_units(turn: Turn, board: Board, units: Sequence[str]) -> None:
    current = _not_superseded(turn, board, units)
    assignments = _own(board, current, "release {}")
    for assignment in assignments:
        leave(turn, board, assignment, "released")
    turn.journal.record("mica.units_released", units=current)
    turn.messages.tell(_read_back(units, current, "released to home agency") + _uncovered(board, assignments))


def lend_units(turn: Turn, board: Board, units: Sequence[str], call: str) -> None:
    current, call = _not_superseded(turn, board, units), checked(call or "an unrelated call", "the call", 200)
    assignments = _own(board, current, f"lend {{}}: {call}")
    for assignment in assignments:
        _put(turn, board, assignment.unit, assignment.area, LENT, call)
    turn.journal.record("mica.units_lent", units=current, call=call)
    then = f" Once clear, `return {' '.join(units)}` brings it back to its division."
    turn.messages.tell(_read_back(units, current, f"lent to {call}") + then + _uncovered(board, assignments))


def _uncovered(board: Board, left: Sequence[UnitAssignment]) -> str:
    places = dict.fromkeys(assignment.place for assignment in left if assignment.place in board.emergencies)
    return "".join(f" {name} is still open, with no unit." for name in places if not board.units_at(name))


def record_arrival(turn: Turn, board: Board, units: Sequence[str]) -> None:
    """Marks units as at scene. The first to arrive becomes IC."""
    assignments = _own(board, units, "arrived {}")
    if idle := [assignment for assignment in assignments if assignment.place not in board.emergencies]:
        raise board.doubt(f"{idle[0].unit} is {board.where(idle[0])}. Assign it to an emergency first.", field="units")
    facts = []
    for assignment in assignments:
        assignment.arrived, emergency = assignment.arrived or turn.now, board.emergencies[assignment.place]
        if not emergency.ic:
            emergency.ic, assignment.was_ic = assignment.unit, True
            log(turn, board.activation, f"{assignment.unit} is first at scene, and is IC.", emergency.name)
        facts.append(
            f"{assignment.unit}: at scene of {assignment.place}{', and is IC' * (emergency.ic == assignment.unit)}."
        )
    turn.journal.record("mica.units_arrived", units=list(units))
    turn.messages.tell(" ".join(facts))


def name_ic(turn: Turn, board: Board, name: str, units: Sequence[str]) -> None:
    emergency = board.own_emergency(name)
    if len(units) != 1:
        raise board.doubt(f"{name} has one IC. Name one unit.", field="ic")
    unit, assignment = units[0], board.units.get(units[0])
    if assignment is None or assignment.place != name:
        orders = [f"stage {emergency.area} {unit}"] * (not assignment) + [f"move {unit} to {name}", f"ic {name} {unit}"]
        choice = Choice(f"Assign {unit} to {name} as IC", "\n".join(orders))
        raise board.doubt(
            f"{unit} is {board.where(assignment) if assignment else 'not staged'}, not on {name}.", [choice], "ic"
        )
    set_latest(turn, emergency, "ic", unit)
    assignment.was_ic = True
    log(turn, board.activation, f"{unit} is IC.", name)
    turn.journal.record("mica.ic", emergency=name, unit=unit)
    turn.messages.tell(f"{emergency.ic or 'Nobody'} is {name} IC.")
