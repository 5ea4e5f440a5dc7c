"""Replies under a preposition's card: factors while it is a draft, and updates on its resources once it is approved."""

from dataclasses import replace

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Card
from bot.store.tables.preposition import Delay, Preposition, PrepositionState
from bot.ui.blocks import Button
from bot.workflows.preposition import period, resources, sheet
from bot.workflows.preposition.people import ANY_SEAT, CARD
from core.preposition.order_sheet import Hazard
from core.preposition.rainfall import DURATIONS
from core.preposition.score import FACTORS
from core.reading.answers import StatedAnswer, read_answer
from core.reading.preposition import is_chatter
from core.reading.prepositioned import Back, Delayed, Extend, NeedsForm, OrderStep, Update, read_updates
from core.reading.typed import Choice, Question, bare

routes = Routes()
IGNORE = Choice("Ignore it", "ignore")


def _is_answer(ctx: Context, text: str) -> bool:
    is_update = any(isinstance(each, Extend | Delayed) for each in read_updates(text))
    return is_update or any(sheet.read(hazard, text).marks for hazard in Hazard)


def _take_back(turn: Turn, card: Card, source: str) -> None:
    prepo = turn.store.get(Preposition, card.subject_id)
    sheet.take_back(turn, prepo, source)
    period.take_back(turn, prepo, source)
    turn.store.remove(Delay, source=source)
    resources.take_back_return(turn, prepo, source)


@routes.thread(CARD, ANY_SEAT, _is_answer, _take_back)
def reply(turn: Turn, reply: Reply) -> None:
    prepo = turn.store.get(Preposition, reply.card.subject_id)
    if prepo.state == PrepositionState.DRAFT:
        _score(turn, prepo, reply)
    elif prepo.periods:
        for update in read_updates(reply.text):
            _apply_update(turn, prepo, update, reply.ts)
    elif prepo.state == PrepositionState.SENT and isinstance(read_answer(reply.text), StatedAnswer):
        raise Refusal("That did not count. Answer on the card that starts “Vote:”, in the channel or in your DM.")
    elif sheet.read(prepo.hazard, reply.text).marks:
        sheet.require_draft(prepo)


def _score(turn: Turn, prepo: Preposition, reply: Reply) -> None:
    if bare(reply.text).lower() == IGNORE.text:
        sheet.ignore_strays(turn, prepo, reply.ts)
        return
    if reply.files:
        turn.messages.tell("I do not read files here. Paste the forecast's text as a reply.")
    text = "\n".join((reply.text, *(" ".join(row) for row in reply.table)))
    reading = sheet.read(prepo.hazard, text)
    if is_chatter(reading, text):
        return
    sheet.enter(turn, prepo, reading, reply.ts)
    for question in reading.questions:
        choices = question.choices if question.topic else (*question.choices, IGNORE)
        turn.questions.ask(replace(question, choices=choices, topic=sheet.topic_of(question)))
    if read := [f"{_name(key)} {mark.value}" for key, mark in reading.marks.items()]:
        unscored = f" Not scored: {', '.join(reading.unscored)}." if reading.unscored else ""
        now = sheet.sheet_of(turn, prepo)
        blank = len(now.score.blank) if now.event and now.hazard is Hazard.FIRE else 0
        turn.messages.tell(f"Read: {', '.join(read)}.{unscored} {now.result}{f', with {blank} blank' * bool(blank)}.")


def _name(key: str) -> str:
    return FACTORS[key].typed if key in FACTORS else f"rain in {DURATIONS[key]} minutes"


def _apply_update(turn: Turn, prepo: Preposition, update: Update, source: str) -> None:
    match update:
        case Extend(hours, reason):
            period.ask_to_extend(turn, prepo, hours, reason, source)
        case Delayed(who, hours, cause) if resource := resources.named(turn, prepo, who):
            resources.check_in(turn, resource, hours, cause, source)
            turn.questions.settle("delay")
        case Delayed(who, hours, cause):
            texts = {
                each.number: f"{each.number} delayed {hours:.2f} h: {cause}" for each in resources.filled(turn, prepo)
            }
            choices = tuple(Choice(number, text) for number, text in texts.items())[:20]
            turn.questions.ask(Question(who, "Which resource is that? Give its request number.", choices, "delay"))
        case Back(who) if resource := resources.named(turn, prepo, who):
            resources.come_back(turn, resource, source)
        case Back(who) if any(map(str.isdigit, who)):
            turn.messages.tell(f"Nothing is recorded: {who} is not one of these resources. Give its request number.")
        case OrderStep():
            turn.messages.tell("Nothing is recorded here. Reply with that under the MACS 420 card.")
        case NeedsForm(step):
            period.require_approved(prepo)
            button = Button(f"{step.capitalize()}…", f"prepo.{step}", prepo.id, "primary")
            turn.messages.tell("Nothing is recorded yet: that needs a few details.", [button])
