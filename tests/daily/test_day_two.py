"""A scheduled call, from its preparation to its adopted list."""

import pytest

from tests.daily.support import adopts, go_to, titles
from tests.support import AGENCIES, concur


@pytest.mark.both_databases
def test_day_two_takes_the_coordinator_four_taps_and_a_rep_one_for_each_collection(calmac, stage):
    lead = calmac.coordinator
    for name in ("Creek", "Glass"):
        lead.runs(f"/macs incident add {name}, USFS, 900 acres, north")
    calmac.rep("USFS").replies(lead.runs("/macs 405"), "T3 engines 12/4")
    calmac.rep("USFS").replies(lead.runs("/macs 429"), "Creek A 1 1 1\nGlass A 5 5 5")
    concur(calmac, lead.runs("/macs 430"))
    lead.runs("/macs schedule daily 0830, dial-in 888-555-0100")

    go_to(stage, "2026-10-10 07:30")
    assert "carried from Oct 9 0900 PDT" in calmac.card("MACS 405").text
    for seat in AGENCIES:
        (nudge,) = calmac.rep(seat).dms
        calmac.rep(seat).taps(nudge, "No change")
        calmac.rep(seat).taps(nudge, "All ok")
    card = calmac.card("Scheduled call")
    assert "The 405: all in" in card.text and "The 429: all in" in card.text and "888-555-0100" in card.text

    go_to(stage, "2026-10-10 08:29")
    taps = []

    def tap(label):
        taps.extend([label, *(["Yes"] if "confirm" in card.button(label)[1] else [])])
        return lead.taps(card, label)

    call = tap("Start the call")
    for seat in AGENCIES:
        calmac.rep(seat).taps(call, "Here")
    tap("Propose the list")
    tap("They concurred by voice")

    assert taps == ["Start the call", "Propose the list", "They concurred by voice", "Yes"]
    assert "adopted Oct 10 0829" in calmac.card("MACS 430").text
    assert calmac.status["priorities"] == ["Glass", "Creek"]
    assert calmac.status["call"]["item"] == "Statewide incident and resource priorities"
    assert "entered by" in calmac.card("Vote").text
    assert "Next call: Oct 11 0830 PDT" in lead.taps(card, "End call").text
    assert "Held" in card.text and not card.buttons


def test_concurrence_by_voice_leaves_out_the_absent_and_those_who_answered(group, stage):
    group.coordinator.runs("/macs incident add Creek")
    group.coordinator.runs("/macs schedule today 0915")
    card = group.card("Scheduled call")
    group.rep("USFS").taps(group.coordinator.taps(card, "Start the call") and group.card("Roll call"), "Here")
    vote = group.coordinator.taps(card, "Propose the list")
    as_it_was = type(card)(stage, dict(card.json))
    group.rep("USFS").replies(vote, "object: too soon")
    group.coordinator.taps(as_it_was, "They concurred by voice")
    assert "Still needed: CAL FIRE. Held open by USFS" in vote.text
    assert "Only a coordinator" in group.rep("USFS").taps(as_it_was, "They concurred by voice").text


def test_only_those_who_owe_are_nudged_and_only_for_what_they_owe(group, stage):
    adopts(group, {"Creek": "A 5 4 5"})
    group.coordinator.runs("/macs schedule tomorrow 0900")
    go_to(stage, "2026-10-10 07:00")
    for seat in ("CAL FIRE", "USFS"):
        group.rep(seat).replies(group.card("MACS 405"), "dozers 3/1")
    group.rep("USFS").taps(group.card("MACS 429"), "All ok")
    go_to(stage, "2026-10-10 08:59")
    assert group.rep("USFS").dms == []
    (nudge,) = group.rep("CAL FIRE").dms
    assert nudge.buttons == ["All ok", "Rate"] and "1. Creek" in nudge.text


def test_the_gaccs_are_asked_for_intelligence_by_1600_once_for_all_the_calls_that_follow(group, stage):
    north, south = group.person("North Ops"), group.person("South Ops")
    for seat, player in (("North Ops", north), ("South Ops", south)):
        group.coordinator.runs(f"/macs seat {seat} {player.mention}")
    group.coordinator.runs("/macs schedule daily 0830 and 1900")
    go_to(stage, "2026-10-09 14:00")
    ask = group.card("Intelligence")
    assert "North Ops and South Ops by Oct 9 1600 PDT" in ask.text
    north.replies(ask, "intel: quiet night")
    go_to(stage, "2026-10-09 16:30")
    assert (len(north.dms), len(south.dms), len(group.cards("Intelligence"))) == (1, 2, 1)
    go_to(stage, "2026-10-09 18:30")
    assert "quiet night" in group.card("Briefing").text and "Nothing new from South Ops" in group.card("Briefing").text
    assert "Closed" in ask.text


def test_a_typed_roll_call_near_the_time_is_the_scheduled_call(group, stage):
    group.coordinator.runs("/macs schedule daily 1200")
    go_to(stage, "2026-10-09 11:20")
    group.coordinator.runs("/rollcall")
    assert "Next call: Oct 10 1200" in group.card("Roll call").text
    go_to(stage, "2026-10-09 12:10")
    assert len(group.cards("Briefing")) == 1 and group.coordinator.dms == []
    assert "Under way" in group.card("Scheduled call").text


def test_a_call_in_progress_keeps_its_collections_until_it_ends(group, stage):
    group.coordinator.runs("/macs schedule today 1130")
    group.coordinator.runs("/rollcall")
    group.coordinator.runs("/macs 405")
    go_to(stage, "2026-10-09 10:00")
    assert len(group.cards("MACS 405")) == 1
    group.coordinator.runs("/rollcall end")
    assert len(group.cards("MACS 405")) == 2 and group.cards("Scheduled call")


def test_a_call_that_nobody_ended_is_closed_before_the_next_is_prepared(group, stage):
    group.coordinator.runs("/macs schedule daily 0830")
    group.coordinator.runs("/rollcall")
    go_to(stage, "2026-10-10 06:30")
    assert len(group.cards("Minutes")) == len(group.cards("Scheduled call")) == len(group.cards("MACS 405")) == 1
    assert "Open the 405" not in group.coordinator.runs("/rollcall").buttons


def test_a_next_call_agreed_on_a_call_is_scheduled_unless_it_is_already(group, stage):
    group.coordinator.runs("/macs schedule daily 1700, dial-in 888-555-0100")
    for agreed in ("1700", "tomorrow 0700"):
        group.coordinator.runs("/rollcall")
        group.coordinator.runs(f"/rollcall end {agreed}")
    assert group.status["schedule"]["once"] == ["2026-10-10T14:00:00+00:00"]
    assert len(titles(group, "Call schedule")) == 2
    assert "Oct 10 0700 PDT: MAC Group conference call. Dial-in: 888-555-0100" in group.card("Call schedule").text


def test_a_schedule_canceled_during_a_call_does_not_come_back_at_its_end(group):
    group.coordinator.runs("/macs schedule daily 1700")
    group.coordinator.runs("/rollcall")
    group.coordinator.runs("/macs schedule off")
    assert "not set" in group.coordinator.runs("/rollcall end").text
    assert group.status["schedule"]["next"] is None


def test_an_action_item_is_followed_up_and_comes_back_until_it_is_done(group, stage):
    usfs, call = group.rep("USFS"), group.coordinator.runs("/rollcall")
    group.coordinator.replies(call, f"action: {usfs.mention} call NICC by 1200")
    group.coordinator.replies(call, f"action: {usfs.mention} withdrawn by 1200").delete()
    group.coordinator.runs("/rollcall end tomorrow 0900")
    go_to(stage, "2026-10-09 13:00")
    assert ["is due" in dm.text for dm in usfs.dms] == [True, False]
    assert "was due at Oct 9 1200" in group.coordinator.dms[0].text
    go_to(stage, "2026-10-10 08:00")
    assert "call NICC" in group.card("Scheduled call").text
    usfs.taps(usfs.dms[-1], "Done")
    assert "call NICC" not in group.card("Scheduled call").text
