"""Who may do what. The tests walk the registry and the drills, so that a new command or button is covered at once."""

import copy
import json
from collections import Counter
from contextlib import contextmanager

import pytest
from bot.access import Actor
from bot.desk import Desk
from bot.offline import group_in
from sqlalchemy import event
from sqlmodel import Session

from bot.drill.headless import perform
from bot.drill.players import Room
from bot.drill.scenario import all_scenarios
from bot.drill.workspace.client import signed
from bot.drill.workspace.state import BOT_USER, nodes
from bot.plans import load_plans
from bot.store.schema import metadata
from tests.faults.helpers import figures, unheard

pytestmark = pytest.mark.sqlite_only
# Said here again, apart from the routes, so that loosening one of them fails a test.
OPEN_TO_ANYONE = {"macs help", "macs roster", "macs request", "macs setup", "seat.request", "home.refresh"}
# A MICA supervisor has no seat. The tap counts only from whoever was asked, and with the thread's own permission.
OPEN_TO_ANYONE |= {"question.choose"}
COORDINATORS_ONLY = {
    *("macs seat", "macs unseat", "macs agency add", "macs agency drop", "macs levels", "macs unsent"),
    *("macs 405", "macs 429", "macs 430", "macs incident add", "rollcall", "rollcall next", "rollcall end"),
    *("seat.grant", "seat.decline", "seat.give", "call.step", "vote.voice"),
}
OFFICERS = {"ECC Duty Officer", "Unit Duty Chief", "OA Coordinator"}


def records(stage, room):
    """Every row of the group, but for what is only kept of its messages."""
    with stage.bot.site.database.reading() as db:
        group = group_in(db, room.channel).id
        tables = [table for table in metadata().sorted_tables if "group_id" in table.c and table.name != "outbox"]
        return {table.name: db.connection().execute(table.select().filter_by(group_id=group)).all() for table in tables}


def allowed(stage, room, player):
    routes = stage.bot.site.routes
    with stage.bot.site.database.reading() as db:
        actor = Actor(player.id, stage.state.members[player.id].team)
        desk = Desk(stage.bot.site, db, group_in(db, room.channel), actor)
        every = routes.commands | routes.buttons | routes.forms
        return frozenset(name for name, route in every.items() if desk.may(route.who))


@pytest.mark.parametrize("plan", load_plans(None))
def test_every_command_against_every_kind_of_seat(stage, plan):
    site = stage.bot.site
    seats = [seat.name for seat in site.plans[plan].all_seats if seat.name != "Coordinator"]
    room = Room(stage, "group").set_up(plan, seats)
    people = {seat: room.rep(seat) for seat in [*seats, "Coordinator"]}
    people |= {"member": room.person("Member"), "guest": room.person("Guest", outsider=True)}
    rights = {kind: allowed(stage, room, player) for kind, player in people.items()}
    assert rights["Chair"] == rights["Coordinator"]
    assert rights["guest"] | rights["member"] <= OPEN_TO_ANYONE | {"group.setup"}
    assert not rights["guest"] & {"macs setup", "group.setup"}
    coordinating = {"Coordinator", "Chair"} | (OFFICERS if plan == "el-dorado" else set())
    assert {kind for kind, may in rights.items() if may & COORDINATORS_ONLY} == coordinating

    votes = {seat.name for seat in site.plans[plan].all_seats if seat.votes}
    one_of_each = {(may, kind in votes): people[kind] for kind, may in rights.items()}
    for (may, _), player in one_of_each.items():
        lines = [(name, f"/{name}") for name in site.routes.commands]
        lines += [(name, f"/{name} 3") for name, command in site.routes.commands.items() if command.usage]
        before = records(stage, room)
        for line in (line for name, line in lines if name not in may):
            assert player.runs(line).json.get("only_for") == player.id, f"{player.id} got no refusal of {line}"
            assert not stage.state.forms.get(player.id), line
        assert records(stage, room) == before, player.id
        for line in (line for name, line in lines if name in may):
            sent = len(stage.state.messages)
            player.runs(line)
            assert stage.state.forms.pop(player.id, None) or len(stage.state.messages) > sent, f"no answer to {line}"


@pytest.mark.parametrize("how", [{"secret": "not-ours"}, {"age": 600}], ids=["forged", "stale"])
def test_a_request_that_slack_did_not_just_sign_changes_nothing(stage, calmac, how):
    board, vote = calmac.coordinator.runs("/macs 405"), calmac.coordinator.runs("/macs mode 3 south: wind")
    before = records(stage, calmac)
    with unheard(stage) as held:
        calmac.rep("BLM").replies(board, "dozers 2/1")
        calmac.rep("BLM").taps(vote, "Concur")
        calmac.coordinator.runs("/rollcall")
    assert {signed(stage.bot.receiver.receive, **how)(*sent)[0] for sent in held} == {401}
    stage.settle()
    assert records(stage, calmac) == before


def test_a_replayed_request_changes_nothing(stage, calmac):
    board, vote = calmac.coordinator.runs("/macs 405"), calmac.coordinator.runs("/macs mode 3 south: wind")
    rep, deliver, sent = calmac.rep("BLM"), stage.client.deliver, []
    stage.client.deliver = lambda *request: sent.append(request) or deliver(*request)
    rep.replies(board, "dozers 2/1")
    rep.taps(vote, "Concur")
    rep.taps(board, "Report")
    rep.submits(dozer="3/1")
    calmac.coordinator.runs("/macs levels south pl 3")
    stage.client.deliver = deliver
    rep.replies(board, "dozers 4/1")
    rep.replies(vote, "object: not yet")
    calmac.coordinator.runs("/macs levels south pl 2")
    before = records(stage, calmac)
    for request in sent:
        deliver(*request)
    stage.settle()
    assert records(stage, calmac) == before
    assert figures(calmac) == {("BLM", "dozer"): (4, 1)}


class Intruders:
    """Tries each button and form of a drill, while it is live, as a stranger and from another group."""

    def __init__(self, stage, room, plan):
        self._stage, self._room, self._deliver = stage, room, stage.client.deliver
        self._other = Room(stage, "other").set_up(plan, [])
        self._stranger, self._neighbour = room.person("Stranger"), self._other.person("Neighbour")
        for seat in stage.bot.site.plans[plan].all_seats:
            self._other.coordinator.runs(f"/macs seat {seat.name} {self._neighbour.mention}")
        with stage.bot.site.database.reading() as db:
            self._ours, self._theirs = group_in(db, room.channel).id, group_in(db, self._other.channel).id
        self.tried = Counter()
        self._values = set()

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
            for block in message.get("blocks", ()):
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
            self._stage.client.tap(self._neighbour.id, message | {"channel": self._other.channel}, block_id, button)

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
        copied["user"]["id"] = self._neighbour.id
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
        """`Desk.get` loads a record in order to refuse it, so one may be loaded only if nothing else comes of it."""
        loaded, since = [], self._stage.state.new_ts()
        self._stage.state.forms.pop(self._neighbour.id, None)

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
            assert not self._stage.state.forms.get(self._neighbour.id), f"{name} showed another group's record"


@pytest.mark.parametrize("name", all_scenarios())
def test_no_button_or_form_works_for_a_stranger_or_from_another_group(make_stage, name):
    scenario = all_scenarios()[name]
    stage = make_stage(scenario.start, exercise=True)
    room = Room(stage, "exercise").set_up(scenario.plan, scenario.seats)
    stage.bot.timekeeper.stop()  # nothing comes due but when the script moves the clock
    intruders = Intruders(stage, room, scenario.plan)
    stage.client.deliver = intruders.before
    perform(room, scenario, None, lambda line: None)
    assert len(intruders.tried) >= 5
