"""From the adopted list to engines: an allocation, a resource order, and a transfer of command."""

from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from bot.drill.players import Player, Post, Room
from bot.drill.scenario import Look, Scene, Script, Step
from bot.drill.scenarios.siege.cast import everyone_concurs
from core.command import USUAL_PERIODS, period_around

_OBJECTIVES = "Keep the fire east of the river road.\nReopen the state highway within 72 hours."
_LIMITS = "No dozers in the wilderness without my approval. Report costs above $2 million a day."
_BRIEFING = {
    "priorities": "Firefighter and public safety, then the evacuated towns, then the watershed.",
    "safety": "Power lines cross the north flank. No accidents to date.",
}


def play(room: Room) -> Script:
    if not room.status["priorities"]:
        return
    fire = room.status["priorities"][0]
    yield Scene("Allocating what is available", timedelta(minutes=5))
    yield from _allocation(room, fire)
    fire = next((order["name"] for order in room.status["orders"]), fire)
    yield Scene("A resource order", timedelta(minutes=5))
    yield from _order(room, fire)
    yield Scene("A transfer of command", timedelta(minutes=5))
    yield from _transfer(room, fire)


def _fills_in(player: Player, card: Post, button: str, **answers: Any) -> None:
    player.taps(card, button)
    if errors := player.submits(**answers):
        raise RuntimeError(f"the form behind {button!r} was refused: {errors}")


def _allocation(room: Room, fire: str) -> Script:
    lead, title = room.coordinator, "Vote: allocate"
    if not any(each["needs"] for each in room.status["incidents"]):
        needs = partial(room.rep("North Ops").replies, room.card("MACS 429"), f"{fire} needs 10 type 3 engines")
        yield Step(room.rep("North Ops"), "Report critical needs in the 429's thread.", needs)
    drafts = partial(lead.taps, room.card("MACS 430"), "Allocate")
    yield Step(lead, "Tap Allocate on the 430.", drafts, lambda: room.status["allocations"])
    hint = "Read the draft, change a line if you wish, and tap Put to the vote."
    yield Step(lead, hint, lambda: lead.taps(room.card("Allocation"), "Put to the vote"), lambda: room.cards(title))
    yield from everyone_concurs(room, room.card(title))


def _order(room: Room, fire: str) -> Script:
    dispatcher, title = room.rep("North Ops"), f"MACS 420: {fire}"
    yield Step(
        dispatcher,
        f"Open the order: `/macs order {fire}`",
        partial(dispatcher.runs, f"/macs order {fire}"),
        lambda: room.cards(title),
    )
    card, local = room.card(title), room.stage.clock.now().astimezone(_zone(room))
    etd, eta, later, needed = (f"{local + timedelta(minutes=minutes):%H%M}" for minutes in (30, 180, 210, 240))
    blocks = {"number": "EXERCISE-000420", "base": "County fairgrounds", "ordering_office": "Expanded dispatch"}
    blocks |= {"bearing": "045", "distance": "18 nautical", "omni": "RBL", "hazards": "Power lines on the north flank"}
    yield Step(
        dispatcher,
        "Tap Edit heading, and give the order's number.",
        partial(_fills_in, dispatcher, card, "Edit heading", **blocks),
    )
    for line, hint in (
        (f"E-90 order 1 type 3 engine needed {needed} deliver to fairgrounds place with LNF", "Place a request"),
        ("E-90 UTF", "The forest cannot fill it"),
        ("E-90 relayed to SHF", "Relay it"),
        (f"E-90 filled SHF E-31 etd {etd} eta {eta}", "It is filled"),
        ("E-90 canceled: pump failed at the station", "The engine breaks down"),
        ("E-90 reorder with MNF", "Reorder it under the same number"),
        (f"E-90 filled MNF E-44 etd {etd} eta {later}", "It is filled again"),
    ):
        yield Step(dispatcher, f"{hint}: reply `{line}`.", partial(dispatcher.replies, card, line))
    giver = room.rep("USFS")
    if notice := next((post for post in giver.dms if "adopted an allocation" in post.text), None):
        fill = partial(_fills_in, giver, notice, "Fill", unit="USFS", resource="Exercise units", etd=etd, eta=eta)
        yield Step(giver, "Your DM says what you give. Tap Fill, and name the resource.", fill)
    yield Look(card)
    yield Step(
        dispatcher,
        "Tap Issue PDF.",
        partial(dispatcher.taps, card, "Issue PDF"),
        lambda: any("420" in name for name in room.files),
    )


def _zone(room: Room) -> ZoneInfo:
    return ZoneInfo(room.stage.bot.services.plans["calmac"].timezone)


def _transfer(room: Room, fire: str) -> Script:
    dispatcher, administrator = room.rep("North Ops"), room.person("Agency Administrator")
    outgoing, incoming = room.person("Outgoing IC"), room.person("Incoming IC")
    people = {"incoming": incoming.id, "commander": outgoing.id, "administrator": administrator.id}

    def start() -> None:
        dispatcher.runs(f"/macs transfer {fire}")
        dispatcher.submits(team="Exercise Team 1", complexity="Type 1", **people)

    def shows(words: str) -> Callable[[], bool]:
        return lambda: words in card.text

    yield Step(dispatcher, f"A Type 1 team is coming: `/macs transfer {fire}`", start, lambda: room.status["transfers"])
    card = room.card("Transfer of command")
    yield Step(
        dispatcher,
        "The ordering unit is ready: reply `done 1 2 3 4 5 6 7 8`.",
        partial(dispatcher.replies, card, "done 1 2 3 4 5 6 7 8"),
    )
    yield Step(
        administrator,
        "The situation analysis is updated: reply `done 9`.",
        partial(administrator.replies, card, "done 9"),
    )
    yield Step(
        administrator,
        "Tap Briefing.",
        partial(_fills_in, administrator, card, "Briefing", **_BRIEFING),
        shows("given by"),
    )
    terms = {"objectives": _OBJECTIVES, "limits": _LIMITS}
    yield Step(
        administrator, "Tap Delegation, and sign it.", partial(_fills_in, administrator, card, "Delegation", **terms)
    )
    yield Step(
        incoming, "Tap Accept the delegation.", partial(incoming.taps, card, "Accept"), shows("accepted by both")
    )
    now = room.stage.clock.now().astimezone(_zone(room))
    begins = period_around(now + timedelta(minutes=10), USUAL_PERIODS)[1]
    for moment, hint in (
        (begins + timedelta(hours=3), "Try a time inside an operational period"),
        (begins, "Propose the start of one"),
    ):
        line = f"time {moment:%m/%d %H%M}"
        yield Step(incoming, f"{hint}: reply `{line}`.", partial(incoming.replies, card, line))
    yield Step(administrator, "Tap Agree on the time.", partial(administrator.taps, card, "Agree"), shows(", agreed"))
    yield Step(
        outgoing,
        "The counterparts are briefed: reply `done 10`.",
        partial(outgoing.replies, card, "done 10"),
        shows("All is ready"),
    )
    yield Look(card)
    yield Scene("The new operational period", begins - room.stage.clock.now() + timedelta(minutes=1))
