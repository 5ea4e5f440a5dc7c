"""Telling fires apart, and combining their reports."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.incidents import Report
from core.matching import KnownIncident, match
from core.merging import combined, entered_by_hand

NOW, DAY = datetime(2026, 10, 9, tzinfo=UTC), timedelta(days=1)
HELD = Report("Alder Fire", "CAL FIRE", ("calfire:1",), NOW - DAY, NOW - 5 * DAY, counties=("Butte",), acres=36_000)
OTHER = replace(HELD, name="ALDER", source="WFIGS", ids=("irwin:1",), reported=NOW)


def verdicts(reports, held=HELD, active=True):
    filed = held if reports[0].source == held.source else None
    found = match(reports, [KnownIncident(1, held.name, "", active, NOW - DAY, held, filed)], NOW, lambda report: "")
    return ["same" if each.same else "ask" if each.maybe else "new" for each in found]


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({}, "same"),
        ({"name": "Alder (2026-CABTU-7)"}, "same"),
        ({"started": None, "counties": ()}, "same"),
        ({"name": "Alder Complex"}, "ask"),
        ({"name": "Adler"}, "ask"),
        ({"counties": ("Kern",)}, "ask"),
        ({"started": NOW - 20 * DAY}, "ask"),
        ({"started": None, "acres": 12}, "ask"),
        ({"name": "Alder 2"}, "new"),
        ({"name": "Eldar"}, "new"),
        ({"started": NOW - 400 * DAY}, "new"),
        ({"started": NOW, "counties": ("Kern",)}, "new"),
        ({"source": "CAL FIRE", "ids": ("calfire:2",)}, "new"),
        ({"source": "CAL FIRE", "ids": ("calfire:1",), "name": "Renamed"}, "same"),
    ],
)
def test_which_fire_a_report_is_about(change, verdict):
    assert verdicts([replace(OTHER, **change)]) == [verdict]


def test_two_rows_of_one_file_are_never_one_incident():
    assert verdicts([replace(OTHER, ids=("irwin:2",), counties=("Kern",)), OTHER]) == ["new", "same"]
    assert verdicts([OTHER], replace(HELD, started=None, counties=())) == ["same"]
    assert verdicts([OTHER, replace(OTHER, ids=("irwin:2",))], replace(HELD, started=None, counties=())) == ["ask"] * 2


def test_next_years_fire_with_the_same_number_is_new():
    held = replace(HELD, source="ICS-209", ids=("number:CA-BTU-7",), started=NOW - 365 * DAY)
    assert verdicts([replace(held, started=NOW)], held, active=False) == ["new"]


@given(st.lists(st.none() | st.integers(0, 9), min_size=3, max_size=3), st.permutations(range(3)))
def test_each_fact_is_the_latest_stated_in_any_order_of_arrival(acres, order):
    reports = [Report("Alder", f"feed {n}", reported=NOW + n * DAY, acres=acres[n]) for n in range(3)]
    assert combined([reports[n] for n in order]).acres == next((each for each in acres[::-1] if each is not None), None)


def test_a_threat_that_no_feed_has_repeated_for_days_lapses():
    old = replace(HELD, structures_threatened=400)
    assert combined([old, OTHER]).structures_threatened == 400
    assert combined([old, replace(OTHER, reported=NOW + 4 * DAY)]).structures_threatened is None


def test_a_new_edit_does_not_bring_back_one_that_a_feed_overtook():
    filings = [Report("Alder", "by hand", reported=NOW - 2 * DAY, acres=10), HELD]
    entered = entered_by_hand(replace(combined(filings), contained=20, reported=NOW), filings, NOW)
    assert (combined([entered, HELD]).acres, combined([entered, HELD]).contained) == (36_000, 20)
