"""Answering a vote: by button, by form or by thread reply."""

from dataclasses import replace

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.ui.blocks import Section
from bot.ui.forms import Checks, Form, Select, Text, same
from bot.workflows import votes
from core.consensus import Outcome, Stance
from core.names import listed
from core.reading.answers import (
    Excusal,
    StatedAnswer,
    Withdrawal,
    is_entered_for,
    named_answer,
    read_answer,
    statements,
)
from core.reading.typed import Choice, Question

routes = Routes()


@routes.thread("vote", SEATED, is_answer=lambda ctx, text: read_answer(text) is not None, withdraw=votes.take_back)
def reply(turn: Turn, reply: Reply) -> None:
    vote = turn.store.get(Vote, reply.card.subject_id)
    if turn.services.routes.votes[vote.kind].reply(turn, vote, reply.text):
        return
    for text in statements(reply.text):
        seat, words = _speaker(turn, vote, text)
        with turn.access.speaking_for(seat):
            _handle(turn, vote, words, reply.ts)


def _speaker(turn: Turn, vote: Vote, text: str) -> tuple[str, str]:
    """Splits `BLM concurs` into the actor's seat and the answer. Without such a name, the seat is empty.

    A coordinator who answers for another seat in the wrong form is refused, and shown the right one.
    """
    name, words = named_answer(text)
    seat = turn.roster.find(name)
    if seat and seat.name in turn.access.seats:
        return seat.name, words
    if name and turn.access.coordinates:
        if seat:
            raise Refusal(f"That did not count. To enter it, reply `for {seat.name}: {words}`.")
        if voice := votes.voice_named(vote, name):
            raise Refusal(
                f"{listed(voice.seats, 'or')} answers for {voice.name}. "
                f"Say which, as in `for {voice.seats[0]}: {words}`."
            )
        if is_entered_for(text):
            turn.roster.named(name)  # refuses, and lists the seats
    return "", text


def _excuse(turn: Turn, vote: Vote, excusal: Excusal, source: str) -> None:
    """Excuses each named seat in the coordinator's own name, even below a `for SEAT:` line."""
    is_one = turn.roster.find(excusal.seats) or votes.voice_named(vote, excusal.seats)
    names = [excusal.seats] if is_one else excusal.names
    actor, turn.actor = turn.actor, replace(turn.actor, entered_for="")
    for name in names:
        votes.excuse(turn, vote, name, excusal.reason, source)
    turn.actor = actor


def _handle(turn: Turn, vote: Vote, text: str, source: str) -> None:
    is_needed = vote.state == Outcome.OPEN and bool(set(turn.access.seats) & set(vote.terms.seats))
    match read_answer(text):
        case StatedAnswer(Stance.OBJECT, "") if is_needed:
            word = "deny" if vote.terms.approval else "object"
            turn.questions.ask(
                Question(text, f"That needs a reason. Edit it, or reply `{word}: your reason`.", topic="answer")
            )
        case StatedAnswer(stance, reason):
            votes.answer(turn, vote, stance, reason, source)
            turn.questions.settle("answer")
        case Excusal() as excusal:
            _excuse(turn, vote, excusal, source)
        case Withdrawal():
            votes.withdraw(turn, vote)
        case Question() if is_needed and vote.terms.approval:
            why = "I did not count that as an answer. Tap Approve, or reply `deny: your reason`."
            turn.questions.ask(Question(text, why, (Choice("Approve", "approve"),), "answer"))
        case Question() as question if is_needed:
            turn.questions.ask(question)


def _answer(turn: Turn, vote: Vote, stance: Stance, reason: str = "") -> None:
    seats = votes.answer(turn, vote, stance, reason)
    word = {Stance.CONCUR: "approve", Stance.OBJECT: "deny"}[stance] if vote.terms.approval else stance
    turn.messages.tell(f"Recorded for {listed(seats)}: {word}.")


@routes.button("vote.concur", SEATED)
def concur(turn: Turn, value: str) -> None:
    _answer(turn, turn.store.get(Vote, value), Stance.CONCUR)


@routes.button("vote.aside", SEATED)
def stand_aside(turn: Turn, value: str) -> None:
    _answer(turn, turn.store.get(Vote, value), Stance.STAND_ASIDE)


@routes.form("vote.object", SEATED)
def objection_form(ctx: Context, value: str) -> Form:
    vote = ctx.store.get(Vote, value)
    word, effect = (
        ("Deny", "A denial is final.")
        if vote.terms.approval
        else ("Object", "It holds the vote open until you change it.")
    )
    return Form(
        word,
        [Section(f"Vote: {vote.title}"), Text("reason", "Your reason", multiline=True, hint=effect)],
        word,
        vote.id,
    )


@routes.submission("vote.object")
def objection(turn: Turn, answers: FormSubmission) -> None:
    _answer(turn, turn.store.get(Vote, answers.about), Stance.OBJECT, answers.text("reason"))


@routes.form("vote.voice", COORDINATOR)
def by_voice_form(ctx: Context, value: str) -> Form:
    vote = ctx.store.get(Vote, value)
    tally = votes.tally(ctx, vote)
    names = [seat for seat in vote.terms.seats if seat not in tally.answers or not tally.answers[seat].own]
    if vote.state != Outcome.OPEN or not names:
        raise Refusal(
            "Every seat has given its own answer." if vote.state == Outcome.OPEN else f"That vote is {vote.state}."
        )
    stances = {stance.value: stance.capitalize() for stance in Stance}
    parts = [
        Checks("seats", "Seats", same(names)),
        Select("stance", "What they said, or excused if they are not on the call", stances, Stance.CONCUR),
        Text("reason", "Reason", optional=True, hint="Needed for an objection or an excusal."),
    ]
    return Form("Enter or excuse", [Section(f"Vote: {vote.title}"), *parts], "Record", vote.id)


@routes.submission("vote.voice")
def by_voice(turn: Turn, answers: FormSubmission) -> None:
    vote, stance = turn.store.get(Vote, answers.about), Stance(answers.text("stance"))
    for seat in answers.chosen("seats"):
        if vote.state != Outcome.OPEN and turn.journal.recorded:
            break
        if stance == Stance.EXCUSED:
            votes.excuse(turn, vote, seat, answers.text("reason"))
        else:
            with turn.access.speaking_for(turn.roster.named(seat).name):
                votes.answer(turn, vote, stance, answers.text("reason"))


@routes.button("vote.withdraw", SEATED)
def withdraw(turn: Turn, value: str) -> None:
    votes.withdraw(turn, turn.store.get(Vote, value))
