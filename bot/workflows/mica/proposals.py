"""Proposing: by the duty officer to a vote, by a chief at discretion, or by anyone else as a request to propose."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from datetime import timedelta

from pydantic import TypeAdapter

from bot.errors import Refusal
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.store.tables.mica import ProposalRequest, ProposalRequestState
from bot.ui.blocks import Button
from bot.workflows import votes
from bot.workflows.mica import activation
from bot.workflows.mica.board import Board, area_names, checked, holding, open_vote, plan_of
from core.consensus import Outcome, Terms
from core.mica.decisions import LEVELS, Proposal, ProposalAction, terms_for, why_overtaken
from core.names import listed, nearest
from core.reading.mica.orders import means_all_areas, target_of
from core.reading.typed import at

PROPOSAL = TypeAdapter(Proposal)
KINDS = {ProposalAction.ACTIVATE: "mica", ProposalAction.BRANCHES: "mica_branches", ProposalAction.END: "mica_end"}
LONGEST_REASON, LONGEST_NOTE = 60, 400


@dataclass(frozen=True)
class ProposalRequestLapsed(Event):
    """Timer: the duty officer has not answered a request to propose in time."""

    name = "mica.ask_lapses"
    ask: int


def proposal_of(vote: Vote) -> Proposal:
    return PROPOSAL.validate_python(vote.subject)


def _open_votes(ctx: Context) -> list[Vote]:
    return [vote for vote in votes.open_votes(ctx) if vote.kind in KINDS.values()]


def divisions_in(ctx: Context, typed: str) -> list[str]:
    """The numbers of the divisions named, even with no commas. It is empty if any word is not a division."""
    names, numbers = area_names(ctx), []
    while typed:
        target, typed = target_of(typed.lstrip("/+ "), names)
        numbers.append(names.get(target, target))
        if not plan_of(ctx).division(numbers[-1]):
            return []
    return numbers


def divisions_named(ctx: Context, typed: Iterable[str]) -> tuple[str, ...]:
    plan, wanted = plan_of(ctx), set()
    for each in typed:
        if means_all_areas(each, len(plan.divisions)):
            wanted |= {division.number for division in plan.divisions}
        elif numbers := divisions_in(ctx, each):
            wanted.update(numbers)
        else:
            guess = nearest(each, (division.name for division in plan.divisions))
            known = f"The areas are {listed(f'{division.name} {division.number}' for division in plan.divisions)}."
            raise Refusal(f"There is no area called “{each}”. {f'Did you mean {guess}?' if guess else known}")
    return tuple(division.number for division in plan.divisions if division.number in wanted)


def names_of(ctx: Context, numbers: Iterable[str]) -> str:
    divisions, wanted = plan_of(ctx).divisions, set(numbers)
    names = [division.name for division in divisions if division.number in wanted]
    return f"all {len(names)} areas" if len(names) == len(divisions) > 2 else listed(names)


def chiefs_of(ctx: Context, numbers: Iterable[str]) -> list[str]:
    wanted = set(numbers)
    return [division.chief for division in plan_of(ctx).divisions if division.number in wanted]


def title_of(ctx: Context, proposal: Proposal) -> str:
    added, active = names_of(ctx, proposal.added), names_of(ctx, proposal.already)
    if proposal.action == ProposalAction.END:
        return f"End the MICA and return to normal operations in {active}"
    if proposal.action == ProposalAction.BRANCHES:
        return f"Expand the MICA in {active} to branches"
    if not proposal.from_level:
        return f"Activate MICA Level {proposal.level} for {proposal.reason} in {added}"
    if not proposal.changes_level:
        return f"Add {added} to the Level {proposal.level} MICA, for {proposal.reason}"
    change = f"Change the MICA in {active} from Level {proposal.from_level} to Level {proposal.level}"
    return f"{change}, and add {added} for {proposal.reason}" if added else change


def _why(proposal: Proposal) -> str:
    if proposal.action != ProposalAction.ACTIVATE:
        return proposal.note or "To keep an effective span of control." * (proposal.action == ProposalAction.BRANCHES)
    meaning = f" Level {proposal.level} is {LEVELS[proposal.level]}." * proposal.changes_level
    lowered = " Only one area is left, so this is now a proposal of Level 1." * proposal.lowered
    return f"{(proposal.note or proposal.reason).rstrip('.')}.{lowered}{meaning}"


def _terms(ctx: Context, proposal: Proposal) -> Terms:
    plan = plan_of(ctx)
    return terms_for(proposal, plan.officers, plan.officers_concurring, chiefs_of(ctx, proposal.concerns))


def _button(label: str, action: str, proposal: Proposal) -> Button:
    return Button(label, action, PROPOSAL.dump_json(proposal, exclude_defaults=True).decode(), "primary")


def _completed_and_checked(ctx: Context, wanted: Proposal) -> Proposal:
    """Fills in the current level and areas, and refuses a proposal that makes no sense given those."""
    board = (
        Board.current(ctx)
        if wanted.action == ProposalAction.ACTIVATE and wanted.level and wanted.reason
        else Board.of(ctx)
    )
    level, reason = (board.activation.level, board.activation.reason) if board else (0, "")
    proposal = Proposal(
        wanted.action,
        wanted.level or level,
        checked(wanted.reason or reason, "the reason, which names the incidents,", LONGEST_REASON, "reason"),
        divisions_named(ctx, wanted.divisions),
        wanted.note and checked(wanted.note, "the situation", LONGEST_NOTE, "note"),
        level,
        tuple(area.number for area in board.divisions) if board else (),
    )
    if board and proposal.action == ProposalAction.BRANCHES:
        if board.activation.branched or not board.plan.branches:
            raise Refusal("Branches are already activated." if board.plan.branches else "This plan has no branches.")
        if len(proposal.already) < 2:
            raise Refusal(f"Branches need more than one division, and only {board.divisions[0].name} is activated.")
    if proposal.action == ProposalAction.ACTIVATE:
        _check_activation(ctx, proposal)
    if twin := next((vote for vote in _open_votes(ctx) if proposal_of(vote).asks_the_same_as(proposal)), None):
        raise Refusal(f"That is already being voted on: {twin.title}. Answer it, or withdraw it first.")
    return proposal


def _check_activation(ctx: Context, proposal: Proposal) -> None:
    every = names_of(ctx, (*proposal.already, *proposal.added))
    if proposal.level not in LEVELS or not every:
        raise Refusal("Give a level from 1 to 3, and at least one area.", field="areas")
    if not proposal.added and not proposal.changes_level:
        raise Refusal(f"The plan is already at Level {proposal.level} in {every}.", field="areas")
    if not proposal.has_enough_areas:
        offer = [_button(f"Level 1 for {every}", "mica.put", replace(proposal, level=1))] * bool(proposal.added)
        why = f"Level {proposal.level} needs two or more areas. {every} alone runs at Level 1."
        raise Refusal(why, buttons=offer, field="areas")
    if proposal.added and proposal.level < proposal.from_level:
        offer = [_button(f"Add at Level {proposal.from_level}", "mica.put", replace(proposal, level=0))]
        why = f"The plan is at Level {proposal.from_level}, and a new area joins at that. Lower it by a separate vote."
        raise Refusal(why, buttons=offer, field="level")


def discretion_of(ctx: Context) -> tuple[str, ...]:
    """The divisions where the actor may start Level 1 with no vote."""
    plan = plan_of(ctx)
    anywhere = set(plan.discretion) & set(ctx.access.seats)
    return tuple(division.number for division in plan.divisions if anywhere or division.chief in ctx.access.seats)


def submit_proposal(turn: Turn, wanted: Proposal, *, or_ask: bool = False) -> None:
    """Starts Level 1 if the actor has that discretion, and otherwise opens a vote.

    Only the duty officer opens one. Anyone else is offered a button to ask them or, with `or_ask`, asks at once.
    """
    plan, proposal = plan_of(turn), _completed_and_checked(turn, wanted)
    if proposal.is_preparedness and set(proposal.added) <= set(discretion_of(turn)):
        activation.activate(
            turn, proposal, f"At the discretion of {at(turn.actor.user)} ({listed(turn.access.seats)})."
        )
        _void_overtaken(turn)
        turn.messages.tell(f"Level 1 has started in {names_of(turn, proposal.added)}, at your discretion.")
        return
    if plan.duty_officer not in turn.access.seats:
        if or_ask:
            _ask(turn, proposal)
            return
        own = " A chief starts Level 1 without a vote only in their own area." * proposal.is_preparedness
        why = f"Only {holding(turn, plan.duty_officer)} proposes that.{own} You can ask them to."
        raise Refusal(why, buttons=[_button(f"Ask the {plan.duty_officer}", "mica.ask", proposal)])
    title, terms = title_of(turn, proposal), _terms(turn, proposal)
    open_vote(turn, KINDS[proposal.action], title, terms, asdict(proposal), _why(proposal))
    for ask in turn.store.all(ProposalRequest, state=ProposalRequestState.OPEN):
        if ask.proposal.asks_the_same_as(proposal):
            settle(turn, ask, ProposalRequestState.PROPOSED)
    needed = turn.roster.holders(*terms.seats)
    for user in turn.roster.holders(*(division.chief for division in plan.divisions)):
        if user not in needed:
            turn.messages.dm(
                user, f"For your information, and needing no answer. Proposed in #[{turn.channel}]: {title}."
            )
    vacant = [seat for seat in terms.seats if not turn.roster.holders(seat)]
    gap = f" Nobody sits for {listed(vacant)}: seat someone, enter their answer, or excuse them." * bool(vacant)
    turn.messages.tell(f"The vote is open. Proposing is not an answer, so give yours too.{gap}")


def _ask(turn: Turn, proposal: Proposal) -> None:
    seat = plan_of(turn).duty_officer
    if any(ask.proposal == proposal for ask in turn.store.all(ProposalRequest, state=ProposalRequestState.OPEN)):
        raise Refusal(f"The {seat} has already been asked for that.")
    ask = turn.store.add(ProposalRequest(proposal=proposal, user_id=turn.actor.user))
    turn.journal.record("mica.asked", title=title_of(turn, proposal))
    for user in ("", *turn.roster.holders(seat)):
        turn.cards.post("mica_ask", ask.id, to=user)
    turn.timers.set(
        ProposalRequestLapsed(ask.id), turn.now + timedelta(hours=turn.plan.defaults.vote_hours), subject=ask.id
    )
    turn.messages.tell(f"You have asked {holding(turn, seat)} to propose it.")


def answer_proposal_request(turn: Turn, ask: ProposalRequest, *, agree: bool) -> None:
    seat = plan_of(turn).duty_officer
    if ask.state != ProposalRequestState.OPEN:
        raise Refusal(f"That request was already {ask.state}.")
    if seat not in turn.access.seats:
        raise Refusal(f"That is for {holding(turn, seat)} to answer.")
    settle(turn, ask, ProposalRequestState.PROPOSED if agree else ProposalRequestState.DECLINED)
    if agree:
        submit_proposal(turn, ask.proposal if ask.proposal.changes_level else replace(ask.proposal, level=0))
        return
    turn.messages.dm(ask.user_id, f"The {seat} declined to propose: {title_of(turn, ask.proposal)}.")
    turn.messages.tell("Declined.")


def settle(turn: Turn, ask: ProposalRequest, state: ProposalRequestState) -> None:
    """Closes a request to propose, and retires its card."""
    ask.state = ProposalRequestState(state)
    turn.journal.record(f"mica.ask_{state}", title=title_of(turn, ask.proposal))
    turn.cards.retire("mica_ask", ask.id)


def lapse_proposal_request(turn: Turn, event: ProposalRequestLapsed) -> None:
    if (ask := turn.store.get(ProposalRequest, event.ask)).state == ProposalRequestState.OPEN:
        settle(turn, ask, ProposalRequestState.LAPSED)


def droppable(ctx: Context, vote: Vote) -> list[str]:
    """The divisions that would be activated, and whose chiefs object."""
    objecting = {answer.seat for answer in votes.tally(ctx, vote).objections}
    return [number for number in proposal_of(vote).added if objecting & set(chiefs_of(ctx, [number]))]


def drop_areas(turn: Turn, vote: Vote, numbers: tuple[str, ...]) -> None:
    """Takes objecting divisions out of an open vote. The other answers stand."""
    votes.require_open(turn, vote)
    officers, proposal = plan_of(turn).officers, proposal_of(vote)
    if not set(officers) & set(turn.access.seats):
        raise Refusal(f"Only the {listed(officers, 'or')} can drop an area.")
    for number in numbers:
        name = names_of(turn, [number])
        if number not in proposal.added:
            raise Refusal(f"This vote does not activate {name}, so it cannot be dropped.")
        if number not in droppable(turn, vote):
            excuse = f"excuse {chiefs_of(turn, [number])[0]}: your reason"
            raise Refusal(f"{name} has not objected, so it stays. If its chief cannot be reached, reply `{excuse}`.")
    rest = proposal.without(numbers)
    if not rest.added and not (rest.from_level and rest.changes_level):
        raise Refusal("That would leave nothing to decide. Withdraw the vote instead.")
    names = names_of(turn, numbers)
    for user in turn.roster.holders(*chiefs_of(turn, numbers)):
        turn.messages.dm(
            user, f"{at(turn.actor.user)} dropped {names} from the proposal in #[{turn.channel}], as you object."
        )
    vote.reason = _why(rest)
    votes.amend(turn, vote, title_of(turn, rest), _terms(turn, rest), asdict(rest))
    turn.messages.tell(f"{names} is dropped, and the other answers stand. It is now: {vote.title}.")


def adopt(turn: Turn, vote: Vote) -> None:
    proposal = proposal_of(vote)
    decided = f"Concurring: {listed(answer.seat for answer in votes.concurring(turn, vote))}."
    if proposal.action == ProposalAction.ACTIVATE:
        activation.activate(turn, proposal, decided)
    else:
        (activation.expand if proposal.action == ProposalAction.BRANCHES else activation.deactivate)(turn, decided)
    _void_overtaken(turn)


def _void_overtaken(turn: Turn) -> None:
    board = Board.current(turn)
    level, active = (board.activation.level, {area.number for area in board.divisions}) if board else (0, set())
    for vote in _open_votes(turn):
        if why := why_overtaken(proposal_of(vote), level, active):
            votes.end(turn, vote, Outcome.VOID, why)
