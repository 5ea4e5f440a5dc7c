"""An exercise as a series of steps, which the headless drill and the drill room both play."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from bot.drill.players import Player, Post, Room


@dataclass(frozen=True)
class Step:
    """One thing that a player does. `hint` tells it to a person who has taken that player's seat.

    The exercise waits for such a person until `done`, and passes over a step that is already done.
    A step with no `done` is one that nothing later depends on, so it is left to that person's choice.
    """

    player: Player
    hint: str
    act: Callable[[], object]
    done: Callable[[], object] | None = None


@dataclass(frozen=True)
class Scene:
    """A heading in the story. With `after`, the clock first moves on that far."""

    title: str
    after: timedelta = timedelta()


@dataclass(frozen=True)
class Look:
    """The transcript shows a card as it now stands."""

    post: Post


Script = Iterator[Step | Scene | Look]


@dataclass(frozen=True)
class Scenario:
    """`roles` maps each role on offer (facilitator, rep or chief) to the `Room.person` who has it.

    `play` is given a room that is set up with `plan` and `seats`, and the file from `--incidents`, if any.
    """

    title: str
    about: str
    start: datetime
    plan: str
    seats: tuple[str, ...]
    roles: dict[str, str]
    play: Callable[[Room, Path | None], Script]
