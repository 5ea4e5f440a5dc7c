"""Drafting an allocation, changing a line, and putting it to the vote."""

import json
from dataclasses import replace

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes, VoteKind
from bot.runtime.turn import Turn
from bot.store.tables.allocation import Allocation, AllocationState
from bot.ui.blocks import Block, Note
from bot.ui.forms import Field, Form, Select, Text
from bot.ui.text import clip
from bot.views import allocation as views
from bot.workflows.allocation import adoption, drafts
from core import allocation as rules
from core.allocation import Pool

routes = Routes()
routes.votes[drafts.KIND] = VoteKind(adoption.adopt, views.on_its_vote, drafts.ended)
WHO = COORDINATOR.within("macs")


@routes.command("macs allocate", WHO, "Draft an allocation from the adopted 430")
def allocate(turn: Turn, words: str) -> None:
    drafts.draft(turn)


@routes.button("allocation.propose", WHO)
def propose(turn: Turn, value: str) -> None:
    drafts.propose(turn, turn.store.get(Allocation, value))


@routes.form("allocation.change", WHO)
def change_form(ctx: Context, value: str) -> Form:
    """Options identify a line by need and pool, not position, since another coordinator may change the draft."""
    allocation = ctx.store.get(Allocation, value)
    drafts.require_pending(allocation)
    options = {}
    for n, ask in enumerate(allocation.asks):
        name = clip(ask.incident, 25)
        for grant in (grant for grant in allocation.grants if grant.ask == ask):
            options[json.dumps([n, grant.pool])] = f"{name}: {grant.given} from {grant.pool.agency}"
        if ask.need.kind:
            options[json.dumps([n, None])] = f"{name}: add a line for {replace(ask.need, count=None, note='')}"
    stock, gone, kinds = (
        rules.stock_of(drafts.offered(ctx)),
        rules.taken(allocation.grants),
        {ask.need.kind for ask in allocation.asks},
    )
    pools = {
        json.dumps(pool): f"{pool.agency} {drafts.pool_label(pool)}: {max(count - gone[pool], 0)} of {count} left"
        for pool, count in stock.items()
        if pool.kind in kinds
    }
    if not pools:
        raise Refusal("No agency reports any available of the kinds that are needed.")
    parts: list[Field | Block] = [
        Select("line", "Line", options),
        Select("pool", "From", pools, optional=True, hint="Left blank, the line keeps its agency and type."),
        Text("count", "How many", hint="In strike teams if the need is. 0 takes the line out."),
        Text("reason", "Why"),
        Note("This restarts the vote. Objections carry over." if allocation.state == AllocationState.VOTING else ""),
    ]
    return Form("Change a line", parts, "Change", allocation.id)


@routes.submission("allocation.change")
def change(turn: Turn, answers: FormSubmission) -> None:
    allocation, (n, old), count = (
        turn.store.get(Allocation, answers.about),
        json.loads(answers.text("line")),
        answers.text("count"),
    )
    pool = json.loads(answers.text("pool") or "null") or old
    if pool is None:
        raise Refusal("Choose whom the new line draws on.", field="pool")
    if not (count.isdecimal() and len(count) <= 4):
        raise Refusal("Give a whole number, such as 2.", field="count")
    drafts.change(
        turn, allocation, allocation.asks[n], old and Pool(*old), Pool(*pool), int(count), answers.text("reason")
    )
