from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.orders import Act, State, Step, first_out_of_order, lines_of, may, next_number, prefix_for, state_of
from core.reading.orders import StepReading, read_entries
from core.reading.typed import Question

NOW = datetime(2026, 10, 9, 14, 10, tzinfo=ZoneInfo("America/Los_Angeles"))


def on(day, hour, minute=0):
    return NOW.replace(day=day, hour=hour, minute=minute)


@pytest.mark.parametrize(
    ("typed", "entry"),
    [
        (
            "E-12 filled SHF E-31 etd 1400 eta 1630",
            StepReading(Act.FILL, "E-12", "SHF", "E-31", etd=on(9, 14), eta=on(9, 16, 30)),
        ),
        (
            "e012 Filled by CAL FIRE 9230C, ETD: 22:00, ETA: 0300",
            StepReading(Act.FILL, "E-12", "CAL FIRE", "9230C", etd=on(9, 22), eta=on(10, 3)),
        ),
        (
            "• C–3 filled Contract Counties, Crew 1: short two",
            StepReading(Act.FILL, "C-3", "Contract Counties", "Crew 1", remark="short two"),
        ),
        ("E-12.1 eta tomorrow 0900", StepReading(Act.RETIME, "E-12.1", eta=on(10, 9))),
        ("O-4 unable to fill by SHF", StepReading(Act.UNABLE, "O-4", "SHF")),
        ("O-4 UTF: nobody is qualified", StepReading(Act.UNABLE, "O-4", remark="nobody is qualified")),
        ("A-1 relayed to North Ops.", StepReading(Act.RELAY, "A-1", "North Ops")),
        ("A-1 canceled - weather", StepReading(Act.CANCEL, "A-1", remark="weather")),
        ("A-1 re-order with INF needed 1800", StepReading(Act.REORDER, "A-1", "INF", needed=on(9, 18))),
        ("*S-2 released*", StepReading(Act.RELEASE, "S-2")),
    ],
)
def test_a_dispatchers_line_is_read(typed, entry):
    assert read_entries(typed, NOW) == [entry]


@pytest.mark.parametrize(
    "typed",
    [
        "E-12 not filled",
        "E-12 filled",
        "E-12 filled SHF",
        "E-12 filled maybe SHF E-31",
        "E-12 filled SHF E-31 etd 1600 eta 1500",
        "E-12 filled SHF E-31 eta 2500",
        "E-12 filled SHF E-31 eta 1600 eta 1700",
        "E-12 filled SHF E-31, E-13 filled INF E-5",
        "E-12 UTF relayed to INF",
        "E-12 relayed",
        "E-12 released tomorrow",
        "E-12 cancel that release",
        "E-12 cancelled: pump failure, reorder with INF",
        "order type 3 engines",
        "order 2 dozers and 3 type 1 crews",
    ],
)
def test_what_is_not_sure_is_asked_about(typed):
    assert [type(each) for each in read_entries(typed, NOW)] == [Question]


@pytest.mark.parametrize("typed", ["is E-12 filled?", "E-12 filled?", "thanks", "order of business", "a 2 hour delay"])
def test_chatter_is_left_alone(typed):
    assert read_entries(typed, NOW) == []


@given(
    st.lists(
        st.sampled_from(["E-1", "order", "filled", "eta", "etd", "needed", "to", ":", "2", "2400", "crews"])
        | st.text(max_size=4)
    )
)
def test_no_text_breaks_the_reader(words):
    assert all(isinstance(each, StepReading | Question) for each in read_entries(" ".join(words), NOW))


@given(st.lists(st.sampled_from(Act), max_size=40))
def test_each_reorder_starts_a_line_and_only_the_last_can_be_uncanceled(acts):
    steps = [Step(Act.PLACE, NOW)]
    for act in acts:
        steps += [Step(act, NOW)] if may(act, state_of(steps)) else []
    *earlier, last = lines_of(steps)
    assert first_out_of_order(steps) is None
    assert len(earlier) == sum(step.act == Act.REORDER for step in steps)
    assert all(line.cancel and not line.release for line in earlier)
    assert (state_of(steps) == State.RELEASED) == bool(last.fill and last.release)


def test_supplies_are_ordered_by_measure():
    [entry] = read_entries("order 12000 ft of hose by 1800", NOW)
    assert (str(entry.need), entry.needed, prefix_for(entry.need)) == ("12000 ft of hose", on(9, 18), "S")


def test_the_next_number_follows_the_highest_of_its_prefix():
    assert [next_number(prefix, ["E-2", "E-12.3", "C-1"]) for prefix in "ECO"] == ["E-13", "C-2", "O-1"]


@pytest.mark.parametrize(
    "line",
    [
        "E-1 UTF, E-2 UTF",
        "E-1 UTF E-2",
        "E-1 released, E-2 too",
        "E-1 relayed to INF and E-2",
        "E-1 cancelled: pump failure; E-2 cancelled: no crew",
        "E-1 cancelled, and E-2",
        "E-1 filled SHF E-31, E-2 UTF",
        "E-1 released 1400",
        "E-1 filled 2 of 5",
        "E-1 filled E-31 SHF",
        "E-1 filled engine 31",
        "cancel E-12",
        "please release E-12 to SHF",
        "SHF filled E-12 with E-31",
        "order dozers",
    ],
)
def test_a_step_is_never_swallowed_or_passed_over(line):
    [asked] = read_entries(line, NOW)
    assert isinstance(asked, Question)


@pytest.mark.parametrize("line", ["order five dozers", "please order 5 dozers", "1. order 5 dozers"])
def test_an_order_is_read_however_its_line_starts(line):
    [entry] = read_entries(line, NOW)
    assert (entry.need.code, entry.need.count) == ("BD", 5)
