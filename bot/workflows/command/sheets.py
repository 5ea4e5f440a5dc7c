"""The checklists that duties, transfers and releases share, and the documents that they issue."""

from collections.abc import Iterable, Sequence
from typing import Any

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.command import ChecklistEntry, IncidentCommand, Release, Transfer
from bot.store.tables.foundation import Card, Document
from core.command import ChecklistItem
from core.reading.file_names import slug

Subject = IncidentCommand | Transfer | Release
CARDS: dict[type[Subject], str] = {IncidentCommand: "command", Transfer: "transfer", Release: "release"}


def sheet_of(subject: Subject) -> str:
    """The key that a subject's checklist entries are stored under, such as `transfer:3`."""
    return f"{CARDS[type(subject)]}:{subject.id}"


def entries(ctx: Context, subject: Subject) -> dict[str, ChecklistEntry]:
    """The latest entry for each item."""
    return {entry.item: entry for entry in ctx.store.all(ChecklistEntry, sheet=sheet_of(subject))}


def note_on(ctx: Context, subject: Subject, item: str) -> str:
    entry = ctx.store.latest(ChecklistEntry, sheet=sheet_of(subject), item=item)
    return entry.note if entry else ""


def put(turn: Turn, subject: Subject, item: str, note: str = "", source: str = "", **more: Any) -> ChecklistEntry:
    """Adds an entry to the subject's checklist, and journals it."""
    sheet = sheet_of(subject)
    entry = turn.store.add(
        ChecklistEntry(sheet=sheet, item=item, note=note, source=source, user_id=turn.actor.user, at=turn.now, **more)
    )
    turn.journal.record("command.recorded", sheet=sheet, item=item, note=note, source=source, **more)
    return entry


def check_off(
    turn: Turn,
    subject: Subject,
    items: Iterable[ChecklistItem],
    note: str = "",
    source: str = "",
    *,
    waived: bool = False,
) -> list[ChecklistEntry]:
    if waived and not note:
        raise Refusal("Say why it cannot be done, as in `waive 4: no maps to be had tonight`.", field="note")
    made = []
    for item in items:
        if item.after and item.after not in entries(turn, subject):
            raise Refusal(f"{item.label} comes after the line above it, which is not done.", field="items")
        made.append(put(turn, subject, item.key, note, source, waived=waived))
    return made


def undo(turn: Turn, subject: Subject, items: Iterable[ChecklistItem]) -> None:
    for item in items:
        turn.store.remove(ChecklistEntry, sheet=sheet_of(subject), item=item.key)
        turn.journal.record("command.undone", sheet=sheet_of(subject), item=item.key)


def copy_for(turn: Turn, subject: Subject, user: str) -> Card:
    """A person's own copy of a card, since a commander or an administrator may not be in the channel."""
    kind = CARDS[type(subject)]
    return turn.store.latest(Card, kind=kind, subject_id=subject.id, recipient=user, live=True) or turn.cards.post(
        kind, subject.id, to=user
    )


def hand_out(
    turn: Turn,
    subject: Subject,
    title: str,
    incident: str,
    parts: Sequence[tuple[str, str]],
    signed: Sequence[tuple[str, str, str]],
    *,
    to: Iterable[str],
    in_channel: bool = True,
) -> Document:
    """Issues a PDF under the subject's card, and under each of those people's own copy of it.

    `signed` holds each signer's role, name and time.
    """
    kind, number = CARDS[type(subject)], turn.group.journal_length
    name = f"{slug(title)}-{slug(incident)}-{turn.time.local():%Y-%m-%d}-no{number}.pdf"
    data = {"title": title.upper(), "parts": [("Incident", incident), *parts], "signed": signed}
    document = turn.journal.issue(name, "command", data | {"private": not in_channel})
    if in_channel:
        turn.messages.attach(document, under=turn.store.card(kind, subject.id))
    for user in dict.fromkeys(filter(None, to)):
        turn.messages.attach(document, under=copy_for(turn, subject, user))
    return document
