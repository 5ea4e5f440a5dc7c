import io
import zipfile
from datetime import timedelta

import pytest

from tests.copies import copied
from tests.support import CHECK_MARK, file_named, pdf_text


@pytest.fixture
@copied
def card(fire):
    return fire.administrator.mentions_bot(f"transfer Creek to {fire.incoming.mention}, Team 4")


def commander(fire):
    return fire.room.status["command"][0]["commander"]


def make_ready(fire, card, accept="accept"):
    fire.commander.replies(card, "done all")
    fire.administrator.replies(
        card, "briefed: at the district office\nobjectives: Hold the ridge\nby Sunday\nlimits: none"
    )
    fire.administrator.replies(card, "accept\ntime 1800")
    return fire.incoming.replies(card, f"{accept}\nagree")


def files_sent_to(player):
    files = (player.stage.state.files[file["id"]] for post in player.dms for file in post.json.get("files", ()))
    return {file.name: file.content for file in files}


def test_command_passes_at_the_agreed_time_once_all_is_done(stage, fire, card):
    assert make_ready(fire, card).reactions == CHECK_MARK
    assert "All is ready" in card.text
    delegation = pdf_text(file_named(fire.room, "delegation"))
    assert all(words in delegation for words in ("Hold the ridge by Sunday", "Drill Administrator", "Drill New IC"))
    assert any("delegation" in name for name in files_sent_to(fire.incoming))
    stage.advance(timedelta(hours=8, minutes=50))
    assert commander(fire) == fire.commander.id
    stage.restart(down_for=timedelta(minutes=20))
    stage.advance(timedelta(minutes=1))
    assert commander(fire) == fire.incoming.id
    assert "at Oct 9 1800 PDT" in fire.room.card("Command of Creek passed").text
    fire.incoming.replies(card, "done 1")
    assert "already done" in fire.incoming.told


def test_a_time_inside_an_operational_period_is_refused_and_its_edges_offered(fire, card):
    fire.incoming.replies(card, "time 2100")
    assert "inside the operational period" in fire.incoming.told
    fire.incoming.taps(fire.incoming.private[-1], "Oct 10 0600")
    assert "Oct 10 0600 PDT, proposed" in card.text
    fire.administrator.taps(fire.administrator.dms[-1], "Agree on the time")
    assert "Oct 10 0600 PDT, agreed" in card.text
    fire.incoming.replies(card, "time 1800")
    assert "Oct 9 1800 PDT, proposed" in card.text
    assert "is now Oct 9 1800" in fire.administrator.taps(fire.administrator.dms[-2], "Agree on the time").text


def test_the_outgoing_commander_stays_if_anything_is_missing(stage, fire, card):
    make_ready(fire, card, accept="")
    stage.advance(timedelta(hours=10))
    assert commander(fire) == fire.commander.id
    assert "@Drill New IC to accept the delegation" in fire.room.card("Command of Creek did NOT").text
    fire.incoming.taps(card, "Accept")
    assert "Still needed: a time." in card.text


def test_each_side_accepts_for_itself_and_new_terms_need_new_acceptances(fire, card):
    accepted = make_ready(fire, card)
    fire.room.coordinator.replies(card, "accept")
    assert "each for themselves" in fire.room.coordinator.told
    fire.incoming.replies(card, "objectives: none at all")
    assert "agency administrator" in fire.incoming.told
    accepted.delete()
    assert "delegation is issued" in fire.incoming.told
    fire.administrator.taps(card, "Delegation")
    assert fire.administrator.submits(limits="No dozers") == {}
    assert "Still needed: @Drill New IC to accept the delegation." in card.text
    fire.incoming.taps(card, "Accept")
    assert "replaces the delegation" in pdf_text(file_named(fire.room, "delegation"))


def test_a_waiver_needs_a_reason_and_a_withdrawal_leaves_the_commander(stage, fire, card):
    fire.commander.replies(card, "waive maps")
    assert "Say why" in fire.commander.told
    again = fire.room.coordinator.runs(f"/macs transfer Creek {fire.incoming.mention}")
    assert "already being transferred" in again.text
    make_ready(fire, card)
    fire.administrator.taps(card, "Withdraw")
    stage.advance(timedelta(hours=10))
    assert commander(fire) == fire.commander.id


def test_a_team_is_released_in_writing_and_its_evaluation_is_reminded_of(stage, fire, card):
    administrator, lead = fire.administrator, fire.room.coordinator
    make_ready(fire, card)
    fire.commander.taps(fire.card, "Release a team")
    assert fire.commander.submits(time="tomorrow 0800") == {}
    release = fire.room.card("Release of team")
    administrator.replies(release, "approve")
    assert "checklist is not done" in administrator.told
    fire.commander.replies(release, "done 1 2 3 4 5 7 8\nwaive 6: left to the district")
    assert "agency administrator" in fire.commander.taps(release, "Approve").text
    assert "still commands Creek" in administrator.taps(release, "Approve").text
    stage.advance(timedelta(hours=10))
    administrator.taps(release, "Approve")
    assert "waived, left to the district" in pdf_text(file_named(fire.room, "release"))
    lead.taps(lead.runs("/macs incident Creek"), "Close")
    stage.advance(timedelta(days=200))
    reminders = [post for post in administrator.dms if "written evaluation" in post.text]
    assert len(reminders) == 7
    assert "due by Apr 10, 2027" in reminders[0].text
    assert "last reminder" in reminders[-1].text
    administrator.taps(reminders[-1], "Evaluate")
    assert administrator.submits(delegation="Met", analysis="Met", direction="Met", media="Prompt") == {}
    [evaluation] = [content for name, content in files_sent_to(fire.commander).items() if "evaluation" in name]
    assert "Media relations Prompt" in pdf_text(evaluation)
    assert not any("evaluation" in name for name in fire.room.files)
    fire.room.coordinator.runs("/macs export")
    exported = zipfile.ZipFile(io.BytesIO(file_named(fire.room, ".zip"))).namelist()
    assert any("release" in name for name in exported)
    assert not any("evaluation" in name for name in exported)


def test_deleting_a_postponement_does_not_transfer_command_at_a_time_gone_by(stage, fire, card):
    make_ready(fire, card)
    postponed = fire.commander.replies(card, "time tomorrow 0600")
    stage.advance(timedelta(hours=12))
    postponed.delete()
    stage.advance(timedelta(minutes=1))
    assert commander(fire) == fire.commander.id
    assert "Still needed: a time." in card.text


def test_a_step_below_the_limits_is_not_one_of_them(fire, card):
    fire.administrator.replies(card, "objectives: Hold the ridge\nlimits: No dozers\naccept\ndone all")
    fire.incoming.replies(card, "accept")
    assert "No dozers Signed" in pdf_text(file_named(fire.room, "delegation"))
    assert "preparation" not in card.text.partition("Still needed")[2].partition(".")[0]


def test_a_step_under_the_wrong_card_is_answered(fire, card):
    fire.administrator.replies(fire.card, "objectives: Hold the ridge")
    assert "not recorded" in fire.administrator.told
    fire.incoming.replies(card, "approve")
    assert "`accept`" in fire.incoming.told
