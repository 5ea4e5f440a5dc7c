"""Asking about a reply, and the reactions that say where it stands."""

from typing import Any

from sqlmodel import col

from bot.errors import Refusal
from bot.runtime import outgoing
from bot.runtime.outgoing import ReactionBody
from bot.runtime.routes import Reply
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Card, OpenQuestion, StoredReply
from core.names import counted
from core.reading.typed import Question, at

MOST_AT_ONCE = 5


def conclude(turn: Turn, stored: StoredReply, card: Card) -> None:
    """Closes the questions that the current reply settled, and posts the ones that it raised."""
    asked: dict[str, Any] = {"card_id": card.id, "user_id": stored.user_id, "for_seat": turn.actor.entered_for}
    if turn.questions.topics:
        for question in turn.store.all(OpenQuestion, settled="", **asked):
            if question.topic in turn.questions.topics and question.stamp < turn.stamp:
                _settle(turn, question, "answered by a later reply")
                mark(turn, turn.store.get(StoredReply, question.heard_id))
    if turn.questions:
        turn.questions.asked = True
        turn.db.flush()
    for raised in _capped(turn.questions):
        question = turn.store.add(OpenQuestion(heard_id=stored.id, stamp=turn.stamp, **asked, **vars(raised)))
        turn.cards.post("question", question.id, under=card)
    turn.questions.clear()
    turn.questions.topics.clear()


def _capped(questions: list[Question]) -> list[Question]:
    """Folds the excess into one question, so that a bad paste does not get a hundred posts."""
    if len(questions) <= MOST_AT_ONCE:
        return questions
    first, rest = questions[: MOST_AT_ONCE - 1], questions[MOST_AT_ONCE - 1 :]
    why = f"{counted(len(rest), 'more line')} could not be read, and none of them is recorded. Edit your reply."
    return [*first, Question("\n".join(f"{each.quote} ({each.why})" for each in rest), why)]


def choose(turn: Turn, question: OpenQuestion, number: int) -> None:
    """Applies the reading that was tapped. It counts as part of the reply, so deleting that reply withdraws it."""
    if question.settled:
        raise Refusal(f"That question is closed: {question.settled}.")
    if turn.actor.user != question.user_id:
        raise Refusal(f"That question is for {at(question.user_id)}. A coordinator can reply `for SEAT: …` instead.")
    if not 0 <= number < len(question.choices):
        raise Refusal("That is not one of the readings on offer.")
    stored, card, choice = (
        turn.store.get(StoredReply, question.heard_id),
        turn.store.get(Card, question.card_id),
        question.choices[number],
    )
    thread = turn.services.routes.threads[card.kind]
    turn.stamp = question.stamp
    with turn.access.speaking_for(question.for_seat):
        turn.access.require(thread.who)
        _settle(turn, question, f"read as “{choice.label}”")
        thread.run(turn, Reply(card, stored.ts, choice.text))
        conclude(turn, stored, card)
    stored.recorded = stored.recorded or turn.journal.recorded
    mark(turn, stored)


def drop(turn: Turn, stored: StoredReply) -> None:
    """Closes the questions about a reply that was edited or deleted."""
    for question in turn.store.all(OpenQuestion, heard_id=stored.id, settled="") if stored.id else ():
        _settle(turn, question, "the reply was deleted" if stored.deleted else "the reply was edited")


def close_under(turn: Turn, kind: str, subject_id: int) -> None:
    """Closes the questions under a subject's cards, once that subject is finished."""
    cards = [card.id for card in turn.store.all(Card, kind=kind, subject_id=subject_id)]
    for question in turn.store.all(OpenQuestion, col(OpenQuestion.card_id).in_(cards), settled=""):
        _settle(turn, question, "it was not answered in time, so nothing was recorded")


def _settle(turn: Turn, question: OpenQuestion, how: str) -> None:
    question.settled = how
    turn.cards.retire("question", question.id)


def mark(turn: Turn, stored: StoredReply, *, may_be_asked: bool = True) -> None:
    """Gives a reply a check mark if any of it is recorded, and a question mark while any of it is in doubt."""
    if stored.deleted:
        return
    in_doubt = may_be_asked and stored.id and turn.store.latest(OpenQuestion, heard_id=stored.id, settled="")
    show(turn, stored, ("white_check_mark",) * stored.recorded + ("question",) * bool(in_doubt))


def mark_recorded(turn: Turn, ts: str) -> None:
    """Posts the questions and reactions for a reply that was finished in a later turn, as an upload is."""
    if (stored := turn.store.latest(StoredReply, channel=turn.event.channel, ts=ts)) and stored.card_id:
        conclude(turn, stored, turn.store.get(Card, stored.card_id))
        stored.recorded = stored.recorded or turn.journal.recorded
        mark(turn, stored)


def show(turn: Turn, stored: StoredReply, marks: tuple[str, ...]) -> None:
    """Adds and removes reactions so that the reply has exactly `marks`."""
    for name in (*marks, *stored.marks):
        if (name in marks) != (name in stored.marks):
            body = ReactionBody(ts=stored.ts, name=name, on=name in marks)
            turn.outbox.enqueue(
                outgoing.REACTION, f"reaction:{stored.channel}:{stored.ts}", body, channel=stored.channel
            )
    stored.marks = marks
