"""Adding, editing, marking and closing incidents."""

from typing import Any

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.ui.forms import Form
from bot.views import incidents as views
from bot.workflows import incidents, matrix
from core.incidents import Report
from core.names import fold, listed
from core.reading.incident_details import (
    IncidentDetails,
    could_be_an_agency,
    lacks_commas,
    read_details,
    read_edit,
    read_number,
)

routes = Routes()
EDITOR = COORDINATOR.within("macs")
_EXAMPLE = "`/macs incident add Creek, USFS, 36000 acres, south, emerging`"
_MOST = {"acres": 10_000_000, "contained": 100, "structures_threatened": 1_000_000}
_ACTIONS = {"close": "close", "closed": "close", "reopen": "reopen", "unmark": "unmark", "nomarks": "unmark"}


@routes.command(
    "macs incident add", EDITOR, "Add an incident", "NAME, AGENCY, N acres[, AREA][, emerging]", form="incident.edit"
)
def add(turn: Turn, words: str) -> None:
    details = read_details(words)
    if lacks_commas(details.name):
        raise Refusal(f"Nothing was recorded. Put a comma after the name and each detail, as in {_EXAMPLE}.")
    area, facts = _area_and_facts(turn, details)
    _add(turn, details.name, area, facts, details.marks)


def _add(turn: Turn, name: str, area: str, facts: dict[str, Any], marks: frozenset[str]) -> None:
    incident = incidents.add(turn, Report(name=name, source="by hand", reported=turn.now, **facts), area)
    if marks:
        _mark(turn, incident, marks)
    turn.messages.tell(views.details(turn, incident, "Added"))


def _mark(turn: Turn, incident: Incident, marks: frozenset[str]) -> None:
    incidents.mark(turn, incident, emerging="emerging" in marks, life_threat="life_threat" in marks)


def _area_and_facts(ctx: Context, details: IncidentDetails) -> tuple[str, dict[str, Any]]:
    """Sorts the typed words into an area and at most one agency. Refuses any word that is neither."""
    area, facts = "", _checked(details.facts)
    for word in details.words:
        if found := ctx.plan.area(word):
            if area not in ("", found.name):
                raise Refusal("That names two areas, so nothing was recorded.")
            area = found.name
        elif fold(word) in _ACTIONS:
            continue
        elif "agency" not in facts and could_be_an_agency(word, [each.name for each in ctx.plan.areas]):
            seat = ctx.roster.find(word)
            facts["agency"] = seat.name if seat else word
        else:
            areas = listed((each.name for each in ctx.plan.areas), "or")
            raise Refusal(
                f"I cannot tell what “{word}” is, so nothing was recorded. Give an agency, "
                f"acres, an area ({areas}) or a mark, as in {_EXAMPLE}."
            )
    return area, facts


def _checked(numbers: dict[str, float]) -> dict[str, Any]:
    for fact, number in numbers.items():
        if number > _MOST[fact]:
            raise Refusal(
                f"{number:,.0f} is too high for {fact.replace('_', ' ')}: the most is {_MOST[fact]:,}.", field=fact
            )
    return {fact: round(number) if fact == "structures_threatened" else number for fact, number in numbers.items()}


@routes.command(
    "macs incident",
    SEATED.within("macs"),
    "Show an incident; a coordinator edits, marks or closes it",
    "NAME[, CHANGES]",
    form="incident.pick",
)
def show_or_edit(turn: Turn, words: str) -> None:
    details = read_edit(words)
    incident = incidents.named(turn, details.name, closed_too=True)
    if details == IncidentDetails(details.name):
        turn.messages.tell(views.details(turn, incident))
        return
    turn.access.require(EDITOR)
    area, facts = _area_and_facts(turn, details)
    actions = {_ACTIONS.get(fold(word)) for word in details.words}
    if area or facts:
        incidents.edit(turn, incident, area=area, **facts)
    if details.marks or "unmark" in actions:
        counting = "unmark" not in actions and incidents.override(incident, matrix.open_id(turn))
        kept = {mark for mark in ("emerging", "life_threat") if counting and getattr(incident, mark)}
        _mark(turn, incident, details.marks | kept)
    if actions & {"close", "reopen"}:
        incidents.set_active(turn, incident, "reopen" in actions)
    turn.messages.tell(views.details(turn, incident, "Saved"))


@routes.form("incident.pick", SEATED.within("macs"))
def pick_form(ctx: Context, value: str) -> Form:
    return views.pick_form(ctx)


@routes.submission("incident.pick")
def picked(turn: Turn, answers: FormSubmission) -> None:
    turn.messages.tell(views.details(turn, turn.store.get(Incident, answers.text("incident"))))


@routes.form("incident.edit", EDITOR)
def edit_form(ctx: Context, value: str) -> Form:
    return views.edit_form(ctx, ctx.store.get(Incident, value) if value else None)


@routes.submission("incident.edit")
def edited(turn: Turn, answers: FormSubmission) -> None:
    numbers = {fact: read_number(answers.text(fact)) for fact in _MOST if answers.text(fact)}
    if unread := [fact for fact, number in numbers.items() if number is None]:
        raise Refusal("Give a number, or leave it empty.", field=unread[0])
    facts = dict.fromkeys(_MOST) | _checked({fact: number for fact, number in numbers.items() if number is not None})
    facts |= {"agency": answers.text("agency") or None, "evacuation": answers.text("evacuation") or None}
    name, area, marks = " ".join(answers.text("name").split()), answers.text("area"), frozenset(answers.chosen("marks"))
    if not answers.about:
        _add(turn, name, area, facts, marks)
        return
    incident = turn.store.get(Incident, answers.about)
    incidents.edit(turn, incident, name=name, area=area, **facts)
    if marks or incidents.marks_of(incident):
        _mark(turn, incident, marks)
    turn.messages.tell(views.details(turn, incident, "Saved"))


@routes.button("incident.confirm", EDITOR)
def confirm_marks(turn: Turn, value: str) -> None:
    incident = turn.store.get(Incident, value)
    incidents.mark(turn, incident, emerging=incident.emerging, life_threat=incident.life_threat)


@routes.button("incident.close", EDITOR)
def close(turn: Turn, value: str) -> None:
    _set_active(turn, turn.store.get(Incident, value), is_active=False)


@routes.button("incident.reopen", EDITOR)
def reopen(turn: Turn, value: str) -> None:
    _set_active(turn, turn.store.get(Incident, value), is_active=True)


def _set_active(turn: Turn, incident: Incident, *, is_active: bool) -> None:
    incidents.set_active(turn, incident, is_active)
    turn.messages.tell(views.details(turn, incident, "Saved"))
