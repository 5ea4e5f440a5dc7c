"""The inbox: every event is stored before Slack gets its answer, and then handled in its channel's order."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import bindparam
from sqlmodel import Session, col, select, update

from bot.errors import Refusal
from bot.runtime.dispatch import dispatch, group_for, refuse
from bot.runtime.dispatch.replies import Parked
from bot.runtime.incoming import INBOX_EVENT, InboxEvent
from bot.runtime.services import Services
from bot.runtime.turn import Turn
from bot.store.database import UNAVAILABLE, Database, table_of
from bot.store.tables.foundation import InboxState, Incoming, OutboxState, Outgoing

log = logging.getLogger(__name__)
FAULT = "Something went wrong on my side, so that was not recorded. It is kept for the operator; please send it again."
# One person with this many messages waiting is flooding the thread, and others go ahead of them.
FLOOD = 50
_QUIET_SECONDS, _LONGEST_PAUSE_SECONDS = 0.03, 0.25

_inbox = table_of(Incoming)
_NEW = _inbox.select().filter_by(state=InboxState.NEW)
_QUEUE = _NEW.filter_by(queue=bindparam("name")).order_by(_inbox.c.id).limit(1)
_HEAD = _QUEUE.with_for_update()
_FLOODED = (
    _QUEUE.filter_by(user_id=bindparam("user")).where(_inbox.c.key.startswith("said:")).offset(bindparam("allowed"))
)
_FROM_SOMEONE_ELSE = _HEAD.where(_inbox.c.user_id != bindparam("user"))
_CLOSE = _inbox.update().filter_by(id=bindparam("row")).values(state=bindparam("to"), error=bindparam("why"))
_UNFINISHED = (
    select(Incoming.state, Incoming.queue)
    .where(col(Incoming.state).in_((InboxState.NEW, InboxState.PARKED)))
    .distinct()
)


def row_for(event: InboxEvent) -> dict[str, Any]:
    """The inbox row that stores an event."""
    return {
        "key": event.key,
        "queue": event.channel or f"group:{event.group_id}",
        "user_id": event.user,
        "event": event.model_dump_json(),
        "state": InboxState.NEW,
        "received": time.time(),
        "error": "",
    }


@dataclass
class _Batch:
    rows: list[dict[str, Any]] = field(default_factory=list)
    ended: threading.Event = field(default_factory=threading.Event)
    error: Exception | None = None


class Inbox:
    """Stores events. Those that arrive during one commit share the next, so a burst costs few disk writes."""

    def __init__(self, database: Database, stored: Callable[[str], None]) -> None:
        self._database = database
        self._stored = stored
        self._batch = _Batch()
        self._batch_lock = threading.Lock()
        self._write_lock = threading.Lock()
        self._insert = database.insert_new(Incoming)
        # Set when an event could not be stored, so that the threads are read again for it.
        self.missed = False
        self._burst_at = 0.0

    def give_way(self) -> None:
        """Pauses a worker briefly during a burst of requests, which must be acknowledged within three seconds."""
        give_up = time.monotonic() + _LONGEST_PAUSE_SECONDS
        while (now := time.monotonic()) < min(self._burst_at + _QUIET_SECONDS, give_up):
            time.sleep(self._burst_at + _QUIET_SECONDS - now)

    def store(self, event: InboxEvent) -> None:
        """Returns once the event is on disk, and raises if it is not. A duplicate is ignored."""
        row = row_for(event)
        with self._batch_lock:
            batch = self._batch
            batch.rows.append(row)
            is_first = len(batch.rows) == 1
            if not is_first or self._write_lock.locked():
                self._burst_at = time.monotonic()
        if is_first:
            self._write(batch)
        batch.ended.wait()
        if batch.error:
            self.missed = True
            raise batch.error

    def _write(self, batch: _Batch) -> None:
        with self._write_lock:
            with self._batch_lock:
                self._batch = _Batch()
            try:
                with self._database.transaction() as connection:
                    connection.execute(self._insert, batch.rows)
            except Exception as error:
                batch.error = error
                return
            finally:
                batch.ended.set()
        for queue in {row["queue"] for row in batch.rows}:
            self._stored(queue)


class Workers:
    """Handles stored events. Each queue has one thread at a time, and queues run side by side."""

    def __init__(self, services: Services, committed: Callable[[], None], give_way: Callable[[], None]) -> None:
        self._give_way = give_way
        self._services = services
        self._committed = committed
        self._pool = ThreadPoolExecutor(4, thread_name_prefix="inbox")
        self._lock = threading.Lock()
        self._woken: dict[str, bool] = {}
        self._stopping = False

    def wake(self, queue: str) -> None:
        """Has a worker look at a queue."""
        with self._lock:
            if queue not in self._woken and not self._stopping:
                self._pool.submit(self._drain, queue)
            self._woken[queue] = True

    def sweep(self) -> None:
        """Picks up events that no `wake` announced: those of another process, or from before a restart."""
        unfinished = self._services.database.rows(_UNFINISHED)
        if any(state == InboxState.PARKED for state, _ in unfinished):
            self._unpark()
        for _, queue in unfinished:
            self.wake(queue)

    def _unpark(self) -> None:
        """Releases parked replies whose card's post was given up on. A confirmed post releases its own."""
        in_doubt = (
            select(Outgoing.channel)
            .filter_by(state=OutboxState.WAITING)
            .where(col(Outgoing.in_doubt_since).is_not(None))
        )
        parked = update(Incoming).filter_by(state=InboxState.PARKED).where(col(Incoming.queue).not_in(in_doubt))
        with self._services.database.transaction() as connection:
            connection.execute(parked.values(state=InboxState.NEW))

    def stop(self) -> None:
        with self._lock:
            self._stopping = True
        self._pool.shutdown(cancel_futures=True)

    def _drain(self, queue: str) -> None:
        """Handles one event and then goes to the back of the pool, so that a long queue holds up no other."""
        self._give_way()
        with self._lock:
            self._woken[queue] = False
        more = False
        try:
            more = self._handle_next(queue)
        except UNAVAILABLE as error:
            log.warning("the database is unavailable, so %s waits: %s", queue, error)
        except Exception:
            log.exception("handling an event of %s failed", queue)
        with self._lock:
            if (more or self._woken[queue]) and not self._stopping:
                self._pool.submit(self._drain, queue)
            else:
                del self._woken[queue]

    def _handle_next(self, queue: str) -> bool:
        """Handles a queue's next event in one transaction. Returns false if the queue is empty."""
        row = None
        try:
            with self._services.database.writing() as db:
                if (row := self._next(db, queue)) is None:
                    return False
                state = InboxState.DONE
                try:
                    dispatch(self._turn(db, row))
                except Parked:
                    state = InboxState.PARKED
                db.connection().execute(_CLOSE, {"row": row.id, "to": state, "why": ""})
        except UNAVAILABLE:
            raise
        except Exception as error:
            if row is None:
                raise
            self._give_up(row, error)
        self._committed()
        self._services.metrics.work.observe(time.time() - row.received)
        return True

    def _next(self, db: Session, queue: str) -> Any:
        """Locks and returns the next row. Another process waits on that lock, which keeps the queue in order."""
        run = db.connection().execute
        head = run(_HEAD, {"name": queue}).first()
        if head and head.key.startswith("said:") and time.time() - head.received > 0.05:
            sender = {"name": queue, "user": head.user_id}
            if run(_FLOODED, sender | {"allowed": FLOOD - 1}).first():
                return run(_FROM_SOMEONE_ELSE, sender).first() or head
        return head

    def _give_up(self, row: Any, error: Exception) -> None:
        """Closes a row whose turn was rolled back, even if its sender cannot be told why."""
        if isinstance(error, Refusal):
            refusal, closing = error, {"to": InboxState.DONE, "why": ""}
        else:
            log.error("inbox row %s is set aside", row.id, exc_info=error)
            refusal, closing = Refusal(FAULT), {"to": InboxState.ASIDE, "why": ascii(error)[:500]}
        endings: list[Callable[[Session], None]] = [
            lambda db: refuse(self._turn(db, row), refusal),
            lambda db: self._turn(db, row).messages.tell(refusal.why),
            lambda db: None,
        ]
        for ending in endings:
            try:
                with self._services.database.writing() as db:
                    if (
                        db.connection()
                        .execute(_CLOSE.filter_by(state=InboxState.NEW), closing | {"row": row.id})
                        .rowcount
                    ):
                        ending(db)
                return
            except UNAVAILABLE:
                raise
            except Refusal:
                continue
            except Exception:
                log.exception("the sender of inbox row %s could not be told", row.id)

    def _turn(self, db: Session, row: Any) -> Turn:
        event = INBOX_EVENT.validate_json(row.event)
        return Turn(self._services, db, group_for(db, event, lock=True), event)
