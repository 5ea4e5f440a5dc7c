from datetime import timedelta

import pytest

from tests.copies import copied
from tests.support import AGENCIES, CHECK_MARK, QUESTION, concur, file_named, pdf_text


@pytest.fixture
@copied
def vote(calmac, matrix):
    calmac.rep("BLM").replies(matrix, "Glass A 5 4 5\nCreek A1 2\nGlass needs 2 dozers")
    return calmac.coordinator.runs("/macs 430")


def states(room):
    return [vote["state"] for vote in room.status["votes"]]


def but(*seats):
    return [seat for seat in AGENCIES if seat not in seats]


def test_adoption_posts_the_list_and_both_forms(calmac, vote):
    concur(calmac, vote, but("BIA", "FWS", "NPS"))
    calmac.rep("FWS").taps(vote, "Stand aside")
    calmac.coordinator.replies(vote, "for NPS: concur")
    assert calmac.status["priorities"] == []
    calmac.coordinator.replies(vote, "excuse BIA: not on the call")
    assert calmac.status["priorities"] == ["Glass", "Creek", "Zogg"]
    assert "excused BIA (not on the call)" in calmac.rep("BIA").dms[-1].text
    assert "Standing aside: FWS. Excused: BIA." in calmac.card("MACS 430").text
    assert "1 Glass CAL FIRE Rated 14, projected 14; new. Needs: 2 dozers" in pdf_text(
        file_named(calmac, "430", ".pdf")
    )
    matrix = pdf_text(file_named(calmac, "429", ".pdf"))
    assert "USFS: Drill USFS" in matrix
    assert "NPS: by voice, entered by Drill Coordinator" in matrix
    assert "FWS: Drill" not in matrix


def test_the_next_list_shows_each_ranks_change(calmac, matrix, vote):
    concur(calmac, vote)
    calmac.rep("BLM").replies(matrix, "Creek A 5 5 5")
    calmac.coordinator.runs("/macs incident Zogg close")
    concur(calmac, calmac.coordinator.runs("/macs 430"))
    listed = calmac.card("MACS 430")
    assert [(row[1], row[-1]) for row in listed.table[1:]] == [("Creek", "up 1"), ("Glass", "down 1")]
    assert "Off the list: Zogg" in listed.text


def test_an_objection_holds_the_vote_until_its_own_seat_changes_it(calmac, vote):
    lead, nps = calmac.coordinator, calmac.rep("NPS")
    assert nps.replies(vote, "object").reactions == QUESTION
    nps.taps(vote, "Object")
    nps.submits(reason="Lassen is not counted")
    concur(calmac, vote, but("NPS"))
    for attempt, refusal in (("for NPS: concur", "only NPS can change it"), ("excuse NPS: late", "cannot be excused")):
        lead.replies(vote, attempt)
        assert refusal in lead.told
    assert "Held open by NPS" in vote.text
    assert nps.replies(vote, "Concur.").reactions == CHECK_MARK
    assert states(calmac) == ["adopted"]


@pytest.mark.parametrize("text", ["concur if Creek moves up", "we do not concur", "concru", "ok"])
def test_only_a_plain_yes_concurs(calmac, vote, text):
    assert calmac.rep("BLM").replies(vote, text).reactions == QUESTION
    assert "Concur: " not in vote.text


def test_an_edit_to_an_objection_is_never_taken_for_a_moments_consent(calmac, vote):
    nps = calmac.rep("NPS")
    nps.replies(vote, "concur")
    objection = nps.replies(vote, "object: one")
    concur(calmac, vote, but("NPS"))
    objection.edit("object: two")
    assert states(calmac) == ["open"]
    objection.delete()
    assert states(calmac) == ["adopted"]


def test_an_adopted_vote_does_not_change(calmac, vote):
    reply = calmac.rep("NPS").replies(vote, "concur")
    concur(calmac, vote, but("NPS"))
    reply.edit("object: second thoughts")
    assert "already adopted" in calmac.rep("NPS").private[-2].text
    assert states(calmac) == ["adopted"]


def test_too_few_concurring_declines(calmac, vote):
    concur(calmac, vote, AGENCIES[:4])
    calmac.coordinator.taps(vote, "Enter or excuse")
    assert calmac.coordinator.submits(seats=AGENCIES[4:], stance="stand aside") == {}
    assert states(calmac) == ["declined"]


def test_a_draft_is_frozen_and_a_redraft_keeps_only_objections(calmac, matrix, vote):
    old_button = vote.button("Concur")
    concur(calmac, vote, ["BLM"])
    calmac.rep("NPS").replies(vote, "object: Zogg is too low")
    calmac.rep("NPS").replies(matrix, "Zogg A 5 5 5")
    assert vote.table[1][1] == "Glass"
    assert "The order would now differ" in vote.text
    redraft = calmac.coordinator.taps(vote, "Redraft")
    assert states(calmac) == ["void", "open"]
    assert redraft.table[1][1] == "Zogg"
    assert "Objects: NPS (Zogg is too low)" in redraft.text
    calmac.stage.client.tap(calmac.rep("FWS").id, vote.json, *old_button)
    calmac.stage.settle()
    assert "already void" in calmac.rep("FWS").told
    assert "Concur: " not in redraft.text


def test_a_vote_is_withdrawn_by_its_proposer_or_a_coordinator_or_expires(calmac):
    blm = calmac.rep("BLM")
    vote = blm.mentions_bot("mode 2 south: season")
    calmac.rep("NPS").replies(vote, "withdraw")
    assert states(calmac) == ["open"]
    blm.replies(vote, "withdraw")
    blm.mentions_bot("mode 2 south: season")
    calmac.stage.advance(timedelta(hours=12, minutes=1))
    assert states(calmac) == ["withdrawn", "expired"]


@pytest.mark.parametrize("reason", ["why is Zogg last?", "none of the north fires is rated"])
def test_an_objection_may_have_any_reason(calmac, vote, reason):
    assert calmac.rep("NPS").replies(vote, f"object: {reason}").reactions == CHECK_MARK
    assert f"Objects: NPS ({reason})" in vote.text


def test_an_objection_that_is_edited_into_doubt_still_holds(calmac, vote):
    calmac.rep("NPS").taps(vote, "Concur")
    objection = calmac.rep("NPS").replies(vote, "object: Zogg")
    calmac.coordinator.replies(vote, "\n".join(f"for {seat}: concur" for seat in but("NPS")))
    objection.edit("we do not concur")
    assert states(calmac) == ["open"]
    assert "Held open by NPS" in vote.text


def test_a_seat_may_answer_under_its_own_name_and_no_other(calmac, vote):
    assert calmac.rep("CAL FIRE").replies(vote, "CalFire concurs.").reactions == CHECK_MARK
    assert calmac.rep("BLM").replies(vote, "NPS concurs").reactions == QUESTION
    for typed, hint in (("BIA concurs", "`for BIA: concurs`"), ("for Kern: concur", "no seat called “Kern”")):
        calmac.coordinator.replies(vote, typed)
        assert hint in calmac.coordinator.told
    assert "Concur: CAL FIRE\n" in vote.text


def test_one_reply_may_enter_and_excuse_several_seats(calmac, vote):
    lines = [f"for {seat}: concur" for seat in but("BIA", "FWS", "NPS")]
    calmac.coordinator.replies(vote, "\n".join([*lines, "excuse BIA, FWS: traveling", "excuse NPS: on a fire"]))
    assert states(calmac) == ["adopted"]
    assert "excused NPS (on a fire)" in calmac.rep("NPS").dms[-1].text
    assert "It is now adopted" in calmac.rep("FWS").dms[-1].text


def test_a_reply_is_counted_whole_before_the_vote_is_decided(calmac):
    vote = calmac.coordinator.runs("/macs pl 3 south: wind")
    lines = [f"for {seat}: concur" for seat in ("USFS", "Cal OES", "CAL FIRE", "BLM")]
    calmac.coordinator.replies(vote, "\n".join([*lines, "for NPS: object: too soon"]))
    assert states(calmac) == ["open"]
    assert "Held open by NPS" in vote.text


def test_excusing_one_bureau_does_not_excuse_doi(calmac):
    lead, vote = calmac.coordinator, calmac.coordinator.runs("/macs pl 3 south: wind")
    concur(calmac, vote, ["USFS", "Cal OES", "CAL FIRE"])
    lead.replies(vote, "excuse BIA: not on the call")
    assert "Still needed: DOI" in vote.text
    lead.replies(vote, "for DOI: concur")
    assert "Say which" in lead.told
    lead.replies(vote, "excuse DOI: nobody is on")
    assert states(calmac) == ["adopted"]
