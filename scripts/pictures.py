"""Plays a scenario, and saves each distinct card and form as a PNG: desktop width on the left, phone on the right.

python -m scripts.pictures siege --out pictures --only 405
"""

import copy
import re
from base64 import b64encode
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from bot.drill.room.exercise import Exercise
from bot.drill.room.server import RoomServer
from bot.drill.scenario import Scene, Step
from bot.drill.scenarios import all_scenarios
from bot.drill.transcript import readable, text_of
from bot.drill.workspace.state import BOT_USER, Json, nodes
from bot.errors import Refusal
from bot.runtime.dispatch.forms import form_asked_by
from bot.runtime.incoming import ButtonTap
from bot.ui.blocks import RUN
from scripts.chromium import DESKTOP, PHONE, chromium

# Draws a message, form or App Home with the page's own modules.
_DRAW = """async ([kind, thing, exercise]) => {
  const [{ room }, { el }, { messageParts }, { formNode }, { blocksNode }] = await Promise.all(
    ["link", "dom", "messages", "forms", "blocks"].map((name) => import(`/${name}.js`)));
  room.exercise = exercise;
  const drawn = {
    card: () => el("article", { class: "message" }, messageParts(thing)),
    form: () => el("div", { class: "sheet" }, formNode(thing)),
    home: () => el("div", { class: "home" }, blocksNode(thing.blocks, "home")),
  }[kind]();
  drawn.style.maxHeight = "none";
  document.body.style.cssText = "display: block; height: auto";
  document.body.replaceChildren(el("div", { class: "scroll" }, drawn));
}"""
_SIDE_BY_SIDE = """<body style="margin: 0"><div style="display: inline-flex; gap: 16px; align-items: start;
  background: #889">{}</div>"""


class Album:
    """Cards are the same if they start with the same words and have the same buttons. The fullest one is kept."""

    def __init__(self, exercise: Exercise) -> None:
        self._exercise, self._state = exercise, exercise.stage.state
        seats = "|".join(map(re.escape, exercise.scenario.seats))
        self._incidental = re.compile(rf"<[^>]*>|\b(?:\d\d?|{seats})\b")
        self._looked_at: dict[str, str] = {}
        self.pictures: dict[tuple[str, ...], tuple[str, Json]] = {}

    def look(self, user: str) -> None:
        for message in self._state.find(user=BOT_USER):
            if "blocks" in message and self._looked_at.get(message["ts"]) != repr(message):
                self._looked_at[message["ts"]] = repr(message)
                title = readable(self._state, message["text"])
                shape = self._incidental.sub("", message["text"]).split()[:2]
                self._keep("card", title, self._exercise.shown(message), *shape, *sorted(_actions(message)))
                reader = message.get("only_for") or user
                for button in (node for node in nodes(message["blocks"]) if node.get("type") == "button"):
                    self._open(message, button["action_id"].partition("#")[0], button.get("value", ""), reader)
        for call in self._exercise.stage.server.calls:
            if call.method in ("views.open", "views.push"):
                self._keep_form(call.args["view"])

    def look_at_homes(self) -> None:
        for role, user in self._exercise.roles.items():
            self._exercise.stage.client.open_home(user)
            self._exercise.stage.settle()
            self._keep("home", role, self._state.homes[user], role)

    def try_commands(self) -> None:
        for command in self._exercise.stage.bot.services.routes.commands.values():
            if command.form:
                self._open({"channel": self._exercise.room.channel}, RUN, command.words, "")

    def _open(self, message: Json, action: str, value: str, reader: str) -> None:
        """Builds the form behind a button as the first person who may, without their tapping it."""
        services = self._exercise.stage.bot.services
        if action != RUN and action not in services.routes.forms:
            return
        for user in filter(None, dict.fromkeys([reader, *self._exercise.roles.values()])):
            tap = ButtonTap(key="", stamp=0, channel=message["channel"], user=user, action=action, value=value)
            with suppress(Refusal):
                if view := form_asked_by(services, tap):
                    self._keep_form(view)
                    return

    def _keep_form(self, view: Json) -> None:
        self._keep("form", view["title"]["text"], view | {"id": "V"}, view["callback_id"])

    def _keep(self, kind: str, title: str, thing: Json, *shape: str) -> None:
        kept = self.pictures.get((kind, *shape))
        if kept is None or len(text_of(self._state, thing)) > len(text_of(self._state, kept[1])):
            self.pictures[kind, *shape] = title, copy.deepcopy(thing)


def _actions(message: Json) -> set[str]:
    return {node["action_id"].partition("#")[0] for node in nodes(message["blocks"]) if "action_id" in node}


def _played(exercise: Exercise) -> Album:
    album, room = Album(exercise), exercise.room
    for step in exercise.director.script:
        if isinstance(step, Scene):
            exercise.stage.advance(step.after)
        elif isinstance(step, Step) and not (step.done and step.done()):
            step.act()
            album.look(step.player.id)
            if step.player.id in exercise.roles.values():
                album.look_at_homes()
    for command in ("/macs help", "/macs status"):
        room.coordinator.runs(command)
    album.look(room.coordinator.id)
    album.try_commands()
    return album


def _drawn(server: RoomServer, exercise: Exercise, album: Album, only: str) -> Iterator[tuple[str, bytes]]:
    people = exercise.view("") | {"messages": []}
    with chromium() as browser:
        desktop, phone = browser.new_page(viewport={"width": 780, "height": 900}), browser.new_page(viewport=PHONE)
        both = browser.new_page(viewport=DESKTOP)
        for page in (desktop, phone):
            page.route("**/main.js", lambda route: route.fulfill(content_type="text/javascript"))
            page.goto(server.url)
        for n, ((kind, *_), (title, thing)) in enumerate(album.pictures.items(), 1):
            name = f"{n:03}-{kind}-{re.sub(r'[^a-z0-9]+', '-', title.lower())[:40].strip('-')}.png"
            if only.lower() not in name:
                continue
            shots = []
            for page in (desktop, phone):
                page.evaluate(_DRAW, [kind, thing, people])
                shots.append(b64encode(page.locator(".scroll").screenshot()).decode())
            both.set_content(_SIDE_BY_SIDE.format("".join(f'<img src="data:image/png;base64,{s}">' for s in shots)))
            yield name, both.locator("div").screenshot()


def main(
    scenario: Annotated[str, typer.Argument()] = "siege",
    out: Annotated[Path, typer.Option(help="The folder for the pictures.")] = Path("drill-out/pictures"),
    only: Annotated[str, typer.Option(help="Only pictures whose file name holds this.")] = "",
) -> None:
    scenarios = all_scenarios()
    if scenario not in scenarios:
        raise typer.BadParameter(f"the scenarios are {', '.join(scenarios)}")
    out.mkdir(parents=True, exist_ok=True)
    with RoomServer(scenarios) as server:
        server.exercise = exercise = Exercise(scenario, scenarios[scenario])
        for name, picture in _drawn(server, exercise, _played(exercise), only):
            (out / name).write_bytes(picture)
            print(out / name)


if __name__ == "__main__":
    typer.run(main)
