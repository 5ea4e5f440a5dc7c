"""Recovering from delivery problems: failed sends, deleted cards and changed channel ids."""

import uuid

from sqlmodel import col, update

from bot.events import Event
from bot.runtime import outgoing
from bot.runtime.context import Context
from bot.runtime.outgoing import PostBody, body_of, update_body
from bot.runtime.system_events import CardDeleted, ChannelIdChanged, SendFailed
from bot.runtime.turn import Turn
from bot.store import lookup
from bot.store.tables.foundation import Card, OutboxState, Outgoing, StoredReply
from bot.ui.blocks import runs

# Marks the DM that warns of a failed send, so that its own failure causes no further warning.
_WARNING = "unsent"
_INVITE = "I am not in the channel. Type /invite @macsbot there"
_NO_UPLOADS = "the workspace does not let me upload files. A Slack admin can allow it"
_CAUSES = {
    "not_in_channel": _INVITE,
    "channel_not_found": _INVITE,
    "is_archived": "the channel is archived. Unarchive it, and invite me again",
    "restricted_action": "the workspace's settings forbid it. A Slack admin can allow it",
    "missing_scope": "the app lacks a permission. The operator can find it with macsbot doctor",
    "file_uploads_disabled": _NO_UPLOADS,
    "file_uploads_except_images_disabled": _NO_UPLOADS,
    "blocked_file_type": _NO_UPLOADS,
    "card_not_posted": "the card that it belongs under was not posted",
    "card_not_drawn": "a fault in the bot keeps a card from being drawn. The operator's log has it",
}


def cause_of(row: Outgoing) -> str:
    """Why a row was not sent, and how to fix it."""
    return _CAUSES.get(row.error, row.error)


def unsent(ctx: Context, state: OutboxState = OutboxState.FAILED) -> list[Outgoing]:
    rows = lookup.every(ctx.db, Outgoing, state=state, group_id=ctx.group.id)
    return [row for row in rows if not body_of(row).get("discarded")]


def retry_failed(turn: Turn, *, notices: bool = True) -> int:
    rows = [row for row in unsent(turn) if notices or row.kind != outgoing.NOTICE]
    for row in rows:
        row.state, row.tries, row.error = OutboxState.WAITING, 0, ""
        update_body(row, {"told": False})
    turn.cards.redraw()
    return len(rows)


def discard_failed(turn: Turn) -> int:
    """Returns how many it discarded. A row with a tag is kept, so that its card still shows that it never arrived."""
    rows = unsent(turn)
    for row in rows:
        if row.tag:
            update_body(row, {"discarded": True})
        else:
            turn.db.delete(row)
    return len(rows)


def tell_coordinators(turn: Turn, event: SendFailed) -> None:
    """Reports a failed send, once for each cause. It goes by DM, since the channel may be the problem."""
    rows = unsent(turn)
    row = next((each for each in rows if each.id == event.row), None)
    if row is None or row.label == _WARNING or row.error == "card_not_posted":
        return
    if row.tag.startswith("mailing:"):
        return  # its distribution list reports it, naming the address
    cause = row.error, row.channel or turn.channel
    if any(body_of(each).get("told") and (each.error, each.channel or turn.channel) == cause for each in rows):
        return
    update_body(row, {"told": True})
    where = row.channel if row.channel.startswith(("C", "G")) else turn.channel
    text = f"Something for #[{where}] was not sent: {cause_of(row)}. It is kept."
    for user in turn.roster.holders(*turn.roster.coordinating):
        buttons = [runs("Try again", "macs unsent retry", "primary"), runs("Show what is unsent", "macs unsent")]
        turn.messages.dm(user, text, buttons, label=_WARNING)


def retry_when_access_returns(turn: Turn, event: Event) -> None:
    """Retries failed sends once the bot can post again. Pages and email may be stale, so they wait for a person."""
    if turn.in_group:
        retry_failed(turn, notices=False)


def repost_card(turn: Turn, event: CardDeleted) -> None:
    """Posts a live card again after someone deletes it. What its thread recorded is kept."""
    card = turn.store.latest(Card, channel=turn.event.channel, ts=event.ts) if turn.in_group else None
    if card is None:
        return
    card.ts = ""
    if card.thread_ts or card.recipient or not card.live:
        card.live = False
        return
    turn.journal.note("card.deleted", kind=card.kind, subject=card.subject_id)
    body = PostBody(card=card.id, key=uuid.uuid4().hex)
    turn.outbox.enqueue(outgoing.POST, f"post:{card.channel}", body, channel=card.channel)


def follow_channel(turn: Turn, event: ChannelIdChanged) -> None:
    """Moves the group to its channel's new id. Slack can change the id when a private channel is shared."""
    if not turn.in_group:
        return
    old, new = turn.group.channel, event.new_channel_id
    turn.group.channel = new
    for model in (Card, StoredReply, Outgoing):
        turn.db.exec(update(model).where(col(model.channel) == old).values(channel=new))
    retry_failed(turn, notices=False)
    turn.journal.record("group.moved", old=old, new=new)
