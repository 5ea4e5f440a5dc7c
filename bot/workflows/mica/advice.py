"""Advice on growing the organization. Each step is posted once, and stays on the board while its evidence holds."""

from dataclasses import dataclass

from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.mica import Emergency, EmergencyState
from bot.ui.blocks import Button
from bot.workflows.mica.board import Board, holding, log
from core.mica.advice import AdviceStep, Workload, advise

STEPS: dict[AdviceStep, str] = {
    AdviceStep.LEVEL_2: "Level 2",
    AdviceStep.LEVEL_3: "Level 3, with Unified Command",
    AdviceStep.BRANCHES: "expanding to branches",
    AdviceStep.DISPATCH: "opening Expanded Dispatch",
    AdviceStep.TEAM: "a regional Type 3 incident management team",
}


@dataclass(frozen=True)
class StandingAdvice:
    step: AdviceStep
    text: str
    buttons: list[Button]


def standing(board: Board) -> list[StandingAdvice]:
    """The advice that the workload calls for now, except what has been marked as noted."""
    activation = board.activation
    load = Workload(
        level=activation.level,
        busy=len({each.area for each in board.emergencies.values()} & {area.number for area in board.divisions}),
        emergencies=len(board.emergencies),
        requests=len(board.requests),
        extracted=len(board.all(Emergency, state=EmergencyState.EXTRACTED)),
        branched=activation.branched,
        can_branch=bool(board.plan.branches),
    )
    found = []
    for step, evidence in advise(load, board.plan.advice):
        needs_vote = step not in (AdviceStep.DISPATCH, AdviceStep.TEAM)
        vote = [board.button("Put it to the vote", f"{step}: {evidence}")] * needs_vote
        noted = Button("Noted", "mica.noted", f"{activation.id}:{step}")
        found.append(StandingAdvice(step, f"Consider {STEPS[step]}: {evidence}.", [*vote, noted]))
    return [each for each in found if each.step not in activation.noted]


def review(turn: Turn) -> None:
    """Posts any standing advice that has not been posted yet."""
    board = Board.of(turn)
    for advice in standing(board):
        if advice.step not in board.activation.advised:
            board.activation.advised = (*board.activation.advised, advice.step)
            turn.journal.record("mica.advised", step=advice.step, advice=advice.text)
            turn.messages.say(f"Advice for {holding(turn, board.plan.duty_officer)}. {advice.text}", advice.buttons)


def mark_noted(turn: Turn, board: Board, step: str) -> None:
    if not board.acts_anywhere:
        raise Refusal(f"That advice is for {holding(turn, board.plan.duty_officer)}.")
    advice = next((each for each in standing(board) if each.step == step), None)
    if advice is None:
        raise Refusal("That advice is no longer on the board.")
    board.activation.noted = (*board.activation.noted, advice.step)
    log(turn, board.activation, f"Advice noted. {advice.text}")
    turn.journal.record("mica.advice_noted", step=step)
    turn.messages.tell("Noted. It is off the board, and will not be repeated in this activation.")
