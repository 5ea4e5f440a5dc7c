"""`macsbot drill`."""

import logging
import os
import signal
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import SetupError

app = typer.Typer()


@app.command()
def drill(
    scenario: Annotated[str, typer.Option(help="The exercise: siege, storm or preposition.")] = "siege",
    headless: Annotated[bool, typer.Option("--headless", help="Play it through, print it, and exit.")] = False,
    incidents: Annotated[
        Path | None, typer.Option(help="Run the siege on this file's fires.", exists=True, dir_okay=False)
    ] = None,
    out: Annotated[Path, typer.Option(help="Where --headless writes the forms.", file_okay=False)] = Path("drill-out"),
    port: Annotated[int, typer.Option(help="The drill room's port; 0 takes a free one.", min=0, max=65535)] = 0,
    browser: Annotated[bool, typer.Option(help="Open the drill room in the browser.")] = True,
) -> None:
    """Run an exercise in the browser, on a database of its own and with no Slack workspace. It can page nobody."""
    from bot.drill.headless import play
    from bot.drill.room.server import RoomServer
    from bot.drill.scenarios import all_scenarios

    # On a busy machine it would warn of each late poll, in the middle of the transcript.
    logging.getLogger("apscheduler").setLevel(logging.ERROR)
    scenarios = all_scenarios()
    if scenario not in scenarios:
        raise SetupError(f"There is no scenario called {scenario}. They are: {', '.join(scenarios)}.")
    if headless:
        play(scenarios[scenario], incidents, out)
        return
    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stop.set())
    with RoomServer({scenario: scenarios[scenario]} | scenarios, incidents, port) as server:
        if incidents:
            server.begin(scenario)  # a file that cannot be read is refused here, and not in the browser
        print(f"The drill room is at {server.url}/\nNothing in it reaches Slack. Ctrl-C closes it.", flush=True)
        if browser and _has_screen():
            threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        stop.wait()


def _has_screen() -> bool:
    """True if there is a display. Without one, `webbrowser` would start a text browser over the terminal."""
    return sys.platform in ("darwin", "win32") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
