"""What this group, or one linked to it, already knows that the score sheet asks for."""

from collections.abc import Sequence
from datetime import timedelta

from sqlmodel import col

from bot.plans.preposition import OperationalArea
from bot.runtime.context import Context
from bot.store.tables.call import Confirmation, Level
from bot.store.tables.preposition import Preposition, SheetEntry
from bot.workflows import links
from bot.workflows.preposition.people import plan_of
from core.preposition.order_sheet import Hazard
from core.preposition.score import FACTORS, Mark

Known = dict[str, tuple[Mark, str]]
DRAWDOWN_KEEPS = timedelta(hours=48)


def known_factors(ctx: Context, area: OperationalArea | None) -> Known:
    """Each factor's mark, and where it came from. A level that nobody has set is not known to be 1."""
    above = links.above(ctx)
    contexts = [ctx, links.context_of(ctx, above)] if above else [ctx]
    found: Known = {}
    for key in ("mode", "pl"):
        if levels := [(level, each) for each in contexts if (level := _level(each, area, key))]:
            level, keeper = max(levels, key=lambda pair: pair[0].at)
            found[key] = _mark(key, level.value), f"{_named(ctx, keeper)}, {ctx.time.format(level.at)}"
    names = (area.name, area.id) if area else ()
    if (
        drawdown := _stated(contexts, names)
        or _last_given(ctx, area)
        or _stated(contexts, [plan_of(ctx).drawdown_seat])
    ):
        found["drawdown"] = drawdown
    return found


def _stated(contexts: list[Context], names: Sequence[str]) -> tuple[Mark, str] | None:
    """The drawdown level that a seat of one of those names gave on a MACS 405."""
    for ctx in contexts:
        recent = col(Confirmation.drawdown).is_not(None), col(Confirmation.at) > ctx.now - DRAWDOWN_KEEPS
        for seat in filter(None, map(ctx.roster.find, names)):
            if stated := ctx.store.all(Confirmation, *recent, seat=seat.name):
                last = max(stated, key=lambda each: each.stamp)
                return _mark("drawdown", last.drawdown or 0), f"the MACS 405 of {seat.name}, {ctx.time.format(last.at)}"
    return None


def _last_given(ctx: Context, area: OperationalArea | None) -> tuple[Mark, str] | None:
    """The drawdown level that somebody typed for the area's last request."""
    recent = col(Preposition.opened) > ctx.now - DRAWDOWN_KEEPS, col(Preposition.vote_id).is_not(None)
    if area and (last := ctx.store.latest(Preposition, *recent, area=area.id, hazard=Hazard.FIRE)):
        given = ctx.store.all(SheetEntry, preposition_id=last.id, key="drawdown", known_from="")
        entry = max(reversed(given), key=lambda each: each.stamp, default=None)
        if entry and entry.points is not None:
            return Mark(entry.value, entry.points), f"Preposition {last.number}, {ctx.time.format(last.opened)}"
    return None


def _level(ctx: Context, area: OperationalArea | None, scale: str) -> Level | None:
    """Until the operational area is chosen, a level is known only if it is the same everywhere."""
    names = [each.name for each in ctx.plan.areas]
    levels = [
        ctx.store.latest(Level, area=name, scale=scale)
        for name in ([area.area] if area and area.area in names else names)
    ]
    return levels[0] if len({level and level.value for level in levels}) == 1 else None


def _mark(key: str, value: int) -> Mark:
    return Mark(str(value), FACTORS[key].points(value))


def _named(ctx: Context, keeper: Context) -> str:
    return "this group" if keeper is ctx else keeper.plan.title
