"""The bot's own code raises, or its database is locked, full or restarted."""

import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import event, text
from typer.testing import CliRunner

from bot.cli import build
from bot.drill.players import Room
from bot.drill.workspace.client import NotAcknowledged
from bot.store import database
from bot.store.tables.foundation import Incoming
from tests.deployment import until
from tests.faults.helpers import figures, hurried, journal, rows_of
from tests.support import CHECK_MARK


@pytest.fixture
def stage(make_stage):
    return make_stage(expect_errors=True)


def broken(*arguments):
    raise ZeroDivisionError


def bad_statement(turn, words):
    turn.db.exec(text("SELECT no_such_column FROM card"))


def stuck(database_url, *options):
    return CliRunner().invoke(build(), ["stuck", *options], env={"DATABASE_URL": database_url}).output


@pytest.mark.parametrize("fault", [broken, bad_statement])
def test_a_message_that_raises_is_undone_and_set_aside(stage, calmac, database_url, fault):
    def half_done(turn, words):
        turn.journal.record("half.done")
        turn.messages.say("Half done")
        fault(turn, words)

    commands = stage.bot.services.routes.commands
    commands["macs roster"] = replace(commands["macs roster"], run=half_done)
    with hurried(stage):
        calmac.coordinator.runs("/macs roster")
        calmac.coordinator.runs("/macs 405")
    assert any("Something went wrong on my side" in post.text for post in calmac.coordinator.private)
    assert "half.done" not in journal(stage)
    assert (len(calmac.cards("Half done")), len(calmac.cards("MACS 405"))) == (0, 1)
    assert "macs roster" in stuck(database_url)


def test_a_stored_event_that_cannot_be_read_stops_no_other(stage, calmac):
    with stage.bot.services.database.writing() as db:
        db.add(Incoming(key="damaged", queue=calmac.channel, user_id="", event="{", received=0))
    assert "MACS 405" in calmac.coordinator.runs("/macs 405").text
    assert [row.key for row in rows_of(stage, Incoming, state="aside")] == ["damaged"]


def test_a_due_time_that_raised_can_be_handed_back(stage, calmac, database_url):
    calmac.coordinator.runs("/macs mode 3 south: wind")
    stage.bot.services.routes.listeners.append(("vote.expires", broken))
    stage.advance(timedelta(days=3))
    assert calmac.status["votes"][-1]["state"] == "open"
    stage.restart()
    assert "Handed back: 1 from the inbox" in stuck(database_url, "--retry")
    stage.settle()
    assert calmac.status["votes"][-1]["state"] == "expired"
    assert stuck(database_url) == "Nothing is stuck.\n"


def test_a_form_that_cannot_be_built_is_explained(stage, calmac):
    forms = stage.bot.services.routes.forms
    forms["seat.give"] = replace(forms["seat.give"], run=broken)
    assert "the form did not open" in calmac.coordinator.runs("/macs seat").text


def test_a_submission_that_raises_gives_back_what_was_typed(stage, calmac):
    stage.bot.services.routes.submissions["seat.request"] = broken
    guest = calmac.person("Guest")
    guest.runs("/macs request")
    guest.submits(seat="North Ops")
    assert "North Ops" in guest.told


def test_a_card_that_cannot_be_drawn_is_reported_and_stops_no_other(stage, calmac):
    board, cards = calmac.coordinator.runs("/macs 405"), stage.bot.services.routes.cards
    whole, cards["roster"] = cards["roster"], broken
    for count in (71, 72, 73):
        calmac.rep("BLM").replies(board, f"dozers {count}/1")
    assert "73" in board.text
    assert calmac.status["unsent"] == len(calmac.coordinator.dms) == 1
    cards["roster"] = whole
    calmac.rep("BLM").replies(board, "dozers 1/1")
    assert calmac.status["unsent"] == 0


def test_a_group_whose_plan_is_missing_says_so(stage, calmac):
    board = calmac.coordinator.runs("/macs 405")
    stage.bot.services.plans = {}
    calmac.rep("BLM").replies(board, "dozers 1/1")
    assert "MACS_PLANS" in calmac.rep("BLM").told


def survives(room, board, outage):
    """A reply during the outage is not acknowledged, and is read back from its thread afterward."""
    with outage, pytest.raises(NotAcknowledged, match="503"):
        room.rep("BLM").replies(board, "dozers 2/1" + "\nthanks all" * 500)  # longer than any page's spare room
    until(lambda: figures(room))
    assert room.rep("NPS").replies(board, "dozers 3/1").reactions == CHECK_MARK
    assert figures(room) == {("BLM", "dozer"): (2, 1), ("NPS", "dozer"): (3, 1)}


@pytest.mark.sqlite_only
def test_a_locked_database(make_stage, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.5)
    room = Room(make_stage(), "calmac").set_up("calmac", ["BLM", "NPS"])
    board = room.coordinator.runs("/macs 405")
    other = sqlite3.connect(room.stage.bot.services.database.file)
    other.execute("BEGIN IMMEDIATE")
    survives(room, board, closing(other))


@pytest.mark.sqlite_only
def test_a_full_database(stage, calmac):
    board, engine = calmac.coordinator.runs("/macs 405"), stage.bot.services.database.engine
    with engine.connect() as connection:
        connection.exec_driver_sql("VACUUM")

    @contextmanager
    def full():
        most = [1]  # SQLite takes that as the file's present size
        event.listen(engine, "checkout", lambda raw, *_: raw.execute(f"PRAGMA max_page_count={most[0]}"))
        yield
        assert "full" in stage.bot.services.database.trouble[1]
        most[0] = 2**30

    survives(calmac, board, full())


@pytest.mark.postgres_only
def test_a_restarted_database(calmac, postgres):
    survives(calmac, calmac.coordinator.runs("/macs 405"), postgres.stopped())


@pytest.mark.postgres_only
def test_a_database_that_is_read_only_during_a_failover(calmac, postgres, database_url):
    name = calmac.stage.bot.services.database.engine.url.database

    def read_only(setting):
        postgres.run(f"ALTER DATABASE {name} SET default_transaction_read_only = {setting}")
        postgres.run(f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'")

    @contextmanager
    def standby():
        read_only("on")
        yield
        read_only("off")

    survives(calmac, calmac.coordinator.runs("/macs 405"), standby())
