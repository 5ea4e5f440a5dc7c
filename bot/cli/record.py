"""`macsbot export` and `macsbot verify`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.errors import SetupError

app = typer.Typer()


@app.command()
def export(
    channel: Annotated[str, typer.Option(help="The group's channel id.")],
    first: Annotated[str, typer.Option("--from", help="The first day, as 2026-08-01. Default: the beginning.")] = "",
    last: Annotated[str, typer.Option("--to", help="The last day. Default: today.")] = "",
    out: Annotated[Path, typer.Option(help="The archive to write, or a folder for it.")] = Path(),
) -> None:
    """Write a period's decisions, figures, forms and journal to one zip archive."""
    from bot.ops.offline import context_at
    from bot.workflows import record
    from core.reading.periods import read_period

    with context_at(channel) as ctx:
        period = read_period(f"{first or '2000-01-01'} to {last or 'today'}", ctx.time.local().date())
        if period is None:
            raise SetupError("--from and --to must be days such as 2026-08-01, with --from the earlier.")
        path = out / record.archive_name(ctx, *period) if out.is_dir() or not out.suffix else out
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("wb") as target:
                record.write_archive(ctx, *period, target, private_too=True)
        except OSError as error:
            raise SetupError(f"{path} cannot be written: {error.strerror}") from None
    print(path)


@app.command()
def verify(
    archive: Annotated[
        Path | None, typer.Argument(help="An exported archive. Default: the database.", exists=True, dir_okay=False)
    ] = None,
    channel: Annotated[str, typer.Option(help="Check this group alone.")] = "",
    head: Annotated[str, typer.Option(help="A head from a printed form, which must be in the chain.")] = "",
) -> None:
    """Check the journal's hash chain, and name the first entry that was altered."""
    head = "".join(head.lower().split())
    results, has_head = _archive(archive, head) if archive else _database(channel, head)
    for name, (fault, entries) in results.items():
        print(f"{name}: {fault}" if fault else f"{name}: {entries:,} entries, intact")
    if head:
        print("The printed head is in the chain." if has_head else "The printed head is NOT in the chain.")
    if any(fault for fault, _ in results.values()) or (head and not has_head):
        raise typer.Exit(1)


_Results = dict[str, tuple[str | None, int]]


def _archive(path: Path, head: str) -> tuple[_Results, bool]:
    import zlib
    from zipfile import BadZipFile

    from bot.workflows import record

    try:
        with path.open("rb") as content:
            fault, lines = record.fault_in_archive(content)
    except (BadZipFile, zlib.error, KeyError, TypeError, ValueError) as error:
        raise SetupError(f"{path} is not a whole archive from `macsbot export`: {error}") from None
    return {path.name: (fault, len(lines))}, any(line.hash == head for line in lines)


def _database(channel: str, head: str) -> tuple[_Results, bool]:
    from sqlmodel import select

    from bot.ops.offline import existing_services, group_in
    from bot.runtime.context import Context
    from bot.store.tables.foundation import Entry, Group
    from bot.workflows import record

    services = existing_services()
    with services.database.reading() as db:
        desks = [
            Context(services, db, group)
            for group in ([group_in(db, channel)] if channel else db.exec(select(Group)).all())
        ]
        results = {ctx.group.channel: (record.fault_in_journal(ctx), ctx.group.journal_length) for ctx in desks}
        return results or {"the database": (None, 0)}, bool(head) and any(
            ctx.store.latest(Entry, hash=head) for ctx in desks
        )
