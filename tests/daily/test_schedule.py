"""Setting and changing the schedule."""

from datetime import UTC, time, timedelta

import pytest
from dateutil.rrule import rrulestr
from hypothesis import given
from hypothesis import strategies as st
from icalendar import Calendar

from bot.drill.players import Room
from core.reading.schedule import read_schedule
from tests.daily.support import go_to, local
from tests.support import file_named, pdf_text

NOW = local("2026-10-09 09:00")


@pytest.mark.parametrize(
    ("typed", "daily", "once", "dial_in"),
    [
        ("daily 1700", [time(17)], None, None),
        ("every day at 9 am and 5:30 pm", [time(9), time(17, 30)], None, None),
        ("1700, 0900 daily", [time(9), time(17)], None, None),
        ("daily call at 1700 PDT, 888-555-0100 code 1200", [time(17)], None, "888-555-0100 code 1200"),
        ("daily 1700 (888) 555-0100", [time(17)], None, "(888) 555-0100"),
        ("daily 2400 dial-in: Room 4, daily bridge", [time(0)], None, "Room 4, daily bridge"),
        ("tomorrow 0900 https://meet.example/a?b=1", [], "2026-10-10 09:00", "https://meet.example/a?b=1"),
        ("10/12 0900, agenda 423, phone 8885550100", [], "2026-10-12 09:00", "8885550100"),
        ("2026-11-02 0900", [], "2026-11-02 09:00", None),
        ("daily 2500", [], None, None),
        ("daily 9", [], None, None),
        ("daily 0900 except Sunday", [], None, None),
        ("daily 0900 EST", [], None, None),
        ("every Monday 0900", [], None, None),
        ("2/30 0900", [], None, None),
    ],
)
def test_reading_a_schedule(typed, daily, once, dial_in):
    wanted = read_schedule(typed, NOW)
    assert (list(wanted.daily), wanted.once, wanted.dial_in) == (daily, once and local(once), dial_in)


@given(st.lists(st.sampled_from(["daily", "0900", "25:61", "agenda", "dial-in", ",", "1/1/00", "pm"]) | st.text()))
def test_no_text_is_both_daily_and_once(words):
    wanted = read_schedule(" ".join(words), NOW)
    assert not (wanted.daily and wanted.once)


def test_the_calendar_file_follows_the_clock_change_and_leaves_out_a_canceled_day(group):
    group.coordinator.runs("/macs schedule daily 1700, dial-in 888-555-0100,,4102#; ask for <b>")
    group.coordinator.runs("/macs schedule 10/12 0700, agenda 423")
    group.coordinator.runs("/macs schedule cancel 10/11 1700")
    calendar = Calendar.from_ical(file_named(group, ".ics"))
    once, daily = calendar.events
    assert not calendar.get_missing_tzids()
    assert (once.start, once["summary"]) == (local("2026-10-12 07:00"), "MAC Group meeting (MACS 423)")
    assert daily["location"] == once["location"] == "888-555-0100,,4102#; ask for <b>"
    assert daily["exdate"].dts[0].dt == local("2026-10-11 17:00")
    in_november = rrulestr(daily["rrule"].to_ical().decode(), dtstart=daily.start).after(local("2026-11-05 00:00"))
    assert in_november.astimezone(UTC).hour == 1 and daily.start.astimezone(UTC).hour == 0


def test_typed_bare_it_opens_a_filled_in_form(group):
    lead = group.coordinator
    lead.runs("/macs schedule")
    assert "daily" in lead.submits()
    assert "daily" in lead.submits(daily="nineish")
    assert "has passed" in lead.submits(daily="0900, 1700", once="10/1 0900")["once"]
    assert not lead.submits(daily="0800, 1700", dial_in="888-555-0100")
    lead.taps(group.card("Call schedule"), "Change")
    assert not lead.submits(once="tomorrow 1300", dial_in="Room 4", agenda="423")
    text = group.card("Call schedule").text
    assert "Daily at 0800 and 1700: MAC Group conference call. Dial-in: 888-555-0100" in text
    assert "Oct 10 1300 PDT: MAC Group meeting (MACS 423). Dial-in: Room 4" in text
    assert "replaced" in group.cards("Call schedule")[0].text


def test_bad_input_changes_nothing(group):
    for typed, cause in [
        ("soon", "cannot read “soon”"),
        ("10/1 0900", "has passed"),
        ("1/1/2040 0900", "more than a year"),
        ("daily 0900, agenda brunch", "no agenda called"),
        ("daily 0100 0200 0300 0400 0500 0600 0700", "at most 6"),
        ("dial-in 888-555-0100", "No call is scheduled"),
        ("cancel tomorrow 0900", "No call is waiting"),
        ("cancel daily", "No such daily call"),
        ("off", "No call is scheduled"),
    ]:
        assert cause in group.coordinator.runs(f"/macs schedule {typed}").text
    assert "Only a coordinator" in group.rep("USFS").runs("/macs schedule daily 0900").text
    assert group.status["schedule"]["next"] is None


def test_new_daily_times_replace_the_old_and_offer_to_keep_both(group):
    lead = group.coordinator
    lead.runs("/macs schedule tomorrow 1700")
    lead.runs("/macs schedule daily 1700, 888-555-0100")
    lead.runs("/macs schedule daily 0800")
    assert (group.status["schedule"]["daily"], group.status["schedule"]["once"]) == (["0800"], [])
    lead.taps(lead.private[-1], "Keep both")
    assert "Daily at 0800 and 1700" in group.rep("USFS").mentions_bot("schedule show").text
    lead.runs("/macs schedule cancel daily 0800")
    assert group.status["schedule"] | {"daily": ["1700"], "dial_in": "888-555-0100"} == group.status["schedule"]


def test_a_prepared_call_follows_a_new_dial_in_and_stops_when_it_is_canceled(group, stage):
    group.coordinator.runs("/macs schedule daily 1045")
    card = group.card("Scheduled call")
    stale = type(card)(stage, dict(card.json))
    group.coordinator.runs("/macs schedule dial-in 888-555-0199")
    assert "888-555-0199" in card.text
    assert "Canceled: the call of Oct 9 1045" in group.coordinator.taps(card, "Cancel this call").text
    assert "That call was" in group.coordinator.taps(stale, "Start the call").text
    stage.advance(timedelta(hours=6))
    assert not group.cards("Briefing") and not group.rep("USFS").dms and not card.buttons
    go_to(stage, "2026-10-10 09:00")
    assert "Oct 10 1045" in group.card("Scheduled call").text


def test_a_canceled_call_can_be_scheduled_again(group):
    for words in ("daily 1045", "cancel next", "today 1045"):
        group.coordinator.runs(f"/macs schedule {words}")
    assert "Start the call" in group.card("Scheduled call").buttons
    assert len(group.cards("MACS 405")) == 1


def test_a_meeting_gets_its_423_and_its_agenda(group):
    group.coordinator.runs("/macs schedule today 1000, dial-in Room 4, agenda 423")
    assert "10/09/2026 1000 PDT Dial-in (adapted): Room 4" in pdf_text(file_named(group, "macs-423"))
    group.coordinator.taps(group.card("Scheduled call"), "Start the call")
    assert group.status["call"]["agenda"] == "423"


def test_a_plan_with_no_collections_gets_the_card_and_the_minutes_alone(stage):
    county = Room(stage, "county").set_up("el-dorado", [])
    county.coordinator.runs("/macs schedule today 1000, dial-in 888-555-0100")
    go_to(stage, "2026-10-09 09:59")
    card = county.card("Scheduled call")
    county.coordinator.taps(card, "Start the call")
    county.coordinator.taps(card, "End call")
    assert not county.cards("MACS") and not county.cards("Briefing")
    assert "Minutes" in pdf_text(file_named(county, "minutes"))
