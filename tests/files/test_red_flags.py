"""Red Flag Warnings: their readers, and their way to the advice on mode."""

import json
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.files.contents import read_contents
from core.reading.red_flags import is_warning_text, read_red_flags
from core.red_flags import COUNTY_BY_CODE, standing
from tests.files.samples import PRODUCT, alert, alerts
from tests.support import CHECK_MARK, QUESTION

ZONE = ZoneInfo("America/Los_Angeles")
NOW = datetime(2026, 10, 9, 9, tzinfo=ZONE)  # a Friday


def local(day, hour):
    return datetime(2026, 10, day, hour, tzinfo=ZONE)


def from_json(*each):
    return read_contents(alerts(*each), "alerts.json", NOW).warnings


def areas(room):
    return [flag["areas"] for flag in room.status["red_flags"]]


@pytest.mark.parametrize("text", [PRODUCT, PRODUCT.replace("\n", "\r\n"), " ".join(PRODUCT.replace("$$", "").split())])
def test_a_whole_message_gives_its_warning_and_not_its_watch(text):
    read = read_red_flags(text, NOW)
    (warning,) = read.found
    assert (warning.issued, warning.begins, warning.ends) == (local(9, 4), local(10, 11), local(11, 18))
    assert warning.zones == ("CAZ215", "CAZ216", "CAZ217", "CAZ263")
    assert (warning.place, warning.gacc) == ("Exercise Foothills, Exercise Delta", "ONCC")
    assert read.skipped == ("Exercise Crest: a Fire Weather Watch, which is not a warning",)


@pytest.mark.parametrize(
    ("text", "begins", "ends"),
    [
        ("Red flag warning south until 1800", None, local(9, 18)),
        ("RFW for Butte County thru Sun 6pm", None, local(11, 18)),
        ("red flag from tomorrow 0600 to 2000", local(10, 6), local(10, 20)),
        ("Red Flag Warning from 0800 to 1800", None, local(9, 18)),
        ("Red Flag Warning from 8 AM to 6 PM Sunday", local(11, 8), local(11, 18)),
        ("Red Flag Warning from 2200 to 0600", local(9, 22), local(10, 6)),
        ("Red Flag Warning until midnight tonight", None, local(10, 0)),
        ("Red Flag Warning until 11 PM PDT Saturday night for wind", None, local(10, 23)),
        ("Red Flag Warning, winds 20 to 30 mph, until 10/11 0800", None, local(11, 8)),
        ("Red Flag Warning for 1000 to 3000 ft, until Sat 1800", None, local(10, 18)),
        ("...RED FLAG WARNING REMAINS IN EFFECT UNTIL 8 PM PDT THIS\nEVENING FOR WIND...", None, local(9, 20)),
        ("...RED FLAG WARNING IN EFFECT FROM 10 AM SATURDAY TO 6 PM PDT\nMONDAY...", local(10, 10), local(12, 18)),
        ("Red Flag Warning issued October 9 at 4:11AM PDT until October 10 at 8:00PM PDT by NWS", None, local(10, 20)),
        ("NWS Eureka\n300 PM PDT Mon Oct 5 2026\n...RED FLAG WARNING UNTIL 5 PM TUESDAY...", None, local(6, 17)),
    ],
)
def test_a_warning_in_words(text, begins, ends):
    assert is_warning_text(text)
    (warning,) = read_red_flags(text, NOW).found
    assert (warning.begins if warning.begins and warning.begins > NOW else None, warning.ends) == (begins, ends)


@pytest.mark.parametrize(
    "text",
    [
        "Red flag warning until 6",
        "Red Flag Warning until Sunday evening",
        "Red flag warning until 11/30 1800",
        "Red Flag Warning is cancelled",
        "Red flag warning until 1800 Sunday or Monday 10/12",
        "Red Flag Warning until Sunday.\n\nFire Weather Watch until Mon 1800",
    ],
)
def test_a_warning_with_no_sure_end_is_asked_about(text):
    read = read_red_flags(text, NOW)
    assert read.unclear and not read.found


@pytest.mark.parametrize(
    "text",
    [
        "Is there a red flag warning until 1800?",
        "Creek A3 5, red flag warning until 1800",
        "red flag conditions expected from 1400",
        "Red flag warning possible from Sat 1000 to Sun 1800",
        "NWS says no red flag warning until Sunday 1800",
        "that is a red flag to me",
    ],
)
def test_talk_of_a_warning_is_not_one(text):
    assert not is_warning_text(text)


def test_an_alert_ends_with_its_event_and_not_with_its_message():
    for fields in ({}, {"ends": None}):
        (warning,) = from_json(alert(**fields)).found
        assert (warning.ends, warning.counties) == (local(10, 20), ("Los Angeles", "Ventura"))
    assert read_contents(json.dumps({"properties": alert()}).encode(), "", NOW).warnings.found
    assert [COUNTY_BY_CODE[code] for code in ("06001", "06073", "06115")] == ["Alameda", "San Diego", "Yuba"]


def test_watches_tests_and_other_weather_are_skipped():
    read = from_json(alert(event="Fire Weather Watch"), alert(status="Test"), alert(event="Flood Warning"))
    assert not read.found and len(read.skipped) == 3
    assert not read_red_flags(PRODUCT.replace("/O.", "/T."), NOW).found
    assert from_json().found == ()


@given(st.permutations(range(3)))
def test_each_zone_follows_its_latest_bulletin_in_any_order_of_arrival(order):
    issued = from_json(
        alert(),
        alert("CAN", ["CAZ288"], sent="2026-10-09T07:00:00-07:00"),
        alert("EXT", ["CAZ358"], sent="2026-10-09T08:00:00-07:00", ends="2026-10-11T20:00:00-07:00"),
    ).found
    arrived = [issued[number] for number in order]
    assert [arrived[place] for place in standing(arrived, NOW)] == [issued[2]]
    assert standing(issued[:2], NOW) == [0] and standing(arrived, local(11, 20)) == []


@given(st.lists(st.sampled_from([*PRODUCT.split(), "\n", "until", "from", "Red Flag Warning", "2/30", "0000", "é"])))
def test_no_text_makes_the_reader_raise(words):
    text = " ".join(words)
    is_warning_text(text)
    assert all(each.ends.tzinfo for each in read_red_flags(text, NOW).found)


def test_an_uploaded_alert_advises_mode_3_in_its_area_until_it_ends(calmac, matrix):
    assert calmac.rep("USFS").uploads(matrix, "alerts.json", alerts(alert())).reactions == CHECK_MARK
    assert "until Oct 10 2000 PDT (South Ops)" in matrix.thread[-1].text
    calmac.stage.advance(timedelta(seconds=5))
    advice = calmac.cards()[-1]
    assert "Mode 3" in advice.text and "South Ops" in advice.text and "Exercise Valley" in advice.text
    calmac.stage.advance(timedelta(hours=36))
    assert areas(calmac) == [] and advice.buttons == []


def test_a_cancellation_is_not_undone_by_an_earlier_alert(calmac, matrix):
    for each in (alert(), alert("CAN", sent="2026-10-09T08:00:00-07:00"), alert()):
        calmac.coordinator.uploads(matrix, "alerts.json", alerts(each))
    assert areas(calmac) == [] and "A later message on it stands" in matrix.thread[-1].text


def test_a_warning_in_another_state_is_skipped(calmac, matrix):
    calmac.coordinator.uploads(matrix, "a.json", alerts(alert(geocode={"SAME": ["041037"], "UGC": ["ORZ624"]})))
    assert areas(calmac) == [] and "outside this group's areas" in matrix.thread[-1].text


def test_a_paste_is_recorded_once_corrected_by_an_edit_and_withdrawn_by_a_deletion(calmac, matrix):
    reply, again = (calmac.rep(seat).replies(matrix, PRODUCT) for seat in ("BLM", "NPS"))
    assert reply.reactions == again.reactions == CHECK_MARK and areas(calmac) == [["north"]] and matrix.thread == []
    again.delete()
    assert areas(calmac) == [["north"]]
    reply.edit("Red flag warning south until Sunday")
    assert reply.reactions == QUESTION and areas(calmac) == []
    reply.edit("Red flag warning south until Sunday 1800")
    assert reply.reactions == CHECK_MARK and areas(calmac) == [["south"]]
    reply.delete()
    assert areas(calmac) == []


def test_ratings_beside_a_warning_are_still_read(calmac, matrix):
    calmac.coordinator.runs("/macs incident add Alder, BLM")
    calmac.rep("BLM").replies(matrix, "Red flag warning for Butte County until 1800\nAlder A3 5")
    assert areas(calmac) == [["north"]] and calmac.status["incidents"][0]["current"] == 5


def test_a_typed_warning_is_given_its_area_and_ended_by_button(calmac):
    chief = calmac.coordinator
    assert "when it ends" in chief.runs("/macs redflag south").text
    told = chief.runs("/macs redflag winds from the north, until Sat 1800")
    assert "no area yet" in told.text
    chief.taps(told, "It is in South Ops")
    chief.runs("/macs redflag north until Sun 0800")
    assert areas(calmac) == [["south"], ["north"]] and "until Oct 10 1800" in chief.runs("/macs status").text
    assert calmac.rep("BLM").runs("/macs redflag").buttons == []
    chief.taps(chief.runs("/macs redflag"), "End")
    assert areas(calmac) == [["north"]]
    chief.runs("/macs redflag north until Sat 0800")
    assert [flag["ends"] for flag in calmac.status["red_flags"]] == ["2026-10-10T08:00:00-07:00"]
