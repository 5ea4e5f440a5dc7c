"""Running a call, and answering in its thread."""

from datetime import datetime

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import ActionItem, Call, RemarkKind
from bot.ui.forms import Form, Select, Text
from bot.views import rollcall as views
from bot.workflows import actions, rollcall
from bot.workflows.rollcall import AgendaStep
from core.names import listed
from core.reading.answers import StatedAnswer, read_answer
from core.reading.figures import read_figures
from core.reading.roll import Here, Noted, NoteKind, read_action, read_roll, without_next_call_label
from core.reading.times import TIME_EXAMPLES, read_time
from core.reading.typed import Choice, Question

routes = Routes()


@routes.command("rollcall", COORDINATOR, "Start a call; the agenda may be `general` or `423`", "[AGENDA]")
def start(turn: Turn, words: str) -> None:
    rollcall.start(turn, words)


@routes.command("rollcall next", COORDINATOR, "Go to the next speaker or item")
def advance(turn: Turn, words: str) -> None:
    _step(turn, rollcall.require_call(turn), AgendaStep.NEXT)


@routes.command("rollcall back", COORDINATOR, "Go back one step")
def back(turn: Turn, words: str) -> None:
    _step(turn, rollcall.require_call(turn), AgendaStep.BACK)


@routes.command("rollcall skip", COORDINATOR, "Skip the rest of this item")
def skip(turn: Turn, words: str) -> None:
    _step(turn, rollcall.require_call(turn), AgendaStep.SKIP)


@routes.command("rollcall end", COORDINATOR, "End the call and post its minutes", "[NEXT CALL]")
def end(turn: Turn, words: str) -> None:
    call = rollcall.require_call(turn)
    if words:
        rollcall.set_next_call(turn, call, _time(turn, without_next_call_label(words)))
    rollcall.end(turn, call)


@routes.button("call.step", COORDINATOR)
def step_tapped(turn: Turn, value: str) -> None:
    """The button holds the call's position when it was drawn, so that two coordinators do not both advance it."""
    call_id, step, place = [*value.split(" "), "", ""][:3]
    call = rollcall.require_open(turn, turn.store.get(Call, call_id))
    is_stale = step != AgendaStep.END and place != views.place_of(call)
    if is_stale and (
        call.moved_by != turn.actor.user or (step == AgendaStep.NEXT and rollcall.is_last_step(turn, call))
    ):
        raise Refusal(f"The call had already moved on, to “{rollcall.item_of(turn, call).title}”.")
    _step(turn, call, step)


def _step(turn: Turn, call: Call, step: str) -> None:
    match step:
        case AgendaStep.NEXT:
            rollcall.advance(turn, call)
        case AgendaStep.BACK:
            rollcall.back(turn, call)
        case AgendaStep.SKIP:
            rollcall.go_to(turn, call, call.item + 1)
        case AgendaStep.END:
            rollcall.end(turn, call)


@routes.form("call.go_to", COORDINATOR)
def go_to_form(ctx: Context, value: str) -> Form:
    call = ctx.store.get(Call, value)
    items = {str(n): f"{n + 1}. {item.title}" for n, item in enumerate(rollcall.agenda_of(ctx, call).items)}
    return Form("Go to an item", [Select("item", "Agenda item", items, str(call.item))], "Go", call.id)


@routes.submission("call.go_to")
def go_to(turn: Turn, answers: FormSubmission) -> None:
    rollcall.go_to(turn, turn.store.get(Call, answers.about), int(answers.text("item")))


@routes.button("call.here", SEATED)
def here(turn: Turn, value: str) -> None:
    seats = rollcall.mark_present(turn, turn.store.get(Call, value))
    turn.messages.tell(
        f"{listed(seats)} is on the roll. If others are listening, reply `here with NAMES` in the thread."
    )


@routes.button("call.heard", COORDINATOR)
def heard_by_voice(turn: Turn, value: str) -> None:
    call_id, _, seat = value.partition(" ")
    with turn.access.speaking_for(turn.roster.named(seat).name):
        rollcall.mark_present(turn, turn.store.get(Call, call_id))


@routes.button("call.next_at", COORDINATOR)
def next_call_tapped(turn: Turn, value: str) -> None:
    call_id, _, when = value.partition(" ")
    rollcall.set_next_call(turn, turn.store.get(Call, call_id), _time(turn, when))


@routes.form("call.next", COORDINATOR)
def next_call_form(ctx: Context, value: str) -> Form:
    call = ctx.store.get(Call, value)
    proposed = f"{ctx.time.local(call.next_call or views.same_time_tomorrow(ctx, call)):%m/%d %H%M}"
    return Form(
        "Next call", [Text("when", "Date and time", proposed, hint="1800, tomorrow 0900 or 10/12 0900")], about=call.id
    )


@routes.submission("call.next")
def next_call_submitted(turn: Turn, answers: FormSubmission) -> None:
    rollcall.set_next_call(turn, turn.store.get(Call, answers.about), _time(turn, answers.text("when")))


def _time(ctx: Context, typed: str) -> datetime:
    if when := read_time(typed, ctx.time.local()):
        return when
    raise Refusal(f"I cannot read “{typed}” as a time. Give one {TIME_EXAMPLES}.")


def _answers_the_roll(ctx: Context, text: str) -> bool:
    return any(isinstance(each, Here) or each.kind != NoteKind.COMMENT for each in read_roll(text))


@routes.thread("call", SEATED, is_answer=_answers_the_roll, withdraw=rollcall.take_back)
def reply(turn: Turn, reply: Reply) -> None:
    call = turn.store.get(Call, reply.card.subject_id)
    for each in read_roll(reply.text):
        match each:
            case Here():
                _here(turn, call, each, reply.ts)
            case Noted(NoteKind.COMMENT, text) if call.closed is None:
                rollcall.remark(turn, call, RemarkKind.COMMENT, text, reply.ts)
                _warn_if_misplaced(turn, text)
            case Noted(kind, "") if kind != NoteKind.COMMENT:
                turn.questions.ask(Question(reply.text, "Nothing follows the colon. Edit your reply to add it."))
            case Noted(NoteKind.DECISION, text):
                rollcall.remark(turn, call, RemarkKind.DECISION, text, reply.ts)
            case Noted(NoteKind.ACTION, text):
                _action(turn, rollcall.require_open(turn, call), text, reply.ts)
            case Noted(NoteKind.NEXT, text):
                turn.access.require(COORDINATOR)
                rollcall.set_next_call(turn, call, _time(turn, text), reply.ts)


def _here(turn: Turn, call: Call, here: Here, source: str) -> None:
    """The name before `here` may be a seat, several seats, or the speaker's own."""
    seat = turn.roster.find(here.who) if here.who else None
    if not seat and len(here.names) > 1 and all(map(turn.roster.find, here.names)):
        for name in here.names:
            _here(turn, call, Here(name, here.listeners), source)
        return
    if here.entered_for is not None and turn.access.coordinates:
        seat = turn.roster.named(here.entered_for)
    if seat and seat.name not in turn.access.seats and not turn.access.coordinates:
        why = f"You sit for {listed(turn.access.seats)}, and only a coordinator can answer for {seat.name}."
        mine = Choice(
            f"{listed(turn.access.seats)} is here", f"here with {here.listeners}" if here.listeners else "here"
        )
        turn.questions.ask(Question(f"{here.who} here", why, (mine,)))
        return
    with turn.access.speaking_for(seat.name if seat else ""):
        rollcall.mark_present(turn, call, here.listeners, source)


def _warn_if_misplaced(turn: Turn, text: str) -> None:
    """Warns if a comment looks like a vote or figures, since its check mark could suggest that they counted."""
    if isinstance(read_answer(text), StatedAnswer):
        turn.messages.tell("That is in the minutes as a comment, and is not a vote. Answer on the vote's own card.")
    elif read_figures(text).figures:
        turn.messages.tell(
            "That is in the minutes as a comment, and is not on the 405. Put figures in the 405's own thread."
        )


def _action(turn: Turn, call: Call, typed: str, source: str) -> None:
    action = read_action(typed, turn.time.local())
    if isinstance(action, Question):
        turn.questions.ask(action)
        return
    item = actions.add(turn, action.text, action.owners, action.due, call.id, source)
    turn.messages.tell(f"Action item recorded. {actions.in_words(turn, item)}")


@routes.command("macs actions", SEATED, "Show the open action items")
def show_actions(turn: Turn, words: str) -> None:
    turn.messages.tell(views.action_items(turn))


@routes.button("action.done", SEATED)
def action_done(turn: Turn, value: str) -> None:
    actions.finish(turn, turn.store.get(ActionItem, value))
