"""Plays a script around the people in the room: at a human pace for empty seats, and waiting for held ones."""

import itertools
import logging
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta

from bot.drill.players import Post, Room
from bot.drill.room.tabs import Tabs
from bot.drill.scenario import Look, Scene, Script, Step
from bot.drill.stage import Stage

log = logging.getLogger(__name__)
# Seconds between two scripted steps.
PACES = {"slow": 5.0, "steady": 2.5, "fast": 0.6, "instant": 0.0}
TICK_SECONDS = 0.1


class NotPossible(Exception):
    """A request from the page that cannot be done. The person is shown why."""


class _Stopped(BaseException):
    """Unwinds the script, past anything in it that catches errors."""


@dataclass(eq=False)
class Cue:
    """A step as the room offers it. The `id` keeps a late tap from landing on the next step."""

    id: int
    step: Step
    over: bool = False
    tried: bool = False


class WaitingRoom(Room):
    """A room that waits for a card instead of failing, since a real person may stray from the script."""

    def __init__(self, stage: Stage, name: str) -> None:
        super().__init__(stage, name)
        self.wait_for: Callable[[str, Callable[[], object]], None] = lambda title, is_there: None

    def card(self, title: str) -> Post:
        self.wait_for(title, lambda: self.cards(title))
        return super().card(title)


class Director:
    def __init__(self, room: WaitingRoom, script: Script, tabs: Tabs, pace: str) -> None:
        # Begun here, so that a scenario which cannot start says so to whoever started it.
        self.script = itertools.chain([*itertools.islice(script, 1)], script)
        self._stage, self._tabs = room.stage, tabs
        room.wait_for = self._wait_for
        self.pace, self.paused = pace, False
        self.scenes: list[str] = []
        self.cue: Cue | None = None
        # Steps that went by undone, and can still be done.
        self.passed: list[Cue] = []
        self.held_up_by: Cue | None = None
        self.missing_card = ""
        self.ending = ""
        self._ids = itertools.count(1)
        self._acting = threading.RLock()
        self._stopping = threading.Event()
        self._reading = False
        self._thread = threading.Thread(target=self._run, name="director", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join()

    # What people ask for

    def do(self, cue_id: int) -> None:
        with self._acting:
            if not self._act(self._offered(cue_id)):
                raise NotPossible("That step cannot be done as things stand. Skip it, or restart the exercise.")

    def skip(self, cue_id: int) -> None:
        with self._acting:
            cue = self._offered(cue_id)
            self.passed = [each for each in self.passed if each is not cue] if cue.over else [*self.passed, cue]
            cue.over = True

    def advance(self, by: timedelta) -> None:
        with self._acting:
            self._stage.advance(by)

    def noticed(self, user: str) -> None:
        """Notes that a person has acted, which completes a step that was theirs to choose."""
        if (cue := self.cue) and cue.step.player.id == user:
            cue.tried = True

    def _offered(self, cue_id: int) -> Cue:
        current = [cue] if (cue := self.cue) and not cue.over else []
        found = next((each for each in (*current, *self.passed) if each.id == cue_id), None)
        if found is None:
            raise NotPossible("The exercise has moved on from that step.")
        return found

    # The script

    def _run(self) -> None:
        try:
            for item in self._items():
                if isinstance(item, Scene):
                    self._open(item)
                elif isinstance(item, Step):
                    self._play(Cue(next(self._ids), item))
            self.ending = "complete"
        except _Stopped:
            pass
        except Exception as error:
            log.info("the script cannot go on: %r", error)
            self.ending = "strayed"
        self.cue = None

    def _items(self) -> Iterator[Step | Scene | Look]:
        while True:
            self._stage.settle()
            self._reading = True
            item = next(self.script, None)
            self._reading = False
            if item is None:
                return
            yield item

    def _open(self, scene: Scene) -> None:
        self.cue = None
        for waited in self._seconds_waited():
            if self._is_running and waited >= (PACES[self.pace] if self.scenes else 0):
                break
        self.scenes = [*self.scenes, scene.title]
        self.passed = [cue for cue in self.passed if cue.step.done]
        self.advance(scene.after)

    def _play(self, cue: Cue) -> None:
        """A held seat's step waits until it is done or skipped. One with no `done` ends with whatever they do."""
        step, looked = cue.step, 0.0
        for waited in self._seconds_waited():
            with self._acting:
                # Asking whether a step is done can cost a query, so it is not asked on every pass.
                if not cue.over and time.monotonic() - looked > 3 * TICK_SECONDS:
                    cue.over, looked = _is_done(step), time.monotonic()
                if cue.over or (cue.tried and not step.done):
                    break
                self.cue = cue
                is_due = step.player.id not in self._tabs.held and self._is_running and waited >= PACES[self.pace]
                if is_due and not self._is_held_up() and self._play_for_them(cue):
                    break
        with self._acting:
            cue.over, self.held_up_by = True, None
            self.passed = [each for each in self.passed if not _is_done(each.step)]

    def _play_for_them(self, cue: Cue) -> bool:
        """Plays a step by script, and returns whether to go on.

        A needed step that fails after a person skipped one waits, to be tried again.
        """
        if self._act(cue) or not cue.step.done:
            return True
        skipped = (each for each in reversed(self.passed) if each.step.done and each.step.player.id in self._tabs.held)
        self.held_up_by = next(skipped, None)
        return self.held_up_by is None

    def _is_held_up(self) -> bool:
        if (cue := self.held_up_by) and (cue not in self.passed or _is_done(cue.step)):
            self.held_up_by, self.passed = None, [each for each in self.passed if each is not cue]
        return self.held_up_by is not None

    def _act(self, cue: Cue) -> bool:
        try:
            if not _is_done(cue.step):
                cue.step.act()
        except Exception as error:
            log.info("the step %r could not be played: %r", cue.step.hint, error)
            return False
        finally:
            self._stage.client.close_form(cue.step.player.id, every=True)
        if cue.step.done and not _is_done(cue.step):
            return False
        cue.over = True
        self.passed = [each for each in self.passed if each is not cue]
        return True

    def _wait_for(self, title: str, is_there: Callable[[], object]) -> None:
        if not self._reading or threading.current_thread() is not self._thread:
            return
        for _ in self._seconds_waited():
            if is_there():
                break
            self.missing_card = title
        self.missing_card = ""

    @property
    def _is_running(self) -> bool:
        return not self.paused and bool(self._tabs.held)

    def _seconds_waited(self) -> Iterator[float]:
        """The seconds waited so far. They stand still during a pause, and while the room is empty."""
        waited = 0.0
        while not self._stopping.is_set():
            yield waited
            self._stopping.wait(TICK_SECONDS)
            waited += TICK_SECONDS * self._is_running
        raise _Stopped


def _is_done(step: Step) -> bool:
    try:
        return bool(step.done and step.done())
    except Exception:
        return False  # what it looks at is not there yet
