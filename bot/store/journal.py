"""Each group's journal: append-only, and chained so that an altered entry shows."""

import json
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from pydantic_core import to_jsonable_python
from sqlmodel import Session, col, select

from bot.store.tables.foundation import Entry, Group
from core.chain import JournalLine, seal


def line_of(entry: Entry) -> JournalLine:
    at = entry.at.astimezone(UTC).isoformat(timespec="microseconds")
    return JournalLine(
        entry.number, at, entry.user_id, entry.seat, entry.entered_for, entry.action, entry.details, entry.hash
    )


def append(
    db: Session,
    group: Group,
    at: datetime,
    action: str,
    details: dict[str, Any],
    *,
    user: str,
    seat: str,
    entered_for: str,
) -> None:
    entry = Entry(
        group_id=group.id,
        number=group.journal_length + 1,
        at=at,
        user_id=user,
        seat=seat,
        entered_for=entered_for,
        action=action,
        details=json.dumps(to_jsonable_python(details), sort_keys=True, ensure_ascii=False),
        hash="",
    )
    entry.hash = seal(line_of(entry), group.journal_head)
    group.journal_length, group.journal_head = entry.number, entry.hash
    db.add(entry)


def lines(db: Session, group_id: int, *where: Any) -> Iterator[JournalLine]:
    query = select(Entry).filter_by(group_id=group_id).where(*where).order_by(col(Entry.number))
    return map(line_of, db.exec(query.execution_options(yield_per=1_000)))
