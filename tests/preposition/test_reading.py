"""Reading a score sheet from what a coordinator types or pastes."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.preposition.score import CONFIDENCE, FACTORS
from core.reading.preposition import read_as_json, read_factors

LINES = Path(__file__).with_name("sheets.txt").read_text(encoding="utf-8").splitlines()
SHEETS = [line.replace("\\n", "\n").replace("\\t", "\t").split(" => ") for line in LINES if not line.startswith("#")]


@pytest.mark.parametrize(("typed", "expected"), SHEETS)
def test_a_sheet_is_read_as_labeled(typed, expected):
    reading = read_factors(typed)
    if expected == "ask":
        assert reading.questions, reading
        assert read_as_json(typed)["points"] is None
    else:
        words = expected.split()
        points = {key: mark.points for key, mark in reading.marks.items()}
        assert (points, reading.questions) == (dict(zip(words[::2], map(int, words[1::2]), strict=True)), [])


@pytest.mark.parametrize("typed", [typed for typed, _ in SHEETS])
def test_what_is_shown_or_offered_reads_back_the_same(typed):
    reading = read_factors(typed)
    for key, mark in reading.marks.items():
        assert read_factors(f"{FACTORS[key].typed} {mark.value}").marks == {key: mark}
    for choice in (choice for question in reading.questions for choice in question.choices):
        assert read_factors(choice.text).questions == []


@st.composite
def sheets(draw):
    keys = draw(st.lists(st.sampled_from(list(FACTORS)), min_size=1, unique=True))
    return {
        key: draw(st.integers(max(round(FACTORS[key].least), key == "duration"), FACTORS[key].most)) for key in keys
    }


@given(sheets(), st.sampled_from([", ", " ", "\n", "; ", ". ", " / ", ","]), st.sampled_from([" ", ": ", "=", " is "]))
def test_factors_read_the_same_in_any_order_and_punctuation(sheet, between, within):
    shown = {key: CONFIDENCE[value] if key == "confidence" else value for key, value in sheet.items()}
    reading = read_factors(between.join(f"{FACTORS[key].typed}{within}{value}" for key, value in shown.items()))
    assert reading.questions == []
    assert {key: mark.points for key, mark in reading.marks.items()} == {
        key: FACTORS[key].points(value) for key, value in sheet.items()
    }


@given(
    st.integers(0, 14), st.integers(36, 99), st.sampled_from(["gusts {}", "gusting to {} mph", "{} mph gusts", "G{}"])
)
def test_gusts_are_never_the_sustained_wind(wind, gust, wording):
    gusts = wording.format(gust)
    for typed in (f"wind {wind} {gusts}", f"{gusts}, wind {wind}", f"* WINDS...East {wind} mph with {gusts}."):
        assert read_as_json(typed)["points"] == 0
    assert read_as_json(gusts)["points"] is None


@given(
    st.lists(st.sampled_from([*"0195-+.,%/<\n ", "wind", "RH", " days", " to ", "under ", "PL", "confidence ", "٣"]))
)
def test_any_text_gets_a_score_or_a_question(parts):
    result = read_as_json("".join(parts))
    assert (result["points"] is None) == bool(result["questions"])
