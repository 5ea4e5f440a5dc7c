"""Moving units. Every check comes before the first change, so an order is carried out whole or not at all."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.mica import Area, Emergency, Stint
from bot.workflows.mica.board import LENT, STAGING, Board, Doubt, checked, holding, log, reply_stamp, set_latest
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
    left: Sequence[Stint]


def _last_stint(board: Board, unit: str) -> Stint | None:
    return board.units.get(unit) or board.ctx.store.latest(Stint, activation_id=board.activation.id, unit=unit)


def _timely(turn: Turn, board: Board, units: Sequence[str]) -> list[str]:
    """Leaves out each unit that a later reply, which arrived first, has already placed."""
    if len(units) > MOST_AT_ONCE:
        raise Refusal(f"Name at most {MOST_AT_ONCE} units at a time.", field="units")
    stamp = reply_stamp(turn)
    late = [last for unit in units if stamp and (last := _last_stint(board, unit)) and stamp < last.stamp]
    _require_own(board, late)
    return [unit for unit in units if all(unit != stint.unit for stint in late)]


def _read_back(units: Sequence[str], timely: Sequence[str], done: str) -> str:
    late = [unit for unit in units if unit not in timely]
    return " ".join(
        [f"{listed(timely)}: {done}."] * bool(timely) + [f"A later reply placed {listed(late)}."] * bool(late)
    )


def committed(board: Board, units: Sequence[str], order: str, stage_in: Area | None = None) -> list[Stint]:
    """Where each unit is. `order` is the order in hand, with `{}` for its units, to offer again once mended."""
    unknown = [unit for unit in units if unit not in board.units]
    if not unknown:
        return [board.units[unit] for unit in units]
    facts, choices = [], []
    for unit in unknown[:5]:
        last = _last_stint(board, unit)
        gone = (
            f"{unit} left the plan at {board.ctx.time.format(last.ended)} ({last.ending})."
            if last and last.ended
            else ""
        )
        facts.append(gone or f"{unit} was never staged.")
    if stage_in:
        staged = [stint.unit for stint in board.units_at(STAGING, stage_in.number)]
        facts.append(f"{stage_in.title} staging holds {listed(staged[:20]) or 'no unit'}.")
        both = f"stage {stage_in.number} {' '.join(unknown)}\n{order.replace('{}', ' '.join(units))}"
        choices.append(Choice(f"Stage {listed(unknown)} in {stage_in.number}, and go on", both))
    if len(unknown) == 1 and (guess := nearest(unknown[0], board.units.keys() - set(units))):
        mended = " ".join(guess if unit in unknown else unit for unit in units)
        choices.append(Choice(f"I meant {guess}", order.replace("{}", mended)))
    raise board.doubt(" ".join(facts), choices, "units")


def _own(board: Board, units: Sequence[str], order: str) -> list[Stint]:
    stints = committed(board, units, order)
    _require_own(board, stints)
    return stints


def _require_own(board: Board, stints: Sequence[Stint]) -> None:
    """A unit answers to its own area, and to the one whose emergency it is working."""
    for stint in stints:
        emergency = board.emergencies.get(stint.place)
        if not (board.leads(board.areas[stint.area]) or (emergency and board.leads(board.areas[emergency.area]))):
            raise board.not_yours(board.areas[stint.area], f"{stint.unit} is")


def require_at(board: Board, units: Sequence[str], place: str, word: str) -> None:
    """Whoever says where a unit is, and is wrong, may have the wrong unit."""
    number = place if "-" in place else board.area(place).number
    for stint in committed(board, units, f"{word} {{}}"):
        if number not in (stint.place, stint.area):
            choice = Choice(f"{word} {listed(units)} anyway", f"{word} {' '.join(units)}")
            raise board.doubt(f"{stint.unit} is {board.where(stint)}, not at {place}.", [choice])


def crosses(board: Board, stint: Stint, area: Area, emergency: Emergency | None) -> bool:
    """Between a branch and one of its own divisions a unit can take an emergency, and keep its home."""
    home = board.areas[stint.area]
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
    timely, place = _timely(turn, board, units), emergency.name if emergency else STAGING
    if emergency and not introduce:
        home = next((each for each in (area, *board.divisions) if board.leads(each)), None)
        committed(board, timely, f"assign {target} {{}}", home)
    known = [board.units[unit] for unit in timely if unit in board.units]
    moving = [stint for stint in known if stint.place != place or (not emergency and stint.area != area.number)]
    crossing = [stint for stint in moving if crosses(board, stint, area, emergency)]
    if crossing and not board.is_operations:
        why = f"A move between areas goes through {holding(turn, board.operations_seat)}."
        raise _elsewhere(board, crossing, why, f"Ask the {board.operations_seat}", target, timely)
    _require_own(board, moving)
    if not confirmed and (busy := [stint for stint in moving if stint.place != STAGING]):
        to = target if emergency else f"{area.title} staging"
        raise _elsewhere(board, busy, "", f"Move {listed(stint.unit for stint in busy)} to {to}", target, timely)
    left = [stint for stint in moving if stint in crossing or stint.place != STAGING]
    for unit in timely:
        now = board.units.get(unit)
        _put(turn, board, unit, now.area if now and now not in crossing else area.number, place)
    turn.journal.record("mica.units_sent", units=timely, area=area.number, place=place)
    return Placement(area, emergency, units, timely, left)


def in_words(board: Board, placement: Placement) -> str:
    area, emergency = placement.area, placement.emergency
    done = f"assigned to {emergency.name}, {emergency.wording}" if emergency else f"in {area.title} staging"
    were = [f"{each.unit} was {board.where(each)}." for each in placement.left[:10]]
    return " ".join([_read_back(placement.named, placement.placed, done.rstrip(".")), *were])


def _elsewhere(board: Board, stints: list[Stint], why: str, label: str, target: str, units: list[str]) -> Doubt:
    facts = " ".join([*(f"{stint.unit} is {board.where(stint)}." for stint in stints[:10]), why]).strip()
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
    stint = Stint(unit=unit, present=unit, area=area, place=place, note=note, began=turn.now, stamp=stamp)
    board.units[unit] = turn.store.add(board.own(stint))


def leave(turn: Turn, board: Board, stint: Stint, ending: str) -> None:
    stint.present, stint.ended, stint.ending, stint.stamp = None, turn.now, ending, reply_stamp(turn)
    del board.units[stint.unit]
    emergency = board.emergencies.get(stint.place)
    if emergency and not emergency.closed and emergency.ic == stint.unit:
        emergency.ic = ""
        log(turn, board.activation, f"{stint.unit} left, and is no longer IC.", emergency.name)
    turn.db.flush()  # frees the unit's name for its next stint


def back_to_staging(turn: Turn, board: Board, stints: Sequence[Stint]) -> None:
    for stint in stints:
        _put(turn, board, stint.unit, stint.area, STAGING)


def return_units(turn: Turn, board: Board, units: Sequence[str]) -> None:
    timely = _timely(turn, board, units)
    stints = _own(board, timely, "return {}")
    back_to_staging(turn, board, stints)
    turn.journal.record("mica.units_returned", units=timely)
    homes = listed(dict.fromkeys(board.areas[stint.area].title for stint in stints))
    turn.messages.tell(_read_back(units, timely, f"back in {homes} staging") + _uncovered(board, stints))


def release_units(turn: Turn, board: Board, units: Sequence[str]) -> None:
    timely = _timely(turn, board, units)
    stints = _own(board, timely, "release {}")
    for stint in stints:
        leave(turn, board, stint, "released")
    turn.journal.record("mica.units_released", units=timely)
    turn.messages.tell(_read_back(units, timely, "released to home agency") + _uncovered(board, stints))


def lend_units(turn: Turn, board: Board, units: Sequence[str], call: str) -> None:
    timely, call = _timely(turn, board, units), checked(call or "an unrelated call", "the call", 200)
    stints = _own(board, timely, f"lend {{}}: {call}")
    for stint in stints:
        _put(turn, board, stint.unit, stint.area, LENT, call)
    turn.journal.record("mica.units_lent", units=timely, call=call)
    then = f" Once clear, `return {' '.join(units)}` brings it back to its division."
    turn.messages.tell(_read_back(units, timely, f"lent to {call}") + then + _uncovered(board, stints))


def _uncovered(board: Board, left: Sequence[Stint]) -> str:
    places = dict.fromkeys(stint.place for stint in left if stint.place in board.emergencies)
    return "".join(f" {name} is still open, with no unit." for name in places if not board.units_at(name))


def record_arrival(turn: Turn, board: Board, units: Sequence[str]) -> None:
    """The first unit at scene assumes command."""
    stints = _own(board, units, "arrived {}")
    if idle := [stint for stint in stints if stint.place not in board.emergencies]:
        raise board.doubt(f"{idle[0].unit} is {board.where(idle[0])}. Assign it to an emergency first.", field="units")
    facts = []
    for stint in stints:
        stint.arrived, emergency = stint.arrived or turn.now, board.emergencies[stint.place]
        if not emergency.ic:
            emergency.ic, stint.was_ic = stint.unit, True
            log(turn, board.activation, f"{stint.unit} is first at scene, and is IC.", emergency.name)
        facts.append(f"{stint.unit}: at scene of {stint.place}{', and is IC' * (emergency.ic == stint.unit)}.")
    turn.journal.record("mica.units_arrived", units=list(units))
    turn.messages.tell(" ".join(facts))


def name_ic(turn: Turn, board: Board, name: str, units: Sequence[str]) -> None:
    emergency = board.own_emergency(name)
    if len(units) != 1:
        raise board.doubt(f"{name} has one IC. Name one unit.", field="ic")
    unit, stint = units[0], board.units.get(units[0])
    if stint is None or stint.place != name:
        orders = [f"stage {emergency.area} {unit}"] * (not stint) + [f"move {unit} to {name}", f"ic {name} {unit}"]
        choice = Choice(f"Assign {unit} to {name} as IC", "\n".join(orders))
        raise board.doubt(f"{unit} is {board.where(stint) if stint else 'not staged'}, not on {name}.", [choice], "ic")
    set_latest(turn, emergency, "ic", unit)
    stint.was_ic = True
    log(turn, board.activation, f"{unit} is IC.", name)
    turn.journal.record("mica.ic", emergency=name, unit=unit)
    turn.messages.tell(f"{emergency.ic or 'Nobody'} is {name} IC.")
