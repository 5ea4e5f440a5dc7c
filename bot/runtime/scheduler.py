"""Fires timers. They live in the database, and APScheduler only says when to look."""

import logging
import time
from collections.abc import Callable
from datetime import UTC

from apscheduler.schedulers.background import BackgroundScheduler
from sqlmodel import col, delete, select

from bot.runtime.inbox import row_for
from bot.runtime.incoming import SystemEvent, now_stamp
from bot.runtime.services import Services
from bot.store.database import UNAVAILABLE
from bot.store.tables.foundation import Group, InboxState, Incoming, OutboxState, Outgoing, Timer

log = logging.getLogger(__name__)
# Far longer than Slack goes on repeating an event.
KEEP_DONE_SECONDS = 7 * 24 * 3600


def claim_due(services: Services) -> int:
    """Moves what is due into the inbox, in one transaction, so that it fires once however many processes look."""
    is_due = col(Timer.at) <= services.clock.now()
    with services.database.reading() as db:
        if db.exec(select(Timer.id).where(is_due).limit(1)).first() is None:
            return 0
    with services.database.writing() as db:
        claimed = db.exec(
            select(Timer).where(is_due).order_by(col(Timer.at), col(Timer.id)).with_for_update(skip_locked=True)
        ).all()
        for due in claimed:
            channel, details = db.get_one(Group, due.group_id).channel, due.details | {"due_at": due.at.isoformat()}
            event = SystemEvent(
                key=f"due:{due.id}",
                stamp=now_stamp(),
                channel=channel,
                group_id=due.group_id,
                name=due.name,
                details=details,
            )
            db.connection().execute(services.database.insert_new(Incoming), row_for(event))
            db.delete(due)
    return len(claimed)


class Scheduler:
    """Runs the process's periodic work on a background thread."""

    def __init__(self, services: Services, sweep: Callable[[], None]) -> None:
        self._services, self._sweep = services, sweep
        # By default APScheduler drops a job that is a second late.
        self._scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True})
        self.every(1, self.poll)
        self.every(3600, self.prune)

    @property
    def is_running(self) -> bool:
        return bool(self._scheduler.running)

    def every(self, seconds: float, job: Callable[[], None]) -> None:
        self._scheduler.add_job(job, "interval", seconds=seconds)

    def start(self) -> None:
        self._scheduler.start()
        self.poll()

    def stop(self) -> None:
        if self._scheduler.running:
            self._scheduler.shutdown()

    def poll(self) -> None:
        """Moves due timers into the inbox, and has the workers look for anything unfinished."""
        try:
            claim_due(self._services)
            self._sweep()
        except UNAVAILABLE as error:
            log.warning("the database is unavailable, so timers wait: %s", error)

    def prune(self) -> None:
        """Deletes old handled events and sent rows."""
        long_ago = time.time() - KEEP_DONE_SECONDS
        with self._services.database.writing() as db:
            db.exec(delete(Incoming).filter_by(state=InboxState.DONE).where(col(Incoming.received) < long_ago))
            db.exec(delete(Outgoing).filter_by(state=OutboxState.SENT, tag=""))
