"""Builds a running bot from its parts. `bot/wiring.py` lists its features."""

import time

from sqlalchemy import text

from bot.errors import SetupError
from bot.files.documents import render
from bot.files.typesetter import render_in_subprocess
from bot.plans import load_plans
from bot.runtime.clock import Clock
from bot.runtime.inbox import Inbox, Workers
from bot.runtime.outbox import Outbox
from bot.runtime.pacing import Pace, Pacer
from bot.runtime.scheduler import Scheduler
from bot.runtime.senders import Transport
from bot.runtime.services import Services
from bot.runtime.slack_api import BadToken, Declined, Identity
from bot.settings import Settings
from bot.slack.catch_up import CatchUp
from bot.slack.gateway import Gateway
from bot.slack.receiver import Receiver
from bot.store.database import Database
from bot.store.schema import migrate
from bot.wiring import build_routes

_PENDING = text(
    "SELECT key FROM inbox WHERE state = 'new' UNION ALL SELECT lane FROM outbox WHERE state = 'waiting' LIMIT 1"
)


def open_services(settings: Settings, clock: Clock | None = None, *, exercise: bool = False) -> Services:
    """Loads the plans and the routes, and opens the database."""
    plans = load_plans(settings.macs_plans)
    return Services(
        settings, Database(settings.database_url), plans, build_routes(), clock or Clock(), exercise=exercise
    )


class Bot:
    """The threads of one process: inbox workers, the outbox, the scheduler and catch-up."""

    def __init__(self, services: Services, pace: Pace | None = None, *, typeset_in_subprocess: bool = False) -> None:
        pace = pace or Pace()
        pacer = Pacer(pace)
        migrate(services.database)
        self.services = services
        self.slack = Gateway(services.settings, pacer, services.metrics)
        self.workers = Workers(services, committed=lambda: self.outbox.wake(), give_way=lambda: self.inbox.give_way())
        self.inbox: Inbox = Inbox(services.database, stored=self.workers.wake)
        self.catch_up = CatchUp(services, self.slack, self.inbox, pace)
        self.slack.recovered = self.catch_up.request
        renders = render_in_subprocess if typeset_in_subprocess else render
        self.transport = Transport(
            services, self.slack, pace, self.inbox.store, self.workers.wake, self.catch_up.request, renders
        )
        self.outbox: Outbox = Outbox(self.transport, pacer)
        self.receiver = Receiver(services, self.slack, self.inbox, missed=self.catch_up.request)
        self.scheduler = Scheduler(services, self._sweep)

    def start(self) -> None:
        """Starts the threads. If Slack cannot be reached it raises `Unreachable` or `Wait`; call it again."""
        self.services.identity = _identify(self.slack)
        self.outbox.start()
        self.scheduler.start()
        self.catch_up.request()
        self.catch_up.thread.start()

    def stop(self) -> None:
        """Finishes the work in progress. The rest is in the database for the next start."""
        self.scheduler.stop()
        self.catch_up.stop()
        self.workers.stop()
        self.outbox.stop()
        self.services.database.close()

    def settle(self, seconds: float = 60) -> None:
        """Waits until nothing is left to handle or send, as a drill does between steps."""
        deadline = time.monotonic() + seconds
        while True:
            self.outbox.passed.clear()
            pending = self.services.database.rows(_PENDING) if self.catch_up.idle.is_set() else "catching up"
            if not pending and self.catch_up.idle.is_set():
                return
            if time.monotonic() > deadline:
                raise TimeoutError(f"still pending after {seconds:g} s: {pending}")
            self.outbox.passed.wait(0.02)

    def _sweep(self) -> None:
        self.workers.sweep()
        if self.inbox.missed:
            self.inbox.missed = False
            self.catch_up.request()


def _identify(slack: Gateway) -> Identity:
    try:
        found = slack.call("auth.test")
    except (Declined, BadToken) as error:
        raise SetupError(f"Slack did not accept SLACK_BOT_TOKEN at SLACK_API_URL: {error}") from None
    return Identity(found["user_id"], found["team_id"], found.get("enterprise_id") or "")
