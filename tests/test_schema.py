from importlib.resources import files

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from bot.store.database import Database
from bot.store.schema import metadata, revisions

pytestmark = pytest.mark.both_databases


def test_the_migrations_make_the_tables_that_the_models_describe(database_url):
    database = Database(database_url)
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata()) == []
    database.close()


def test_the_migrations_run_in_the_order_of_their_file_names():
    scripts = ScriptDirectory(str(files("bot.store") / "migrations"))
    assert [script.revision for script in scripts.walk_revisions()] == revisions()[::-1]
    assert scripts.get_heads() == revisions()[-1:]
