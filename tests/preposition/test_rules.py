"""The guideline's bands, order sheets and funding rules."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.preposition import numbers, rainfall
from core.preposition.funding import Assignment, Basis, Period, spans, travels_late
from core.preposition.order_sheet import ORDERABLE, Hazard, Item, recommended, rows_above
from core.preposition.score import FACTORS, EventLevel, Mark, Score
from core.reading.order_sheet import as_typed, read_control_number, read_items
from core.reading.preposition import read_as_json
from core.reading.prepositioned import Back, Delayed, Extend, NeedsForm, read_reply
from core.reading.rainfall import read_rainfall
from core.reading.typed import Question

# Each value beside an edge, with its points. None is asked about.
EDGES = {
    "areas": {0: None, 1: 1, 2: 2, 4: 2, 5: 3, 58: 3, 59: None},
    "LAL": {0: None, 1: 0, 2: 1, 3: 1, 4: 0, 5: 0, 6: 3, 7: None},
    "wind": {0: 0, 14: 0, 14.4: 0, 14.5: 1, 15: 1, 25: 1, 25.4: 1, 25.5: 2, 26: 2, 35: 2, 35.5: 3, 36: 3, 151: None},
    "temp": {74: 0, 74.5: 1, 75: 1, 85: 1, 85.5: 2, 86: 2, 95: 2, 95.4: 2, 95.5: 3, 96: 3, 135: 3, 136: None},
    "RH": {0: 3, 9: 3, 9.4: 3, 9.5: 2, 10: 2, 19: 2, 19.5: 1, 20: 1, 29: 1, 29.5: 0, 30: 0, 100: 0, 101: None},
    "LFM": {59: 3, 59.5: 2, 60: 2, 79: 2, 79.5: 1, 80: 1, 100: 1, 100.4: 1, 100.5: 0, 101: 0},
    "duration": {0: None, 0.5: 1, 2: 1, 2.1: 2, "2-3": 2, 2.9: 2, 3: 3, "3+": 3, "1-3": 3},
    "confidence": {"none": 0, "low": 1, "moderate": 2, "high": 3},
    "PL": {0: None, 1: 0, 2: 1, 3: 2, "3+": 3, 4: 3, 5: 3, 6: None},
    "mode": {0: None, 1: 0, 2: 1, 3: 2, "3+": 3, 4: 3, 5: None},
    "drawdown": {0: 0, 1: 1, 2: 2, 3: 3, 4: None},
    "red days": {0: 1, 1: 2, 2: 3, 7: 3, 8: None},
}


@pytest.mark.parametrize("factor", EDGES)
def test_both_sides_of_every_edge(factor):
    assert {value: read_as_json(f"{factor} {value}")["points"] for value in EDGES[factor]} == EDGES[factor]


@pytest.mark.parametrize("total", range(37))
def test_every_total(total):
    score = Score({key: Mark("", min(3, max(0, total - 3 * n))) for n, key in enumerate(FACTORS)})
    events = ["none"] * 20 + ["moderate"] * 3 + ["severe"] * 4 + ["extreme"] * 10
    assert (score.points, score.event, score.borderline) == (total, events[total], total in (19, 23, 26))
    assert float(score.score) == pytest.approx(total / 12, abs=0.005)
    rises = next(((events[n], n - total) for n in range(total, 37) if events[n] != events[total]), None)
    assert score.next_level == rises


@pytest.mark.parametrize(("minutes", "second", "third"), [(15, 0.1, 0.2), (30, 0.2, 0.3), (60, 0.3, 0.5)])
def test_both_sides_of_every_rainfall_edge(minutes, second, third):
    amounts = (f"{inches:.2f}" for inches in (second - 0.01, second, third - 0.01, third))
    assert [rainfall.highest_level(read_rainfall(f"{n} in {minutes} min").marks) for n in amounts] == [1, 2, 2, 3]


@pytest.mark.parametrize(
    ("typed", "level"),
    [
        ("0.05 in 15 min, 0.1 in 30 min, 0.5 in 60 min", 3),
        ('15 min: .12"; 1 hr: .2"', 2),
        ("half an inch per hour", 3),
        ("a quarter inch in half an hour", 2),
        ("1/4 inch in 15 minutes", 3),
        ("0.2-0.4 in/hr", 2),
        ("8 mm/h", 2),
        ("under 0.1 inch in fifteen minutes", 1),
        ("0.3", None),
        ("3 inches in 24 hours", None),
        ("25 in 15 min", None),
        ("-0.2 in 15 min", None),
        ("over 0.1 in 15 min", None),
        ("0.1 in 15 min, 0.3 in 15 min", None),
    ],
)
def test_rainfall_is_read_or_asked_about(typed, level):
    reading = read_rainfall(typed)
    assert (None if reading.questions else rainfall.highest_level(reading.marks)) == level


def test_what_is_above_the_recommendation():
    for hazard in Hazard:
        for event in EventLevel:
            items = recommended(hazard, event)
            assert rows_above(items, hazard, event) == []
            for item in items:
                assert rows_above([*items, Item(item.kind, 1)], hazard, event) == [ORDERABLE[item.kind].row]
    assert rows_above([Item("engine_team", 1), Item("task_force", 1)], Hazard.FIRE, EventLevel.SEVERE) == []
    assert rows_above([Item("engine_team", 1)], Hazard.MUD, EventLevel.MODERATE) == ["Engines"]
    assert rows_above([Item("dozer", 1)], Hazard.FIRE, EventLevel.MODERATE) == ["Dozers"]


def test_a_box_of_the_order_sheet():
    items = [Item("engine", 1, "3", True, "Station 11, Goleta"), Item("engine", 2, "1")]
    assert read_items("engine", "1 OES T3 at Station 11, Goleta, 2 type 1") == items
    assert read_items("engine", as_typed(items)) == items
    for kind, typed in (("crew", "1 OES"), ("crew", "1 type 5"), ("engine", "2-3"), ("engine", "21"), ("imt", "1 2")):
        assert isinstance(read_items(kind, typed), Question)


def test_control_numbers():
    assert numbers.next_control_number(["CA-OES-190094", "CA-OES-180500"], 2019) == "CA-OES-190095"
    assert numbers.next_control_number(["CA-OES-190094"], 2020) == "CA-OES-200001"
    assert numbers.order_number(read_control_number("ca oes 190094"), "XSB") == "CA-XSB-190094"
    assert read_control_number("CA-XSB-190094") is None


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("extend 24 hours: winds hold", Extend(24, "winds hold")),
        ("extend", NeedsForm("extend")),
        ("E-1 delayed 2h 30m: flat tire", Delayed("E-1", 2.5, "flat tire")),
        ("Crew 4 is delayed 90 min", Delayed("Crew 4", 1.5, "")),
        ("E-1 delayed 45", NeedsForm("delay")),
        ("E-1 delayed 2-3 hours", NeedsForm("delay")),
        ("E-1 back.", Back("E-1")),
        ("should we extend?", None),
    ],
)
def test_replies_while_out(typed, read):
    assert read_reply(typed) == read


def hour(n):
    return datetime(2026, 10, 9, tzinfo=UTC) + timedelta(hours=n)


def sources(periods, *assignments):
    found = spans(hour(0), hour(24), [Period(hour(a), hour(b)) for a, b in periods], assignments)
    return [(span.funding.source, span.hours) for span in found]


def test_funding_follows_the_period_and_the_assignment():
    aid = "Master Mutual Aid"
    assert sources([(0, 12), (12, 24)]) == [("Preposition", 24)]
    assert sources([(0, 12), (15, 27)]) == [("Preposition", 12), (aid, 3), ("Preposition", 9)]
    local = Assignment("Cave", Basis.LOCAL, hour(10), hour(14), "FMAG")
    assert sources([(0, 12)], local) == [("Preposition", 10), ("Preposition", 2), ("FMAG", 2), (aid, 10)]
    federal = Assignment("Ridge", Basis.CFAA, hour(2), hour(8))
    assert sources([(0, 24)], federal) == [("Preposition", 2), ("CFAA", 6), (aid, 16)]


@given(st.lists(st.integers(-5, 60), min_size=4, max_size=4).map(sorted), st.integers(0, 50), st.sampled_from(Basis))
def test_every_hour_has_exactly_one_source(edges, end, basis):
    a, b, c, d = map(hour, edges)
    found = spans(hour(0), hour(end), [Period(a, c)], [Assignment("Cave", basis, b, d)])
    assert sum(span.hours for span in found) == end
    assert all(one.end == other.start for one, other in pairwise(found))


@pytest.mark.parametrize(
    ("leaves", "arrives", "late"), [(19, 22, False), (19, 22.02, True), (2, 3, True), (5, 9, False)]
)
def test_home_by_2200(leaves, arrives, late):
    assert travels_late(hour(leaves), hour(arrives)) == late
