"""Groups and their people, the queues, cards, the journal, votes and issued forms."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlmodel import Field, SQLModel

from bot.store.columns import Record, Row, big, enum, index, shaped
from core.consensus import Outcome, Stance, Terms
from core.reading.typed import Choice


class Group(Row, table=True):
    __tablename__ = "macs_group"

    channel: str = Field(unique=True)
    plan: str
    timezone: str
    journal_length: int = 0
    journal_head: str = ""


class Seating(Record, table=True):
    seat: str
    user_id: str = Field(index=True)


class RosterChange(Record, table=True):
    """A seat that the group added, dropped or activated, over its plan's."""

    __tablename__ = "roster_change"

    seat: str
    votes: bool = True
    dropped: bool = False


class SeatRequestState(StrEnum):
    OPEN = "open"
    GRANTED = "granted"
    DECLINED = "declined"
    REPLACED = "replaced"  # its sender asked for another seat


class SeatRequest(Record, table=True):
    __tablename__ = "seat_request"

    seat: str
    user_id: str
    state: SeatRequestState = enum(SeatRequestState, default=SeatRequestState.OPEN)
    decided_by: str = ""


class Person(SQLModel, table=True):
    """A name for printed forms. Everything else keeps the id."""

    id: str = Field(primary_key=True)
    name: str


class InboxState(StrEnum):
    NEW = "new"
    PARKED = "parked"  # it may be under a card whose post Slack has not confirmed yet
    DONE = "done"
    ASIDE = "aside"  # handling it raised an error


class Incoming(Row, table=True):
    """An event in the inbox. Each `queue` is one channel's, and is handled in order."""

    __tablename__ = "inbox"

    key: str = Field(unique=True)
    queue: str
    user_id: str
    event: str
    state: InboxState = enum(InboxState, default=InboxState.NEW)
    received: float
    error: str = ""


class OutboxState(StrEnum):
    WAITING = "waiting"
    FAILED = "failed"
    SENT = "sent"


class Outgoing(Row, table=True):
    """Something to send. `bot/runtime/outgoing.py` has each `kind` and the type of its `body`.

    `cause` is the person whose turn queued it. A sent row is kept only if it has a `tag`, for a card to show.
    """

    __tablename__ = "outbox"

    group_id: int | None = Field(default=None, foreign_key="macs_group.id")
    kind: str
    lane: str
    channel: str
    cause: str = ""
    body: dict[str, Any] = shaped(dict[str, Any])
    tag: str = ""
    label: str = ""
    state: OutboxState = enum(OutboxState, default=OutboxState.WAITING)
    created: float
    tries: int = 0
    # Set before a post goes out, and cleared only by Slack's answer.
    in_doubt_since: float | None = None
    error: str = ""


class Lease(SQLModel, table=True):
    name: str = Field(primary_key=True)
    holder: str
    until: float


class Timer(Record, table=True):
    """An event to publish `at` a later time. `name` and `details` are the event's."""

    __tablename__ = "due"

    name: str
    subject: str
    at: datetime = Field(index=True)
    details: dict[str, Any] = shaped(dict[str, Any])


class Card(Record, table=True):
    """A message that is drawn from present state. A live one is redrawn after every change in its group.

    `recipient` is set on a copy in a DM. `drawn` is a digest of what Slack shows now.
    """

    kind: str
    subject_id: int
    channel: str
    recipient: str = ""
    thread_ts: str = ""
    ts: str = ""
    live: bool = True
    drawn: str = ""


class StoredReply(Record, table=True):
    """The latest version of a message that the bot has handled, and the reactions it gave."""

    __tablename__ = "heard"

    channel: str
    ts: str
    user_id: str
    card_id: int | None = Field(default=None, foreign_key="card.id", index=True)
    version: int = big(default=0)
    text: str = ""
    deleted: bool = False
    recorded: bool = False
    marks: tuple[str, ...] = shaped(tuple[str, ...], default=())


class OpenQuestion(Record, table=True):
    """A question that the bot asked about a reply. Once it is closed, `settled` says how."""

    __tablename__ = "question"

    heard_id: int = Field(foreign_key="heard.id", index=True)
    card_id: int = Field(foreign_key="card.id")
    user_id: str
    for_seat: str = ""
    stamp: int = big()
    quote: str
    why: str
    topic: str
    choices: tuple[Choice, ...] = shaped(tuple[Choice, ...])
    settled: str = ""


class Entry(Record, table=True):
    """One line of a group's journal. `hash` covers the entry and the hash before it."""

    __tablename__ = "journal"

    number: int
    at: datetime
    user_id: str
    seat: str
    entered_for: str
    action: str
    details: str
    hash: str


class Vote(Record, table=True):
    kind: str
    title: str
    reason: str = ""
    subject: dict[str, Any] = shaped(dict[str, Any])
    terms: Terms = shaped(Terms)
    proposer: str
    state: Outcome = enum(Outcome, default=Outcome.OPEN)
    ending: str = ""
    opened: datetime
    expires: datetime
    closed: datetime | None = None


class VoteAnswer(Record, table=True):
    """Every answer that has not been withdrawn. `source` is the `ts` of its reply, if it was one."""

    __tablename__ = "vote_answer"

    vote_id: int = Field(foreign_key="vote.id", index=True)
    seat: str
    stance: Stance = enum(Stance)
    reason: str = ""
    user_id: str
    own: bool = True
    source: str = ""
    stamp: int = big()


class Document(Record, table=True):
    """An issued form or sheet. Its data is frozen, and its file is rendered from that whenever it is wanted."""

    name: str
    template: str
    issued: datetime
    data: dict[str, Any] = shaped(dict[str, Any])


index(Incoming, "state", "queue", "id")
index(Outgoing, "state", "id")
index(Outgoing, "group_id", "tag")
index(Timer, "group_id", "name", "subject", unique=True)
index(Card, "group_id", "live")
index(Card, "group_id", "kind", "subject_id")
index(Card, "channel", "ts")
index(StoredReply, "channel", "ts", unique=True)
index(OpenQuestion, "card_id", "user_id", "settled")
index(Entry, "group_id", "number", unique=True)
index(Vote, "group_id", "state")
