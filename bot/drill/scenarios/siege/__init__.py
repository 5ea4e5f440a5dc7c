"""A statewide fire siege, run by CalMAC."""

from datetime import UTC, datetime
from pathlib import Path

from bot.drill.players import Room
from bot.drill.scenario import Scenario, Script
from bot.drill.scenarios.siege import first_call, orders, second_day
from bot.drill.scenarios.siege.cast import AGENCIES, GACCS


def play(room: Room, incidents: Path | None) -> Script:
    yield from first_call.play(room, incidents)
    yield from second_day.play(room)
    yield from orders.play(room)


SCENARIO = Scenario(
    title="A CalMAC siege",
    about="Eight agencies report their resources, rate the fires and agree on a priority list, two days running.",
    start=datetime(2027, 8, 19, 23, 30, tzinfo=UTC),
    plan="calmac",
    seats=(*AGENCIES, "NMAC", *GACCS),
    roles={"facilitator": "Coordinator", "rep": "BLM", "chief": "Cal OES"},
    play=play,
)
