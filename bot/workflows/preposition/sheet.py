"""Starting a request, and scoring it."""

from dataclasses import dataclass

from sqlmodel import col

from bot.errors import Refusal
from bot.runtime import questions
from bot.runtime.context import Context
from bot.runtime.routes import Details
from bot.runtime.turn import Turn
from bot.store.tables.foundation import OpenQuestion, StoredReply
from bot.store.tables.preposition import Preposition, PrepositionState, SheetEntry
from bot.workflows.preposition.known import known_factors
from bot.workflows.preposition.people import CARD, area_of
from core.preposition import rainfall
from core.preposition.order_sheet import Hazard
from core.preposition.score import EventLevel, Mark, Score
from core.reading.preposition import SheetReading, numbers_in, read_factors
from core.reading.rainfall import read_rainfall
from core.reading.typed import Question

# The key of a doubt about a number that belongs to no factor starts with this.
STRAY = "?"


@dataclass(frozen=True)
class ScoreSheet:
    """A request's sheet as it stands. It has no event level while it is empty or anything is in doubt."""

    hazard: Hazard
    entries: dict[str, SheetEntry]

    @property
    def marks(self) -> dict[str, Mark]:
        return {key: Mark(each.value, each.points) for key, each in self.entries.items() if each.points is not None}

    @property
    def doubts(self) -> list[SheetEntry]:
        return [entry for entry in self.entries.values() if entry.doubt]

    @property
    def score(self) -> Score:
        return Score(self.marks)

    @property
    def event(self) -> EventLevel | None:
        if self.doubts or not self.marks:
            return None
        return self.score.event if self.hazard is Hazard.FIRE else rainfall.event_at(rainfall.highest_level(self.marks))

    @property
    def is_barely_begun(self) -> bool:
        """Most factors are blank, so a low score says little."""
        return self.hazard is Hazard.FIRE and len(self.score.blank) > len(self.marks)

    @property
    def result(self) -> str:
        if self.event is None:
            return "Not scored yet"
        if self.hazard is Hazard.MUD:
            return f"Level {rainfall.LEVELS[rainfall.highest_level(self.marks)]}, {self.event.label.lower()}"
        score = self.score
        return f"{self.event.label}, score {score.score} ({score.points} of 36{', borderline' * score.borderline})"


def sheet_of(ctx: Context, prepo: Preposition) -> ScoreSheet:
    entries = sorted(ctx.store.all(SheetEntry, preposition_id=prepo.id), key=lambda entry: entry.stamp)
    return ScoreSheet(Hazard(prepo.hazard), {entry.key: entry for entry in entries})


def read(hazard: str, text: str) -> SheetReading:
    return read_factors(text) if hazard == Hazard.FIRE else read_rainfall(text)


def usual_area(ctx: Context) -> str:
    """The area of the actor's last request."""
    mine = (each for each in reversed(ctx.store.all(Preposition)) if each.area and ctx.actor.user in each.authors)
    return next((each.area for each in mine), "")


def start(turn: Turn, hazard: Hazard, area: str) -> Preposition:
    last = turn.store.latest(Preposition)
    prepo = turn.store.add(Preposition(number=last.number + 1 if last else 1, hazard=hazard, opened=turn.now))
    turn.journal.record("preposition.started", preposition=prepo.number, hazard=hazard)
    edit(turn, prepo)
    place_in(turn, prepo, area)
    turn.cards.post(CARD, prepo.id)
    return prepo


def require_draft(prepo: Preposition) -> None:
    if prepo.state == PrepositionState.SENT:
        raise Refusal("That request is with its approvers, so its sheets are fixed. Withdraw the vote to change them.")
    if prepo.state != PrepositionState.DRAFT:
        raise Refusal(f"That request is {prepo.state}, so its sheets are fixed. `/prepo` starts another.")


def edit(turn: Turn, prepo: Preposition) -> None:
    """Adds the actor to the authors of a draft, who cannot approve it."""
    require_draft(prepo)
    prepo.authors = tuple(dict.fromkeys((*prepo.authors, turn.actor.user)))


def place_in(turn: Turn, prepo: Preposition, area: str) -> None:
    """Sets the area, and fills in what is known there. Whatever a person gave outranks that."""
    prepo.area = area
    turn.store.remove(SheetEntry, col(SheetEntry.known_from) != "", preposition_id=prepo.id)
    if prepo.hazard == Hazard.FIRE:
        for key, (mark, where) in known_factors(turn, area_of(turn, area)).items():
            turn.store.add(SheetEntry(preposition_id=prepo.id, key=key, known_from=where, stamp=0, **vars(mark)))


def topic_of(question: Question) -> str:
    return question.topic or STRAY + question.quote


def enter(turn: Turn, prepo: Preposition, reading: SheetReading, source: str = "") -> None:
    """Stores a reading's values, and its questions as doubts, which hold up the score until they are settled."""
    edit(turn, prepo)
    given = {number for mark in reading.marks.values() for number in numbers_in(mark.value)}
    strays = [each.key for each in sheet_of(turn, prepo).doubts if each.key.startswith(STRAY)]
    named = [key for key in strays if numbers_in(key) and numbers_in(key) <= given]
    rows: dict[str, Details] = {key: {} for key in (*reading.cleared, *named)}
    rows |= {key: vars(mark) for key, mark in reading.marks.items()}
    _close_questions(turn, prepo, list(rows))
    rows |= {topic_of(each): {"value": each.quote, "doubt": each.why} for each in reading.questions}
    for key, row in rows.items():
        turn.store.add(SheetEntry(preposition_id=prepo.id, key=key, source=source, stamp=turn.stamp, **row))
    values = {key: mark.value for key, mark in reading.marks.items()}
    doubts = [each.quote for each in reading.questions]
    turn.journal.record(
        "preposition.scored", preposition=prepo.number, values=values, blank=reading.cleared, doubts=doubts
    )


def ignore_strays(turn: Turn, prepo: Preposition, source: str = "") -> None:
    """Dismisses the doubts about numbers that belong to no factor."""
    if strays := [each.key for each in sheet_of(turn, prepo).doubts if each.key.startswith(STRAY)]:
        enter(turn, prepo, SheetReading(cleared=strays), source)


def _close_questions(turn: Turn, prepo: Preposition, topics: list[str]) -> None:
    """Closes the questions on these topics, whoever was asked, since the sheet is shared."""
    if card := turn.store.card(CARD, prepo.id):
        earlier = col(OpenQuestion.topic).in_(topics), col(OpenQuestion.stamp) <= turn.stamp
        for question in turn.store.all(OpenQuestion, *earlier, card_id=card.id, settled=""):
            question.settled = "answered on the sheet"
            turn.cards.retire("question", question.id)
            questions.mark(turn, turn.store.get(StoredReply, question.heard_id))


def take_back(turn: Turn, prepo: Preposition, source: str) -> None:
    if turn.store.latest(SheetEntry, preposition_id=prepo.id, source=source):
        edit(turn, prepo)
        turn.store.remove(SheetEntry, preposition_id=prepo.id, source=source)


def discard(turn: Turn, prepo: Preposition) -> None:
    require_draft(prepo)
    prepo.state, prepo.closed = PrepositionState.DISCARDED, turn.now
    turn.journal.record("preposition.discarded", preposition=prepo.number)
    turn.cards.retire(CARD, prepo.id)
    questions.close_under(turn, CARD, prepo.id)
