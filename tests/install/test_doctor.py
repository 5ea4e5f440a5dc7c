import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli import build
from bot.drill.players import Room
from bot.drill.workspace.state import APP_TOKEN, BOT_TOKEN
from bot.settings import Settings
from bot.slack.manifest import scopes
from bot.wiring import build_routes

ROOT = Path(__file__).parents[2]


@pytest.fixture
def doctor(stage, database_url):
    """Runs it on a sound installation, with some settings changed in its .env."""
    stage.server.scopes = scopes(build_routes())
    sound = {"SLACK_BOT_TOKEN": BOT_TOKEN, "SLACK_APP_TOKEN": APP_TOKEN, "DATABASE_URL": database_url}

    def run(**changed):
        settings = sound | {"SLACK_API_URL": stage.settings.slack_api_url} | changed
        Path(".env").write_text("".join(f"{name}='{value}'\n" for name, value in settings.items()))
        return CliRunner().invoke(build(), ["doctor"], catch_exceptions=False)

    return run


def failures(result):
    """Each failure with the line under it, which says how to fix it."""
    lines = result.stdout.splitlines()
    found = [(line, lines[n + 1]) for n, line in enumerate(lines) if line.startswith("FAIL")]
    assert all(fix.startswith("      ") for _, fix in found)
    assert result.exit_code == (1 if found else 0)
    return [" ".join(f"{line} {fix}".split()) for line, fix in found]


def test_a_sound_installation_passes_and_is_left_untouched(doctor, stage, calmac):
    before = len(stage.state.messages)
    result = doctor()
    assert failures(result) == []
    assert "#calmac, on the plan calmac" in result.stdout
    assert len(stage.state.messages) == before


def test_a_database_that_serve_has_yet_to_make_is_no_fault(doctor, tmp_path):
    assert failures(doctor(DATABASE_URL=f"sqlite:///{tmp_path}/new/macs.db")) == []
    assert not (tmp_path / "new").exists()


def test_each_wrong_setting_is_named_with_its_remedy(doctor, tmp_path):
    (tmp_path / "plans").mkdir()
    (tmp_path / "plans/county.toml").write_text("title = ")
    (tmp_path / "notes.txt").write_text("not a database, but long enough to be taken for the start of one\n" * 9)
    cases = [
        ({"SLACK_BOT_TOKEN": ""}, "SLACK_BOT_TOKEN is not set"),
        ({"SLACK_BOT_TOKEN": "xoxb-revoked"}, "invalid_auth. Copy the Bot User OAuth Token"),
        ({"SLACK_APP_TOKEN": "xapp-revoked"}, "connections:write"),
        ({"PORT": "many"}, "PORT is wrong"),
        ({"MACS_ADMINS": "U0NOBODY"}, "Admin U0NOBODY: Slack answered user_not_found"),
        ({"MACS_PLANS": tmp_path / "plans"}, "county.toml cannot be read"),
        ({"DATABASE_URL": f"sqlite:///{tmp_path}/notes.txt"}, "not a database"),
        ({"DATABASE_URL": f"sqlite:///{tmp_path}/notes.txt/macs.db"}, "notes.txt cannot be written"),
        ({"MACS_NOTICES": json.dumps({"C01": ["pager://revoked@x"]})}, "address 1 of C01: Apprise does not"),
    ]
    for changed, said in cases:
        result = doctor(**changed)
        (failure,) = failures(result)
        assert said in failure
        assert "revoked" not in result.output


def test_it_names_the_scopes_that_are_missing(doctor, stage):
    stage.server.scopes = [scope for scope in stage.server.scopes if not scope.startswith("files")]
    (failure,) = failures(doctor())
    assert "lacks files:read and files:write" in failure
    assert "reinstall" in failure


def test_an_outage_is_not_taken_for_a_bad_token(doctor, stage):
    stage.server.mishap = lambda method, args: "500"
    assert ["Slack cannot be reached" in failure for failure in failures(doctor())] == [True, True]


def test_it_checks_each_channel(doctor, stage):
    left, archived, gone = (Room(stage, name).set_up("mac", []).channel for name in ("left", "archived", "gone"))
    stage.state.channels[left].has_bot = False
    stage.state.channels[archived].archived = True
    del stage.state.channels[gone]
    first, second, third = failures(doctor())
    assert "not in #left. Type `/invite @macsbot`" in first
    assert "#archived is archived. Unarchive it" in second
    assert "channel_not_found" in third


def test_a_group_whose_plan_is_gone_fails(doctor, stage):
    stage.bot.services.plans["county"] = stage.bot.services.plans["mac"].model_copy(update={"name": "county"})
    Room(stage, "county").set_up("county", [])
    (failure,) = failures(doctor())
    assert "Put county.toml back" in failure


@pytest.mark.parametrize("page", [".env.example", "docs/install.md"])
def test_every_setting_is_described(page):
    text = (ROOT / page).read_text()
    assert [name for name in Settings.model_fields if name.upper() not in text] == []
