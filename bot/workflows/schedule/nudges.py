"""Private reminders, to those who owe something and to nobody else."""

from collections.abc import Iterable, Sequence

from bot.runtime.context import Context
from bot.runtime.routes import Owed
from bot.runtime.turn import Turn
from bot.store.tables.call import ActionItem
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import bold, bullets, clip, lines
from bot.workflows import actions, collections, matrix, resource_status
from bot.workflows.briefing import narratives
from core.briefing import SECTIONS
from core.drawdown import in_words
from core.matrix import format_rating
from core.names import listed

OwedByPerson = Iterable[tuple[str, Owed]]
_MOST_SHOWN = 5


def figures(ctx: Context) -> OwedByPerson:
    """Who owes a 405. Each reminder shows the figures that No change would confirm."""
    standings = resource_status.standings(ctx)
    for seat in resource_status.owing(ctx, standings) if collections.current(ctx, "405") else ():
        held = standings.get(seat, resource_status.AgencyStanding())
        since = f"On record from {ctx.time.format(held.oldest)}:" if held.oldest else "No figures are on record."
        text = lines([bold(f"Resource status for {seat}.") + f" {since}", bullets(map(in_words, held.figures))])
        buttons = Button("No change", "405.no_change", style="primary"), Button("Report", "405.report")
        yield from ((user, Owed(text, buttons)) for user in ctx.roster.holders(seat))


def ratings(ctx: Context) -> OwedByPerson:
    ranking = matrix.ranking(ctx) if collections.current(ctx, "429") else []
    top = [f"{line.rank}. {clip(line.name, 60)}, rated {format_rating(line.total)}" for line in ranking[:_MOST_SHOWN]]
    more = f"The 429 in the channel has {len(ranking) - _MOST_SHOWN} more." if ranking[_MOST_SHOWN:] else ""
    buttons = Button("All ok", "429.all_ok", style="primary"), Button("Rate", "429.rate")
    for seat in matrix.owing(ctx) if ranking else ():
        text = lines([bold(f"Incident ratings for {seat}.") + " The draft now stands:", *top, more])
        yield from ((user, Owed(text, buttons)) for user in ctx.roster.holders(seat))


def narrative(ctx: Context) -> OwedByPerson:
    request = narratives.open_request(ctx)
    owing = narratives.owing(ctx) if request else {}
    by = (
        f", by {ctx.time.format(request.deadline)}"
        if request and request.deadline and request.deadline > ctx.now
        else ""
    )
    for user in dict.fromkeys(user for wanted in owing.values() for people in wanted.values() for user in people):
        titles = listed(SECTIONS[key].title for key in narratives.sections_of(ctx, owing, user))
        yield user, Owed(bold(f"For the briefing{by}:") + f" {titles}.", [Button("Write…", "briefing.write")])


def action_item(ctx: Context, item: ActionItem, people: Sequence[str] = ()) -> OwedByPerson:
    owed = Owed(bold("Action item.") + f" {actions.in_words(ctx, item)}", [Button("Done", "action.done", item.id)])
    yield from ((user, owed) for user in people or item.owners)


def action_items(ctx: Context) -> OwedByPerson:
    for item in actions.still_open(ctx):
        yield from action_item(ctx, item)


def send(turn: Turn, why: str, *owed_items: OwedByPerson) -> None:
    """Sends each person one DM that lists everything that they owe."""
    by_person: dict[str, list[Owed]] = {}
    for user, owed in (pair for each in owed_items for pair in each):
        by_person.setdefault(user, []).append(owed)
    text = f"#[{turn.channel}]: {why}"
    for user, owes in by_person.items():
        blocks: list[Block] = [block for owed in owes for block in (Section(owed.text), Buttons(owed.buttons))]
        turn.messages.dm(
            user,
            Message(
                text,
                [Note("EXERCISE" * turn.services.exercise), Section(text), *blocks],
                "`/macs status` in the channel has the rest.",
            ),
        )
    if by_person:
        turn.journal.note("nudge.sent", why=why, people=list(by_person))
