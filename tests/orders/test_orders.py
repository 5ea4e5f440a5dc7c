from datetime import timedelta

import pytest

from bot.drill.players import Room
from tests.copies import copied
from tests.support import CHECK_MARK, QUESTION, file_named, pdf_text


@pytest.fixture
@copied
def room(stage):
    return Room(stage, "oes").set_up("cal-oes", ["Duty Chief"])


@pytest.fixture
def dispatcher(room):
    return room.rep("Duty Chief")


@pytest.fixture
@copied
def card(dispatcher):
    return dispatcher.runs("/macs order Santa Barbara wind")


def states(room):
    return {each["number"]: each["state"] for each in room.status["orders"][0]["requests"]}


def test_a_request_is_relayed_canceled_reordered_and_released_by_reply(room, dispatcher, card):
    for line, state in [
        ("E-12 order 1 type 3 engine needed 1800 deliver to Cachuma place with LPF", "placed"),
        ("E-12 UTF", "unable to fill"),
        ("E-12 relayed to INF", "relayed"),
        ("e12 relay to SHF", "relayed"),
        ("E-12 filled SHF E-31 etd 1400 eta 1630", "filled"),
        ("E-12 cancelled: pump failure", "cancelled"),
        ("E-12 reorder with ANF", "placed"),
        ("E-12 filled ANF E-17 etd 1500 eta 1900", "filled"),
        ("E-12 released to ANF etd 10/11 0800 eta 1100", "released"),
    ]:
        assert dispatcher.replies(card, line).reactions == CHECK_MARK, dispatcher.told
        assert states(room) == {"E-12": state}
    assert "ETD Oct 11 0800, ETA 1100" in dispatcher.told
    dispatcher.taps(card, "Close the order")
    printed = pdf_text(file_named(room, "420"))
    for words in ("See Remarks", "E-12 canceled: pump failure", "LPF unable to fill", "INF unable to fill", "E-17"):
        assert words in printed
    assert "Closed" in card.text


def test_every_step_works_by_button(room, dispatcher, card):
    def step(label, **answers):
        dispatcher.taps(card, label)
        assert dispatcher.submits(**answers) == {}
        return states(room)["C-1"]

    assert step("Place a request", resource="2 type 1 crews", unit="LPF") == "placed"
    assert step("Unable to fill") == "unable to fill"
    assert step("Relay", unit="South Ops") == "relayed"
    assert step("Fill", unit="SQF", resource="Fulton", etd="1000", eta="1400") == "filled"
    assert step("New times", eta="1500") == "filled"
    assert "ETD Oct 9 1000, ETA 1500" in card.table[1][2]
    assert step("Cancel", remark="Diverted", again=["yes"]) == "placed"
    assert step("Fill", unit="SQF", resource="Breckenridge") == "filled"
    assert step("Release", unit="SQF") == "released"


def test_a_step_out_of_order_or_a_number_used_twice_is_refused_with_the_present_state(room, dispatcher, card):
    dispatcher.replies(card, "order 1 type 3 engine place with LPF")
    dispatcher.replies(card, "E-1 released")
    assert "E-1 cannot be released: it is placed with LPF" in dispatcher.told
    dispatcher.replies(card, "E-1 filled SHF E-31")
    dispatcher.replies(card, "E-1 filled INF E-5")
    assert "it is filled by SHF with E-31" in dispatcher.told
    dispatcher.replies(card, "E-1 order 1 dozer")
    assert "E-1 is already used, for 1 type 3 engine. It is filled by SHF" in dispatcher.told
    dispatcher.replies(card, "E-9 UTF")
    assert "no request E-9" in dispatcher.told
    assert states(room) == {"E-1": "filled"}


def test_an_edit_corrects_a_step_and_leaves_later_ones_standing(room, dispatcher, card):
    placing = dispatcher.replies(card, "order 1 type 3 engine")
    filling = dispatcher.replies(card, "E-1 filled SHF E-31")
    placing.edit("order 1 type 6 engine")
    filling.edit("E-1 filled SHF E-32")
    assert card.table[1:] == [["E-1", "1 type 6 engine", "filled by SHF with E-32"]]
    placing.edit("never mind")
    assert "has since been filled" in dispatcher.private[-2].text
    placing.edit("E-1 eta 1500")
    assert states(room) == {"E-1": "filled"}
    filling.delete()
    assert states(room) == {"E-1": "placed"}
    placing.delete()
    assert states(room) == {}
    assert dispatcher.replies(card, "E-1 order 2 dozers").reactions == CHECK_MARK


def test_open_requests_are_summed_and_an_overdue_one_is_flagged(stage, room, dispatcher, card):
    dispatcher.replies(card, "order 2 S/T type 3 engines needed 1000\norder 3 type 3 engines needed 1200\nE-2 UTF")
    [total] = room.status["open_requests"]
    assert (total["kind"], total["type"], total["open"], total["unfilled"]) == ("engine", "3", 13, 3)
    stage.advance(timedelta(minutes=90))
    assert "OVERDUE: E-1." in card.text
    assert [post.text for post in card.thread if "E-1 (2 S/T type 3 engines) is overdue" in post.text]
    dispatcher.replies(card, "E-1 filled XSB 1520C eta 1300")
    assert "OVERDUE" not in card.text
    assert "LATE" in card.text


def test_an_unclear_line_is_asked_about_and_chatter_is_not(room, dispatcher, card):
    dispatcher.replies(card, "order 1 dozer")
    assert dispatcher.replies(card, "E-1 filled SHF D-3 eta soon").reactions == QUESTION
    assert dispatcher.replies(card, "anyone heard from SHF?").reactions == set()
    guest = room.person("Guest")
    guest.replies(card, "E-1 UTF")
    assert "no seat" in guest.told
    assert states(room) == {"E-1": "placed"}


def test_the_blocks_are_checked_and_printed_as_text(room, dispatcher, card):
    dispatcher.taps(card, "Edit heading")
    assert "nautical or statute" in dispatcher.submits(distance="14 miles")["distance"]
    assert "0 to 360" in dispatcher.submits(bearing="400")["bearing"]
    assert dispatcher.submits(number="CA-XSB-260094", bearing="270", distance="14 NM", hazards="#panic() *wires*") == {}
    dispatcher.taps(card, "Issue PDF")
    printed = pdf_text(file_named(room, "420"))
    assert "CA-XSB-260094" in printed
    assert "#panic() *wires*" in printed
    dispatcher.runs("/macs order")
    assert "already the order number" in dispatcher.submits(name="Other", number="ca xsb 260094")["number"]


def test_asking_again_shows_the_same_order(room, dispatcher, card):
    again = dispatcher.runs("/macs order santa barbara wind")
    dispatcher.replies(card, "order 1 dozer")
    assert len(room.status["orders"]) == 1
    assert again.table == card.table != []
