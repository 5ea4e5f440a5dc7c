"""The readers of the call's commands and thread replies."""

from dataclasses import astuple
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from core.reading.answers import Excusal, is_entered_for
from core.reading.incident_details import IncidentDetails, MoveArguments, read_edit, read_move
from core.reading.levels import (
    LevelProposal,
    MeetingProposal,
    read_activation_reason,
    read_declared_levels,
    read_level_proposal,
    read_meeting_proposal,
)
from core.reading.links import LinkTarget, read_link_target
from core.reading.overlap import Overlap, read_overlap
from core.reading.roll import ActionReading, Here, read_action, without_next_call_label
from core.reading.seats import SeatArguments, read_seat_arguments

NOW = datetime(2026, 10, 9, 9, 0, tzinfo=ZoneInfo("America/Los_Angeles"))


def test_a_seat_comes_before_or_after_its_people():
    assert read_seat_arguments("CAL FIRE to @[U1]") == SeatArguments(("U1",), "CAL FIRE")
    assert read_seat_arguments("@[U1], @[U2] @[U1] as BLM") == SeatArguments(("U1", "U2"), "BLM")
    assert read_seat_arguments("BLM Lee").people == ()


def test_a_link_names_a_channel_by_mention_or_id():
    assert read_link_target("to #[C1] as north") == LinkTarget("C1", "north")
    assert read_link_target("C0123456") == LinkTarget("C0123456", "")
    assert read_link_target("#calmac") is None


def test_an_overlap_prefix_counts_only_at_the_start():
    assert read_overlap("Instead: engines 4/2") == (Overlap.INSTEAD, "engines 4/2")
    assert read_overlap("alongside:engines 4/2") == (Overlap.ALONGSIDE, "engines 4/2")
    assert read_overlap("engines instead: 4/2") == (Overlap.UNSTATED, "engines instead: 4/2")


@pytest.mark.parametrize(
    ("typed", "proposal"),
    [
        ("3 south: 2 new fires", LevelProposal(3, "south", "2 new fires")),
        ("South Ops to 3:", LevelProposal(3, "South", "")),
        ("3 south winds to come", LevelProposal(3, "south", "winds to come")),
        ("3 dry lightning", LevelProposal(3, "", "dry lightning")),
        ("3 4 south", None),
        ("south", None),
    ],
)
def test_a_level_proposal(typed, proposal):
    assert read_level_proposal(typed, lambda word: word == "south") == proposal


@pytest.mark.parametrize(
    ("typed", "levels", "left_over"),
    [
        ("south mode 2 PL3, and national pl 4", [("south", "mode", 2), ("south", "PL", 3), ("national", "pl", 4)], ""),
        ("mode 2 pl 3 south.", [("south", "mode", 2), ("south", "pl", 3)], ""),
        ("south mode 2 north", [("south", "mode", 2)], "north"),
        ("south", [], "south"),
    ],
)
def test_declared_levels(typed, levels, left_over):
    found, rest = read_declared_levels(typed)
    assert ([astuple(each) for each in found], rest) == (levels, left_over)


def test_activation_and_meeting_proposals_keep_their_reasons():
    assert read_activation_reason("CalMAC: both areas are short") == "both areas are short"
    assert read_meeting_proposal("face to face: Calls drop") == MeetingProposal(True, "Calls drop")
    assert read_meeting_proposal("by phone") == MeetingProposal(False, "")
    assert read_meeting_proposal("in person or by call") is None


def test_one_change_to_an_incident_needs_no_comma():
    assert read_edit("close Red Bank") == IncidentDetails("Red Bank", words=("close",))
    assert read_edit("Creek: life threat") == IncidentDetails("Creek", marks=frozenset({"life_threat"}))
    assert read_edit("Creek, 40 acres") == IncidentDetails("Creek", {"acres": 40})


def test_a_move():
    assert read_move("Route 66 to #2: town threatened") == MoveArguments("Route 66", 2, "town threatened")
    assert read_move("Creek back") == MoveArguments("Creek", None, "")
    assert read_move("Creek") is None


def test_an_action_item_has_owners_and_a_deadline():
    assert read_action("@[U1] and @[U2] to call Region V by 1800", NOW) == ActionReading(
        "call Region V", ("U1", "U2"), NOW.replace(hour=18)
    )
    assert read_action("send @[U1] the map by email", NOW) == ActionReading(
        "send @[U1] the map by email", ("U1",), None
    )


@pytest.mark.parametrize("deadline", ["today 0800", "2561"])
def test_a_past_or_impossible_deadline_is_asked_about(deadline):
    assert "is not a time to come" in read_action(f"call Region V by {deadline}", NOW).why


def test_an_action_item_with_only_an_owner_is_asked_about():
    assert read_action("@[U1] by 1800", NOW).why.startswith("Say what is to be done")


def test_the_next_calls_label_is_optional():
    assert without_next_call_label("Next call: 1800") == without_next_call_label("1800") == "1800"


def test_one_reply_may_name_several_seats():
    assert Here("BLM and NPS & FWS").names == ["BLM", "NPS", "FWS"]
    assert Excusal("BLM, NPS, and FWS", "").names == ["BLM", "NPS", "FWS"]


def test_an_answer_may_be_entered_for_a_seat():
    assert (Here("For BLM").entered_for, Here("Forest Service").entered_for) == ("BLM", None)
    assert is_entered_for("*for BLM:* concur")
    assert not is_entered_for("BLM concurs")
