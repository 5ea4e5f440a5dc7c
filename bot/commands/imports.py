"""Importing incidents, and the MACS 405 and 429 as spreadsheets."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.imports import Import, ImportDoubt
from bot.ui.blocks import runs
from bot.views import imports as views
from bot.workflows import feeds, imports, sheets
from core.names import listed

routes = Routes()
_COORDINATOR, _SEATED = COORDINATOR.within("macs"), SEATED.within("macs")


@routes.command("macs import", COORDINATOR, "Read this group's incident and weather feeds now", usage="[now]")
def read_feeds(turn: Turn, rest: str) -> None:
    upload = "To import a file, upload it in the thread of the MACS 429."
    if rest.lower() not in ("", "now"):
        raise Refusal(f"I read only the feeds that the operator has set, and never an address typed here. {upload}")
    if not (titles := feeds.read_all(turn, quiet=False)):
        raise Refusal(f"This group has no feeds; the operator sets them in MACS_FEEDS. {upload}")
    place = "the thread of the MACS 429" if imports.thread_of_429(turn) else "this channel"
    turn.messages.tell(f"Reading {listed(titles)}. The result will be in {place}.")


@routes.command("macs sheet", _SEATED, "Choose a form to fill in as a spreadsheet")
def choose_sheet(turn: Turn, rest: str) -> None:
    turn.messages.tell("Which sheet?", [runs(f"MACS {form} sheet", f"macs sheet {form}") for form in sheets.HEADERS])


@routes.command("macs sheet 405", _SEATED, "Get your figures as a spreadsheet to fill in", usage="[blank]")
def sheet_405(turn: Turn, rest: str) -> None:
    sheets.hand_out(turn, "405", blank=_is_blank(rest))


@routes.command("macs sheet 429", _SEATED, "Get your ratings as a spreadsheet to fill in", usage="[blank]")
def sheet_429(turn: Turn, rest: str) -> None:
    sheets.hand_out(turn, "429", blank=_is_blank(rest))


def _is_blank(rest: str) -> bool:
    if rest.lower() not in ("", "blank", "empty"):
        raise Refusal(f"I do not know `{rest}`. Add `blank` for a sheet without your answers so far, or nothing.")
    return bool(rest)


@routes.button("import.answer", _COORDINATOR)
def answer(turn: Turn, value: str) -> None:
    doubt_id, _, incident_id = value.partition(":")
    doubt = turn.store.get(ImportDoubt, doubt_id)
    imports.answer(turn, doubt, turn.store.get(Incident, incident_id) if incident_id else None)
    turn.messages.tell(doubt.answer)


@routes.button("import.emerging", _COORDINATOR)
def mark_emerging(turn: Turn, value: str) -> None:
    import_id, _, incident_id = value.partition(":")
    incident = turn.store.get(Incident, incident_id)
    imports.mark_emerging(turn, turn.store.get(Import, import_id), incident)
    turn.messages.tell(f"{incident.name} is marked emerging, and ranks ahead of unmarked incidents in this MACS 429.")


@routes.button("import.close", _COORDINATOR)
def close_missing(turn: Turn, value: str) -> None:
    closed = imports.close_missing(turn, turn.store.get(Import, value))
    turn.messages.tell(f"Closed {views.some([each.name for each in closed])}.")


@routes.button("import.list", _SEATED)
def full_list(turn: Turn, value: str) -> None:
    done = turn.store.get(Import, value)
    name = f"import-{done.id}-{turn.time.local():%Y-%m-%d-%H%M%S}.txt"
    turn.messages.attach(
        turn.journal.issue(name, "", {"text": views.in_full(turn, done)}), under=imports.thread_of_429(turn)
    )
