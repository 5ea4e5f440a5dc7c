"""The doctrine's rules, as properties and at their edges."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.consensus import Answer, Outcome, Stance, Tally, consensus_of, effective_answers, outcome, voices_of
from core.criteria import CRITERIA, PERIODS
from core.drawdown import Thresholds, drawdown, in_words
from core.incidents import Report
from core.matrix import Candidate, RatingStatement, given_by_seat, rank
from core.reading.answers import read_answer
from core.reading.figures import read_figures
from core.reading.periods import read_period
from core.reading.roll import Here, Noted, read_roll
from core.reading.times import read_time
from core.reading.typed import plain
from core.resources import KINDS, Figure
from core.suggestions import Bands, suggest
from tests.support import AGENCIES

SEATS = st.sampled_from(AGENCIES[:4])
NOW = datetime(2026, 10, 9, 9, 0, tzinfo=ZoneInfo("America/Los_Angeles"))
BANDS = Bands((1, 10, 25, 100, 1_000), (0, 5_000, 15_000, 25_001, 100_000), (1, 3, 4, 5, 10), (5, 3, 1))


@given(st.lists(st.tuples(SEATS, st.sampled_from(Stance), st.booleans()), max_size=14), st.randoms())
def test_no_order_of_answers_adopts_over_an_objection_or_a_silent_seat(said, random):
    answers = [
        Answer(seat, stance, n, own=own and stance != Stance.EXCUSED) for n, (seat, stance, own) in enumerate(said)
    ]
    random.shuffle(answers)
    terms = consensus_of(voices_of(AGENCIES[:4]))
    for count in range(len(answers) + 1):
        arrived = answers[:count]
        if outcome(Tally(terms, effective_answers(arrived))) != Outcome.ADOPTED:
            continue
        last_words = []
        for seat in terms.seats:
            its = sorted((each for each in arrived if each.seat == seat), key=lambda each: each.stamp)
            assert its, "adopted over a silent seat"
            spoken = [each for each in its if each.own] or [each for each in its if each.stance != Stance.EXCUSED]
            last_words += [each.stance for each in spoken[-1:]]
        assert Stance.OBJECT not in last_words
        assert last_words.count(Stance.CONCUR) >= 3


RATINGS = st.dictionaries(st.sampled_from(list(CRITERIA)), st.integers(0, 5), min_size=1)


@given(st.lists(st.tuples(st.integers(1, 4), SEATS, st.sampled_from(PERIODS), RATINGS), max_size=20), st.randoms())
def test_a_ranking_does_not_depend_on_the_order_in_which_ratings_arrive(said, random):
    def ranking(statements, incidents):
        by_incident = given_by_seat(statements)
        return rank(Candidate(n, f"Fire {n}", given=by_incident.get(n, {})) for n in incidents)

    statements = [RatingStatement(*each, stamp=n) for n, each in enumerate(said)]
    assert ranking(random.sample(statements, len(statements)), random.sample(range(1, 5), 4)) == ranking(
        statements, range(1, 5)
    )


@pytest.mark.parametrize(
    ("fact", "code", "edges"),
    [
        ("structures_threatened", "B1", {0: 0, 1: 1, 9: 1, 10: 2, 24: 2, 25: 3, 99: 3, 100: 4, 999: 4, 1_000: 5}),
        ("acres", "D1", {0: 1, 4_999: 1, 5_000: 2, 14_999: 2, 15_000: 3, 25_000: 3, 25_001: 4, 99_999: 4, 100_000: 5}),
        ("incidents_in_complex", "D1", {2: 1, 3: 2, 4: 3, 5: 4, 9: 4, 10: 5}),
        ("evacuation", "A1", {"in progress": 5, "precautionary": 3, "potential": 1, "completed": 1}),
        (
            "expected_containment",
            "D2",
            {date(2026, 10, day): value for day, value in {3: 5, 4: 4, 8: 4, 9: 3, 15: 3, 16: 2, 22: 2, 23: 1}.items()},
        ),
    ],
)
def test_suggestions_at_each_bands_edges(fact, code, edges):
    today = date(2026, 10, 1)
    assert {each: suggest(Report("x", **{fact: each}), today, BANDS)[code].value for each in edges} == edges
    assert suggest(Report("x"), today, BANDS) == {}


@pytest.mark.parametrize(
    ("assigned", "available", "adjective"),
    [
        (6, 4, "Adequate"),
        (61, 39, "Limited"),
        (8, 2, "Limited"),
        (81, 19, "Critical"),
        (5, 0, "Exhausted"),
        (0, 0, None),
        (5, None, None),
    ],
)
def test_drawdown_at_its_edges(assigned, available, adjective):
    assert drawdown([Figure("engine", assigned=assigned, available=available)], Thresholds()) == adjective


@st.composite
def any_figure(draw):
    kind = draw(st.sampled_from(list(KINDS)))
    counts = ["assigned", "available", "open", *(["assigned_teams", "available_teams"] if KINDS[kind].team else [])]
    stated = draw(st.dictionaries(st.sampled_from(counts), st.integers(0, 9_999), min_size=1))
    return Figure(kind, draw(st.sampled_from((None, *KINDS[kind].types))), **stated)


@given(any_figure())
def test_a_read_back_reads_as_the_same_figure(figure):
    assert read_figures(in_words(figure)).figures == (figure,)


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("1800", "10/09 1800"),
        ("0900", "10/10 0900"),
        ("6:30pm", "10/09 1830"),
        ("12am", "10/10 0000"),
        ("tomorrow at noon", "10/10 1200"),
        ("Mon 0900", "10/12 0900"),
        ("1400 Oct 12", "10/12 1400"),
        ("2026-11-01 0130", "11/01 0130"),
        *((wrong, None) for wrong in ("2500", "1860", "soon", "10/12", "2/30 0900", "0900 or 1000", "13pm")),
    ],
)
def test_times(typed, read):
    moment = read_time(typed, NOW)
    assert (moment and f"{moment:%m/%d %H%M}") == read


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("Here!", Here()),
        ("*present*", Here()),
        ("Good morning, BLM is here w/ Lee", Here("BLM", "Lee")),
        ("Lee here for NPS", Here("NPS")),
        ("We're on the call", Here()),
        ("NPS is not here", Noted("comment", "NPS is not here")),
        ("Will be here with numbers later", Noted("comment", "Will be here with numbers later")),
        ("Decision - hold the copters", Noted("decision", "hold the copters")),
    ],
)
def test_roll_call_replies(typed, read):
    assert read_roll(typed) == [read]


@given(
    st.text()
    | st.lists(st.sampled_from(["here", "with", "object", ":", "10/12", "0900", "to", "days", "7", "\n"])).map(" ".join)
)
def test_no_text_makes_these_readers_raise(text):
    typed = plain(text)
    assert "\x00" not in typed
    read_roll(typed), read_answer(typed), read_time(typed, NOW), read_period(typed, NOW.date())
