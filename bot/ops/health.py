"""What a running bot tells its monitors: `/healthz`, `/readyz` and `/metrics`."""

import json
import time
from collections.abc import Iterator
from contextlib import suppress

from prometheus_client import CONTENT_TYPE_LATEST, ProcessCollector, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from sqlalchemy import text

from bot.app import Bot
from bot.runtime.slack_api import Declined, Unreachable, Wait
from bot.slack.serving import Page, Socket
from bot.store.database import UNAVAILABLE

OK = "ok"
# An event that has waited this long is stuck. A failed write counts against the database for this long.
STUCK_SECONDS, TROUBLE_SECONDS = 30, 5
# Slack is asked how it is when it has not been heard from for this long.
QUIET_SECONDS = 20
_STATES = {"inbox": ("new", "parked", "aside"), "outbox": ("waiting", "failed")}
_QUEUES = text(
    "SELECT 'inbox', state, count(*), min(received) FROM inbox WHERE state IN ('new', 'parked', 'aside') GROUP BY state"
    " UNION ALL "
    "SELECT 'outbox', state, count(*), min(created) FROM outbox WHERE state IN ('waiting', 'failed') GROUP BY state"
)


class Health(Collector):
    def __init__(self, bot: Bot) -> None:
        self._bot, self._database = bot, bot.services.database
        self.phase = "starting"
        self.socket: Socket | None = None
        registry = bot.services.metrics.registry
        registry.register(self)
        ProcessCollector(registry=registry)

    @property
    def pages(self) -> dict[str, Page]:
        return {
            "/healthz": lambda: self._page("process", "database", "workers", "slack"),
            # A process that can store what Slack sends should still be sent it, whatever else is wrong.
            "/readyz": lambda: self._page("process", "database"),
            "/metrics": lambda: (200, CONTENT_TYPE_LATEST, generate_latest(self._bot.services.metrics.registry)),
        }

    def ask_slack(self) -> None:
        """Pings Slack when it has been quiet or in trouble, so that an idle bot notices an outage and its end."""
        slack = self._bot.slack
        if slack.trouble or time.monotonic() - slack.answered_at > QUIET_SECONDS:
            with suppress(Wait, Unreachable, Declined):
                slack.call("auth.test")

    def collect(self) -> Iterator[GaugeMetricFamily]:
        parts, queues = self._look()
        up = GaugeMetricFamily("macsbot_up", "Whether each part of /healthz is well", labels=["part"])
        for part, verdict in parts.items():
            up.add_metric([part], verdict == OK)
        depth = GaugeMetricFamily("macsbot_queue_depth", "Rows in each queue", labels=["queue", "state"])
        age = GaugeMetricFamily("macsbot_queue_age_seconds", "The age of the oldest", labels=["queue", "state"])
        for labels, (count, seconds) in queues.items():
            depth.add_metric(labels, count)
            age.add_metric(labels, seconds)
        sends = GaugeMetricFamily(
            "macsbot_sender", "Whether this process is the sender", self._bot.outbox.lease.is_held
        )
        yield from (up, depth, age, sends)

    def _page(self, *wanted: str) -> tuple[int, str, bytes]:
        parts = {part: verdict for part, verdict in self._look()[0].items() if part in wanted}
        return 200 if set(parts.values()) == {OK} else 503, "application/json", f"{json.dumps(parts)}\n".encode()

    def _look(self) -> tuple[dict[str, str], dict[tuple[str, str], tuple[int, float]]]:
        queues, database = {}, OK
        try:
            found = {
                (name, state): (count, time.time() - at) for name, state, count, at in self._database.rows(_QUEUES)
            }
            queues = {(name, state): (0, 0.0) for name, states in _STATES.items() for state in states} | found
        except UNAVAILABLE:
            database = "cannot be read"
        else:
            if (trouble := self._database.trouble) and time.monotonic() - trouble[0] < TROUBLE_SECONDS:
                database = "cannot be written"
        waited = queues.get(("inbox", "new"), (0, 0))[1]
        parts = {"process": self.phase, "database": database, "workers": self._workers(waited), "slack": self._slack()}
        return parts, queues

    def _workers(self, waited: float) -> str:
        bot = self._bot
        if not (bot.outbox.thread.is_alive() and bot.catch_up.thread.is_alive() and bot.scheduler.is_running):
            return "not running"
        return f"an event has waited {waited:.0f} s" if waited > STUCK_SECONDS else OK

    def _slack(self) -> str:
        if self._bot.slack.trouble or not self._bot.slack.answered_at:
            return self._bot.slack.trouble or "not yet reached"
        return "the socket is not connected" if self.socket and not self.socket.is_connected else OK
