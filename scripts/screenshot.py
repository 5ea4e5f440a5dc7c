"""Takes the README's picture of the drill room: the siege as the USFS rep sees it, with the MACS 405's thread open.

python -m scripts.screenshot
"""

from pathlib import Path
from typing import Annotated

import typer

from bot.drill.room.server import RoomServer
from bot.drill.scenarios import all_scenarios
from scripts.chromium import DESKTOP, chromium


def main(out: Annotated[Path, typer.Option(dir_okay=False)] = Path("docs/drill-room.png")) -> None:
    with RoomServer(all_scenarios(), pace="instant") as server, chromium() as browser:
        exercise = server.begin("siege")
        page = browser.new_page(viewport=DESKTOP, color_scheme="light")
        page.set_default_timeout(120_000)
        page.goto(f"{server.url}/#{exercise.room.rep('USFS').id}")
        turn = page.locator(".cue.yours")
        while "405" not in (hint := turn.inner_text()):
            turn.get_by_role("button", name="Do it for me").click()
            page.wait_for_function("hint => document.querySelector('.cue').innerText !== hint", arg=hint)
        exercise.director.pace = "steady"
        page.locator("#messages .message", has_text="MACS 405 resource status").last.locator(".thread-link").click()
        page.get_by_role("textbox", name="Reply").fill("T3 engines 140/16")
        page.mouse.move(0, 0)
        page.wait_for_timeout(1_500)
        page.screenshot(path=out)
    print(out)


if __name__ == "__main__":
    typer.run(main)
