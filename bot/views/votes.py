"""The vote card. It leads with the proposal, its reason and who has yet to answer."""

from collections.abc import Iterator
from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.foundation import Vote
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import Mrkdwn, bold, clip, labeled, lines
from bot.workflows import votes
from core.consensus import Answer, Outcome, Stance, Tally
from core.names import listed
from core.reading.typed import at

routes = Routes()
LONGEST_REASON = 500


@routes.card("vote")
def card(ctx: Context, vote_id: int) -> Message:
    vote = ctx.store.get(Vote, vote_id)
    tally, is_open = votes.tally(ctx, vote), vote.state == Outcome.OPEN
    state_line = _wanted(tally) if is_open else _result(ctx, vote)
    proposer = at(vote.proposer) if vote.proposer else "a linked group"
    top = [bold(f"Vote: {vote.title}"), state_line, labeled("Why", clip(vote.reason, LONGEST_REASON))]
    blocks: list[Block] = [
        Section(lines([*top, f"Proposed by {proposer}, {ctx.time.format(vote.opened)}"])),
        Buttons(answer_buttons(vote) if is_open else []),
        Section(_answers(tally)),
        *ctx.services.routes.votes[vote.kind].details(ctx, vote),
    ]
    if is_open:
        withdraw = Button("Withdraw", "vote.withdraw", vote.id, confirm="Withdraw this vote for everyone?")
        by_voice = [] if vote.terms.approval else [Button("Enter or excuse…", "vote.voice", vote.id)]
        words = "`approve` or `deny: reason`" if vote.terms.approval else "`concur`, `stand aside` or `object: reason`"
        how = f"Or reply {words}. Silence is never consent. Expires {ctx.time.format(vote.expires)}."
        blocks += [Note(how), Buttons([*by_voice, withdraw])]
    return Message(f"Vote: {vote.title}. {state_line}", blocks)


def answer_buttons(vote: Vote) -> list[Button]:
    if vote.terms.approval:
        return [Button("Approve", "vote.concur", vote.id, "primary"), Button("Deny", "vote.object", vote.id, "danger")]
    return [
        Button("Concur", "vote.concur", vote.id, "primary"),
        Button("Stand aside", "vote.aside", vote.id),
        Button("Object", "vote.object", vote.id, "danger"),
    ]


def _wanted(tally: Tally) -> str:
    held = f"Held open by {listed(answer.seat for answer in tally.objections)}." if tally.objections else ""
    return " ".join(filter(None, [f"Still needed: {listed(tally.waiting)}." if tally.waiting else "", held]))


def _result(ctx: Context, vote: Vote) -> str:
    words = {Outcome.ADOPTED: "approved", Outcome.DECLINED: "denied"} if vote.terms.approval else {}
    too_few = vote.state == Outcome.DECLINED and not vote.terms.approval
    why = vote.ending or ("Too few concurred." if too_few else "")
    return f"{words.get(vote.state, vote.state).upper()}, {ctx.time.format(vote.closed or vote.opened)}. {why}".strip()


def _answers(tally: Tally) -> Mrkdwn:
    labels = {
        Stance.OBJECT: "Objects",
        Stance.CONCUR: "Concur",
        Stance.STAND_ASIDE: "Stand aside",
        Stance.EXCUSED: "Excused",
    }
    labels |= {Stance.OBJECT: "Denied", Stance.CONCUR: "Approved"} if tally.terms.approval else {}
    given = [tally.answers[seat] for seat in tally.terms.seats if seat in tally.answers]
    return lines(
        labeled(label, ", ".join(_described(answer) for answer in given if answer.stance == stance))
        for stance, label in labels.items()
    )


def _described(answer: Answer) -> str:
    entered = "" if answer.own else f"{'by' if answer.stance == Stance.EXCUSED else 'entered by'} {at(answer.by)}"
    notes = "; ".join(filter(None, [clip(" ".join(answer.reason.split()), LONGEST_REASON), entered]))
    return f"{answer.seat} ({notes})" if notes else answer.seat


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    every = ctx.store.all(Vote)
    return {"votes": [{"kind": vote.kind, "state": vote.state.value, "title": vote.title} for vote in every]}


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    for vote in votes.open_votes(ctx):
        yield f"Vote: {vote.title}. {_wanted(votes.tally(ctx, vote))}"


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    for vote in votes.open_votes(ctx):
        if set(ctx.access.seats) & set(votes.waiting_seats(ctx, vote)):
            yield Owed(f"An answer on: {vote.title}", answer_buttons(vote))
