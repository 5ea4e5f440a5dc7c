from datetime import timedelta

from bot.drill.players import Room
from tests.support import CHECK_MARK, QUESTION


def figures(room):
    return [
        (row["agency"], row["kind"], row["type"], row["assigned"], row["available"]) for row in room.status["resources"]
    ]


def test_figures_are_read_back_and_totaled(calmac, board):
    reply = calmac.rep("CAL FIRE").replies(board, "Engines T3: 12 assigned, 4 available, 2 ST available")
    calmac.rep("BLM").replies(board, "T3 engines 5/1")
    assert reply.reactions == CHECK_MARK
    assert "Engines T3: 12 assigned, 4 available, 2 S/T available" in calmac.rep("CAL FIRE").told
    assert board.table[1] == ["Engines T3", "17", "5 + 2 S/T", "Adequate"]
    assert "BLM · Critical" in board.text
    assert "Figures wanted from Cal OES, Contract Counties, BIA, FWS, USFS and NPS" in board.text


def test_an_edit_corrects_and_a_deletion_brings_back_the_earlier_figure(calmac, board):
    blm = calmac.rep("BLM")
    first, second = blm.replies(board, "T3 engines 4/2"), blm.replies(board, "T3 engines 1 available")
    first.edit("T3 engines 5/3")
    assert figures(calmac) == [("BLM", "engine", "3", 5, 1)]
    second.delete()
    assert figures(calmac) == [("BLM", "engine", "3", 5, 3)]
    first.edit("never mind")
    assert figures(calmac) == []
    assert first.reactions == set()


def test_the_later_reply_wins_in_whatever_order_they_arrive(calmac, board):
    client, user = calmac.stage.client, calmac.rep("BLM").id
    written = [client.write(user, calmac.channel, f"dozers {n}/1", board.json["ts"]) for n in (3, 4)]
    for message in reversed(written):
        client.event(message)
    calmac.stage.settle()
    assert figures(calmac) == [("BLM", "dozer", None, 4, 1)]
    assert all(message["reactions"][0]["name"] == "white_check_mark" for message in written)


def test_a_question_is_answered_in_one_tap_and_only_by_its_sender(calmac, board):
    nps = calmac.rep("NPS")
    reply = nps.replies(board, "12 type 3 engines")
    (question,) = board.thread
    assert (reply.reactions, figures(calmac)) == (QUESTION, [])
    label = next(label for label in question.buttons if "assigned" in label.lower())
    assert "is for @Drill NPS" in calmac.rep("BLM").taps(question, label).text
    nps.taps(question, label)
    assert (reply.reactions, figures(calmac)) == (CHECK_MARK, [("NPS", "engine", "3", 12, None)])
    reply.delete()
    assert figures(calmac) == []


def test_a_later_answer_clears_a_question(calmac, board):
    unclear = calmac.rep("NPS").replies(board, "12 type 3 engines")
    calmac.rep("NPS").replies(board, "T3 engines 12/0")
    assert unclear.reactions == set()
    assert board.thread[0].buttons == []


def test_typed_figures_after_untyped_ones_replace_or_add_as_the_rep_says(calmac, board):
    for seat, answer in (("BLM", "Replace"), ("NPS", "Add")):
        calmac.rep(seat).replies(board, "engines 10/4")
        assert calmac.rep(seat).replies(board, "T3 engines 6/2").reactions == QUESTION
        calmac.rep(seat).taps(board.thread[-1], answer)
    assert figures(calmac) == [
        ("BLM", "engine", "3", 6, 2),
        ("NPS", "engine", "3", 6, 2),
        ("NPS", "engine", None, 10, 4),
    ]


def test_a_coordinator_enters_figures_for_a_seat(calmac, board):
    calmac.coordinator.replies(board, "dozers 9/9")
    assert "You sit for no agency" in calmac.coordinator.told
    calmac.coordinator.replies(board, "for BLM: dozers 2/1\nfor Park Service: dozers 1/0")
    assert figures(calmac) == [("BLM", "dozer", None, 2, 1), ("NPS", "dozer", None, 1, 0)]
    assert "entered by @Drill Coordinator" in board.text


def test_the_form_shows_what_stands_and_keeps_what_was_typed_on_an_error(calmac, board):
    blm = calmac.rep("BLM")
    blm.replies(board, "T3 engines 4/2, 1 ST available\nT1 crews 3/1")
    blm.taps(board, "Report")
    assert list(blm.submits(dozer="7")) == ["dozer"]
    assert blm.submits(**{"dozer": "7/2", "crew 1": "", "more": "T2 engines 1/1", "drawdown": "2"}) == {}
    assert figures(calmac) == [("BLM", "engine", "2", 1, 1), ("BLM", "engine", "3", 4, 2), ("BLM", "dozer", None, 7, 2)]
    assert calmac.status["resources"][1]["available_teams"] == 1
    assert "own drawdown level 2" in board.text


def test_figures_carry_with_their_age_until_confirmed(calmac, board):
    blm = calmac.rep("BLM")
    blm.replies(board, "T3 engines 4/2")
    calmac.stage.advance(timedelta(hours=24))
    today = calmac.coordinator.runs("/macs 405")
    assert "carried from Oct 9 0900 PDT, 24 h old" in today.text
    assert "BLM" in today.text.splitlines()[0]
    assert "Closed" in board.text
    assert "no change to Engines T3: 4 assigned, 2 available" in blm.taps(today, "No change").text
    assert "BLM" not in today.text.splitlines()[0]
    assert "carried" not in today.text


def test_a_reply_under_yesterdays_card_is_not_lost(calmac, board):
    calmac.coordinator.runs("/macs 405")
    assert calmac.rep("BLM").replies(board, "dozers 2/1").reactions == CHECK_MARK
    assert calmac.card("MACS 405").table[1][:3] == ["Dozers", "2", "1"]


def test_a_pasted_table_is_read(calmac, board):
    rows = [["Kind", "Type", "Assigned", "Available"], ["Engines", "3", "12", "4"]]
    table = {"type": "table", "rows": [[{"type": "raw_text", "text": cell} for cell in row] for row in rows]}
    calmac.rep("BLM").replies(board, "", attachments=[{"blocks": [table]}])
    assert figures(calmac) == [("BLM", "engine", "3", 12, 4)]


def test_the_form_does_not_add_untyped_figures_to_typed_ones_unasked(calmac, board):
    blm = calmac.rep("BLM")
    blm.replies(board, "T3 engines 4/2")
    blm.taps(board, "Report")
    assert list(blm.submits(more="engines 10/4")) == ["more"]
    assert blm.submits(**{"engine 3": "", "more": "engines 10/4"}) == {}
    assert figures(calmac) == [("BLM", "engine", None, 10, 4)]


def test_a_stated_drawdown_level_carries_with_the_figures(calmac, board):
    calmac.rep("BLM").replies(board, "dozers 2/1\ndrawdown 2")
    today = calmac.coordinator.runs("/macs 405")
    assert "own drawdown level 2" in today.text
    assert "BLM" in today.text.splitlines()[0]


def test_one_tap_answers_for_both_of_a_persons_seats(calmac, board, matrix):
    blm = calmac.rep("BLM")
    calmac.coordinator.runs(f"/macs seat NPS {blm.mention}")
    for card, button in ((board, "No change"), (matrix, "All ok")):
        blm.taps(card, button)
        assert card.text.splitlines()[0].endswith("BIA, FWS and USFS.")
    assert blm.replies(matrix, "Creek needs 2 dozers").reactions == CHECK_MARK


def test_a_dropped_agencys_figures_and_ratings_no_longer_count(stage):
    room = Room(stage, "mac").set_up("mac", ["BLM"])
    room.coordinator.runs("/macs incident add Creek")
    room.rep("BLM").replies(room.coordinator.runs("/macs 405"), "dozers 2/1")
    room.rep("BLM").replies(room.coordinator.runs("/macs 429"), "Creek A1 5")
    room.coordinator.runs("/macs agency drop BLM")
    assert (figures(room), room.status["incidents"][0]["current"]) == ([], 0)
