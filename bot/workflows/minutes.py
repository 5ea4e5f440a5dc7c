"""The minutes of a call."""

from enum import StrEnum
from typing import Any

from sqlmodel import col

from bot import events
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Call, Presence, Remark, RemarkKind
from bot.store.tables.foundation import Vote
from bot.ui.blocks import Message, Section
from bot.ui.wording import wording
from bot.workflows import actions, levels, matrix, rollcall, votes
from core.consensus import Outcome
from core.names import listed
from core.reading.typed import at

MOST_PRIORITIES = 10


class AgendaItemState(StrEnum):
    """The minutes' templates compare and print these values."""

    TAKEN = "taken"
    SKIPPED = "skipped"
    NOT_REACHED = "not reached"


def _state_of(call: Call, item: int) -> AgendaItemState:
    if item in call.skipped:
        return AgendaItemState.SKIPPED
    return AgendaItemState.NOT_REACHED if item > call.item else AgendaItemState.TAKEN


def attendance(seat: str, people: list[Presence]) -> str:
    """`USFS (@Lee, with Ortiz)`."""
    own = [at(row.user_id) for row in people if not row.entered]
    speaker = own[0] if own else f"by voice, entered by {at(people[0].user_id)}"
    listening = [*own[1:], *(row.listeners for row in people if row.listeners)]
    return f"{seat} ({speaker}{', with ' + listed(listening) if listening else ''})"


def remark_in_words(remark: Remark) -> str:
    return f"{remark.seat}{f' (entered by {at(remark.user_id)})' if remark.entered else ''}: {remark.text}"


def remarks(ctx: Context, call: Call, kind: RemarkKind) -> list[Remark]:
    return sorted(ctx.store.all(Remark, call_id=call.id, kind=kind), key=lambda remark: remark.stamp)


def decisions(ctx: Context, call: Call) -> list[str]:
    """The votes that closed during the call, then what was decided in its thread."""
    during = col(Vote.closed) >= call.opened, col(Vote.closed) <= (call.closed or ctx.now)
    voted = [
        f"{vote.state.capitalize()}: {vote.title}"
        for vote in ctx.store.all(Vote, *during)
        if vote.state != Outcome.VOID
    ]
    return [*voted, *map(remark_in_words, remarks(ctx, call, RemarkKind.DECISION))]


def minutes_of(ctx: Context, call: Call) -> dict[str, Any]:
    """Plain values, for the message and for the printed form."""
    agenda, roll, comments = (
        rollcall.agenda_of(ctx, call),
        rollcall.roll(ctx, call),
        remarks(ctx, call, RemarkKind.COMMENT),
    )
    adopted = matrix.last_adopted(ctx)
    is_new = adopted and adopted.adopted and adopted.adopted >= call.opened
    return {
        "title": agenda.title,
        "opened": ctx.time.format(call.opened),
        "closed": ctx.time.format(call.closed or ctx.now),
        "facilitator": at(call.facilitator),
        "levels": levels.in_words(ctx) if "macs" in ctx.plan.activities else "",
        "present": [attendance(seat, people) for seat, people in roll.items()],
        "absent": [seat for seat in rollcall.on_the_roll(ctx) if seat not in roll],
        "agenda": [
            {
                "title": item.title,
                "state": _state_of(call, n),
                "comments": [remark_in_words(comment) for comment in comments if comment.item == n],
            }
            for n, item in enumerate(agenda.items)
        ],
        "priorities": [line.name for line in adopted.ranking[:MOST_PRIORITIES]] if adopted and is_new else [],
        "decisions": decisions(ctx, call),
        "open_votes": [vote.title for vote in votes.open_votes(ctx)],
        "actions": [actions.in_words(ctx, item) for item in actions.still_open(ctx)],
        "next_call": ctx.time.format(call.next_call) if call.next_call else "",
    }


def post_minutes(turn: Turn, event: events.CallEnded) -> None:
    minutes = minutes_of(turn, turn.store.get(Call, event.call))
    text = wording("minutes", exercise=turn.services.exercise, **minutes)
    turn.messages.say(
        Message(f"Minutes: {minutes['title']}, {minutes['opened']}", [Section(text)], "The PDF has the rest.")
    )
    turn.publish(events.MinutesPosted(call=event.call, minutes=minutes))
