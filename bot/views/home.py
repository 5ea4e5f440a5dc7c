"""App Home: a person's seats in every group, and what they owe now."""

from collections.abc import Iterator, Sequence

from sqlmodel import col, select

from bot.runtime.context import Context
from bot.runtime.routes import Owed
from bot.store.tables.foundation import Group, Seating
from bot.ui.blocks import Block, Button, Buttons, Divider, Header, Note, Section, runs
from bot.ui.layout import VIEW_BLOCKS, Json, fit
from bot.ui.text import bold, bullets, lines
from bot.views.groups import owed_by, summary_of
from core.names import listed

# Part of the id of each block that is about something owed.
OWED = "owed"
_REFRESH = Button("Refresh", "home.refresh")
_UNSEATED = (
    "In your group's channel, tap Request a seat on the roster. "
    "To start a group, type `/invite @macsbot` in its channel."
)


def page(ctx: Context) -> list[Json]:
    """The actor's Home tab. A tap there names no channel, so each block's id carries its group."""
    contexts = list(_contexts(ctx))
    if not contexts:
        return _fitted([Header("You have no seat yet"), Section(_UNSEATED), Buttons([_REFRESH])], None, "top")
    owed_items = {context.group.id: owed_by(context) for context in contexts}
    count = sum(map(len, owed_items.values()))
    title = f"You owe {count} {'thing' if count == 1 else 'things'}" if count else "You owe nothing now"
    blocks = _fitted([Header(title), Section(f"As of {contexts[0].time.format(ctx.now)}", _REFRESH)], None, "top")
    for context in sorted(contexts, key=lambda context: not owed_items[context.group.id]):
        blocks += _group(context, owed_items[context.group.id])
    if len(blocks) > VIEW_BLOCKS:
        cut = Note("Cut to fit. `/macs status` in a group's channel shows the rest.")
        blocks = blocks[: VIEW_BLOCKS - 1] + _fitted([cut], None, "cut")
    return blocks


def _contexts(ctx: Context) -> Iterator[Context]:
    """A context for each group in which the actor has a seat, unless its plan is missing."""
    seated = select(Seating.group_id).filter_by(user_id=ctx.actor.user)
    for group in ctx.db.exec(select(Group).where(col(Group.id).in_(seated)).order_by(col(Group.id))).all():
        context = Context(ctx.services, ctx.db, group, ctx.actor)
        if group.plan in ctx.services.plans and context.access.seats:
            yield context


def _group(ctx: Context, owed_items: Sequence[Owed]) -> list[Json]:
    seats = bold(ctx.plan.title) + f" in #[{ctx.group.channel}]. You sit for {listed(ctx.access.seats)}."
    owed: list[Block] = [block for item in owed_items for block in (Section(item.text), Buttons(item.buttons))]
    summary = bullets(summary_of(ctx))
    standing: list[Block] = [
        Note(lines([bold("Where things stand"), summary]) if summary else ""),
        Buttons([Button("Hand over a seat", "seat.relief"), runs("Help", "macs help")]),
    ]
    parts: dict[str, list[Block]] = {"seats": [Divider(), Section(seats)], OWED: owed, "standing": standing}
    return [block for name, part in parts.items() for block in _fitted(part, ctx.group.id, name)]


def _fitted(parts: Sequence[Block], group_id: int | None, name: str) -> list[Json]:
    return [block | {"block_id": f"{block['block_id']}.{name}"} for block in fit(parts, group_id, in_view=True)]
