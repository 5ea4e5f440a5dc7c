"""Connections and transactions, on SQLite or PostgreSQL."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Table, event
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlmodel import Session, SQLModel, create_engine

BUSY_SECONDS = 10.0
_SQLITE_UNAVAILABLE = (
    *(sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL, sqlite3.SQLITE_NOMEM),
    *(sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN),
)
# Classes of SQLSTATE: connection, read-only or timed out, deadlock, resources, lock timeout, shutdown, disk.
_POSTGRES_UNAVAILABLE = ("08", "25006", "25P03", "40", "53", "55P03", "57", "58")
# The server lets go of a vanished host's locks in about 8 s, and of a frozen process's in a minute.
_POSTGRES_SESSION = (
    "SET tcp_keepalives_idle = 4; SET tcp_keepalives_interval = 1; SET tcp_keepalives_count = 4; "
    "SET tcp_user_timeout = 8000; SET idle_in_transaction_session_timeout = '60s'; SET TIME ZONE 'UTC'"
)
_POSTGRES_CLIENT = {"connect_timeout": 5, "keepalives_idle": 5, "keepalives_interval": 2, "tcp_user_timeout": 15_000}
_POSTGRES_SNAPSHOT = (
    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SET LOCAL idle_in_transaction_session_timeout = 0"
)


class Unavailable(Exception):
    """The database is locked, full, restarting or deadlocked. The work is not at fault, and is tried again."""


UNAVAILABLE = (Unavailable, PoolTimeout)


def table_of(model: type[SQLModel]) -> Table:
    return SQLModel.metadata.tables[str(model.__tablename__)]


class Database:
    def __init__(self, url: str) -> None:
        self.is_sqlite = url.startswith("sqlite")
        options: dict[str, Any] = {"pool_size": 6, "max_overflow": 128, "pool_use_lifo": True}
        if not self.is_sqlite:
            options |= {"pool_size": 10, "max_overflow": 4, "pool_pre_ping": True, "connect_args": _POSTGRES_CLIENT}
        self.engine = create_engine(url, hide_parameters=True, pool_timeout=BUSY_SECONDS, **options)
        # When a write last failed because the database was unavailable, and why.
        self.trouble: tuple[float, str] | None = None
        self._writer = threading.Lock()
        event.listen(self.engine, "connect", _prepare_sqlite if self.is_sqlite else _prepare_postgres)
        event.listen(self.engine, "handle_error", _as_unavailable)

    @property
    def file(self) -> Path | None:
        return Path(self.engine.url.database or "") if self.is_sqlite else None

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """Commits on the way out, unless something raised."""
        try:
            with self._write_lock(), self.engine.begin() as connection:
                if self.is_sqlite:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
        except UNAVAILABLE as error:
            self.trouble = time.monotonic(), str(error)
            raise

    @contextmanager
    def _write_lock(self) -> Iterator[None]:
        """Queues this process's writers on SQLite, which is faster than its own sleep-and-retry loop."""
        if not self.is_sqlite:
            yield
            return
        if not self._writer.acquire(timeout=BUSY_SECONDS):
            raise Unavailable("database is locked")
        try:
            yield
        finally:
            self._writer.release()

    @contextmanager
    def writing(self) -> Iterator[Session]:
        with self.transaction() as connection, Session(connection, expire_on_commit=False) as session:
            yield session
            session.flush()

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """A read-only snapshot, which holds up no writer."""
        with self.engine.connect() as connection:
            connection.exec_driver_sql("BEGIN" if self.is_sqlite else _POSTGRES_SNAPSHOT)
            with Session(connection, autoflush=False) as session:
                yield session

    def rows(self, statement: Any, **parameters: Any) -> list[Any]:
        """Runs one statement with no session, for the queues' frequent polls."""
        with self.engine.connect() as connection:
            return list(connection.execute(statement, parameters))

    def insert_new(self, model: type[SQLModel]) -> Any:
        """An INSERT that skips a row whose unique key is already there."""
        insert = sqlite.insert if self.is_sqlite else postgresql.insert
        return insert(table_of(model)).on_conflict_do_nothing()

    def close(self) -> None:
        self.engine.dispose()


def _prepare_sqlite(connection: Any, _: Any) -> None:
    connection.isolation_level = None  # we say BEGIN ourselves
    for pragma in (f"busy_timeout={BUSY_SECONDS * 1000:.0f}", "synchronous=FULL", "foreign_keys=ON", "cache_size=-512"):
        connection.execute(f"PRAGMA {pragma}")


def _prepare_postgres(connection: Any, _: Any) -> None:
    connection.execute(f"{_POSTGRES_SESSION}; SET lock_timeout = {BUSY_SECONDS * 1000:.0f}")
    connection.commit()


def _as_unavailable(context: ExceptionContext) -> Exception | None:
    """Turns only real outages into `Unavailable`.

    Drivers call a bad statement operational too, and retrying that would stop its queue forever.
    """
    error = context.original_exception
    if context.is_pre_ping:
        return None
    if code := getattr(error, "sqlite_errorcode", None):
        is_outage = code & 0xFF in _SQLITE_UNAVAILABLE
    elif state := getattr(error, "sqlstate", None):
        is_outage = state.startswith(_POSTGRES_UNAVAILABLE)
    else:
        is_lost = isinstance(context.sqlalchemy_exception, OperationalError | InterfaceError)
        is_outage = context.is_disconnect or (is_lost and context.connection is None)
    return Unavailable(" ".join(str(error).split())) if is_outage else None
