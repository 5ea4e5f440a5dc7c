"""What a MICA vote adds to the vote card, and the cards of requests."""

from collections.abc import Iterator

from sqlmodel import col

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.foundation import Vote
from bot.store.tables.mica import (
    Activation,
    Emergency,
    ProposalRequest,
    ProposalRequestState,
    ResourceRequest,
    ResourceRequestState,
)
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import bold, bullets, clip, labeled, lines
from bot.views.mica.areas import listed_up_to
from bot.workflows.mica import proposals, requests
from bot.workflows.mica.board import Board, holding, plan_of
from core.consensus import Outcome
from core.mica.decisions import ProposalAction
from core.names import counted, listed
from core.reading.typed import at

routes = Routes()
_RELIEF = Button("Hand over my seat…", "seat.relief")


def vote_details(ctx: Context, vote: Vote) -> list[Block]:
    proposal, plan = proposals.proposal_of(vote), plan_of(ctx)
    blocks: list[Block] = [Section(labeled("Dropped", proposals.names_of(ctx, proposal.dropped)))]
    if proposal.action == ProposalAction.END:
        blocks.append(Section(_left_open(ctx, vote)))
    if proposal.action == ProposalAction.BRANCHES:
        members = ((branch, set(branch.divisions) & set(proposal.already)) for branch in plan.branches)
        shares = (f"Branch {each.number} {each.name}: {proposals.names_of(ctx, own)}" for each, own in members if own)
        blocks.append(Section(lines([bullets(shares), "New emergencies then take the branch's number."])))
    if vote.state != Outcome.OPEN:
        return blocks
    floor = f"{plan.officers_concurring} of the {counted(len(plan.officers), 'officer')}"
    floor += " and more than half of the chiefs" * (proposal.action == ProposalAction.BRANCHES)
    drops = [
        Button(f"Drop {proposals.names_of(ctx, [number])}", "mica.drop", f"{vote.id}:{number}")
        for number in proposals.droppable(ctx, vote)
    ]
    return [
        *blocks,
        Note(f"It passes once all have answered, none objects, and {floor} concur."),
        Buttons([*drops, _RELIEF]),
    ]


def _left_open(ctx: Context, vote: Vote) -> str:
    """What deactivating will close. The list is live, so that an emergency reported during the vote is seen."""
    if vote.state == Outcome.ADOPTED:
        names = [each.name for each in ctx.store.all(Emergency, col(Emergency.closed) == vote.closed)]
        return labeled("Closed with it", listed_up_to(names, 300))
    board = Board.current(ctx)
    if vote.state != Outcome.OPEN or board is None:
        return ""
    every = sorted(board.emergencies.values(), key=lambda each: each.opened <= vote.opened)
    closes = counted(len(every), "open emergency", "open emergencies")
    shown = (
        f"{each.name} {clip(each.wording, 80)}" + " (⚠ reported since this was proposed)" * (each.opened > vote.opened)
        for each in every[:15]
    )
    effect = f"This releases {counted(len(board.units), 'unit')}" + (f" and closes {closes}:" if every else ".")
    return lines([bold(effect), bullets(shown), labeled("And", listed_up_to([each.name for each in every[15:]], 300))])


def extraction_details(ctx: Context, vote: Vote) -> list[Block]:
    if vote.state != Outcome.OPEN:
        return []
    emergency = ctx.store.get(Emergency, vote.subject["emergency"])
    units = listed(assignment.unit for assignment in Board.of(ctx, emergency.activation_id).units_at(emergency.name))
    facts = [
        labeled("Conditions", emergency.conditions),
        labeled("Units that leave the plan with it", units or "none"),
    ]
    return [Section(lines(facts)), Buttons([_RELIEF])]


def _ask_buttons(ask: ProposalRequest) -> list[Button]:
    return [
        Button("Put it to the vote", "mica.ask.agree", ask.id, "primary"),
        Button("Decline", "mica.ask.decline", ask.id),
    ]


@routes.card("mica_ask")
def ask_card(ctx: Context, ask_id: int) -> Message:
    ask = ctx.store.get(ProposalRequest, ask_id)
    title, officer = proposals.title_of(ctx, ask.proposal), holding(ctx, plan_of(ctx).duty_officer)
    if ask.state != ProposalRequestState.OPEN:
        return Message(f"Request from {at(ask.user_id)}, {ask.state}: {title}.")
    text = f"For {officer}: {at(ask.user_id)} asks you to propose this. {title}."
    return Message(text, [Section(lines([text, labeled("Why", ask.proposal.note)])), Buttons(_ask_buttons(ask))])


def _request_buttons(board: Board, request: ResourceRequest) -> list[Button]:
    approve = [board.button("Approve the move", f"fill {request.number}", primary=True)] * bool(request.units)
    fill = Button("Send other units…" if approve else "Fill…", "mica.fill", request.id, None if approve else "primary")
    return [*approve, fill, Button("Decline or cancel…", "mica.decline", request.id)]


@routes.card(requests.CARD)
def request_card(ctx: Context, request_id: int) -> Message:
    request = ctx.store.get(ResourceRequest, request_id)
    board = Board(ctx, ctx.store.get(Activation, request.activation_id))
    area = board.areas.get(request.target)
    needs = f"{area.title if area else request.target} needs {request.wanted.rstrip('.')}."
    if request.state != ResourceRequestState.OPEN:
        return Message(f"Request {request.number}, {request.state.label}: {needs} {request.answer}".strip())
    text = f"Request {request.number}, for {holding(ctx, requests.answering_seat(board, request))}: {needs}"
    places = [
        f"{unit} is {board.where(board.units[unit]) if unit in board.units else 'no longer committed'}."
        for unit in request.units
    ]
    asked = Note(f"Asked by {at(request.user_id)}, {ctx.time.format(request.opened)}.")
    return Message(text, [Section(lines([text, " ".join(places)])), Buttons(_request_buttons(board, request)), asked])


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    if ctx.plan.mica and ctx.plan.mica.duty_officer in ctx.access.seats:
        for ask in ctx.store.all(ProposalRequest, state=ProposalRequestState.OPEN):
            yield Owed(f"Whether to propose: {proposals.title_of(ctx, ask.proposal)}", _ask_buttons(ask))
    if board := Board.current(ctx):
        for request in [each for each in board.requests if requests.answering_seat(board, each) in ctx.access.seats][
            :8
        ]:
            yield Owed(
                f"Request {request.number}, for {request.target}: {request.wanted}", _request_buttons(board, request)
            )
