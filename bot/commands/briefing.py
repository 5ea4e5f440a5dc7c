"""Posting the briefing, naming its writers, and writing for it."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.ui.forms import Form, Person, Select
from bot.views import briefing as views
from bot.workflows import incidents
from bot.workflows.briefing import narratives, report
from bot.workflows.briefing.narratives import WRITER
from core.briefing import SECTIONS
from core.names import listed
from core.reading.narratives import Passage, read_assignment, read_narratives
from core.reading.typed import Choice, Question

routes = Routes()
EDITOR = COORDINATOR.within("macs")
_TOO_LONG_FOR_A_REMARK = 20


@routes.command("macs brief", EDITOR, "Post the briefing, with its charts and PDF, and distribute it")
def brief(turn: Turn, words: str) -> None:
    report.issue(turn)


@routes.command("macs brief ask", EDITOR, "Ask for the briefing's narratives now")
def ask(turn: Turn, words: str) -> None:
    earlier = narratives.open_request(turn)
    narratives.ask(turn, earlier.deadline if earlier and (earlier.deadline or turn.now) > turn.now else None)


@routes.command("macs brief assign", EDITOR, "Name who writes a section", "SECTION @person|none", "briefing.assign")
def assign(turn: Turn, words: str) -> None:
    if (assignment := read_assignment(words)) is None:
        raise Refusal(
            f"Give a section and who writes it, as in `/macs brief assign weather @person`, or `none`. "
            f"The sections are {listed(SECTIONS)}."
        )
    narratives.name_writers(turn, assignment.section, assignment.people)


@routes.form("briefing.assign", EDITOR)
def assign_form(ctx: Context, value: str) -> Form:
    section = Select("section", "Section", {key: part.title for key, part in SECTIONS.items()}, "weather")
    hint = "They need no seat, and replace whoever was named. Leave it empty to name nobody."
    return Form("Name a writer", [section, Person("person", "Written by", optional=True, hint=hint)])


@routes.submission("briefing.assign")
def assign_submitted(turn: Turn, answers: FormSubmission) -> None:
    narratives.name_writers(turn, answers.text("section"), answers.chosen("person"))


def _is_narrative(ctx: Context, text: str) -> bool:
    return any(each.section for each in read_narratives(text, list(incidents.labels(incidents.ranked(ctx)))))


@routes.thread("intake", WRITER, is_answer=_is_narrative, withdraw=narratives.take_back)
@routes.thread("briefing", WRITER, is_answer=_is_narrative, withdraw=narratives.take_back)
def reply(turn: Turn, reply: Reply) -> None:
    known = incidents.labels(incidents.ranked(turn))
    passages = read_narratives(reply.text, list(known), narratives.writable(turn))
    if reply.files or reply.table:
        turn.messages.tell("A file or a table is not copied into the briefing. Type or paste its words as a reply.")
    for passage in passages:
        if not passage.section:
            _unlabeled(turn, passage, reply.ts, alone=len(passages) == 1)
        elif not passage.text:
            turn.questions.ask(Question(reply.text, "Nothing follows the colon. Edit your reply to add it."))
        elif passage.incidents[1:]:
            choices = tuple(Choice(name, f"{name}: {passage.text}") for name in passage.incidents[:5])
            turn.questions.ask(Question(passage.text, "Which incident is that about?", choices))
        else:
            incident = known[passage.incidents[0]] if passage.incidents else None
            narratives.write(turn, passage.section, passage.text, incident, reply.ts)


def _unlabeled(turn: Turn, passage: Passage, source: str, *, alone: bool) -> None:
    """Only someone who owes their one section may omit the label, so that a remark cannot replace a narrative."""
    if passage.is_chatter:
        return
    theirs = narratives.sections_of(turn, narratives.writers(turn))
    owed = narratives.sections_of(turn, narratives.owing(turn))
    if alone and len(theirs) == 1 and owed == theirs:
        narratives.write(turn, owed[0], passage.text, source=source)
    elif theirs or not alone or len(passage.text.split()) >= _TOO_LONG_FOR_A_REMARK:
        choices = tuple(Choice(key.capitalize(), f"{key}: {passage.text}") for key in theirs or SECTIONS)
        turn.questions.ask(Question(passage.text, "If that is for the briefing, which section is it?", choices))


@routes.form("briefing.write", WRITER)
def write_form(ctx: Context, value: str) -> Form:
    return views.write_form(ctx)


@routes.submission("briefing.write")
def write_submitted(turn: Turn, answers: FormSubmission) -> None:
    held = {row.section for row in narratives.own(turn) if row.incident_id is None}
    sections = [key for key in SECTIONS if key in answers.values and (answers.text(key) or key in held)]
    if not sections:
        raise Refusal("Nothing is written. Fill in a section, or Cancel.")
    for key in sections:
        narratives.write(turn, key, answers.text(key))
