"""Workflows tell their own read-backs. Under their released names they return them, unsent."""

import inspect

import pytest

from bot.commands.mica import orders
from bot.errors import Refusal
from bot.runtime.access import ANYONE
from bot.runtime.outgoing import PRIVATE, OutboxWriter
from bot.runtime.routes import Routes
from bot.ui.blocks import Button, Message
from bot.workflows.mica import emergencies, units
from bot.workflows.mica.board import Board
from core.reading.mica.orders import MicaOrder


@pytest.fixture
def told(storm, monkeypatch):
    """The text of each private message that is queued from now on."""
    texts, enqueue = [], OutboxWriter.enqueue

    def spy(self, kind, lane, body, **options):
        if kind == PRIVATE:
            texts.append(body["message"]["text"])
        enqueue(self, kind, lane, body, **options)

    monkeypatch.setattr(OutboxWriter, "enqueue", spy)
    return texts


def in_a_turn(storm, run):
    routes = Routes()
    routes.command("mica trial", ANYONE, "Run the test's code")(lambda turn, rest: run(turn))
    storm.stage.bot.services.routes.include(routes)
    storm.ecc.runs("/mica trial")


def test_a_reply_of_several_lines_gets_one_read_back_after_what_it_shows(storm, told):
    storm.dispatches("assign 71-1 E61", "show 73", "arrived E61")
    assert told == [
        "Division 73: 1 open emergency",
        "E61: assigned to 71-1, Main Street, water in a home.\nE61: at scene of 71-1, and is IC.",
    ]


def test_gathering_keeps_buttons_and_tells_nothing_from_a_block_that_raised(storm, told):
    def run(turn):
        with turn.messages.gather():
            turn.messages.tell("one")
            turn.messages.tell("tap", [Button("Retry", "mica.retry")])
            with pytest.raises(Refusal), turn.messages.gather():
                turn.messages.tell("lost")
                raise Refusal("no")
            turn.messages.tell("two")
        turn.messages.tell("three")

    in_a_turn(storm, run)
    assert told == ["tap", "one\ntwo", "three"]


def test_a_released_name_acts_and_returns_its_read_back_unsent(storm, told):
    returned = []

    def run(turn):
        returned.append(units.send(turn, Board.of(turn), "71-1", ["E61"]))
        returned.append(emergencies.close(turn=turn, board=Board.of(turn), name="73-1"))
        returned.append(orders.perform(turn, MicaOrder("show", "71")))

    in_a_turn(storm, run)
    assert returned[:2] == ["E61: assigned to 71-1, Main Street, water in a home.", "73-1 is closed."]
    assert isinstance(returned[2], Message)
    assert told == ["Done."]
    assert (storm.mica["units"]["E61"], storm.mica["incidents"]) == ("71-1", ["71-1"])


def test_a_released_name_is_a_function_with_its_old_parameters():
    assert inspect.isfunction(units.send)
    assert units.send is units.send
    assert units.send.__name__ == "send"
    assert list(inspect.signature(units.send).parameters) == [
        "turn",
        "board",
        "target",
        "units",
        "confirmed",
        "introduce",
    ]
