"""Adopting an allocation: it lowers figures, places requests, fills the 429's second column and tells agencies."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from sqlmodel import col

from bot import events
from bot.runtime.turn import Turn
from bot.store.tables.allocation import Allocation, AllocationState
from bot.store.tables.call import Incident, PriorityList, ResourceCount
from bot.store.tables.foundation import Document, Vote
from bot.store.tables.orders import Request
from bot.ui.blocks import Button
from bot.ui.text import bullets, lines
from bot.workflows import collections, orders, priorities, ratings, resource_status
from bot.workflows.allocation import drafts
from core import allocation as rules
from core.allocation import Ask, Grant
from core.needs import Need, updated
from core.resources import Figure

MOST_BUTTONS, MOST_ON_A_CARD = 10, 40


def adopt(turn: Turn, vote: Vote) -> None:
    """Gives only what is still available and needed, whatever the draft said."""
    allocation, figures = turn.store.get(Allocation, vote.subject["allocation"]), drafts.offered(turn)
    allocation.state, allocation.granted = AllocationState.ADOPTED, drafts.possible(turn, allocation)
    allocation.drawdown = tuple(drafts.drawdown_lines(turn, allocation.granted, figures))
    grants = [grant for grant in allocation.granted if grant.count]
    turn.journal.record(
        "allocation.adopted", allocation=allocation.id, vote=vote.id, lines=[drafts.in_words(each) for each in grants]
    )
    card = turn.cards.post("allocated", allocation.id)
    turn.cards.retire("allocated", allocation.id)
    # The decision is the group's, and not that of whoever answered last.
    actor, turn.actor = turn.actor, replace(turn.actor, user=vote.proposer, entered_for="")
    _lower(turn, allocation, figures, grants)
    placed = [(grant, _request(turn, vote, grant)) for grant in grants]
    matrix = _fill_the_429(turn, allocation, grants)
    turn.actor = actor
    for document in filter(None, (issue(turn, allocation, vote, placed), matrix)):
        turn.messages.attach(document, under=card)
    for agency in dict.fromkeys(grant.pool.agency for grant in grants):
        _tell(turn, agency, [pair for pair in placed if pair[0].pool.agency == agency])
    turn.publish(events.AllocationAdopted(allocation.id))


def _source(allocation: Allocation) -> str:
    return f"allocation:{allocation.id}"


def _lower(turn: Turn, allocation: Allocation, figures: rules.Figures, grants: Sequence[Grant]) -> None:
    """Takes the grants off the 405. The new figures override every report so far, until the agency's next."""
    collection, stamp = collections.require(turn, "405"), turn.stamp
    turn.stamp = max([stamp, *(row.stamp + 1 for row in resource_status.latest_counts(turn, collection.id))])
    for agency, later in rules.figures_after(figures, grants).items():
        changed = [
            Figure(new.kind, new.type, **dict(new.stated.items() - old.stated.items()))
            for old, new in zip(figures[agency], later, strict=True)
            if old != new
        ]
        if changed:
            resource_status.set_figures(turn, collection, agency, changed, _source(allocation), carried=True)
    allocation.collection_id, turn.stamp = collection.id, stamp


def follow_corrections(turn: Turn, event: events.FiguresChanged) -> None:
    """Subtracts an allocation again after someone edits a report from before it."""
    collection = (
        collections.current(turn, "405") if turn.store.latest(Allocation, state=AllocationState.ADOPTED) else None
    )
    for allocation in turn.store.all(Allocation, collection_id=collection.id) if collection else ():
        gone = rules.taken(allocation.granted)
        for row in turn.store.all(ResourceCount, collection_id=allocation.collection_id, source=_source(allocation)):
            if event.seat not in ("", row.seat):
                continue
            same = {name: getattr(row, name) for name in ("collection_id", "seat", "kind", "type")}
            earlier = sorted(
                turn.store.all(ResourceCount, col(ResourceCount.stamp) < row.stamp, **same), key=lambda each: each.stamp
            )
            was = Figure(row.kind, row.type or None, **{each.count: each.value for each in earlier})
            given = (gone[rules.Pool(row.seat, was.kind, was.type, teams)] for teams in (False, True))
            row.value = getattr(rules.after(was, *given), row.count)


def _request(turn: Turn, vote: Vote, grant: Grant) -> Request:
    order = orders.order_for(turn, turn.store.get(Incident, grant.ask.incident_id))
    remark = "; ".join(filter(None, [f"Allocated by the {turn.plan.title} vote", grant.ask.need.note]))
    return orders.place(
        turn,
        order,
        grant.given,
        to=grant.pool.agency,
        deliver_to=order.blocks.base,
        ordered_by=turn.plan.title,
        remark=remark,
        allocated=(vote.id, grant.ask.key),
    )


def _fill_the_429(turn: Turn, allocation: Allocation, grants: Sequence[Grant]) -> Document | None:
    """Puts all that each need has been allocated, by earlier votes too, in the 429's second needs column."""
    given: Counter[Ask] = Counter()
    for grant in grants:
        given[grant.ask] += grant.count
    column: dict[int, tuple[Need, ...]] = {}
    for ask, count in given.items():
        need = replace(ask.need, count=ask.covered + count, note="allocated")
        column[ask.incident_id] = (*column.get(ask.incident_id, ()), need)
    allocation.allotted = column
    if collection := collections.current(turn, "429"):
        for incident_id, needs in column.items():
            ratings.set_needs(turn, collection, "Coordinator", incident_id, "projected", needs, _source(allocation))
    whole: dict[int, tuple[Need, ...]] = {}
    for each in turn.store.all(Allocation, list_id=allocation.list_id, state=AllocationState.ADOPTED):
        whole |= {
            incident_id: updated(whole.get(incident_id, ()), needs) for incident_id, needs in each.allotted.items()
        }
    return priorities.reissue_matrix(turn, turn.store.get(PriorityList, allocation.list_id), whole) if column else None


def _tell(turn: Turn, agency: str, placed: Sequence[tuple[Grant, Request]]) -> None:
    gives = (f"{grant.given} to {grant.ask.incident}, request {request.number}" for grant, request in placed)
    top = f"{turn.plan.title} adopted an allocation in #[{turn.channel}]. {agency} gives:"
    text = lines([top, bullets(gives), "Your availability on the 405 is lowered by these until you report again."])
    buttons = [
        Button(f"Fill {request.number}, {grant.ask.incident}", "request.step", f"{request.order_id}:FILL:{request.id}")
        for grant, request in placed[:MOST_BUTTONS]
    ]
    for user in turn.roster.holders(agency):
        turn.messages.dm(user, text, buttons)
    if not turn.roster.holders(agency):
        turn.messages.say(lines([f"Nobody sits for {agency}, so someone must tell it.", text]))


def issue(turn: Turn, allocation: Allocation, vote: Vote, placed: Sequence[tuple[Grant, Request]] = ()) -> Document:
    """Issues the allocation's PDF, as adopted or as proposed."""
    is_adopted, figures = allocation.state == AllocationState.ADOPTED, drafts.offered(turn)
    grants = allocation.granted if is_adopted else allocation.grants
    numbers = {grant: request.number for grant, request in placed}
    data = {
        "approved": priorities.consensus_in_words(turn, vote) if is_adopted else "",
        "list": turn.time.format(turn.store.get(PriorityList, allocation.list_id).adopted or turn.now),
        "lines": [
            [grant.ask.rank, grant.ask.incident, str(grant.given), grant.pool.agency, numbers.get(grant, ""), grant.why]
            for grant in grants
            if grant.count
        ],
        "unfilled": [[ask.rank, ask.incident, str(ask.need)] for ask in rules.unfilled(allocation.asks, grants)],
        "drawdown": allocation.drawdown or drafts.drawdown_lines(turn, grants, figures),
        "changes": [*allocation.changes, *drafts.cuts(allocation.grants, grants)],
    }
    number = turn.store.number_of(allocation)
    name = f"allocation-{'' if is_adopted else 'draft-'}{turn.time.local():%Y-%m-%d}-no{number}.pdf"
    return turn.journal.issue(name, "allocation", data)


def print_a_long_draft(turn: Turn, event: events.AllocationProposed) -> None:
    """Attaches a PDF to the vote if the draft is too long for its card."""
    allocation = turn.store.get(Allocation, event.allocation)
    if allocation.vote_id and len(allocation.grants) + len(allocation.asks) > MOST_ON_A_CARD:
        vote = turn.store.get(Vote, allocation.vote_id)
        turn.messages.attach(issue(turn, allocation, vote), under=turn.store.card("vote", vote.id))
