"""Keeping inside Slack's rate limits."""

import threading
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Pace:
    """The outbox's waits, in seconds."""

    post_gap: float = 1.0
    post_burst: int = 5
    # A card is redrawn at the first lull in the changes, so that they merge, and then not again for a while.
    redraw_delay: float = 0.25
    redraw_gap: float = 1.2
    # After a 429 a method goes at Slack's usual 50 a minute, for this long.
    limited_gap: float = 1.2
    limited_for: float = 20
    first_retry: float = 0.5
    longest_retry: float = 8
    # A post whose answer was lost may still be on its way; look for it only after this long.
    doubt: float = 1.5
    longest_redraw_delay: float = 1.5


# For a local workspace, which has no limits to keep.
BRISK = Pace(0, 1, 0, 0, 0, 0, first_retry=0.02, longest_retry=0.2, doubt=0.05)


class Pacer:
    """Posts are limited by channel, and every other method across the workspace."""

    def __init__(self, pace: Pace) -> None:
        self._pace = pace
        self._lock = threading.Lock()
        self._paused_until: dict[tuple[str, str], float] = {}
        self._booked_until: dict[tuple[str, str], float] = {}

    def limited(self, method: str, channel: str, seconds: float) -> None:
        """Records a 429 and its `Retry-After`."""
        with self._lock:
            self._paused_until[_gate(method, channel)] = time.monotonic() + seconds

    def pause(self, method: str, channel: str) -> float:
        """The seconds left of the last `Retry-After`."""
        return max(0.0, self._paused_until.get(_gate(method, channel), 0) - time.monotonic())

    def take(self, method: str, channel: str) -> float:
        """Books a call and returns 0, or returns how long to wait before asking again."""
        gate, now, pace = _gate(method, channel), time.monotonic(), self._pace
        with self._lock:
            paused_until = self._paused_until.get(gate)
            if paused_until and paused_until > now:
                return paused_until - now
            if paused_until and now < paused_until + pace.limited_for:
                gap, burst = pace.limited_gap, 1
            elif method == "chat.postMessage":
                gap, burst = pace.post_gap, pace.post_burst
            else:
                return 0
            booked = max(self._booked_until.get(gate, 0), now)
            if (wait := booked - now - gap * (burst - 1)) > 0:
                return wait
            self._booked_until[gate] = booked + gap
            return 0


def _gate(method: str, channel: str) -> tuple[str, str]:
    return method, channel if method == "chat.postMessage" else ""
