"""What an adopted decision does: activating, adding areas, changing level, branching, and returning to normal."""

from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum

from bot.errors import Refusal
from bot.events import Event
from bot.runtime import questions
from bot.runtime.access import Actor
from bot.runtime.turn import Turn
from bot.store.tables.foundation import OutboxState
from bot.store.tables.mica import (
    Activation,
    Area,
    EmergencyState,
    ProposalRequest,
    ProposalRequestState,
    ResourceRequestState,
)
from bot.ui.wording import plain_wording
from bot.workflows import rollcall, votes
from bot.workflows.mica import advice, emergencies, organization, record, requests, units
from bot.workflows.mica.board import Board, log, plan_of
from core.consensus import Outcome
from core.mica.decisions import Proposal
from core.names import counted, listed

CARD = "mica"


class NoticeKind(StrEnum):
    ACTIVATED = "activated"
    CHANGED = "changed"
    DEACTIVATED = "deactivated"


@dataclass(frozen=True)
class NoticesCardExpired(Event):
    """Timer: a day after deactivation, the card that shows the last notice stops being redrawn."""

    name = "mica.notices_settled"
    activation: int


def notice_tag(activation: Activation) -> str:
    """The outbox tag of the activation's latest notice."""
    return f"mica:{activation.id}:{activation.notices}"


def activate(turn: Turn, proposal: Proposal, decided: str) -> None:
    """Starts an activation, or widens the one that is running. `decided` says by whom, for the record."""
    plan, running = plan_of(turn), Board.current(turn)
    activation = (
        running.activation if running else turn.store.add(Activation(level=0, reason=proposal.reason, opened=turn.now))
    )
    was, activation.level = activation.level, proposal.level_after(activation.level)
    added = [each for each in plan.divisions if each.number in proposal.added]
    added = [each for each in added if not (running and each.number in running.areas)]
    for division in added:
        branch = plan.branch_of(division.number)
        area = Area(
            activation_id=activation.id,
            number=division.number,
            name=division.name,
            prefix=division.prefix or division.number,
            branch=branch.number if branch else "",
            chief=division.chief,
            master=f"{proposal.reason}/{division.name}",
            opened=turn.now,
        )
        turn.store.add(area)
    _open_branches(turn, activation)
    names = [division.name for division in added]
    turn.journal.record("mica.activated", level=activation.level, reason=proposal.reason, areas=names, decided=decided)
    news = f"Level {activation.level}" + (f", activating {listed(names)} for {proposal.reason}" if names else "")
    log(turn, activation, f"{news}. {decided}", decision=True)
    if running:
        turn.messages.say(f"The multi-incident plan is at {news}. {decided}")
    else:
        turn.cards.post(CARD, activation.id)
    kind = NoticeKind.CHANGED if running else NoticeKind.ACTIVATED
    _notify(turn, activation, kind, f"Level {activation.level}, {activation.reason}")
    chiefs = [division.chief for division in (added if running else plan.divisions)]
    for user in turn.roster.holders(*plan.officers, *plan.dispatchers, *chiefs) if added else ():
        join = "" if running and was == activation.level else " Please join the Chief Officer call."
        turn.messages.dm(user, f"The multi-incident plan is at {news}.{join} The board is in #[{turn.channel}].")
    if activation.level > was:
        _open_call(turn)
    advice.review(turn)


def _open_call(turn: Turn) -> None:
    """Opens the Chief Officer call with the duty officer as facilitator, whoever's answer adopted the vote."""
    going = rollcall.open_call(turn)
    if not turn.plan.agendas or (going and turn.now - going.opened < rollcall.FORGOTTEN_AFTER):
        return
    actor, officers = turn.actor, turn.roster.holders(plan_of(turn).duty_officer)
    turn.actor = Actor(officers[0] if officers else actor.user)
    try:
        rollcall.start(turn)
    finally:
        turn.actor = actor


def _open_branches(turn: Turn, activation: Activation) -> None:
    """Only a branch with an active division is opened: expansion activates no further area."""
    board = Board(turn, activation)
    wanted = {division.branch for division in board.divisions} - board.areas.keys()
    for branch in board.plan.branches if activation.branched else ():
        if branch.number in wanted:
            number, prefix = branch.number, branch.prefix or branch.number
            turn.store.add(
                board.own(Area(number=number, name=branch.name, prefix=prefix, is_branch=True, opened=turn.now))
            )


def _notify(turn: Turn, activation: Activation, kind: NoticeKind, title: str) -> None:
    """Writes the next radio notice, and sends the same words by email and to pagers."""
    board = Board(turn, activation)
    for row in turn.store.deliveries(notice_tag(activation)):
        if row.state == OutboxState.FAILED:  # sent again after this one, it would page out stale news
            log(turn, activation, f"The last notice never reached {row.label}: {row.error}.", decision=True)
            turn.db.delete(row)
    activation.notice = plain_wording(
        "mica_notice",
        event=kind,
        ecc=board.plan.ecc,
        activation=activation,
        divisions=[f"{area.title} {area.name}" for area in board.divisions],
        branches=[f"{area.title} {area.name}" for area in board.areas.values() if area.is_branch],
        time=f"{turn.time.local():%H%M}",
    )
    activation.notices, activation.notice_read = activation.notices + 1, None
    turn.messages.notify(f"MICA {kind}: {title}", activation.notice, tag=notice_tag(activation))


def check_off_notice(turn: Turn, board: Board) -> None:
    if not board.acts_anywhere:
        raise Refusal(f"{board.plan.ecc} reads the notice, so an officer or a dispatcher checks it off.")
    if not board.activation.notice_read:
        board.activation.notice_read = turn.now
        log(turn, board.activation, "Notice read over the radio.")
        turn.journal.record("mica.notice_read")
    turn.messages.tell("The radio notice is checked off.")


def expand(turn: Turn, decided: str) -> None:
    """Expands the running activation to branches."""
    activation = Board.of(turn).activation
    activation.branched = True
    _open_branches(turn, activation)
    branches = [area for area in Board(turn, activation).areas.values() if area.is_branch]
    turn.journal.record("mica.branched", branches=[area.number for area in branches], decided=decided)
    news = f"Expanded to {listed(f'{area.title} {area.name}' for area in branches)}."
    log(turn, activation, f"{news} {decided}", decision=True)
    turn.messages.say(
        f"{news} New emergencies take the branch's number, and old ones keep their names. Each needs a director."
    )
    _notify(turn, activation, NoticeKind.CHANGED, f"branches, {activation.reason}")
    advice.review(turn)


def deactivate(turn: Turn, decided: str) -> None:
    """Closes whatever is still open, releases every unit and posts the record."""
    board = Board.of(turn)
    activation, left_open, released = board.activation, list(board.emergencies.values()), list(board.units.values())
    for vote in votes.open_votes(turn, emergencies.EXTRACTION):
        votes.end(turn, vote, Outcome.VOID, "The activation has ended.")
    for emergency in left_open:
        emergencies.finish(turn, emergency, EmergencyState.CLOSED, "Closed at deactivation.")
    for assignment in released:
        units.leave(turn, board, assignment, "released at deactivation")
    for request in board.requests:
        requests.end(turn, request, ResourceRequestState.CANCELED, "The activation ended.")
    for ask in turn.store.all(ProposalRequest, state=ProposalRequestState.OPEN):
        if ask.proposal.from_level:
            ask.state = ProposalRequestState.LAPSED
            turn.cards.retire("mica_ask", ask.id)
    activation.closed = turn.now
    turn.journal.record("mica.deactivated", released=[assignment.unit for assignment in released], decided=decided)
    log(turn, activation, f"Returned to normal operations. {decided}", decision=True)
    _notify(turn, activation, NoticeKind.DEACTIVATED, activation.reason)
    closed = f" Closed with it: {counted(len(left_open), 'emergency', 'emergencies')}." if left_open else ""
    turn.messages.say(
        f"Normal operations resume. Released: {counted(len(released), 'unit')}.{closed} Supervisors, keep the record "
        f"that follows. {board.plan.ecc}, read over the radio: “{activation.notice}”"
    )
    record.post(turn, board)
    organization.stand_down(turn, board)
    turn.before_finish(lambda: questions.close_under(turn, CARD, activation.id))
    turn.cards.retire(CARD, activation.id)
    # The board is retired, so a separate card shows whether this last notice is delivered.
    if turn.store.deliveries(notice_tag(activation)):
        turn.cards.post("mica_notices", activation.id)
        turn.timers.set(NoticesCardExpired(activation.id), turn.now + timedelta(days=1), subject=activation.id)


def retire_notices(turn: Turn, event: NoticesCardExpired) -> None:
    turn.cards.retire("mica_notices", event.activation)
