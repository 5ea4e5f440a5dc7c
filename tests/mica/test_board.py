from functools import partial

import pytest

from bot.drill.players import Post
from tests.mica.support import County
from tests.support import CHECK_MARK, QUESTION

STAGED = {"E61": "staging", "E361": "staging", "E51": "staging"}


def test_the_worked_example_by_thread_reply(storm):
    chief, board = storm.chief, storm.board
    assert "units are needed at 71-1 and 73-1" in board.text
    assert "no supervisor, staging, ICP, net or CAD number" in board.text
    for line in (
        "area 71 supervisor C7100, staging Station 61, icp 6283 Main Street, Georgetown, net Tac 5, cad CA-AEU-1234",
        "assign 71-1 Engine 61 and e-361",
        "arrived E361",
        "conditions 71-1 can handle with E361",
        "return E61",
    ):
        assert chief.replies(board, line).reactions == CHECK_MARK
    assert "ICP 6283 Main Street, Georgetown · net Tac 5" in board.text
    assert "71-1 Main Street, water in a home · E361 (IC) · can handle with E361\nStaging: E61" in board.text
    chief.replies(board, "close 71-1\nrelease E61\nreport 71 Church Street\nmud in a garage")
    assert (storm.mica["incidents"], storm.mica["units"]) == (["73-1", "71-2"], {"E51": "staging", "E361": "staging"})
    assert "71-2 Church Street, mud in a garage" in board.text


def test_every_word_works_by_button_and_form(storm):
    def does(label, **answers):
        storm.chief.taps(storm.board, label)
        assert storm.chief.submits(**answers) == {}

    does("Area details", lead="C7100", person=storm.chief.id, net="Tac 5")
    does("Stage", typed="WT61, D2")
    does("Report", text="Church Street, mud")
    does("Assign", target="71-2", units=["E61", "WT61", "E361"])
    does("Conditions", target="71-2", text="two feet deep", units=["E61", "WT61"], ic="WT61")
    assert "E61, WT61 (IC) and E361 · two feet deep" in storm.board.text
    does("Return", units=["E361"])
    does("Lend", units=["E361"], text="a stroke")
    does("Release", units=["D2"])
    does("Move", units=["E61"], target="71-1")
    does("Close", target="71-2")
    does("Request resources", text="sandbags")
    does("Extract")
    assert storm.mica["units"] == {"E51": "staging", "E361": "lent", "E61": "71-1", "WT61": "staging"}
    assert (storm.mica["areas"][0]["net"], storm.mica["requests"], storm.vote_states[-1]) == ("Tac 5", [1], "open")


def test_area_with_only_its_number_leads_to_a_filled_in_form(storm):
    storm.dispatches("area 73 net Tac 6")
    storm.ecc.runs("/mica area 73")
    assert storm.ecc.submits(staging="Station 51") == {}
    assert "Staging Station 51 · net Tac 6" in storm.board.text
    storm.chief.replies(storm.board, "area 71")
    storm.chief.taps(storm.chief.private[-1], "Open the form")
    assert "Division 71" in storm.chief.form.text
    assert "where only the officers" in storm.chief.runs("/mica report 73").text


@pytest.mark.parametrize(
    ("line", "standing"),
    [
        ("assign 71-1 E361 E99", "E99 was never staged. Division 71 staging holds E361."),
        ("assign 71-9 E361", "There is no emergency 71-9. Open: 71-1 and 71-2."),
        ("assign 71-2 E361 E61", "E61 is on 71-1."),
        ("stage 71 E61", "E61 is on 71-1."),
        ("assign 71-2 E51", "E51 is in Division 73 staging. A move between areas goes through the Operations Chief"),
        ("stage 99 E70", "There is no division or branch 99. Active: 71 Georgetown and 73 Garden Valley."),
        ("report 86 Omo Ranch Road", "Division 86 (Pioneer) is not activated"),
        ("stage 71 2 engines", "“2” is not a unit"),
        ("return E361 E9", "E9 was never staged"),
    ],
)
def test_a_doubtful_order_moves_nothing_and_says_where_things_stand(storm, line, standing):
    storm.dispatches("assign 71-1 E61", "report 71 Church Street")
    before = storm.mica
    assert storm.chief.replies(storm.board, line).reactions == QUESTION
    assert standing in storm.board.thread[-1].text
    assert standing in storm.ecc.runs(f"/mica {line}").text
    assert storm.mica == before


def test_a_question_is_answered_in_one_tap(storm):
    chief, board = storm.chief, storm.board
    for line, label in (
        ("assign 71-1 E99", "Stage E99"),
        ("report 1200 Church Street, mud", "In 71"),
        ("assign 71-2 E99", "Move E99 to 71-2"),
        ("E61 responding to 71-1", "assign 71-1 E61"),
    ):
        reply = chief.replies(board, line)
        chief.taps(next(post for post in reversed(board.thread) if line in post.text), label)
        assert reply.reactions == CHECK_MARK
    assert storm.mica["units"] == STAGED | {"E99": "71-2", "E61": "71-1"}
    assert "71-2 1200 Church Street, mud" in board.text


def test_people_act_only_in_their_own_area(storm):
    guest, board = storm.person("Guest"), storm.board
    for player in (storm.rep("Pioneer"), storm.rep("Garden Valley"), storm.coordinator, guest):
        for line in ("release E61", "close 71-1", "assign 71-1 E61", "area 71 net Tac 9", "report 71 Main Street"):
            assert player.replies(board, line).reactions == set()
    assert (storm.mica["units"], len(storm.mica["incidents"])) == (STAGED, 2)
    assert "no seat" in guest.told
    assert "E61 is in Division 71 (Georgetown)" in storm.rep("Pioneer").runs("/mica release E61").text
    storm.coordinator.replies(board, "for Georgetown: assign 71-1 E61")
    storm.dispatches(f"area 71 supervisor {guest.mention}")
    guest.replies(board, "assign 71-1 E361")
    guest.replies(board, "release E51")
    assert storm.mica["units"] == {"E51": "staging", "E61": "71-1", "E361": "71-1"}


def test_a_move_between_areas_waits_for_the_operations_chief(storm):
    request = storm.ecc.taps(storm.ecc.runs("/mica assign 73-1 E61"), "Ask the Operations Chief")
    assert "for the Operations Chief" in storm.ecc.taps(request, "Approve the move").text
    assert storm.mica["units"] == STAGED
    storm.ops.taps(storm.ops.dms[-1], "Approve the move")
    storm.dispatches("close 73-1")
    assert (storm.mica["unit_areas"]["E61"], storm.mica["requests"]) == ("73", [])


def test_approval_does_not_pull_a_unit_off_work_that_it_took_since(storm):
    storm.dispatches("move E61 to 73-1", "assign 71-1 E61")
    assert "E61 is on 71-1. Nothing has changed" in storm.ops.taps(storm.card("Request 1"), "Approve").text
    assert storm.mica["units"]["E61"] == "71-1"


def test_the_duty_officer_acts_until_there_is_an_operations_chief(stage):
    county = County(stage, more=["Dispatcher"]).activated()
    county.dispatches("stage 71 E61", "report 73 Marshall Road")
    assert "none yet, so the ECC Duty Officer acts" in county.board.text
    assert "E61 was in Division 71 staging" in county.ecc.runs("/mica assign 73-1 E61").text


def test_requests_go_to_the_ecc_unless_they_cross_areas(storm):
    storm.chief.replies(storm.board, "request 71-1 one water tender\nrequest 71 from Garden Valley: an engine")
    own, crossing = storm.cards("Request")
    assert "for the ECC Duty Officer" in own.text
    assert "for the Operations Chief" in crossing.text
    storm.rep("Dispatcher").taps(own, "Fill")
    assert storm.rep("Dispatcher").submits(typed="WT17") == {}
    storm.ops.replies(crossing, "decline: they are as busy")
    assert (storm.mica["units"]["WT17"], storm.mica["requests"]) == ("71-1", [])
    assert "they are as busy" in storm.chief.dms[-1].text


def test_a_lent_unit_returns_to_its_division(storm):
    storm.dispatches("assign 71-1 E61", "lend E61 to a medical aid at 12 Oak Lane")
    assert "71-1 is still open, with no unit" in storm.rep("Dispatcher").told
    assert "Lent: E61 (a medical aid at 12 Oak Lane)" in storm.board.text
    assert "lent from Division 71" in storm.ecc.runs("/mica assign 71-1 E61").text
    storm.dispatches("return E61")
    assert storm.mica["units"] == STAGED


def test_editing_a_report_corrects_it_and_other_edits_move_nothing(storm):
    chief, board = storm.chief, storm.board
    report, assignment = chief.replies(board, "report 71 Chruch Street"), chief.replies(board, "assign 71-2 E61")
    report.edit("report 71 Church Street, mud")
    report.edit("report 71 Church Street, deep mud")
    assert "71-2 Church Street, deep mud" in board.text
    before = storm.mica
    for change in (*(partial(assignment.edit, f"assign 71-2 E361{end}") for end in ("", ".")), assignment.delete):
        change()
        assert any("moves nothing" in post.text and "`return E61`" in post.text for post in chief.private[-2:])
    for change in (lambda: report.edit("report 73 Church Street"), report.delete):
        change()
        assert any("`close 71-2`" in post.text for post in chief.private[-2:])
    assert storm.mica == before


def test_the_later_reply_wins_in_whatever_order_they_arrive(storm):
    client, thread = storm.stage.client, storm.board.json["ts"]
    texts = ("assign 71-1 E61\narea 71 net Tac 1", "return E61\narea 71 net Tac 2")
    replies = [client.write(storm.chief.id, storm.channel, text, thread) for text in texts]
    for reply in reversed(replies):
        client.event(reply)
        storm.stage.settle()
    assert (storm.mica["units"], storm.mica["areas"][0]["net"]) == (STAGED, "Tac 2")
    assert [Post(storm.stage, reply).reactions for reply in replies] == [CHECK_MARK, CHECK_MARK]


def test_a_closed_name_is_not_used_again_and_can_be_reopened(storm):
    storm.dispatches("close 71-1", "report 71 Church Street")
    storm.ecc.taps(storm.ecc.runs("/mica assign 71-1 E61"), "Reopen 71-1")
    assert storm.mica["incidents"] == ["71-1", "73-1", "71-2"]


def test_an_old_board_cannot_act_on_a_new_activation(storm):
    old, view = storm.board, storm.ecc.runs("/mica show")
    storm.adopts("/mica end")
    storm.activated().dispatches("stage 71 E61", "report 71 Main Street")
    storm.chief.replies(old, "assign 71-1 E61")
    assert "That activation ended" in storm.chief.told
    assert "That activation ended" in storm.ecc.taps(view, "End").text
    assert storm.mica["units"] == {"E61": "staging"}


def test_typed_text_stays_text(storm):
    storm.dispatches("report 71 <!channel> & <https://example.org|here>", "area 71 staging <!here>")
    assert not any("<!" in str(post.json) for post in (storm.board, *storm.board.thread))


@pytest.mark.parametrize("divisions", [["71"], ["85", "5", "83", "77", "81", "75", "71", "73", "86"]])
def test_the_board_stays_useful_at_200_emergencies_and_100_units(county, divisions):
    county.rep("OA Coordinator").runs(f"/mica propose 1 Flooding: {', '.join(divisions)}")
    places = [(divisions[n % len(divisions)], n // len(divisions) + 1) for n in range(200)]
    lines = [
        f"area {each} supervisor C{each}00, staging Station {each}, icp Station {each}, net Tac 5, cad 1234"
        for each in divisions
    ]
    lines += [f"report {area} {count} Long Winding Mountain Road, {'water & mud ' * 10}" for area, count in places]
    lines += [f"stage {area} E{n}" for n, (area, _) in enumerate(places[:100])]
    lines += [f"assign {area}-{count} E{n}" for n, (area, count) in enumerate(places[:80])]
    for start in range(0, len(lines), 100):
        county.dispatches(*lines[start : start + 100])
    board, names = county.board, [f"{area}-{count}" for area, count in places]
    assert "200 open emergencies, 120 with no unit. Units: 80 assigned, 20 in staging." in board.text
    assert "Cut to fit" not in board.text
    assert {*names, *(f"E{n}" for n in range(100))} <= set(board.text.translate(str.maketrans(",()", "   ")).split())
    page, seen = county.ecc.taps(board, "Show 71"), []
    while True:
        seen += [label.removeprefix("Open ") for label in page.buttons if label.startswith("Open")]
        if "Next page" not in page.buttons:
            break
        page = county.ecc.taps(page, "Next page")
    assert sorted(seen) == sorted(name for name in names if name.startswith("71-"))
    assert "Units: E" in county.ecc.taps(page, "Open").text
