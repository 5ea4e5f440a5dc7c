"""The small readers beside the order reader."""

import pytest

from core.reading.mica.answers import RequestAnswer, areas_to_drop, looks_like_request_answer, read_request_answer
from core.reading.mica.names import people_in, without_people
from core.reading.mica.orders import means_all_areas, page_in


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("Filled request #3 with E61 E361.", RequestAnswer("fill", "E61 E361")),
        ("approve", RequestAnswer("fill", "")),
        ("deny: 30 minutes out", RequestAnswer("decline", "30 minutes out")),
        ("fill E61?", None),
        ("filling up", None),
    ],
)
def test_an_answer_to_a_request(typed, answer):
    assert read_request_answer(typed, 3) == answer


def test_a_question_can_look_like_an_answer():
    assert looks_like_request_answer("*fill E61?*")
    assert not looks_like_request_answer("on our way")


def test_areas_to_drop():
    assert areas_to_drop("Drop Pioneer and 73: no flooding") == ("Pioneer", "73")
    assert areas_to_drop("drop Pioneer?") == ()


def test_all_areas_may_be_counted():
    assert means_all_areas("All areas", 13)
    assert means_all_areas("all 13", 13)
    assert not means_all_areas("all 12", 13)


def test_the_first_page_is_the_default():
    assert (page_in("page 2"), page_in("")) == (2, 1)


def test_a_lead_is_a_radio_identifier_and_people():
    assert (without_people("C7100 @[U12]"), people_in("C7100 @[U12]")) == ("C7100", ["U12"])
