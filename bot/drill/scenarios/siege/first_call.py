"""The siege's first call, from the roll to the minutes."""

from datetime import timedelta
from functools import partial
from pathlib import Path

from bot.drill.players import Post, Room
from bot.drill.scenario import Look, Scene, Script, Step
from bot.drill.scenarios.siege import raters
from bot.drill.scenarios.siege.cast import AGENCIES, FIGURES, GACCS, everyone_concurs, fictional_feed, is_decided
from bot.errors import SetupError
from bot.files.incidents import read_incidents
from bot.files.tables import Unreadable
from bot.views import rollcall
from core.incidents import Report

MOST_RATED = 8


def play(room: Room, incidents: Path | None) -> Script:
    name = incidents.name if incidents else "exercise-fires.json"
    feed = incidents.read_bytes() if incidents else fictional_feed(room.stage.clock.now() - timedelta(hours=9))
    try:
        reports = list(read_incidents(feed, name).active)
    except Unreadable as cause:
        raise SetupError(f"--incidents cannot be read: {cause}") from None
    if not reports:
        raise SetupError(f"--incidents: {name} holds no active incident.")
    lead = room.coordinator
    yield Scene("Day one: the roll")
    levels = "/macs levels north mode 3 pl 3, south mode 2 pl 3, national pl 4"
    yield Step(lead, f"Record the levels that stand: `{levels}`", partial(lead.runs, levels))
    yield Step(
        lead,
        "Tap Start a roll call on the roster.",
        lambda: lead.taps(room.card("Roster"), "Start a roll call"),
        lambda: room.cards("Roll call"),
    )
    call = room.card("Roll call")
    yield from _roll(room, call)
    yield Scene("Resource status", timedelta(minutes=5))
    yield from _reach(room, call, "Intel briefing")
    yield from _resource_status(room, call)
    yield Scene("Rating the fires", timedelta(minutes=10))
    yield from _reach(room, call, "Review the MACS 429")
    yield from _ratings(room, call, name, feed, reports, is_fictional=incidents is None)
    yield Scene("The priority list", timedelta(minutes=10))
    yield from _reach(room, call, "Statewide incident")
    yield from _priorities(room, call)
    yield Scene("Preparedness level, and the close", timedelta(minutes=5))
    yield from _reach(room, call, "Significant issues")
    yield from _close(room, call)


def _reach(room: Room, call: Post, title: str) -> Script:
    """Moves the call on to an item, unless the facilitator is already there or past it."""
    titles = [item.title for item in room.stage.bot.services.plans["calmac"].agendas[0].items]
    goal = next(n for n, each in enumerate(titles) if each.startswith(title))

    def place() -> tuple[int, str]:
        now = room.stage.status(room.channel, rollcall.status)["call"]
        return (titles.index(now["item"]) if now["open"] and now["item"] in titles else len(titles)), now["step"]

    def has_left(before: tuple[int, str]) -> bool:
        return place() != before

    while (here := place())[0] < goal:
        words = next((line[2:] for line in call.text.splitlines() if line.startswith("> ")), "")
        hint = f"Read out “{words}” Then tap Next."
        yield Step(room.coordinator, hint, partial(room.coordinator.taps, call, "Next"), partial(has_left, here))
        if not has_left(here):
            return


def _says(room: Room, seat: str, card: Post, text: str, hint: str) -> Step:
    return Step(room.rep(seat), hint, partial(room.rep(seat).replies, card, text))


def _roll(room: Room, call: Post) -> Script:
    for seat in ("CAL FIRE", "Cal OES", "Contract Counties", "BLM", "FWS", "NPS", "NMAC", *GACCS):
        yield Step(room.rep(seat), "Answer the roll: tap Here.", partial(room.rep(seat).taps, call, "Here"))
    yield _says(
        room, "USFS", call, "here with the regional intel officer", "Reply `here with …` in the roll call's thread."
    )
    heard = partial(room.coordinator.taps, call, "Heard: BIA")
    if "Heard: BIA" in call.buttons:
        yield Step(room.coordinator, "BIA answered by voice only: tap Heard: BIA.", heard)
    yield Look(call)


def _resource_status(room: Room, call: Post) -> Script:
    lead = room.coordinator
    yield Step(lead, "Tap Open the 405.", partial(_opens, room, call, "405"), lambda: room.cards("MACS 405"))
    board = room.card("MACS 405")
    replies: dict[str, Post] = {}

    def report(seat: str) -> None:
        replies[seat] = room.rep(seat).replies(board, FIGURES[seat])

    for seat in AGENCIES:
        hint = f"Report in the 405's thread, as in `{FIGURES[seat].splitlines()[0]}`, or tap Report."
        yield Step(room.rep(seat), hint, partial(report, seat))
    if "BLM" in replies:
        yield Step(
            room.rep("BLM"),
            "The read-back shows a slip, 30 for 3. Edit the reply.",
            partial(replies["BLM"].edit, "T3 engines 18/3"),
        )
    else:
        hint = "The read-back shows a slip: you have 3 available, not 30. Edit your reply, or send `T3 engines 18/3`."
        yield _says(room, "BLM", board, "T3 engines 18/3", hint)
    if question := next((post for post in board.thread if post.buttons and "@Drill FWS" in post.text), None):
        yield Step(
            room.rep("FWS"),
            "Answer the bot's question with one tap.",
            partial(room.rep("FWS").taps, question, question.buttons[0]),
        )
    yield _says(
        room,
        "North Ops",
        call,
        "Dry lightning is forecast for the north coast tonight.",
        "Comment in the roll call's thread.",
    )
    yield Look(board)


def _opens(room: Room, call: Post, form: str) -> None:
    """By the roll call's button, unless the facilitator has gone on past it."""
    if f"Open the {form}" in call.buttons:
        room.coordinator.taps(call, f"Open the {form}")
    else:
        room.coordinator.runs(f"/macs {form}")


def _ratings(room: Room, call: Post, name: str, feed: bytes, reports: list[Report], *, is_fictional: bool) -> Script:
    lead = room.coordinator
    yield Step(lead, "Tap Open the 429.", partial(_opens, room, call, "429"), lambda: room.cards("MACS 429"))
    matrix = room.card("MACS 429")
    hint = "Upload today's incident feed in the 429's thread."
    yield Step(
        room.person("Chair"),
        hint,
        partial(_uploads, room, matrix, name, feed),
        lambda: len(room.status["incidents"]) >= len(reports),
    )
    if is_fictional:
        line = "/macs incident add Sparrow Flat, CAL FIRE, 60 acres, south, emerging"
        yield Step(lead, f"A new start is reported: `{line}`", partial(lead.runs, line))
    names = [report.name for report in reports]
    rated = sorted(
        (each for each in reports if raters.has_facts(each) and names.count(each.name) == 1),
        key=raters.weight,
        reverse=True,
    )[:MOST_RATED]
    if rated:
        for seat, leaning in raters.LEANINGS.items():
            text = "\n".join(raters.rating(report, leaning) for report in rated)
            yield _says(room, seat, matrix, text, "Rate the fires: tap Rate, or reply as in `NAME A 5 4 5`.")
        first, second = rated[0].name, rated[min(1, len(rated) - 1)].name
        yield _says(room, "NPS", matrix, f"{first}: evac 1, natural 5", "Give your own view of one fire.")
        yield _says(
            room,
            "CAL FIRE",
            matrix,
            f"{first} needs 4 S/T type 3 engines, 6 type 1 crews, 2 DIVS",
            "Report critical needs.",
        )
        yield _says(
            room,
            "USFS",
            matrix,
            f"{second} needs 10 type 3 engines, 8 type 1 crews, 2 type 1 helicopters",
            "Report needs, as in `NAME needs 8 type 1 crews`.",
        )
        yield _says(
            room, "USFS", matrix, f"{second} projected: A1 5, A3 5", "Give a projection, as in `NAME projected: A1 5`."
        )
    for seat in ("Cal OES", "Contract Counties", "BIA", "FWS"):
        yield Step(
            room.rep(seat),
            "If you agree with the ratings on show, tap All ok.",
            partial(room.rep(seat).taps, matrix, "All ok"),
        )
    yield Look(matrix)


def _uploads(room: Room, matrix: Post, name: str, feed: bytes) -> None:
    chair = room.person("Chair")
    room.coordinator.runs(f"/macs seat Chair {chair.mention}")
    chair.uploads(matrix, name, feed)


def _priorities(room: Room, call: Post) -> Script:
    lead, title = room.coordinator, "Vote: adopt the priority list"
    yield Step(
        lead,
        "Tap Propose the list.",
        lambda: lead.taps(room.card("MACS 429"), "Propose the list"),
        lambda: room.cards(title),
    )
    vote = room.card(title)
    yield _says(
        room,
        "NPS",
        vote,
        "object: I want to hear the evacuation numbers for the top fire first",
        "Object, with your reason.",
    )
    yield from everyone_concurs(room, vote, ("CAL FIRE", "Cal OES", "Contract Counties", "BLM", "USFS"))
    if not is_decided(vote):
        yield Step(
            room.rep("FWS"),
            "None of these is your fire: tap Stand aside.",
            partial(room.rep("FWS").taps, vote, "Stand aside"),
        )
        yield Step(
            lead,
            "BIA concurs by voice: reply `for BIA: concur`, or tap Enter or excuse.",
            partial(lead.replies, vote, "for BIA: concur"),
        )
    yield Look(vote)
    yield from everyone_concurs(room, vote)


def _close(room: Room, call: Post) -> Script:
    lead, north, title = room.coordinator, room.rep("North Ops"), "Vote: PL 3 to PL 4 for North Ops"
    if room.status["levels"]["north"]["pl"] == 3:
        proposes = partial(north.mentions_bot, "pl 4 north: hand crews are at minimum drawdown")
        yield Step(north, "Propose PL 4: `@macsbot pl 4 north: your reason`", proposes, lambda: room.cards(title))
        yield from everyone_concurs(room, room.card(title))
    yield from _reach(room, call, "Confirm decisions")
    action = f"action: {room.rep('USFS').mention} ask NICC for ten more crews by 2000"
    yield Step(
        lead,
        "Record a decision and an action item in the roll call's thread.",
        partial(lead.replies, call, f"decision: hold two helicopters for initial attack\n{action}"),
    )
    yield from _reach(room, call, "Confirm the next call")
    if any(label.startswith("Meet tomorrow") for label in call.buttons):
        yield Step(lead, "Set the next call: tap Meet tomorrow.", partial(lead.taps, call, "Meet tomorrow"))
    yield Step(
        lead,
        "End the call, which posts the minutes.",
        partial(lead.taps, call, "End call"),
        lambda: not room.status["call"]["open"],
    )
