"""Every labeled phrase reads as its label says, and every choice that is offered reads with no question."""

import pytest

from tests.reading.labels import FORMS, cases, facts, read, verdict


@pytest.mark.parametrize("form", FORMS)
def test_phrases_read_as_labeled(form):
    verdicts = {text: verdict(form, text, label) for _, text, label in cases(form)}
    assert len(verdicts) > 50
    assert {text: outcome for text, outcome in verdicts.items() if outcome != "right"} == {}


@pytest.mark.parametrize("form", FORMS)
def test_a_choice_reads_with_no_question(form):
    choices = [choice for _, text, _ in cases(form) for each in read(form, text).questions for choice in each.choices]
    assert choices
    for choice in choices:
        reading = read(form, choice.text)
        assert facts(form, reading), choice
        assert not reading.questions, choice
        assert 0 < len(choice.label) <= 75
