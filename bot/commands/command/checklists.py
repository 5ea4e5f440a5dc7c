"""Replies, entries and times: what the cards of a command, a transfer and a release share."""

from datetime import datetime

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.command import ChecklistEntry, IncidentCommand, Release, Transfer
from bot.store.tables.foundation import Card, Document
from bot.ui.forms import Checks, Form, Select, Text
from bot.ui.text import lines
from bot.views.command.checklists import attached
from bot.workflows.command import attachments, releases, reminders, roles, sheets, transfers
from bot.workflows.command.roles import INVOLVED
from bot.workflows.command.sheets import Subject
from core.command import RELEASE, ChecklistItem, period_around
from core.names import listed
from core.reading.command import ChecklistStatement, Verb, read_statements
from core.reading.times import read_time
from core.reading.typed import Question

routes = Routes()
_MODELS = {kind: model for model, kind in sheets.CARDS.items()}
_ELSEWHERE = {
    Verb.APPROVE: "`approve` is for a team's release. A transfer of command takes `accept` and `agree`.",
    Verb.ACCEPT: "`accept` is for a transfer of command. A team's release takes `approve`.",
    Verb.AGREE: "`agree` is for a transfer of command. A team's release takes `approve`.",
    Verb.FILED: "It belongs under the incident's own command card.",
    Verb.TIME: "It belongs under a transfer of command or a team's release.",
}


def _subject(ctx: Context, sheet: str) -> Subject:
    kind, subject_id = [*sheet.split(":"), ""][:2]
    if kind not in _MODELS:
        raise Refusal("That is not a checklist.")
    return ctx.store.get(_MODELS[kind], subject_id)


def _items(ctx: Context, subject: Subject) -> list[ChecklistItem]:
    if isinstance(subject, IncidentCommand):
        return roles.duties_of(ctx, subject)
    return transfers.checklist(ctx) if isinstance(subject, Transfer) else RELEASE


def _require_open(ctx: Context, subject: Subject) -> None:
    if isinstance(subject, Transfer):
        transfers.require_open(ctx, subject)
    elif isinstance(subject, Release):
        releases.require_open(ctx, subject)
    else:
        roles.require_part(ctx, subject)


def moment_in(ctx: Context, typed: str) -> datetime:
    moment = ctx.now if typed.lower() == "now" else read_time(typed, ctx.time.local())
    if moment is None:
        raise Refusal(f"“{typed}” is not a time. Give one such as `1800` or `tomorrow 0600`.", field="time")
    return moment


def _set_time(turn: Turn, subject: Subject, typed: str, source: str = "") -> str:
    moment = moment_in(turn, typed)
    if isinstance(subject, Transfer):
        transfers.set_time(turn, subject, moment, source)
    elif isinstance(subject, Release):
        releases.set_time(turn, subject, moment, source)
    return f"Time proposed: {turn.time.format(moment)}."


def _take_back(turn: Turn, card: Card, source: str) -> None:
    subject = _subject(turn, f"{card.kind}:{card.subject_id}")
    _require_open(turn, subject)
    said = turn.store.all(ChecklistEntry, sheet=sheets.sheet_of(subject), source=source)
    if isinstance(subject, Transfer):
        signed = subject.issued == transfers.progress_of(turn, subject).terms != ""
        if signed and any(entry.item.partition(":")[0] in ("accept", "objectives", "limits") for entry in said):
            raise Refusal(
                "The delegation is issued, so that stands. The administrator can amend it, or withdraw the transfer."
            )
        if any(entry.item == "time" for entry in said):
            turn.before_finish(lambda: transfers.sync_timer(turn, subject))
    turn.store.remove(ChecklistEntry, sheet=sheets.sheet_of(subject), source=source)


def _is_answer(ctx: Context, text: str) -> bool:
    return bool(read_statements(text, ()))


@routes.thread("command", INVOLVED, _is_answer, _take_back)
@routes.thread("transfer", INVOLVED, _is_answer, _take_back)
@routes.thread("release", INVOLVED, _is_answer, _take_back)
def reply(turn: Turn, reply: Reply) -> None:
    subject = _subject(turn, f"{reply.card.kind}:{reply.card.subject_id}")
    read = read_statements(reply.text, _items(turn, subject))
    if read:
        _require_open(turn, subject)
    elif reply.files:
        turn.questions.ask(
            Question(reply.files[0].name, "To keep a file, send it with the line that it backs, as in `done 2`.")
        )
    terms = transfers.progress_of(turn, subject).terms if isinstance(subject, Transfer) else ""
    told = []
    for said in read:
        if isinstance(said, Question):
            turn.questions.ask(said)
        elif words := _work(turn, subject, said, reply.ts):
            told.append(words)
    if isinstance(subject, Transfer):
        transfers.offer_delegation(turn, subject, terms)
    if reply.files and told:
        attachments.attach(
            turn, turn.store.all(ChecklistEntry, sheet=sheets.sheet_of(subject), source=reply.ts), reply.files
        )
    if told:
        turn.messages.tell(lines(told))


def _work(turn: Turn, subject: Subject, said: ChecklistStatement, source: str) -> str:
    """Returns the read-back."""
    items = [item for item in _items(turn, subject) if item.key in said.items]
    match said.verb, subject:
        case Verb.DONE | Verb.WAIVE, _:
            sheets.check_off(turn, subject, items, said.text, source, waived=said.verb == Verb.WAIVE)
        case Verb.UNDO, _:
            sheets.undo(turn, subject, items)
        case Verb.FILED, IncidentCommand():
            reminders.file_209(turn, subject, source)
            return "Recorded: today's ICS-209 is filed."
        case Verb.TIME, Transfer() | Release():
            return _set_time(turn, subject, said.text, source)
        case Verb.BRIEFED, Transfer():
            transfers.brief(turn, subject, {"summary": said.text}, source)
            return "Recorded: your briefing."
        case Verb.OBJECTIVES | Verb.LIMITS, Transfer():
            transfers.delegate(turn, subject, said.verb, said.text, source)
            return f"Recorded: the delegation's {said.verb}."
        case Verb.ACCEPT, Transfer():
            transfers.accept(turn, subject, source=source)
            return "Recorded: you accept the delegation."
        case Verb.AGREE, Transfer():
            transfers.agree(turn, subject, source=source)
            return f"Recorded: you agree to {turn.time.format(transfers.progress_of(turn, subject).time or turn.now)}."
        case Verb.APPROVE, Release():
            releases.approve(turn, subject)
            return f"Recorded: you approve the release at {turn.time.format(subject.at or turn.now)}."
        case _:
            return f"That is not recorded here. {_ELSEWHERE.get(said.verb, 'It belongs under a transfer of command.')}"
    heading = {Verb.DONE: "Done", Verb.WAIVE: "Waived", Verb.UNDO: "No longer done"}[said.verb]
    return f"{heading}: {'; '.join(item.label for item in items)}." if items else ""


@routes.form("sheet.tick", INVOLVED)
def check_off_form(ctx: Context, value: str) -> Form:
    subject = _subject(ctx, value)
    _require_open(ctx, subject)
    done = roles.duties_done(ctx, subject) if isinstance(subject, IncidentCommand) else sheets.entries(ctx, subject)
    left = {item.key: item.label for item in _items(ctx, subject) if item.key not in done}
    if not left:
        raise Refusal("Everything on that checklist is done.")
    parts = [
        Checks("items", "Lines", left, value.split(":")[2:]),
        Select("how", "They are", {"done": "Done", "waived": "Waived, as they cannot be done"}, "done"),
        Text("note", "Note", optional=True, hint="A waiver needs one. To attach a file, reply to the card with it."),
    ]
    return Form("Check off", parts, "Record", sheets.sheet_of(subject))


@routes.submission("sheet.tick")
def check_off_submitted(turn: Turn, answers: FormSubmission) -> None:
    subject = _subject(turn, answers.about)
    _require_open(turn, subject)
    items = [item for item in _items(turn, subject) if item.key in answers.chosen("items")]
    sheets.check_off(turn, subject, items, answers.text("note"), waived=answers.text("how") == "waived")


@routes.form("sheet.time", INVOLVED)
def time_form(ctx: Context, value: str) -> Form:
    subject = _subject(ctx, value)
    _require_open(ctx, subject)
    if not isinstance(subject, Transfer):
        return Form("Time of release", [Text("time", "Date and time", placeholder="tomorrow 0800")], "Propose", value)
    starts = ctx.store.get(IncidentCommand, subject.command_id).periods
    hint = f"The start of an operational period: {listed((f'{start:%H%M}' for start in starts), 'or')}."
    field = Text("time", "Date and time", f"{period_around(ctx.time.local(), starts)[1]:%m/%d %H%M}", hint=hint)
    return Form("Time of transfer", [field], "Propose", value)


@routes.submission("sheet.time")
def time_submitted(turn: Turn, answers: FormSubmission) -> None:
    turn.messages.tell(_set_time(turn, _subject(turn, answers.about), answers.text("time")))


@routes.button("sheet.files", INVOLVED)
def files(turn: Turn, value: str) -> None:
    subject = _subject(turn, value)
    roles.require_part(
        turn, subject if isinstance(subject, IncidentCommand) else turn.store.get(IncidentCommand, subject.command_id)
    )
    kind = sheets.CARDS[type(subject)]
    card = turn.store.latest(Card, kind=kind, subject_id=subject.id, channel=turn.event.channel) or turn.store.card(
        kind, subject.id
    )
    for document_id in attached(turn, subject):
        turn.messages.attach(turn.store.get(Document, document_id), under=card)
    turn.messages.tell("The files are on their way to this card's thread.")
