"""The real bot, a database of its own and the local workspace, wired together. Drills and flow tests both use it."""

from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, Self

from pydantic import SecretStr
from sqlmodel import select

from bot.app import Bot, open_services
from bot.drill.workspace.client import Client, signed
from bot.drill.workspace.server import WorkspaceServer
from bot.drill.workspace.state import BOT_TOKEN, SIGNING_SECRET, State
from bot.ops.offline import group_in
from bot.runtime.clock import Clock
from bot.runtime.context import Context
from bot.runtime.pacing import BRISK, Pace
from bot.settings import Settings
from bot.store.tables.foundation import Timer
from bot.views.groups import status_of


class Stage:
    """It reads none of the operator's settings, so it can page nobody. `settings` are for tests' own servers."""

    def __init__(
        self,
        folder: Path,
        start: datetime | Clock | None = None,
        *,
        exercise: bool = True,
        pace: Pace = BRISK,
        **settings: Any,
    ) -> None:
        self.clock = start if isinstance(start, Clock) else Clock(start)
        self.state = State(now=self.clock.now)
        self.server = WorkspaceServer(self.state)
        settings.setdefault("database_url", f"sqlite:///{folder / 'drill.db'}")
        self.settings = Settings(
            slack_bot_token=SecretStr(BOT_TOKEN),
            slack_signing_secret=SecretStr(SIGNING_SECRET),
            slack_api_url=f"{self.state.url}/api/",
            **settings,
        )
        # Whether each step waits for the bot to finish before the next.
        self.patient = True
        self._exercise, self._pace = exercise, pace
        self.client = Client(self.state, signed(lambda body, headers: self.bot.receiver.receive(body, headers)))
        self.start_bot()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.bot.stop()
        self.server.stop()

    def start_bot(self) -> None:
        self.bot: Bot = Bot(open_services(self.settings, self.clock, exercise=self._exercise), self._pace)
        self.bot.start()

    def restart(self, down_for: timedelta = timedelta()) -> None:
        self.bot.stop()
        self.clock.advance(down_for)
        self.start_bot()
        self.settle()

    def settle(self) -> None:
        if self.patient:
            self.bot.settle()

    def advance(self, by: timedelta) -> None:
        """Moves the clock on, stopping at each due time on the way, as a bot that stayed up would."""
        until = self.clock.now() + by
        while (due := self._next_due()) and due <= until:
            self.clock.advance(max(due - self.clock.now(), timedelta()))
            self.bot.scheduler.poll()
            self.bot.settle()
        self.clock.advance(max(until - self.clock.now(), timedelta()))

    def _next_due(self) -> datetime | None:
        with self.bot.services.database.reading() as db:
            return min(db.exec(select(Timer.at)), default=None)

    def status(self, channel: str, part: Callable[[Context], dict[str, Any]] = status_of) -> dict[str, Any]:
        with self.bot.services.database.reading() as db:
            return part(Context(self.bot.services, db, group_in(db, channel)))
