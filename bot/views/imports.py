"""What an import did, and what it still asks of a coordinator."""

from collections.abc import Iterable, Iterator, Sequence

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.call import Incident
from bot.store.tables.imports import Feed, Import, ImportDoubt
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import bold, bullets, clip, labeled, lines
from bot.workflows import feeds, imports
from core.incidents import Report
from core.merging import in_words
from core.names import counted, listed

routes = Routes()
MOST_NAMES, MOST_LINES, MOST_ASKED = 20, 8, 4


def some(names: Sequence[str]) -> str:
    shown = [clip(name, 70) for name in names[:MOST_NAMES]]
    return listed([*shown, f"{len(names) - MOST_NAMES:,} more"] if names[MOST_NAMES:] else shown)


def _some_lines(label: str, parts: Sequence[str]) -> str:
    more = [f"and {len(parts) - MOST_LINES:,} more"] if parts[MOST_LINES:] else []
    shown = [clip(part, 240) for part in parts[:MOST_LINES]]
    return lines([bold(f"{label}:"), bullets([*shown, *more])]) if parts else ""


def headline(done: Import, waiting: int) -> str:
    outcome = done.outcome
    counts = {
        "new": len(outcome.new),
        "changed": len(outcome.changed),
        "closed": len(outcome.closed),
        "reopened": len(outcome.reopened),
        "unchanged": outcome.unchanged,
        "skipped": len(_skipped(done)) + max(outcome.finished - 1, 0),
        "for a coordinator to decide": waiting,
    }
    told = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count) or "it lists no incidents"
    return f"Imported {done.title}: {told}."


def _skipped(done: Import) -> list[str]:
    finished = f"{counted(done.outcome.finished, 'incident')}: already final, inactive or 100% contained"
    return [finished] * bool(done.outcome.finished) + list(done.outcome.skipped)


def in_full(ctx: Context, done: Import) -> str:
    """The whole result as plain text, with nothing left out."""
    outcome, waiting = done.outcome, ctx.store.all(ImportDoubt, import_id=done.id, answer="")
    parts = {
        "New": outcome.new,
        "Changed": outcome.changed,
        "Closed": outcome.closed,
        "Reopened": outcome.reopened,
        "Skipped": _skipped(done),
        "With no area": outcome.no_area,
        "No longer listed, and still active here": [each.name for each in imports.missing_from(ctx, done)],
        "Waiting for a coordinator's answer in Slack": [f"{each.report.name}: {each.why}" for each in waiting],
    }
    told = (f"{label}:\n" + "".join(f"  {line}\n" for line in part) for label, part in parts.items() if part)
    return "".join([headline(done, len(waiting)), "\n", *told])


@routes.card("import")
def card(ctx: Context, import_id: int) -> Message:
    done = ctx.store.get(Import, import_id)
    if done.withdrawn:
        return Message(f"The import of {done.title} is withdrawn, as its reply was deleted.")
    outcome, doubts = done.outcome, ctx.store.all(ImportDoubt, import_id=done.id)
    waiting = [each for each in doubts if not each.answer]
    title = headline(done, len(waiting))
    names = {"New": outcome.new, "Closed": outcome.closed, "Reopened": outcome.reopened}
    is_cut = any(part[MOST_NAMES:] for part in (*names.values(), outcome.no_area, outcome.missing))
    is_cut = is_cut or bool(outcome.changed[MOST_LINES:] or _skipped(done)[MOST_LINES:])
    no_area = f"With no area, so counted in no area's advice: {some(outcome.no_area)}. `/macs incident NAME` gives one."
    blocks: list[Block] = [
        Section(bold(title)),
        *(block for doubt in waiting[:MOST_ASKED] for block in _question(ctx, doubt)),
        Note(f"{counted(len(waiting) - MOST_ASKED, 'more question')} after these." if waiting[MOST_ASKED:] else ""),
        Note(lines([each.answer for each in doubts if each.answer][-MOST_LINES:])),
        *(Section(labeled(label, some(part))) for label, part in names.items()),
        Section(_some_lines("Changed", outcome.changed)),
        Section(_some_lines("Skipped", _skipped(done))),
        *_offers(ctx, done),
        Note(no_area if outcome.no_area else ""),
        Buttons([Button("Full list", "import.list", done.id)] * is_cut),
    ]
    return Message(title, blocks)


def _offers(ctx: Context, done: Import) -> Iterator[Block]:
    for incident in (ctx.store.get(Incident, id) for id in done.outcome.young[:MOST_LINES]):
        if started := incident.report.started:
            text = (
                f"{incident.name} started {ctx.time.format(started)}, under 24 hours before this file's latest report."
            )
            yield Section(text, Button("Mark emerging", "import.emerging", f"{done.id}:{incident.id}"))
    if missing := [each.name for each in imports.missing_from(ctx, done)]:
        text = labeled(f"No longer listed by {done.outcome.layout}, and still active here", some(missing))
        confirm = f"Take {counted(len(missing), 'incident')} off the MACS 429?"
        yield Section(text, Button("Close them", "import.close", done.id, confirm=confirm))


def _question(ctx: Context, doubt: ImportDoubt) -> tuple[Section, Buttons]:
    maybe = [ctx.store.get(Incident, id) for id in doubt.maybe[:MOST_ASKED]]
    names = [f"{each.name} #{each.id}" if len(maybe) > 1 else each.name for each in maybe]
    held = (f"On record: {name}{_facts(ctx, each.report)}" for name, each in zip(names, maybe, strict=True))
    text = lines(
        [
            bold(f"Is {doubt.report.name} a fire that is already on record?"),
            f"I ask because {doubt.why}. Its report is not used until a coordinator answers.",
            bullets([f"In the file: {doubt.report.name}{_facts(ctx, doubt.report)}", *held]),
        ]
    )
    same = (
        Button(f"Same as {name}", "import.answer", f"{doubt.id}:{each.id}")
        for name, each in zip(names, maybe, strict=True)
    )
    return Section(text), Buttons([*same, Button("A different fire", "import.answer", doubt.id)])


def _facts(ctx: Context, report: Report) -> str:
    facts = (
        report.agency,
        report.counties and f"{listed(report.counties[:3])} County",
        report.acres is not None and f"{in_words(report.acres)} acres",
        report.started and f"started {ctx.time.format(report.started)}",
    )
    return "".join(f", {fact}" for fact in facts if fact)


@routes.owed
def _owed(ctx: Context) -> Iterable[Owed]:
    for doubt in ctx.store.all(ImportDoubt, answer="")[:MOST_ASKED] if ctx.access.coordinates else ():
        text, choices = _question(ctx, doubt)
        yield Owed(text.text, choices.buttons)


@routes.summary
def _summary(ctx: Context) -> Iterable[str]:
    if waiting := [each.report.name for each in ctx.store.all(ImportDoubt, answer="")]:
        yield f"Imported, and waiting for a coordinator to say which fire it is: {some(waiting)}."
    states = {each.title: each for each in ctx.store.all(Feed)}
    for title in feeds.addresses(ctx):
        feed = states.get(title) or Feed(title=title)
        read = f"was last read {ctx.time.format(feed.read)}" if feed.read else "has not been read yet"
        yield f"{title[0].upper()}{title[1:]} {read}{f', and is failing: {feed.error}' if feed.error else ''}."
