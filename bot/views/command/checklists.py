"""A checklist, as every card of an incident's command shows it."""

from collections.abc import Mapping, Sequence

from bot.runtime.context import Context
from bot.store.tables.command import Tick
from bot.ui.blocks import Button
from bot.ui.text import Mrkdwn, clip, lines
from bot.workflows.command import sheets
from core.command import Item
from core.reading.typed import at

_RECURS = {"": "", "day": " (daily)", "period": " (each operational period)"}


def checklist(ctx: Context, items: Sequence[Item], done: Mapping[str, Tick]) -> Mrkdwn:
    return lines(_line(ctx, number, item, done.get(item.key)) for number, item in enumerate(items, 1))


def _line(ctx: Context, number: int, item: Item, tick: Tick | None) -> str:
    label = f"{number}. {item.label}{' (as needed)' if item.optional else _RECURS[item.recurs]}"
    if tick is None:
        return f"☐ {label}"
    facts = [f"{'waived by ' * tick.waived}{at(tick.user_id)}, {ctx.time.format(tick.at)}", clip(tick.note, 200)]
    facts.append("file attached" if tick.document_id else "")
    return f"{'☒' if tick.waived else '✓'} {label}: {'; '.join(filter(None, facts))}"


def buttons(ctx: Context, subject: sheets.Subject, *, is_open: bool) -> list[Button]:
    sheet = sheets.sheet_of(subject)
    files = [Button("Attached files", "sheet.files", sheet)] if attached(ctx, subject) else []
    return [Button("Check off", "sheet.tick", sheet), *files] if is_open else files


def attached(ctx: Context, subject: sheets.Subject) -> list[int]:
    """The latest document of each line."""
    ticks = ctx.store.all(Tick, sheet=sheets.sheet_of(subject))
    return list({tick.item: tick.document_id for tick in ticks if tick.document_id}.values())
