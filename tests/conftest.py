"""Flow tests drive the real Bolt app and a real database through the local workspace.

They run on SQLite, and typeset only the files that they open. `make test-all` takes neither shortcut.
"""

import gc
import logging
import os
import shutil
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from functools import partial

import pytest
from hypothesis import HealthCheck, settings

from bot.drill.players import Room
from bot.drill.stage import Stage
from bot.store.database import Database
from bot.store.schema import migrate
from tests import internals, typesetting
from tests.copies import CopyableStage, copied
from tests.deployment import Deployment
from tests.drills import played_once
from tests.postgres import Postgres
from tests.support import AGENCIES, StillClock

# 09:00 on a Friday in California.
START = datetime(2026, 10, 9, 16, 0, tzinfo=UTC)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--postgres", action="store_true", help="run each flow test on PostgreSQL too")
    parser.addoption("--exhaustive", action="store_true", help="typeset every form, and run the tests with that mark")


def pytest_configure(config):
    config.addinivalue_line("markers", "sqlite_only: is not run again on PostgreSQL")
    config.addinivalue_line("markers", "postgres_only: runs on PostgreSQL, with or without --postgres")
    config.addinivalue_line("markers", "both_databases: runs on PostgreSQL too, with or without --postgres")
    config.addinivalue_line("markers", "typesets: each form is typeset as it is issued, with or without --exhaustive")
    config.addinivalue_line("markers", "exhaustive: a slow variation of another test, run only with --exhaustive")
    keep_to_one_core(config)


def keep_to_one_core(config):
    """A bot's threads take turns anyway, and handing over is far cheaper on one core than between two."""
    worker = getattr(config, "workerinput", None)
    if worker and hasattr(os, "sched_setaffinity"):
        cores = sorted(os.sched_getaffinity(0))
        if worker["workercount"] == len(cores):
            os.sched_setaffinity(0, {cores[int(worker["workerid"].removeprefix("gw")) % len(cores)]})


def pytest_generate_tests(metafunc):
    if "database_url" not in metafunc.fixturenames or metafunc.definition.get_closest_marker("sqlite_only"):
        return
    if metafunc.definition.get_closest_marker("postgres_only"):
        metafunc.parametrize("database_url", ["postgres"], indirect=True)
    elif metafunc.config.getoption("postgres") or metafunc.definition.get_closest_marker("both_databases"):
        metafunc.parametrize("database_url", ["sqlite", "postgres"], indirect=True)


def pytest_collection_modifyitems(config, items):
    if not config.getoption("exhaustive"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("exhaustive")])
        items[:] = [item for item in items if not item.get_closest_marker("exhaustive")]


def pytest_collection_finish():
    # Modules and tests live for the whole run, so the collector need not walk them again and again.
    gc.freeze()
    gc.set_threshold(20_000, 10, 10)


@pytest.fixture(scope="session", autouse=True)
def shortcuts():
    with pytest.MonkeyPatch.context() as monkeypatch:
        internals.load_built_in_plans_once(monkeypatch)
        internals.speed_up_databases(monkeypatch)
        yield


@pytest.fixture(autouse=True)
def typeset_when_opened(request, monkeypatch):
    if not (request.config.getoption("exhaustive") or request.node.get_closest_marker("typesets")):
        internals.typeset_with(monkeypatch, typesetting.put_off)


@pytest.fixture(autouse=True)
def no_operator_settings(monkeypatch, tmp_path):
    for name in list(os.environ):
        if name.startswith(("SLACK_", "MACS_")) or name == "DATABASE_URL":
            monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def empty_sqlite(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "empty.db"
    database = Database(f"sqlite:///{path}")
    migrate(database)
    database.close()
    return path


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as server:
        yield server


@pytest.fixture
def database_url(request, empty_sqlite, tmp_path):
    if getattr(request, "param", "sqlite") == "sqlite":
        yield f"sqlite:///{shutil.copy(empty_sqlite, tmp_path / 'test.db')}"
    else:
        with request.getfixturevalue("postgres").database() as url:
            yield url


@pytest.fixture
def make_stage(database_url, tmp_path, caplog):
    """Makes a stage. The test fails if Slack would refuse a block, or the bot logs an error that was not expected."""
    stages = []

    def make(start=START, *, expect_errors=False, exercise=False, **options):
        clock = StillClock(start)
        kind = CopyableStage if database_url.startswith("sqlite") and not options else Stage
        stage = running.enter_context(kind(tmp_path, clock, exercise=exercise, database_url=database_url, **options))
        stage.state.trigger_seconds = 60  # a busy test machine is not a slow bot
        stages.append((stage, expect_errors))
        return stage

    with ExitStack() as running:
        yield make
    for stage, expect_errors in stages:
        assert stage.server.api.bad_blocks == []
        if not expect_errors:
            assert_no_error_logged(caplog)


def assert_no_error_logged(caplog):
    errors = [each for each in caplog.get_records("call") if each.levelno >= logging.ERROR or each.exc_info]
    assert not errors, caplog.handler.format(errors[0])


@pytest.fixture
def drill(request, tmp_path_factory, caplog):
    """Gives a played drill by its name. With --exhaustive, one that need not have intruders is played without them."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if hasattr(request.config, "workerinput") else own
    yield partial(played_once, folder=shared, intruded=not request.config.getoption("exhaustive"))
    assert_no_error_logged(caplog)


@pytest.fixture
def deployment(database_url, tmp_path):
    """Like a stage, but its bots are processes, and none is started yet."""
    with Deployment(tmp_path, database_url) as running:
        yield running


@pytest.fixture
def stage(make_stage):
    return make_stage()


@pytest.fixture
@copied
def calmac(stage):
    return Room(stage, "calmac").set_up("calmac", AGENCIES)


@pytest.fixture
@copied
def board(calmac):
    return calmac.coordinator.runs("/macs 405")
