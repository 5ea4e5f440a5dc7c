"""The script, around people who wait, stray or run ahead."""

import itertools
import time
from datetime import timedelta
from functools import partial

import pytest

from bot.drill.room.director import NotPossible
from bot.drill.room.exercise import Exercise
from bot.drill.scenario import Scene, Step
from bot.drill.scenarios import all_scenarios
from tests.room.waiting import eventually


def a_vote(room):
    lead, blm = room.coordinator, room.rep("BLM")
    yield Scene("A vote", timedelta(hours=1))
    yield Step(lead, "Propose.", partial(lead.runs, "/macs pl 2 south: new starts"), lambda: room.cards("Vote:"))
    vote = room.card("Vote:")
    yield Step(blm, "Say something.", partial(blm.replies, vote, "one moment"))
    yield Step(blm, "Concur.", partial(blm.taps, vote, "Concur"), lambda: "Concur: BLM" in vote.text)


@pytest.fixture
def seated(open_room):
    """An exercise with one role taken."""

    def take(role, script=a_vote):
        exercise = open_room(script, ["BLM"]).begin("test")
        exercise.tabs.seen("tab", exercise.roles.get(role, ""))
        return exercise.director, exercise.room

    return take


def cue(director, hint):
    return eventually(lambda: (now := director.cue) and not now.over and now.step.hint == hint and now)


def test_it_waits_for_a_held_seat_and_goes_on_once_the_step_is_done(seated):
    director, room = seated("facilitator")
    cue(director, "Propose.")
    time.sleep(0.4)
    assert room.cards("Vote:") == []
    room.coordinator.runs("/macs pl 3 north: my own reason")
    assert eventually(lambda: director.ending) == "complete"
    assert [("Concur: BLM" in vote.text, "North" in vote.text) for vote in room.cards("Vote:")] == [(True, True)]


def test_a_step_that_a_person_has_already_done_is_passed_over(seated):
    director, room = seated("rep")
    cue(director, "Say something.")
    room.rep("BLM").taps(room.card("Vote:"), "Concur")
    director.noticed(room.rep("BLM").id)
    assert eventually(lambda: director.ending) == "complete"
    assert len(room.rep("BLM").private) == 1


def test_a_skipped_step_that_the_script_needs_can_still_be_done(seated):
    director, room = seated("facilitator")
    skipped = cue(director, "Propose.")
    director.skip(skipped.id)
    assert eventually(lambda: director.missing_card) == "Vote:"
    director.do(skipped.id)
    assert eventually(lambda: director.ending) == "complete"
    with pytest.raises(NotPossible, match="moved on"):
        director.do(skipped.id)
    assert len(room.cards("Vote:")) == 1


def test_a_scripted_step_waits_for_the_skipped_step_that_it_needs(seated):
    def looks_late(room):
        yield from itertools.islice(a_vote(room), 2)
        blm = room.rep("BLM")
        yield Step(blm, "Concur.", lambda: blm.taps(room.card("Vote:"), "Concur"), lambda: blm.private)

    director, room = seated("facilitator", looks_late)
    director.skip(cue(director, "Propose.").id)
    assert eventually(lambda: director.held_up_by).step.hint == "Propose."
    room.coordinator.runs("/macs pl 2 south: at last")
    assert eventually(lambda: director.ending) == "complete"
    assert "Concur: BLM" in room.card("Vote:").text


def test_a_scripted_step_that_a_person_made_impossible_does_not_stop_the_rest(seated):
    director, room = seated("rep")
    cue(director, "Say something.")
    room.coordinator.taps(room.card("Vote:"), "Withdraw")
    director.skip(director.cue.id)
    with pytest.raises(NotPossible, match="cannot be done"):
        director.do(cue(director, "Concur.").id)
    director._tabs.seen("tab", "")
    assert eventually(lambda: director.ending) == "complete"


def test_a_script_that_cannot_follow_leaves_the_bot_answering(seated):
    def brittle(room):
        yield Scene("Start")
        yield Step(room.coordinator, "Vote.", partial(print, room.cards("Vote:")[-1]))

    director, room = seated("watch", brittle)
    assert eventually(lambda: director.ending) == "strayed"
    assert "Roster" in room.coordinator.runs("/macs roster").json["text"]


def test_nothing_is_played_to_an_empty_room_or_during_a_pause(open_room):
    exercise = open_room(a_vote, ["BLM"]).begin("test")
    time.sleep(0.3)
    exercise.director.paused = True
    exercise.tabs.seen("tab", "")
    time.sleep(0.3)
    assert exercise.director.scenes == []
    exercise.director.paused = False
    assert eventually(lambda: exercise.director.ending) == "complete"
    assert "Oct 9 1000 PDT" in exercise.room.card("Vote:").text


@pytest.mark.parametrize("name", all_scenarios())
def test_each_scenario_plays_its_first_scenes_with_every_role_held(name):
    exercise = Exercise(name, all_scenarios()[name], pace="instant")
    director, deadline = exercise.director, time.monotonic() + 600
    try:
        director.start()
        while not director.ending and len(director.scenes) < 3:
            assert time.monotonic() < deadline, (director.cue, director.missing_card)
            for role, user in exercise.roles.items():
                exercise.tabs.seen(role, user)
            if (now := director.cue) and not now.over and now.step.player.id in exercise.roles.values():
                director.do(now.id)
            time.sleep(0.01)
        assert (director.ending, director.passed) == ("", [])
    finally:
        exercise.close()
