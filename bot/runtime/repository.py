"""One group's records. Every query is limited to that group, so no feature can read another's by mistake."""

from typing import Any, TypeVar

from sqlmodel import Session, col, delete, func, select

from bot.errors import Refusal
from bot.store import lookup
from bot.store.columns import Record
from bot.store.tables.foundation import Card, Outgoing

R = TypeVar("R", bound=Record)


class Repository:
    def __init__(self, db: Session, group_id: int) -> None:
        self._db, self._group_id = db, group_id

    def get(self, model: type[R], id: int | str) -> R:
        """The record with that id. An id may come from a button, so one from another group is refused."""
        is_id = str(id).isdecimal() and len(str(id)) < 10
        record = self._db.get(model, int(id)) if is_id else None
        if record is None or record.group_id != self._group_id:
            raise Refusal("That is no longer there, or belongs to another group.")
        return record

    def all(self, model: type[R], *where: Any, **equal: Any) -> list[R]:
        """The records that match, oldest first."""
        return lookup.every(self._db, model, *where, group_id=self._group_id, **equal)

    def latest(self, model: type[R], *where: Any, **equal: Any) -> R | None:
        return lookup.newest(self._db, model, *where, group_id=self._group_id, **equal)

    def number_of(self, record: Record) -> int:
        """The record's position among the group's records of its kind. Ids are shared by all groups, and can skip."""
        model = type(record)
        earlier = select(func.count()).select_from(model).filter_by(group_id=self._group_id)
        return self._db.exec(earlier.where(col(model.id) <= record.id)).one()

    def card(self, kind: str, subject_id: int) -> Card | None:
        """A subject's card in the channel, not one of its copies in DMs."""
        return self.latest(Card, kind=kind, subject_id=subject_id, recipient="")

    def deliveries(self, tag: str) -> list[Outgoing]:
        """The outbox rows that were sent with that tag, for a card that shows how each delivery went."""
        return lookup.every(self._db, Outgoing, group_id=self._group_id, tag=tag)


class WritableRepository(Repository):
    def add(self, record: R) -> R:
        """Stores a record in this group, and gives it its id."""
        record.group_id = self._group_id
        self._db.add(record)
        self._db.flush()
        return record

    def remove(self, model: type[R], *where: Any, **equal: Any) -> int:
        """Deletes the records that match, and returns how many there were."""
        return self._db.exec(delete(model).filter_by(group_id=self._group_id, **equal).where(*where)).rowcount
