"""Making and migrating the database."""

import importlib
import pkgutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files

from sqlalchemy import Connection, MetaData, inspect
from sqlalchemy.exc import DBAPIError
from sqlmodel import SQLModel

from bot.errors import SetupError
from bot.store import tables
from bot.store.database import UNAVAILABLE, Database, Unavailable

_MIGRATIONS = files("bot.store") / "migrations"
_MIGRATION_LOCK = 0x4D414353


def metadata() -> MetaData:
    """Every table."""
    for module in pkgutil.iter_modules(tables.__path__):
        importlib.import_module(f"{tables.__name__}.{module.name}")
    return SQLModel.metadata


def revisions() -> list[str]:
    """The migrations run in one line, and each file's name starts with its revision."""
    names = (file.name for file in (_MIGRATIONS / "versions").iterdir())
    return sorted(name.partition("_")[0] for name in names if name.endswith(".py"))


def migrate(database: Database, setting: str = "DATABASE_URL") -> None:
    """Brings the database up to this release, in one transaction. Processes that start together take turns."""
    with opening(setting):
        if database.file:
            database.file.parent.mkdir(parents=True, exist_ok=True)
        with database.engine.connect() as connection:
            # Asked before anything is written, so that a newer database is left as it was.
            is_current = _is_current(connection)
            connection.rollback()
            if database.is_sqlite:
                _write_ahead(connection)
            if not is_current:
                _upgrade(connection, is_sqlite=database.is_sqlite)


def _write_ahead(connection: Connection) -> None:
    """Switches SQLite to WAL mode, retrying while it is locked, since that pragma ignores the busy timeout."""
    for tries_left in reversed(range(100)):
        try:
            connection.exec_driver_sql("PRAGMA journal_mode=WAL")
            return
        except Unavailable as error:
            if not tries_left or "locked" not in str(error):
                raise
            time.sleep(0.05)


def _upgrade(connection: Connection, *, is_sqlite: bool) -> None:
    # SQLite alters a table by rebuilding it, which its foreign keys would forbid.
    on_sqlite = "PRAGMA foreign_keys=OFF", "PRAGMA busy_timeout=600000", "BEGIN IMMEDIATE"
    on_postgres = "SET LOCAL lock_timeout = 0", f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"
    try:
        for statement in on_sqlite if is_sqlite else on_postgres:
            connection.exec_driver_sql(statement)
        if not _is_current(connection):
            _run_migrations(connection)
        if is_sqlite and (broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
            raise SetupError(f"DATABASE_URL was not migrated: a row of {broken[0]} names a missing {broken[2]}.")
        connection.commit()
    finally:
        connection.invalidate()  # its settings must not go back to the pool


def _run_migrations(connection: Connection) -> None:
    # Alembic holds 10 MiB, and most starts have nothing for it to do.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")


def require_current(database: Database) -> None:
    if database.file and not database.file.exists():
        raise SetupError(f"DATABASE_URL names {database.file}, which is not there. `macsbot serve` makes it.")
    with opening(), database.engine.connect() as connection:
        if not _is_current(connection):
            raise SetupError("DATABASE_URL names an empty or older database. Start `macsbot serve` to migrate it.")


def _is_current(connection: Connection) -> bool:
    if not inspect(connection).has_table("alembic_version"):
        return False
    known = revisions()
    applied = set(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalars())
    if applied - set(known):
        raise SetupError("DATABASE_URL names a database from a newer macsbot. It is untouched; upgrade macsbot.")
    return applied == {known[-1]}


@contextmanager
def opening(what: str = "DATABASE_URL") -> Iterator[None]:
    try:
        yield
    except (OSError, DBAPIError, *UNAVAILABLE) as error:
        cause = " ".join(str(getattr(error, "orig", error)).split())
        raise SetupError(f"{what} cannot be opened: {cause}") from None
