"""Times and people's names, as they are shown."""

from datetime import datetime
from zoneinfo import ZoneInfo

from sqlmodel import Session

from bot.store.tables.foundation import Person
from core.reading.typed import PERSON


class LocalTime:
    """Times in a group's time zone."""

    def __init__(self, timezone: str, now: datetime) -> None:
        self.zone = ZoneInfo(timezone)
        self._now = now

    def local(self, moment: datetime | None = None) -> datetime:
        """That moment in the group's zone; by default, now."""
        return (moment or self._now).astimezone(self.zone)

    def format(self, moment: datetime) -> str:
        """`Oct 9 1830 PDT`. It never says today, since a card outlives the day."""
        local = self.local(moment)
        return f"{local:%b} {local.day} {local:%H%M %Z}"


class People:
    """Names for Slack user ids."""

    def __init__(self, db: Session) -> None:
        self._db = db

    def name_of(self, user: str) -> str:
        person = self._db.get(Person, user)
        return person.name if person else user

    def with_names(self, text: str) -> str:
        """Replaces mentions with names, for a table, a form or an email."""
        return PERSON.sub(lambda found: self.name_of(found[1]), text)
