import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.reading.mica.orders import EXAMPLES, MicaOrder, read_order
from core.reading.mica.replies import read_reply
from core.reading.typed import Question

NAMES = {"georgetown": "71", "gardenvalley": "73"}


@pytest.mark.parametrize(
    ("typed", "order"),
    [
        ("Stage Div 71: E-61, Engine 361 & wt 17.", MicaOrder("stage", "71", ("E61", "E361", "WT17"))),
        ("stage E61 in Garden Valley", MicaOrder("stage", "73", ("E61",))),
        ("`assign 71–1 E61`", MicaOrder("assign", "71-1", ("E61",))),
        ("assign E61 and E361 to 71-1", MicaOrder("assign", "71-1", ("E61", "E361"))),
        ("- please release E61, thanks", MicaOrder("release", units=("E61",))),
        ("1. stage division Georgetown Eng 61, strike team 4250C", MicaOrder("stage", "71", ("E61", "ST4250C"))),
        ("stage 71\nE61,\nE361", MicaOrder("stage", "71", ("E61", "E361"))),
        ("close out incident 71-1", MicaOrder("close", "71-1")),
        ("arrived E61 at 71-1", MicaOrder("arrived", "71-1", ("E61",))),
        ("report in 71 Main Street\n5 cars stuck\nthanks", MicaOrder("report", "71", text="Main Street, 5 cars stuck")),
        ("report Georgetown-Greenwood Road", MicaOrder("report", "", text="Georgetown-Greenwood Road")),
        (
            "report 71 Main Street; close to the creek",
            MicaOrder("report", "71", text="Main Street; close to the creek"),
        ),
        ("area 71 Tac 5", MicaOrder("area", "71", details={"net": "Tac 5"})),
        ("area 71 net Command Net 2", MicaOrder("area", "71", details={"net": "Command Net 2"})),
        ("assign E61 71-1", MicaOrder("assign", "71-1", ("E61",))),
        ("/mica return E61 to staging", MicaOrder("return", units=("E61",))),
        ("report 73 12 Marshall Road, tree down", MicaOrder("report", "73", text="12 Marshall Road, tree down")),
        ("report 71 - 12 Main Street", MicaOrder("report", "71", text="12 Main Street")),
        ("report Georgetown: Main Street", MicaOrder("report", "71", text="Main Street")),
        ("report Georgetown Road, slide", MicaOrder("report", "", text="Georgetown Road, slide")),
        ("report 71 Main Street, gas leak?", MicaOrder("report", "71", text="Main Street, gas leak?")),
        ("lend E61: B Street, chest pain", MicaOrder("lend", units=("E61",), text="B Street, chest pain")),
        ("propose level II 03:00 storm: 71 73", MicaOrder("propose", "2", text="03:00 storm", areas=("71", "73"))),
        (
            "area 71 ICP: Station 61; net=Tac 5",
            MicaOrder("area", "71", details={"command_post": "Station 61", "net": "Tac 5"}),
        ),
    ],
)
def test_orders_are_read_as_people_type_them(typed, order):
    assert read_reply(typed, NAMES) == [order]


@pytest.mark.parametrize(
    "typed",
    [
        "stage 71 2 engines",
        "stage 71 E61 1400",
        "stage 71 type3",
        "assign 71-1 E61 not E361",
        "release E61 at 1800",
        "release E61 if you can",
        "close 71-1 71-2",
        "close 71-1 when E61 is done",
        "area 71 staging Station 61 net Tac 5",
        "asign 71-1 E61",
        "E361 on scene",
        "71-1 is closed",
        "release all",
        "stage 71 E61-E361",
        "stage 71 E61 2nd",
        "close 71-1 is wrong",
        "lend E61 to 73-1",
        "return E61 to 71-1",
        "dispatch E61 to 71-1",
        "Camino, release E61",
    ],
)
def test_what_is_unsure_is_asked_about(typed):
    (found,) = read_reply(typed, NAMES)
    assert isinstance(found, Question)
    for choice in found.choices:
        assert {type(each) for each in read_reply(choice.text, NAMES)} == {MicaOrder}


@pytest.mark.parametrize(
    "typed",
    [
        "close call out there",
        "release E61?",
        "end of my shift",
        "report is coming",
        "thanks all",
        "E61 did well",
        "level of the creek is up",
        "level 2 seems right",
        "don't release E61",
        "we may release E61",
        "Report received, thanks",
    ],
)
def test_chatter_is_not_an_order(typed):
    assert read_reply(typed, NAMES) == []


@pytest.mark.parametrize(
    ("typed", "orders"),
    [
        ("close 71-1 and release E61", ["close 71-1", "release E61"]),
        ("stage 71 E61, then assign 71-1 E61", ["stage 71 E61", "assign 71-1 E61"]),
        ("report 71 Main Street; assign 71-1 E61", ["report 71 Main Street", "assign 71-1 E61"]),
        ("• report 71 Main Street\n• assign 71-1 E61", ["report 71 Main Street", "assign 71-1 E61"]),
    ],
)
def test_no_order_is_lost_in_the_words_of_another(typed, orders):
    assert read_reply(typed, NAMES) == [read_order(each, NAMES) for each in orders]


@pytest.mark.parametrize(
    ("line", "offered"), [("73 Marshall Road", "report 73 Marshall Road"), ("send E61 to 71-1", "assign 71-1 E61")]
)
def test_a_line_under_a_report_that_may_be_an_order_is_asked_about(line, offered):
    report, question = read_reply(f"report 71 Main Street\n{line}", NAMES)
    assert (report.text, [choice.text for choice in question.choices]) == ("Main Street", [offered])


@pytest.mark.parametrize("word", EXAMPLES)
def test_each_example_is_read_as_its_own_word(word):
    assert read_order(EXAMPLES[word], NAMES).word == word


@given(
    st.lists(st.sampled_from([*EXAMPLES, "71", "71-1", "E61", "to", ":", ",", "\n", "net", "²"]) | st.text(max_size=5))
)
def test_any_text_is_an_order_a_question_or_chatter(words):
    for found in read_reply(" ".join(words), NAMES):
        if isinstance(found, MicaOrder) and found.word in ("stage", "assign", "move"):
            assert found.target and found.units
