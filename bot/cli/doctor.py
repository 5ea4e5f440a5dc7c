"""`macsbot doctor`."""

import logging

import typer

app = typer.Typer()
_COLORS = {"ok": "green", "note": "yellow", "FAIL": "red"}


@app.command()
def doctor() -> None:
    """Check the settings, tokens, scopes, plans, database and each group's channel. Exits 1 if any check fails."""
    from bot.ops.doctor import examine

    for library in ("slack_sdk", "apprise"):
        logging.getLogger(library).setLevel(logging.CRITICAL + 1)  # their logs repeat a failure, and may quote a secret
    failures = 0
    for finding in examine():
        failures += finding.verdict == "FAIL"
        verdict = typer.style(f"{finding.verdict:4}", fg=_COLORS[finding.verdict])
        typer.echo(f"{verdict}  {finding.subject}: {finding.text}")
        if finding.fix:
            typer.echo(f"      {finding.fix}")
    if failures:
        typer.echo(f"\n{failures} to fix.")
        raise typer.Exit(1)
    typer.echo("\nNothing to fix. Start the bot with `macsbot serve`.")
