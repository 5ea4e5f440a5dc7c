"""The handling of one inbox event. Its changes, journal entries and outgoing messages commit together or not at all."""

from collections.abc import Callable

from sqlmodel import Session, select

from bot.events import Event, Payload
from bot.runtime import jobs
from bot.runtime.access import Actor
from bot.runtime.cards import Cards
from bot.runtime.context import Context
from bot.runtime.incoming import InboxEvent
from bot.runtime.journal import Journal
from bot.runtime.messages import Messages
from bot.runtime.outgoing import OutboxWriter
from bot.runtime.repository import WritableRepository
from bot.runtime.services import Services
from bot.runtime.timers import Timers
from bot.store.tables.foundation import Group
from core.reading.typed import Question


class ReplyQuestions(list[Question]):
    """The questions that the current reply raises, and the topics that it settles. `questions.conclude` posts them."""

    def __init__(self) -> None:
        super().__init__()
        self.topics: set[str] = set()
        self.asked = False

    def ask(self, question: Question) -> None:
        """Asks about part of the reply, in its thread."""
        self.append(question)

    def settle(self, *topics: str) -> None:
        """Closes the sender's earlier questions on these topics."""
        self.topics.update(topics)


class Turn(Context):
    """A `Context` that can write. `stamp` orders what it stores against other statements of the same value."""

    messages: Messages
    cards: Cards
    journal: Journal
    questions: ReplyQuestions

    def __init__(self, services: Services, db: Session, group: Group | None, event: InboxEvent) -> None:
        super().__init__(services, db, group, Actor(event.user, event.team))
        self.event = event
        self.stamp = event.stamp
        self.outbox = OutboxWriter(self, event)
        self.messages = Messages(self, event, self.outbox)
        self.cards = Cards(self, self.messages, self.outbox)
        self.journal = Journal(self, self.cards)
        self.questions = ReplyQuestions()
        self._last: list[Callable[[], None]] = []

    @property
    def channel(self) -> str:
        return self.outbox.channel

    @property
    def store(self) -> WritableRepository:
        return WritableRepository(self.db, self.group.id)

    @property
    def timers(self) -> Timers:
        return Timers(self.store)

    def publish(self, event: Event) -> None:
        """Runs the event's listeners now, in this transaction, in the order that `bot/wiring.py` lists them."""
        for name, listener in self.services.routes.listeners:
            if name == event.name:
                listener(self, event)

    def start_job(self, request: Payload) -> None:
        """Starts a job once this turn has committed. Its result comes back as an event of the same actor."""
        jobs.enqueue(self.outbox, request, self.event, self.stamp, self.actor.entered_for)

    def enter(self, group: Group) -> None:
        """Goes on in the group that the channel has just become."""
        self._group = group

    def roster_changed(self) -> None:
        """Drops the cached roster."""
        self.__dict__.pop("roster", None)

    def across(self, group_id: int) -> "Turn":
        """A turn in a linked group, in the same transaction and with no actor."""
        group = self.db.exec(select(Group).filter_by(id=group_id).with_for_update(key_share=True)).one()
        if not self.services.database.is_sqlite:
            self.db.expire_all()  # what was read of that group before its lock may have changed since
        update = {"user": "", "channel": group.channel, "response_url": "", "thread_ts": ""}
        other = Turn(self.services, self.db, group, self.event.model_copy(update=update))
        self.before_finish(other.finish)
        return other

    def before_finish(self, work: Callable[[], None]) -> None:
        """Runs `work` after the rest of this turn, in the same transaction."""
        self._last.append(work)

    def finish(self) -> None:
        while self._last:
            self._last.pop(0)()
        self.cards.flush()
