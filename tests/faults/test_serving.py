"""`macsbot serve` as a process: starting, stopping, its health, its metrics and its log."""

import json
import logging
import socket
import sqlite3
import subprocess
import threading
from contextlib import closing

import pytest
from prometheus_client.parser import text_string_to_metric_families

from bot.drill.players import Room
from bot.drill.workspace.client import over_http, signed
from bot.drill.workspace.state import BOT_TOKEN, SIGNING_SECRET
from bot.errors import SetupError
from bot.ops.health import Health
from bot.ops.logs import JsonLines
from bot.settings import load_settings
from tests.deployment import MACSBOT, environment, until
from tests.faults.helpers import hurried
from tests.support import AGENCIES, CHECK_MARK, file_named, pdf_text

pytestmark = pytest.mark.sqlite_only
WELL = {"process": "ok", "database": "ok", "workers": "ok", "slack": "ok"}
GOOD = {"SLACK_BOT_TOKEN": "xoxb-1", "SLACK_SIGNING_SECRET": "hush"}


def health(replica):
    status, body = replica.get("/healthz")
    parts = json.loads(body or "{}")
    assert (status == 200) == (parts == WELL)
    return parts


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SLACK_BOT_TOKEN", ""),
        ("SLACK_BOT_TOKEN", "xoxp-hunter2"),
        ("SLACK_BOT_TOKEN", "xoxb-hunter2 “pasted”"),
        ("SLACK_SIGNING_SECRET", ""),
        ("SLACK_APP_TOKEN", "xoxb-hunter2"),
        ("SLACK_API_URL", "slack-gov"),
        ("PORT", "http"),
        ("PORT", "70000"),
        ("DATABASE_URL", "mysql://me:hunter2@localhost/macs"),
        ("DATABASE_URL", "postgres://me:hunter2@localhost:port/macs"),
        ("DATABASE_URL", "sqlite://"),
        ("MACS_ADMINS", "@chief"),
        ("MACS_NOTICES", "mailto://me:hunter2@localhost"),
        ("MACS_FEEDS", '["hunter2"]'),
    ],
)
def test_a_wrong_setting_is_named_and_not_quoted(monkeypatch, name, value):
    for each, setting in (GOOD | {name: value}).items():
        monkeypatch.setenv(each, setting)
    with pytest.raises(SetupError, match=name) as raised:
        load_settings().check_for_serving()
    assert "hunter2" not in str(raised.value)


def test_settings_come_from_a_dot_env_file_and_herokus_url_is_taken(tmp_path):
    (tmp_path / ".env").write_text("DATABASE_URL=postgres://me:pw@localhost/macs\nSLACK_BOT_TOKEN='xoxb-1 '\nOTHER=1\n")
    settings = load_settings()
    assert settings.database_url == "postgresql+psycopg://me:pw@localhost/macs"
    assert settings.secrets()[:2] == ["xoxb-1", "pw"]


def test_a_start_that_cannot_go_on_ends_with_one_line(deployment, tmp_path):
    (tmp_path / "notes.txt").write_text("not a database " * 100)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        wrong = [
            ("SLACK_BOT_TOKEN", {"slack_bot_token": "xoxb-unknown"}),
            ("PORT", {"port": taken.getsockname()[1]}),
            ("DATABASE_URL", {"database_url": f"sqlite:///{tmp_path / 'notes.txt'}"}),
            ("DATABASE_URL", {"database_url": f"postgresql://me:hunter2@/macs?host={tmp_path}"}),
        ]
        for name, replica in [(name, deployment.start(**settings)) for name, settings in wrong]:
            assert replica.process.wait(60) == 1
            (line,) = replica.log.splitlines()
            assert name in line
            assert "hunter2" not in line


def test_an_outage_at_start_up_is_waited_out(deployment):
    deployment.server.mishap = lambda method, args: "500"
    replica = deployment.fork()
    until(lambda: "so the start waits" in replica.log)
    assert health(replica)["process"] == "starting"
    assert deployment.client.deliver("events_api", {})[0] == 503
    deployment.server.mishap = lambda method, args: None
    assert health(replica.ready()) == WELL


def test_health_follows_the_token_and_the_database(deployment):
    replica = deployment.fork(busy_seconds=1).ready()
    room = Room(deployment, "calmac")
    with hurried(deployment, lambda method, args: "token_revoked"):
        room.coordinator.runs("/macs setup calmac")
        until(lambda: "SLACK_BOT_TOKEN is refused" in health(replica)["slack"])
        assert replica.get("/readyz")[0] == 200
    assert health(replica) == WELL
    assert room.cards("Roster")
    with closing(sqlite3.connect(deployment.services.database.file)) as other:
        other.execute("BEGIN IMMEDIATE")
        until(lambda: health(replica)["database"] == "cannot be written", pause=0.2)
        assert replica.get("/readyz")[0] == 503
    until(lambda: health(replica) == WELL, pause=0.2)


def test_health_shows_stuck_and_stopped_workers(stage, calmac, monkeypatch):
    pages = Health(stage.bot).pages
    monkeypatch.setattr("bot.ops.health.STUCK_SECONDS", 0)
    stage.bot.workers.stop()
    stage.patient = False
    calmac.coordinator.runs("/macs 405")
    assert b"an event has waited" in pages["/healthz"]()[2]
    stage.bot.scheduler.stop()
    assert b"not running" in pages["/healthz"]()[2]


def test_metrics_give_depths_ages_and_answer_times(deployment):
    replica = deployment.fork().ready()
    room = Room(deployment, "calmac").set_up("calmac", ["BLM"])
    deployment.server.mishap = lambda method, args: "restricted_action" if "405" in args.get("text", "") else None
    room.coordinator.runs("/macs 405")
    families = text_string_to_metric_families(replica.get("/metrics")[1])
    found = {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}
    assert found["macsbot_queue_depth", "inbox", "new"] == 0
    assert found["macsbot_queue_depth", "outbox", "failed"] == 1
    assert found["macsbot_queue_age_seconds", "outbox", "failed"] > 0
    assert found["macsbot_answer_seconds_count",] == 3
    assert found["macsbot_slack_calls_total", "chat.postMessage", "declined"] == 1
    assert found["macsbot_sender",] == found["macsbot_up", "slack"] == 1


def test_sigterm_finishes_the_work_in_hand(deployment):
    replica = deployment.start().ready()
    room = Room(deployment, "calmac").set_up("calmac", AGENCIES)
    board, release = room.coordinator.runs("/macs 405"), threading.Event()
    deployment.patient, deployment.server.mishap = False, lambda method, args: release.wait(60) and None
    replies = [room.rep(seat).replies(board, "dozers 11/1") for seat in AGENCIES]
    replica.process.terminate()
    until(lambda: health(replica)["process"] == "stopping")
    release.set()
    assert replica.process.wait(60) == 0
    assert all(reply.reactions == CHECK_MARK for reply in replies)
    assert "88" in board.text
    assert deployment.is_idle


def test_a_form_is_typeset_outside_the_server(deployment):
    replica = deployment.start().ready()
    room = Room(deployment, "calmac").set_up("calmac", ["BLM"])
    room.coordinator.runs("/macs incident add Peñasco, USFS, 900 acres, emerging")
    room.coordinator.runs("/macs 429")
    room.coordinator.replies(room.coordinator.runs("/macs 430"), "\n".join(f"for {seat}: concur" for seat in AGENCIES))
    assert "Peñasco" in pdf_text(file_named(room, "430", ".pdf"))
    assert not any("typst" in each.path for each in replica.process.memory_maps())


def test_only_signed_requests_are_taken(deployment):
    replica = deployment.fork().ready()
    send = over_http(replica.url)
    assert signed(send)("events_api", {"type": "url_verification", "challenge": "abc"}) == (200, '{"challenge": "abc"}')
    assert signed(send, "wrong")("events_api", {"type": "url_verification", "challenge": "abc"})[0] == 401
    for body in ("", "{", "[1]", "payload=%7B", '{"type": "event_callback"}'):
        for kind in ("application/json", "application/x-www-form-urlencoded"):
            assert send(body, {"Content-Type": kind})[0] in (400, 401)
    assert replica.get("/other")[0] == 404
    assert '"error"' not in replica.log


def test_the_log_is_json_lines_with_no_secret(deployment):
    replica = deployment.fork().ready()
    deployment.server.mishap = lambda method, args: f"{BOT_TOKEN}/{SIGNING_SECRET}"
    Room(deployment, "calmac").coordinator.runs("/macs setup calmac")
    entries = [json.loads(line) for line in replica.log.splitlines()]
    assert any(entry["message"].endswith("[secret]/[secret]") for entry in entries)
    assert BOT_TOKEN not in replica.log
    assert SIGNING_SECRET not in replica.log


def test_a_traceback_is_cleaned_too(caplog):
    error = ValueError("hunter2 xoxe-1-abc wss://localhost/?ticket=abc https://hooks.slack.com/commands/abc")
    logging.getLogger("any").error("failed", exc_info=error)
    assert json.loads(JsonLines(["hunter2"]).format(caplog.records[0]))["error"] == "ValueError:" + " [secret]" * 4


def test_status_works_beside_a_running_bot(deployment, database_url):
    deployment.fork().ready()
    room = Room(deployment, "calmac").set_up("calmac", ["BLM"])
    command = [MACSBOT, "status", "--channel", room.channel, "--json"]
    assert json.loads(subprocess.check_output(command, env=environment(database_url=database_url))) == room.status
