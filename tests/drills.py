"""Each drill is played once in a run, with intruders trying its buttons, and every test of it reads the outcome."""

import fcntl
import pickle
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from bot.drill import headless
from bot.drill.scenarios import all_scenarios
from tests.faults.intruders import Intruders


@dataclass
class Played:
    files: list[Path]
    transcript: list[str]
    tried: Counter


def played_once(name, folder, *, intruded):
    """`folder` is shared by all of the run's workers."""
    out = folder / f"drill-{name}-{'intruded' if intruded else 'plain'}"
    kept = out.with_suffix(".pickle")
    with out.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not kept.exists():
            kept.write_bytes(pickle.dumps(_play(all_scenarios()[name], out, intruded)))
        return pickle.loads(kept.read_bytes())


def _play(scenario, out, intruded):
    played = Played([], [], Counter())

    def script(room, incidents):
        if intruded:
            played.tried = Intruders(room, scenario.plan).tried
        yield from scenario.play(room, incidents)
        room.stage.settle()
        assert room.stage.server.api.bad_blocks == []

    played.files = headless.play(replace(scenario, play=script), None, out, played.transcript.append)
    return played
