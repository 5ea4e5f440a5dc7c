"""Naming an incident's people, type and organization, and marking its ICS-209 as filed."""

from datetime import time

from bot.errors import Refusal
from bot.runtime.access import SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.command import IncidentCommand
from bot.ui.blocks import Section
from bot.ui.forms import Checks, Field, Form, Person, Select, Text
from bot.workflows import incidents
from bot.workflows.command import reminders, roles
from bot.workflows.command.roles import INVOLVED
from core.command import TYPES
from core.reading.command import read_period_starts

routes = Routes()
TYPE_OPTIONS = {str(number): f"Type {number}" for number in TYPES}
_MARKS = {"escaped": "It has escaped initial attack", "benefit": "It is managed for resource benefit"}
_FUELS = {"reported": "As reported", "timber": "Timber or brush: from 100 acres", "grass": "Grass: from 300 acres"}
_MOST_UNIFIED = 4


def incident_menu(ctx: Context) -> Select:
    names = {str(each.id): name for name, each in incidents.labels(incidents.active(ctx)).items()}
    if not names:
        raise Refusal("There are no active incidents. A coordinator adds one with `/macs incident add`.")
    return Select("incident", "Incident", names, next(iter(names)) if len(names) == 1 else None)


@routes.command(
    "macs command", INVOLVED, "Show who commands an incident, and its duties", "INCIDENT", form="command.show"
)
def show(turn: Turn, words: str) -> None:
    _show(turn, incidents.named(turn, words, closed_too=True))


@routes.form("command.show", INVOLVED)
def show_form(ctx: Context, value: str) -> Form:
    return Form("Incident command", [incident_menu(ctx)], "Show")


@routes.submission("command.show")
def show_submitted(turn: Turn, answers: FormSubmission) -> None:
    _show(turn, turn.store.get(Incident, answers.text("incident")))


def _show(turn: Turn, incident: Incident) -> None:
    command = roles.command_for(turn, incident)
    roles.require_part(turn, command)
    roles.show(turn, command)


@routes.form("command.people", INVOLVED)
def people_form(ctx: Context, value: str) -> Form:
    command = roles.in_charge(ctx, ctx.store.get(IncidentCommand, value))
    roles.require_part(ctx, command)
    parts: list[Field] = [
        Person("commander", "Incident commander", command.commander, optional=True),
        Person("administrator", "Agency administrator", command.administrator, optional=True),
        Select("complexity", "Complexity", TYPE_OPTIONS, str(command.complexity), optional=True),
        Text("team", "Team", command.team, optional=True),
        Checks("marks", "The fire", _MARKS, [mark for mark in _MARKS if getattr(command, mark)], optional=True),
        Select("fuel", "Fuel, for the daily ICS-209", _FUELS, command.fuel or "reported"),
        Text("periods", "Operational periods start at", ", ".join(f"{start:%H%M}" for start in command.periods)),
    ]
    if command.commander and ctx.access.coordinates:
        hint = "Only to fix a wrong entry. A real change of commander is a transfer of command."
        parts.append(Text("correction", "Why the commander is corrected", optional=True, hint=hint))
    return Form("People and type", [Section(roles.name_of(ctx, command)), *parts], about=command.id)


@routes.submission("command.people")
def people(turn: Turn, answers: FormSubmission) -> None:
    command, text, marks = turn.store.get(IncidentCommand, answers.about), answers.text, answers.chosen("marks")
    roles.appoint(
        turn, command, commander=text("commander"), administrator=text("administrator"), correction=text("correction")
    )
    roles.describe(
        turn,
        command,
        complexity=int(text("complexity")) if text("complexity") else None,
        team=text("team"),
        escaped="escaped" in marks,
        benefit="benefit" in marks,
        fuel="" if text("fuel") == "reported" else text("fuel"),
        periods=_periods(text("periods")),
    )


def _periods(typed: str) -> list[time]:
    if not (starts := read_period_starts(typed)):
        raise Refusal("Give 24-hour times, as in `0600, 1800`.", field="periods")
    return starts


@routes.form("command.organize", INVOLVED)
def organize_form(ctx: Context, value: str) -> Form:
    own = ctx.store.get(IncidentCommand, value)
    roles.require_part(ctx, own)
    incident, command = ctx.store.get(Incident, own.incident_id), roles.in_charge(ctx, own)
    whole, sharing = roles.complex_of(ctx, incident), dict(enumerate(command.unified, 1))
    hint = "An incident on the list, or a new name. A complex is ranked once. Blank: it stands alone."
    parts = [
        Text("complex", "Part of the complex", whole.name if whole else "", optional=True, hint=hint),
        *(
            Person(f"unified{n}", "In unified command with", sharing.get(n), optional=True)
            for n in range(1, _MOST_UNIFIED + 1)
        ),
        Text("area", "Under the area command", command.area_command, optional=True),
        Person("area_commander", "Area commander", command.area_commander, optional=True),
    ]
    return Form("Organization", [Section(incident.name), *parts], about=own.id)


@routes.submission("command.organize")
def organize(turn: Turn, answers: FormSubmission) -> None:
    own = turn.store.get(IncidentCommand, answers.about)
    unified = [user for n in range(1, _MOST_UNIFIED + 1) for user in answers.chosen(f"unified{n}")]
    # The form showed the command that it was under, so that is the one that its answers change.
    roles.organize(
        turn,
        roles.in_charge(turn, own),
        unified=unified,
        area=answers.text("area"),
        area_commander=answers.text("area_commander"),
    )
    roles.join_complex(turn, turn.store.get(Incident, own.incident_id), answers.text("complex"))


@routes.button("command.filed", INVOLVED)
def filed(turn: Turn, value: str) -> None:
    command = turn.store.get(IncidentCommand, value)
    reminders.file_209(turn, command)
    turn.messages.tell(f"Recorded: today's ICS-209 for {roles.name_of(turn, command)} is filed.")


@routes.form("command.filing", SEATED)
def filing_form(ctx: Context, value: str) -> Form:
    owing = {str(incident.id): incident.name for incident, _ in reminders.owing_209(ctx)}
    if not owing:
        raise Refusal("No ICS-209 is owed today.")
    return Form("ICS-209 filed", [Checks("incidents", "Filed today", owing)], "Record")


@routes.submission("command.filing")
def filing(turn: Turn, answers: FormSubmission) -> None:
    for chosen in answers.chosen("incidents"):
        reminders.file_209(turn, roles.command_for(turn, turn.store.get(Incident, chosen)))
