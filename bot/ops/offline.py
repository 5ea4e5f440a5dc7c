"""A group's data for the command line, with no connection to Slack."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlmodel import Session, select

from bot.errors import Refusal, SetupError
from bot.plans import load_plans
from bot.runtime.context import Context
from bot.runtime.services import Services
from bot.settings import load_settings
from bot.store.database import Database
from bot.store.schema import require_current
from bot.store.tables.foundation import Group
from bot.wiring import build_routes


def existing_services() -> Services:
    """The operator's database, which must already be there and be of this release."""
    settings = load_settings()
    database = Database(settings.database_url)
    require_current(database)
    return Services(settings, database, load_plans(settings.macs_plans), build_routes())


def group_in(db: Session, channel: str) -> Group:
    group = db.exec(select(Group).filter_by(channel=channel)).first()
    if group is None:
        raise SetupError(
            f"No group has the channel id {channel}. Slack shows the id at the foot of a channel's details."
        )
    return group


@contextmanager
def context_at(channel: str) -> Iterator[Context]:
    services = existing_services()
    with services.database.reading() as db:
        try:
            yield Context(services, db, group_in(db, channel))
        except Refusal as refusal:
            raise SetupError(refusal.why) from None
