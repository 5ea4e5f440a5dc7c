from dataclasses import replace
from datetime import timedelta

from sqlmodel import select

from bot.store.tables.call import Incident
from tests.support import CHECK_MARK, QUESTION, concur


def totals(room):
    return [(row["name"], row["current"], row["projected"]) for row in room.status["incidents"]]


def test_a_criterion_is_the_median_and_projection_follows_until_given(calmac, matrix):
    assert calmac.rep("BLM").replies(matrix, "Glass A 5 4 5").reactions == CHECK_MARK
    calmac.rep("NPS").replies(matrix, "glass evac 4\nGlass projected: A1 1")
    assert totals(calmac)[0] == ("Glass", 13.5, 12)
    assert matrix.table[1] == ["1", "Glass", "13.5", "12", "2 seats, 9 unrated"]
    assert "Glass projected: A1 evacuations 1" in calmac.rep("NPS").told


def test_an_unknown_name_records_nothing(calmac, matrix):
    assert calmac.rep("BLM").replies(matrix, "Bobcat A1 4").reactions == QUESTION
    assert {total for _, total, _ in totals(calmac)} == {0}


def test_ok_takes_other_seats_ratings_and_never_a_suggestion(calmac, matrix):
    calmac.coordinator.runs("/macs incident Creek, 36,000 acres")
    assert "Creek: D1 4 (36,000 acres)" in matrix.text
    first = calmac.rep("BLM").replies(matrix, "Creek A1 5")
    calmac.rep("NPS").replies(matrix, "Creek ok")
    first.delete()
    calmac.rep("FWS").replies(matrix, "Creek D1 1")
    assert totals(calmac)[0] == ("Creek", 6, 6)


def test_disagreements_that_could_change_the_order_come_first(calmac, matrix):
    calmac.rep("BLM").replies(matrix, "Creek A 5 5 5 B 5 5 5\nGlass A1 5\nZogg A1 3")
    calmac.rep("NPS").replies(matrix, "Creek A1 1\nGlass A1 1")
    first, rest = matrix.text.partition("Talk about these first")[2].split("no effect on the order")
    assert "Glass, A1 evacuations: 5 from BLM; 1 from NPS. It could rank from 2 to 3." in first
    assert "Creek, A1 evacuations" in rest


def test_a_rank_that_rests_on_one_seat_is_flagged(calmac, matrix):
    calmac.rep("BLM").replies(matrix, "Zogg A1 5")
    assert "Zogg is 1, but 3 without BLM." in matrix.text


def test_an_override_ranks_first_and_is_confirmed_anew(calmac, matrix):
    lead = calmac.coordinator
    calmac.rep("BLM").replies(matrix, "Creek A 5 5 5")
    lead.runs("/macs incident add Grizzly, Forest Service, 40 acres, emerging")
    assert totals(calmac)[0][0] == "Grizzly"
    again = lead.runs("/macs 429")
    assert totals(calmac)[0] == ("Creek", 15, 15)
    lead.taps(again, "Confirm")
    assert totals(calmac)[0][0] == "Grizzly"


def test_adopted_values_carry_until_a_newer_fact_or_rating(calmac, matrix):
    lead = calmac.coordinator
    lead.runs("/macs incident Creek, 36000 acres")
    calmac.rep("BLM").replies(matrix, "Creek A1 5, D1 2")
    concur(calmac, lead.runs("/macs 430"))
    calmac.stage.advance(timedelta(days=1))
    today = lead.runs("/macs 429")
    assert today.table[1] == ["1", "Creek", "7", "7", "2 carried, 10 unrated"]
    lead.runs("/macs incident Creek, 120000 acres")
    assert totals(calmac)[0] == ("Creek", 10, 10)


def test_needs_gather_and_are_replaced_by_name(calmac, matrix):
    blm = calmac.rep("BLM")
    blm.replies(matrix, "Creek needs 4 S/T type 3 engines, 2 dozers")
    calmac.rep("NPS").replies(matrix, "Creek needs 3 dozers")
    assert "Creek: 4 S/T T3 engines, 3 dozers" in matrix.text
    assert "Creek: 4 S/T T3 engines, 3 dozers" in calmac.coordinator.runs("/macs 429").text
    blm.replies(calmac.card("MACS 429"), "Creek needs none")
    assert "Critical needs" not in calmac.card("MACS 429").text


def test_the_rate_form_opens_filled_in_and_offers_the_next(calmac, matrix):
    calmac.coordinator.runs("/macs incident Creek, 36000 acres")
    calmac.rep("NPS").replies(matrix, "Creek A1 4\nCreek needs 2 dozers")
    blm = calmac.rep("BLM")
    blm.taps(matrix, "Rate")
    assert blm.submits(B1="5: over 200", projected_A1="2", needs="6 type 1 crews") == {}
    assert "Creek: A1 evacuations 4, B1 structures 5, D1 complexity 4" in blm.told
    assert totals(calmac)[0] == ("Creek", 13, 12)
    assert calmac.status["incidents"][0]["needs"] == ["6 T1 crews"]
    assert blm.private[-1].buttons == ["Rate Glass", "Rate Zogg"]


def test_a_move_needs_a_reason_and_shows_it(calmac, matrix):
    lead = calmac.coordinator
    assert "needs a reason" in lead.runs("/macs move Zogg 1").text
    lead.runs("/macs move Zogg 1: town threatened")
    assert matrix.table[1][1] == "Zogg (moved: town threatened)"
    lead.runs("/macs move Zogg back")
    assert matrix.table[1][1] == "Creek"


def test_incidents_are_added_edited_and_closed(calmac, matrix):
    lead = calmac.coordinator
    assert "already on the list" in lead.runs("/macs incident add Creek Fire, USFS").text
    assert "cannot tell what “36000” is" in lead.runs("/macs incident add Bear, USFS, 36000").text
    assert "too high" in lead.runs("/macs incident add Bear, 140% contained").text
    assert "Only a coordinator" in calmac.rep("BLM").runs("/macs incident Creek, close").text
    lead.taps(lead.runs("/macs incident creek"), "Edit")
    assert list(lead.submits(acres="lots")) == ["acres"]
    assert lead.submits(name="Big Creek", structures_threatened="1,200", marks=["life_threat"]) == {}
    assert matrix.table[1][:3] == ["1", "Big Creek (life threat)", "5"]
    lead.runs("/macs incident Big Creek close")
    assert [name for name, _, _ in totals(calmac)] == ["Glass", "Zogg"]


def test_why_shows_who_rated_what_and_when(calmac, matrix):
    calmac.rep("BLM").replies(matrix, "Creek A1 2, B1 3\nGlass A1 5")
    calmac.coordinator.replies(matrix, "for NPS: Creek B1 3")
    why = calmac.rep("FWS").mentions_bot("why Creek").text
    assert "Why Creek ranks 2 of 3" in why
    assert "below Glass (5) by section A" in why
    assert "Oct 9 0900 PDT, BLM (@Drill BLM): A1 2, B1 3" in why
    assert "NPS (entered by @Drill Coordinator): B1 3" in why


def test_an_untouched_needs_box_keeps_what_came_in_while_the_form_was_open(calmac, matrix):
    blm = calmac.rep("BLM")
    blm.taps(matrix, "Rate")
    calmac.rep("NPS").replies(matrix, "Creek needs 2 dozers")
    assert blm.submits(A1="3") == {}
    assert calmac.status["incidents"][0]["needs"] == ["2 dozers"]


def test_a_slip_in_an_incidents_details_is_refused_and_a_mark_joins_the_other(calmac, matrix):
    lead = calmac.coordinator
    for words in ("add Bear USFS 900 acres", "add Bear, north, south", "add Bear, emergin", "Creek, contained"):
        assert "othing was recorded" in lead.runs(f"/macs incident {words}").text
    lead.runs("/macs incident Zogg, emerging")
    lead.runs("/macs incident Zogg, life threat")
    assert calmac.status["incidents"][0]["override"] == "emerging, life threat"


def test_the_read_back_of_an_edit_says_when_a_later_reply_stands_over_it(calmac, board, matrix):
    blm = calmac.rep("BLM")
    for card, text, standing in (
        (board, "dozers {}/1", "Dozers: 2 assigned"),
        (matrix, "Creek A1 {}", "evacuations 2"),
    ):
        first = blm.replies(card, text.format(1))
        blm.replies(card, text.format(2))
        first.edit(text.format(3))
        assert standing in blm.told.partition("stands over that")[2]


def test_editing_an_incident_does_not_bring_back_its_filed_needs(calmac, matrix):
    with calmac.stage.bot.services.database.writing() as db:
        creek = db.exec(select(Incident).filter_by(name="Creek")).one()
        creek.report = replace(creek.report, needs=("4 dozers",))
    calmac.rep("BLM").replies(matrix, "Creek needs 2 dozers")
    calmac.stage.advance(timedelta(minutes=1))
    calmac.coordinator.runs("/macs incident Creek, 900 acres")
    assert calmac.status["incidents"][0]["needs"] == ["2 dozers"]
