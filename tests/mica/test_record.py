import io
from datetime import timedelta

import pytest
from python_calamine import CalamineWorkbook

from bot.drill import headless
from bot.drill.players import Room
from bot.drill.scenarios.storm import SCENARIO
from tests.mica.support import DIVIDE, OFFICERS
from tests.support import file_named, pdf_text


def sheet(content, name):
    cells = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(name).to_python()
    header, *rows = (row for row in cells if row[0] != "EXERCISE")
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_deactivation_closes_everything_and_posts_each_units_times(storm):
    for minutes, line in ((10, "assign 71-1 E61"), (5, "arrived E61"), (30, "close 71-1 =SUM(A1) #pumped")):
        storm.stage.advance(timedelta(minutes=minutes))
        storm.dispatches(line)
    storm.dispatches("assign 73-1 E51", "ic 73-1 E51", "return E51", "request 73 sandbags")
    vote = storm.ecc.runs("/mica end")
    storm.dispatches("report 71 Church Street")
    assert "releases 3 units and closes 2 open emergencies" in vote.text
    assert "71-2 Church Street (⚠ reported since this was proposed)" in vote.text
    storm.answers(vote, [*OFFICERS, *DIVIDE])
    assert (storm.mica, storm.board.buttons, storm.card("Request 1").buttons) == (None, [], [])
    assert "Closed with it: 73-1 and 71-2" in vote.text
    workbook = file_named(storm, "mica-record", ".xlsx")
    times = [row for row in sheet(workbook, "Unit times") if row["Unit"] == "E61"]
    assert [(row["Assignment"], row["Minutes"], row["Then"]) for row in times] == [
        ("Staging", 10, "to 71-1"),
        ("71-1", 35, "to staging"),
        ("Staging", 0, "released at deactivation"),
    ]
    assert times[1]["At scene"] == "2026-10-09 0915 PDT"
    assert [(row["Name"], row["IC"], row["Outcome"]) for row in sheet(workbook, "Emergencies")] == [
        ("71-1", "E61", "=SUM(A1) #pumped"),
        ("73-1", "E51", "Closed at deactivation."),
        ("71-2", "", "Closed at deactivation."),
    ]
    printed = pdf_text(file_named(storm, "mica-record", ".pdf"))
    for fact in ("Flooding/Georgetown", "=SUM(A1) #pumped", "Marshall Road, slide", "2026-10-09 0945 PDT"):
        assert fact in printed


def test_the_record_so_far_says_that_it_is_interim(storm):
    storm.chief.taps(storm.board, "Record so far")
    assert "interim record" in pdf_text(file_named(storm, "mica-record", ".pdf"))


def test_the_storm_drill_plays_the_worked_example_through_to_the_record(drill):
    played = drill("storm")
    files = {path.suffix: path.read_bytes() for path in played.files if "mica-record" in path.name}
    emergencies = {row["Name"]: row for row in sheet(files[".xlsx"], "Emergencies")}
    assert (emergencies["71-1"]["IC"], emergencies["71-1"]["Units"]) == ("E361", "E61, E361")
    assert {"15-1", "25-1"} <= emergencies.keys()
    assert emergencies["73-1"]["Outcome"].startswith("Extracted")
    assert "Mud and Debris/Georgetown" in pdf_text(files[".pdf"]).replace("/ ", "/")
    assert "\n".join(played.transcript).count("this is not recorded yet") == 1


@pytest.mark.exhaustive
def test_the_storm_drill_follows_a_duty_officer_who_proposes_other_areas(stage):
    room = Room(stage, "exercise").set_up(SCENARIO.plan, SCENARIO.seats)
    room.rep("ECC Duty Officer").runs("/mica propose 2 Wind: Mosquito, Rescue")
    headless.perform(room, SCENARIO, None, lambda line: None)
    assert "Wind/Georgetown" in pdf_text(file_named(room, "mica-record", ".pdf"))
