"""The three decisions in a preposition, and what an approver sees of each."""

from bot.runtime.context import Context
from bot.runtime.routes import Routes, VoteKind
from bot.store.tables.foundation import Vote
from bot.store.tables.preposition import Preposition, PrepositionState, Resource
from bot.ui.blocks import Block, Button, Buttons, Section
from bot.ui.text import labeled, lines
from bot.views.preposition import parts
from bot.workflows.preposition import approval, period, resources
from bot.workflows.preposition.people import title
from bot.workflows.preposition.sheet import sheet_of
from core.consensus import Outcome
from core.preposition.funding import BASES, Assignment, funding_at

routes = Routes()
REMIND_MINUTES = 15


def _request(ctx: Context, vote: Vote) -> list[Block]:
    prepo = ctx.store.get(Preposition, vote.subject["preposition"])
    if prepo.vote_id != vote.id or prepo.state == PrepositionState.DRAFT:
        return []  # the request may have changed since this vote
    is_open = vote.state == Outcome.OPEN
    facts = [
        parts.requested(ctx, prepo),
        labeled("Forecast", parts.in_brief(sheet_of(ctx, prepo))),
        labeled("Control number, if approved" if is_open else "Control number", prepo.control_number),
    ]
    change = Button("Change number, period or support…", "prepo.terms", prepo.id)
    return [Section(lines(facts)), Buttons([change] if is_open else [])]


def _extension(ctx: Context, vote: Vote) -> list[Block]:
    prepo = ctx.store.get(Preposition, vote.subject["preposition"])
    facts = [
        labeled("Approved for", f"{prepo.reason}. {sheet_of(ctx, prepo).result}"),
        labeled("The period's end", ctx.time.format(prepo.periods[-1].end)),
        labeled("Out now", ", ".join(map(resources.label, resources.out(ctx, prepo))) or "nothing"),
    ]
    return [Section(lines(facts))]


def _reassignment(ctx: Context, vote: Vote) -> list[Block]:
    resource, move = ctx.store.get(Resource, vote.subject["resource"]), resources.move_in(vote)
    prepo, moment = ctx.store.get(Preposition, resource.preposition_id), vote.closed or ctx.now
    there = Assignment(move.incident, move.basis, moment, grant=move.grant)
    paid = funding_at(moment, prepo.periods, (there, *resource.assignments))
    facts = [
        labeled("Resource", f"{resource.item.name}, of {title(ctx, prepo)}"),
        labeled("Ordered as", BASES[move.basis]),
        labeled("Funding guidance", f"{paid.source}. {paid.rule}"),
    ]
    return [Section(lines(facts))]


for kind, adopted, details, ended in (
    ("preposition", approval.approved, _request, approval.not_approved),
    ("preposition extension", period.extended, _extension, period.not_extended),
    (resources.PERMISSION, resources.permitted, _reassignment, resources.not_permitted),
):
    routes.votes[kind] = VoteKind(adopted, details, ended, by_dm=True, remind_minutes=REMIND_MINUTES)
