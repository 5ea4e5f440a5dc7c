"""Incident files, from upload to the list."""

import threading
from datetime import timedelta

from sqlmodel import select
from typer.testing import CliRunner

from bot.cli import build
from bot.errors import SetupError
from bot.ops.offline import group_in
from bot.store.tables.call import Incident
from bot.workflows import uploads
from tests.files.samples import calfire, calfire_fire, epoch, plain, wfigs, wfigs_fire, xlsx
from tests.support import CHECK_MARK, QUESTION, file_named


def listed(room):
    return sorted(each["name"] for each in room.status["incidents"])


def stored(room, name):
    with room.stage.bot.services.database.reading() as db:
        rows = db.exec(select(Incident).filter_by(group_id=group_in(db, room.channel).id, name=name))
        return rows.one()


def imported(room, card, content, name="fires.json"):
    room.coordinator.uploads(card, name, content)
    return card.thread[-1]


def test_an_import_says_what_was_new_changed_closed_and_skipped(calmac, matrix):
    first = calfire(calfire_fire("Alder"), calfire_fire("Birch"), calfire_fire("Cold", Final=True), {"AcresBurned": 4})
    assert calmac.coordinator.uploads(matrix, "fires.json", first).reactions == CHECK_MARK
    told = matrix.thread[-1].text
    assert "2 new, 2 skipped" in told and "item 4: it has no incident name" in told and "already final" in told
    assert (stored(calmac, "Alder Fire").area, stored(calmac, "Alder Fire").agency) == ("north", "CAL FIRE/USFS")

    later = {"Updated": "2026-10-09T08:30:00Z"}
    second = calfire(
        calfire_fire("Alder", AcresBurned=9000, **later), calfire_fire("Birch", PercentContained=100, **later)
    )
    told = imported(calmac, matrix, second).text
    assert "Alder Fire: acres 1,200 → 9,000" in told and "Birch Fire (100% contained)" in told
    assert "2 unchanged" in imported(calmac, matrix, second).text

    assert "its report of Oct 9 0700 PDT is older than that of Oct 9 0830 PDT" in imported(calmac, matrix, first).text
    assert listed(calmac) == ["Alder Fire"] and stored(calmac, "Alder Fire").report.acres == 9000


def test_one_fire_in_two_feeds_is_one_incident_with_the_facts_of_both(calmac, matrix):
    imported(calmac, matrix, wfigs(wfigs_fire("Alder")))
    told = imported(calmac, matrix, calfire(calfire_fire("Alder", StructuresThreatened=300))).text
    assert "is Alder Fire in CAL FIRE" in told and "its 1,200 acres is older than the 1,500 on record" in told
    report = stored(calmac, "ALDER").report
    assert listed(calmac) == ["ALDER"] and (report.acres, report.structures_threatened) == (1500, 300)

    imported(calmac, matrix, calfire(calfire_fire("Alder", Updated="2026-10-09T07:30:00Z")))
    assert stored(calmac, "ALDER").report.structures_threatened is None


def test_what_a_coordinator_entered_stands_until_a_later_report(calmac, matrix):
    calmac.coordinator.runs("/macs incident add Alder, BLM, 2000 acres")
    imported(calmac, matrix, calfire(calfire_fire("Alder")))
    alder = stored(calmac, "Alder")
    assert listed(calmac) == ["Alder"] and (alder.report.acres, alder.report.contained, alder.area) == (
        2000,
        10,
        "north",
    )
    calmac.stage.advance(timedelta(hours=2))
    imported(calmac, matrix, calfire(calfire_fire("Alder", AcresBurned=2600, Updated="2026-10-09T10:30:00Z")))
    assert (stored(calmac, "Alder").report.acres, stored(calmac, "Alder").agency) == (2600, "BLM")


def test_a_finished_namesake_does_not_close_a_new_fire(calmac, matrix):
    calmac.coordinator.runs("/macs incident add Alder, BLM, 20 acres")
    imported(calmac, matrix, calfire(calfire_fire("Alder", Final=True)))
    assert listed(calmac) == ["Alder"]


def test_a_doubtful_match_waits_for_one_tap(calmac, matrix):
    imported(calmac, matrix, calfire(calfire_fire("Alder"), calfire_fire("Manzanita")))
    other = wfigs(wfigs_fire("Alder", POOCounty="Kern", GACC="OSCC"), wfigs_fire("Manzanitta"))
    first, card = imported(calmac, matrix, other), imported(calmac, matrix, other)
    assert first.buttons == [] and "different places" in card.text and len(listed(calmac)) == 2

    assert "Only a coordinator" in calmac.rep("BLM").taps(card, "A different fire").text
    calmac.coordinator.taps(card, "A different fire")
    calmac.coordinator.taps(card, "Same as Manzanita Fire")
    assert listed(calmac) == ["ALDER", "Alder Fire", "Manzanita Fire"] and card.buttons == []
    assert stored(calmac, "Manzanita Fire").report.acres == 1500
    assert "2 unchanged" in imported(calmac, matrix, other).text


def test_rows_of_one_sheet_are_different_incidents_and_are_known_again(calmac, matrix):
    sheet = plain("Alder,USFS,100,0", "Alder Fire,BLM,200,5", "Alders,NPS,300,", "<!channel> & Co,NPS,1,")
    assert "4 new" in imported(calmac, matrix, sheet, "fires.csv").text
    calmac.stage.advance(timedelta(hours=1))
    assert "4 unchanged" in imported(calmac, matrix, sheet, "fires.csv").text
    assert "<!channel>" not in str(matrix.thread[0].json)
    rows = [["Name", "Agency", "Acres", "Contained"], ["alder fire", "BLM", 200, 1], ["Alder", "USFS", 150, 0.35]]
    told = imported(calmac, matrix, xlsx(rows), "fires.xlsx").text
    assert "% contained 0 → 35" in told and "1 closed" in told


def test_a_young_fire_is_offered_the_emerging_mark(calmac, matrix):
    young = calfire_fire("Spark", AcresBurned=5, Started="2026-10-09T05:00:00Z")
    card = imported(calmac, matrix, calfire(calfire_fire("Alder", AcresBurned=90_000), young))
    assert card.buttons == ["Mark emerging"] and calmac.status["incidents"][0]["name"] == "Alder Fire"
    calmac.coordinator.taps(card, "Mark emerging")
    assert card.buttons == [] and calmac.status["incidents"][0]["name"] == "Spark Fire"


def test_a_fire_that_its_feed_drops_is_closed_only_by_a_coordinator_and_stays_closed(calmac, matrix):
    imported(calmac, matrix, calfire(calfire_fire("Alder"), calfire_fire("Birch")))
    card = imported(calmac, matrix, calfire(calfire_fire("Alder")))
    assert "No longer listed by CAL FIRE" in card.text and len(listed(calmac)) == 2
    calmac.coordinator.taps(card, "Close them")
    told = imported(calmac, matrix, calfire(calfire_fire("Birch", Updated="2026-10-09T08:00:00Z"))).text
    assert listed(calmac) == ["Alder Fire"] and "a coordinator closed it" in told


def test_an_area_comes_from_the_gacc_then_the_county_and_never_from_another_state(calmac, matrix):
    fires = (
        wfigs_fire("Alder", GACC="OSCC"),
        wfigs_fire("Birch", GACC="SWCC", POOCounty="Imperial"),
        wfigs_fire("Cedar", GACC="NWCC", POOCounty="Lake", POOState="US-OR", ModifiedOnDateTime_dt=epoch(9, 1)),
    )
    assert "no area's advice: CEDAR" in imported(calmac, matrix, wfigs(*fires)).text
    assert [stored(calmac, name).area for name in ("ALDER", "BIRCH", "CEDAR")] == ["south", "south", ""]


def test_needs_filed_on_a_209_reach_the_matrix(calmac, matrix):
    report = b"IncidentNum,IncidentName,Date,Time,Size,Crit Rsrc 1\nCA-BTU-7,Alder,10/9/2026,600,90ACRES,4 dozers\n"
    imported(calmac, matrix, report, "209.csv")
    assert "4 dozers" in matrix.text
    calmac.rep("BLM").replies(matrix, "Alder needs 1 dozer")
    calmac.stage.advance(timedelta(minutes=5))
    imported(calmac, matrix, wfigs(wfigs_fire("Alder")))
    assert stored(calmac, "Alder").report.acres == 1500 and "4 dozers" not in matrix.text


def test_only_a_coordinator_imports(calmac, matrix):
    reply = calmac.rep("BLM").uploads(matrix, "fires.json", calfire(calfire_fire("Alder")))
    assert "Only a coordinator can import" in calmac.rep("BLM").told
    assert listed(calmac) == [] and not reply.reactions


def test_a_bad_file_is_refused_whole_and_a_good_one_clears_the_question(calmac, matrix):
    whole = calfire(calfire_fire("Alder"), calfire_fire("Birch"))
    reply = calmac.coordinator.uploads(matrix, "fires.json", whole[:400])
    assert reply.reactions == QUESTION and "cut short" in matrix.thread[-1].text and listed(calmac) == []
    assert "layout is not one" in imported(calmac, matrix, b'[{"title": "x"}]').text
    assert "no ratings or incidents" in imported(calmac, matrix, b"fruit,price\npear,2\n", "shop.csv").text
    assert "20 MB" in imported(calmac, matrix, bytes(21 * 2**20), "huge.csv").text
    imported(calmac, matrix, whole)
    assert not reply.reactions


def test_a_map_is_left_for_people(calmac, matrix):
    assert not calmac.coordinator.uploads(matrix, "map.PDF", b"%PDF-1.7").reactions
    assert "Nothing in map.PDF is recorded" in calmac.coordinator.told and matrix.thread == []


def test_deleting_an_upload_undoes_it(calmac, matrix):
    imported(calmac, matrix, plain("Alder,USFS,100,0"), "fires.csv")
    wrong = plain("Alder,USFS,900,0", "Birch,BLM,5,0")
    reply = calmac.coordinator.uploads(matrix, "wrong.csv", wrong)
    reply.edit("today's fires")
    assert listed(calmac) == ["Alder", "Birch"]
    reply.delete()
    assert listed(calmac) == ["Alder"] and stored(calmac, "Alder").report.acres == 100
    imported(calmac, matrix, wrong, "right-after-all.csv")
    assert listed(calmac) == ["Alder", "Birch"]


def test_other_replies_go_on_during_a_slow_file_and_one_deleted_meanwhile_is_not_imported(calmac, matrix, monkeypatch):
    calmac.coordinator.runs("/macs incident add Alder, BLM")
    go, read = threading.Event(), uploads.read_contents
    monkeypatch.setattr(uploads, "read_contents", lambda *args: go.wait(30) and read(*args))
    calmac.stage.patient = False
    upload = calmac.coordinator.uploads(matrix, "big.csv", plain("Birch,BLM,5,0") + b"\n" * 600_000)
    upload.delete()
    rating = calmac.rep("BLM").replies(matrix, "Alder A1 4")
    for _ in range(1000):
        if (rating.reactions and calmac.coordinator.told.startswith("Reading")) or go.wait(0.02):
            break
    assert rating.reactions == CHECK_MARK and "Reading big.csv (0.6 MB)" in calmac.coordinator.told
    go.set()
    calmac.stage.bot.settle()
    assert listed(calmac) == ["Alder"]


def test_a_long_import_is_summed_up_and_its_full_list_is_a_tap_away(calmac, matrix):
    card = imported(calmac, matrix, plain(*(f"Ridge {n},USFS,{n},0" for n in range(300))), "siege.csv")
    assert "300 new" in card.text and "280 more" in card.text
    calmac.rep("NPS").taps(card, "Full list")
    assert b"Ridge 299\n" in file_named(calmac, "import-")


def test_the_command_line_imports_beside_a_running_bot(calmac, matrix, database_url, monkeypatch, tmp_path):
    def run(name, channel=calmac.channel):
        return CliRunner().invoke(build(), ["import", name, "--channel", channel])

    monkeypatch.setenv("DATABASE_URL", database_url)
    (tmp_path / "fires.csv").write_bytes(plain("Alder,USFS,100,0"))
    (tmp_path / "login.csv").write_bytes(b"<!DOCTYPE html><title>Sign in</title>")
    assert run("fires.csv").output.startswith("Imported fires.csv: 1 new.\nNew:\n  Alder\n")
    calmac.stage.settle()
    assert "1 new" in matrix.thread[-1].text and "Alder" in matrix.text
    for result, cause in (
        (run("login.csv"), "login page"),
        (run("no.csv"), "open"),
        (run("fires.csv", "C1"), "No group"),
    ):
        assert isinstance(result.exception, SetupError) and cause in str(result.exception)
