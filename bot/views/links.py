"""A request to link, and a group's links."""

from collections.abc import Iterator
from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.links import LinkState
from bot.ui.blocks import Button, Buttons, Message, Note, Section
from bot.ui.text import bold
from bot.workflows import links
from core.reading.typed import at

routes = Routes()


@routes.card("link")
def request(ctx: Context, link_id: int) -> Message:
    link = links.link_to_us(ctx, link_id)
    lower = links.context_of(ctx, link.group_id)
    asks = (
        f" {at(link.asked_by)} asks that #[{lower.group.channel}] "
        f"({link.name or lower.plan.title}) report to this group."
    )
    if link.state != LinkState.ASKED:
        by = f" by {at(link.answered_by)}" if link.answered_by and link.state != LinkState.ENDED else ""
        return Message(f"Link request:{asks} {link.state.capitalize()}{by}.")
    areas = ctx.plan.areas if len(ctx.plan.areas) > 1 and "macs" in lower.plan.activities else ()
    named = ctx.plan.area(link.name)
    buttons = [
        Button(f"Agree, as {area.title}", "link.accept", f"{link.id} {area.name}", "primary" if area == named else None)
        for area in areas
    ]
    buttons.append(
        Button(
            "Agree, as another group" if areas else "Agree", "link.accept", f"{link.id} -", None if areas else "primary"
        )
    )
    wanted = " A coordinator here must agree."
    effect = Note(
        "Its figures and adopted lists would come up to this group, "
        "and this group's decisions and levels would go down to it."
    )
    blocks = (
        Section(bold("Link request:") + asks + wanted),
        Buttons([*buttons, Button("Decline", "link.decline", link.id)]),
        effect,
    )
    return Message(f"Link request:{asks}{wanted}", blocks)


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if link := links.upward(ctx):
        yield f"Reports to #[{links.context_of(ctx, link.above_id).group.channel}] as {link.name}."
    for link in links.downward(ctx):
        yield f"{link.name} (#[{links.context_of(ctx, link.group_id).group.channel}]) reports to this group."


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    def channel(group_id: int) -> str:
        return links.context_of(ctx, group_id).group.channel

    above = links.above(ctx)
    return {
        "links": {"above": channel(above) if above else None, "below": [channel(each) for each in links.below(ctx)]}
    }
