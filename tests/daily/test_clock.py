"""Weeks, clock changes and downtime."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import schedule
from tests.daily.support import PACIFIC, go_to, local, small_group, titles, until


def when(cards):
    return [text.split(", ")[1].split(".")[0] for text in cards]


def test_a_week_of_calls_across_the_fall_change(make_stage):
    stage = make_stage(local("2026-10-28 12:00"))
    group = small_group(stage)
    group.coordinator.runs("/macs schedule daily 0900")
    days = [date(2026, 10, 29) + timedelta(n) for n in range(7)]
    for day in days:
        go_to(stage, f"{day} 08:59")
        if day.day != 31:
            group.coordinator.taps(group.card("Scheduled call"), "Start the call")
            group.coordinator.runs("/rollcall end")
    dates = [f"{day:%b} {day.day} {{}} {'PDT' if day.month == 10 else 'PST'}" for day in days]
    assert when(titles(group, "Scheduled call")) == [each.format("0900") for each in dates]
    assert [text.split(" for ")[1].split(".")[0] for text in titles(group, "Briefing")] == [
        each.format("0830") for each in dates
    ]
    assert ["Not held" in card.text for card in group.cards("Scheduled call")] == [day.day == 31 for day in days]
    assert len(group.cards("MACS 405")) == len(group.cards("MACS 429")) == len(group.rep("USFS").dms) == 7
    assert len(group.coordinator.dms) == 1


@pytest.mark.parametrize(
    ("start", "clock", "expected"),
    [
        ("2027-03-12 12:00", "0230", ["Mar 13 0230 PST", "Mar 14 0330 PDT", "Mar 15 0230 PDT"]),
        ("2027-03-12 12:00", "0000", ["Mar 13 0000 PST", "Mar 14 0000 PST", "Mar 15 0000 PDT"]),
        ("2026-10-30 12:00", "0130", ["Oct 31 0130 PDT", "Nov 1 0130 PDT", "Nov 2 0130 PST"]),
    ],
)
def test_a_time_that_is_skipped_or_repeated_comes_once(make_stage, start, clock, expected):
    stage = make_stage(local(start))
    group = small_group(stage)
    group.coordinator.runs(f"/macs schedule daily {clock}")
    stage.advance(timedelta(days=3))
    assert when(titles(group, "Scheduled call")) == expected
    assert len(group.cards("Briefing")) == len(group.coordinator.dms) == 3


def test_a_restart_across_a_due_time_does_it_once(group, stage):
    group.coordinator.runs("/macs schedule daily 1200")
    stage.restart(down_for=until(stage, "2026-10-09 10:05"))
    stage.restart()
    assert len(group.cards("MACS 405")) == len(group.cards("Scheduled call")) == 1
    stage.restart(down_for=until(stage, "2026-10-09 11:35"))
    stage.restart()
    go_to(stage, "2026-10-09 11:59")
    assert len(group.cards("Briefing")) == len(group.rep("USFS").dms) == len(group.cards("MACS 405")) == 1


def test_after_days_down_only_the_coming_call_is_prepared(group, stage):
    group.coordinator.runs("/macs schedule daily 1030 and 1800")
    group.coordinator.runs("/macs levels mode 3")
    missed = group.card("Scheduled call")
    stage.restart(down_for=until(stage, "2026-10-13 17:40"))
    assert when(titles(group, "Scheduled call")) == ["Oct 9 1030 PDT", "Oct 13 1800 PDT"]
    assert "Not held" in missed.text
    assert len(group.cards("MACS 405")) == 2 and len(group.cards("Briefing")) == 1
    assert group.rep("USFS").dms == group.coordinator.dms == []
    go_to(stage, "2026-10-13 17:55")
    assert len(group.rep("USFS").dms) == 1


def test_after_downtime_between_calls_nothing_is_sent(group, stage):
    group.coordinator.runs("/macs schedule daily 1200")
    before = len(group.cards())
    stage.restart(down_for=until(stage, "2026-10-11 15:00"))
    assert len(group.cards()) == before and group.rep("USFS").dms == []
    assert group.status["schedule"]["next"] == "2026-10-12T19:00:00+00:00"


@pytest.mark.parametrize("level", ["mode 3", "pl 4"])
def test_reports_fall_due_daily_until_the_level_drops(group, stage, level):
    group.coordinator.runs(f"/macs levels {level}")
    go_to(stage, "2026-10-10 08:00")
    assert "due by Oct 10 1000 PDT" in group.card("MACS 405").thread[0].text
    group.rep("USFS").replies(group.card("MACS 405"), "dozers 2/2")
    go_to(stage, "2026-10-10 10:01")
    assert (len(group.rep("USFS").dms), len(group.rep("CAL FIRE").dms)) == (0, 1)
    stage.restart(down_for=until(stage, "2026-10-13 03:00"))
    assert len(group.cards("MACS 405")) == 1
    go_to(stage, "2026-10-13 08:00")
    group.coordinator.runs("/macs levels mode 2 pl 3")
    go_to(stage, "2026-10-16 12:00")
    assert len(group.cards("MACS 405")) == 2 and len(group.rep("CAL FIRE").dms) == 1


def test_a_day_with_a_call_gets_one_405(group, stage):
    group.coordinator.runs("/macs levels mode 4")
    assert "two meetings a day" in group.coordinator.runs("/macs schedule tomorrow 1700").text
    go_to(stage, "2026-10-10 23:00")
    assert len(group.cards("MACS 405")) == 1


moments = st.datetimes(datetime(2026, 1, 1), datetime(2029, 1, 1), timezones=st.just(UTC))  # noqa: DTZ001
near_a_change = st.sampled_from([local("2027-03-12 00:00"), local("2026-10-30 00:00")]).flatmap(
    lambda start: st.timedeltas(timedelta(), timedelta(days=4)).map(lambda by: start.astimezone(UTC) + by)
)
zones = st.sampled_from([PACIFIC, ZoneInfo("America/Phoenix"), ZoneInfo("Australia/Sydney")])


@given(st.times().map(lambda each: time(each.hour, each.minute)), zones, moments | near_a_change)
def test_a_daily_time_comes_once_on_each_day(clock, zone, after):
    comings = schedule.daily(clock, zone, after, 5)
    days = [each.astimezone(zone).date() for each in comings]
    assert days == [days[0] + timedelta(n) for n in range(5)]
    assert timedelta() < comings[0] - after <= timedelta(hours=25)
    assert schedule.daily(clock, zone, comings[0], 4) == comings[1:]


@given(moments | near_a_change, zones)
def test_intelligence_is_due_before_the_briefing_and_within_a_day_of_it(call, zone):
    deadline = schedule.intelligence_deadline(call, zone)
    assert schedule.BRIEFING_AHEAD <= call - deadline <= timedelta(hours=25)
    assert time(15, 30) <= deadline.astimezone(zone).time() <= time(16)
