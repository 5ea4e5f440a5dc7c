"""The rules of a transfer of command, a release and a complex."""

from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import pytest

from core.command import USUAL_PERIODS, is_contained, preparations, with_member_totals
from core.incidents import Report
from core.transfer import Requirement, starts_a_period, unmet_requirements, unreleased_teams, yet_to_consent

READY = {
    "to_prepare": [],
    "is_briefed": True,
    "has_delegation": True,
    "to_accept": [],
    "has_time": True,
    "to_agree": [],
}


@pytest.mark.parametrize(
    ("lacking", "unmet"),
    [
        ({}, []),
        ({"to_prepare": preparations("WFSA")[:1]}, [Requirement.PREPARATIONS]),
        ({"is_briefed": False}, [Requirement.BRIEFING]),
        ({"to_accept": ["U1"], "to_agree": ["U2"]}, [Requirement.ACCEPTANCE, Requirement.AGREEMENT]),
        ({"has_delegation": False, "to_accept": ["U1", "U2"]}, [Requirement.DELEGATION]),
        ({"has_time": False, "to_agree": ["U1", "U2"]}, [Requirement.TIME]),
    ],
)
def test_command_transfers_only_when_nothing_is_unmet(lacking, unmet):
    assert unmet_requirements(**READY | lacking) == unmet


def test_consent_counts_only_from_a_party_and_only_to_the_present_terms():
    assert yet_to_consent(["U1", "U2", "U3"], {"U1": "new", "U2": "old", "U4": "new"}, "new") == ["U2", "U3"]


def test_a_period_starts_by_the_local_clock():
    zone = ZoneInfo("America/Los_Angeles")
    assert starts_a_period(datetime(2026, 10, 10, 1, tzinfo=UTC), USUAL_PERIODS, zone)
    assert not starts_a_period(datetime(2026, 10, 9, 18, tzinfo=UTC), USUAL_PERIODS, zone)
    assert not starts_a_period(datetime(2026, 10, 9, 18, tzinfo=zone), [time(7)], zone)


def test_a_release_covers_one_term_of_a_commander_who_served_twice():
    served = [("U1", "Forest team"), ("U2", "Team 4"), ("U1", "Local team")]
    assert list(unreleased_teams(served, ["U1"]).items()) == [("U1", "Local team"), ("U2", "Team 4")]
    assert unreleased_teams(served, ["U1", "U1", "U2"]) == {}


def test_a_fire_is_contained_only_at_100_percent():
    assert [is_contained(Report("Creek", contained=each)) for each in (None, 99, 100)] == [False, False, True]


def test_a_complex_sums_what_is_known_and_has_the_worst_evacuation():
    members = [Report("A", acres=10, evacuation="completed"), Report("B", acres=5, evacuation="precautionary")]
    whole = with_member_totals(Report("Lake Complex", structures_threatened=3), [*members, Report("C")])
    assert whole == Report("Lake Complex", acres=15, evacuation="precautionary")
