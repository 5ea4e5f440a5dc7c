"""Lateness, and the spelling of a canceled request."""

from datetime import UTC, datetime, timedelta

from core.orders import Act, OrderLine, State, Step
from core.reading.orders import read_entries

NOW = datetime(2026, 10, 9, 18, tzinfo=UTC)


def test_a_resource_is_late_only_if_it_arrives_after_it_is_needed():
    placed, later = Step(Act.PLACE, NOW, needed=NOW), NOW + timedelta(minutes=1)
    assert [OrderLine(placed, eta=eta).arrives_late for eta in (None, NOW, later)] == [False, False, True]
    assert not OrderLine(Step(Act.PLACE, NOW), eta=later).arrives_late


def test_canceled_is_shown_one_way_stored_the_other_and_read_in_both():
    assert (Act.CANCEL.in_words, Act.CANCEL.value, State.CANCELED.value) == ("canceled", "cancelled", "cancelled")
    assert [each.act for each in read_entries("E-1 canceled: pump\nE-2 cancelled: pump", NOW)] == [Act.CANCEL] * 2
