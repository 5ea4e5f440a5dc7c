"""`macsbot manifest`."""

import json
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def manifest(
    url: Annotated[str | None, typer.Option(help="The bot's public https address, for HTTP mode.")] = None,
    link: Annotated[bool, typer.Option("--link", help="Print Slack's link that creates the app.")] = False,
) -> None:
    """Print the Slack app's manifest. It is for Socket Mode unless --url is given."""
    from bot.settings import load_settings
    from bot.slack import manifest as slack
    from bot.wiring import build_routes

    described = slack.manifest(build_routes(), url)
    print(slack.creation_link(described, load_settings().slack_api_url) if link else json.dumps(described, indent=2))
