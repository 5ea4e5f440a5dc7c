"""The siege's second day, which the bot prepares: a rep needs a tap for each collection, and the coordinator four."""

from datetime import datetime, time, timedelta
from functools import partial
from zoneinfo import ZoneInfo

from bot.drill.players import Player, Post, Room
from bot.drill.scenario import Look, Scene, Script, Step
from bot.drill.scenarios.siege.cast import AGENCIES, everyone_concurs, is_decided
from core.schedule import BRIEFING_AHEAD, NUDGE_AHEAD, PREPARE_AHEAD, on_day

_NARRATIVES = {
    "Meteorologist": (
        "weather: Offshore winds build tonight over the southern mountains, gusting to 45 mph, with humidity under 10%."
    ),
    "North Ops": "intel: Last night's lightning left 31 starts, all held at initial attack. Crews are at minimum.",
    "South Ops": "intel: Initial attack is light. Two engine strike teams are prepositioned for the wind event.",
}
_RED_FLAG = "/macs redflag south until tomorrow 2000"
_LITTLE = timedelta(seconds=1)


def play(room: Room) -> Script:
    zone = ZoneInfo(room.stage.bot.services.plans["calmac"].timezone)
    yield Scene("Setting up the daily cycle", timedelta(minutes=5))
    yield from _set_up(room)
    call = on_day(room.stage.clock.now().astimezone(zone).date() + timedelta(1), time(16, 30), zone)
    # Whoever holds the coordinator's seat may have chosen another time.
    if (schedule := room.status["schedule"])["daily"] != ["1630"] and schedule["next"]:
        call = datetime.fromisoformat(schedule["next"])

    def until(moment: datetime) -> timedelta:
        return max(moment - room.stage.clock.now(), timedelta()) + _LITTLE

    yield Scene("Day two: the bot prepares the call", until(call - PREPARE_AHEAD))
    yield from _early_answers(room)
    yield Scene("Those who still owe are nudged", until(call - NUDGE_AHEAD))
    yield from _nudged_answers(room)
    yield Scene("The briefing", until(call - BRIEFING_AHEAD))
    yield Scene("The second call, in four taps", until(call - timedelta(minutes=1)))
    yield from _call(room)


def _set_up(room: Room) -> Script:
    lead, commanders = room.coordinator, Room(room.stage, "commanders")
    line = "/macs schedule daily 1630, dial-in 888-555-0100 code 4102"
    yield Step(
        lead, f"Make the call daily: `{line}`", partial(lead.runs, line), lambda: room.status["schedule"]["daily"]
    )
    lines = {
        "Name who writes the weather": f"/macs brief assign weather {room.person('Meteorologist').mention}",
        "Fill a support position": f"/macs position Recorder {room.person('Recorder').mention}",
        "Have the papers sent to the commanders' channel": f"/macs distribution add <#{commanders.channel}>",
    }
    for hint, line in lines.items():
        words = " ".join(line.split()[:-1])
        yield Step(lead, f"{hint}: `{words}`, then the mention.", partial(lead.runs, line))


def _early_answers(room: Room) -> Script:
    lead, board, matrix = room.coordinator, room.card("MACS 405"), room.card("MACS 429")
    yield Step(lead, f"A Red Flag Warning is out: `{_RED_FLAG}`", partial(lead.runs, _RED_FLAG))
    for role, text in _NARRATIVES.items():
        writes = partial(room.person(role).replies, room.card("Intelligence"), text)
        yield Step(room.person(role), f"Reply under the request for intelligence: `{text.split()[0]} …`", writes)
    changed = partial(room.rep("CAL FIRE").replies, board, "T3 engines 228/8\ntype 1 crews 101/3")
    yield Step(room.rep("CAL FIRE"), "Report only what has changed, as in `T3 engines 228/8`.", changed)
    names = [each["name"] for each in room.status["incidents"]]
    if names:
        text = f"{names[min(3, len(names) - 1)]}: A 5 5 5 B 5 5 5 C 4 4 4 5"
        rates = partial(room.rep("CAL FIRE").replies, matrix, text)
        yield Step(room.rep("CAL FIRE"), f"One fire made a run overnight. Rate it again: `{text}`", rates)
    for seat in ("Cal OES", "Contract Counties", "USFS", "NPS"):
        yield Step(room.rep(seat), "Tap No change on the 405.", partial(room.rep(seat).taps, board, "No change"))
        yield Step(room.rep(seat), "Tap All ok on the 429.", partial(room.rep(seat).taps, matrix, "All ok"))
    yield Look(room.card("Scheduled call"))


def _nudged_answers(room: Room) -> Script:
    for seat in ("BIA", "BLM", "FWS"):
        for label in ("No change", "All ok"):
            if nudge := _nudge(room.rep(seat), label):
                taps = partial(room.rep(seat).taps, nudge, label)
                yield Step(room.rep(seat), f"Answer in the bot's direct message: tap {label}.", taps)


def _nudge(player: Player, label: str) -> Post | None:
    return next((post for post in reversed(player.dms) if label in post.buttons), None)


def _call(room: Room) -> Script:
    lead, card, title = room.coordinator, room.card("Scheduled call"), "Vote: adopt the priority list"
    starts, earlier_votes = partial(lead.taps, card, "Start the call"), len(room.cards(title))
    yield Step(lead, "Tap Start the call on the scheduled call's card.", starts, lambda: room.status["call"]["open"])
    call = room.card("Roll call")
    for seat in AGENCIES:
        yield Step(room.rep(seat), "Answer the roll: tap Here.", partial(room.rep(seat).taps, call, "Here"))
    proposes = partial(lead.taps, card, "Propose the list")
    yield Step(lead, "On the same card, tap Propose the list.", proposes, lambda: room.cards(title)[earlier_votes:])
    vote = room.card(title)
    yield from everyone_concurs(room, vote, ("Cal OES", "BLM", "USFS"))
    if not is_decided(vote) and "They concurred by voice" in card.buttons:
        hint = "The others concur aloud. On the scheduled call's card, tap They concurred by voice, and then Yes."
        yield Step(lead, hint, partial(lead.taps, card, "They concurred by voice"))
    yield from everyone_concurs(room, vote)
    yield Step(
        lead,
        "End the call, which issues the minutes and the combined 405.",
        partial(lead.taps, call, "End call"),
        lambda: not room.status["call"]["open"],
    )
    for form in ("422", "423", "428G"):
        yield Step(lead, f"Print another form: `/macs form {form}`", partial(lead.runs, f"/macs form {form}"))
