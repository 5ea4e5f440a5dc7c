"""The briefing, and the narratives in it."""

from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.briefing import SECTIONS
from core.reading.narratives import Passage, read_narratives
from tests.copies import copied
from tests.daily.support import adopts
from tests.support import CHECK_MARK, QUESTION, file_named, pdf_text


@pytest.fixture
@copied
def forecaster(group):
    person = group.person("Meteorologist", outsider=True)
    group.coordinator.runs(f"/macs brief assign weather {person.mention}")
    return person


@pytest.fixture
@copied
def ask(group):
    return group.coordinator.runs("/macs brief ask")


def briefing(group):
    group.coordinator.runs("/macs brief")
    return pdf_text(file_named(group, "brief", ".pdf"))


def test_six_sections_in_order_with_red_flags_first(group, forecaster, ask):
    adopts(group, {"Creek": "A 5 4 5", "Glass": "A 1 1 1"})
    group.rep("USFS").replies(group.coordinator.runs("/macs 405"), "T3 engines 18/2")
    group.rep("USFS").replies(group.card("MACS 429"), "Creek needs 2 dozers")
    group.coordinator.runs("/macs redflag until tomorrow 2000")
    assert forecaster.replies(ask, "weather: Dry and #windy *tonight* <b>").reactions == CHECK_MARK
    group.rep("USFS").replies(ask, "creek: Crossed the river.")
    text = briefing(group)
    marks = [
        "State Weather Summary RED FLAG CONDITIONS",
        "until Oct 10 2000 PDT",
        "Dry and #windy *tonight* <b> Drill Meteorologist, Oct 9 0900 PDT",
        "Predictive Services Weekly Outlook Nobody gave this section.",
        "California Incident Situation",
        "Acres burned 1,800",
        "Current Resource Status Overall drawdown is Critical",
        "No report from CAL FIRE",
        "2 of 20",
        "National Incident Activity Summary Nobody gave this section.",
        "Significant Incidents",
        "Incident rank by day",
        "1. Creek (USFS) Crossed the river.",
        "Critical Resource Needs: 2 dozers",
    ]
    assert [text.index(mark) for mark in marks] == sorted(text.index(mark) for mark in marks)
    assert "Red Flag Warning" in group.card("Briefing").json["text"]
    assert all(file_named(group, chart, ".png").startswith(b"\x89PNG") for chart in ("ranks", "drawdown"))


def test_the_chart_follows_each_incidents_rank_over_the_days(group, stage):
    adopts(group, {"Creek": "A 5 5 5", "Glass": "A 1 1 1"})
    stage.advance(timedelta(days=1))
    adopts(group, {"Creek": "A 2 2 2", "Glass": "A 3 3 3", "Zogg": "A 4 4 4"})
    assert "10/9 10/10 Draft Zogg 1 1 Glass 2 2 2 Creek 1 3 3" in briefing(group)


def test_a_group_that_knows_nothing_says_so(group):
    text = briefing(group)
    assert all(part.title in text for part in SECTIONS.values())
    assert "No Red Flag Warning is on record" in text and "No agency has reported" in text
    assert not [name for name in group.files if name.endswith(".png")]


def test_no_all_clear_is_printed_above_a_forecast_of_red_flag_conditions(group, forecaster, ask):
    forecaster.replies(ask, "weather: A Red Flag Warning starts at noon.")
    assert "speaks of Red Flag conditions" in group.coordinator.runs("/macs brief").json["text"]


def test_an_edit_corrects_a_narrative_and_a_deletion_brings_back_the_earlier(group, forecaster, ask):
    forecaster.replies(ask, "weather: first").edit("weather: corrected")
    second = forecaster.replies(ask, "wx: second")
    assert "in place of" in forecaster.told
    assert "corrected" not in briefing(group)
    second.delete()
    assert "corrected" in briefing(group)


def test_a_late_narrative_is_flagged_and_the_issued_pdf_stays_as_it_was(group, forecaster):
    card = group.coordinator.runs("/macs brief")
    forecaster.replies(card, "weather: gusts to 60")
    assert "Added since" in card.text
    group.rep("USFS").runs("/macs form briefing")
    assert "gusts" not in pdf_text(file_named(group, "brief"))
    assert "gusts to 60" in group.coordinator.taps(card, "Post it again").text
    assert "replaced" in card.text


def test_a_narrative_lapses_after_a_day_and_the_outlook_after_a_week(group, stage, ask):
    group.coordinator.replies(ask, "weather: hot\noutlook: a dry week")
    stage.advance(timedelta(hours=25))
    text = group.coordinator.runs("/macs brief").text
    assert "a dry week" in text and "hot" not in text


def test_only_the_seated_and_the_named_may_write(group, forecaster, ask):
    stranger = group.person("Stranger")
    assert stranger.replies(ask, "thanks all").reactions == set() and not stranger.told
    assert stranger.replies(ask, "weather: snow").reactions == set() and "no seat" in stranger.told
    assert forecaster.replies(ask, "national: calm").reactions == set() and "not for National" in forecaster.told
    assert "snow" not in briefing(group)


def test_words_with_no_label_count_only_while_their_section_is_owed(group, ask):
    usfs = group.rep("USFS")
    group.coordinator.runs(f"/macs brief assign outlook {usfs.mention}")
    assert usfs.replies(ask, "will do").reactions == set()
    assert usfs.replies(ask, "High risk of large fires through next Tuesday.").reactions == CHECK_MARK
    later = usfs.replies(ask, "Risk is now high through next Friday instead.")
    assert later.reactions == QUESTION
    usfs.taps(ask.thread[-1], "Outlook")
    assert later.reactions == CHECK_MARK and "next Friday" in briefing(group)


def test_an_unclear_or_overlong_narrative_is_not_recorded(group, ask):
    for name in ("Creek North", "Creek South"):
        group.coordinator.runs(f"/macs incident add {name}")
    usfs = group.rep("USFS")
    assert usfs.replies(ask, "Creek: spotting").reactions == QUESTION
    assert ask.thread[-1].buttons == ["Creek North", "Creek South"]
    assert usfs.replies(ask, "weather:").reactions == QUESTION
    assert usfs.replies(ask, "weather: " + "hot " * 800).reactions == set() and "3,000" in usfs.told


def test_the_form_shows_a_writer_their_own_sections(group, forecaster, ask):
    forecaster.taps(ask, "Write")
    assert "Nothing is written" in forecaster.submits()["weather"]
    assert "Weekly Outlook" not in forecaster.form.text
    forecaster.submits(weather="Marine layer")
    assert "in from @Drill Meteorologist" in ask.text
    forecaster.taps(ask, "Write")
    forecaster.submits(weather="")
    assert "Wanted from @Drill Meteorologist" in ask.text


def test_a_coordinator_enters_a_gaccs_intelligence(group, ask):
    group.coordinator.replies(ask, "for South Ops: intel: two new starts")
    assert "two new starts South Ops (entered by Drill Coordinator)" in briefing(group)


def test_a_forecasters_own_headings_stay_in_the_forecast():
    typed = "Weather: hot\nWinds: NE 20\nOutlook: cooler\nat 18:00 calm"
    assert read_narratives(typed, ["Windy Fire"], ["weather"]) == [Passage(typed[9:], "weather")]
    assert [each.section for each in read_narratives(typed + "\nWindy: held", ["Windy Fire"])] == [
        "weather",
        "outlook",
        "incidents",
    ]


@given(st.lists(st.tuples(st.sampled_from(["", "weather: ", "Creek: ", "note: "]), st.text("abc 12", min_size=1))))
def test_no_words_are_lost(lines):
    passages = read_narratives("\n".join(label + words for label, words in lines), ["Creek"])
    kept = " ".join(each.text for each in passages).replace("note:", "").split()
    assert sorted(kept) == sorted(" ".join(words for _, words in lines).split())
