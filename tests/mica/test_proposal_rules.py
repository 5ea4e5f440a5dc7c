"""When two proposals are the same, and when one has been overtaken."""

from dataclasses import replace

from core.mica.decisions import Proposal, ProposalAction, why_overtaken

START = Proposal("activate", 2, "Flooding", ("71", "73"))
RAISE = Proposal("activate", 3, "Flooding", from_level=2, already=("71", "73"))
END = replace(RAISE, action="end", level=2)


def test_an_action_may_be_given_as_a_string():
    assert END.action is ProposalAction.END


def test_a_proposal_repeats_another_whatever_its_note():
    assert START.asks_the_same_as(replace(START, note="Rising fast", dropped=("75",)))
    assert not START.asks_the_same_as(replace(START, reason="Wind"))
    assert not START.asks_the_same_as(replace(START, level=3))
    assert not END.asks_the_same_as(replace(END, action="branches"))


def test_the_reason_counts_only_where_areas_are_added():
    assert RAISE.asks_the_same_as(replace(RAISE, reason="Wind"))
    wider = replace(RAISE, divisions=("75",))
    assert not wider.asks_the_same_as(replace(wider, reason="Wind"))


def test_a_proposal_stands_until_another_decision_overtakes_it():
    assert why_overtaken(START, 0, set()) == ""
    assert why_overtaken(RAISE, 2, {"71", "73"}) == ""
    assert why_overtaken(START, 2, {"71", "73"}) == "It is already in effect."
    assert why_overtaken(RAISE, 1, {"71", "73"}) == "The level has changed meanwhile."
    assert why_overtaken(RAISE, 0, set()) == "The activation has ended."
    assert why_overtaken(END, 2, {"71", "73", "75"}) == "An area has been added, whose chief is needed too."
