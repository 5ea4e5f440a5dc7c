"""Reading the threads of live cards, for replies, edits and deletions that never reached us."""

import logging
import threading

from sqlmodel import col, select, update

from bot.runtime.inbox import Inbox
from bot.runtime.incoming import stamp_of
from bot.runtime.outgoing import request_redraw
from bot.runtime.pacing import Pace
from bot.runtime.services import Services
from bot.runtime.slack_api import Declined, Unreachable, Wait
from bot.slack import payloads
from bot.slack.gateway import Gateway
from bot.store.database import UNAVAILABLE
from bot.store.tables.foundation import Card, StoredReply
from bot.ui.layout import Json

log = logging.getLogger(__name__)


class CatchUp:
    def __init__(self, services: Services, slack: Gateway, inbox: Inbox, pace: Pace) -> None:
        self._retry_seconds = pace.longest_retry / 2
        self._services, self._slack, self._inbox = services, slack, inbox
        self._wanted, self._stopping = threading.Event(), threading.Event()
        self._asking = threading.Lock()
        self.idle = threading.Event()
        self.thread = threading.Thread(target=self._run, name="catch-up", daemon=True)

    def request(self) -> None:
        """Asks for a pass. Call it on start, and after a reconnect, an outage or the death of another process."""
        with self._asking:
            self.idle.clear()
            self._wanted.set()

    def stop(self) -> None:
        self._stopping.set()
        self._wanted.set()
        if self.thread.is_alive():
            self.thread.join()

    def _run(self) -> None:
        while self._wanted.wait() and not self._stopping.is_set():
            self._wanted.clear()
            try:
                for card in self._live_cards():
                    if not self._stopping.is_set():
                        self._read(card)
            except Exception as error:
                log.warning("catching up will be tried again: %r", error, exc_info=not isinstance(error, UNAVAILABLE))
                self._wanted.set()
                self._stopping.wait(self._retry_seconds)
            with self._asking:
                if not self._wanted.is_set():
                    self.idle.set()

    def _live_cards(self) -> list[Card]:
        with_threads = col(Card.kind).in_(self._services.routes.threads), col(Card.ts) != ""
        with self._services.database.reading() as db:
            return list(db.exec(select(Card).filter_by(live=True).where(*with_threads).order_by(col(Card.id).desc())))

    def _read(self, card: Card) -> None:
        # Listed before the thread is read, so that a reply made meanwhile is not taken for a deleted one.
        with self._services.database.reading() as db:
            known = {stored.ts: stored for stored in db.exec(select(StoredReply).filter_by(card_id=card.id))}
        messages = self._thread(card)
        if not messages:
            return
        if messages[0].get("subtype") == "tombstone":
            self._check_if_deleted(card)
        for message in messages:
            said, stored = payloads.said(card.channel, message, self._services.identity), known.pop(message["ts"], None)
            if said and (stored is None or stored.version < said.version):
                self._inbox.store(said)
        for stored in known.values():
            # Replies under an earlier post of this card, or below it in a DM, were never in this thread.
            if not (stored.deleted or card.recipient) and stamp_of(stored.ts) > stamp_of(card.ts):
                self._inbox.store(payloads.deletion(card.channel, stored.ts, card.ts, stored.user_id))

    def _check_if_deleted(self, card: Card) -> None:
        """Forces an edit of a card that seems to be deleted. If Slack cannot find it, it is posted again."""
        with self._services.database.writing() as db:
            db.exec(update(Card).filter_by(id=card.id).values(drawn=""))
            request_redraw(db, card.group_id)

    def _thread(self, card: Card) -> list[Json]:
        """Reads a card's whole thread, or returns nothing. After a 429 it waits, and goes on from the same page."""
        messages: list[Json] = []
        cursor = ""
        while not self._stopping.is_set():
            try:
                page = self._slack.call(
                    "conversations.replies", channel=card.channel, ts=card.ts, cursor=cursor, limit=200
                )
            except Declined as declined:
                log.warning("the thread of card %s cannot be read: %s", card.id, declined.error)
                if declined.error == "thread_not_found":
                    self._check_if_deleted(card)
                break
            except (Wait, Unreachable) as error:
                self._stopping.wait(error.seconds if isinstance(error, Wait) else self._retry_seconds)
                continue
            messages += page.get("messages", ())
            if not (cursor := (page.get("response_metadata") or {}).get("next_cursor", "")):
                return messages
        return []
