"""The replies, forms and buttons that the cards of a command, a transfer and a release share."""

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.command import IncidentCommand, Transfer
from bot.store.tables.foundation import Card, Document
from bot.ui.forms import Checks, Form, Select, Text
from bot.views.command.checklists import attached
from bot.workflows.command import replies, roles, sheets
from bot.workflows.command.roles import INVOLVED
from bot.workflows.command.sheets import Subject
from core.command import period_around
from core.names import listed
from core.reading.command import read_statements

routes = Routes()
_MODELS = {kind: model for model, kind in sheets.CARDS.items()}


def _subject(ctx: Context, sheet: str) -> Subject:
    kind, subject_id = [*sheet.split(":"), ""][:2]
    if kind not in _MODELS:
        raise Refusal("That is not a checklist.")
    return ctx.store.get(_MODELS[kind], subject_id)


def _take_back(turn: Turn, card: Card, source: str) -> None:
    subject = _subject(turn, f"{card.kind}:{card.subject_id}")
    replies.take_back(turn, subject, source)


def _is_answer(ctx: Context, text: str) -> bool:
    return bool(read_statements(text, ()))


@routes.thread("command", INVOLVED, _is_answer, _take_back)
@routes.thread("transfer", INVOLVED, _is_answer, _take_back)
@routes.thread("release", INVOLVED, _is_answer, _take_back)
def reply(turn: Turn, reply: Reply) -> None:
    subject = _subject(turn, f"{reply.card.kind}:{reply.card.subject_id}")
    replies.record(turn, subject, read_statements(reply.text, replies.items_of(turn, subject)), reply.ts, reply.files)


@routes.form("sheet.tick", INVOLVED)
def check_off_form(ctx: Context, value: str) -> Form:
    subject = _subject(ctx, value)
    replies.require_open(ctx, subject)
    done = roles.duties_done(ctx, subject) if isinstance(subject, IncidentCommand) else sheets.entries(ctx, subject)
    left = {item.key: item.label for item in replies.items_of(ctx, subject) if item.key not in done}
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
    replies.require_open(turn, subject)
    items = [item for item in replies.items_of(turn, subject) if item.key in answers.chosen("items")]
    sheets.check_off(turn, subject, items, answers.text("note"), waived=answers.text("how") == "waived")


@routes.form("sheet.time", INVOLVED)
def time_form(ctx: Context, value: str) -> Form:
    subject = _subject(ctx, value)
    replies.require_open(ctx, subject)
    if not isinstance(subject, Transfer):
        return Form("Time of release", [Text("time", "Date and time", placeholder="tomorrow 0800")], "Propose", value)
    starts = ctx.store.get(IncidentCommand, subject.command_id).periods
    hint = f"The start of an operational period: {listed((f'{start:%H%M}' for start in starts), 'or')}."
    field = Text("time", "Date and time", f"{period_around(ctx.time.local(), starts)[1]:%m/%d %H%M}", hint=hint)
    return Form("Time of transfer", [field], "Propose", value)


@routes.submission("sheet.time")
def time_submitted(turn: Turn, answers: FormSubmission) -> None:
    replies.propose_time(turn, _subject(turn, answers.about), answers.text("time"))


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
