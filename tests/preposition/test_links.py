"""What a preposition takes from linked groups, and what it offers them."""

import pytest

from bot.drill.players import Room
from tests.preposition.area import SEVERE

pytestmark = pytest.mark.both_databases


def link(lower, upper):
    lower.coordinator.runs(f"/macs link <#{upper.channel}>")
    upper.coordinator.runs(f"/macs link <#{lower.channel}>")


def test_mode_pl_and_drawdown_come_from_the_group_above_and_follow_the_area(area, calmac):
    calmac.coordinator.runs("/macs levels south mode 3 pl 4")
    calmac.rep("Cal OES").replies(calmac.coordinator.runs("/macs 405"), "drawdown 2")
    area.oa.runs("/prepo XVE wind 30")
    assert area.now["points"] == 2
    link(area, calmac)
    area.oa.runs("/prepo")
    shown = {block["block_id"]: block["element"].get("initial_value") for block in area.oa.form.json["blocks"]}
    assert [shown[key] for key in ("mode", "pl", "drawdown")] == ["3", "4", "2"]
    assert area.oa.submits(wind="30", pl="2") == {}
    assert "the MACS 405 of Cal OES" in area.row("Operational Area Draw Down")[0]
    assert area.now["points"] == 2 + 2 + 1 + 2
    assert area.does(area.oa, "Score sheet", area="XBU") == {}
    assert (area.row("MACS Mode")[0], area.row("CWCG Preparedness Level")[0]) == ("blank", "2")


def test_an_areas_drawdown_carries_to_its_next_request(area):
    area.sent()
    area.oa.runs("/prepo wind 30")
    assert area.row("Operational Area Draw Down")[0].startswith("1 (from Preposition 1")
    area.oa.runs("/prepo XVE wind 30")
    assert area.row("Operational Area Draw Down")[0] == "blank"


def test_approval_offers_a_linked_mica_group_its_level_1(area):
    county = Room(area.stage, "county").set_up("el-dorado", ["Georgetown"])
    apart = Room(area.stage, "apart").set_up("el-dorado", [])
    link(county, area)
    area.oa.runs(f"/prepo XED {SEVERE}")
    area.does(area.oa, "Order sheet", reason="East wind", location="Camino")
    assert county.cards("Preposition") == []
    area.approve()
    county.rep("Georgetown").taps(county.card("Preposition CA-OES-260001"), "Start Level 1")
    assert county.status["mica"]["level"] == 1
    assert apart.cards("Preposition") == []
