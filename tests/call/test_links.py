from datetime import timedelta

import pytest

from bot.drill.players import Room
from tests.copies import copied
from tests.support import concur

pytestmark = pytest.mark.both_databases

SEATS = ["CAL FIRE", "USFS"]


def mac_group(stage, name):
    room = Room(stage, name).set_up("mac", SEATS)
    for seat in ("Cal OES", "Contract Counties", "BIA", "BLM", "FWS", "NPS"):
        room.coordinator.runs(f"/macs agency drop {seat}")
    return room


def link(lower, upper, button="Agree"):
    lower.coordinator.runs(f"/macs link <#{upper.channel}>")
    upper.coordinator.taps(upper.card("Link request"), button)
    return lower


@pytest.fixture
@copied
def north(stage, calmac):
    return link(mac_group(stage, "north"), calmac, "Agree, as North Ops")


@pytest.fixture
@copied
def south(stage, calmac):
    return link(mac_group(stage, "south"), calmac, "Agree, as South Ops")


def adopts(room, ratings):
    for name in ratings:
        room.coordinator.runs(f"/macs incident add {name}")
    room.rep("USFS").replies(
        room.coordinator.runs("/macs 429"), "\n".join(f"{name} {text}" for name, text in ratings.items())
    )
    concur(room, room.coordinator.runs("/macs 430"), SEATS)


def reports(room, seat, text):
    board = room.card("MACS 405") if room.cards("MACS 405") else room.coordinator.runs("/macs 405")
    reply = room.rep(seat).replies(board, text)
    room.stage.advance(timedelta(seconds=1))
    return reply


def figures(room):
    return [(row["agency"], row["kind"], row["assigned"], row["available"]) for row in room.status["resources"]]


def test_north_and_south_lists_seed_the_statewide_one_and_an_unlinked_group_sees_none(stage, calmac, north, south):
    apart, nmac = mac_group(stage, "apart"), calmac.person("NMAC")
    calmac.coordinator.runs(f"/macs seat NMAC {nmac.mention}")
    apart.coordinator.runs(f"/macs link <#{calmac.channel}>")
    adopts(apart, {"Secret": "A 5 5 5"})
    adopts(north, {"Glass": "A 5 4 5", "Zogg": "A1 2"})
    adopts(south, {"Creek": "A 3 3 3"})
    ranked = [(row["name"], row["current"], row["area"]) for row in calmac.status["incidents"]]
    assert ranked == [("Glass", 14, "north"), ("Creek", 9, "south"), ("Zogg", 2, "north")]
    assert "North Ops (its adopted list)" in calmac.coordinator.runs("/macs why Glass").text
    assert "1. Creek" in "".join(dm.text for dm in nmac.dms)
    concur(calmac, calmac.coordinator.runs("/macs 430"))
    assert "2. Creek" in north.card("*Priorities from CalMAC").text
    assert any("2. Creek" in dm.text for dm in nmac.dms)
    assert [row["name"] for row in north.status["incidents"]] == ["Glass", "Zogg"]
    assert not any("Glass" in card.text or "Zogg" in card.text for card in apart.cards())
    assert not any("Secret" in card.text for card in (*calmac.cards(), *nmac.dms))


def test_a_gaccs_list_goes_to_nmac_only_while_calmac_is_not_activated(calmac, north):
    nmac = calmac.person("NMAC")
    calmac.coordinator.runs(f"/macs seat NMAC {nmac.mention}")
    concur(calmac, calmac.coordinator.runs("/macs activate"))
    adopts(north, {"Glass": "A1 5"})
    assert not any("Glass" in dm.text for dm in nmac.dms)


def test_figures_roll_up_and_none_is_counted_twice(stage, calmac, north, south, board):
    region = link(mac_group(stage, "region"), north)
    reports(region, "CAL FIRE", "T3 engines 10/1\ndozers 2/2")
    reports(south, "CAL FIRE", "T3 engines 20/2")
    assert figures(calmac) == [("CAL FIRE", "engine", 30, 3), ("CAL FIRE", "dozer", 2, 2)]
    reports(north, "CAL FIRE", "T3 engines 15/5")
    assert figures(calmac)[0] == ("CAL FIRE", "engine", 35, 7)
    statewide = reports(calmac, "CAL FIRE", "engines 40/8")
    assert figures(calmac) == [("CAL FIRE", "engine", 40, 8), ("CAL FIRE", "dozer", 2, 2)]
    statewide.delete()
    assert figures(calmac)[0] == ("CAL FIRE", "engine", 35, 7)
    assert "from linked groups" in calmac.coordinator.runs("/macs 405").text
    north.coordinator.runs("/macs unlink")
    assert figures(calmac) == [("CAL FIRE", "engine", 20, 2)]


def test_a_recommendation_arrives_as_a_proposal_and_the_result_flows_down(calmac, north, south):
    concur(south, south.coordinator.runs("/macs pl 4: crews are short"), SEATS)
    proposal = calmac.card("Vote: PL 1 to PL 4 for South Ops")
    assert "South Ops recommends PL 4: crews are short" in proposal.text
    concur(calmac, proposal)
    assert [room.status["levels"]["area"]["pl"] for room in (north, south)] == [1, 4]
    concur(south, south.coordinator.runs("/macs pl 3: rain"), SEATS)
    assert calmac.status["levels"]["south"]["pl"] == 3


def test_a_link_needs_both_coordinators_and_makes_no_circle(stage):
    upper, lower = mac_group(stage, "upper"), mac_group(stage, "lower")
    lower.coordinator.runs(f"/macs link <#{upper.channel}> as Region V")
    assert "Only a coordinator" in upper.rep("USFS").taps(upper.card("Link request"), "Agree").text
    assert upper.status["links"]["below"] == []
    upper.coordinator.runs(f"/macs link <#{lower.channel}>")
    assert lower.status["links"]["above"] == upper.channel
    assert "circle" in upper.coordinator.runs(f"/macs link <#{lower.channel}>").text


def test_a_gaccs_carried_figure_gives_way_to_newer_ones_from_below(calmac, north, board):
    calmac.coordinator.replies(board, "for North Ops: dozers 9/9")
    reports(north, "USFS", "dozers 2/1")
    assert figures(calmac) == [("North Ops", "dozer", 9, 9)]
    calmac.coordinator.runs("/macs 405")
    reports(north, "USFS", "dozers 3/0")
    assert figures(calmac) == [("USFS", "dozer", 3, 0)]


def test_a_carried_statewide_figure_stands_until_every_gacc_has_its_part(calmac, north, south, board):
    reports(calmac, "USFS", "dozers 20/9")
    calmac.coordinator.runs("/macs 405")
    reports(north, "USFS", "dozers 3/1")
    assert figures(calmac) == [("USFS", "dozer", 20, 9)]
    reports(south, "USFS", "dozers 15/4")
    assert figures(calmac) == [("USFS", "dozer", 18, 5)]


def test_a_list_seeds_a_round_once_and_brings_back_a_reopened_fire(stage, calmac, north):
    adopts(north, {"Glass": "A1 5", "Zogg": "A1 2"})
    calmac.coordinator.replies(calmac.card("MACS 429"), "for North Ops: Glass A1 3")
    calmac.coordinator.runs("/macs 429")
    assert calmac.status["incidents"][0]["current"] == 3
    for change, names in (("close", ["Glass"]), ("reopen", ["Glass", "Zogg"])):
        stage.advance(timedelta(minutes=1))
        north.coordinator.runs(f"/macs incident Zogg {change}")
        concur(north, north.coordinator.runs("/macs 430"), SEATS)
        assert [row["name"] for row in calmac.status["incidents"]] == names
