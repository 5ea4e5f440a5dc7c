"""An older database opens whole, and a newer one is left alone."""

import json
import sqlite3
from contextlib import closing
from datetime import datetime

import pytest
from sqlalchemy import text
from sqlmodel import select

from bot.app import open_services
from bot.errors import SetupError
from bot.files.documents import render
from bot.ops.offline import group_in
from bot.runtime.clock import Clock
from bot.runtime.context import Context
from bot.runtime.incoming import INBOX_EVENT
from bot.runtime.senders.posts import draw
from bot.settings import Settings
from bot.store import journal
from bot.store.copies import back_up, move
from bot.store.database import Database
from bot.store.schema import migrate, require_current
from bot.store.tables.foundation import Card, Document, Entry, Incoming
from bot.views.groups import status_of
from core.chain import seal
from tests.store import kept

pytestmark = pytest.mark.both_databases


def holds(now, then):
    """A later release may add keys to the status."""
    if isinstance(then, dict):
        return isinstance(now, dict) and all(key in now and holds(now[key], then[key]) for key in then)
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("path", sorted(kept.FOLDER.glob("drills-*.json.gz")), ids=lambda path: path.name)
def test_a_kept_database_opens_whole(path, database_url, tmp_path):
    old, url = kept.read(path), f"sqlite:///{tmp_path / 'kept.db'}"
    with closing(sqlite3.connect(tmp_path / "kept.db")) as file:
        file.executescript("\n".join(old["sql"]))
        names = [name for (name,) in file.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        counts = {name: file.execute(f'SELECT count(*) FROM "{name}"').fetchone()[0] for name in names}
    with closing(Database(url)) as database, closing(Database(database_url)) as other:
        migrate(database)
        if not other.is_sqlite:
            move(database, other)
            url = database_url
    found = {name: len(rows) for name, rows in kept.contents(url).items()}
    lost = {name for name, count in counts.items() if found.get(name, 0) < count}
    assert lost <= {"alembic_version", "sqlite_sequence"}

    services = open_services(Settings(database_url=url), exercise=True)
    with closing(services.database), services.database.reading() as db:
        for row in db.exec(select(Incoming)):
            INBOX_EVENT.validate_json(row.event)
        for channel, then in old["groups"].items():
            services.clock = Clock(datetime.fromisoformat(then["at"]))
            ctx = Context(services, db, group_in(db, channel))
            assert holds(json.loads(json.dumps(status_of(ctx))), then["status"]), channel
            head = ""
            for entry in ctx.store.all(Entry):
                assert entry.hash == (head := seal(journal.line_of(entry), head))
            assert head == ctx.group.journal_head
            assert all(draw(services, db, card)["blocks"] for card in ctx.store.all(Card))
            one_of_each = {(each.template, each.name.rpartition(".")[2]): each for each in ctx.store.all(Document)}
            assert all(render(document) for document in one_of_each.values())


def test_a_database_is_kept():
    assert list(kept.FOLDER.glob("drills-*.json.gz"))


def from_the_future(database):
    with database.transaction() as connection:
        connection.execute(text("INSERT INTO alembic_version VALUES ('next-year')"))


def test_a_newer_database_is_refused(database_url):
    with closing(Database(database_url)) as database:
        from_the_future(database)
        for opens in (migrate, require_current):
            with pytest.raises(SetupError, match="newer macsbot"):
                opens(database)


@pytest.mark.sqlite_only
def test_not_a_byte_of_a_newer_file_changes(database_url, tmp_path):
    with closing(Database(database_url)) as database:
        from_the_future(database)
    back_up(database.file, tmp_path / "copy.db")
    for file in (database.file, tmp_path / "copy.db"):
        before = file.read_bytes()
        with closing(Database(f"sqlite:///{file}")) as newer, pytest.raises(SetupError):
            migrate(newer)
        assert file.read_bytes() == before


def test_a_migration_that_fails_leaves_nothing_behind(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.db")) as file:
        file.execute("CREATE TABLE vote (of_another_program)")
        with closing(Database(f"sqlite:///{tmp_path}/other.db")) as database, pytest.raises(SetupError, match="vote"):
            migrate(database)
        assert file.execute("SELECT name FROM sqlite_master").fetchall() == [("vote",)]
