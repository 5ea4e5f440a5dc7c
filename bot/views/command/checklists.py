"""A checklist, as every card of an incident's command shows it."""

from collections.abc import Mapping, Sequence

from bot.runtime.context import Context
from bot.store.tables.command import ChecklistEntry
from bot.ui.blocks import Button
from bot.ui.text import Mrkdwn, clip, lines
from bot.workflows.command import sheets
from core.command import ChecklistItem
from core.reading.typed import at

_RECURS = {"": "", "day": " (daily)", "period": " (each operational period)"}


def checklist(ctx: Context, items: Sequence[ChecklistItem], done: Mapping[str, ChecklistEntry]) -> Mrkdwn:
    return lines(_line(ctx, number, item, done.get(item.key)) for number, item in enumerate(items, 1))


def _line(ctx: Context, number: int, item: ChecklistItem, entry: ChecklistEntry | None) -> str:
    label = f"{number}. {item.label}{' (as needed)' if item.optional else _RECURS[item.recurs]}"
    if entry is None:
        return f"☐ {label}"
    facts = [f"{'waived by ' * entry.waived}{at(entry.user_id)}, {ctx.time.format(entry.at)}", clip(entry.note, 200)]
    facts.append("file attached" if entry.document_id else "")
    return f"{'☒' if entry.waived else '✓'} {label}: {'; '.join(filter(None, facts))}"


def buttons(ctx: Context, subject: sheets.Subject, *, is_open: bool) -> list[Button]:
    sheet = sheets.sheet_of(subject)
    files = [Button("Attached files", "sheet.files", sheet)] if attached(ctx, subject) else []
    return [Button("Check off", "sheet.tick", sheet), *files] if is_open else files


def attached(ctx: Context, subject: sheets.Subject) -> list[int]:
    """The latest document of each line."""
    entries = ctx.store.all(ChecklistEntry, sheet=sheets.sheet_of(subject))
    return list({entry.item: entry.document_id for entry in entries if entry.document_id}.values())
