"""An approved preposition is a predicted event, so it is offered as a start of Level 1."""

import json
from datetime import datetime, timedelta

from bot import events
from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.ui.blocks import Button
from bot.ui.text import clip
from bot.workflows.mica import proposals
from bot.workflows.mica.board import Board
from core.mica.decisions import Proposal, ProposalAction
from core.names import listed

# The longest that a preposition is approved for at a time.
STANDS_FOR = timedelta(hours=24)


def offer_activation(turn: Turn, event: events.PrepositionApproved) -> None:
    """Posts a button that starts Level 1, when a linked group approves a preposition."""
    if (plan := turn.plan.mica) is None:
        return
    reason = clip(" ".join(event.reason.split()), proposals.LONGEST_REASON) or "Preposition"
    where = f"for {event.area}" if event.area else ""
    approved = clip(" ".join(filter(None, ["Preposition", event.control_number, "is approved", where])), 200)
    turn.journal.note("mica.offered", reason=reason, control_number=event.control_number)
    everywhere = f" and the {listed(plan.discretion, 'or')} for every area" * bool(plan.discretion)
    value = json.dumps({"reason": reason, "note": approved, "at": turn.now.isoformat()}, ensure_ascii=False)
    turn.messages.say(
        f"{approved}: {reason}. Start Level 1? One tap by a chief starts it for their own area{everywhere}. "
        f"The {plan.duty_officer}'s tap puts it to the vote.",
        [Button("Start Level 1", "mica.offer", value, "primary")],
    )


def accept_offer(turn: Turn, value: str) -> None:
    offered = json.loads(value)
    if turn.now > datetime.fromisoformat(offered["at"]) + STANDS_FOR:
        raise Refusal("That offer is more than a day old. `/mica propose` starts Level 1 again.")
    level, divisions = 0 if Board.current(turn) else 1, proposals.discretion_of(turn) or ("all",)
    proposals.submit_proposal(
        turn, Proposal(ProposalAction.ACTIVATE, level, offered["reason"], divisions, offered["note"])
    )
