"""`macsbot serve` as its own process, against the local workspace."""

import json
import os
import queue
import shlex
import socket
import subprocess
import sys
import threading
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

import pytest
from websockets import ConnectionClosed
from websockets.sync.server import serve

from bot.drill.players import Post, Room, field_state
from bot.drill.workspace.client import Client, over_http, signed
from bot.drill.workspace.server import WorkspaceServer
from bot.drill.workspace.state import APP_TOKEN, BOT_TOKEN, SIGNING_SECRET, State
from tests.room.waiting import eventually
from tests.support import CHECK_MARK

ROOT = Path(__file__).parents[2]


class SlackSocket:
    """Slack's end of Socket Mode: it greets each connection, sends envelopes, and waits for each one's answer."""

    def __init__(self):
        self.connections, self._answers = [], queue.Queue()
        self.server = serve(self._talk, "127.0.0.1", 0)
        self.url = f"ws://127.0.0.1:{self.server.socket.getsockname()[1]}/link"
        threading.Thread(target=self.server.serve_forever, daemon=True).start()

    def _talk(self, connection):
        connection.send(json.dumps({"type": "hello", "num_connections": 1}))
        self.connections.append(connection)
        with suppress(ConnectionClosed):
            for answer in connection:
                self._answers.put(json.loads(answer))

    def deliver(self, kind, payload):
        envelope = {"type": kind, "envelope_id": uuid.uuid4().hex, "payload": payload, "retry_attempt": 0}
        self.connections[-1].send(json.dumps(envelope))
        answer = self._answers.get(timeout=60)
        assert answer["envelope_id"] == envelope["envelope_id"]
        return 200, json.dumps(answer.get("payload") or {})


@pytest.fixture
def state():
    server = WorkspaceServer(state := State(trigger_seconds=60))
    yield state
    server.stop()


@pytest.fixture
def serving(state, database_url):
    @contextmanager
    def run(command, **settings):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        settings |= {"SLACK_BOT_TOKEN": BOT_TOKEN, "SLACK_API_URL": f"{state.url}/api/", "DATABASE_URL": database_url}
        settings["PATH"] = path
        with subprocess.Popen(["env", *shlex.split(command)], env=settings, stderr=subprocess.PIPE, text=True) as bot:
            try:
                yield next(line for line in bot.stderr if "ready on" in line)
            finally:
                bot.terminate()
            assert '"level": "error"' not in bot.stderr.read()
        assert bot.returncode == 0

    return run


def room_on(state, deliver):
    """Its players do not wait for the bot, which is in another process."""
    return Room(SimpleNamespace(state=state, client=Client(state, deliver), settle=lambda: None), "calmac")


def test_socket_mode_through_a_command_a_reply_a_form_and_a_reconnect(state, serving):
    slack = SlackSocket()
    state.socket_url = slack.url
    room = room_on(state, slack.deliver)
    client, blm, nps = room.stage.client, room.rep("BLM"), room.rep("NPS")
    with slack.server, serving("macsbot serve", SLACK_APP_TOKEN=APP_TOKEN, PORT="0") as ready:
        assert "in Socket Mode" in ready
        eventually(lambda: slack.connections)
        room.set_up("calmac", ["BLM", "NPS"]).coordinator.runs("/macs pl 2 south: new starts")
        (vote,) = eventually(lambda: room.cards("Vote:"))

        reply = blm.replies(vote, "concur")
        eventually(lambda: reply.reactions == CHECK_MARK)

        nps.taps(vote, "Object")
        (box,) = (block["element"] for block in nps.form.json["blocks"] if block["type"] == "input")
        assert list(client.submit(nps.id, {"reason": field_state(box, " ")})) == ["reason"]
        assert nps.submits(reason="too soon") == {}
        eventually(lambda: "NPS (too soon)" in vote.text)

        missed = Post(room.stage, client.write(nps.id, room.channel, "stand aside", vote.json["ts"]))
        slack.connections[-1].send(json.dumps({"type": "disconnect", "reason": "refresh_requested"}))
        eventually(lambda: len(slack.connections) == 2)
        eventually(lambda: missed.reactions == CHECK_MARK and "Stand aside: NPS" in vote.text)

        # This time Slack hangs up with no warning.
        missed = Post(room.stage, client.write(nps.id, room.channel, "concur", vote.json["ts"]))
        slack.connections[-1].close()
        eventually(lambda: len(slack.connections) == 3 and missed.reactions == CHECK_MARK)
        reply.edit("stand aside")
        eventually(lambda: "Stand aside: BLM" in vote.text and "Concur: NPS" in vote.text)


def test_the_procfile_serves_on_herokus_port_and_all_addresses(state, serving):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = (ROOT / "Procfile").read_text().strip().removeprefix("web: ")
    with serving(command, SLACK_SIGNING_SECRET=SIGNING_SECRET, PORT=str(port)) as ready:
        assert f"0.0.0.0:{port}" in ready
        room = room_on(state, signed(over_http(f"http://127.0.0.1:{port}"))).set_up("calmac", [])
        eventually(lambda: room.cards("Roster"))
