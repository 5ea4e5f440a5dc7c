"""What the tests of the daily cycle share. The stage starts at 0900 on Friday, October 9, 2026."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from bot.drill.players import Room
from tests.copies import copied
from tests.support import concur

PACIFIC = ZoneInfo("America/Los_Angeles")
SEATS = ["CAL FIRE", "USFS"]


def local(when):
    return datetime.fromisoformat(when).replace(tzinfo=PACIFIC)


def until(stage, when):
    """Just past that local time."""
    return local(when) - stage.clock.now() + timedelta(seconds=1)


def go_to(stage, when):
    stage.advance(until(stage, when))


@copied
def small_group(stage, name="group"):
    room = Room(stage, name).set_up("mac", SEATS)
    for seat in ("Cal OES", "Contract Counties", "BIA", "BLM", "FWS", "NPS"):
        stage.client.command(room.coordinator.id, room.channel, f"/macs agency drop {seat}")
    stage.settle()
    return room


@copied
def adopts(room, ratings):
    known = [each["name"] for each in room.status["incidents"]]
    for name in ratings.keys() - set(known):
        room.coordinator.runs(f"/macs incident add {name}, USFS, 900 acres")
    text = "\n".join(f"{name} {values}" for name, values in ratings.items())
    room.rep("USFS").replies(room.coordinator.runs("/macs 429"), text)
    concur(room, room.coordinator.runs("/macs 430"), SEATS)


def titles(room, title):
    """What each card said when it was posted."""
    return [card.json["first_text"] for card in room.cards(title)]
