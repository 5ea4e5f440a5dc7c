"""`macsbot import`."""

import sys
import uuid
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import Refusal, SetupError

app = typer.Typer()


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="An incident file or a Red Flag Warning; - for standard input.")],
    channel: Annotated[str, typer.Option(help="The group's channel id.")],
) -> None:
    """Import incidents or Red Flag Warnings into a group. It works beside a running bot, or with none."""
    from rich.console import Console

    from bot.files.limits import Unreadable

    name = "standard input" if str(file) == "-" else file.name
    try:
        with Console(stderr=True).status("Importing…"):
            told = _import(_content(file), name, channel)
    except OSError as error:
        raise SetupError(f"I could not open {file}: {error.strerror}.") from None
    except Unreadable as error:
        raise SetupError(f"I could not read {name}: {error.cause}. Nothing was imported.") from None
    except Refusal as refusal:
        raise SetupError(refusal.why) from None
    # It is imported by now, so a name that the terminal cannot show must not end in an error.
    encoding = sys.stdout.encoding or "utf-8"
    print(told.rstrip().encode(encoding, errors="replace").decode(encoding))


def _content(file: Path) -> bytes:
    from bot.files.limits import MOST_BYTES

    with sys.stdin.buffer if str(file) == "-" else file.open("rb") as source:
        return source.read(MOST_BYTES + 1)


def _import(content: bytes, name: str, channel: str) -> str:
    """The file is read before the transaction opens. What it posts waits in the outbox for the bot."""
    from bot.files.contents import read_contents
    from bot.ops.offline import existing_services, group_in
    from bot.runtime.context import Context
    from bot.runtime.dispatch import group_for
    from bot.runtime.incoming import SystemEvent, now_stamp
    from bot.runtime.turn import Turn
    from bot.views.imports import in_full
    from bot.workflows import imports, red_flags

    services = existing_services()
    with services.database.reading() as db:
        now = Context(services, db, group_in(db, channel)).time.local()
    contents = read_contents(content, name, now)
    event = SystemEvent(key=f"import:{uuid.uuid4().hex}", stamp=now_stamp(), channel=channel, name="import")
    with services.database.writing() as db:
        turn = Turn(services, db, group_for(db, event, lock=True), event)
        if contents.warnings:
            if contents.warnings.unclear:
                raise Refusal(f"The warning in {name} is not recorded. {contents.warnings.unclear}")
            receipt = red_flags.receive(turn, contents.warnings)
            if receipt.changed:
                red_flags.post(turn, receipt, name)
            told = "\n".join(receipt.told)
        elif contents.incidents and "macs" in turn.plan.activities:
            told = in_full(turn, imports.take(turn, contents.incidents, name))
        else:
            raise Refusal(f"The plan {turn.plan.name} keeps no list of incidents.")
        turn.finish()
    return told
