from types import SimpleNamespace

import pytest

from bot.drill.players import Room
from tests.copies import copied


@pytest.fixture
@copied
def fire(stage):
    """Creek, with a commander and an administrator who hold no seat."""
    room = Room(stage, "calmac").set_up("calmac", ["USFS"])
    commander, administrator, incoming = (room.person(role) for role in ("Old IC", "Administrator", "New IC"))
    room.coordinator.runs("/macs incident add Creek, USFS, 36000 acres, south")
    card = room.rep("USFS").runs("/macs command Creek")
    room.rep("USFS").taps(card, "People and type")
    people = {"commander": commander.id, "administrator": administrator.id}
    assert room.rep("USFS").submits(**people, complexity="Type 3", team="Forest team") == {}
    return SimpleNamespace(room=room, card=card, commander=commander, administrator=administrator, incoming=incoming)
