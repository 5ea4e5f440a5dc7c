from datetime import timedelta

import pytest
from sqlmodel import select

from bot.drill.players import Room
from bot.store.tables.call import Remark
from tests.copies import copied
from tests.support import AGENCIES, CHECK_MARK, QUESTION


@pytest.fixture
@copied
def call(calmac):
    return calmac.coordinator.runs("/rollcall")


def test_the_roll_takes_buttons_replies_and_voices(calmac, call):
    calmac.rep("BLM").taps(call, "Here")
    assert calmac.rep("USFS").replies(call, "Here with Lee and Ortiz").reactions == CHECK_MARK
    calmac.coordinator.taps(call, "Heard: NPS")
    calmac.coordinator.replies(call, "for FWS: here")
    assert calmac.status["call"]["present"] == ["BLM", "FWS", "USFS", "NPS"]
    assert "USFS (@Drill USFS, with Lee and Ortiz)" in call.text
    assert "NPS (by voice, entered by @Drill Coordinator)" in call.text
    assert "Missing: CAL FIRE, Cal OES, Contract Counties, BIA, NMAC, North Ops and South Ops" in call.text


def test_a_deleted_answer_leaves_the_roll(calmac, call):
    calmac.rep("BLM").replies(call, "here").delete()
    assert calmac.status["call"]["present"] == []


def test_nobody_answers_for_another_seat(calmac, call):
    blm, guest = calmac.rep("BLM"), calmac.person("Guest", outsider=True)
    assert blm.replies(call, "NPS here").reactions == QUESTION
    blm.replies(call, "for NPS: here")
    assert "Only a coordinator" in blm.told
    guest.replies(call, "good morning")
    assert guest.private == []
    guest.replies(call, "here")
    assert guest.private[-1].buttons == ["Request a seat"]
    assert calmac.status["call"]["present"] == []


def test_the_rotation_calls_those_present_in_the_sources_order(calmac, call):
    lead = calmac.coordinator
    for seat in ("USFS", "CAL FIRE"):
        calmac.rep(seat).taps(call, "Here")
    lead.taps(call, "Go to")
    lead.submits(item="6. Agency issues, concerns and questions")
    assert "> CAL FIRE, do you have an issue" in call.text
    lead.taps(call, "Next")
    assert "USFS has the floor" in call.text
    lead.taps(call, "Back")
    assert "CAL FIRE has the floor" in call.text
    lead.taps(call, "Skip item")
    assert "7 of 13" in call.text
    assert lead.taps(call, "Open the 429").text.startswith("MACS 429")
    assert "Open the 429" not in call.buttons


@pytest.mark.both_databases
@pytest.mark.parametrize(("plan", "agenda", "items"), [("calmac", "", 13), ("mac", "", 8), ("calmac", "423", 11)])
def test_next_alone_walks_every_item_to_the_minutes(stage, plan, agenda, items):
    room = Room(stage, "group").set_up(plan, ["BLM"])
    call = room.coordinator.runs(f"/rollcall {agenda}")
    room.rep("BLM").taps(call, "Here")
    seen = set()
    while room.status["call"]["open"]:
        seen.add(room.status["call"]["item"])
        room.coordinator.taps(call, "Next")
    assert len(seen) == items
    assert "Not taken" not in room.card("Minutes").text


def test_two_coordinators_tapping_together_move_the_call_once(calmac, call):
    chair = calmac.person("Chair")
    calmac.coordinator.runs(f"/macs seat Chair {chair.mention}")
    stale = call.button("Next")
    calmac.coordinator.taps(call, "Next")
    calmac.stage.client.tap(chair.id, call.json, *stale)
    calmac.stage.settle()
    assert "already moved on" in chair.told
    assert calmac.status["call"]["item"] == "Weather briefing"


def test_the_minutes_hold_what_the_thread_said(calmac, call):
    lead, blm = calmac.coordinator, calmac.rep("BLM")
    blm.replies(call, "Lightning on the east side").edit("Dry lightning on the east side")
    lead.replies(call, f"decision: hold two copters\naction: {blm.mention} call Region V by 1800")
    assert blm.replies(call, "thanks!").reactions == set()
    lead.runs("/rollcall end tomorrow 0900")
    minutes = calmac.card("Minutes").text
    assert "BLM: Dry lightning on the east side" in minutes
    assert "Coordinator: hold two copters" in minutes
    assert "@Drill BLM: call Region V (by Oct 9 1800 PDT)" in minutes
    assert "Next call: Oct 10 0900 PDT" in minutes
    blm.replies(call, "decision: one more")
    assert "That call ended" in blm.told


def test_an_action_item_comes_back_until_it_is_done(calmac, call):
    lead, blm = calmac.coordinator, calmac.rep("BLM")
    assert lead.replies(call, "action: call NICC by 2500").reactions == QUESTION
    lead.replies(call, f"action: {blm.mention} call Region V")
    lead.runs("/rollcall end")
    second = lead.runs("/rollcall")
    assert "call Region V" in second.text
    nps = calmac.rep("NPS")
    assert "Only @Drill BLM or a coordinator" in nps.taps(nps.taps(second, "Action items"), "Done").text
    blm.taps(blm.taps(second, "Action items"), "Done")
    assert "call Region V" not in second.text


def test_figures_in_the_wrong_thread_are_not_taken_for_recorded(calmac, call):
    calmac.rep("BLM").replies(call, "T3 engines 4/2")
    assert "is not on the 405" in calmac.rep("BLM").told


def test_one_call_at_a_time_but_a_forgotten_one_gives_way(calmac, call):
    assert "still going" in calmac.coordinator.runs("/rollcall").text
    calmac.stage.advance(timedelta(hours=20))
    calmac.coordinator.mentions_bot("rollcall")
    assert len(calmac.cards("Roll call")) == 2
    assert "Ended" in call.text


def test_a_mac_group_calls_its_own_agencies(stage):
    room = Room(stage, "region").set_up("mac", AGENCIES)
    room.coordinator.runs("/macs agency add Kern County")
    missing = next(line for line in room.coordinator.runs("/rollcall").text.splitlines() if line.startswith("Missing"))
    assert missing.startswith("Missing: Cal OES, CAL FIRE, USFS")
    assert "Kern County" in missing
    assert "DOD" not in missing


def test_an_answer_with_a_remark_loses_neither(calmac):
    call = calmac.coordinator.runs("/rollcall")
    calmac.rep("BLM").replies(call, "Here, sorry I'm late")
    calmac.rep("NPS").replies(call, "Dry lightning present")
    calmac.rep("FWS").replies(call, "Lee from FWS here")
    calmac.coordinator.replies(call, "BIA and USFS are here")
    assert {"BIA", "BLM", "FWS", "USFS"} <= set(calmac.status["call"]["present"])
    assert "NPS: Dry lightning present" in call.text
    calmac.coordinator.replies(call, "for Kern: here")
    assert "no seat called “Kern”" in calmac.coordinator.told


def test_an_edited_comment_stays_under_its_agenda_item(calmac):
    call = calmac.coordinator.runs("/rollcall")
    comment = calmac.rep("BLM").replies(call, "The bridge line is noisy")
    calmac.coordinator.taps(call, "Next")
    comment.edit("The bridge line drops out")
    assert "noisy" not in call.text
    with calmac.stage.bot.services.database.reading() as db:
        assert [(row.item, row.text) for row in db.exec(select(Remark))] == [(0, "The bridge line drops out")]
