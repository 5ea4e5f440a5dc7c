from datetime import timedelta

import pytest

from tests.copies import copied
from tests.support import AGENCIES, concur, file_named, pdf_text


@pytest.fixture
@copied
def room(calmac):
    lead = calmac.coordinator
    for line in ("Creek, USFS, 36000 acres, south", "Glass, CAL FIRE, 900 acres, north"):
        lead.runs(f"/macs incident add {line}")
    calmac.figures = calmac.rep("BLM").replies(lead.runs("/macs 405"), "T3 engines 4/6")
    calmac.rep("USFS").replies(calmac.card("MACS 405"), "T3 engines 20/2\nT1 crews 8/2")
    needs = "Creek needs 5 type 3 engines, 3 type 1 crews\nGlass needs 4 type 3 engines, type 1 crews"
    calmac.rep("USFS").replies(lead.runs("/macs 429"), needs)
    decide(calmac, lead.runs("/macs 430"))
    return calmac


def decide(room, vote):
    room.coordinator.replies(vote, "\n".join(f"for {seat}: concur" for seat in AGENCIES))


def propose(room):
    return room.coordinator.taps(room.coordinator.runs("/macs allocate"), "Put to the vote")


def engines(room, agency):
    row = next(each for each in room.status["resources"] if (each["agency"], each["kind"]) == (agency, "engine"))
    return row["assigned"], row["available"]


def given(room):
    lines = room.status["allocations"][-1]["lines"]
    return {(each["incident"], each["agency"], each["kind"]): each["count"] for each in lines}


def test_adoption_lowers_availability_fills_the_429_tells_the_agencies_and_opens_requests(room):
    draft = room.coordinator.taps(room.card("MACS 430"), "Allocate")
    assert [
        "1. Creek",
        "5 T3 engines",
        "BLM",
        "Priority 1, served first; least drawn down (60% available)",
    ] in draft.table
    assert "Glass: 1 T3 engine (none left)" in draft.text
    assert "Glass: T1 crews (no count, so the group must size it)" in draft.text
    assert "Engines Adequate (6 of 10) to Exhausted (0 of 10)" in draft.text
    assert engines(room, "BLM") == (4, 6)
    concur(room, room.coordinator.taps(draft, "Put to the vote"))
    assert engines(room, "BLM") == (10, 0)
    assert "5 T3 engines (allocated)" in pdf_text(file_named(room, "429", "allocated"))
    assert "Exhausted (0 of 10)" in pdf_text(file_named(room, "allocation"))
    assert [len(order["requests"]) for order in room.status["orders"]] == [2, 2]
    blm = room.rep("BLM")
    assert "5 T3 engines to Creek, request E-1" in blm.dms[-1].text
    blm.taps(blm.dms[-1], "Fill E-1, Creek")
    assert blm.submits(unit="CDD", resource="E-31 to E-35") == {}
    assert room.status["orders"][0]["requests"][0]["state"] == "filled"
    blm.replies(room.card("MACS 405"), "T3 engines 10/3")
    assert engines(room, "BLM") == (10, 3)
    room.coordinator.runs("/macs allocate")
    assert given(room) == {("Glass", "BLM", "engine"): 1}


def test_a_fall_during_the_vote_is_shown_and_nothing_is_over_committed(room):
    vote = propose(room)
    room.rep("BLM").replies(room.card("MACS 405"), "T3 engines 8/2")
    assert "has fallen since the draft" in vote.text
    decide(room, vote)
    assert sum(count for (_, agency, _), count in given(room).items() if agency == "BLM") == 2
    assert engines(room, "BLM") == (10, 0)
    assert "cut to" in room.card("Allocation").text


def test_a_correction_of_an_earlier_report_still_has_the_allocation_taken_off(room):
    decide(room, propose(room))
    room.figures.edit("T3 engines 4/8")
    assert engines(room, "BLM") == (10, 2)


def test_a_coordinator_changes_a_line_within_availability_and_need(room):
    lead, draft = room.coordinator, room.coordinator.runs("/macs allocate")
    assert "Only a coordinator" in room.rep("BLM").taps(draft, "Change a line").text
    lead.taps(draft, "Change a line")
    creek = {"line": "Creek: 2 T1 crews from USFS", "reason": "Glass is moving"}
    assert "USFS reports 2 Hand Crews T1 available" in lead.submits(count="3", **creek)["count"]
    assert "cannot meet" in lead.submits(count="1", pool="BLM Engines T3: 0 of 6 left", **creek)["pool"]
    assert "whole number" in lead.submits(count="-1", **creek)["count"]
    assert lead.submits(count="1", **creek) == {}
    vote = lead.taps(draft, "Put to the vote")
    room.rep("NPS").replies(vote, "object: Glass has no crew")
    lead.taps(vote, "Change a line")
    glass = {"line": "Glass: add a line for T1 crews", "pool": "USFS Hand Crews T1: 1 of 2 left", "reason": "Sized"}
    assert lead.submits(count="1", **glass) == {}
    assert [each["state"] for each in room.status["votes"][1:]] == ["void", "open"]
    assert "Held open by NPS" in room.card("Vote: allocate").text
    assert given(room)["Creek", "USFS", "crew"] == given(room)["Glass", "USFS", "crew"] == 1


def test_a_new_priority_list_voids_the_vote(room):
    vote = propose(room)
    decide(room, room.coordinator.runs("/macs 430"))
    assert "VOID" in vote.text
    assert engines(room, "BLM") == (4, 6)


def test_there_is_no_allocation_without_an_adopted_list(calmac):
    assert "there is none yet" in calmac.coordinator.runs("/macs allocate").text


def test_requests_beyond_availability_advise_a_mac_group_once(room):
    dispatcher = room.rep("USFS")
    card = dispatcher.runs("/macs order creek")
    for count in (8, 1, 1):
        dispatcher.replies(card, f"order {count} type 3 engines")
        room.stage.advance(timedelta(minutes=2))
    [advice] = room.cards("Requests exceed")
    assert "Engines T3: 9 requested, 8 reported available" in advice.text


def test_a_mobilization_center_is_voted_on_and_issued(calmac):
    lead = calmac.coordinator
    lead.runs("/macs 421")
    keys = ("purpose", "location", "agency", "resources", "ordering", "time", "support", "sharing")
    blocks = {key: f"<{key}> #text" for key in keys}
    assert "who pays" in lead.submits(**blocks)["payers"]
    assert lead.submits(**blocks, payers=["USFS", "CAL FIRE"]) == {}
    lead.taps(calmac.card("Vote: establish"), "Revise")
    assert lead.submits(finance="Half each") == {}
    assert calmac.files == {}
    decide(calmac, calmac.card("Vote: establish"))
    assert [each["state"] for each in calmac.status["votes"]] == ["void", "adopted"]
    printed = pdf_text(file_named(calmac, "421"))
    assert all(words in printed for words in (*blocks.values(), "Paid by USFS and CAL FIRE. Half each", "Concurring"))
    established = calmac.card("Mobilization center established")
    assert "coordinator" in calmac.rep("USFS").taps(established, "Close the center").text
    lead.taps(lead.runs("/macs 421 close"), "Close the center")
    assert calmac.status["mobilization_centers"] == []
    assert "not open" in lead.taps(established, "Close the center").text


def test_an_open_request_is_evidence_for_the_preparedness_level(calmac):
    lead = calmac.coordinator
    lead.runs("/macs incident add Creek, USFS, 50 acres, south")
    lead.runs("/macs levels south mode 2 pl 4")
    lead.replies(lead.runs("/macs 405"), "\n".join(f"for {seat}: dozers 4/0" for seat in AGENCIES))
    calmac.stage.advance(timedelta(minutes=1))
    assert calmac.cards("Advice: PL 5") == []
    lead.replies(lead.runs("/macs order Creek"), "order 2 dozers")
    calmac.stage.advance(timedelta(minutes=1))
    [advice] = calmac.cards("Advice: PL 5")
    assert "South Ops" in advice.text


def test_each_agency_sees_what_it_owes(room):
    decide(room, propose(room))
    assert "Fill E-1 for Creek: 5 T3 engines" in room.rep("BLM").runs("/macs status").text
