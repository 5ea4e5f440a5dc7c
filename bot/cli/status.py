"""`macsbot status`."""

import json
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def status(
    channel: Annotated[str, typer.Option(help="The group's channel id.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Print a group's present state. It works beside a running bot."""
    from bot.ops.offline import context_at
    from bot.views.groups import status_of, summary_of

    with context_at(channel) as ctx:
        print(json.dumps(status_of(ctx), indent=2) if as_json else ctx.people.with_names("\n".join(summary_of(ctx))))
