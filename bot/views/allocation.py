"""An allocation's card, and the same lines on its vote: who gives what to whom and why, and what that leaves."""

from collections.abc import Iterator, Sequence

from bot.runtime.context import Context
from bot.runtime.routes import Details, Routes
from bot.store.tables.allocation import Allocation, AllocationState
from bot.store.tables.call import PriorityList
from bot.store.tables.foundation import Vote
from bot.store.tables.orders import Order
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, Table, runs
from bot.ui.text import bold, bullets, lines
from bot.workflows import resource_status
from bot.workflows.allocation import drafts
from bot.workflows.orders.totals import still_open
from core import allocation as rules
from core.allocation import Grant
from core.names import counted, listed

routes = Routes()


@routes.card("allocation")
def draft_card(ctx: Context, allocation_id: int) -> Message:
    allocation = ctx.store.get(Allocation, allocation_id)
    title = f"Allocation {ctx.store.number_of(allocation)}"
    if allocation.state != AllocationState.DRAFT:
        result = (
            "was dropped, and gives nothing" if allocation.state == AllocationState.DROPPED else "was put to the vote"
        )
        return Message(f"{title}: this draft {result}.")
    wanted = "A coordinator checks the draft, and puts it to the vote."
    propose = Button("Put to the vote", "allocation.propose", allocation.id, "primary")
    blocks: list[Block] = [
        Section(lines([bold(title), wanted])),
        Buttons([propose, _change(allocation), runs("Draft again", "macs allocate")]),
    ]
    return Message(f"{title}. {wanted}", [*blocks, *_lines(ctx, allocation)], "Its vote will have a PDF of every line.")


@routes.card("allocated")
def adopted_card(ctx: Context, allocation_id: int) -> Message:
    allocation = ctx.store.get(Allocation, allocation_id)
    title, wanted = (
        f"Allocation {ctx.store.number_of(allocation)} is adopted",
        "Each agency fills its requests, on each incident's order.",
    )
    blocks = [Section(lines([bold(title), wanted])), *_lines(ctx, allocation)]
    return Message(f"{title}. {wanted}", blocks, "The PDF in the thread has every line.")


def _change(allocation: Allocation) -> Button:
    return Button("Change a line", "allocation.change", allocation.id)


def on_its_vote(ctx: Context, vote: Vote) -> list[Block]:
    allocation = ctx.store.get(Allocation, vote.subject["allocation"])
    return [
        *_lines(ctx, allocation),
        Buttons([_change(allocation)] if allocation.state == AllocationState.VOTING else []),
    ]


def _lines(ctx: Context, allocation: Allocation) -> list[Block]:
    is_pending, figures = allocation.is_pending, drafts.offered(ctx)
    now = drafts.possible(ctx, allocation) if is_pending else allocation.granted or allocation.grants
    warning = "Availability or need has fallen since the draft. " + (
        "Adoption gives only what is left:" if is_pending else "It gave only what was left:"
    )
    rows = [
        (f"{each.ask.rank or '–'}. {each.ask.incident}", each.given, each.pool.agency, ctx.people.with_names(each.why))
        for each in now
        if each.count
    ]
    unfilled = (
        f"{ask.incident}: {ask.need}" + (f" ({drafts.why_unfilled(ask, now, figures)})" if is_pending else "")
        for ask in rules.unfilled(allocation.asks, now)
    )
    return [
        _listing(warning, drafts.cuts(allocation.grants, now)),
        Table([("Incident", "Gets", "From", "Why"), *rows]),
        _listing("Changed", allocation.changes),
        _listing("Drawdown afterward", drafts.drawdown_lines(ctx, now, figures) if is_pending else allocation.drawdown),
        _listing("Stays unfilled", list(unfilled) or ["nothing"]),
        Note(" ".join(_cautions(ctx, allocation, now)) if is_pending else ""),
    ]


def _listing(title: str, parts: Sequence[str]) -> Section:
    return Section(lines([bold(title), bullets(parts)]) if parts else "")


def _cautions(ctx: Context, allocation: Allocation, grants: Sequence[Grant]) -> Iterator[str]:
    decided = ctx.store.get(PriorityList, allocation.list_id)
    yield f"From the 430 adopted {ctx.time.format(decided.adopted or decided.drafted)}."
    asked = {ask.key: ask.need.count or 0 for ask in allocation.asks}
    if risen := {ask.incident for ask in drafts.asks(ctx, decided) if (ask.need.count or 0) > asked.get(ask.key, -1)}:
        yield f"Needs reported since by {listed(sorted(risen))} are not in this draft."
    if covered := [f"{ask.incident} {ask.covered}" for ask in allocation.asks if ask.covered]:
        yield f"Needs are net of earlier allocations ({', '.join(covered)})."
    if owing := resource_status.owing(ctx):
        yield f"No report in this 405 from {listed(owing)}; any figures of theirs are carried."
    given = {(grant.ask.incident_id, grant.pool.kind) for grant in grants if grant.count}
    for request in still_open(ctx):
        order = ctx.store.get(Order, request.order_id)
        if not request.vote_id and (order.incident_id, request.need.kind) in given:
            yield f"{order.name} already has {request.number} open for {request.need}; cancel it if this meets it."


@routes.status
def status(ctx: Context) -> Details:
    def line(grant: Grant) -> Details:
        return {"incident": grant.ask.incident, "count": grant.count} | grant.pool._asdict()

    return {
        "allocations": [
            {"state": each.state.value, "lines": [line(grant) for grant in each.granted or each.grants if grant.count]}
            for each in ctx.store.all(Allocation)
        ]
    }


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    for each in ctx.store.all(Allocation, state=AllocationState.DRAFT):
        size = counted(len(each.grants), "line")
        yield f"Allocation {ctx.store.number_of(each)}, of {size}, has not been put to the vote."
