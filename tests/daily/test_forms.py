"""The printed forms and their tables."""

import io
import re
import zipfile
from datetime import timedelta

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from tests.copies import copied
from tests.daily.support import adopts
from tests.support import file_named, pdf_text
from tests.typesetting import opened


@pytest.fixture
@copied
def reported(group):
    board = group.coordinator.runs("/macs 405")
    group.rep("USFS").replies(board, "Engines T3: 112 assigned, 41 available, 7 ST available, 23 unfilled")
    group.rep("CAL FIRE").replies(board, "T3 engines 201/19\nT2IA crews 66/0")
    return group


def printed(room, player, words):
    before = set(room.files)
    player.runs(f"/macs form {words}")
    (name,) = set(room.files) - before
    return pdf_text(room.files[name])


def test_an_agencys_405_is_approved_by_whoever_reported_it(reported, stage):
    stage.advance(timedelta(hours=1))
    text = printed(reported, reported.rep("CAL FIRE"), "405 forest service")
    assert "Reporting Agency/Area: USFS" in text and "Engines 112 41 7 112 41 7" in text
    assert "Name: Drill USFS" in text and "Date/Time: 10/09/2026 0900 PDT" in text
    assert "Adapted" not in text and "201" not in re.sub(r"[0-9a-f]{64}", "", text)  # a hash may hold any digits
    reported.coordinator.runs("/macs 405")
    text = printed(reported, reported.coordinator, "405 USFS")
    assert "Carried from Oct 9 0900" in text and "Not approved" in text


def test_the_combined_405_adds_the_agencies_and_only_a_coordinator_approves_it(reported):
    text = printed(reported, reported.coordinator, "405")
    assert "Engines 313 60 7 313 60 7" in text and "Name: Drill Coordinator, Coordinator" in text
    assert "(MACS 405), Adapted" in text and "2IA" in text and "Page 3 of 3" in text
    assert "working copy" in printed(reported, reported.rep("USFS"), "405")


def test_the_428g_counts_strike_teams_as_their_members_and_keeps_orders_apart(reported):
    reported.coordinator.runs("/macs incident add Creek")
    order = reported.coordinator.runs("/macs order Creek")
    reported.rep("USFS").replies(order, "order 2 S/T type 3 engines")
    text = printed(reported, reported.coordinator, "428g")
    assert "201 19 112 76 313 95 23 10" in text and "Creek T3 engines 10 0 0" in text


def test_the_422_holds_the_seats_and_the_support_positions(group):
    lead = group.coordinator
    assert "Adapted" not in printed(group, lead, "422")
    lead.runs(f"/macs position recorder {group.person('Recorder').mention} and Drill Relief")
    lead.taps(lead.runs("/macs position"), "Fill")
    lead.submits(title="Resources Unit", person=group.person("Planner").id)
    text = printed(group, lead, "422")
    assert "Recorder Drill Recorder, Drill Relief" in text and "Resources Unit Drill Planner" in text
    assert "USFS: Drill USFS" in text and "Adapted" in text
    assert "Start with the position" in lead.runs("/macs position cook Drill Cook").text
    assert "Only a coordinator" in group.rep("USFS").runs("/macs position Recorder none").text
    lead.runs("/macs position Recorder none")
    assert group.status["positions"] == {"Resources Unit": ["Drill Planner"]}


def test_a_calls_end_issues_its_minutes_and_the_combined_405(reported):
    call = reported.coordinator.runs("/rollcall")
    reported.rep("USFS").replies(call, "here with the intel officer")
    reported.coordinator.replies(call, "decision: hold #two $ helicopters")
    reported.coordinator.runs("/rollcall end")
    text = pdf_text(file_named(reported, "minutes"))
    assert "USFS (Drill USFS, with the intel officer)" in text and "hold #two $ helicopters" in text
    assert "Absent: CAL FIRE" in text and "Name: Drill Coordinator" in text
    assert "313" in pdf_text(file_named(reported, "405-combined"))


def test_every_form_is_a_tap_away_and_an_adopted_one_comes_back_unchanged(reported):
    adopts(reported, {"Creek": "A 5 4 5"})
    adopted = pdf_text(file_named(reported, "macs-430"))
    reported.coordinator.runs("/macs incident add Glass")
    reported.coordinator.runs("/macs brief")
    reported.coordinator.runs("/rollcall")
    reported.coordinator.runs("/rollcall end")
    usfs = reported.rep("USFS")
    menu = usfs.taps(reported.card("Forms of the call"), "Other forms")
    assert all("I am posting" in usfs.taps(menu, label).text for label in menu.buttons[:-1])
    assert len(menu.buttons) == 11 and pdf_text(file_named(reported, "macs-430")) == adopted


def test_a_form_that_cannot_be_printed_says_why(group):
    for words, cause in [
        ("405", "No agency has reported"),
        ("428G usfs", "USFS has not reported"),
        ("405 Narnia", "no seat called"),
        ("429", "No list is adopted"),
        ("minutes", "No call has ended"),
        ("xlsx", "no tables"),
        ("422 USFS", "Only the 405 and the 428G"),
        ("999", "no form “999”"),
    ]:
        assert cause in group.coordinator.runs(f"/macs form {words}").text
    assert "no seat" in group.person("Stranger").runs("/macs form 422").text
    assert not group.files


def test_adoption_issues_the_tables_and_typed_text_is_never_a_formula(reported):
    reported.coordinator.runs("/macs incident add =SUM(A1), +cmd")
    adopts(reported, {"Creek": "A 5 4 5"})
    content = file_named(reported, ".xlsx")
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    rows = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert [row[:3] for row in rows["MACS 430"][1:]] == [[1, "Creek", "USFS"], [2, "=SUM(A1)", "+cmd"]]
    assert rows["MACS 429"][1][3:7] == ["current", 5, 4, 5]
    assert rows["MACS 405"][1] == ["Engines", "3", 313, "", 60, 7, 23]
    assert rows["MACS 428G"][3][:8] == ["Engines", "3", 201, 19, 112, 76, 313, 95]
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())


def pieces_off_the_page(content):
    """On the first pages and the last, since those between repeat them."""
    found, pages = [], list(PdfReader(io.BytesIO(content)).pages)
    for page in pages[:2] + pages[2:][-1:]:

        def visit(text, cm, tm, font, size, box=page.mediabox):
            x, y = tm[4] * cm[0] + tm[5] * cm[2] + cm[4], tm[4] * cm[1] + tm[5] * cm[3] + cm[5]
            if text.strip() and (x or y) and not (20 < x < box.width - 30 and 10 < y < box.height - 10):
                found.append((text, x, y))

        page.extract_text(visitor_text=visit)
    return found


def test_150_incidents_with_long_names_stay_on_the_page(reported):
    lead, agency = reported.coordinator, "W" * 60
    lead.runs(f"/macs agency add {agency}")
    lead.replies(reported.card("MACS 405"), f"for {agency}: VLAT air tankers 9999/9999\ndozers 1/1")
    rows = [f"{'Wolverine' * 6} Mountain Lightning Complex number {n}x,{'USFS ' * 10},{n * 999},5" for n in range(150)]
    lead.uploads(lead.runs("/macs 429"), "fires.csv", "\n".join(["name,agency,acres,contained", *rows]).encode())
    lead.runs("/rollcall")
    vote = lead.runs("/macs 430")
    lead.replies(vote, "\n".join(f"for {seat}: concur" for seat in ("CAL FIRE", "USFS", agency)))
    for line in ("/macs brief", "/macs form 422", "/macs form 423", "/macs form 428G", "/rollcall end"):
        lead.runs(line)
    forms = {name.split("-")[1]: opened(content) for name, content in reported.files.items() if name.endswith(".pdf")}
    assert set(forms) == {"405", "422", "423", "428g", "429", "430", "briefing", "minutes"}
    assert {name: off for name, content in forms.items() if (off := pieces_off_the_page(content))} == {}
    assert len(PdfReader(io.BytesIO(forms["429"])).pages) == 25
    text = pdf_text(forms["briefing"])
    assert all(f" {n}x" in text for n in range(150))
