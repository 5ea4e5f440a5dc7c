"""Strangers and other groups, who try what a drill puts on the screen."""

import copy
import json
from collections import Counter
from contextlib import contextmanager
from functools import cache

from sqlalchemy import event
from sqlmodel import Session

from bot.drill.players import Room
from bot.drill.workspace.state import BOT_USER, nodes
from bot.ops.offline import group_in
from bot.store.schema import metadata
from tests.faults.permissions import OPEN_TO_ANYONE


@cache
def _group_tables():
    return [table.name for table in metadata().sorted_tables if "group_id" in table.c and table.name != "outbox"]


def records(stage, room):
    """Every row of the group, but for what is only kept of its messages. It is read often, so straight from SQLite."""
    with stage.bot.services.database.reading() as db:
        group, sqlite = group_in(db, room.channel).id, db.connection().connection.driver_connection
        query = 'SELECT * FROM "{}" WHERE group_id = ?'
        return {name: sqlite.execute(query.format(name), [group]).fetchall() for name in _group_tables()}


class Intruders:
    """Tries each button and form of a drill, while it is live, as a stranger and from another group."""

    def __init__(self, room, plan):
        stage = room.stage
        stage.bot.scheduler.stop()  # nothing comes due but when the script moves the clock
        self._stage, self._room, self._deliver = stage, room, stage.client.deliver
        self._other = Room(stage, "other").set_up(plan, [])
        self._stranger, self._neighbor = room.person("Stranger"), self._other.person("Neighbor")
        for seat in stage.bot.services.plans[plan].all_seats:
            self._other.coordinator.runs(f"/macs seat {seat.name} {self._neighbor.mention}")
        with stage.bot.services.database.reading() as db:
            self._ours, self._theirs = group_in(db, room.channel).id, group_in(db, self._other.channel).id
        self.tried = Counter()
        self._values, self._drawn = set(), {}
        stage.client.deliver = self.before

    def before(self, kind, payload):
        stage, patient = self._stage, self._stage.patient
        stage.client.deliver, stage.patient = self._deliver, True
        stage.settle()
        self._try_buttons()
        if payload.get("type") == "view_submission":
            self._try_form(payload)
        stage.client.deliver, stage.patient = self.before, patient
        return self._deliver(kind, payload)

    def _try_buttons(self):
        for message in self._stage.state.find(user=BOT_USER):
            blocks = message.get("blocks", ())
            if self._drawn.get(message["ts"]) is blocks:
                continue  # not edited since its buttons were tried
            self._drawn[message["ts"]] = blocks
            for block in blocks:
                if block.get("block_id", "").startswith(f"g{self._ours}."):
                    for button in (node for node in nodes(block) if node.get("type") == "button"):
                        self._try_button(message, block["block_id"], button)

    def _try_button(self, message, block_id, button):
        action, value = button["action_id"].partition("#")[0], button.get("value", "")
        name = value if action == "run" else action
        if (action, value) in self._values or self.tried[name] >= 3 or name in OPEN_TO_ANYONE:
            return
        self._values.add((action, value))
        with self._nothing_comes_of(name):
            self._stage.client.tap(self._stranger.id, message, block_id, button)
            assert not self._stage.state.forms.get(self._stranger.id), f"{name} opened for a stranger"
        with self._nothing_comes_of(name), self._nothing_read(name):
            self._stage.client.tap(self._neighbor.id, message | {"channel": self._other.channel}, block_id, button)

    def _try_form(self, payload):
        name, copied = payload["view"]["callback_id"], copy.deepcopy(payload)
        copied["view"]["id"], copied["user"]["id"] = self._stage.state.new_id("V"), self._stranger.id
        if name not in OPEN_TO_ANYONE:
            with self._nothing_comes_of(name):
                self._deliver("interactive", copied)
        carried = json.loads(copied["view"]["private_metadata"]) | {
            "group": self._theirs,
            "channel": self._other.channel,
        }
        copied["view"] |= {"id": self._stage.state.new_id("V"), "private_metadata": json.dumps(carried)}
        copied["user"]["id"] = self._neighbor.id
        with self._nothing_comes_of(name), self._nothing_read(name):
            self._deliver("interactive", copied)

    @contextmanager
    def _nothing_comes_of(self, name):
        self.tried[name] += 0.5
        before = records(self._stage, self._room)
        yield
        self._stage.settle()
        assert records(self._stage, self._room) == before, f"{name} changed the group"

    @contextmanager
    def _nothing_read(self, name):
        """`Repository.get` loads a record to refuse it, so one may be loaded only if nothing else comes of it."""
        loaded, since = [], self._stage.state.new_ts()
        self._stage.state.forms.pop(self._neighbor.id, None)

        def note(session, record):
            if getattr(record, "group_id", None) == self._ours:
                loaded.append(record)

        event.listen(Session, "loaded_as_persistent", note)
        yield
        self._stage.settle()
        event.remove(Session, "loaded_as_persistent", note)
        if loaded:
            answers = [each["text"] for each in self._stage.state.find(user=BOT_USER) if each["ts"] > since]
            assert all("another group" in text for text in answers), f"{name} read another group's {loaded[0]!r}"
            assert not self._stage.state.forms.get(self._neighbor.id), f"{name} showed another group's record"
