"""A coordinator's changes to the computed order."""

from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident, RankMove
from bot.workflows import incidents, matrix


def move(turn: Turn, incident: Incident, rank: int | None, reason: str) -> None:
    """With no rank the incident goes back to where its ratings put it."""
    ranked = incidents.ranked(turn)
    if incident not in ranked:
        raise Refusal(f"{incident.name} is not ranked now: it is closed, or part of a complex.")
    if rank is not None and not 1 <= rank <= len(ranked):
        raise Refusal(f"The list runs from 1 to {len(ranked)}.", field="rank")
    if rank is not None and not reason:
        raise Refusal(
            f"A move needs a reason, as in `/macs move {incident.name} {rank}: town threatened`.", field="reason"
        )
    collection_id = matrix.open_id(turn)
    turn.store.remove(RankMove, collection_id=collection_id, incident_id=incident.id)
    if rank is not None:
        turn.store.add(
            RankMove(
                collection_id=collection_id, incident_id=incident.id, rank=rank, reason=reason, user_id=turn.actor.user
            )
        )
    turn.journal.record("incident.moved", incident=incident.id, name=incident.name, rank=rank, reason=reason)
