"""Where the shared fixtures reach inside the bot. The shortcuts save time and change no result."""

from functools import cache

from sqlalchemy import event
from sqlmodel import select

from bot import app
from bot.files import documents
from bot.runtime.access import Actor
from bot.runtime.context import Context
from bot.store.database import Database
from bot.store.tables.foundation import Group

typeset = documents.typeset


def typeset_with(monkeypatch, stand_in):
    monkeypatch.setattr(documents, "typeset", stand_in)


def database_of(stage):
    return stage.bot.services.database


def every_route(stage):
    """By kind and name. A submission is checked as its form is."""
    routes = stage.bot.services.routes
    tables = {"command": routes.commands, "button": routes.buttons, "form": routes.forms, "thread": routes.threads}
    return {(kind, name): route for kind, table in tables.items() for name, route in table.items()}


def routes_open_to(player):
    """Those that the bot's one permission check lets this person use, in their channel."""
    stage = player.stage
    with database_of(stage).reading() as db:
        group = db.exec(select(Group).filter_by(channel=player.channel)).first()
        ctx = Context(stage.bot.services, db, group, Actor(player.id, stage.state.members[player.id].team))
        return {key for key, route in every_route(stage).items() if ctx.access.may(route.who)}


def load_built_in_plans_once(monkeypatch):
    load, built_in = app.load_plans, cache(app.load_plans)
    monkeypatch.setattr(app, "load_plans", lambda folder: load(folder) if folder else dict(built_in(None)))


def speed_up_databases(monkeypatch):
    """Statements are compiled once for all tests, and SQLite does not wait for the disk."""
    open_database, compiled = Database.__init__, _CompiledStatements()

    def open_faster(database, url):
        open_database(database, url)
        database.engine.update_execution_options(compiled_cache=compiled)
        if database.is_sqlite:
            event.listen(database.engine, "connect", lambda connection, _: connection.execute("PRAGMA synchronous=OFF"))

    monkeypatch.setattr(Database, "__init__", open_faster)


class _CompiledStatements:
    """SQLAlchemy starts each key with the engine's own dialect object, so no two engines would share an entry."""

    def __init__(self):
        self._entries = {}

    def get(self, key):
        return self._entries.get((key[0].name, key[1:]))

    def __setitem__(self, key, statement):
        self._entries[key[0].name, key[1:]] = statement
