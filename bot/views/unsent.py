"""What could not be sent, as a coordinator sees it."""

from collections import Counter
from collections.abc import Iterator

from bot.runtime import outgoing
from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.foundation import Card, OutboxState, Outgoing
from bot.ui.blocks import Buttons, Message, Note, Section, runs
from bot.ui.text import bold, bullets, clip, lines
from bot.workflows import delivery
from core.names import counted
from core.reading.typed import at, plain

routes = Routes()
_KINDS: dict[str, str] = {
    outgoing.REDRAW: "A card's update",
    outgoing.REACTION: "A check mark or question mark",
    outgoing.PRIVATE: "A private answer",
    outgoing.HOME: "Someone's Home tab",
    outgoing.PERSON: "The look-up of a name",
    outgoing.JOB: "The reading of a file or feed",
}


def _what(ctx: Context, row: Outgoing) -> str:
    if row.kind != outgoing.POST:
        return _KINDS.get(row.kind) or row.label
    body = outgoing.POST.body(row)
    if user := body.get("to"):
        return f"A direct message to {at(user)}"
    if card := ctx.db.get(Card, body.get("card", 0)):
        return f"The {card.kind.replace('_', ' ')} card"
    return row.label or f"The message “{clip(plain(body['message']['text']), 60)}”"


def report(ctx: Context) -> Message:
    failed, held = delivery.unsent(ctx), [row for row in delivery.unsent(ctx, OutboxState.WAITING) if row.error]
    waiting = f"{counted(len(held), 'message')} that got no answer will be tried again by me." if held else ""
    if not failed:
        return Message(f"Nothing has been given up on. {waiting}" if held else "Everything has been sent.")
    alike = Counter((_what(ctx, row), delivery.cause_of(row)) for row in failed)
    listing = (f"{what}{f' ({count} times)' * (count > 1)}: {cause}." for (what, cause), count in alike.items())
    title = f"{counted(len(failed), 'message')} could not be sent"
    buttons = [
        runs("Try again", "macs unsent retry", "primary"),
        runs("Discard", "macs unsent discard", "danger", "They will never be sent. What was recorded stands."),
    ]
    return Message(title, [Section(lines([bold(title), bullets(listing)])), Note(waiting), Buttons(buttons)])


@routes.summary
def _summary(ctx: Context) -> Iterator[str]:
    if failed := delivery.unsent(ctx):
        yield f"Unsent: {counted(len(failed), 'message')}. A coordinator can see why with `/macs unsent`."


@routes.owed
def _owed(ctx: Context) -> Iterator[Owed]:
    if ctx.access.coordinates and (failed := delivery.unsent(ctx)):
        yield Owed(f"a look at {counted(len(failed), 'unsent message')}", [runs("Show what is unsent", "macs unsent")])


@routes.status
def _status(ctx: Context) -> dict[str, int]:
    return {"unsent": len(delivery.unsent(ctx))}
