"""Events that fire later. They are rows in the database, so they survive a restart; `scheduler.py` fires them."""

from datetime import datetime

from sqlmodel import col

from bot.events import Event
from bot.runtime.repository import WritableRepository
from bot.store.tables.foundation import Timer


class Timers:
    def __init__(self, store: WritableRepository) -> None:
        self._store = store

    def set(self, event: Event, at: datetime, subject: object = "") -> None:
        """Publishes the event once, at that time. It replaces any timer of the same type for the same `subject`.

        Things may have changed by then, so a listener checks that its work is still wanted.
        """
        self.cancel(event, subject)
        self._store.add(Timer(name=event.name, subject=str(subject), at=at, details=event.to_details()))

    def cancel(self, kind: Event | type[Event], subject: object = "") -> None:
        self._store.remove(Timer, col(Timer.subject) == str(subject), name=kind.name)

    def is_set(self, kind: type[Event]) -> bool:
        return self._store.latest(Timer, name=kind.name) is not None
