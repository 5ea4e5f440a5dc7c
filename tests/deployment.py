"""Real `macsbot serve` processes on loopback, behind the local workspace. Players use it as they do a stage."""

import atexit
import itertools
import json
import os
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil
from sqlalchemy import text

from bot.app import open_services
from bot.drill.workspace.client import Client, over_http, signed
from bot.drill.workspace.server import WorkspaceServer
from bot.drill.workspace.state import BOT_TOKEN, SIGNING_SECRET, State
from bot.ops.offline import group_in
from bot.runtime.context import Context
from bot.settings import Settings
from bot.views.groups import status_of

ROOT = Path(__file__).parents[1]
MACSBOT = str(Path(sys.executable).with_name("macsbot"))
_HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_PENDING = text("SELECT key FROM inbox WHERE state = 'new' UNION ALL SELECT lane FROM outbox WHERE state = 'waiting'")


def until(probe, seconds=60, pause=0.02):
    """Returns the probe's first true answer."""
    deadline = time.monotonic() + seconds
    while not (found := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s at {probe.__code__.co_filename}:{probe.__code__.co_firstlineno}")
        time.sleep(pause)
    return found


def environment(**settings):
    """Ours, without the operator's settings or a proxy."""
    theirs = ("SLACK_", "MACS_", "DATABASE_URL", "HOST", "PORT")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(theirs)}
    kept = {name: value for name, value in kept.items() if not name.lower().endswith("_proxy")}
    return kept | {name.upper(): str(value) for name, value in settings.items()}


@cache
def _fork_server():
    """One serves all of this process's deployments, since its imports take seconds."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    forks = subprocess.Popen([sys.executable, "-m", "tests.forks"], env=environment(), cwd=ROOT, **pipes)
    atexit.register(forks.communicate)
    return forks


class Replica:
    def __init__(self, port, log, process):
        self.url, self._log, self.process = f"http://127.0.0.1:{port}", log, process

    @property
    def log(self):
        return self._log.read_text()

    @property
    def is_alive(self):
        with suppress(psutil.NoSuchProcess):
            return self.process.is_running() and self.process.status() != psutil.STATUS_ZOMBIE
        return False

    def get(self, path):
        try:
            with _HTTP.open(self.url + path, timeout=30) as answer:
                return answer.status, answer.read().decode()
        except urllib.error.HTTPError as error:
            return error.code, error.read().decode()
        except OSError:
            return 0, ""

    def ready(self):
        until(lambda: self.get("/readyz")[0] == 200 or not self.is_alive)
        assert self.is_alive, self.log
        return self

    def kill(self):
        with suppress(psutil.NoSuchProcess):
            self.process.kill()
        self.process.wait(30)


class Deployment:
    def __init__(self, folder, database_url):
        self.state = State(trigger_seconds=60)
        self.server = WorkspaceServer(self.state)
        self.client = Client(self.state, signed(self.send))
        self.services = open_services(Settings(database_url=database_url))
        self.replicas = []
        self.patient, self.patience = True, 120
        self._folder, self._turn = folder, itertools.count()
        self.settings = {
            "slack_bot_token": BOT_TOKEN,
            "slack_signing_secret": SIGNING_SECRET,
            "slack_api_url": f"{self.state.url}/api/",
            "database_url": database_url,
        }

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for replica in self.replicas:
            replica.kill()
        self.server.stop()
        self.services.database.close()

    def start(self, command=(MACSBOT, "serve"), **settings):
        """Runs the installed command, at the pace that it keeps with Slack."""
        settings, log = self._place(settings)
        with log.open("a") as file:
            process = psutil.Popen(command, env=environment(**settings), cwd=self._folder, stdout=file, stderr=file)
        self.replicas.append(Replica(settings["port"], log, process))
        return self.replicas[-1]

    def fork(self, **settings):
        """Starts the same server in a fraction of the time, with short waits."""
        forks = _fork_server()
        settings, log = self._place(settings)
        print(json.dumps([settings, str(log)]), file=forks.stdin, flush=True)
        self.replicas.append(Replica(settings["port"], log, psutil.Process(int(forks.stdout.readline()))))
        return self.replicas[-1]

    def _place(self, settings):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        log = self._folder / f"bot-{len(self.replicas)}.log"
        log.touch()
        return self.settings | {"port": port} | settings, log

    @property
    def alive(self):
        return [replica for replica in self.replicas if replica.is_alive]

    def send(self, body, headers):
        """To each living replica in turn, as a load balancer would."""
        alive = self.alive
        return over_http(alive[next(self._turn) % len(alive)].url)(body, headers) if alive else (0, "")

    @property
    def is_idle(self):
        return not self.services.database.rows(_PENDING)

    def settle(self):
        if self.patient:
            until(lambda: self.is_idle, self.patience)

    def status(self, channel):
        with self.services.database.reading() as db:
            return status_of(Context(self.services, db, group_in(db, channel)))
