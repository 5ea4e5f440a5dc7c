"""The kinds of outbox row, each with the type of its body, and how a turn adds one."""

import time
from typing import Any, Generic, NotRequired, TypedDict, TypeVar, cast

from sqlmodel import Session, insert

from bot.runtime.context import Context
from bot.runtime.incoming import InboxEvent
from bot.store.database import table_of
from bot.store.tables.foundation import Outgoing
from bot.ui.layout import Json

_INSERT = insert(table_of(Outgoing))


class Body(TypedDict, total=False):
    """What any body may have.

    `to` is a person to DM, and `under` is the card in whose thread the row goes. `told` and `discarded` are set on a
    failed row, once the coordinators have been told of it or have given it up.
    """

    to: str
    under: int | None
    told: bool
    discarded: bool


class PostBody(Body):
    """A `card` to draw, or a fixed `message`. `key` goes in the post's metadata, so that it can be found again."""

    key: str
    card: NotRequired[int]
    message: NotRequired[Json]
    response_url: NotRequired[str]


class RedrawBody(Body):
    """`cards` are redrawn along with the group's live cards."""

    cards: list[int]


class ReactionBody(Body):
    ts: str
    name: str
    on: bool


class PrivateBody(Body):
    message: Json
    thread_ts: str
    response_url: str


class HomeBody(Body):
    user: str
    blocks: list[Json]


class PersonBody(Body):
    user: str


class FileBody(Body):
    """`file` is Slack's id for it, once it is uploaded."""

    document: int
    file: NotRequired[str]


class Origin(TypedDict):
    """Who started a job, and where. Its result comes back as their event."""

    user: str
    team: str
    channel: str
    thread_ts: str
    stamp: int


class JobBody(Body):
    name: str
    details: dict[str, Any]
    origin: Origin
    entered_for: str
    key: str


class NoticeBody(Body):
    """It goes to an `email` address, or to the operator's notice URL whose position in the settings is `address`."""

    title: str
    text: str
    address: NotRequired[int]
    email: NotRequired[str]
    documents: NotRequired[list[int]]


B = TypeVar("B", bound=Body)


class Kind(str, Generic[B]):
    """A value of the `kind` column, which also tells mypy the type of that row's body."""

    __slots__ = ()

    def body(self, row: Outgoing) -> B:
        return cast(B, row.body)


POST = Kind[PostBody]("post")
REDRAW = Kind[RedrawBody]("redraw")
REACTION = Kind[ReactionBody]("reaction")
PRIVATE = Kind[PrivateBody]("private")
HOME = Kind[HomeBody]("home")
PERSON = Kind[PersonBody]("person")
FILE = Kind[FileBody]("file")
JOB = Kind[JobBody]("errand")
NOTICE = Kind[NoticeBody]("notice")


def body_of(row: Outgoing) -> Body:
    """The part of a body that every kind shares."""
    return cast(Body, row.body)


def update_body(row: Outgoing, changes: Body) -> None:
    row.body = {**row.body, **changes}


class OutboxWriter:
    """Adds rows to the outbox inside a turn's transaction, so that they are sent only if it commits."""

    def __init__(self, ctx: Context, event: InboxEvent) -> None:
        self._ctx, self._event = ctx, event

    @property
    def channel(self) -> str:
        """Where a row goes by default: the group's channel, or else the event's."""
        return self._ctx.group.channel if self._ctx.in_group else self._event.channel

    def enqueue(
        self, kind: Kind[B], lane: str, body: B, *, channel: str | None = None, tag: str = "", label: str = ""
    ) -> None:
        """Rows of one lane are sent in order, and lanes go side by side. A row with a `tag` is kept once it is sent."""
        ctx = self._ctx
        row = {
            "group_id": ctx.group.id if ctx.in_group else None,
            "kind": str(kind),
            "lane": lane,
            "channel": self.channel if channel is None else channel,
            "cause": ctx.actor.user,
            "body": body,
            "tag": tag,
            "label": label,
            "created": time.time(),
        }
        ctx.db.connection().execute(_INSERT, row)


def request_redraw(db: Session, group_id: int, *card_ids: int) -> None:
    """Queues a redraw of a group's cards from outside a turn."""
    lane, body = f"redraw:{group_id}", RedrawBody(cards=list(card_ids))
    db.add(Outgoing(group_id=group_id, kind=str(REDRAW), lane=lane, channel="", body=dict(body), created=time.time()))
