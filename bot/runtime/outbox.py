"""The outbox: the only code that sends. It wakes on a commit, sends each lane in order, and keeps what fails."""

import logging
import queue
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from sqlalchemy import bindparam
from sqlmodel import col, delete, select, update

from bot.runtime import outgoing
from bot.runtime.inbox import row_for
from bot.runtime.incoming import SystemEvent, now_stamp
from bot.runtime.outgoing import RedrawBody, request_redraw
from bot.runtime.pacing import Pacer
from bot.runtime.send_queue import SendQueue, SendResult
from bot.runtime.senders import SENDERS, Transport
from bot.runtime.senders.transport import Superseded
from bot.runtime.slack_api import Declined, Unreachable, Wait
from bot.runtime.system_events import SendFailed
from bot.store.database import UNAVAILABLE
from bot.store.lease import Leaseholder
from bot.store.notifier import Notifier
from bot.store.tables.foundation import Incoming, OutboxState, Outgoing

log = logging.getLogger(__name__)
POLL_SECONDS = 0.5
# A row that fails this often while others get through is at fault itself, and must not hold its lane forever.
MOST_STRIKES = 20
_BATCH = 500
_WAITING = select(Outgoing.id).filter_by(state=OutboxState.WAITING)
_CHOSEN = col(Outgoing.id).in_(bindparam("ids", expanding=True))
_LOAD, _CLEAR = select(Outgoing).where(_CHOSEN).order_by(col(Outgoing.id)), delete(Outgoing).where(_CHOSEN)


class Outbox:
    """One process at a time sends, under a lease, since Slack's rate limits apply to the whole workspace."""

    def __init__(self, transport: Transport, pacer: Pacer) -> None:
        self._transport, self._pace = transport, transport.pace
        self._database, self._metrics = transport.services.database, transport.services.metrics
        self._queue = SendQueue(pacer, transport.pace)
        self._sent: set[int] = set()
        self._reports: queue.SimpleQueue[tuple[list[Outgoing], SendResult, float]] = queue.SimpleQueue()
        self._senders = ThreadPoolExecutor(sum(each.at_once for each in SENDERS.values()), "outbox")
        self._woken = threading.Event()
        self._notifier = Notifier(self._database, "macsbot_outbox", self._on_notify)
        self._committed = self._stopping = self._was_standby = False
        self.lease = Leaseholder(self._database, "outbox")
        self.thread = threading.Thread(target=self._run, name="outbox", daemon=True)
        # Set each time the loop has run, for `Bot.settle`.
        self.passed = threading.Event()

    def start(self) -> None:
        self._notifier.start()
        self.thread.start()

    def wake(self) -> None:
        """Call it after a commit that may have added rows."""
        self._committed = True
        self._woken.set()

    def _on_notify(self) -> None:
        if self.lease.is_held:
            self._woken.set()

    def stop(self) -> None:
        """Finishes what is in flight, still holding the lease. The rest waits in the database."""
        self._stopping = True
        self._woken.set()
        if self.thread.is_alive():
            self.thread.join()
        self._senders.shutdown()
        self._notifier.stop()
        try:
            self.lease.release()
        except UNAVAILABLE as error:
            log.warning("the database was unavailable at shutdown: %s", error)

    def _run(self) -> None:
        while True:
            self._woken.clear()
            began, rest = time.thread_time(), POLL_SECONDS
            try:
                rest = self._run_once()
            except UNAVAILABLE as error:
                log.warning("the database is unavailable, so the outbox waits: %s", error)
            except Exception:
                log.exception("the outbox failed, and goes on")
            self.passed.set()
            if self._stopping and not self._queue.busy:
                return
            if len(self._queue.ids) > 20:
                # A pass costs more as the backlog grows, so it then takes in several wakes at once.
                time.sleep(min(4 * (time.thread_time() - began), 0.1))
            self._woken.wait(rest)

    def _run_once(self) -> float:
        """Collects results, loads new rows and starts those that may go. Returns the seconds until the next run."""
        while not self._reports.empty():
            rows, result, rest = self._reports.get()
            self._queue.finished(rows, result, rest, time.monotonic())
            if result == SendResult.SENT and not rows[0].tag:
                self._sent.update(row.id for row in rows)
        committed, self._committed, rest = self._committed, False, POLL_SECONDS
        if not self.lease.held(hurried=committed):
            self._was_standby = True
            self._queue.keep_only(set())
            if committed:
                self._notifier.notify()
        elif not self._stopping:
            more = self._load()
            for rows, strikes in self._queue.ready(time.monotonic(), POLL_SECONDS):
                self._senders.submit(self._send, rows, strikes)
            rest = 0 if more else self._queue.rest
            if self._was_standby:
                self._was_standby = False
                log.info("this process now sends")
                self._transport.catch_up()
        self._clear_sent()
        return rest

    def _load(self) -> bool:
        """Loads a batch of new rows, and returns true if there are more.

        Ids are compared as a set, since PostgreSQL commits them in any order.
        """
        waiting = {id for (id,) in self._database.rows(_WAITING)}
        self._queue.keep_only(waiting)
        if new := sorted(waiting - self._queue.ids - self._sent):
            with self._database.reading() as db:
                for row in db.exec(_LOAD, params={"ids": new[:_BATCH]}):
                    self._queue.add(row, time.monotonic())
        return len(new) > _BATCH

    def _clear_sent(self) -> None:
        while ids := sorted(self._sent)[:_BATCH]:
            with self._database.transaction() as connection:
                connection.execute(_CLEAR, {"ids": ids})
            self._sent.difference_update(ids)

    def _send(self, rows: list[Outgoing], strikes: int) -> None:
        try:
            result, rest = self._try(rows, strikes)
        except Exception as error:
            log.warning("outbox row %s waits for the database: %s", rows[0].id, error)
            result, rest = SendResult.DELAYED, self._pace.first_retry
        self._reports.put((rows, result, rest))
        self._woken.set()

    def _try(self, rows: list[Outgoing], strikes: int) -> tuple[SendResult, float]:
        """Sends the rows. Returns the result, and the seconds that their lane should then wait."""
        head, sender = rows[0], SENDERS[rows[0].kind]
        try:
            # It may have been sent already, with only its record left to write.
            if head.state == OutboxState.WAITING:
                sender.send(self._transport, rows)
                self._metrics.send.labels(head.kind).observe(time.time() - head.created)
        except Wait as wait:
            return SendResult.DELAYED, wait.seconds
        except Superseded:
            return SendResult.KEPT, self._pace.first_retry
        except UNAVAILABLE:
            raise
        except Exception as error:
            expected = isinstance(error, Unreachable | Declined)
            log.warning("outbox row %s (%s) was not sent: %s", head.id, head.kind, error, exc_info=not expected)
            head.tries += 1
            if isinstance(error, Unreachable) and head.tries < sender.most_tries and strikes < MOST_STRIKES:
                self._mark(head, tries=head.tries, error=str(error))
                longest = self._pace.longest_retry * sender.patience
                return SendResult.UNANSWERED, min(self._pace.first_retry * 2 ** min(head.tries - 1, 16), longest)
            self._give_up(rows, str(error) if expected else f"a fault in the bot ({type(error).__name__})")
            return SendResult.KEPT, self._pace.redraw_gap if head.kind == outgoing.REDRAW else 0
        if head.tag:
            head.state = OutboxState.SENT
            self._mark(head, state=OutboxState.SENT, error="")
        return SendResult.SENT, self._pace.redraw_gap if head.kind == outgoing.REDRAW else 0

    def _mark(self, row: Outgoing, **fields: object) -> None:
        with self._database.writing() as db:
            db.exec(update(Outgoing).filter_by(id=row.id).values(fields))
            if row.tag and row.group_id:
                request_redraw(db, row.group_id)

    def _give_up(self, rows: list[Outgoing], error: str) -> None:
        """Marks a row as failed, and has the group's coordinators told. Of merged rows, only the newest is kept."""
        row, queue_name = rows[-1], ""
        with self._database.writing() as db:
            db.exec(delete(Outgoing).where(col(Outgoing.id).in_([each.id for each in rows[:-1]])))
            failed: dict[str, object] = {"state": OutboxState.FAILED, "tries": rows[0].tries, "error": error}
            if row.kind == outgoing.REDRAW:
                earlier = db.exec(select(Outgoing).filter_by(state=OutboxState.FAILED, lane=row.lane)).all()
                cards = {card for each in (*rows, *earlier) for card in outgoing.REDRAW.body(each)["cards"]}
                failed["body"] = RedrawBody(cards=sorted(cards))
                for each in earlier:
                    db.delete(each)
                should_report = not earlier
            else:
                should_report = row.kind != outgoing.NOTICE  # its card shows how it went
            db.exec(update(Outgoing).filter_by(id=row.id).values(failed))
            if row.group_id and row.tag:
                request_redraw(db, row.group_id)
            if row.group_id and should_report:
                key = f"unsent:{row.id}:{now_stamp()}"
                report = row_for(SystemEvent.of(SendFailed(row.id), key=key, group_id=row.group_id))
                db.connection().execute(self._database.insert_new(Incoming), report)
                queue_name = report["queue"]
        if queue_name:
            self._transport.wake(queue_name)
