"""The drill room as its people use it."""

import re
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import expect

from bot.drill.scenario import Scene, Step
from scripts.chromium import PHONE
from tests.support import AGENCIES, pdf_text

OTHERS = [seat for seat in AGENCIES if seat != "Cal OES"]


def card(page, title):
    return page.locator(
        "#messages .message", has=page.locator(".card", has_text=re.compile(f"^EXERCISE.{{0,10}}{title}"))
    ).first


def tap(where, label):
    where.get_by_role("button", name=label, exact=True).click()


def send(box, text):
    box.fill(text)
    box.press("Enter")


def concurring(room, vote, seats):
    for seat in seats:
        player = room.rep(seat)
        yield Step(player, "Concur.", partial(player.taps, vote, "Concur"), lambda: "Concur" not in vote.buttons)


@pytest.mark.typesets
def test_a_facilitator_runs_a_call_by_buttons_alone(open_room, visit):
    def reps(room):
        yield Scene("The call")
        call = room.card("Roll call")
        for seat in OTHERS:
            yield Step(room.rep(seat), "Here.", partial(room.rep(seat).taps, call, "Here"))
        yield Step(room.rep("BLM"), "Report.", partial(room.rep("BLM").replies, room.card("MACS 405"), "dozers 3/1"))
        yield from concurring(room, room.card("Vote:"), AGENCIES)

    server = open_room(reps)
    page = visit(server)
    page.get_by_role("button", name="Facilitator").click()
    tap(card(page, "roster"), "Start a roll call")
    call, room = card(page, "Roll call"), server.exercise.room

    def next_until(label):
        while not call.get_by_role("button", name=label, exact=True).count():
            before = room.status["call"]
            call.get_by_role("button", name="Next").click()
            while room.status["call"] == before:
                page.wait_for_timeout(20)
            server.exercise.stage.settle()
            page.evaluate("import('/link.js').then((link) => link.refresh())")
        tap(call, label)

    expect(call.get_by_role("button", name="Heard: NPS")).to_be_hidden()
    expect(page.locator("#cue")).to_contain_text("MACS 405")
    tap(call, "Heard: Cal OES")
    next_until("Open the 405")
    expect(card(page, "MACS 405 resource").get_by_role("row", name="Dozers")).to_contain_text("3")
    next_until("Open the 429")
    matrix, form = card(page, "MACS 429 incident"), page.get_by_role("dialog")
    tap(matrix, "Add an incident…")
    form.get_by_label("Name").first.fill("Creek")
    form.locator(".primary").click()
    expect(matrix).to_contain_text("Creek")
    tap(matrix, "Propose the list")
    expect(card(page, "Vote: adopt")).to_contain_text("ADOPTED")
    next_until("Next: end the call")

    expect(page.locator("#messages")).to_contain_text("Minutes")
    server.exercise.stage.settle()
    status = room.status
    assert (status["call"]["open"], status["priorities"]) == (False, ["Creek"])
    assert set(status["call"]["present"]) >= set(AGENCIES)
    assert server.exercise.stage.state.find(user=room.coordinator.id) == []
    if not page.locator("a.file", has_text="PDF").filter(has_text="430").count():
        card(page, "MACS 430").locator(".thread-link").click()
    link = page.locator("a.file", has_text="PDF").filter(has_text="430").first.get_attribute("href")
    assert "Creek" in pdf_text(page.request.get(server.url + link).body())


def test_a_rep_reports_corrects_and_withdraws_figures(open_room, visit):
    def script(room):
        yield Step(room.coordinator, "Open it.", partial(room.coordinator.runs, "/macs 405"))
        yield Step(room.rep("BLM"), "Report your `engines`.", print, lambda: room.status["resources"])

    def figures():
        exercise.stage.settle()
        return [(row["kind"], row["assigned"], row["available"]) for row in exercise.room.status["resources"]]

    exercise = (server := open_room(script)).begin("test")
    page = visit(server, "rep")
    board, thread = card(page, "MACS 405"), page.get_by_role("region", name="Replies")
    expect(page.locator("#cue")).to_contain_text("Report your engines.")
    expect(page.locator("#owed")).to_contain_text("MACS 405")
    tap(board, "Reply in thread")
    page.keyboard.type("T3 engines 18/30\n")
    expect(thread).to_contain_text("✓ Recorded")
    expect(thread.locator(".private")).to_contain_text("30")
    expect(page.locator("#cue")).to_contain_text("Exercise complete")
    expect(page.locator("#owed")).not_to_contain_text("MACS 405")

    tap(thread, "Edit")
    page.get_by_role("textbox", name="Your message").fill("T3 engines 18/3")
    tap(page, "Save")
    expect(board.get_by_role("row", name="Engines T3").get_by_role("cell").nth(2)).to_have_text("3")
    assert figures() == [("engine", 18, 3)]

    tap(thread, "Delete")
    tap(page.get_by_role("dialog"), "Delete")
    expect(board.get_by_role("row", name="Engines T3")).to_be_hidden()
    assert figures() == []

    Path("figures.csv").write_text("resource,assigned,available\nDozers,7,2\n")
    page.locator("#thread input[type=file]").set_input_files("figures.csv")
    expect(board.get_by_role("row", name="Dozers")).to_be_visible()
    assert figures() == [("dozer", 7, 2)]

    page.screenshot(path="map.png", clip={"x": 0, "y": 0, "width": 40, "height": 30})
    page.locator("#talk input[type=file]").set_input_files("map.png")
    expect(page.get_by_role("img", name="map.png")).to_have_js_property("naturalWidth", 40)


def test_a_rep_fills_in_the_rate_form(open_room, visit):
    def script(room):
        for line in ("/macs incident add Creek, USFS, 36000 acres", "/macs 429"):
            yield Step(room.coordinator, line, partial(room.coordinator.runs, line))

    exercise = (server := open_room(script)).begin("test")
    page = visit(server, "rep")
    tap(card(page, "MACS 429"), "Rate")
    form = page.get_by_role("dialog")
    expect(form).to_be_visible()
    for menu in form.locator("select").all()[:12]:
        menu.select_option("4")
    needs = form.get_by_label("Critical needs")
    needs.fill("4 or 5 gizmos")
    tap(form, "Rate")
    expect(needs).to_have_attribute("aria-invalid", "true")
    expect(needs).to_be_focused()
    expect(form.locator("select").first).to_have_value("4")

    needs.fill("4 S/T type 3 engines")
    needs.press("Control+Enter")
    expect(form).to_be_hidden()
    expect(card(page, "MACS 429").get_by_role("row", name="Creek")).to_contain_text("48")
    assert exercise.room.status["incidents"][0]["current"] == 48


def test_a_chief_votes_at_phone_width(open_room, visit):
    def script(room):
        yield Step(room.coordinator, "Propose.", partial(room.coordinator.runs, "/macs mode 3 south: new starts"))
        yield from concurring(room, room.card("Vote:"), OTHERS)

    exercise = (server := open_room(script)).begin("test")
    page = visit(server, "chief", PHONE)
    vote = card(page, "Vote:")
    expect(vote).to_contain_text("Still needed: Cal OES.")
    for label in ("Concur", "Stand aside", "Object"):
        box = vote.get_by_role("button", name=label).bounding_box()
        assert box["height"] >= 40
        assert 0 <= box["x"] <= PHONE["width"] - box["width"]
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    tap(vote, "Object")
    form = page.get_by_role("dialog")
    tap(form, "Object")
    expect(form).to_contain_text("Please fill this in.")
    page.keyboard.press("Escape")
    expect(form).to_be_hidden()

    tap(page, "App Home")
    tap(page.get_by_role("region", name="App Home"), "Concur")
    expect(page.get_by_role("heading", name="You owe nothing now")).to_be_visible()
    assert exercise.room.status["levels"]["south"]["mode"] == 3


def test_two_seats_mentions_by_keyboard_and_text_that_stays_text(open_room, visit):
    exercise = (server := open_room(seats=["BLM"])).begin("test")
    lead, rep = visit(server, "facilitator"), visit(server, "rep")
    box = lead.get_by_role("textbox", name="Message")
    box.press_sequentially("/macs seat NPS @bl")
    expect(lead.get_by_role("option", name="@Drill BLM")).to_be_visible()
    box.press("Enter")
    box.press("Enter")
    expect(lead.locator(".private").last).to_contain_text("@Drill BLM sits for BLM and NPS")
    expect(card(rep, "roster")).to_contain_text("NPS: @Drill BLM")
    expect(rep.locator(".private")).to_have_count(0)

    markup = "<img src=x onerror=alert(1)> <b>bold</b> &amp; <@U0COORDINATOR>"
    send(rep.get_by_role("textbox", name="Message"), f"@macsbot pl 2 south: {markup}")
    expect(card(lead, "Vote:")).to_contain_text(markup)
    expect(lead.locator(".body img, .body b")).to_have_count(0)

    send(box, "/nothing")
    expect(lead.get_by_role("alert")).to_contain_text("/nothing is not a command here")
    expect(box).to_have_value("/nothing")

    tap(lead, "1 day")
    expect(lead.locator("#clock")).to_contain_text("Sat Oct 10")
    lead.get_by_label("Your seat").select_option("rep")
    expect(lead.get_by_role("button", name="Edit")).to_have_count(1)
    tap(lead, "Restart")
    tap(lead.get_by_role("dialog"), "Restart")
    expect(card(rep, "Vote:")).to_be_hidden()
    assert server.exercise is not exercise
