"""Action items. One stays open, and on each call's card, until it is done."""

from collections.abc import Sequence
from datetime import datetime

from bot import events
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import ActionItem
from bot.workflows import collections
from core.names import listed
from core.reading.typed import at


def still_open(ctx: Context) -> list[ActionItem]:
    return ctx.store.all(ActionItem, done=None)


def add(
    turn: Turn, text: str, owners: Sequence[str], due: datetime | None, call_id: int | None = None, source: str = ""
) -> ActionItem:
    said = collections.statement(turn, next(iter(turn.access.seats), ""), source)
    item = turn.store.add(ActionItem(call_id=call_id, text=text, owners=tuple(owners), due=due, **said))
    turn.journal.record("action.added", item=item.id, text=text, owners=owners, due=due)
    turn.publish(events.ActionAdded(item.id))
    return item


def finish(turn: Turn, item: ActionItem) -> None:
    if item.done:
        raise Refusal(f"That was done on {turn.time.format(item.done)}.")
    if turn.actor.user not in (*item.owners, item.user_id) and not turn.access.coordinates:
        raise Refusal(f"Only {listed([*map(at, item.owners), 'a coordinator'], 'or')} can mark that done.")
    item.done = turn.now
    turn.journal.record("action.done", item=item.id, text=item.text)
    turn.messages.tell(f"Done: {item.text}")


def in_words(ctx: Context, item: ActionItem) -> str:
    owners = f"{listed(map(at, item.owners))}: " if item.owners else ""
    return owners + item.text + (f" (by {ctx.time.format(item.due)})" if item.due else "")
