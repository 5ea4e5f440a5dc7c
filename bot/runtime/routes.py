"""What the bot answers to. Each feature module declares its own `routes`, and `bot/wiring.py` joins them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from bot.events import Event, Payload, UnknownEvent
from bot.runtime.access import Who
from bot.runtime.incoming import FormSubmission, Upload
from bot.store.tables.foundation import Card, Vote
from bot.ui.blocks import Block, Button, Message
from bot.ui.forms import Form

if TYPE_CHECKING:
    from bot.runtime.context import Context
    from bot.runtime.jobs import Job
    from bot.runtime.turn import Turn

Details = dict[str, Any]
F = TypeVar("F", bound=Callable[..., Any])
E = TypeVar("E", bound=Event)
P = TypeVar("P", bound=Payload)


@dataclass(frozen=True)
class Reply:
    """A reply in a card's thread. Store its values under its `ts`, so that they can be withdrawn.

    `before` is its text before this edit or deletion. It is set only if that version was recorded, and only for a
    thread with no `withdraw`.
    """

    card: Card
    ts: str
    text: str
    files: Sequence[Upload] = ()
    table: Sequence[Sequence[str]] = ()
    deleted: bool = False
    before: str | None = None


@dataclass(frozen=True)
class Owed:
    """Something that is waiting on a person, with the buttons to do it."""

    text: str
    buttons: Sequence[Button] = ()


@dataclass(frozen=True)
class Route(Generic[F]):
    """A handler, and who may use it."""

    run: F
    who: Who


@dataclass(frozen=True)
class Command:
    """A typed command. With no `usage` it takes no arguments.

    Its `form` opens when it is typed bare, or with arguments that match the pattern `form_for`. The form gets those
    arguments as its value.
    """

    words: str
    run: Callable[[Turn, str], None]
    who: Who
    help: str
    usage: str
    form: str
    form_for: str = ""

    def opens_form(self, rest: str) -> bool:
        return bool(self.form and (not rest or re.fullmatch(self.form_for, rest, re.I)))


@dataclass(frozen=True)
class Thread:
    """The handler of replies under one kind of card. See `Routes.thread`."""

    run: Callable[[Turn, Reply], None]
    who: Who
    is_answer: Callable[[Context, str], bool]
    withdraw: Callable[[Turn, Card, str], None] | None


@dataclass(frozen=True)
class VoteKind:
    """What one kind of decision adds to the one vote mechanism.

    `details` draws the blocks under its title. `reply` may handle a thread reply itself, and returns true if it did.
    With `by_dm` each needed person also gets the card as a DM, and again after `remind_minutes` of silence.
    """

    adopted: Callable[[Turn, Vote], None]
    details: Callable[[Context, Vote], Sequence[Block]] = lambda ctx, vote: ()
    ended: Callable[[Turn, Vote], None] = lambda turn, vote: None
    reply: Callable[[Turn, Vote, str], bool] = lambda turn, vote, text: False
    by_dm: bool = False
    remind_minutes: float = 0


def _into(table: dict[str, Any], name: str, make: Callable[[Any], Any] = lambda run: run) -> Callable[[F], F]:
    def register(run: F) -> F:
        table[name] = make(run)
        return run

    return register


@dataclass(frozen=True)
class Subscription:
    """An event's listeners, in the order that they run."""

    event: type[Event]
    listeners: tuple[Callable[[Turn, Any], object], ...]


def on(event: type[E], *listeners: Callable[[Turn, E], None]) -> Subscription:
    """One row of the table of listeners. Going through it lets mypy check that each listener takes that event."""
    return Subscription(event, listeners)


@dataclass
class Routes:
    """The handlers of one module, or of the whole bot. Each decorator's docstring gives its handler's signature."""

    commands: dict[str, Command] = field(default_factory=dict)
    buttons: dict[str, Route[Callable[[Turn, str], None]]] = field(default_factory=dict)
    forms: dict[str, Route[Callable[[Context, str], Form]]] = field(default_factory=dict)
    submissions: dict[str, Callable[[Turn, FormSubmission], None]] = field(default_factory=dict)
    threads: dict[str, Thread] = field(default_factory=dict)
    cards: dict[str, Callable[[Context, int], Message]] = field(default_factory=dict)
    jobs: dict[str, Callable[[Job], Details]] = field(default_factory=dict)
    votes: dict[str, VoteKind] = field(default_factory=dict)
    events: dict[str, type[Event]] = field(default_factory=dict)
    listeners: list[tuple[str, Callable[[Turn, Any], object]]] = field(default_factory=list)
    statuses: list[Callable[[Context], Details]] = field(default_factory=list)
    summaries: list[Callable[[Context], Iterable[str]]] = field(default_factory=list)
    owed_items: list[Callable[[Context], Iterable[Owed]]] = field(default_factory=list)

    def command(
        self, words: str, who: Who, help: str, usage: str = "", form: str = "", form_for: str = ""
    ) -> Callable[[F], F]:
        """`run(turn, rest)` for `/words rest`, `@macsbot words rest`, or a `runs` button."""
        return _into(self.commands, words, lambda run: Command(words, run, who, help, usage, form, form_for))

    def button(self, action: str, who: Who) -> Callable[[F], F]:
        """`run(turn, value)` for a tap on a button with that action."""
        return _into(self.buttons, action, lambda run: Route(run, who))

    def form(self, name: str, who: Who) -> Callable[[F], F]:
        """`run(ctx, value) -> Form`, opened by a button whose action is `name`."""
        return _into(self.forms, name, lambda run: Route(run, who))

    def submission(self, name: str) -> Callable[[F], F]:
        """`run(turn, answers)`, under its form's `who`.

        It runs twice. The first run is rolled back, and only finds any refusal to show in the form.
        """
        return _into(self.submissions, name)

    def thread(
        self,
        kind: str,
        who: Who,
        is_answer: Callable[[Context, str], bool],
        withdraw: Callable[[Turn, Card, str], None] | None = None,
    ) -> Callable[[F], F]:
        """`run(turn, reply)` for replies under cards of that kind.

        `is_answer(ctx, text)` is true if the text looks like an answer, so that an unauthorized sender is refused
        rather than ignored.
        `withdraw(turn, card, ts)` takes back what a reply set, on its deletion and before its edit is run.
        """
        return _into(self.threads, kind, lambda run: Thread(run, who, is_answer, withdraw))

    def card(self, kind: str) -> Callable[[F], F]:
        """`run(ctx, subject_id) -> Message` draws a card of that kind from present state."""
        return _into(self.cards, kind)

    def job(self, request: type[P]) -> Callable[[Callable[[Job, P], Event]], Callable[[Job, P], Event]]:
        """`run(job, request)` does slow work outside any transaction, and returns an event with its request's name."""
        return _into(
            self.jobs, request.name, lambda run: lambda job: run(job, request.from_details(job.details)).to_details()
        )

    def status(self, run: Callable[[Context], Details]) -> Callable[[Context], Details]:
        """Keys for `macsbot status --json`."""
        self.statuses.append(run)
        return run

    def summary(self, run: Callable[[Context], Iterable[str]]) -> Callable[[Context], Iterable[str]]:
        """Lines for `/macs status`."""
        self.summaries.append(run)
        return run

    def owed(self, run: Callable[[Context], Iterable[Owed]]) -> Callable[[Context], Iterable[Owed]]:
        """What the actor owes now, for App Home and `/macs status`."""
        self.owed_items.append(run)
        return run

    def subscribe(self, subscription: Subscription) -> None:
        name = subscription.event.name
        if name in self.events:
            raise ValueError(f"two rows list the listeners of {name}")
        self.events[name] = subscription.event
        self.listeners += [(name, listener) for listener in subscription.listeners]

    def decode(self, name: str, details: Details) -> Event:
        """The event that was stored under that name."""
        return self.events[name].from_details(details) if name in self.events else UnknownEvent(name, details)

    def include(self, other: Routes) -> None:
        """Adds another module's routes. A name that both declare is an error."""
        for name in (table.name for table in fields(self)):
            ours, theirs = getattr(self, name), getattr(other, name)
            if isinstance(ours, list):
                ours.extend(theirs)
            elif doubled := ours.keys() & theirs.keys():
                raise ValueError(f"two modules declare the {name} {sorted(doubled)}")
            else:
                ours.update(theirs)
