"""Which browser tabs are open, and whose seat each one holds."""

import threading
import time

# A browser lets a hidden tab call in as seldom as once a minute.
SILENT_SECONDS = 150
# Long enough for a reload not to hand the seat to the script.
CLOSED_SECONDS = 4


class Tabs:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._open: dict[str, tuple[str, float]] = {}

    def seen(self, tab: str, user: str) -> None:
        """A tab with no `user` only watches."""
        with self._lock:
            self._open[tab] = user, time.monotonic() + SILENT_SECONDS

    def closed(self, tab: str) -> None:
        with self._lock:
            if tab in self._open:
                self._open[tab] = self._open[tab][0], time.monotonic() + CLOSED_SECONDS

    @property
    def held(self) -> set[str]:
        """The users whose seats open tabs hold. It is empty only while nobody is in the room."""
        with self._lock:
            self._open = {tab: each for tab, each in self._open.items() if each[1] > time.monotonic()}
            return {user for user, _ in self._open.values()}
