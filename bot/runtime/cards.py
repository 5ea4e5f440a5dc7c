"""Posting, retiring and redrawing a group's cards."""

from bot.runtime import outgoing
from bot.runtime.context import Context
from bot.runtime.messages import Messages
from bot.runtime.outgoing import OutboxWriter, RedrawBody
from bot.runtime.repository import WritableRepository
from bot.store.tables.foundation import Card


class Cards:
    def __init__(self, ctx: Context, messages: Messages, outbox: OutboxWriter) -> None:
        self._ctx, self._messages, self._outbox = ctx, messages, outbox
        self._is_stale = False
        self._retired: set[int] = set()

    def post(self, kind: str, subject_id: int, *, to: str = "", under: Card | None = None) -> Card:
        """Posts a live card: in the channel, `to` a person as a DM, or `under` another card."""
        group = self._ctx.group
        channel = "" if to else under.channel if under else group.channel
        card = Card(kind=kind, subject_id=subject_id, channel=channel, recipient=to)
        self._messages.send_card(WritableRepository(self._ctx.db, group.id).add(card), under)
        return card

    def retire(self, kind: str, subject_id: int) -> None:
        """Draws a subject's cards one last time. Replies under them are still handled."""
        for card in self._ctx.store.all(Card, kind=kind, subject_id=subject_id):
            card.live = False
            self._retired.add(card.id)

    def redraw(self) -> None:
        """Has the live cards redrawn when the turn ends. `Journal.record` does this itself."""
        self._is_stale = True

    def flush(self) -> None:
        """Queues the turn's one redraw, if it needs one."""
        if self._is_stale or self._retired:
            body = RedrawBody(cards=sorted(self._retired))
            self._outbox.enqueue(outgoing.REDRAW, f"redraw:{self._ctx.group.id}", body)
