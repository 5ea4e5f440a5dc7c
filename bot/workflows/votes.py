"""The one vote mechanism. Each kind of decision supplies its terms and what adoption does."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from pydantic_core import to_jsonable_python

from bot import events
from bot.errors import Refusal
from bot.events import Event
from bot.runtime import questions
from bot.runtime.access import COORDINATOR
from bot.runtime.context import Context
from bot.runtime.routes import Details
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Card, OpenQuestion, StoredReply, Vote, VoteAnswer
from core.consensus import (
    Answer,
    Outcome,
    Stance,
    Tally,
    Terms,
    Voice,
    approves_own_request,
    effective_answers,
    is_allowed,
    may_be_excused,
    may_replace,
    outcome,
)
from core.names import fold, listed
from core.reading.typed import at


@dataclass(frozen=True)
class VoteExpired(Event):
    """Timer: a vote's time is up."""

    name = "vote.expires"
    vote: int


@dataclass(frozen=True)
class VoteReminder(Event):
    """Timer: send a vote again to those who have not answered."""

    name = "vote.reminder"
    vote: int


def tally(ctx: Context, vote: Vote) -> Tally:
    rows = ctx.store.all(VoteAnswer, vote_id=vote.id)
    answers = (Answer(row.seat, row.stance, row.stamp, row.reason, row.user_id, row.own) for row in rows)
    return Tally(vote.terms, effective_answers(answers))


def open_votes(ctx: Context, kind: str = "") -> list[Vote]:
    return [vote for vote in ctx.store.all(Vote, state=Outcome.OPEN) if kind in ("", vote.kind)]


def waiting_seats(ctx: Context, vote: Vote) -> list[str]:
    waiting = tally(ctx, vote).waiting
    return [seat for voice in vote.terms.voices if voice.name in waiting for seat in voice.seats]


def concurring(ctx: Context, vote: Vote) -> list[Answer]:
    """The concurring answers, in the order of the vote's seats."""
    answers = tally(ctx, vote).answers
    return [answers[seat] for seat in vote.terms.seats if seat in answers and answers[seat].stance == Stance.CONCUR]


def propose(
    turn: Turn,
    kind: str,
    title: str,
    terms: Terms,
    subject: dict[str, Any],
    reason: str = "",
    replaces: Vote | None = None,
) -> Vote:
    """Opens a vote. `title` completes "Vote: …". One that it `replaces` is void, and its objections carry over."""
    expires = turn.now + timedelta(hours=turn.plan.defaults.vote_hours)
    frozen, proposer = to_jsonable_python(subject), turn.actor.user
    vote = turn.store.add(
        Vote(
            kind=kind,
            title=title,
            reason=reason,
            subject=frozen,
            terms=terms,
            proposer=proposer,
            opened=turn.now,
            expires=expires,
        )
    )
    turn.journal.record("vote.opened", vote=vote.id, kind=kind, title=title, reason=reason, needed=terms.seats)
    if replaces:
        for held in tally(turn, replaces).objections:
            carried: Details = {
                "seat": held.seat,
                "reason": held.reason,
                "user_id": held.by,
                "own": held.own,
                "stamp": held.stamp,
            }
            turn.store.add(VoteAnswer(vote_id=vote.id, stance=Stance.OBJECT, **carried))
        end(turn, replaces, Outcome.VOID, "A new draft replaces it.")
    turn.cards.post("vote", vote.id)
    turn.timers.set(VoteExpired(vote.id), expires, subject=vote.id)
    how = turn.services.routes.votes[kind]
    if how.by_dm:
        _send_copies(turn, vote, terms.seats)
    if how.remind_minutes:
        turn.timers.set(VoteReminder(vote.id), turn.now + timedelta(minutes=how.remind_minutes), subject=vote.id)
    return vote


def _send_copies(turn: Turn, vote: Vote, seats: Iterable[str]) -> None:
    for user in turn.roster.holders(*seats):
        turn.cards.post("vote", vote.id, to=user)


def require_open(turn: Turn, vote: Vote) -> None:
    if vote.state != Outcome.OPEN:
        raise Refusal(f"That vote is already {vote.state}, so nothing changes. It was on: {vote.title}.")
    if turn.now >= vote.expires:
        raise Refusal(f"That vote expired at {turn.time.format(vote.expires)}, so nothing changes.")


def answer(turn: Turn, vote: Vote, stance: Stance, reason: str = "", source: str = "") -> list[str]:
    """Records the actor's answer for each needed seat that they hold, and returns those seats."""
    require_open(turn, vote)
    seats = [seat for seat in turn.access.seats if seat in vote.terms.seats]
    if not seats:
        hint = " To enter what one said by voice, reply `for SEAT: concur`." if turn.access.coordinates else ""
        needed = listed(voice.name for voice in vote.terms.voices)
        raise Refusal(f"Your seat is not needed on this vote, so that did not count. It needs {needed}.{hint}")
    if stance == Stance.OBJECT and not reason:
        word = "deny" if vote.terms.approval else "object"
        raise Refusal(f"That needs a reason, so it is not recorded yet. Reply `{word}: your reason`.")
    own = set(seats) <= set(turn.roster.seats_of(turn.actor.user))
    if vote.terms.approval:
        _check_approval(turn, vote, stance, seats, own)
    given = tally(turn, vote).answers
    for seat in seats:
        held = given.get(seat)
        if held and not may_replace(held, own=own):
            raise Refusal(f"{seat} gave its own answer ({held.stance}), and only {seat} can change it.")
        row: Details = {
            "seat": seat,
            "stance": stance,
            "reason": reason,
            "own": own,
            "source": source,
            "stamp": turn.stamp,
        }
        turn.store.add(VoteAnswer(vote_id=vote.id, user_id=turn.actor.user, **row))
    turn.journal.record("vote.answered", vote=vote.id, seats=seats, stance=stance, reason=reason)
    _decide_after_reply(turn, vote, source)
    return seats


def _decide_after_reply(turn: Turn, vote: Vote, source: str) -> None:
    """Decides the vote, but only after the whole reply, whose last line may be an objection."""
    if source:
        turn.before_finish(lambda: decide(turn, vote))
    else:
        decide(turn, vote)


def _check_approval(turn: Turn, vote: Vote, stance: Stance, seats: list[str], own: bool) -> None:
    if stance == Stance.STAND_ASIDE and not is_allowed(vote.terms, stance):
        raise Refusal("An approver cannot stand aside. Approve it, or deny it with a reason.")
    requesters = {vote.proposer, *vote.subject.get("requesters", ())}
    holders = turn.roster.holders(*seats)
    if stance == Stance.CONCUR and approves_own_request(turn.actor.user, requesters, holders, own=own):
        raise Refusal(f"Nobody approves their own request. Someone else must answer for {listed(seats)}.")


def voice_named(vote: Vote, typed: str) -> Voice | None:
    return next((voice for voice in vote.terms.voices if fold(voice.name) == fold(typed)), None)


def excuse(turn: Turn, vote: Vote, typed: str, reason: str, source: str = "") -> None:
    """Excuses a seat or a voice. Naming one of DOI's bureaus excuses only that one, since another can answer."""
    turn.access.require(COORDINATOR)
    require_open(turn, vote)
    if not is_allowed(vote.terms, Stance.EXCUSED):
        raise Refusal("An approver cannot be excused. Someone else can be seated in their place.")
    if voice := voice_named(vote, typed):
        name, seats = voice.name, voice.seats
    else:
        name = turn.roster.named(typed).name
        voice, seats = next((voice for voice in vote.terms.voices if name in voice.seats), None), (name,)
    if voice is None:
        raise Refusal(f"{typed} is not needed on this vote.")
    if not may_be_excused(held := tally(turn, vote).stance(voice)):
        raise Refusal(f"{voice.name} has answered ({held}), so it cannot be excused.")
    if not reason:
        raise Refusal(f"Say why, as in `excuse {name}: not on the call`.", field="reason")
    for seat in seats:
        row: Details = {"seat": seat, "reason": reason, "source": source, "stamp": turn.stamp}
        turn.store.add(VoteAnswer(vote_id=vote.id, stance=Stance.EXCUSED, user_id=turn.actor.user, own=False, **row))
    turn.journal.record("vote.excused", vote=vote.id, seat=name, reason=reason)
    _decide_after_reply(turn, vote, source)
    excused = f"{at(turn.actor.user)} excused {name} ({reason}) from a vote in #[{turn.channel}]: {vote.title}."
    turn.before_finish(lambda: _tell_the_excused(turn, vote, seats, excused))


def _tell_the_excused(turn: Turn, vote: Vote, seats: Iterable[str], excused: str) -> None:
    then = "You can still answer while it is open." if vote.state == Outcome.OPEN else f"It is now {vote.state}."
    for user in turn.roster.holders(*seats):
        turn.messages.dm(user, f"{excused} {then}")


def take_back(turn: Turn, card: Card, source: str) -> None:
    """Removes an edited or deleted reply's answers. The vote is decided only after an edit's new answer is in."""
    vote = turn.store.get(Vote, card.subject_id)
    require_open(turn, vote)
    if turn.store.latest(VoteAnswer, vote_id=vote.id, source=source, stance=Stance.OBJECT):
        turn.before_finish(lambda: _require_a_clear_edit(turn, card, source))
    if not turn.store.remove(VoteAnswer, vote_id=vote.id, source=source):
        raise Refusal("That reply changed the proposal, and stands. Withdraw the vote to propose it again.")
    _decide_after_reply(turn, vote, source)


def _require_a_clear_edit(turn: Turn, card: Card, source: str) -> None:
    """Refuses an unclear edit of an objection, which would lift it and restore the seat's earlier concurrence."""
    stored = turn.store.latest(StoredReply, channel=card.channel, ts=source)
    if stored and turn.store.latest(OpenQuestion, heard_id=stored.id, settled=""):
        raise Refusal("I cannot read that edit as an answer. Make it `object: your reason`, `concur` or `stand aside`.")


def withdraw(turn: Turn, vote: Vote) -> None:
    require_open(turn, vote)
    if turn.actor.user != vote.proposer and not turn.access.coordinates:
        proposer = f"{at(vote.proposer)}, who proposed it, or " if vote.proposer else ""
        raise Refusal(f"Only {proposer}a coordinator can withdraw this vote.")
    end(turn, vote, Outcome.WITHDRAWN, f"Withdrawn by {at(turn.actor.user)}.")


def amend(turn: Turn, vote: Vote, title: str, terms: Terms, subject: dict[str, Any]) -> None:
    """Narrows an open vote, as dropping an area does. The other answers stand."""
    require_open(turn, vote)
    vote.title, vote.terms, vote.subject = title, terms, to_jsonable_python(subject)
    turn.journal.record("vote.amended", vote=vote.id, title=title, needed=terms.seats)
    decide(turn, vote)


def decide(turn: Turn, vote: Vote) -> None:
    if vote.state == Outcome.OPEN and (result := outcome(tally(turn, vote))) != Outcome.OPEN:
        end(turn, vote, result)


def end(turn: Turn, vote: Vote, state: Outcome, why: str = "") -> None:
    vote.state, vote.ending, vote.closed = state, why, turn.now
    answers = {seat: answer.stance for seat, answer in tally(turn, vote).answers.items()}
    turn.journal.record(f"vote.{state}", vote=vote.id, kind=vote.kind, title=vote.title, why=why, answers=answers)
    turn.cards.retire("vote", vote.id)
    turn.before_finish(lambda: questions.close_under(turn, "vote", vote.id))
    turn.timers.cancel(VoteExpired, vote.id)
    turn.timers.cancel(VoteReminder, vote.id)
    how = turn.services.routes.votes[vote.kind]
    (how.adopted if state == Outcome.ADOPTED else how.ended)(turn, vote)
    turn.publish(events.VoteClosed(vote.id))


def expire(turn: Turn, event: VoteExpired) -> None:
    vote = turn.store.get(Vote, event.vote)
    if vote.state == Outcome.OPEN:
        end(turn, vote, Outcome.EXPIRED, "It was not decided in time.")


def remind(turn: Turn, event: VoteReminder) -> None:
    vote = turn.store.get(Vote, event.vote)
    if vote.state == Outcome.OPEN and turn.now < vote.expires:
        _send_copies(turn, vote, waiting_seats(turn, vote))


def send_open_votes(turn: Turn, event: events.SeatGiven) -> None:
    """DMs a newly seated person each vote that goes by DM and still waits for their seat."""
    for vote in open_votes(turn):
        if turn.services.routes.votes[vote.kind].by_dm and event.seat in waiting_seats(turn, vote):
            turn.cards.post("vote", vote.id, to=event.user)
