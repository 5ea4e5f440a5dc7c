"""Set-up that is played once and then copied: the database, the workspace and the clock."""

import io
import pickle
from functools import wraps

from bot.drill.stage import Stage
from tests.internals import database_of

# These belong to the running stage, and not to what was played on it.
_OWN_TABLES, _OWN_STATE = {"lease", "alembic_version"}, {"url", "now", "lock"}
_snapshots = {}


class CopyableStage(Stage):
    """A stage on SQLite with the default settings, where the same steps always end the same way."""

    def __init__(self, folder, clock, *, exercise, database_url):
        super().__init__(folder, clock, exercise=exercise, database_url=database_url)
        self._wiring_at_start = self._wiring

    @property
    def _wiring(self):
        return self.bot, self.patient, self.client.deliver, self.server.mishap, self.server.latency

    @property
    def is_undisturbed(self):
        return self._wiring == self._wiring_at_start

    @property
    def story(self):
        """All that has happened so far. Timestamps are real time, so two stages agree only if one was copied."""
        return self._exercise, self.clock.moved_to, repr(_workspace(self))


def copied(steps):
    """Plays a fixture or helper once from each starting point, and gives later callers a copy of the outcome.

    The steps may change only the stage. Its arguments and result may hold rooms, players, posts and plain values.
    On any other stage than an undisturbed `CopyableStage`, the steps are simply played.
    """

    @wraps(steps)
    def play_or_copy(*args, **named):
        arguments = _Pickler((args, named))
        stage = arguments.stage
        if not (isinstance(stage, CopyableStage) and stage.is_undisturbed):
            return steps(*args, **named)
        stage.settle()
        key = steps, arguments.content, stage.story
        if key not in _snapshots:
            result = steps(*args, **named)
            stage.settle()
            _snapshots[key] = _Snapshot(stage, result)
            return result
        return _snapshots[key].restore(stage)

    return play_or_copy


class _Snapshot:
    def __init__(self, stage, result):
        workspace = _workspace(stage)
        self._messages = pickle.dumps(workspace.pop("messages"))
        self._rest = _Pickler((workspace, stage.server.calls, result), stage.state.messages).content
        self._time = stage.clock.now(), stage.clock.moved_to
        with database_of(stage).transaction() as connection:
            run = connection.exec_driver_sql
            # Last, since an insert into another table changes it.
            names = run("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name = 'sqlite_sequence'")
            tables = [name for name in names.scalars().all() if name not in _OWN_TABLES]
            self._rows = {name: [tuple(row) for row in run(f'SELECT * FROM "{name}"')] for name in tables}

    def restore(self, stage):
        stage.clock.go_on_from(*self._time)
        with database_of(stage).transaction() as connection:
            sqlite = connection.connection.driver_connection
            sqlite.execute("PRAGMA defer_foreign_keys=ON")
            for name in self._rows:
                sqlite.execute(f'DELETE FROM "{name}"')
            for name, rows in self._rows.items():
                if name == "sqlite_sequence":
                    sqlite.execute("DELETE FROM sqlite_sequence")
                if rows:
                    sqlite.executemany(f'INSERT INTO "{name}" VALUES ({", ".join("?" * len(rows[0]))})', rows)
        with stage.state.lock:
            messages = pickle.loads(self._messages)
            for ts in messages.keys() & stage.state.messages.keys():
                # In place, since an earlier fixture's post must show its latest edit.
                held = stage.state.messages[ts]
                held.clear()
                held.update(messages[ts])
                messages[ts] = held
            unpickler = pickle.Unpickler(io.BytesIO(self._rest))
            unpickler.persistent_load = lambda name: stage if name == "stage" else messages[name]
            workspace, stage.server.calls, result = unpickler.load()
            vars(stage.state).update(workspace, messages=messages)
        return result


class _Pickler(pickle.Pickler):
    """Writes only a name for the stage and for each of `messages`, so that a copy can point to its own."""

    def __init__(self, value, messages=None):
        super().__init__(file := io.BytesIO())
        self.stage, self._names = None, {id(message): ts for ts, message in (messages or {}).items()}
        self.fast = messages is None  # with no memo, equal values give equal bytes
        self.dump(value)
        self.content = file.getvalue()

    def persistent_id(self, value):
        if hasattr(value, "settle") and not isinstance(value, type):
            self.stage = value
            return "stage"
        return self._names.get(id(value))


def _workspace(stage):
    return {name: value for name, value in vars(stage.state).items() if name not in _OWN_STATE}
