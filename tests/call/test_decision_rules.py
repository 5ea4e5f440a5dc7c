"""Who may answer a vote, who decides a level, and what carries over."""

from datetime import timedelta

import pytest

from core.consensus import (
    Answer,
    Stance,
    approval_by,
    approves_own_request,
    consensus_of,
    is_allowed,
    may_be_excused,
    may_replace,
    voices_of,
)
from core.levels import is_calmacs_to_decide, requires_activation, resources_are_known, step_down
from core.matrix import Override, is_same_round
from core.names import is_same_incident_name
from core.needs import Need, merged


@pytest.mark.parametrize(
    ("person", "holders", "own", "is_banned"),
    [
        ("requester", ["requester", "chief"], True, True),
        ("requester", ["chief"], False, True),
        ("coordinator", ["requester"], False, True),
        ("chief", ["requester", "chief"], True, False),
        ("coordinator", ["requester", "chief"], False, False),
        ("coordinator", [], False, False),
    ],
)
def test_nobody_approves_their_own_request(person, holders, own, is_banned):
    assert approves_own_request(person, {"requester"}, holders, own=own) is is_banned


def test_an_approver_says_only_yes_or_no():
    assert [each for each in Stance if is_allowed(approval_by(["Chief"]), each)] == [Stance.CONCUR, Stance.OBJECT]
    assert all(is_allowed(consensus_of(voices_of(["BLM"])), each) for each in Stance)


def test_only_a_seat_changes_its_own_answer():
    assert may_replace(Answer("BLM", Stance.OBJECT, 1), own=True)
    assert not may_replace(Answer("BLM", Stance.OBJECT, 1), own=False)
    assert may_replace(Answer("BLM", Stance.OBJECT, 1, own=False), own=False)


def test_a_voice_that_has_answered_cannot_be_excused():
    assert [each for each in (None, *Stance) if may_be_excused(each)] == [None, Stance.EXCUSED]


def test_calmac_decides_pl_4_and_5_and_pl_5_activates_it():
    levels = [(scale, value) for scale in ("mode", "pl") for value in range(1, 6)]
    assert [each for each in levels if is_calmacs_to_decide(*each)] == [("pl", 4), ("pl", 5)]
    assert [each for each in levels if requires_activation(*each)] == [("pl", 5)]


def test_resources_are_known_once_more_than_half_have_reported():
    assert resources_are_known(owing=3, voting=8)
    assert not resources_are_known(owing=4, voting=8)


def test_a_step_down_takes_two_quiet_collections_of_one_form():
    assert step_down("pl", 4, None, ["405", "429"]) is None
    advised = step_down("pl", 4, None, ["405", "429", "405"])
    assert (advised.value, advised.reasons) == (3, ("Nothing has supported PL 4 for two collections",))


def test_a_round_ends_after_six_hours_or_an_adopted_list():
    assert is_same_round(timedelta(hours=5), list_adopted=False)
    assert not is_same_round(timedelta(hours=6), list_adopted=False)
    assert not is_same_round(timedelta(hours=1), list_adopted=True)


@pytest.mark.parametrize(
    ("stored", "emerging", "life_threat"),
    [
        ("", False, False),
        ("emerging", True, False),
        ("life threat", False, True),
        ("emerging, life threat", True, True),
    ],
)
def test_a_stored_override_holds_both_marks(stored, emerging, life_threat):
    override = Override(stored)
    assert override is Override.of(emerging=emerging, life_threat=life_threat)
    assert (override.is_emerging, override.is_life_threat, bool(override)) == (emerging, life_threat, bool(stored))


def test_an_incident_has_one_name_with_or_without_fire():
    assert is_same_incident_name("Creek", "CREEK FIRE")
    assert not is_same_incident_name("Creek", "Creek Complex")


def test_two_needs_for_one_resource_are_one_need():
    needs = [Need("BD", count=2, note="north"), Need("HC"), Need("BD", count=1, note="south")]
    assert merged(needs) == [Need("BD", count=3, note="north; south"), Need("HC")]
