"""`macsbot serve`."""

import typer

app = typer.Typer()


@app.command()
def serve() -> None:
    """Run the bot, migrating its database first."""
    from bot.ops.server import run
    from bot.settings import load_settings

    settings = load_settings()
    settings.check_for_serving()
    run(settings)
