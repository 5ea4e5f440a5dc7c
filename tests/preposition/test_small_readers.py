"""The readers of single boxes and short replies."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from core.reading.order_sheet import means_on_approval, read_control_number
from core.reading.preposition import is_chatter, numbers_in, read_factors
from core.reading.prepositioned import names_a_region, read_release_time


def test_a_control_number_needs_only_its_digits():
    assert read_control_number("190094") == read_control_number("ca–oes 190094") == "CA-OES-190094"
    assert read_control_number("CA-XSB-190094") is None


def test_a_need_with_no_time_starts_on_approval():
    assert means_on_approval("")
    assert means_on_approval("ASAP")
    assert not means_on_approval("1800")


def test_a_release_can_be_recorded_late():
    now, zone = datetime(2026, 10, 9, 16, tzinfo=UTC), ZoneInfo("America/Los_Angeles")  # 0900 there
    assert read_release_time("Now", now, zone) == now
    assert read_release_time("0700", now, zone) == now - timedelta(hours=2)
    assert read_release_time("0100", now, zone) == now + timedelta(hours=16)
    assert read_release_time("soon", now, zone) is None


def test_a_region_is_named_by_the_whole_word():
    assert names_a_region("OES Region I")
    assert not names_a_region("Regional Parks Fire")


def test_talk_is_told_from_values():
    for text in ("the wind is picking up", "is RH 8 right?"):
        assert is_chatter(read_factors(text), text)
    assert not is_chatter(read_factors("RH 8"), "RH 8")


def test_numbers_are_compared_by_value():
    assert numbers_in("20-30 mph, .5 or 0.50") == {20, 30, 0.5}
