"""Emergencies, from the first report to closing or extraction."""

from bot import events
from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.store.tables.mica import Area, Emergency, EmergencyState
from bot.ui.blocks import Button
from bot.ui.text import clip
from bot.workflows import votes
from bot.workflows.mica import advice, requests, units
from bot.workflows.mica.board import Board, area_names, checked, log, open_vote, set_latest
from core.consensus import Outcome
from core.mica.decisions import concurrence_of
from core.names import listed
from core.reading.mica.names import sounds_routine
from core.reading.typed import Choice, at

EXTRACTION = "mica_extract"


def _reported_area(board: Board, target: str, wording: str) -> Area:
    if "-" in target:
        choice = Choice(f"Record as conditions at {target}", f"conditions {target} {wording}")
        raise board.doubt(f"A new emergency takes a division's number, and I name it. {board.active}", [choice])
    number = area_names(board.ctx).get(target, target)
    if number in board.areas:
        return board.areas[number]
    why, add = board.inactive(number) if number else ("", [])
    # The number may be a house's, so each choice keeps it.
    whole, own = f"{target} {wording}".strip(), filter(board.works_in, board.areas.values())
    choices = [Choice(f"In {area.number} {area.name}", f"report {area.number}: {whole}") for area in own]
    question = f"{why} Which area is “{clip(whole, 100)}” in? {board.active}"
    raise board.doubt(question.strip(), [*add, *choices], "target")


def report_emergency(turn: Turn, board: Board, target: str, wording: str) -> None:
    """Records and names a new emergency. An area's count only rises, so a name is never used again."""
    wording = checked(wording, "the place and what is happening, as in `report 71 Main Street, water in a home`")
    area = _reported_area(board, target, wording)
    if not board.works_in(area):
        raise board.not_yours(area)
    twin = next((each for each in board.emergencies.values() if each.wording.lower() == wording.lower()), None)
    namer = board.areas.get(area.branch, area)
    namer.issued += 1
    name = f"{namer.prefix}-{namer.issued}"
    new = Emergency(name=name, area=area.number, wording=wording, opened=turn.now)
    turn.store.add(board.own(new))
    turn.journal.record("mica.reported", emergency=name, area=area.number, wording=wording)
    people = [at(user) for user in board.leaders(area) if user != turn.actor.user]
    text = f"{name}, {area.title}: {wording}" + (f"\n{listed(people)}, please assign units." if people else "")
    buttons = [Button("Assign units…", "mica.assign", name)]
    turn.messages.say(text, buttons, under=turn.store.card("mica", board.activation.id))
    advice.review(turn)
    cautions = [f"{twin.name} has the same words; close one if they are the same emergency."] if twin else []
    if sounds_routine(wording):
        cautions.append("A routine medical call or collision stays outside the plan, unless the disaster caused it.")
    turn.messages.tell(" ".join([f"That is {name}, in {area.title}: {wording.rstrip('.')}.", *cautions]))


def correct_wording(turn: Turn, board: Board, name: str, wording: str) -> None:
    emergency, wording = board.own_emergency(name, finished=True), checked(wording, "the corrected words")
    log(turn, board.activation, f"Corrected from: {emergency.wording}", name)
    turn.journal.record("mica.corrected", emergency=name, wording=wording, was=emergency.wording)
    emergency.wording = wording
    turn.messages.tell(f"{name} now reads: {wording}")


def record_conditions(turn: Turn, board: Board, name: str, words: str) -> None:
    emergency, words = board.own_emergency(name), checked(words, "the report on conditions")
    set_latest(turn, emergency, "conditions", words)
    log(turn, board.activation, f"Conditions: {words}", name)
    turn.journal.record("mica.conditions", emergency=name, words=words)
    turn.messages.tell(f"Conditions at {name}: {words}")


def close_emergency(turn: Turn, board: Board, name: str, outcome: str = "") -> None:
    emergency, assignments = board.own_emergency(name), board.units_at(name)
    finish(turn, emergency, EmergencyState.CLOSED, outcome and checked(outcome, "the outcome"))
    units.back_to_staging(turn, board, assignments)
    requests.cancel_for(turn, board, name, f"{name} was closed.")
    for vote in _extractions(turn, emergency):
        votes.end(turn, vote, Outcome.VOID, f"{name} was closed.")
    back = f" Back in staging: {listed(assignment.unit for assignment in assignments)}." if assignments else ""
    turn.messages.tell(f"{name} is closed.{back}")


def finish(turn: Turn, emergency: Emergency, state: EmergencyState, outcome: str) -> None:
    """Takes an emergency off the board, as closed or extracted. The caller moves its units."""
    emergency.state, emergency.closed, emergency.outcome = EmergencyState(state), turn.now, outcome
    turn.journal.record(f"mica.{state}", emergency=emergency.name, outcome=outcome)


def reopen_emergency(turn: Turn, board: Board, name: str) -> None:
    emergency = board.own_emergency(name, finished=True)
    if emergency.state != EmergencyState.CLOSED or not emergency.closed:
        raise Refusal(f"{name} is {emergency.state}. Only a closed emergency can be reopened.")
    log(
        turn,
        board.activation,
        f"Reopened. It was closed at {turn.time.format(emergency.closed)}. {emergency.outcome}",
        name,
    )
    emergency.state, emergency.closed, emergency.outcome, emergency.ic = EmergencyState.OPEN, None, "", ""
    turn.journal.record("mica.reopened", emergency=name)
    turn.messages.tell(f"{name} is open again, with no unit.")


def _extractions(turn: Turn, emergency: Emergency) -> list[Vote]:
    return [vote for vote in votes.open_votes(turn, EXTRACTION) if vote.subject["emergency"] == emergency.id]


def open_extraction_vote(turn: Turn, board: Board, name: str, reason: str) -> None:
    emergency, plan = board.own_emergency(name), board.plan
    if _extractions(turn, emergency):
        raise Refusal(f"A vote on extracting {name} is already open.")
    seats = [plan.duty_officer] + [plan.unified_command] * bool(turn.roster.holders(plan.unified_command))
    title = f"Make {name} ({clip(emergency.wording, 80)}) a separate incident"
    why = checked(reason or "It is past initial attack.", "the reason")
    open_vote(turn, EXTRACTION, title, concurrence_of(seats), {"emergency": emergency.id}, why)
    turn.messages.tell(f"{name} stays on the board until {listed(seats)} concur{'s' * (len(seats) == 1)}.")


def need_unified_command(turn: Turn, event: events.SeatGiven) -> None:
    """Adds a newly seated Unified Command to the seats that each open extraction vote needs."""
    if (plan := turn.plan.mica) and event.seat == plan.unified_command:
        for vote in votes.open_votes(turn, EXTRACTION):
            if plan.unified_command not in vote.terms.seats and turn.now < vote.expires:
                terms = concurrence_of([*vote.terms.seats, plan.unified_command])
                votes.amend(turn, vote, vote.title, terms, vote.subject)


def extract(turn: Turn, vote: Vote) -> None:
    """Makes the emergency a separate incident once its vote is adopted. Its units leave the plan with it."""
    emergency = turn.store.get(Emergency, vote.subject["emergency"])
    board = Board.of(turn, emergency.activation_id)
    assignments = board.units_at(emergency.name)
    finish(turn, emergency, EmergencyState.EXTRACTED, vote.reason)
    for assignment in assignments:
        units.leave(turn, board, assignment, f"extracted with {emergency.name}")
    requests.cancel_for(
        turn, board, emergency.name, f"{emergency.name} is now a separate incident, and orders its own."
    )
    seats = listed(answer.seat for answer in votes.concurring(turn, vote))
    log(
        turn, board.activation, f"Extracted as a separate incident. Concurring: {seats}.", emergency.name, decision=True
    )
    taken = f" It keeps {listed(assignment.unit for assignment in assignments)}." if assignments else ""
    turn.messages.say(
        f"Extracted: {emergency.name} ({emergency.wording}) is now a separate incident.{taken} "
        f"{board.plan.ecc}, please give it its own number and organization."
    )
    advice.review(turn)
