"""`macsbot stuck`."""

import re
from datetime import UTC, datetime
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def stuck(retry: Annotated[bool, typer.Option("--retry", help="Hand them back to the bot.")] = False) -> None:
    """List the events that were set aside and the messages that could not be sent, in every group."""
    from sqlmodel import col, select

    from bot.ops.offline import existing_services
    from bot.runtime.outgoing import body_of
    from bot.store.tables.foundation import InboxState, Incoming, OutboxState, Outgoing

    def when(seconds: float) -> str:
        return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%MZ}"

    with existing_services().database.writing() as db:
        aside = db.exec(select(Incoming).filter_by(state=InboxState.ASIDE).order_by(col(Incoming.id))).all()
        failed = db.exec(select(Outgoing).filter_by(state=OutboxState.FAILED).order_by(col(Outgoing.id))).all()
        failed = [row for row in failed if not body_of(row).get("discarded")]
        report = [
            f"inbox {each.id}  {when(each.received)}  {each.queue}  {each.error}\n  {each.event}" for each in aside
        ]
        report += [f"outbox {row.id}  {when(row.created)}  {row.lane}  {row.label}  {row.error}" for row in failed]
        if retry:
            # A person was asked to send theirs again, so handling the first copy too would double it.
            system_events = [each for each in aside if not each.user_id]
            for each in aside:
                each.state = InboxState.DONE if each.user_id else InboxState.NEW
            for row in failed:
                row.state, row.tries = OutboxState.WAITING, 0
            report.append(f"Handed back: {len(system_events)} from the inbox and {len(failed)} from the outbox.")
    print(re.sub(r'"response_url":"[^"]*",', "", "\n".join(report)) or "Nothing is stuck.")
