"""Scoring a request: typed, pasted, in the form and in the thread."""

from bot.drill.scenarios.preposition import WARNING
from tests.preposition.area import MODERATE
from tests.support import CHECK_MARK, QUESTION, file_named, pdf_text


def test_the_card_shows_points_blanks_and_the_next_level(area):
    card = area.oa.runs(f"/prepo Santa Barbara: {MODERATE}")
    assert "Moderate event, score 1.67 (20 of 36)" in card.text
    assert "3 more points would make it severe" in card.text
    assert "LAL, PL, mode, drawdown and red days" in card.text
    assert area.row("Sustained Wind Speeds") == ["40 mph", "3"]


def test_there_is_no_score_until_an_impossible_value_is_settled(area):
    card = area.oa.runs("/prepo wind 30, RH 140")
    assert "RH is from 0 to 100%" in card.text
    assert area.now["points"] is None
    assert "Order sheet…" not in card.buttons
    assert area.rep("Local Chief").replies(card, "RH 14").reactions == CHECK_MARK
    assert area.now["points"] == 4


def test_a_stray_number_is_asked_about_and_settled_in_one_tap(area):
    card = area.oa.runs("/prepo wind 30")
    reply = area.oa.replies(card, "temp 90, 12%")
    assert reply.reactions == CHECK_MARK | QUESTION
    assert area.now["points"] is None
    area.oa.taps(card.thread[-1], "RH 12%")
    assert (area.now["points"], reply.reactions) == (6, CHECK_MARK)
    area.oa.replies(card, "LFM 55, 17")
    area.oa.taps(card.thread[-1], "Ignore it")
    assert area.now["points"] == 9


def test_a_reply_is_corrected_by_an_edit_and_withdrawn_by_deletion(area):
    card = area.oa.runs("/prepo wind 20")
    reply = area.oa.replies(card, "wind 400")
    reply.edit("wind 40")
    assert area.now["points"] == 3
    reply.delete()
    assert area.now["points"] == 1


def test_chatter_changes_nothing(area):
    card = area.oa.runs("/prepo wind 20")
    for talk in ("the wind is picking up", "call me in 10", "is RH 8 right for the coast?", "thanks"):
        assert area.oa.replies(card, talk).reactions == set()
    assert area.now["points"] == 1


def test_the_form_takes_a_warning_and_refuses_a_bad_box(area):
    area.oa.runs("/prepo")
    assert list(area.oa.submits(area="XVE", pasted=WARNING, lal="8")) == ["lal"]
    assert list(area.oa.submits(area="XVE", wind="30, RH 8")) == ["wind"]
    assert area.oa.submits(area="XVE", pasted=WARNING, temp="80", confidence="high") == {}
    assert area.row("Sustained Wind Speeds") == ["25-35 mph", "2"]
    assert area.now["points"] == 2 + 3 + 1 + 3
    assert area.does(area.oa, "Score sheet", rh="") == {}
    assert area.now["points"] == 6


def test_mud_and_debris_flow_has_its_own_order_sheet(area):
    area.oa.runs("/prepo mud")
    assert area.oa.submits(area="XED", rain_15="0.05", rain_60="0.2") == {}
    assert "Level I, moderate event" in area.prepo.text
    assert "up to 3 single engines, 1 single dozer" in area.prepo.text
    area.oa.replies(area.prepo, "0.3 in 30 min")
    assert area.does(area.oa, "Order sheet", reason="Burn scar", location="Grizzly Flats") == {}
    assert "4 water tenders" in area.vote.text
    sheet = pdf_text(file_named(area, "order-sheet"))
    assert "MUD AND DEBRIS FLOW" in sheet
    assert "Level III, extreme event" in sheet


def test_only_a_seated_person_in_a_preposition_group_scores(area, calmac):
    assert "no seat" in area.person("Stranger").runs("/prepo wind 30").text
    assert "cal-oes" in calmac.coordinator.runs("/prepo wind 30").text
    assert "nothing to score" in area.oa.runs("/prepo hello").text
    assert area.status["prepositions"] == []
