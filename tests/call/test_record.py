import csv
import io
import json
import zipfile
from datetime import timedelta

import pytest
from sqlalchemy import text
from typer.testing import CliRunner

from bot.cli import build
from tests.copies import copied
from tests.support import concur, file_named, pdf_text


@pytest.fixture
def day(calmac, board, matrix, monkeypatch, database_url):
    monkeypatch.setenv("DATABASE_URL", database_url)
    return a_days_work(calmac, board, matrix)


@copied
def a_days_work(calmac, board, matrix):
    calmac.coordinator.runs("/macs incident add =HYPERLINK(1)")
    calmac.rep("BLM").replies(board, "T3 engines 4/20").edit("T3 engines 4/2")
    calmac.rep("BLM").replies(matrix, "Creek A 5 4 5")
    calmac.coordinator.runs("/macs incident Creek, emerging")
    concur(calmac, calmac.coordinator.runs("/macs 430"))
    concur(calmac, calmac.coordinator.runs("/macs mode 3 south: =1+1"))
    return calmac


def macsbot(*args):
    return CliRunner().invoke(build(), args)


def rows(archive, name):
    return list(csv.DictReader(io.StringIO(archive.read(name).decode("utf-8-sig"))))


def change(room, sql):
    with room.stage.bot.services.database.transaction() as connection:
        connection.execute(text(sql))


def test_an_export_holds_the_periods_decisions_figures_forms_and_journal(day):
    day.stage.advance(timedelta(days=1))
    day.rep("NPS").replies(day.card("MACS 405"), "dozers 1/1")
    day.coordinator.runs("/macs export yesterday")
    archive = zipfile.ZipFile(io.BytesIO(file_named(day, "2026-10-09-to-2026-10-09.zip")))
    assert [(row["available"], row["withdrawn"]) for row in rows(archive, "figures.csv")] == [("20", "yes"), ("2", "")]
    assert [(row["kind"], row["reason"]) for row in rows(archive, "decisions.csv")] == [
        ("priorities", ""),
        ("mode", "'=1+1"),
    ]
    assert rows(archive, "ratings.csv")[0]["A2"] == "4"
    assert len(rows(archive, "journal.csv")) == len(archive.read("journal.jsonl").splitlines())
    (form,) = (name for name in archive.namelist() if "macs-430" in name and name.endswith(".pdf"))
    assert pdf_text(archive.read(form)) == pdf_text(file_named(day, "macs-430", ".pdf"))
    assert "cannot read" in day.coordinator.runs("/macs export last season").text


def test_verify_finds_a_printed_head_and_names_the_first_altered_entry(day):
    head = pdf_text(file_named(day, "macs-430", ".pdf")).partition("journal ")[2].partition("· journal ")[2][:64]
    assert macsbot("verify", "--head", head).exit_code == 0
    assert macsbot("verify", "--head", "0" * 64).exit_code == 1
    change(day, "update journal set seat = 'NPS' where number in (12, 15)")
    result = macsbot("verify")
    assert result.exit_code == 1
    assert "entry 12 " in result.output


@pytest.mark.parametrize("which", ["5", "(select max(number) from journal)"])
def test_verify_notices_a_removed_entry(day, which):
    change(day, f"delete from journal where number = {which}")
    assert "is missing" in macsbot("verify", "--channel", day.channel).output


def test_an_archive_from_the_command_line_verifies_until_it_is_altered(day, tmp_path):
    path, forged = tmp_path / "record.zip", tmp_path / "forged.zip"
    assert (
        macsbot(
            "export", "--channel", day.channel, "--from", "2026-10-09", "--to", "2026-10-09", "--out", str(path)
        ).exit_code
        == 0
    )
    assert "intact" in macsbot("verify", str(path)).output
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(forged, "w") as copy:
        lines = [json.loads(line) for line in archive.read("journal.jsonl").splitlines()]
        lines[6]["user"] = "U0OTHER"
        copy.writestr("manifest.json", archive.read("manifest.json"))
        copy.writestr("journal.jsonl", "\n".join(map(json.dumps, lines)))
    assert "entry 7 " in macsbot("verify", str(forged)).output
