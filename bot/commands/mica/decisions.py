"""Proposals: their form, their buttons, and what each kind adds to a vote."""

from bot.runtime.access import SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes, VoteKind
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.store.tables.mica import ProposalRequest
from bot.ui.blocks import Note
from bot.ui.forms import Checks, Field, Form, Select, Text
from bot.views.mica import decisions as views
from bot.workflows.mica import emergencies, offers, proposals
from bot.workflows.mica.board import PARTICIPANT, Board, plan_of
from core.mica.decisions import LEVELS, Proposal, ProposalAction
from core.names import nearest
from core.reading.mica.answers import areas_to_drop

routes = Routes()


def _drop_reply(turn: Turn, vote: Vote, text: str) -> bool:
    """Handles `drop Pioneer` under a vote. It returns false for chatter, such as `drop by the station`."""
    typed = areas_to_drop(text)
    names = [division.name for division in plan_of(turn).divisions]
    if not any(proposals.divisions_in(turn, each) or each.isdecimal() or nearest(each, names) for each in typed):
        return False
    proposals.drop_areas(turn, vote, proposals.divisions_named(turn, typed))
    return True


for _kind in proposals.KINDS.values():
    routes.votes[_kind] = VoteKind(proposals.adopt, views.vote_details, reply=_drop_reply, by_dm=True)
routes.votes[emergencies.EXTRACTION] = VoteKind(emergencies.extract, views.extraction_details, by_dm=True)


@routes.button("mica.drop", SEATED.within("mica"))
def drop(turn: Turn, value: str) -> None:
    vote_id, _, number = value.partition(":")
    proposals.drop_areas(turn, turn.store.get(Vote, vote_id), (number,))


@routes.form("mica.propose", PARTICIPANT)
def proposal_form(ctx: Context, value: str) -> Form:
    plan, board, own = plan_of(ctx), Board.current(ctx), proposals.discretion_of(ctx)
    proposes = plan.duty_officer in ctx.access.seats
    levels = {str(level): f"Level {level}: {meaning}" for level, meaning in LEVELS.items()}
    level = board.activation.level if board else 1 if own and not proposes else 2
    idle = {
        each.number: f"{each.name} ({each.number})"
        for each in plan.divisions
        if not (board and each.number in board.areas)
    }
    reason, hint = board.activation.reason if board else "", "It names each master incident, as in Flooding/AREA."
    areas = Checks(
        "areas", "Areas to add" if board else "Areas", idle, own if len(own) == 1 else (), optional=bool(board)
    )
    goes = f"This goes to the {plan.duty_officer}, who puts it to the vote."
    goes += f" Level 1 in {proposals.names_of(ctx, own)} starts at once, at your discretion." * bool(own)
    parts: list[Field | Note] = [
        Note("" if proposes else goes),
        Select("level", "Level", levels, str(level)),
        Text("reason", "Reason", reason, "Flooding", hint=hint),
        *([areas] if idle else []),
        Text("note", "The situation, for a chief who has just woken", multiline=True, optional=True),
    ]
    return Form("Change the activation" if board else "Propose an activation", parts, "Propose")


@routes.submission("mica.propose")
def proposal_submitted(turn: Turn, answers: FormSubmission) -> None:
    areas = tuple(answers.chosen("areas"))
    wanted = Proposal(
        ProposalAction.ACTIVATE, int(answers.text("level")), answers.text("reason"), areas, answers.text("note")
    )
    proposals.submit_proposal(turn, wanted, or_ask=True)


@routes.button("mica.put", PARTICIPANT)
def put(turn: Turn, value: str) -> None:
    proposals.submit_proposal(turn, proposals.PROPOSAL.validate_json(value))


@routes.button("mica.ask", PARTICIPANT)
def ask(turn: Turn, value: str) -> None:
    proposals.submit_proposal(turn, proposals.PROPOSAL.validate_json(value), or_ask=True)


@routes.button("mica.ask.agree", PARTICIPANT)
def agree(turn: Turn, value: str) -> None:
    proposals.answer_proposal_request(turn, turn.store.get(ProposalRequest, value), agree=True)


@routes.button("mica.ask.decline", PARTICIPANT)
def decline(turn: Turn, value: str) -> None:
    proposals.answer_proposal_request(turn, turn.store.get(ProposalRequest, value), agree=False)


@routes.button("mica.offer", PARTICIPANT)
def accept_offer(turn: Turn, value: str) -> None:
    offers.accept_offer(turn, value)
