"""Every Python name that a release offered still works at its old path."""

import gzip
import inspect
import json
import subprocess
import sys
from datetime import timedelta
from importlib import import_module
from pathlib import Path

import pytest
from sqlmodel import select

from bot.store.tables.foundation import Document
from tests.support import pdf_text

KEPT = sorted(Path(__file__).parent.glob("fixtures/surface-*.json.gz"))


def fault_in(name, parameters):
    module, _, path = name.partition(":")
    first, _, member = path.partition(".")
    try:
        thing = getattr(import_module(module), first)
        if member and any(member in inspect.get_annotations(each) for each in inspect.getmro(thing)):
            return None  # a field, which only an instance has
        thing = getattr(thing, member) if member else thing
    except (ImportError, AttributeError) as error:
        return f"{name}: {error}"
    if parameters:
        taken = inspect.signature(thing.__init__ if inspect.isclass(thing) else thing).parameters
        if lost := set(parameters) - set(taken):
            return f"{name} no longer takes {sorted(lost)}"
    return None


@pytest.mark.parametrize("kept", KEPT, ids=lambda path: path.name)
def test_every_released_name_and_parameter_is_still_there(kept):
    offered = json.loads(gzip.decompress(kept.read_bytes()))
    assert len(offered) > 2_000
    faults = [fault for name, parameters in offered.items() if (fault := fault_in(name, parameters))]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("old", ["bot.slack.carriers.courier", "bot.dispatch.replies", "core.mica.orders"])
def test_an_old_path_can_be_the_first_import(old):
    subprocess.run([sys.executable, "-c", f"import {old}"], check=True, cwd=Path(__file__).parent.parent)


def test_a_server_started_before_the_upgrade_can_still_typeset(calmac):
    calmac.rep("BLM").replies(calmac.coordinator.runs("/macs 405"), "dozers 2/1")
    calmac.coordinator.runs("/macs form 405")
    with calmac.stage.bot.services.database.reading() as db:
        document = db.exec(select(Document)).one()
    job = json.dumps([document.template, document.data, "pdf"]).encode()
    made = subprocess.run([sys.executable, "-P", "-m", "bot.files.apart"], input=job, capture_output=True, check=True)
    assert "405" in pdf_text(made.stdout)


def test_an_old_path_is_the_same_module_and_an_unknown_one_is_still_an_error():
    assert import_module("bot.slack.inbox") is import_module("bot.runtime.inbox")
    with pytest.raises(ModuleNotFoundError):
        import_module("bot.dispatch.nothing")
    with pytest.raises(ImportError):
        from bot.desk import Nothing  # noqa: F401


def test_old_parameter_and_field_names_are_taken():
    from bot.access import ANYONE
    from bot.routes import Thread

    thread = Thread(run=print, who=ANYONE, speaks=len, withdraw=None)
    assert thread.speaks is thread.is_answer is len


def test_a_feature_written_for_the_first_release_still_runs(calmac):
    from bot.access import COORDINATOR
    from bot.routes import Routes

    from bot.store.tables.call import Incident
    from bot.workflows.votes import open_votes

    routes = Routes()

    @routes.command("macs legacy", COORDINATOR, "Try the old names")
    def legacy(turn, words):
        turn.require(COORDINATOR)
        turn.record("legacy.used", seats=turn.seats)
        assert turn.recorded and not turn.answered
        turn.tell(f"{turn.seats[0]} sees {len(turn.all(Incident))} fires and {len(open_votes(desk=turn))} votes.")
        turn.announce("seat.given", seat="BLM", user=turn.actor.user)
        turn.later("legacy.job", number=20)
        turn.due("legacy.timer", "kept", turn.now + timedelta(hours=1), word="kept")
        turn.due("legacy.timer", "dropped", turn.now + timedelta(hours=1), word="dropped")
        turn.cancel("legacy.timer", "dropped")

    @routes.errand("legacy.job")
    def job(errand):
        with errand.desk() as desk:
            return {"more": errand.details["number"] + 1, "plan": desk.site.plans[desk.group.plan].name}

    routes.on("seat.given")(lambda turn, details: turn.say(f"Legacy seat {details['seat']}"))
    routes.on("legacy.job")(lambda turn, details: turn.say("Legacy job {number} {more} {plan}".format(**details)))
    routes.on("legacy.timer")(lambda turn, details: turn.say(f"Legacy timer {details['word']}"))
    calmac.stage.bot.site.routes.include(routes)

    calmac.coordinator.runs("/macs legacy")
    calmac.stage.advance(timedelta(hours=2))
    assert calmac.coordinator.told == "Coordinator sees 0 fires and 0 votes."
    said = [post.text for post in calmac.cards("Legacy")]
    assert said == ["Legacy seat BLM", "Legacy job 20 21 calmac", "Legacy timer kept"]
