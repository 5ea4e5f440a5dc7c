from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from core.command import duties, evaluation_due, needs_209, period_around
from core.incidents import Report
from tests.support import CHECK_MARK, QUESTION


def sets(player, card, button="People and type", **answers):
    player.taps(card, button)
    return player.submits(**answers)


def test_the_type_brings_its_duties_and_a_commander_needs_no_seat(fire):
    assert "Written delegation" not in fire.card.text
    assert sets(fire.administrator, fire.card, complexity="Type 2") == {}
    assert "Written delegation" in fire.card.text
    assert fire.commander.replies(fire.commander.dms[0], "done 1").reactions == CHECK_MARK
    reply = fire.commander.replies(fire.card, "done resource advisor")
    assert reply.reactions == CHECK_MARK
    assert "✓ 8. Resource advisor made available: @Drill Old IC" in fire.card.text
    reply.delete()
    assert "☐ 8." in fire.card.text
    assert fire.commander.replies(fire.card, "done analysis").reactions == QUESTION
    assert fire.commander.replies(fire.card, "the WFSA is not done").reactions == set()
    fire.incoming.replies(fire.card, "done 1")
    assert "no seat" in fire.incoming.told


def test_an_analysis_is_recorded_with_its_file(fire):
    upload = fire.administrator.uploads(fire.card, "Creek WFSA.pdf", b"%PDF-x")
    assert upload.reactions == QUESTION
    upload.edit("done WFSA")
    assert "file attached" in fire.card.text
    fire.commander.taps(fire.card, "Attached files")
    assert list(fire.room.files.values()) == [b"%PDF-x"]


def test_the_three_stages_of_a_resource_benefit_fire_come_in_order(fire):
    sets(fire.administrator, fire.card, marks=["benefit"])
    fire.administrator.replies(fire.card, "done stage 2")
    assert "comes after" in fire.administrator.told
    assert fire.administrator.replies(fire.card, "done fmp, stage I, stage 2").reactions == CHECK_MARK
    assert fire.card.text.count("✓") == 3


def test_only_a_transfer_or_a_coordinators_correction_changes_the_commander(fire):
    assert "until a transfer" in sets(fire.administrator, fire.card, commander=fire.incoming.id)["commander"]
    assert "another administrator" in sets(fire.commander, fire.card, administrator=fire.incoming.id)["administrator"]
    assert sets(fire.room.coordinator, fire.card, commander=fire.incoming.id, correction="Wrong person") == {}
    assert fire.room.status["command"][0]["commander"] == fire.incoming.id


def test_a_complex_is_ranked_once_under_one_commander(fire):
    room, lead = fire.room, fire.room.coordinator
    lead.runs("/macs incident add Glass, USFS, 70000 acres, south")
    glass = lead.runs("/macs command Glass")
    assert "only a coordinator" in sets(fire.commander, fire.card, "Complex", complex="River Complex")["complex"]
    for card in (fire.card, glass):
        assert sets(lead, card, "Complex", complex="River Complex") == {}
    assert [(each["name"], each["current"]) for each in room.status["incidents"]] == [("River Complex", 5)]
    assert "Commander: @Drill Old IC" in glass.text
    assert "part of River Complex" in lead.runs(f"/macs transfer Glass to {fire.incoming.mention}").text
    assert "cannot be part" in sets(lead, lead.runs("/macs command River"), "Complex", complex="Creek")["complex"]
    for card in (fire.card, glass):
        assert sets(lead, card, "Complex", complex="") == {}
    assert {each["name"] for each in room.status["incidents"]} == {"Creek", "Glass"}
    assert "Commander: @Drill Old IC" in glass.text


def test_unified_and_area_command(fire):
    sheriff, area = fire.room.person("Sheriff"), fire.room.person("Area")
    assert "needs its commander" in sets(fire.commander, fire.card, "Complex", area="Sierra")["area_commander"]
    assert fire.commander.submits(unified1=sheriff.id, area="Sierra", area_commander=area.id) == {}
    assert "Unified command: @Drill Old IC and @Drill Sheriff" in fire.card.text
    assert "Sierra, @Drill Area, over Creek" in fire.card.text
    assert sheriff.replies(fire.card, "209 filed").reactions == CHECK_MARK


def test_the_209_and_the_situation_analysis_are_reminded_of_daily_until_done(stage, fire):
    def reminders():
        wanted = ((fire.commander, "is due to the GACC"), (fire.administrator, "needs its WFSA"))
        return [sum(words in post.text for post in player.dms) for player, words in wanted]

    fire.room.coordinator.runs("/macs incident add Glass, CAL FIRE, 100 acres, north")
    fire.room.coordinator.runs("/macs incident add Spot, BLM, 99 acres, north")
    sets(fire.commander, fire.card, marks=["escaped"])
    assert reminders() == [0, 1]
    stage.advance(timedelta(hours=7))
    assert reminders() == [1, 2]
    assert "Glass" in fire.room.card("Reminder").text
    assert "Spot" not in fire.room.card("Reminder").text
    assert sets(fire.administrator, fire.administrator.dms[-1], "Record it") == {}
    stage.advance(timedelta(hours=17))
    fire.commander.taps(fire.commander.dms[-1], "209 filed")
    stage.advance(timedelta(hours=7))
    assert reminders() == [1, 2]
    stage.advance(timedelta(days=1))
    assert reminders() == [2, 2]


@pytest.mark.parametrize(
    ("facts", "complexity", "owed"),
    [
        ({"acres": 100}, None, True),
        ({"acres": 299, "fuel": "Short Grass (1 Foot)"}, 3, False),
        ({"acres": 300, "fuel": "Short Grass (1 Foot)"}, 3, True),
        ({"acres": 100, "fuel": "Timber (Grass and Understory)"}, 3, True),
        ({"acres": 5}, 2, True),
        ({"acres": 9000, "contained": 100}, 1, False),
    ],
)
def test_which_fires_owe_a_daily_209(facts, complexity, owed):
    assert needs_209(Report("Creek", **facts), complexity) == owed


@pytest.mark.parametrize("complexity", [None, 5, 4, 3, 2, 1])
def test_an_escape_always_brings_one_required_situation_analysis(complexity):
    [analysis] = [item for item in duties(complexity, "WFDSS", escaped=True) if item.key == "analysis"]
    assert (analysis.optional, analysis.label.split()[0]) == (False, "WFDSS")


def test_periods_keep_to_the_wall_clock_and_six_months_to_the_calendar():
    night = datetime(2026, 11, 1, 3, tzinfo=ZoneInfo("America/Los_Angeles"))
    assert [f"{edge:%d %H%M %Z}" for edge in period_around(night, [time(6), time(18)])] == [
        "31 1800 PDT",
        "01 0600 PST",
    ]
    assert evaluation_due(datetime(2026, 8, 31, tzinfo=UTC)) == datetime(2027, 2, 28, tzinfo=UTC)
