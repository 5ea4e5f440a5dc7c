"""`macsbot backup`, `macsbot move`, and the `pg_dump` way."""

import sqlite3
import subprocess
import threading
from contextlib import closing

import pytest
from typer.testing import CliRunner

from bot.cli import build
from bot.drill.players import Room
from bot.errors import SetupError
from bot.store.tables.foundation import Timer
from tests.faults.helpers import figures, rows_of
from tests.store.kept import contents
from tests.support import CHECK_MARK, concur

pytestmark = pytest.mark.sqlite_only


def macsbot(database_url, *words):
    ran = CliRunner().invoke(build(), map(str, words), env={"DATABASE_URL": database_url}, catch_exceptions=False)
    return ran.output.strip()


def go_on_with(stage, database_url):
    stage.settings = stage.settings.model_copy(update={"database_url": database_url})
    stage.start_bot()
    stage.settle()


def test_a_backup_of_a_busy_bot_is_restored_and_catches_up(stage, calmac, database_url, tmp_path):
    board, vote = calmac.coordinator.runs("/macs 405"), calmac.coordinator.runs("/macs mode 3 south: wind")
    calmac.rep("NPS").replies(board, "dozers 7/1")
    busy = threading.Thread(target=lambda: [calmac.rep("BLM").replies(board, f"dozers {n}/1") for n in range(15)])
    busy.start()
    copy = macsbot(database_url, "backup", tmp_path)
    busy.join()
    calmac.rep("FWS").replies(board, "dozers 2/1")
    before = figures(calmac)
    stage.bot.stop()
    with closing(sqlite3.connect(copy)) as copied:
        assert copied.execute("SELECT DISTINCT seat FROM resource_count WHERE seat != 'BLM'").fetchall() == [("NPS",)]
    go_on_with(stage, f"sqlite:///{copy}")
    assert figures(calmac) == before
    concur(calmac, vote)
    assert calmac.status["levels"]["south"]["mode"] == 3


def test_a_backup_that_cannot_be_made_says_why_and_leaves_nothing(database_url, tmp_path):
    (tmp_path / "notes.txt").write_text("not a database " * 100)
    before = set(tmp_path.iterdir())
    for url, to, why in [
        (database_url, tmp_path / "notes.txt", "overwrites nothing"),
        (database_url, tmp_path / "nowhere" / "copy.db", "cannot be written"),
        (f"sqlite:///{tmp_path}/missing.db", tmp_path, "not there"),
        (f"sqlite:///{tmp_path}/notes.txt", tmp_path, "not a database"),
        (f"postgresql:///macs?host={tmp_path}", tmp_path, "pg_dump"),
    ]:
        with pytest.raises(SetupError, match=why):
            macsbot(url, "backup", to)
    assert set(tmp_path.iterdir()) == before


def test_a_call_goes_on_after_a_move_to_postgresql(stage, calmac, database_url, postgres):
    board = calmac.coordinator.runs("/macs 405")
    reply = calmac.rep("BLM").replies(board, "dozers 2/1")
    withdrawn = calmac.coordinator.runs("/macs mode 3 south: wind")
    spent = max(due.id for due in rows_of(stage, Timer))
    calmac.coordinator.replies(withdrawn, "withdraw")
    with postgres.database(migrated=False) as url:
        with pytest.raises(SetupError, match="Stop it first"):
            macsbot(database_url, "move", url)
        stage.bot.stop()
        assert macsbot(database_url, "move", url).startswith("Moved")
        assert contents(url) == contents(database_url)
        with pytest.raises(SetupError, match="not empty"):
            macsbot(database_url, "move", url)
        go_on_with(stage, url)
        reply.edit("dozers 73/1")
        assert "73" in board.text
        vote = calmac.coordinator.runs("/macs mode 4 south: wind")
        assert spent not in [due.id for due in rows_of(stage, Timer)]
        assert calmac.rep("BLM").replies(vote, "concur").reactions == CHECK_MARK
        stage.bot.stop()


def test_pg_dump_and_pg_restore_as_the_docs_give_them(stage, postgres, tmp_path):
    def run(program, *words):
        subprocess.run(
            [postgres.server.bin_path / program, *(word.replace("+psycopg", "") for word in words)], check=True
        )

    stage.bot.stop()
    with postgres.database() as live, postgres.database(migrated=False) as empty:
        go_on_with(stage, live)
        room = Room(stage, "calmac").set_up("calmac", ["BLM"])
        board = room.coordinator.runs("/macs 405")
        run("pg_dump", "--format=custom", "--file=macsbot.dump", live)
        stage.bot.stop()
        run("pg_restore", "--no-owner", "--single-transaction", f"--dbname={empty}", "macsbot.dump")
        assert contents(empty)["seating"] == contents(live)["seating"]
        go_on_with(stage, empty)
        assert room.rep("BLM").replies(board, "dozers 2/1").reactions == CHECK_MARK
        stage.bot.stop()
