"""Faults that other Slack bots have had, each named by the place where it was reported."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from bot.drill.players import Room
from bot.drill.workspace.client import signed
from tests.deployment import until
from tests.faults.helpers import calls, figures, hurried, journal, unheard
from tests.support import AGENCIES, CHECK_MARK


def test_one_event_is_worked_once(stage, calmac, board):
    """slackapi/bolt-python#868"""
    with unheard(stage) as held:
        calmac.rep("BLM").replies(board, "12 type 3 engines")
        calmac.coordinator.mentions_bot("mode 3 south: wind")
        calmac.coordinator.runs("/macs incident add Creek, USFS, 36000 acres")
    with ThreadPoolExecutor(8) as pool:
        assert {status for status, _ in pool.map(lambda sent: stage.client.deliver(*sent), held * 4)} == {200}
    stage.settle()
    assert len(board.thread) == len(calmac.cards("Vote:")) == len(calmac.status["incidents"]) == 1
    assert len(calmac.coordinator.private) <= len(AGENCIES) + 2


def test_a_retry_may_be_the_only_copy(stage, calmac, board):
    """vercel/chat#666"""
    with unheard(stage) as held:
        reply = calmac.rep("BLM").replies(board, "T3 engines 4/2")
    retry = {"X-Slack-Retry-Num": "2", "X-Slack-Retry-Reason": "http_error"}
    signed(lambda body, headers: stage.bot.receiver.receive(body, headers | retry))(*held[0])
    stage.settle()
    assert reply.reactions == CHECK_MARK
    assert figures(calmac) == {("BLM", "engine"): (4, 2)}


def test_what_was_missed_around_a_reconnect_is_read_back(stage, calmac, board):
    """slackapi/python-slack-sdk#1701"""
    edited, deleted = calmac.rep("BLM").replies(board, "dozers 1/1"), calmac.rep("NPS").replies(board, "dozers 2/2")
    with unheard(stage):
        for n in range(20):  # more than a page
            calmac.rep("USFS").replies(board, f"T1 crews {n}/1")
        edited.edit("dozers 3/0")
        deleted.delete()
    stage.bot.catch_up.request()
    stage.settle()
    assert figures(calmac) == {("BLM", "dozer"): (3, 0), ("USFS", "crew"): (19, 1)}


def test_a_form_opens_however_long_the_queue_is(stage, calmac, board):
    """slackapi/bolt-python#772"""
    stage.bot.workers.stop()
    stage.patient = False
    calmac.rep("BLM").taps(board, "Report")
    assert calmac.rep("BLM").form.json["type"] == "modal"


def test_a_form_that_slack_would_not_open_is_explained(stage, calmac, board):
    stage.state.trigger_seconds = 0
    assert "try again" in calmac.rep("BLM").taps(board, "Report").text


def test_many_threads_share_the_database(stage):
    """slackapi/bolt-python#294"""
    rooms = [Room(stage, f"group{n}").set_up("calmac", AGENCIES[:2]) for n in range(4)]
    boards = [room.coordinator.runs("/macs 405") for room in rooms]
    with hurried(stage), ThreadPoolExecutor(32) as pool:
        jobs = [
            pool.submit(room.rep(seat).replies, board, f"{kind} {n}/1")
            for n, (room, board) in enumerate(zip(rooms, boards, strict=True))
            for seat in AGENCIES[:2]
            for kind in ("T3 engines", "dozers", "T1 crews", "water tenders")
        ]
    assert all(job.result().reactions == CHECK_MARK for job in jobs)
    assert [list(figures(room).values()) for room in rooms] == [[(n, 1)] * 8 for n in range(4)]


def test_long_text_and_a_large_board_are_cut_to_fit(stage, calmac):
    """Netflix/dispatch#5803, slackapi/bolt-js#2509"""
    matrix = calmac.coordinator.runs("/macs 429")
    rows = "".join(f"Long Meadow Ridge Number {n} Lightning,USFS,{n * 700},10\n" for n in range(1, 151))
    calmac.coordinator.uploads(matrix, "siege.csv", f"name,agency,acres,contained\n{rows}".encode())
    vote = calmac.coordinator.runs("/macs 430")
    assert calmac.rep("NPS").replies(vote, "object: " + "very & " * 3_000).reactions == CHECK_MARK
    assert len(calmac.status["incidents"]) == 150
    assert "Long Meadow" in matrix.text
    assert "very & very" in vote.text
    assert "Concur" in vote.buttons


def test_a_table_with_unknown_values_is_still_shown(calmac, board):
    """getnao/nao#1143"""
    calmac.rep("BLM").replies(board, "3 dozers assigned")
    assert any("3" in row for row in board.table)
    assert all(cell for row in board.table for cell in row)


def test_a_table_that_the_workspace_refuses_goes_as_text(stage, calmac, board):
    stage.server.mishap = lambda method, args: "invalid_blocks" if "raw_text" in str(args) else None
    calmac.rep("BLM").replies(board, "dozers 73/1")
    assert board.table == []
    assert "73" in board.text


@pytest.mark.parametrize("holder", ["blocks", "attachments"])
def test_a_pasted_table_is_read(calmac, board, holder):
    """vercel/chat#803"""
    rows = [["Kind", "Type", "Assigned", "Available"], ["Engines", "3", "12", "4"]]
    blocks = [{"type": "table", "rows": [[{"type": "raw_text", "text": cell} for cell in row] for row in rows]}]
    calmac.rep("BLM").replies(board, "", **{holder: blocks if holder == "blocks" else [{"blocks": blocks}]})
    assert figures(calmac) == {("BLM", "engine"): (12, 4)}


def test_edits_and_deletions_reach_the_record(stage, calmac, board):
    """monzo/response#149"""
    reply = calmac.rep("BLM").replies(board, "T3 engines 4/2")
    reply.edit("T3 engines 4/1")
    assert figures(calmac) == {("BLM", "engine"): (4, 1)}
    reply.delete()
    assert figures(calmac) == {}
    assert {"reply.edited", "reply.deleted"} <= set(journal(stage))


@pytest.mark.parametrize("order", [(2, 1, 0), (1, 0, 2), (0, 2, 1), (2, 0, 1)])
def test_versions_of_a_reply_may_arrive_in_any_order(stage, calmac, board, order):
    with unheard(stage) as held:
        kept, gone = calmac.rep("BLM").replies(board, "dozers 1/1"), calmac.rep("NPS").replies(board, "dozers 1/1")
        kept.edit("dozers 2/2")
        gone.edit("dozers 2/2")
        kept.edit("dozers 3/3")
        gone.delete()
    for n in order:
        stage.client.deliver(*held[2 * n])
        stage.client.deliver(*held[2 * n + 1])
    stage.settle()
    assert figures(calmac) == {("BLM", "dozer"): (3, 3)}


def test_a_command_where_the_bot_is_no_member_is_answered(stage):
    """Netflix/dispatch#628"""
    room = Room(stage, "private")
    stage.state.channels[room.channel].has_bot = False
    assert "/invite @macsbot" in room.coordinator.runs("/rollcall").text


def test_a_private_answer_leaves_the_ballot_alone(stage, calmac):
    """howdyai/botkit#444"""
    vote = calmac.coordinator.runs("/macs mode 3 south: wind")
    before = vote.text
    stage.server.mishap = lambda method, args: "user_not_in_channel" if method == "chat.postEphemeral" else None
    assert "no seat" in calmac.person("Guest").taps(vote, "Concur").text
    assert vote.text == before


def test_a_second_tap_counts_once_and_an_answer_can_be_taken_back(calmac):
    """matterpoll/matterpoll#334, #399"""
    vote = calmac.coordinator.runs("/macs mode 3 south: wind")
    reply = calmac.rep("NPS").replies(vote, "concur")
    for _ in AGENCIES:
        calmac.rep("BLM").taps(vote, "Concur")
    reply.delete()
    for seat in AGENCIES[:-1]:
        calmac.rep(seat).taps(vote, "Concur")
    assert calmac.status["votes"][-1]["state"] == "open"
    calmac.rep("NPS").taps(vote, "Concur")
    assert calmac.status["votes"][-1]["state"] == "adopted"


def test_a_number_that_a_phone_linked_is_read(stage, calmac, board):
    """fplbot/fplbot#320"""
    stage.client.say(calmac.rep("BLM").id, calmac.channel, "T3 engines <tel:12/4|12/4>", board.json["ts"])
    stage.settle()
    assert figures(calmac) == {("BLM", "engine"): (12, 4)}


def test_a_sign_in_page_is_not_taken_for_the_file(stage, calmac):
    """slackapi/bolt-js#2585"""
    matrix = calmac.coordinator.runs("/macs 429")
    with unheard(stage) as held:
        calmac.coordinator.uploads(matrix, "fires.csv", b"name,agency,acres,contained\nCreek,USFS,36000,10\n")
    [*stage.state.files.values()][-1].content = b"<!DOCTYPE html><title>Sign in, Slack</title>"
    stage.client.deliver(*held[0])
    stage.settle()
    assert "sign-in page" in matrix.thread[-1].text
    assert calmac.status["incidents"] == []


def test_the_token_goes_to_no_other_host(stage, calmac):
    matrix = calmac.coordinator.runs("/macs 429")
    elsewhere = stage.state.url.replace("127.0.0.1", "localhost")
    file = {"id": "F1", "name": "fires.csv", "size": 9, "url_private_download": f"{elsewhere}/files/F1"}
    calmac.coordinator.replies(matrix, "", subtype="file_share", files=[file])
    assert "not Slack's" in matrix.thread[-1].text


def test_a_slow_method_holds_up_no_other(stage, calmac, board):
    release = threading.Event()

    def stalled(method, args):
        if method == "chat.postEphemeral":
            release.wait(60)

    with hurried(stage, stalled):
        replies = [calmac.rep(seat).replies(board, "dozers 11/1") for seat in AGENCIES]
        until(lambda: all(reply.reactions for reply in replies) and "88" in board.text)
        release.set()
    assert len([call for call in calls(stage, "reactions.add") if call.args["name"] in CHECK_MARK]) == len(AGENCIES)
