"""Databases that released versions wrote, which every later release must open whole.

`make fixture` plays every drill into one database, and keeps it under this version's number. Once a version is
released, its file is never written again.
"""

import gzip
import json
import sqlite3
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

from bot.drill.headless import perform
from bot.drill.players import Room
from bot.drill.scenarios import all_scenarios
from bot.drill.stage import Stage
from bot.store.database import Database
from bot.store.schema import metadata

FOLDER = Path(__file__).parents[1] / "fixtures"


def contents(database_url):
    """Every row of every table, as this release reads it."""
    with closing(Database(database_url)) as database, database.engine.connect() as connection:
        tables = (table for table in metadata().sorted_tables if table.name != "lease")
        return {table.name: connection.execute(table.select().order_by(*table.primary_key)).all() for table in tables}


def read(path):
    """The SQL that makes the database, and each group's status at a given time."""
    return json.loads(gzip.decompress(path.read_bytes()))


def main():
    scenarios, rooms = sorted(all_scenarios().items(), key=lambda pair: pair[1].start), []
    with tempfile.TemporaryDirectory() as folder:
        with Stage(Path(folder), scenarios[0][1].start) as stage:
            stage.state.trigger_seconds = 60
            for name, scenario in scenarios:
                stage.clock.advance(scenario.start - stage.clock.now())
                stage.bot.scheduler.poll()
                rooms.append(Room(stage, name).set_up(scenario.plan, scenario.seats))
                perform(rooms[-1], scenario, None, lambda line: None)
            groups = {room.channel: {"at": stage.clock.now().isoformat(), "status": room.status} for room in rooms}
        with closing(sqlite3.connect(Path(folder, "drill.db"))) as database:
            database.execute("DELETE FROM lease")  # it names this machine
            kept = {"sql": list(database.iterdump()), "groups": groups}
    path = FOLDER / f"drills-{version('macsbot')}.json.gz"
    path.write_bytes(gzip.compress(json.dumps(kept, indent=0).encode(), mtime=0))
    print(f"{path.name}: {len(kept['sql']):,} statements, {path.stat().st_size // 1024} KiB")


if __name__ == "__main__":
    main()
