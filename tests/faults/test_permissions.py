"""Who may do what. The routes are held to the table in `permissions.py`, and then tried as people would try them."""

import pytest

from bot.drill.players import Room
from bot.drill.scenarios import all_scenarios
from bot.drill.workspace.client import signed
from bot.plans import load_plans
from tests.faults.helpers import figures, unheard
from tests.faults.intruders import records
from tests.faults.permissions import OPEN_TO_ANYONE, TABLE
from tests.internals import every_route, routes_open_to

pytestmark = pytest.mark.sqlite_only
COORDINATORS_ONLY = {
    *("macs seat", "macs unseat", "macs agency add", "macs agency drop", "macs levels", "macs unsent"),
    *("macs 405", "macs 429", "macs 430", "macs incident add", "rollcall", "rollcall next", "rollcall end"),
    *("seat.grant", "seat.decline", "seat.give", "call.step", "vote.voice"),
}
OFFICERS = {"ECC Duty Officer", "Unit Duty Chief", "OA Coordinator"}


def allowed(player):
    return frozenset(name for kind, name in routes_open_to(player) if kind != "thread")


def kinds_of_people(stage, plan):
    """A group with each of the plan's seats filled, and everyone in it by seat or by what they are."""
    seats = [seat.name for seat in stage.bot.services.plans[plan].all_seats if seat.name != "Coordinator"]
    room = Room(stage, "group").set_up(plan, seats)
    people = {seat: room.rep(seat) for seat in [*seats, "Coordinator"]}
    return room, people | {"member": room.person("Member"), "guest": room.person("Guest", outsider=True)}


def give_parts(room, plan):
    """People with no seat, whom the group's work has given a part."""
    lead = room.coordinator
    if plan == "el-dorado":
        supervisor = room.person("Supervisor")
        room.rep("OA Coordinator").runs("/mica propose 1 Flooding: Georgetown")
        room.rep("Dispatcher").runs(f"/mica area 71 supervisor {supervisor.mention}")
        return {"supervisor": supervisor}
    if plan == "cal-oes":
        return {}
    parts = {part: room.person(part) for part in ("writer", "commander", "administrator")}
    lead.runs(f"/macs brief assign weather {parts['writer'].mention}")
    lead.runs("/macs incident add Creek, USFS")
    lead.taps(lead.runs("/macs command Creek"), "People and type")
    named = {part: parts[part].id for part in ("commander", "administrator")}
    assert lead.submits(**named, complexity="Type 3", team="Forest team") == {}
    return parts


def test_every_route_has_one_row_in_the_table(stage):
    written = [route for row in TABLE for route in row.routes]
    assert sorted(written) == sorted(every_route(stage))


@pytest.mark.parametrize("plan", load_plans(None))
def test_each_route_admits_exactly_those_in_the_table(stage, plan):
    room, people = kinds_of_people(stage, plan)
    people |= give_parts(room, plan)
    rights = {kind: routes_open_to(player) for kind, player in people.items()}
    found = {(route, kind) for kind in people for route in rights[kind]}
    written = {(route, kind) for row in TABLE for route in row.routes for kind in row.admitted.get(plan, ())}
    assert sorted(found - written) == [], "admitted against the table"
    assert sorted(written - found) == [], "refused against the table"


def test_only_help_and_setting_up_work_outside_a_group(stage):
    room = Room(stage, "new")
    anywhere = {("command", "macs help"), ("button", "home.refresh")}
    assert routes_open_to(room.person("Guest", outsider=True)) == anywhere
    assert routes_open_to(room.person("Member")) == anywhere | {("command", "macs setup"), ("button", "group.setup")}


# The plan mac has the same commands as calmac.
@pytest.mark.parametrize(
    "plan", [pytest.param(plan, marks=[pytest.mark.exhaustive] if plan == "mac" else []) for plan in load_plans(None)]
)
def test_every_command_against_every_kind_of_seat(stage, plan):
    services = stage.bot.services
    room, people = kinds_of_people(stage, plan)
    rights = {kind: allowed(player) for kind, player in people.items()}
    assert rights["Chair"] == rights["Coordinator"]
    assert rights["guest"] | rights["member"] <= OPEN_TO_ANYONE | {"group.setup"}
    assert not rights["guest"] & {"macs setup", "group.setup"}
    coordinating = {"Coordinator", "Chair"} | (OFFICERS if plan == "el-dorado" else set())
    assert {kind for kind, may in rights.items() if may & COORDINATORS_ONLY} == coordinating

    votes = {seat.name for seat in services.plans[plan].all_seats if seat.votes}
    one_of_each = {(may, kind in votes): people[kind] for kind, may in rights.items()}
    for (may, _), player in one_of_each.items():
        lines = [(name, f"/{name}") for name in services.routes.commands]
        lines += [(name, f"/{name} 3") for name, command in services.routes.commands.items() if command.usage]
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


@pytest.mark.parametrize("name", all_scenarios())
def test_no_button_or_form_works_for_a_stranger_or_from_another_group(drill, name):
    assert len(drill(name, intruded=True).tried) >= 5
