"""Backing up a SQLite database, and moving one to PostgreSQL."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from sqlalchemy import Connection, Table, text

from bot.errors import SetupError
from bot.store.database import BUSY_SECONDS, Database
from bot.store.schema import metadata, migrate, opening, require_current


def back_up(source: Path, target: Path) -> None:
    """Copies a database that may be in use. The copy gets its name only once it is complete and checked."""
    if not source.is_file():
        raise SetupError(f"DATABASE_URL names {source}, which is not there.")
    if target.exists():
        raise SetupError(f"{target} is already there, and a backup overwrites nothing.")
    try:
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, target.name)
            draft.touch(mode=0o600)
            with closing(sqlite3.connect(source, timeout=BUSY_SECONDS)) as live:
                live.execute("VACUUM INTO ?", (str(draft),))
            with closing(sqlite3.connect(draft)) as copy:
                (verdict,) = copy.execute("PRAGMA integrity_check").fetchone()
            if verdict != "ok":
                raise SetupError(f"No backup was made, since {source} is damaged: {verdict}")
            with draft.open("r+b") as written:
                os.fsync(written.fileno())
            draft.rename(target)
    except OSError as error:
        raise SetupError(f"No backup was made: {target} cannot be written ({error.strerror}).") from None
    except sqlite3.Error as error:
        raise SetupError(f"No backup of {source} was made: {error}.") from None


def move(source: Database, target: Database) -> dict[str, int]:
    """Copies every row into an empty PostgreSQL database, or none. Returns each table's count."""
    require_current(source)
    migrate(target, "The PostgreSQL URL")
    tables = [table for table in metadata().sorted_tables if table.name != "lease"]
    with opening("A database"), source.transaction() as old, target.transaction() as new:
        if old.execute(text("SELECT 1 FROM lease WHERE until > CAST(strftime('%s') AS INTEGER)")).first():
            raise SetupError("A bot is running on the SQLite database. Stop it first, or its next work would be lost.")
        if used := [table.name for table in tables if new.execute(table.select().limit(1)).first()]:
            raise SetupError(f"The PostgreSQL database is not empty: it has rows in {used[0]}. Nothing was moved.")
        counts = {table.name: _copy(table, old, new) for table in tables}
        # The last id given out, not the highest still there: an old button or timer must not name a new record.
        for name, last in old.execute(text("SELECT name, seq FROM sqlite_sequence WHERE seq > 0")):
            next_id = text("SELECT setval(pg_get_serial_sequence(:name, 'id'), :last)")
            new.execute(next_id, {"name": f'"{name}"', "last": last})
    return counts


def _copy(table: Table, old: Connection, new: Connection) -> int:
    count = 0
    for rows in old.execute(table.select().order_by(*table.primary_key)).mappings().partitions(1_000):
        new.execute(table.insert(), [dict(row) for row in rows])
        count += len(rows)
    return count
