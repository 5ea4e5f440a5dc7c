"""PostgreSQL's LISTEN and NOTIFY, by which one process wakes the others. A missed one only waits for the next poll."""

import logging
import selectors
import socket
import threading
from collections.abc import Callable
from typing import Any

from bot.store.database import Database

log = logging.getLogger(__name__)
RETRY_SECONDS = 1


class Notifier:
    def __init__(self, database: Database, name: str, on_notify: Callable[[], None]) -> None:
        self._database, self._name, self._on_notify = database, name, on_notify
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)
        self._stopping = threading.Event()

    def start(self) -> None:
        if not self._database.is_sqlite:
            self._stop_in, self._stop_out = socket.socketpair()
            self._thread.start()

    def stop(self) -> None:
        if self._thread.is_alive():
            self._stopping.set()
            self._stop_in.close()
            self._thread.join()
            self._stop_out.close()

    def notify(self) -> None:
        if not self._database.is_sqlite:
            with self._database.transaction() as connection:
                connection.exec_driver_sql(f"NOTIFY {self._name}")

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                self._listen()
            except Exception as error:
                log.debug("listening will be tried again: %s", error)
            self._stopping.wait(RETRY_SECONDS)

    def _listen(self) -> None:
        pooled = self._database.engine.raw_connection()
        connection: Any = pooled.driver_connection
        pooled.detach()
        with connection, selectors.DefaultSelector() as ready:
            connection.autocommit = True
            connection.execute(f"LISTEN {self._name}")
            ready.register(connection, selectors.EVENT_READ)
            ready.register(self._stop_out, selectors.EVENT_READ)
            while all(key.fileobj is connection for key, _ in ready.select()):
                if list(connection.notifies(timeout=0)):
                    self._on_notify()
