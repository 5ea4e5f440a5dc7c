"""Recording what is said under the card of a command, a transfer or a release, and reading it back."""

from collections.abc import Sequence
from datetime import datetime

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import Upload
from bot.runtime.turn import Turn
from bot.store.tables.command import ChecklistEntry, IncidentCommand, Release, Transfer
from bot.ui.text import lines
from bot.workflows.command import attachments, releases, reminders, roles, sheets, transfers
from bot.workflows.command.sheets import Subject
from core.command import RELEASE, ChecklistItem
from core.reading.command import ChecklistStatement, Verb
from core.reading.times import read_time
from core.reading.typed import Question

_ELSEWHERE = {
    Verb.APPROVE: "`approve` is for a team's release. A transfer of command takes `accept` and `agree`.",
    Verb.ACCEPT: "`accept` is for a transfer of command. A team's release takes `approve`.",
    Verb.AGREE: "`agree` is for a transfer of command. A team's release takes `approve`.",
    Verb.FILED: "It belongs under the incident's own command card.",
    Verb.TIME: "It belongs under a transfer of command or a team's release.",
}


def items_of(ctx: Context, subject: Subject) -> list[ChecklistItem]:
    if isinstance(subject, IncidentCommand):
        return roles.duties_of(ctx, subject)
    return transfers.checklist(ctx) if isinstance(subject, Transfer) else RELEASE


def require_open(ctx: Context, subject: Subject) -> None:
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


def propose_time(turn: Turn, subject: Subject, typed: str) -> None:
    turn.messages.tell(_set_time(turn, subject, typed))


def take_back(turn: Turn, subject: Subject, source: str) -> None:
    """Removes the entries that an edited or deleted reply made."""
    require_open(turn, subject)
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


def record(
    turn: Turn, subject: Subject, read: Sequence[ChecklistStatement | Question], source: str, files: Sequence[Upload]
) -> None:
    """Applies each statement of one reply, and reads them all back in one message."""
    if read:
        require_open(turn, subject)
    elif files:
        turn.questions.ask(
            Question(files[0].name, "To keep a file, send it with the line that it backs, as in `done 2`.")
        )
    terms = transfers.progress_of(turn, subject).terms if isinstance(subject, Transfer) else ""
    told = []
    for said in read:
        if isinstance(said, Question):
            turn.questions.ask(said)
        elif words := _apply(turn, subject, said, source):
            told.append(words)
    if isinstance(subject, Transfer):
        transfers.offer_delegation(turn, subject, terms)
    if files and told:
        attachments.attach(turn, turn.store.all(ChecklistEntry, sheet=sheets.sheet_of(subject), source=source), files)
    if told:
        turn.messages.tell(lines(told))


def _apply(turn: Turn, subject: Subject, said: ChecklistStatement, source: str) -> str:
    """Records one statement, and returns its line of the read-back."""
    items = [item for item in items_of(turn, subject) if item.key in said.items]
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
