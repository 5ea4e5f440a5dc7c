"""Rounds of the MACS 405 and 429. One of each is open at a time, until the next."""

from typing import Any

from bot import events
from bot.errors import Refusal
from bot.runtime import questions
from bot.runtime.context import Context
from bot.runtime.incoming import ChatMessage
from bot.runtime.turn import Turn
from bot.store.tables.call import Collection
from bot.ui.blocks import runs


def current(ctx: Context, form: str) -> Collection | None:
    return ctx.store.latest(Collection, form=form)


def require(ctx: Context, form: str) -> Collection:
    if collection := current(ctx, form):
        return collection
    raise Refusal(
        f"No MACS {form} is open. A coordinator opens one.", buttons=[runs(f"Open the {form}", f"macs {form}")]
    )


def open_collection(turn: Turn, form: str) -> Collection:
    """Listeners of `CollectionOpened` carry values over from the `earlier` one."""
    earlier = current(turn, form)
    collection = turn.store.add(Collection(form=form, opened=turn.now))
    if earlier:
        earlier.closed = turn.now
        turn.cards.retire(form, earlier.id)
        questions.close_under(turn, form, earlier.id)
    turn.journal.record("collection.opened", form=form, collection=collection.id)
    turn.cards.post(form, collection.id)
    turn.publish(events.CollectionOpened(form=form, collection=collection.id, earlier=earlier.id if earlier else None))
    return collection


def agencies_of(ctx: Context) -> list[str]:
    """The agencies that the actor's tap answers for: every one that they sit for."""
    return [seat for seat in ctx.access.seats if seat in ctx.roster.agencies] or [ctx.access.agency]


def is_revision(turn: Turn) -> bool:
    """True for an edit or a tapped choice. It keeps its reply's stamp, so a later reply may override it."""
    return turn.stamp != turn.event.stamp or (isinstance(turn.event, ChatMessage) and turn.event.version > 0)


def statement(turn: Turn, seat: str, source: str = "") -> dict[str, Any]:
    """Who said it and when, as the columns of a `SeatStatement`."""
    user = turn.actor.user
    entered = bool(user) and seat not in turn.roster.seats_of(user)
    return {
        "group_id": turn.group.id,
        "seat": seat,
        "user_id": user,
        "entered": entered,
        "source": source,
        "stamp": turn.stamp,
        "at": turn.now,
    }
