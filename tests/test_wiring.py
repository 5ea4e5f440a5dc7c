"""The lists in `bot/wiring.py` are complete, and events that wait in the database keep their stored form."""

import pkgutil
from datetime import UTC, datetime
from importlib import import_module

import pytest

import bot
from bot import events, wiring
from bot.runtime.routes import Routes, on
from bot.runtime.system_events import Refused

# Every timer, job result and Slack event that a release may have left in the database, as it stored them.
STORED = {
    "action.due": {"item": 1},
    "advice.review": {},
    "card.deleted": {"ts": "1.000001"},
    "command.attachment": {"tick": 1, "file": {"id": "F1", "name": "a.pdf", "size": 1, "url": ""}, "base64": "QQ=="},
    "command.daily": {},
    "evaluation.due": {"release": 1},
    "feed.due": {},
    "link.roll_up": {},
    "mailing.check": {"mailing": 1},
    "mailing.over": {"mailing": 1},
    "mica.ask_lapses": {"ask": 1},
    "mica.notices_settled": {"activation": 1},
    "preposition.lapse": {"preposition": 1},
    "preposition.review": {"preposition": 1},
    "record.export": {"file": "a.zip", "base64": "QQ==", "holds": "1 form"},
    "red_flag.expired": {},
    "release.due": {"release": 1},
    "reports.due": {},
    "reports.late": {"collection": 1, "due_at": "2026-10-09T17:00:00Z"},
    "request.overdue": {"request": 1},
    "schedule.review": {},
    "shortage.review": {},
    "slack.app_home_opened": {"tab": "messages"},
    "slack.channel_id_changed": {"new_channel_id": "C2"},
    "slack.channel_unarchive": {},
    "slack.group_unarchive": {},
    "slack.member_joined_channel": {},
    "transfer.due": {"transfer": 1},
    "unsent": {"row": 1},
    "upload.read": {"form": "405", "ts": "1.000001", "version": 0, "readings": []},
    "vote.expires": {"vote": 1},
    "vote.reminder": {"vote": 1},
}


def feature_modules():
    for package in ("bot.commands", "bot.views", "bot.workflows"):
        yield from (
            import_module(found.name) for found in pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
        )


def test_every_module_with_routes_is_listed_once():
    listed = [f"{package}.{name}" for package, names in wiring.FEATURES.items() for name in names]
    assert sorted(listed) == sorted(module.__name__ for module in feature_modules() if hasattr(module, "routes"))


def test_every_event_has_a_row_in_the_table_of_listeners():
    list(feature_modules())
    ours = {kind for kind in events.Event.__subclasses__() if kind.__module__.startswith("bot.")}
    assert ours - {events.UnknownEvent, Refused} == {row.event for row in wiring.LISTENERS}


def test_an_event_cannot_have_two_rows():
    routes = Routes()
    routes.subscribe(on(events.VoteClosed))
    with pytest.raises(ValueError, match=r"vote\.closed"):
        routes.subscribe(on(events.VoteClosed))


@pytest.mark.parametrize("name", STORED)
def test_a_stored_event_is_read_and_written_as_it_was(name):
    routes, fired = wiring.build_routes(), {"due_at": datetime(2026, 10, 9, 17, tzinfo=UTC).isoformat()}
    event = routes.decode(name, STORED[name] | fired)
    assert type(event) is routes.events[name]
    assert event.to_details() == STORED[name]


def test_a_feed_that_failed_was_stored_without_contents():
    event = wiring.build_routes().decode("feed.read", {"title": "feed 1", "quiet": True, "error": "HTTP 500"})
    assert (event.error, event.contents) == ("HTTP 500", None)


def test_few_modules_lie_loose_in_bot():
    assert len([found for found in pkgutil.iter_modules(bot.__path__) if not found.ispkg]) <= 6
