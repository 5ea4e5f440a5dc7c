"""The request for narratives, the issued briefing's card, and the form for writing."""

from collections.abc import Iterator

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.daily import Briefing, NarrativeRequest
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, runs
from bot.ui.forms import Form, Text
from bot.ui.text import bold, bullets, clip, labeled, lines
from bot.workflows.briefing import narratives
from core.briefing import SECTIONS
from core.names import listed

routes = Routes()
WRITE = Button("Write…", "briefing.write")
_HOW = "Reply in the thread with `weather: …`, `outlook: …`, `intel: …`, `resources: …`, `national: …` or `Creek: …`."
_INTELLIGENCE = (
    "GACC intelligence covers changes since the morning 209s, critical needs, team status, initial attack activity "
    "and capability, mobilization centers, VIP visits and significant issues."
)


@routes.card("intake")
def request_card(ctx: Context, request_id: int) -> Message:
    request, title = ctx.store.get(NarrativeRequest, request_id), "Intelligence for the briefing."
    if request.closed:
        closed = f" Closed {ctx.time.format(request.closed)}. A reply here goes into the next briefing."
        return Message(title + closed, [Section(bold(title) + closed)])
    owing, written = narratives.owing(ctx), narratives.standing(ctx)
    names = listed(dict.fromkeys(name for wanted in owing.values() for name in wanted))
    by = f" by {ctx.time.format(request.deadline)}" if request.deadline else ""
    wanted = f"Wanted from {names}{by}." if owing else f"Nothing is owed; anyone seated may add to it{by}."
    rows = []
    for key, part in SECTIONS.items():
        given = {narratives.author(row): ctx.time.format(row.at) for row in written if row.section == key}
        said = [
            f"wanted from {listed(owing[key])}" if key in owing else "",
            f"in from {listed(f'{who} at {when}' for who, when in given.items())}" if given else "",
        ]
        rows.append(labeled(part.title, "; ".join(filter(None, said)) or "no narrative yet"))
    buttons = [Button(WRITE.label, WRITE.action, style="primary"), Button("Name a writer…", "briefing.assign")]
    blocks: list[Block] = [
        Section(bold(title) + f" {wanted}"),
        Section(lines(rows)),
        Buttons([*buttons, runs("Post the briefing now", "macs brief")]),
        Note(f"{_HOW} {_INTELLIGENCE if 'situation' in owing else ''}"),
    ]
    return Message(f"{title} {wanted}", blocks)


@routes.card("briefing")
def card(ctx: Context, briefing_id: int) -> Message:
    briefing = ctx.store.get(Briefing, briefing_id)
    title = f"Briefing: situation report for {ctx.time.format(briefing.issued)}."
    if ctx.store.latest(Briefing) is not briefing:
        return Message(title, [Section(bold(title) + " A later one has replaced it. Its PDF is in this thread.")])
    since = [row for row in narratives.standing(ctx) if row.id not in briefing.narratives]
    added = [clip(f"{SECTIONS[row.section].title}, from {narratives.author(row)}: {row.text}", 300) for row in since]
    late = lines([bold("Added since, and not in the PDF"), bullets(added[-3:])]) if added else ""
    blocks: list[Block] = [
        Section(bold(title) + " Please read it before the call. The charts and the PDF are in this thread."),
        *(Section(lines([bold(part.title), *briefing.digest[key]])) for key, part in SECTIONS.items()),
        Section(late),
        Buttons([WRITE, *([runs("Post it again", "macs brief")] if added else [])]),
        Note(_HOW),
    ]
    return Message(f"{title} {briefing.digest['weather'][0]}", blocks, "The PDF has all of it.")


def write_form(ctx: Context) -> Form:
    """The actor's own sections come first, with what they last wrote."""
    theirs = narratives.sections_of(ctx, narratives.writers(ctx))
    written = {row.section: row.text for row in narratives.own(ctx) if row.incident_id is None}
    boxes = [
        Text(key, SECTIONS[key].title, written.get(key, ""), multiline=True, optional=True)
        for key in sorted(narratives.writable(ctx), key=lambda key: key not in theirs)
    ]
    how = Note("Saving gives each filled box as today's narrative. Emptying a box takes it out.")
    return Form("Write for the briefing", [how, *boxes])


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if narratives.open_request(ctx) and (owing := narratives.owing(ctx)):
        yield f"Briefing: owed by {listed(dict.fromkeys(name for wanted in owing.values() for name in wanted))}."


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    if narratives.open_request(ctx) and (sections := narratives.sections_of(ctx, narratives.owing(ctx))):
        yield Owed(f"For the briefing: {listed(SECTIONS[key].title for key in sections)}", [WRITE])
