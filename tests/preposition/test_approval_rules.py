"""Who must approve, and how long a denial stands."""

from datetime import UTC, datetime, timedelta

import pytest

from core.preposition.approval import Denial, approvers_for, permission_to_reassign
from core.preposition.funding import Basis
from core.preposition.score import EventLevel, Mark


@pytest.mark.parametrize("level", EventLevel)
def test_a_lesser_event_needs_more_approvers(level):
    more = ("Director",) if level in (EventLevel.NONE, EventLevel.MODERATE) else ()
    assert approvers_for(level, ["Chief"], ["Chief", "Director"]) == ("Chief", *more)


def test_a_denial_bars_the_same_facts_for_24_hours():
    denied, marks = datetime(2026, 10, 9, 16, tzinfo=UTC), {"wind": Mark("30 mph", 2)}
    denial, soon = Denial(denied, marks), denied + timedelta(hours=23, minutes=59)
    assert denial.bars(marks, "", soon)
    assert not denial.bars(marks, "", denied + timedelta(hours=24))
    assert not denial.bars(marks, "A new start nearby", soon)
    assert not denial.bars({"wind": Mark("40 mph", 3)}, "", soon)


def test_who_permits_a_reassignment():
    def voices(basis, on_incident):
        terms = permission_to_reassign(basis, on_incident=on_incident, arep="AREP", duty_chief="Duty Chief")
        return terms and [voice.seats for voice in terms.voices]

    assert voices(Basis.CFAA, False) is None
    assert voices(Basis.CFAA, True) == [("AREP", "Duty Chief")]
    assert voices(Basis.ABH, False) == voices(Basis.LFA, True) == [("Duty Chief",)]
