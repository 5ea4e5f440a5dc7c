"""The figures behind the briefing's two charts, which `templates/forms/charts.typ` draws."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from sqlmodel import col

from bot.runtime.context import Context
from bot.store.tables.call import PriorityList
from bot.workflows import resource_status
from core.briefing import trails
from core.drawdown import drawdown, of_kind, share_available
from core.matrix import Ranked
from core.resources import KINDS, Figure

DAYS = 7


def ranks(ctx: Context, draft: Sequence[Ranked]) -> dict[str, Any] | None:
    """The last list adopted on each of the past days, and then today's draft."""
    if not draft:
        return None
    recent = ctx.store.all(PriorityList, col(PriorityList.adopted) > ctx.now - timedelta(days=2 * DAYS))
    by_day = {ctx.time.local(each.adopted).date(): each.ranking for each in recent}
    days = sorted(by_day)[-DAYS:]
    return {
        "days": [*(f"{day.month}/{day.day}" for day in days), "Draft"],
        "trails": [asdict(trail) for trail in trails([*(by_day[day] for day in days), draft])],
    }


def drawdowns(ctx: Context, figures: Sequence[Figure]) -> dict[str, Any] | None:
    bands = resource_status.thresholds(ctx)
    bars = [
        {"kind": each.label, "available": share[0], "units": share[1], "word": drawdown(of_kind(figures, kind), bands)}
        for kind, each in KINDS.items()
        if (share := share_available(of_kind(figures, kind)))
    ]
    return {"bars": bars, "limited": bands.limited, "adequate": bands.adequate} if bars else None
