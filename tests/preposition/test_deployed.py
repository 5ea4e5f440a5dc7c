"""The period, and resources that are out."""

import io
from datetime import timedelta

import pytest
from python_calamine import CalamineWorkbook

from tests.preposition.area import last_dm
from tests.support import CHECK_MARK, QUESTION, file_named, pdf_text

ENGINES, DOZERS, CREW = "E-1 1501C", "E-2 1590L", "C-1 Crew 4"


def hours(area):
    rows = CalamineWorkbook.from_filelike(io.BytesIO(file_named(area, "hours"))).get_sheet_by_index(0).to_python()
    return {
        row[1]: {name: round(n, 1) for name, n in zip(rows[0][4:-1], row[4:-1], strict=True) if n} for row in rows[1:]
    }


def test_what_the_area_cannot_fill_goes_to_its_region(area):
    area.approved()
    area.dispatch.replies(area.order, "E-1 UTF")
    assert "cannot fill E-1" in last_dm(area.region)
    rest = [f"{number} {area.row(number)[0]}" for number in ("E-2", "C-1")]
    assert area.does(area.dispatch, "To the region", resources=rest) == {}
    assert [request["state"] for request in area.status["orders"][0]["requests"]] == ["relayed"] * 3
    area.region.replies(area.order, "C-1 UTF")
    assert "Region I cannot fill C-1" in last_dm(area.duty)
    area.dispatch.replies(area.order, "order 1 type 1 helicopter")
    assert "A-1 was added to the order and is not part of Cal OES's approval" in area.news


def test_extensions_are_asked_for_and_numbered_and_a_lapse_is_announced(out):
    out.stage.advance(timedelta(hours=9, minutes=55))
    assert "Extend it" not in out.news
    out.stage.restart(timedelta(minutes=10))
    out.stage.advance(timedelta(minutes=1))
    assert out.news.count("Extend it, or release?") == 1
    out.oa.taps(out.oa.dms[-1], "Extend")
    out.oa.submits(reason="Winds hold")
    out.approve()
    assert "extension 1 to Oct 10 0900" in out.prepo.text
    out.stage.advance(timedelta(hours=15, minutes=54))
    assert "Master Mutual Aid" in out.card("Lapsed").text
    assert (out.now["state"], out.row("E-1")[-1]) == ("lapsed", "Master Mutual Aid")
    out.oa.replies(out.prepo, "extend 24: the winds are back")
    assert "Extension 2" in out.vote.text
    out.approve()
    assert "Oct 11 1100" in pdf_text(file_named(out, "extension-2"))
    out.stage.advance(timedelta(hours=1))
    out.oa.taps(out.prepo, "Hours")
    assert hours(out)["E-1"] == {"Preposition": 25, "Master Mutual Aid": 2, "Total hours": 27}


def test_an_extension_can_be_denied_or_taken_back(out):
    out.dispatch.replies(out.prepo, "extend: winds hold")
    assert "Only the OA Coordinator" in out.dispatch.told
    out.oa.replies(out.prepo, "extend 18: winds hold")
    assert "12 hours, or 24" in out.oa.told
    out.oa.replies(out.prepo, "extend: winds hold").edit("extend 24: winds hold")
    out.duty.replies(out.vote, "deny: they do not")
    assert [vote["state"] for vote in out.status["votes"]] == ["adopted", "withdrawn", "declined"]
    assert "they do not" in last_dm(out.oa)
    assert out.now["extensions"] == 0


def test_the_duty_chief_hears_of_delays_over_two_hours(out):
    out.dispatch.replies(out.prepo, "E-1 delayed 2 hours: feeding")
    assert "Check-in" not in last_dm(out.duty)
    reply = out.dispatch.replies(out.prepo, "the strike team delayed 30 min: flat tire")
    assert reply.reactions == QUESTION
    out.dispatch.taps(out.prepo.thread[-1], "E-1")
    assert reply.reactions == CHECK_MARK
    assert "E-1 1501C is delayed 2.5 h in all: flat tire" in last_dm(out.duty)
    reply.delete()
    assert "delayed 2 h" in out.row("E-1")[1]


def test_a_later_eta_on_the_order_is_a_delay(area):
    area.approved()
    area.dispatch.replies(area.order, "E-1 filled XSB 1501C etd 0930 eta 1100")
    area.dispatch.replies(area.order, "E-1 eta 1400")
    assert "delayed 3 h" in last_dm(area.duty)


def test_reassignment_backfill_and_permission(out):
    out.stage.advance(timedelta(hours=2))
    assert out.does(out.oa, "Reassign", resource=ENGINES, incident="Cave Fire", basis="local") == {}
    assert out.row("E-1")[1:] == ["On Cave Fire", "Preposition"]
    out.dispatch.replies(out.order, "E-1 cancelled: gone")
    assert "Release it instead" in out.dispatch.told
    offer = out.prepo.thread[-1]
    out.oa.taps(offer, "Backfill E-1")
    assert "E-3 already backfills" in out.oa.taps(offer, "Backfill E-1").text
    out.does(out.oa, "Reassign", resource=ENGINES, incident="Ridge Fire", basis="cfaa")
    assert out.now["resources"]["E-1"] == "Cave Fire"
    out.stage.advance(timedelta(hours=1))
    out.approve(["AREP"])
    assert out.row("E-1")[1:] == ["On Ridge Fire", "CFAA"]
    out.stage.advance(timedelta(hours=4))
    back = out.dispatch.replies(out.prepo, "1501C back")
    assert out.row("E-1")[1:] == ["Station 11", "Master Mutual Aid"]
    back.delete()
    out.oa.taps(out.prepo, "Hours")
    assert hours(out)["E-1"] == {"Preposition": 3, "CFAA": 4, "Total hours": 7}


@pytest.mark.parametrize("basis", ["abh", "lfa"])
def test_engines_never_go_for_hire_and_a_crew_only_by_agreement(out, basis):
    assert "never" in out.does(out.oa, "Reassign", resource=ENGINES, incident="Ridge Fire", basis=basis)["basis"]
    assert out.oa.submits(resource=CREW, incident="Ridge Fire", basis=basis) == {}
    out.approve(["AREP"])
    assert out.now["resources"]["C-1"] == "prepositioned"
    out.approve(["Duty Chief"])
    assert out.row("C-1")[-1] == basis.upper()


def test_release_warns_of_late_travel_and_closes_with_the_hours(out):
    out.stage.advance(timedelta(hours=11))
    assert "2200" in out.does(out.oa, "Release", travel="3")["late"]
    assert out.oa.submits(travel="3", late="rest") == {}
    assert "runs past 2200. They will rest overnight" in last_dm(out.region)
    assert out.now["state"] == "closed"
    assert hours(out)["E-2"] == {"Preposition": 12, "Master Mutual Aid": 2, "Total hours": 14}
    out.stage.advance(timedelta(hours=3))
    assert out.cards("Lapsed") == []


def test_an_emergency_release_issues_the_ics_213(out):
    assert out.does(out.dispatch, "Release", resources=[DOZERS], travel="20", emergency="Fire at home") == {}
    message = pdf_text(file_named(out, "ics-213"))
    for expected in ("Fire at home", "E-2", "1590L", "Drill Regional Coordinator", "CA-XSB-260001"):
        assert expected in message
    assert out.now["resources"] == {"E-1": "prepositioned", "E-2": "released", "C-1": "prepositioned"}


def test_a_release_on_the_order_counts_and_can_be_taken_back(out):
    reply = out.dispatch.replies(out.order, "E-1 released\nE-2 released\nC-1 released etd 2000 eta 2300")
    assert "runs past 2200" in last_dm(out.region)
    assert out.now["state"] == "closed"
    reply.delete()
    assert out.row("C-1")[1:] == ["Station 11", "Preposition"]
    out.stage.advance(timedelta(hours=13))
    assert out.now["state"] == "lapsed"


def test_the_drill_runs_from_warning_to_release(drill):
    played = drill("preposition")
    files, shown = {path.name: path for path in played.files}, played.transcript
    for expected in ("CA-OES-260001", "Extension 1 is approved", "reassigned to Drill Ridge Fire", "all released"):
        assert expected in "\n".join(shown)
    for form in ("score-sheet", "order-sheet", "approval-form"):
        assert "EXERCISE" in pdf_text(next(path for name, path in files.items() if form in name).read_bytes())


def test_each_line_of_a_reply_is_worked(out):
    out.oa.replies(out.prepo, "E-1 delayed 3 hours: flat tire\nE-2 delayed 1 hour: traffic")
    assert "delayed 3 h" in out.row("E-1")[1]
    assert "delayed 1 h" in out.row("E-2")[1]


def test_news_of_a_resource_is_never_passed_over(out):
    for line, answer in [
        ("E-1 released", "Nothing is recorded yet"),
        ("E-1 filled XSB 1502C", "MACS 420"),
        ("E-1 reassigned to the Cave Fire", "Nothing is recorded yet"),
        ("E-1 is back at Station 11", "not on an incident"),
        ("E-9 back", "E-9"),
    ]:
        before = len(out.oa.private)
        out.oa.replies(out.prepo, line)
        assert len(out.oa.private) > before, line
        assert answer in out.oa.told


def test_a_delay_on_the_way_home_is_checked_in(out):
    assert out.does(out.oa, "Release", travel="4") == {}
    out.oa.replies(out.prepo, "E-1 delayed 3 hours: flat tire")
    assert "flat tire" in last_dm(out.duty)


def test_a_release_after_the_period_says_what_is_unfunded(out):
    assert out.does(out.oa, "Release", leaves="2130", travel="0") == {}
    assert "period ends Oct 9 2100" in out.news


def test_what_a_local_department_cannot_fill_still_goes_to_the_region(area):
    area.approved()
    area.dispatch.replies(area.order, "E-1 relayed to Montecito")
    area.dispatch.replies(area.order, "E-1 UTF")
    assert "The area cannot fill E-1" in last_dm(area.region)
    area.dispatch.replies(area.order, "E-1 UTF")
    assert "Region I cannot fill E-1" in last_dm(area.duty)


def test_correcting_a_utf_takes_the_request_back_from_the_region(area):
    area.approved()
    area.dispatch.replies(area.order, "E-1 UTF").edit("E-2 UTF")
    states = {each["number"]: each["state"] for each in area.status["orders"][0]["requests"]}
    assert (states["E-1"], states["E-2"]) == ("placed", "relayed")
    assert any("E-1 is back with the area" in post.text for post in area.region.dms)
