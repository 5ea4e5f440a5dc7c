"""A lock that one process holds at a time, and that another takes over within seconds of its death."""

import os
import socket
import time
import uuid

from sqlmodel import Session, select, update

from bot.store.database import Database
from bot.store.tables.foundation import Lease

TERM_SECONDS, RENEW_SECONDS, ASK_SECONDS = 6.0, 1.5, 0.4


class Leaseholder:
    def __init__(self, database: Database, name: str) -> None:
        self._database, self._name = database, name
        self._me = f"{socket.gethostname()} {os.getpid()} {uuid.uuid4().hex}"
        self._ask_at = 0.0
        self.is_held = False

    def held(self, *, hurried: bool = False) -> bool:
        """Takes or renews the lease when that is due. Call it at least once a second.

        A `hurried` holder puts its renewal off for a moment, well inside its term.
        """
        began = time.monotonic()
        if began >= self._ask_at + (RENEW_SECONDS / 2 if hurried and self.is_held else 0):
            self.is_held = False
            self.is_held = self._take()
            self._ask_at = began + (RENEW_SECONDS if self.is_held else ASK_SECONDS)
        return self.is_held

    def release(self) -> None:
        if self.is_held:
            self.is_held = False
            with self._database.writing() as db:
                db.exec(update(Lease).filter_by(name=self._name, holder=self._me).values(until=0))

    def _take(self) -> bool:
        with self._database.writing() as db:
            db.connection().execute(self._database.insert_new(Lease), {"name": self._name, "holder": "", "until": 0})
            lease = db.exec(select(Lease).filter_by(name=self._name).with_for_update()).one()
            now = self._now(db)
            if lease.holder != self._me and lease.until > now and not self._has_died(lease.holder):
                return False
            lease.holder, lease.until = self._me, now + TERM_SECONDS
        return True

    def _now(self, db: Session) -> float:
        """Replicas' clocks may differ, so they all go by the database's."""
        if self._database.is_sqlite:
            return time.time()
        return float(db.connection().exec_driver_sql("SELECT extract(epoch FROM clock_timestamp())").scalar_one())

    def _has_died(self, holder: str) -> bool:
        """True if the holder was a process on this machine that has exited, so its term need not be waited out."""
        host, pid, _ = holder.rsplit(" ", 2)
        if not self._database.is_sqlite or os.name != "posix" or host != socket.gethostname():
            return False
        try:
            os.kill(int(pid), 0)
        except ProcessLookupError:
            return True
        except PermissionError:
            pass
        return False
