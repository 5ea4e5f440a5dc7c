"""Posting each message exactly once, even if Slack's answer is lost, and redrawing cards from present state."""

import hashlib
import json
import logging
import time
from contextlib import suppress

from sqlmodel import Session, col, delete, select, update

from bot.runtime import outgoing
from bot.runtime.context import Context
from bot.runtime.incoming import SystemEvent
from bot.runtime.outgoing import request_redraw
from bot.runtime.senders.messages import ABSENT, INVITE
from bot.runtime.senders.transport import Transport
from bot.runtime.services import Services
from bot.runtime.slack_api import Declined, Unreachable, Wait
from bot.runtime.system_events import CardDeleted
from bot.store.database import UNAVAILABLE
from bot.store.tables.foundation import Card, Group, InboxState, Incoming, OutboxState, Outgoing
from bot.ui.blocks import Message, Note, Section
from bot.ui.layout import Json, lay_out

log = logging.getLogger(__name__)
# How far Slack's clock may be behind ours, when looking for a post.
_CLOCK_SLACK_SECONDS = 120


def post(transport: Transport, rows: list[Outgoing]) -> None:
    (row,) = rows
    body = outgoing.POST.body(row)
    channel, thread_ts = transport.place(row)
    ts, drawn = _find(transport, row, channel, thread_ts), ""
    if not ts:
        message = body.get("message")
        if message is None:
            with transport.services.database.reading() as db:
                message = draw(transport.services, db, db.get_one(Card, body["card"]))
        ts, drawn = _send(transport, row, message, channel, thread_ts), _digest(message)
    with transport.services.database.writing() as db:
        # The group's lock orders this against a worker that is about to park a reply.
        db.exec(select(Group).filter_by(id=row.group_id).with_for_update(key_share=True)).first()
        if row.group_id and (card := db.get(Card, body.get("card", 0))):
            card.channel, card.thread_ts, card.ts, card.drawn = channel, thread_ts, ts, drawn
            request_redraw(db, row.group_id, card.id)
        db.exec(update(Outgoing).filter_by(id=row.id).values(state=OutboxState.SENT, in_doubt_since=None))
        unparked = db.exec(
            update(Incoming).filter_by(state=InboxState.PARKED, queue=channel).values(state=InboxState.NEW)
        ).rowcount
    if unparked:
        transport.wake(channel)
    if not drawn and not thread_ts and "card" in body:
        transport.catch_up()  # it was found, not sent, so it may have replies from before a crash


def _find(transport: Transport, row: Outgoing, channel: str, thread_ts: str) -> str:
    """The `ts` of an earlier attempt at this post that did get through, found by its metadata; or nothing."""
    if row.in_doubt_since is None:
        return ""
    if (wait := row.in_doubt_since + transport.pace.doubt - time.time()) > 0:
        raise Wait(wait)
    method = "conversations.replies" if thread_ts else "conversations.history"
    key, oldest = outgoing.POST.body(row)["key"], f"{row.in_doubt_since - _CLOCK_SLACK_SECONDS:.6f}"
    for message in transport.slack.messages(
        method, channel=channel, ts=thread_ts, oldest=oldest, include_all_metadata=True
    ):
        if (message.get("metadata") or {}).get("event_payload", {}).get("key") == key:
            return str(message["ts"])
    return ""


def _send(transport: Transport, row: Outgoing, message: Json, channel: str, thread_ts: str) -> str:
    body = outgoing.POST.body(row)
    transport.save(row, in_doubt_since=time.time())
    metadata = {"event_type": "macsbot_post", "event_payload": {"key": body["key"]}}
    quiet = {"unfurl_links": False, "unfurl_media": False}
    try:
        answer = transport.send(
            "chat.postMessage", message, channel=channel, thread_ts=thread_ts, metadata=metadata, **quiet
        )
    except (Wait, Declined) as refusal:
        transport.save(row, in_doubt_since=None)
        if isinstance(refusal, Declined) and refusal.error in ABSENT and body.get("response_url"):
            with suppress(Wait, Declined, Unreachable):
                transport.slack.respond(body["response_url"], lay_out(Message(INVITE), None))
        raise
    return str(answer["ts"])


def redraw(transport: Transport, rows: list[Outgoing]) -> None:
    """Edits each of the group's live cards that would now look different. Ten changes become one edit."""
    services, named = transport.services, {card for row in rows for card in outgoing.REDRAW.body(row)["cards"]}
    wanted = select(Card).filter_by(group_id=rows[0].group_id).where(col(Card.ts) != "")
    edits, faults = [], []
    with services.database.reading() as db:
        failed = db.exec(select(Outgoing).filter_by(state=OutboxState.FAILED, lane=rows[0].lane)).all()
        named |= {card for row in failed for card in outgoing.REDRAW.body(row)["cards"]}
        cards = {card.id: card for card in db.exec(wanted.filter_by(live=True))}
        cards |= {card.id: card for card in db.exec(wanted.where(col(Card.id).in_(named)))} if named else {}
        for card in sorted(cards.values(), key=lambda card: (bool(card.recipient or card.thread_ts), -card.id)):
            try:
                message = draw(services, db, card)
            except UNAVAILABLE:
                raise
            except Exception:
                log.exception("card %s (%s) could not be drawn", card.id, card.kind)
                faults.append(Declined("card_not_drawn"))
                continue
            if _digest(message) != card.drawn:
                edits.append((card, message))
    for card, message in edits:
        try:
            _edit(transport, card, message)
        except Declined as declined:
            faults.append(declined)
    if faults:
        raise faults[0]
    if failed:
        with services.database.writing() as db:
            db.exec(delete(Outgoing).filter_by(state=OutboxState.FAILED, lane=rows[0].lane))


def _edit(transport: Transport, card: Card, message: Json) -> None:
    def drawn(digest: str) -> None:
        with transport.services.database.transaction() as connection:
            connection.execute(update(Card).filter_by(id=card.id, ts=card.ts).values(drawn=digest))

    if pause := transport.slack.pause("chat.update"):
        raise Wait(pause)
    # Forgotten first: were the answer lost and the state to change back, the edit would otherwise be skipped.
    drawn("")
    try:
        transport.send("chat.update", message, channel=card.channel, ts=card.ts)
    except Declined as declined:
        if declined.error != "message_not_found":
            raise
        key = f"deleted:{card.channel}:{card.ts}"
        transport.report(SystemEvent.of(CardDeleted(card.ts), key=key, channel=card.channel, group_id=card.group_id))
    else:
        drawn(_digest(message))


def draw(services: Services, db: Session, card: Card) -> Json:
    message = services.routes.cards[card.kind](Context(services, db, db.get(Group, card.group_id)), card.subject_id)
    if services.exercise and card.kind != "question":
        blocks = [Note("EXERCISE"), *(message.blocks or [Section(message.text)])]
        message = Message(message.text, blocks, message.overflow)
    return lay_out(message, card.group_id)


def _digest(message: Json) -> str:
    return hashlib.sha256(json.dumps(message).encode()).hexdigest()[:32]
