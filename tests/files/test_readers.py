"""Files as people save them, in each layout."""

import contextlib
import io
import json
import zipfile
from datetime import UTC, date, datetime

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from bot.files import tables, workbooks
from bot.files.contents import read_contents
from bot.files.incidents import CALIFORNIA, read_incidents
from bot.files.limits import Unreadable
from bot.files.tables import is_sheet, read_rows
from core.reading.evacuations import evacuation_in
from tests.files.samples import (
    alert,
    alerts,
    calfire,
    calfire_fire,
    delimited,
    ods,
    plain,
    wfigs,
    wfigs_fire,
    xls,
    xlsx,
)

NOW = datetime(2026, 10, 9, 9, tzinfo=CALIFORNIA)
SHEET = [["name", "agency", "acres", "contained"], ["Cañon", "USFS", 36000, 5], ["Alder, East", "BLM", 12.5, ""]]
READ = [("Cañon", 36000, 5), ("Alder, East", 12.5, None)]
OLD_209 = (
    "IncidentNum,IncidentName,Date,Time,Status,Size,Containment,Est Contain Date,Evacs,"
    "#Res Threatened,#Comm Threatened,#OB/Other Threatened,Crit Rsrc 1,Crit Rsrc 2,engs-sr,engs-st\n"
    'CA-BTU-000007,ALDER,8/13/2026,1800,Update,"10,214ACRES",90Percent,8/16/26,TRUE,300,,25,"4\rdozers",None,3,2\n'
    "CA-BTU-7,Alder,8/13/2026,600,Update,900ACRES,5Percent,,FALSE,1,1,1,,,,\n"
    "CA-SHU-9,Birch,8/13/2026,15,Final,5ACRES,,,FALSE,,,,,,,\n"
    "CA-SHU-9,Birch,8/12/2026,2400,Update,5ACRES,,,FALSE,,,,,,,\n"
    "CA-KRN-1,ALDER,8/12/2026,0,Initial,2SQ MILES,,,FALSE,,,,,,,\n"
)


def facts(content):
    return [(each.name, each.acres, each.contained) for each in read_incidents(content).active]


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    separator=st.sampled_from(",;\t|"),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    order=st.permutations(range(4)),
    case=st.sampled_from([str.lower, str.upper, " {} ".format]),
    above=st.sampled_from([[], [["Fires, as of 0900; draft"], []]]),
    below=st.sampled_from([[], [[], ["Total", "", 36012.5, ""]], [[""] * 4] * 3]),
)
def test_a_sheet_reads_the_same_however_it_is_saved(encoding, separator, newline, order, case, above, below):
    rows = [[row[place] for place in order] if row else [] for row in (list(map(case, SHEET[0])), *SHEET[1:], *below)]
    assert facts(delimited([*above, *rows], separator).replace("\r\n", newline).encode(encoding)) == READ


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_workbooks_are_known_by_what_they_hold(save):
    assert is_sheet(save(SHEET), "misnamed.txt") and facts(save(SHEET)) == READ


@pytest.mark.parametrize(
    ("cells", "acres"),
    [
        (["1,234", "1 234", "1'234.5", "1.2E+03", "1234 acres", "~40"], [1234, 1234, 1234.5, 1200, 1234, 40]),
        (["1.234", "12,5", "1.234.567"], [1234, 12.5, 1234567]),
        (["1.234", "12.5"], [1.234, 12.5]),
        (["N/A", "-", "0"], [None, None, 0]),
    ],
)
def test_numbers_follow_their_columns_habit(cells, acres):
    rows = [SHEET[0], *([f"Fire {n}", "BLM", cell, ""] for n, cell in enumerate(cells))]
    read = read_incidents(delimited(rows, ";").encode())
    assert [each.acres for each in read.active] == acres and not read.skipped


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Alder,BLM,1.234,", "column acres: “1.234” could be 1,234 or about 1"),
        ("Alder,BLM,100-200,", "column acres: “100-200” is not a number"),
        ("Alder,BLM,-5,", "is not between 0"),
        ("Alder,BLM,,140", "column contained: “140” is not between 0 and 100"),
    ],
)
def test_an_unsure_cell_is_named_and_left_unknown(row, cause):
    read = read_incidents(plain(row))
    assert facts(plain(row)) == [("Alder", None, None)]
    assert read.skipped[0].what == "Alder (row 2)" and cause in read.skipped[0].why


@pytest.mark.parametrize(
    "spelled",
    ["2026-08-13 18:00", "8/13/26 1800", "8/13/2026 6:00 PM", "13.08.2026 18:00", "13-Aug-26 18:00", "46247.75"],
)
def test_the_usual_date_spellings(spelled):
    (report,) = read_incidents(f"name,acres,started\nAlder,1,{spelled}\n".encode()).reports
    assert report.started == datetime(2026, 8, 13, 18, tzinfo=CALIFORNIA)


def test_calfire_in_its_three_layouts():
    fire = calfire_fire("Alder")
    point = {"features": [{"properties": fire | {"Counties": None, "County": "Butte", "IsActive": True}}]}
    table = (
        "incident_name,incident_is_final,incident_date_last_update,incident_acres_burned,incident_containment,is_active\n"
        "Alder Fire,N,2026-10-09T07:00:00Z,1200,10,Y\nBirch Fire,N,2026-10-09T07:00:00Z,5,25,N\n"
    )
    for content in (calfire(fire), json.dumps([fire]).encode("utf-16"), json.dumps(point).encode(), table.encode()):
        assert facts(content) == [("Alder Fire", 1200, 10)]
        assert read_incidents(content).active[0].reported == datetime(2026, 10, 9, 7, tzinfo=CALIFORNIA)


@pytest.mark.parametrize(("prefix", "under"), [("attr_", "properties"), ("irwin_", "properties"), ("", "attributes")])
def test_wfigs_in_each_of_its_layers(prefix, under):
    fires = (
        wfigs_fire("Alder", UniqueFireIdentifier="2026-CABTU-000007", CpxName="Ridge Complex"),
        wfigs_fire("Alder", IncidentSize=3, ModifiedOnDateTime_dt="2026-10-01T00:00:00Z"),
        wfigs_fire("Birch", IncidentSize=None, PercentContained=None, poly_GISAcres=791.125),
        wfigs_fire("Cedar", ICS209ReportStatus="F"),
        wfigs_fire("Ridge Complex"),
    )
    alder, birch, ridge = read_incidents(wfigs(*fires, prefix=prefix, under=under)).active
    assert (alder.acres, birch.acres, birch.contained, ridge.incidents_in_complex) == (1500, 791.125, None, 1)
    assert alder.reported == datetime(2026, 10, 9, 15, tzinfo=UTC) and "number:CA-BTU-7" in alder.ids


def test_a_209_export_gives_each_incidents_latest_report():
    alder, birch, other = read_incidents(OLD_209.encode()).reports
    assert (alder.acres, alder.contained, alder.structures_threatened) == (10214, 90, 325)
    assert (alder.evacuation, alder.expected_containment) == ("in progress", date(2026, 8, 16))
    assert (alder.needs, alder.committed) == (("4 dozers",), (("engines", 13),))
    assert not birch.active and (other.acres, other.structures_threatened) == (1280, None)


def test_a_209_whose_time_is_oddly_written_is_never_passed_over_in_silence():
    for spelled in ('"1,800"', "1.8E+03", "18:00", "6:00 PM", "0.75"):
        assert facts(OLD_209.replace(",1800,", f",{spelled},").encode())[0] == ("ALDER", 10214, 90)
    (note,) = read_incidents(OLD_209.replace(",1800,", ",dusk,").encode()).skipped
    assert str(note) == "ALDER (row 2): column Time: “dusk” is not a time of day; left unknown"


def test_json_copied_out_of_a_message_and_a_decomposed_accent():
    content = b"```json\n" + calfire(calfire_fire("Can\u0303on")) + b"\n```\n"
    assert facts(content) == [("Cañon Fire", 1200, 10)]


def test_one_windows_character_does_not_spoil_the_rest():
    assert facts(plain("Cañon,BLM,1,0") + "Peña,BLM,2,0".encode("cp1252")) == [("Cañon", 1, 0), ("Peña", 2, 0)]


def test_the_later_209_layout():
    export = (
        ",ACRES,INCIDENT_ID,INCIDENT_NAME,INCIDENT_NUMBER,PCT_CONTAINED_COMPLETED,REPORT_TO_DATE,STATUS,"
        "STR_THREATENED,STR_THREATENED_RES,EVACUATION_IN_PROGRESS,CRIT_RES_NEEDS_NARR\n"
        "0,900.0,2026_1_ALDER,Alder,1,5.0,2026-08-13 18:00:00,U,40.0,30.0,True,2 crews\n"
        "1,100.0,2026_1_ALDER,Alder,1,,2026-08-12 18:00:00,I,,,False,\n"
        "2,7.0,2026_1_BIRCH,Birch,1,,2026-08-12 18:00:00,F,,,,\n"
    )
    (alder,) = read_incidents(export.encode()).active
    assert (alder.acres, alder.structures_threatened, alder.evacuation) == (900, 40, "in progress")


@pytest.mark.parametrize(
    ("prose", "fact"),
    [
        ("Evacuation orders and road closures remain in effect.", "in progress"),
        ("An evacuation warning is in place for Alder Flat.", "precautionary"),
        ("No evacuation orders are in effect.", None),
        ("Evacuation orders are in effect.\nUpdate: all have been lifted.", None),
        ("If an evacuation order is in effect, leave.", None),
        ("Evacuation Orders: see the sheriff's page", None),
    ],
)
def test_prose_is_a_fact_only_when_plainly_current(prose, fact):
    assert evacuation_in(prose) == fact


def far_corner():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        page = book.add_worksheet()
        page.write(0, 0, "name")
        page.write(1_000_000, 16_000, "x")
    return content.getvalue()


def zipped(name, content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as members:
        members.writestr(name, content)
    return archive.getvalue()


REPEATS = (
    '<table:table-row table:number-rows-repeated="900000">'
    '<table:table-cell table:number-columns-repeated="900" office:value-type="float" office:value="1"/>'
    "</table:table-row>"
)
REFUSED = {
    "empty": b"\xef\xbb\xbf \n",
    "login page": b"\n<!DOCTYPE html>\n<html><title>Sign in</title>",
    "a PDF": b"%PDF-1.7",
    "not text": bytes(range(256)),
    "JSON stops": calfire(calfire_fire("Alder"))[:90],
    "damaged at line 1": b'{"Incidents": [oops, 1, 2, 3]}',
    "nested too deeply": b'{"a":' * 100_000,
    "the feed's error": b'{"error": {"code": 499, "message": "Token Required"}}',
    "more than it sent": b'{"features": [], "properties": {"exceededTransferLimit": true}}',
    "row 6 has 5 of its 16 cells": OLD_209[:-32].encode(),
    "never closed": plain('"Alder,BLM,1,0', "Birch,BLM,1,0"),
    "row 2 has 5 cells under 4": plain("Alder,BLM,36,000,5"),
    "cut short or damaged": xlsx(SHEET)[:900],
    "damaged or not a spreadsheet": xls(SHEET)[:700],
    "zip archive": zipped("fires.csv", plain()),
    "stray cell": far_corner(),
    "more cells": ods(SHEET, REPEATS),
    "layout is not one": b"fruit,price\npear,2\n",
    "limit of 20 MB": b"x" * (20 * 2**20 + 1),
    "limit of 50,000": b"a,b\n" * 50_010,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(Unreadable, match=cause):
        read_incidents(REFUSED[cause])


def test_the_limits_are_exact(monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_UNZIPPED", 2**20)
    with pytest.raises(Unreadable, match="unzipped"):
        read_rows(zipped("xl/big.xml", bytes(2**20 + 1)))
    monkeypatch.setattr(tables, "MOST_ROWS", 10)
    monkeypatch.setattr("bot.files.incidents.MOST_ROWS", 10)
    rows = [f"Fire {number},BLM,1,0" for number in range(11)]
    assert len(facts(b"Title\n" + plain(*rows[:10], "Total,,10,"))) == 10
    with pytest.raises(Unreadable, match="more rows"):
        facts(plain(*rows))
    monkeypatch.setattr("bot.files.contents.MOST_ACTIVE", 3)
    assert read_contents(plain(*rows[:3], "Cold,BLM,1,100"), "", NOW).incidents
    with pytest.raises(Unreadable, match="4 active incidents"):
        read_contents(plain(*rows[:4]), "", NOW)


WHOLE = [OLD_209.encode(), calfire(calfire_fire("Alder")), alerts(alert()), xlsx(SHEET), ods(SHEET), plain("A,B,1,2")]


@given(st.sampled_from(WHOLE), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused_and_never_raises(whole, share, lost, noise):
    place = int(share * len(whole))
    with contextlib.suppress(Unreadable):
        read = read_contents(whole[:place] + noise + whole[place + lost :], "", NOW)
        assert read.incidents or read.warnings


@given(st.data(), st.recursive(st.none() | st.floats() | st.integers() | st.text(), st.lists, max_leaves=3))
def test_a_feed_may_hold_any_value_in_any_field(data, value):
    for fields, save in ((calfire_fire("Alder"), calfire), (wfigs_fire("Alder"), wfigs), (alert(), alerts)):
        read = read_contents(save(fields | {data.draw(st.sampled_from(list(fields))): value}), "", NOW)
        assert read.warnings or json.dumps(read.incidents.as_json(), allow_nan=False)
