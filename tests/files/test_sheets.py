"""The MACS 405 and 429 as spreadsheets."""

from bot.files.tables import read_rows
from bot.workflows.sheets import HEADERS
from tests.files.samples import delimited, ods, xls, xlsx
from tests.support import CHECK_MARK, QUESTION, file_named

FIGURES = [["Kind", "Type", "Assigned", "Available"], ["Engines", 3, 12, 4], ["Dozers", 2, 3, 0]]


def figures(room, seat):
    rows = (row for row in room.status["resources"] if row["agency"] == seat)
    return [(row["kind"], row["type"], row["assigned"], row["available"]) for row in rows]


def test_a_405_in_any_kind_of_file_is_its_senders_reply(calmac, board):
    files = {
        "BLM": ("405.xlsx", xlsx(FIGURES)),
        "BIA": ("405.xls", xls(FIGURES)),
        "NPS": ("405.ods", ods(FIGURES)),
        "FWS": ("405.csv", delimited(FIGURES, ";").encode("utf-16")),
    }
    for seat, (name, content) in files.items():
        reply = calmac.rep(seat).uploads(board, name, content)
        assert reply.reactions == CHECK_MARK and f"Recorded for {seat}" in calmac.rep(seat).told
        assert figures(calmac, seat) == [("engine", "3", 12, 4), ("dozer", "2", 3, 0)]
    reply.delete()
    assert figures(calmac, "FWS") == []


def test_a_prefilled_405_reads_back_as_it_was_and_a_blank_one_says_nothing(calmac, board):
    blm = calmac.rep("BLM")
    blm.replies(board, "T3 engines 6/2\nT1 crews 1/0")
    blm.taps(board, "Get a sheet")
    sheet = file_named(calmac, "405", "blm")
    assert read_rows(sheet)[0] == HEADERS["405"]
    assert calmac.rep("NPS").uploads(board, "copy.xlsx", sheet).reactions == CHECK_MARK
    assert figures(calmac, "NPS") == figures(calmac, "BLM") == [("engine", "3", 6, 2), ("crew", "1", 1, 0)]

    blm.runs("/macs sheet 405 blank")
    assert blm.uploads(board, "blank.xlsx", file_named(calmac, "405", "blank")).reactions == QUESTION
    assert "no figures" in board.thread[-1].text


def test_every_row_of_the_blank_405_can_be_filled_in(calmac, board):
    calmac.coordinator.runs("/macs sheet 405")
    header, *rows = read_rows(file_named(calmac, "405", "blank"))
    filled = [[*row[:2], number, None, 1] for number, row in enumerate(rows)]
    assert calmac.rep("BLM").uploads(board, "405.xlsx", xlsx([header, *filled])).reactions == CHECK_MARK
    assert sorted(row[2] for row in figures(calmac, "BLM")) == list(range(len(rows)))


def test_a_429_sheet_holds_only_the_seats_own_ratings_and_reads_back(calmac, matrix):
    calmac.coordinator.runs("/macs incident add Alder, USFS, 200000 acres")
    calmac.coordinator.runs("/macs incident add =Birch, USFS")
    calmac.rep("NPS").replies(matrix, "Alder B1 5")
    blm = calmac.rep("BLM")
    blm.replies(matrix, "Alder A1 2")
    blm.runs("/macs sheet 429")
    rows = read_rows(file_named(calmac, "429", "blm"))
    assert rows[0] == HEADERS["429"] and list(filter(None, rows[1])) == ["Alder", "current", "2"]
    assert rows[3][:2] == ["=Birch", "current"]

    rows[3][2:], rows[4][2] = [*"543543543543", "2 dozers"], "1"
    assert blm.uploads(matrix, "mine.xlsx", xlsx(rows)).reactions == CHECK_MARK
    assert (
        calmac.status["incidents"][0] | {"name": "=Birch", "current": 48, "projected": 44}
        == calmac.status["incidents"][0]
    )
    assert "2 dozers" in blm.told


def test_a_coordinator_can_upload_a_sheet_for_a_seat_but_has_none_of_their_own(calmac, board):
    reply = calmac.coordinator.uploads(board, "405.xlsx", xlsx([["Notes"]], FIGURES, FIGURES))
    assert "for CAL FIRE" in calmac.coordinator.told and calmac.status["resources"] == []
    reply.edit("for BIA:")
    assert len(figures(calmac, "BIA")) == 2 and "Only the first" in calmac.coordinator.told


def test_the_sheet_command_offers_both(calmac):
    assert calmac.rep("BLM").runs("/macs sheet").buttons == ["MACS 405 sheet", "MACS 429 sheet"]
