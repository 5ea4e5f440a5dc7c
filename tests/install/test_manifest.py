import ast
import json
import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from slack_sdk import WebClient
from typer.testing import CliRunner

import bot
from bot.cli import build
from bot.drill.workspace.api import Api
from bot.drill.workspace.state import State
from bot.errors import SetupError
from bot.runtime.access import ANYONE
from bot.slack import manifest
from bot.wiring import build_routes

# The library names each Web API method with underscores for dots.
SLACK_METHODS = {name for name in vars(WebClient) if "_" in name.strip("_") and not name.startswith("_")}


def printed(*options):
    return CliRunner().invoke(build(), ["manifest", *options], catch_exceptions=False).stdout


def lacking(methods):
    """The methods that the printed manifest does not provide for."""
    granted = set(json.loads(printed())["oauth_config"]["scopes"]["bot"])
    return {method for method in methods if not granted.issuperset(manifest.METHOD_SCOPES.get(method, ["unknown"]))}


def methods_in(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Attribute) and node.attr in SLACK_METHODS:
            yield node.attr.replace("_", ".")
        if isinstance(node, ast.Constant) and re.fullmatch(r"[a-z]+(\.\w+)+", str(node.value)):
            yield from [node.value] if node.value.replace(".", "_") in SLACK_METHODS else []


def methods_in_the_bot():
    root = Path(bot.__file__).parent
    files = [file for file in root.rglob("*.py") if "drill" not in file.parts[len(root.parts) :]]
    return {method for file in files if file.name != "manifest.py" for method in methods_in(file.read_text())}


def test_every_method_named_in_the_source_has_its_scope_and_no_scope_is_spare():
    named = methods_in_the_bot()
    assert lacking(named) == set()
    assert named == manifest.METHOD_SCOPES.keys()


def test_a_new_method_would_be_caught():
    source = 'slack.call("pins.add", channel=c)\nclient.users_list()\nslack.call("chat.update")'
    assert lacking(methods_in(source)) == {"pins.add", "users.list"}


def test_every_method_that_the_workspace_sees_has_its_scope(stage, calmac):
    vote = calmac.coordinator.runs("/macs pl 2 south: new starts")
    calmac.rep("BLM").replies(vote, "concur").delete()
    calmac.rep("BLM").taps(vote, "Object")
    stage.client.open_home(calmac.coordinator.id)
    stage.settle()
    seen = {call.method for call in stage.server.calls}
    assert {"chat.postMessage", "reactions.add", "views.open", "views.publish"} <= seen
    # Every other flow test runs on this workspace too, which refuses a method that it does not have.
    assert lacking(seen | Api(State()).methods.keys()) == set()


def test_it_is_for_socket_mode_and_holds_every_command_and_event():
    app = json.loads(printed())
    commands = app["features"]["slash_commands"]
    assert {each["command"] for each in commands} == {f"/{words.split()[0]}" for words in build_routes().commands}
    assert all(each["should_escape"] is True and each["description"] and "url" not in each for each in commands)
    assert app["settings"]["socket_mode_enabled"] is True
    wanted = {"app_home_opened", "member_joined_channel", "channel_id_changed", "message.groups", "message.im"}
    assert wanted <= set(app["settings"]["event_subscriptions"]["bot_events"])
    assert app["features"]["app_home"]["messages_tab_read_only_enabled"] is False


def test_a_new_command_reaches_it_with_no_other_change():
    routes = build_routes()
    routes.command("airops tfr", ANYONE, "Ask for a flight restriction")(print)
    described = {"description": "Ask for a flight restriction", "should_escape": True, "usage_hint": "tfr"}
    assert {"command": "/airops"} | described in manifest.slash_commands(routes)


@pytest.mark.parametrize("url", ["", "/", "/slack/events", "/slack/events/"])
def test_with_a_url_everything_goes_to_one_address(url):
    app = json.loads(printed("--url", f"https://macs.example.org{url}"))
    settings = app["settings"]
    found = {settings["event_subscriptions"]["request_url"], settings["interactivity"]["request_url"]}
    assert found | {each["url"] for each in app["features"]["slash_commands"]} == {
        "https://macs.example.org/slack/events"
    }
    assert settings["socket_mode_enabled"] is False


@pytest.mark.parametrize("url", ["", "macs.example.org", "http://macs.example.org", "https://", "https://[x"])
def test_an_address_that_slack_would_refuse_is_refused(url):
    with pytest.raises(SetupError, match="public https address"):
        printed("--url", url)


@pytest.mark.parametrize(("api", "host"), [("", "api.slack.com"), ("https://slack-gov.com/api/", "api.slack-gov.com")])
def test_the_link_carries_the_manifest(api, host, monkeypatch):
    monkeypatch.setenv("SLACK_API_URL", api)
    link = urlsplit(printed("--link").strip())
    query = parse_qs(link.query)
    assert (link.netloc, link.path, query["new_app"]) == (host, "/apps", ["1"])
    assert json.loads(query["manifest_json"][0]) == json.loads(printed())
