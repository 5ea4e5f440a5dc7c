"""What every issued document needs: a unique file name, its date and its approver."""

from datetime import datetime
from typing import Any

from sqlalchemy import func
from sqlmodel import col, select

from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Document
from core.reading.typed import at


def issue(turn: Turn, stem: str, ending: str, template: str, data: dict[str, Any]) -> Document:
    """Issues a document, named by date and serial number. A time such as 1430 would look like a form's number."""
    day = f"macs-{stem}-{turn.time.local():%Y-%m-%d}-no"
    today = select(func.count()).select_from(Document).filter_by(group_id=turn.group.id)
    earlier = turn.db.exec(today.where(col(Document.name).startswith(day))).one()
    return turn.journal.issue(f"{day}{earlier + 1}.{ending}", template, data)


def dated(ctx: Context, moment: datetime | None = None) -> dict[str, str]:
    local = ctx.time.local(moment)
    return {"date": f"{local:%m/%d/%Y}", "time": f"{local:%H%M %Z}"}


def in_full(ctx: Context, moment: datetime | None = None) -> str:
    """The date and time with the year, since a form is read in later seasons."""
    return " ".join(dated(ctx, moment).values())


def approval(ctx: Context) -> dict[str, str] | None:
    """A coordinator approves a form by issuing it. For anyone else, and for the bot, it is a working copy."""
    if not ctx.access.coordinates:
        return None
    seat = next(seat for seat in ctx.access.seats if seat in ctx.roster.coordinating)
    return {"name": f"{at(ctx.actor.user)}, {seat}", "at": in_full(ctx)}
