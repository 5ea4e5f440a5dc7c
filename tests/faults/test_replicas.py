"""Several `serve` processes on one PostgreSQL database act as one."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from bot.app import Bot, open_services
from bot.drill.players import Room
from bot.runtime.pacing import BRISK
from bot.runtime.senders.transport import Superseded
from bot.store.tables.foundation import Outgoing
from tests.deployment import Deployment, until
from tests.faults.helpers import figures, hurried, journal, rows_of, unheard
from tests.support import AGENCIES, CHECK_MARK

pytestmark = pytest.mark.postgres_only


def sender(deployment):
    (replica,) = until(lambda: [each for each in deployment.alive if "macsbot_sender 1" in each.get("/metrics")[1]])
    return replica


@pytest.fixture
def second(stage):
    """Another bot on the stage's database. The stage's own is the sender."""
    until(lambda: stage.bot.outbox.lease.is_held)
    bot = Bot(open_services(stage.settings, stage.clock), BRISK)
    bot.start()
    yield bot
    bot.stop()


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_processes_start_together_on_an_empty_database(postgres, tmp_path, kind):
    with postgres.database(migrated=False) as url:
        url = url.replace("postgresql+psycopg", "postgres") if kind == "postgres" else f"sqlite:///{tmp_path}/new/a.db"
        with Deployment(tmp_path, url) as deployment:
            for replica in [deployment.fork() for _ in range(3)]:
                replica.ready()
            room = Room(deployment, "calmac").set_up("calmac", AGENCIES)
            assert len(room.cards("Roster")) == 1
            assert all(room.status["seats"][seat] for seat in AGENCIES)


def test_every_replica_gets_every_event_and_it_counts_once(deployment):
    for replica in [deployment.fork() for _ in range(3)]:
        replica.ready()
    room = Room(deployment, "calmac").set_up("calmac", AGENCIES)
    board, vote = room.coordinator.runs("/macs 405"), room.coordinator.runs("/macs mode 3 south: wind")
    with unheard(deployment) as held:
        room.rep("NPS").replies(board, "12 type 3 engines")
        for seat in AGENCIES:
            room.rep(seat).replies(board, "dozers 11/1")
            room.rep(seat).taps(vote, "Concur")
    with ThreadPoolExecutor(24) as pool:
        list(pool.map(lambda sent: deployment.client.deliver(*sent), [sent for sent in held for _ in range(3)]))
    deployment.settle()
    assert len(figures(room)) == 8
    assert "88" in board.text
    assert len(board.thread) == 1
    assert room.status["levels"]["south"]["mode"] == 3
    assert not any('"error"' in replica.log for replica in deployment.replicas)


def test_the_sender_dies_with_a_post_in_flight(deployment):
    for replica in [deployment.fork() for _ in range(2)]:
        replica.ready()
    room = Room(deployment, "calmac").set_up("calmac", ["BLM"])
    doomed, died = sender(deployment), threading.Event()

    def dies(method, args):
        if method == "chat.postMessage" and not died.is_set():
            died.wait(0.2)  # for the command's own answer
            doomed.kill()
            died.set()

    with hurried(deployment, dies):
        room.coordinator.runs("/macs 405")
        died.wait(60)
        reply = room.rep("BLM").replies(until(lambda: room.cards("MACS 405"))[0], "dozers 2/1")
    assert reply.reactions == CHECK_MARK
    assert len(room.cards("MACS 405")) == 1
    assert sender(deployment) is not doomed


def test_the_sender_wakes_on_another_processs_commit(make_stage, monkeypatch, request):
    monkeypatch.setattr("bot.runtime.outbox.POLL_SECONDS", 3600)
    second, stage = request.getfixturevalue("second"), request.getfixturevalue("stage")
    stage.bot.scheduler.stop()
    stage.bot.receiver = second.receiver
    assert Room(stage, "calmac").set_up("calmac", ["BLM"]).cards("Roster")
    assert not second.outbox.lease.is_held


def test_a_due_time_fires_once_however_many_look(stage, calmac, second):
    calmac.coordinator.runs("/macs mode 3 south: wind")
    stage.clock.advance(timedelta(days=3))
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda bot: bot.scheduler.poll(), [stage.bot, second] * 4))
    stage.settle()
    assert journal(stage).count("vote.expired") == 1


def test_a_sender_that_was_frozen_cannot_post_what_another_has_taken(stage, calmac):
    stage.bot.outbox.stop()
    stage.patient = False
    calmac.coordinator.runs("/macs 405")
    (ours,) = until(lambda: rows_of(stage, Outgoing, kind="post", state="waiting"))
    (theirs,) = rows_of(stage, Outgoing, kind="post", state="waiting")
    stage.bot.transport.save(theirs, in_doubt_since=1.0)
    with pytest.raises(Superseded):
        stage.bot.transport.save(ours, in_doubt_since=2.0)
