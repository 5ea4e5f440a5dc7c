"""The menu of forms, the card that holds a call's forms, and the support positions."""

from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.call import Call
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, runs
from bot.ui.text import bold, lines
from bot.workflows.paperwork import organization
from core.names import listed

routes = Routes()
FORMS = {
    "405": "405 Resource status",
    "422": "422 Organization",
    "423": "423 Agenda",
    "428G": "428G Resources",
    "429": "429 Matrix",
    "430": "430 Priorities",
    "briefing": "Briefing",
    "minutes": "Minutes",
    "xlsx": "Tables (XLSX)",
}


def on_offer(ctx: Context) -> list[str]:
    return list(FORMS) if "macs" in ctx.plan.activities else ["minutes"]


def menu(ctx: Context) -> Message:
    buttons = [runs(FORMS[name], f"macs form {name}") for name in on_offer(ctx)]
    if "405" in on_offer(ctx):
        own = [seat for seat in ctx.access.seats if seat in ctx.roster.agencies]
        buttons += [runs(f"405 for {seat}", f"macs form 405 {seat}") for seat in own]
        buttons += [runs("Support positions", "macs position")]
    text = "Which form? It is posted in the channel."
    return Message(text, [Section(text), Buttons(buttons)])


@routes.card("packet")
def packet(ctx: Context, call_id: int) -> Message:
    text = f"Forms of the call of {ctx.time.format(ctx.store.get(Call, call_id).opened)} are in this thread."
    return Message(text, [Section(text, runs("Other forms", "macs form") if on_offer(ctx)[1:] else None)])


def positions(ctx: Context) -> Message:
    rows = [f"{title}: {listed(holders) or 'vacant'}" for title, holders in organization.positions(ctx).items()]
    fill = [Button("Fill a position…", "position.fill", style="primary")] * ctx.access.coordinates
    blocks: list[Block] = [
        Section(lines([bold("Support positions"), *rows])),
        Note("The Chair assigns these with the members' consensus. A position gives no seat and no vote."),
    ]
    return Message("Support positions", [*blocks, Buttons([*fill, runs("Print the 422", "macs form 422")])])


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    filled = {title: holders for title, holders in organization.positions(ctx).items() if holders}
    return {
        "positions": {title: [ctx.people.with_names(each) for each in holders] for title, holders in filled.items()}
    }
