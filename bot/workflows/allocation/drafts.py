"""Drafting an allocation, changing its lines, and putting it to the vote."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from sqlmodel import col

from bot import events
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.allocation import Allocation, AllocationState
from bot.store.tables.call import Incident, NeedList, PriorityList
from bot.store.tables.foundation import Vote
from bot.store.tables.orders import Request
from bot.ui.blocks import runs
from bot.workflows import incidents, matrix, priorities, resource_status, votes
from core import allocation as rules
from core.allocation import Ask, Grant, Pool
from core.consensus import Outcome, consensus_of, voices_of
from core.drawdown import drawdown, of_kind, share_available
from core.names import counted, listed
from core.needs import Need, merged
from core.orders import OPEN, lines_of
from core.reading.typed import at
from core.resources import KINDS, Figure, resource_label

KIND = "allocation"


def offered(ctx: Context) -> dict[str, list[Figure]]:
    """The figures of the agencies that are still on the roster."""
    return {seat: held for seat, held in resource_status.figures(ctx).items() if ctx.roster.find(seat)}


def asks(ctx: Context, decided: PriorityList) -> list[Ask]:
    """Today's critical needs in the adopted order. A member of a complex has its complex's rank."""
    active = {incident.id: incident for incident in incidents.active(ctx)}
    names = {incident.id: name for name, incident in incidents.labels(list(active.values())).items()}
    ranks = {line.incident_id: line.rank for line in decided.ranking if line.incident_id in active}
    first = sorted(ranks.values())[: ctx.plan.defaults.first_served]
    allocated = ctx.store.all(Request, col(Request.vote_id).is_not(None))
    found = []
    for incident_id, needs in matrix.needs(ctx).items():
        if incident := active.get(incident_id):
            rank = ranks.get(incident.part_of or 0) or ranks.get(incident_id)
            for need in merged(needs):
                ask = Ask(incident_id, names[incident_id], rank, need, rank in first)
                covered = _covered(ctx, incident, need, [each for each in allocated if each.meets == ask.key])
                left = None if need.count is None else need.count - covered
                if left is None or left > 0:
                    found.append(replace(ask, need=replace(need, count=left), covered=covered))
    return sorted(found, key=lambda ask: (ask.rank is None, ask.rank or 0, ask.incident))


def _covered(ctx: Context, incident: Incident, need: Need, allocated: Sequence[Request]) -> int:
    """How much of a need is already allocated: still on order, or filled since the need was last stated."""
    if not allocated:
        return 0
    rows = ctx.store.all(NeedList, collection_id=matrix.open_id(ctx), incident_id=incident.id, period="current")
    times: list[datetime] = [row.at for row in rows if any(each.resource == need.resource for each in row.needs)]
    times += [incident.report.reported or incident.updated] if incident.report.needs else []

    def counts(request: Request) -> bool:
        line = lines_of(request.steps)[-1]
        return request.state in OPEN or bool(
            line.fill and not line.cancel and all(line.fill.at >= each for each in times)
        )

    return sum(request.need.count or 0 for request in allocated if counts(request))


def draft(turn: Turn) -> Allocation:
    """Drafts an allocation, replacing any draft that has not been put to the vote."""
    decided = priorities.adopted(turn)
    if decided is None:
        raise Refusal(
            "An allocation follows the adopted MACS 430, and there is none yet.",
            buttons=[runs("Propose the list", "macs 430")],
        )
    wanted, figures = asks(turn, decided), offered(turn)
    if not wanted:
        raise Refusal(
            "No critical need is unmet. Report one in the 429's thread, as in `Creek needs 4 S/T type 3 engines`."
        )
    if not figures:
        raise Refusal("No agency has reported what it has available.", buttons=[runs("Open the 405", "macs 405")])
    for earlier in turn.store.all(Allocation, state=AllocationState.DRAFT):
        _drop(turn, earlier)
    made = turn.store.add(
        Allocation(list_id=decided.id, asks=tuple(wanted), grants=rules.draft(wanted, figures), drafted=turn.now)
    )
    turn.journal.record(
        "allocation.drafted", allocation=made.id, list=decided.id, lines=[in_words(grant) for grant in made.grants]
    )
    turn.cards.post("allocation", made.id)
    return made


def _drop(turn: Turn, allocation: Allocation) -> None:
    allocation.state = AllocationState.DROPPED
    turn.journal.record("allocation.dropped", allocation=allocation.id)
    turn.cards.retire("allocation", allocation.id)


def in_words(grant: Grant) -> str:
    return f"{grant.pool.agency} gives {grant.given} to {grant.ask.incident}"


def pool_label(pool: Pool) -> str:
    return resource_label(pool.kind, pool.type) + (" S/T" if pool.teams else "")


def possible(ctx: Context, allocation: Allocation) -> tuple[Grant, ...]:
    """What each line would give if it were adopted now."""
    return rules.within(allocation.grants, asks(ctx, ctx.store.get(PriorityList, allocation.list_id)), offered(ctx))


def cuts(drafted: Sequence[Grant], now: Sequence[Grant]) -> list[str]:
    return [f"{in_words(was)}: cut to {left.count}" for was, left in zip(drafted, now, strict=True) if was != left]


def require_pending(allocation: Allocation) -> None:
    if not allocation.is_pending:
        raise Refusal(f"That allocation is {allocation.state}. `/macs allocate` drafts a new one.")


def change(turn: Turn, allocation: Allocation, ask: Ask, old: Pool | None, pool: Pool, count: int, reason: str) -> None:
    """Replaces the line that draws on `old`, or adds one. During a vote this is a new proposal, as a redraft is."""
    require_pending(allocation)
    need = ask.need
    if not reason:
        raise Refusal("A change needs a reason, which the voters see.", field="reason")
    if (pool.kind, pool.teams) != (need.kind, need.teams):
        whole = " A strike team is never split, or made up from singles." if pool.kind == need.kind else ""
        raise Refusal(f"{pool_label(pool)} cannot meet a need for {need}.{whole}", field="pool")
    others = [grant for grant in allocation.grants if (grant.ask, grant.pool) != (ask, old)]
    has, promised = rules.stock_of(offered(turn))[pool], [grant for grant in others if grant.pool == pool]
    if count and count > has - sum(grant.count for grant in promised):
        gives = listed(f"{each.count} to {each.ask.incident}" for each in promised)
        rest = f", and the draft gives {gives}. Lower one of those first" if promised else ""
        raise Refusal(f"{pool.agency} reports {has} {pool_label(pool)} available{rest}.", field="count")
    elsewhere = sum(grant.count for grant in others if grant.ask == ask)
    if need.count is not None and count + elsewhere > need.count:
        raise Refusal(f"{ask.incident} needs {need}, and its other lines give {elsewhere}.", field="count")
    count += sum(grant.count for grant in others if (grant.ask, grant.pool) == (ask, pool))
    lines = [grant for grant in others if (grant.ask, grant.pool) != (ask, pool)]
    why = f"Changed by {at(turn.actor.user)}: {reason}"
    lines += [Grant(ask, pool, count, why)] if count else []
    grants = tuple(sorted(lines, key=lambda grant: allocation.asks.index(grant.ask)))
    said = f"{ask.incident}, {need}: {count} from {pool.agency}. {why}"
    turn.journal.record("allocation.changed", allocation=allocation.id, change=said)
    if allocation.state == AllocationState.DRAFT:
        allocation.grants, allocation.changes = grants, (*allocation.changes, said)
    else:
        copy = Allocation(
            list_id=allocation.list_id,
            asks=allocation.asks,
            grants=grants,
            changes=(*allocation.changes, said),
            drafted=turn.now,
        )
        propose(turn, turn.store.add(copy))


def propose(turn: Turn, allocation: Allocation) -> None:
    """Puts a draft to the vote. Any other allocation's vote becomes void, so that nothing is promised twice."""
    if allocation.state != AllocationState.DRAFT:
        state = "being voted on" if allocation.state == AllocationState.VOTING else allocation.state
        raise Refusal(f"That draft is already {state}.")
    if not any(grant.count for grant in possible(turn, allocation)):
        raise Refusal("The draft gives nothing, so there is nothing to vote on. Change a line, or draft it again.")
    receivers = list(dict.fromkeys(grant.ask.incident for grant in allocation.grants))
    title = f"allocate resources to {listed(receivers) if len(receivers) <= 3 else counted(len(receivers), 'incident')}"
    earlier = next(iter(votes.open_votes(turn, KIND)), None)
    terms, subject = consensus_of(voices_of(turn.roster.voting)), {"allocation": allocation.id}
    vote = votes.propose(turn, KIND, title, terms, subject, replaces=earlier)
    allocation.state, allocation.vote_id = AllocationState.VOTING, vote.id
    turn.cards.retire("allocation", allocation.id)
    turn.publish(events.AllocationProposed(allocation.id))


def ended(turn: Turn, vote: Vote) -> None:
    _drop(turn, turn.store.get(Allocation, vote.subject["allocation"]))


def drop_outdated_drafts(turn: Turn, event: events.PrioritiesAdopted) -> None:
    for allocation in turn.store.all(Allocation, state=AllocationState.DRAFT):
        _drop(turn, allocation)
    for vote in votes.open_votes(turn, KIND):
        votes.end(turn, vote, Outcome.VOID, "A new priority list was adopted. `/macs allocate` drafts from it.")


def why_unfilled(ask: Ask, grants: Sequence[Grant], figures: rules.Figures) -> str:
    need, left = ask.need, rules.stock_of(figures) - rules.taken(grants)
    if ask.rank is None:
        return "not on the adopted 430"
    if need.kind in (None, "other"):
        return "the 405 does not count these; order them"
    if need.count is None:
        return "no count, so the group must size it"
    if any(rules.suits(pool, need) for pool in left):
        return "some are available, and not in this draft"
    near: Counter[str] = Counter()
    for pool in (pool for pool in left if pool.kind == need.kind):
        near[pool_label(pool) + ("" if pool.teams or not need.teams else " as singles")] += left[pool]
    gone = (
        "none left" if any(rules.suits(pool, need) for pool in rules.stock_of(figures)) else "none reported available"
    )
    return gone + (
        f"; still available are {listed(f'{count} {label}' for label, count in near.items())}" if near else ""
    )


def drawdown_lines(ctx: Context, grants: Sequence[Grant], figures: rules.Figures) -> list[str]:
    """Each agency's drawdown overall, and in each kind that it gives, before and after."""
    later, thresholds = rules.figures_after(figures, grants), resource_status.thresholds(ctx)

    def rating(held: Sequence[Figure]) -> str:
        available, units = share_available(held) or (0, 0)
        return f"{drawdown(held, thresholds) or 'none left'}" + (f" ({available} of {units})" if units else "")

    lines = []
    for agency, before in figures.items():
        given = {pool.kind for pool in rules.taken(grants) if pool.agency == agency}
        kinds = (
            f"{KINDS[kind].label} {rating(of_kind(before, kind))} to {rating(of_kind(later[agency], kind))}"
            for kind in KINDS
            if kind in given
        )
        overall = drawdown(later[agency], thresholds) or "not rated"
        lines.append(f"{agency}, {overall} overall: {'; '.join(kinds) or 'gives nothing'}")
    return lines
