"""Messages: mentions, and thread replies with their edits and deletions."""

from dataclasses import replace

from sqlmodel import Session, col, select

from bot.errors import Refusal
from bot.runtime import outgoing, questions
from bot.runtime.dispatch import commands
from bot.runtime.incoming import ChatMessage
from bot.runtime.routes import Reply, Thread
from bot.runtime.turn import Turn
from bot.store import lookup
from bot.store.tables.foundation import Card, OutboxState, Outgoing, StoredReply


class Parked(Exception):
    """The reply may be under a card whose post Slack has not confirmed. It is handled again once that is known."""


def card_in_dm(db: Session, said: ChatMessage) -> Card | None:
    """The card that a DM answers. One outside any thread counts only if a single subject is open in that DM."""
    if stored := lookup.newest(db, StoredReply, channel=said.channel, ts=said.ts):
        return db.get(Card, stored.card_id) if stored.card_id else None
    if said.thread_ts:
        return lookup.newest(db, Card, channel=said.channel, ts=said.thread_ts)
    live = lookup.every(db, Card, channel=said.channel, live=True, thread_ts="")
    return live[-1] if len({(card.kind, card.subject_id) for card in live}) == 1 else None


def handle(turn: Turn, said: ChatMessage) -> None:
    """Runs a message as a command or as a reply to its card, and then updates its reactions."""
    if not turn.in_group:
        _outside_a_group(turn, said)
        return
    stored = lookup.newest(turn.db, StoredReply, channel=said.channel, ts=said.ts)
    if stored and (stored.deleted or (not said.deleted and said.version <= stored.version)):
        return  # an older copy
    card = _card_above(turn, said, stored)
    thread = turn.services.routes.threads.get(card.kind) if card else None
    is_command = said.mentions_bot and (thread is None or _is_command(turn, said.text))
    if not (stored or thread or is_command):
        return
    before = stored.text if stored and stored.recorded else None
    if stored and stored.text == said.text and not (said.deleted or said.files or said.table):
        stored.version = said.version
        return
    is_new, stored = stored is None, _remember(turn, said, stored, card)
    if stored.version or said.deleted:
        turn.journal.note("reply.deleted" if said.deleted else "reply.edited", ts=said.ts, text=said.text)
        questions.drop(turn, stored)
    if is_command and not said.deleted:
        if before is not None:
            raise Refusal("Editing a command does not run it again. Send a new one.")
        commands.run(turn, said.text, form_opened=False)
        stored.recorded = turn.journal.recorded
    elif card and thread:
        _run_thread(turn, thread, stored, Reply(card, said.ts, said.text, said.files, said.table, said.deleted, before))
    questions.mark(turn, stored, may_be_asked=turn.questions.asked or not is_new)


def refused(turn: Turn, said: ChatMessage) -> None:
    """Stores a refused message, so that a later copy of it is ignored even if its sender has been seated since."""
    if not turn.in_group:
        return
    stored = lookup.newest(turn.db, StoredReply, channel=said.channel, ts=said.ts)
    card = lookup.newest(turn.db, Card, channel=said.channel, ts=said.thread_ts or "-")
    stored = _remember(turn, said, stored, card)
    turn.journal.note("reply.refused", ts=said.ts, text=said.text)
    if "white_check_mark" in stored.marks and not said.deleted:
        turn.messages.tell("What your reply said before still stands.")
        questions.show(turn, stored, ("question",))


def _outside_a_group(turn: Turn, said: ChatMessage) -> None:
    if said.deleted:
        return
    if said.direct:
        _park_if_post_unconfirmed(turn, lane=f"post:{said.user}")
        turn.messages.tell("I cannot tell what that answers. Tap a card's button, or reply in its thread.")
    elif said.mentions_bot:
        commands.run(turn, said.text, form_opened=False)


def _is_command(turn: Turn, text: str) -> bool:
    found = commands.find(turn.services.routes, text) if text else None
    return found is not None and (not found[1] or bool(found[0].usage))


def _card_above(turn: Turn, said: ChatMessage, stored: StoredReply | None) -> Card | None:
    if stored and stored.card_id:
        return turn.db.get(Card, stored.card_id)
    if said.direct:
        return card_in_dm(turn.db, said)
    if not said.thread_ts:
        return None
    if card := lookup.newest(turn.db, Card, channel=said.channel, ts=said.thread_ts):
        return card
    _park_if_post_unconfirmed(turn, channel=said.channel)
    return None


def _park_if_post_unconfirmed(turn: Turn, **where: str) -> None:
    posts = select(Outgoing.id).filter_by(state=OutboxState.WAITING, kind=outgoing.POST, **where)
    if turn.db.exec(posts.where(col(Outgoing.in_doubt_since).is_not(None))).first():
        raise Parked


def _remember(turn: Turn, said: ChatMessage, stored: StoredReply | None, card: Card | None) -> StoredReply:
    stored = stored or StoredReply(group_id=turn.group.id, channel=said.channel, ts=said.ts, user_id=said.user)
    stored.card_id = stored.card_id or (card.id if card else None)
    stored.version, stored.text, stored.deleted = said.version, said.text, said.deleted
    turn.db.add(stored)
    turn.actor = replace(turn.actor, user=stored.user_id)
    return stored


def _run_thread(turn: Turn, thread: Thread, stored: StoredReply, reply: Reply) -> None:
    if thread.withdraw and reply.before is not None:
        thread.withdraw(turn, reply.card, reply.ts)
        turn.journal.record("reply.withdrawn", ts=reply.ts)
        turn.journal.recorded = stored.recorded = False
        reply = replace(reply, before=None)
    if reply.deleted and reply.before is None:
        return
    for seat, text in _by_seat(turn, reply.text):
        is_answer = seat or reply.files or reply.table or reply.before is not None
        if not (is_answer or turn.access.may(thread.who) or thread.is_answer(turn, text)):
            continue
        with turn.access.speaking_for(seat):
            turn.access.require(thread.who)
            thread.run(turn, replace(reply, text=text))
            questions.conclude(turn, stored, reply.card)
        reply = replace(reply, files=(), table=())
    stored.recorded = stored.recorded or turn.journal.recorded


def _by_seat(turn: Turn, text: str) -> list[tuple[str, str]]:
    """Splits a reply into (seat, text) parts. A `for SEAT:` holds from its line until the next one."""
    parts: list[tuple[str, list[str]]] = []
    for line in text.split("\n"):
        seat, words = commands.spoken_for(turn, line)
        if seat or not parts:
            parts.append((seat, []))
        parts[-1][1].append(words)
    return [(seat, "\n".join(lines).strip("\n")) for seat, lines in parts]
