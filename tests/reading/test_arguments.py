"""The small readers behind the commands for the schedule, briefing, paperwork, orders and incident command."""

from datetime import time

import pytest

from core.reading.command import TransferRequest, Verb, read_period_starts, read_statements, read_transfer
from core.reading.file_names import hyphenated, is_document_or_media, slug
from core.reading.narratives import WriterAssignment, mentions_red_flag, read_assignment
from core.reading.orders import is_bearing, without_count
from core.reading.paperwork import (
    FormRequest,
    means_vacant,
    mentioned_users,
    read_form_request,
    read_holders,
    split_position,
)
from core.reading.red_flags import read_areas
from core.reading.schedule import means_next_call


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("wx to @[U1], @[U2] and @[U1]", WriterAssignment("weather", ("U1", "U2"))),
        ("Intel none", WriterAssignment("situation", ())),
        ("weather", None),
        ("weather none @[U1]", None),
        ("lunch @[U1]", None),
    ],
)
def test_a_section_is_assigned_to_people_or_to_none(typed, read):
    assert read_assignment(typed) == read


def test_a_narrative_may_mention_red_flag_conditions():
    assert mentions_red_flag("Near RED FLAG conditions")
    assert not mentions_red_flag("Light winds")


def test_the_next_call():
    assert all(map(means_next_call, ["next", "The next call"]))
    assert not means_next_call("next Friday")


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("MACS  405 for CAL FIRE", FormRequest("405", "405", True, "CAL FIRE")),
        ("428 combined", FormRequest("428", "428G", True, "")),
        ("428g", FormRequest("428g", "428G", False, "")),
        ("999", FormRequest("999", "", False, "")),
    ],
)
def test_a_form_and_its_agency(typed, read):
    assert read_form_request(typed, ["405", "428G"]) == read


def test_a_position_and_its_holders():
    assert split_position("PIO Ana Ruiz") == ("Information Unit", "Ana Ruiz")
    assert split_position("Cook Ana") is None
    assert read_holders("@[U1] Ana Ruiz and Sandy Lee; @[U2]") == ["@[U1]", "Ana Ruiz", "Sandy Lee", "@[U2]"]
    assert mentioned_users("@[U1] and Ana") == ["U1"]
    assert means_vacant("Nobody.") and not means_vacant("Ana")


@pytest.mark.parametrize(
    ("typed", "areas"),
    [
        ("South: Red Flag Warning until 1800", ("south",)),
        ("north and south until Fri 1800", ("north", "south")),
        ("statewide until Fri 1800", ("north", "south")),
        ("until 1800 for wind from the north", ()),
        ("...RED FLAG WARNING FOR THE SOUTH...", ()),
    ],
)
def test_the_areas_of_a_warning(typed, areas):
    known = ("north", "south")
    assert read_areas(typed, known, lambda name: name.lower() if name.lower() in known else None) == areas


def test_a_transfer_names_one_incoming_commander():
    assert read_transfer("Creek to @[U1], Team 4") == TransferRequest("Creek", "U1", "Team 4")
    assert read_transfer("Creek") is read_transfer("Creek to @[U1] or @[U2]") is None


def test_operational_periods_are_all_times_or_unread():
    assert read_period_starts("0700, and 19:00") == [time(7), time(19)]
    assert read_period_starts("") == read_period_starts("0600, 2400") == []


@pytest.mark.parametrize(
    ("typed", "verb"),
    [
        ("Waived all: no time", Verb.WAIVE),
        ("LIMITS: none", Verb.LIMITS),
        ("I agree", Verb.AGREE),
        ("tıme 1800", Verb.OTHER),
    ],
)
def test_a_checklist_statement_has_a_verb(typed, verb):
    assert read_statements(typed, ())[0].verb is verb


def test_a_bearing_and_a_counted_resource():
    assert all(map(is_bearing, ["0", "360°", "270 degrees magnetic"]))
    assert not any(map(is_bearing, ["361", "west"]))
    assert [without_count(each, 2) for each in ("2 dozers", "20 cots")] == ["dozers", "20 cots"]


def test_file_names():
    assert is_document_or_media("Map.PDF") and not is_document_or_media("pdf.csv")
    assert (hyphenated("CAL FIRE!"), hyphenated("火")) == ("cal-fire", "")
    assert (slug("火"), slug("a" * 39 + " fire")) == ("unnamed", "a" * 39)
