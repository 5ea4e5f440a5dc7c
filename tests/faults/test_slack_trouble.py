"""Slack limits, fails, loses answers and refuses. Nothing is lost or doubled, and a coordinator is told."""

import itertools
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.drill.players import Room
from bot.runtime import inbox
from bot.runtime.pacing import BRISK
from bot.store.tables.foundation import Incoming, Outgoing
from tests.deployment import until
from tests.faults.helpers import calls, figures, hurried, once, rows_of, unheard
from tests.faults.plays import OFFICERS
from tests.support import AGENCIES, CHECK_MARK, concur


def adopt_a_list(room):
    room.coordinator.runs("/macs incident add Creek, USFS, 36000 acres, emerging")
    room.coordinator.runs("/macs 429")
    concur(room, room.coordinator.runs("/macs 430"))


def test_retry_after_is_honored(stage, calmac):
    stage.server.retry_after, stage.server.mishap = 0.5, once("chat.postMessage", "429")
    calmac.coordinator.runs("/macs 405")
    refused, sent = calls(stage, "chat.postMessage")[-2:]
    assert sent.at - refused.at >= 0.5
    assert len(calmac.cards("MACS 405")) == 1


@pytest.mark.parametrize("mishaps", [["500"], ["lost"], ["429", "500", "lost"], ["fatal_error", "lost"]])
def test_a_card_and_a_question_are_posted_once(stage, calmac, mishaps):
    stage.server.retry_after, stage.server.mishap = 0.01, once("chat.postMessage", *mishaps)
    board = calmac.coordinator.runs("/macs 405")
    stage.server.mishap = once("chat.postMessage", *mishaps)
    calmac.rep("BLM").replies(board, "12 type 3 engines")
    assert len(calmac.cards("MACS 405")) == len(board.thread) == 1


def test_a_reply_waits_for_a_card_whose_answer_was_lost(stage, calmac):
    with hurried(stage, lambda method, args: {"chat.postMessage": "lost", "conversations.history": "500"}.get(method)):
        calmac.coordinator.runs("/macs 405")
        reply = calmac.rep("BLM").replies(until(lambda: calmac.cards("MACS 405"))[0], "dozers 2/1")
        until(lambda: rows_of(stage, Incoming, state="parked"))
    assert reply.reactions == CHECK_MARK
    assert len(calmac.cards("MACS 405")) == 1


def test_a_card_that_is_confirmed_only_after_a_restart_has_its_thread_read(make_stage):
    stage = make_stage(pace=replace(BRISK, doubt=2))
    room = Room(stage, "calmac").set_up("calmac", ["BLM"])
    with hurried(stage, once("chat.postMessage", "lost")):
        room.coordinator.runs("/macs 405")
        with unheard(stage):
            reply = room.rep("BLM").replies(until(lambda: room.cards("MACS 405"))[0], "dozers 2/1")
        stage.restart()
    assert reply.reactions == CHECK_MARK


def test_deleting_a_reply_in_a_dm_withdraws_it(stage):
    room = Room(stage, "county").set_up("el-dorado", [*OFFICERS, "Georgetown"])
    vote, chief = (
        room.rep("ECC Duty Officer").runs("/mica propose 2 Flooding: Georgetown, Garden Valley"),
        room.rep("Georgetown"),
    )
    reply = chief.replies(chief.dms[-1], "object: only a creek")
    assert "only a creek" in vote.text
    reply.delete()
    assert "only a creek" not in vote.text


@pytest.mark.parametrize("mishap", ["lost", "500"])
def test_a_file_is_shared_once(stage, calmac, mishap):
    stage.server.mishap = once("files.completeUploadExternal", mishap)
    adopt_a_list(calmac)
    names = [file["name"] for message in stage.state.find() for file in message.get("files", ())]
    assert len(names) == len(set(names)) > 0


@pytest.mark.parametrize("mishap", ["500", "token_revoked"])
def test_an_hour_without_slack_loses_nothing(stage, calmac, board, mishap):
    with hurried(stage, lambda method, args: mishap):
        replies = [calmac.rep(seat).replies(board, "dozers 11/1") for seat in AGENCIES[:-1]]
        calmac.coordinator.runs("/macs mode 3 south: wind")
        with unheard(stage):
            replies.append(calmac.rep("NPS").replies(board, "dozers 11/1"))
        until(lambda: stage.bot.slack.trouble and max(row.tries for row in rows_of(stage, Outgoing)) > 2)
        stage.clock.advance(timedelta(hours=1))
        assert not any(reply.reactions for reply in replies)
    assert all(reply.reactions == CHECK_MARK for reply in replies)
    assert "88" in board.text
    assert len(calmac.cards("Vote:")) == 1
    assert calmac.status["unsent"] == 0


def test_a_backlog_does_not_hammer_a_slack_that_is_down(make_stage):
    stage = make_stage(pace=replace(BRISK, first_retry=0.05))
    room = Room(stage, "calmac").set_up("calmac", ["BLM"])
    board = room.coordinator.runs("/macs 405")
    with hurried(stage, lambda method, args: "500"):
        for n in range(40):
            room.rep("BLM").replies(board, f"dozers {n}/1")
        until(lambda: len(calls(stage, "reactions.add")) > 50)
        last = calls(stage, "reactions.add")[-8:]
    assert all(later.at - earlier.at >= 0.05 for earlier, later in itertools.pairwise(last))


def test_a_post_that_slack_always_chokes_on_frees_its_channel(stage, calmac, board):
    counter = itertools.count()
    with hurried(stage, lambda method, args: "500" if args.get("text", "").startswith("Vote:") else None):
        calmac.coordinator.runs("/macs mode 3 south: wind")
        calmac.coordinator.runs("/macs 429")
        until(
            lambda: calmac.rep("BLM").replies(board, f"dozers {next(counter)}/1") and calmac.cards("MACS 429"),
            pause=0.1,
        )
    assert "The vote card" in calmac.coordinator.runs("/macs unsent").text
    calmac.coordinator.runs("/macs unsent retry")
    assert len(calmac.cards("Vote:")) == 1


@pytest.mark.parametrize("how", ["told", "found by an edit", "found at a restart"])
def test_a_deleted_card_is_posted_again(stage, calmac, board, how):
    calmac.rep("BLM").replies(board, "dozers 73/1")
    if how == "told":
        board.delete()
    else:
        with unheard(stage):
            board.delete()
        if how == "found at a restart":
            stage.restart()
        else:
            calmac.rep("NPS").replies(board, "dozers 0/0")
    (again,) = calmac.cards("MACS 405")
    assert "73" in again.text
    assert calmac.rep("FWS").replies(again, "dozers 1/1").reactions == CHECK_MARK
    stage.restart()
    assert figures(calmac)["BLM", "dozer"] == (73, 1)


def test_an_archived_channel_is_reported_once_and_work_goes_on_after(stage, calmac, board):
    stage.state.channels[calmac.channel].archived = True
    replies = [calmac.rep(seat).replies(board, "dozers 11/1") for seat in AGENCIES[:3]]
    calmac.coordinator.runs("/macs mode 3 south: wind")
    (notice,) = [dm for dm in calmac.coordinator.dms if "was not sent" in dm.text]
    assert "the channel is archived" in notice.text
    stage.state.channels[calmac.channel].archived = False
    stage.client.event({"type": "channel_unarchive", "channel": calmac.channel, "user": calmac.coordinator.id})
    stage.settle()
    assert all(reply.reactions == CHECK_MARK for reply in replies)
    assert "33" in board.text
    assert len(calmac.cards("Vote:")) == 1
    assert calmac.status["unsent"] == 0


def test_a_blocked_upload_is_kept_shown_and_sent_once_allowed(stage, calmac):
    lead = calmac.coordinator
    stage.server.mishap = lambda method, args: "file_uploads_disabled" if method.startswith("files.") else None
    adopt_a_list(calmac)
    assert calmac.cards("MACS 430")
    assert calmac.files == {}
    assert "Unsent:" in lead.runs("/macs status").text
    assert "A Slack admin can allow it" in lead.runs("/macs unsent").text
    stage.server.mishap = lambda method, args: None
    lead.taps(lead.dms[-1], "Try again")
    assert any("430" in name for name in calmac.files)
    assert lead.runs("/macs unsent").text == "Everything has been sent."


def test_a_file_under_a_card_that_was_refused_follows_it_on_a_retry(stage, calmac):
    stage.server.mishap = lambda method, args: "restricted_action" if args.get("text", "")[:8] == "MACS 430" else None
    adopt_a_list(calmac)
    assert calmac.cards("MACS 430") == []
    stage.server.mishap = lambda method, args: None
    calmac.coordinator.runs("/macs unsent retry")
    assert len(calmac.cards("MACS 430")) == 1
    assert any("430" in name for name in calmac.files)


def test_what_is_unsent_can_be_discarded(stage, calmac):
    stage.server.mishap = once("chat.postMessage", "restricted_action")
    calmac.coordinator.runs("/macs 405")
    assert "Discarded 1 message." in calmac.coordinator.taps(calmac.coordinator.runs("/macs unsent"), "Discard").text
    assert "Nothing is unsent" in calmac.coordinator.runs("/macs unsent retry").text


def test_a_channel_that_changes_its_id_keeps_its_group(stage, calmac, board):
    calmac.rep("BLM").replies(board, "dozers 2/1")
    shared = Room(stage, "shared")
    for message in stage.state.find(channel=calmac.channel):
        message["channel"] = shared.channel
    stage.client.event(
        {"type": "channel_id_changed", "old_channel_id": calmac.channel, "new_channel_id": shared.channel}
    )
    stage.settle()
    shared.rep("NPS").replies(board, "dozers 71/1")
    assert len(figures(shared)) == 2
    assert "73" in board.text


def test_one_persons_flood_lets_the_others_go_first(stage, calmac, board, monkeypatch):
    monkeypatch.setattr(inbox, "FLOOD", 10)
    stage.bot.workers.stop()
    with hurried(stage):
        flood = [calmac.rep("BLM").replies(board, f"dozers {n}/1") for n in range(60)]
        other = calmac.rep("NPS").replies(board, "dozers 1/1")
        stage.restart()
    checked = [call.args["timestamp"] for call in calls(stage, "reactions.add")]
    assert checked.index(other.json["ts"]) < 10
    assert all(reply.reactions == CHECK_MARK for reply in flood)
    assert figures(calmac)["BLM", "dozer"] == (59, 1)


def test_under_a_rate_limit_whoever_has_least_waiting_goes_first(make_stage):
    stage = make_stage(pace=replace(BRISK, limited_gap=0.02, limited_for=60))
    room = Room(stage, "calmac").set_up("calmac", ["BLM", "NPS"])
    board = room.coordinator.runs("/macs 405")
    stage.server.retry_after = 0.05
    with hurried(stage, lambda method, args: "429" if method == "reactions.add" else None):
        for n in range(30):
            room.rep("BLM").replies(board, f"dozers {n}/1")
        other = room.rep("NPS").replies(board, "dozers 1/1")
        until(lambda: room.rep("NPS").told)
        refused = len(calls(stage, "reactions.add"))
    checked = [call.args["timestamp"] for call in calls(stage, "reactions.add")[refused:]]
    assert other.json["ts"] in checked[:5]
