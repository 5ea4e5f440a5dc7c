"""Starting a transfer of command or a team's release, and each one's own forms and buttons."""

from datetime import datetime

from bot.commands.command.incident import TYPE_OPTIONS, incident_menu
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.command import IncidentCommand, Release, Transfer
from bot.ui.blocks import Block, Note, Section
from bot.ui.forms import Field, Form, Person, Select, Text
from bot.workflows import incidents
from bot.workflows.command import releases, roles, sheets, transfers
from bot.workflows.command.replies import moment_in
from bot.workflows.command.roles import INVOLVED
from core.command import BRIEFING, BRIEFING_NEEDS, evaluation_factors, evaluation_standards
from core.reading.command import read_transfer

routes = Routes()


@routes.command(
    "macs transfer", INVOLVED, "Run a transfer of command", "INCIDENT [to @person, TEAM]", "transfer.start", "[^@]+"
)
def transfer(turn: Turn, words: str) -> None:
    if (request := read_transfer(words)) is None:
        raise Refusal("Pick one incoming commander from Slack's list, as in `/macs transfer Creek to @person`.")
    incident = incidents.named(turn, request.incident)
    transfers.start(turn, roles.command_for(turn, incident), request.incoming, team=request.team)


@routes.button("transfer.show", INVOLVED)
def show(turn: Turn, value: str) -> None:
    transfer = turn.store.get(Transfer, value)
    transfers.require_open(turn, transfer)
    turn.cards.post("transfer", transfer.id)


@routes.form("transfer.start", INVOLVED)
def transfer_form(ctx: Context, value: str) -> Form:
    """`value` is an incident's name as it was typed, or a button's `id:INCIDENT:INCOMING`."""
    mark, incident_id, incoming = [*value.split(":"), "", ""][:3]
    if value and mark != "id":
        incident_id, incoming = str(incidents.named(ctx, value).id), ""
    command = (
        ctx.store.latest(IncidentCommand, incident_id=ctx.store.get(Incident, incident_id).id) if incident_id else None
    )
    if command:
        transfers.require_transferable(ctx, command)
    parts: list[Field | Block] = [
        Section(ctx.store.get(Incident, incident_id).name) if incident_id else incident_menu(ctx),
        Person("incoming", "Incoming commander", incoming),
        Text("team", "Incoming team", optional=True),
        Select("complexity", "Complexity after the transfer", TYPE_OPTIONS, optional=True),
        Text("time", "Proposed time", optional=True, hint="The start of an operational period, as in tomorrow 0600."),
    ]
    for role, label in (("commander", "Present commander"), ("administrator", "Agency administrator")):
        if not (command and getattr(command, role)):
            parts.append(
                Person(role, label, optional=not incident_id, hint="" if incident_id else "If not yet on record.")
            )
    return Form("Transfer of command", parts, "Start", incident_id)


@routes.submission("transfer.start")
def transfer_submitted(turn: Turn, answers: FormSubmission) -> None:
    text = answers.text
    command = roles.command_for(turn, turn.store.get(Incident, answers.about or text("incident")))
    roles.appoint(
        turn,
        command,
        commander=text("commander") or command.commander,
        administrator=text("administrator") or command.administrator,
    )
    started = transfers.start(turn, command, text("incoming"), text("team"), int(text("complexity") or 0) or None)
    if text("time"):
        transfers.set_time(turn, started, moment_in(turn, text("time")))


@routes.form("transfer.brief", INVOLVED)
def briefing_form(ctx: Context, value: str) -> Form:
    transfer = ctx.store.get(Transfer, value)
    command = transfers.require_open(ctx, transfer)
    roles.require_administrator(ctx, command, "give the briefing")
    said = {key: sheets.note_on(ctx, transfer, f"briefing:{key}") for key in BRIEFING}
    said["status"] = said["status"] or _fire_status(ctx, command)
    parts = [
        Text(key, title, said[key], multiline=True, optional=key not in BRIEFING_NEEDS, hint=covers)
        for key, (title, covers) in BRIEFING.items()
    ]
    return Form("Administrator's briefing", parts, "Issue", transfer.id)


def _fire_status(ctx: Context, command: IncidentCommand) -> str:
    incident = ctx.store.get(Incident, command.incident_id)
    report = incident.report
    facts = [
        incident.name,
        f"{report.acres:,.0f} acres" if report.acres is not None else "",
        f"{report.contained:.0f}% contained" if report.contained is not None else "",
        report.location,
        incident.agency,
        report.fuel,
        f"current IC {ctx.people.name_of(command.commander)}",
    ]
    return ", ".join(filter(None, facts)) + "."


@routes.submission("transfer.brief")
def briefing(turn: Turn, answers: FormSubmission) -> None:
    transfers.brief(turn, turn.store.get(Transfer, answers.about), {key: answers.text(key) for key in BRIEFING})


@routes.form("transfer.delegate", INVOLVED)
def delegation_form(ctx: Context, value: str) -> Form:
    transfer = ctx.store.get(Transfer, value)
    roles.require_administrator(ctx, transfers.require_open(ctx, transfer), "write the delegation")
    hints = {"objectives": "Specific and measurable, one on a line.", "limits": "Limits to the authority, or “none”."}
    parts = [
        Text(key, key.capitalize(), sheets.note_on(ctx, transfer, key), multiline=True, hint=hint)
        for key, hint in hints.items()
    ]
    return Form(
        "Delegation of authority",
        [*parts, Note("Signing is your acceptance. The incoming commander accepts next.")],
        "Sign",
        transfer.id,
    )


@routes.submission("transfer.delegate")
def delegation(turn: Turn, answers: FormSubmission) -> None:
    transfer = turn.store.get(Transfer, answers.about)
    before = transfers.progress_of(turn, transfer).terms
    for part in ("objectives", "limits"):
        transfers.delegate(turn, transfer, part, answers.text(part))
    transfers.accept(turn, transfer)
    transfers.offer_delegation(turn, transfer, before)


@routes.button("transfer.accept", INVOLVED)
def accept(turn: Turn, value: str) -> None:
    transfer_id, _, terms = value.partition(":")
    transfers.accept(turn, turn.store.get(Transfer, transfer_id), terms)
    turn.messages.tell("Recorded: you accept the delegation.")


@routes.button("transfer.agree", INVOLVED)
def agree(turn: Turn, value: str) -> None:
    transfer_id, _, time = value.partition(":")
    transfers.agree(turn, turn.store.get(Transfer, transfer_id), time)
    turn.messages.tell("Recorded: you agree to the time.")


@routes.button("transfer.at", INVOLVED)
def offered_time(turn: Turn, value: str) -> None:
    transfer_id, _, time = value.partition(":")
    transfers.set_time(turn, turn.store.get(Transfer, transfer_id), datetime.fromisoformat(time))
    turn.messages.tell(f"Time proposed: {turn.time.format(datetime.fromisoformat(time))}.")


@routes.button("transfer.withdraw", INVOLVED)
def withdraw_transfer(turn: Turn, value: str) -> None:
    transfers.withdraw(turn, turn.store.get(Transfer, value))


@routes.form("release.start", INVOLVED)
def release_form(ctx: Context, value: str) -> Form:
    command = ctx.store.get(IncidentCommand, value)
    teams = {
        user: ", ".join(filter(None, [team, ctx.people.name_of(user)]))
        for user, team in releases.releasable(ctx, command).items()
    }
    if not teams:
        raise Refusal(f"{roles.name_of(ctx, command)} has no team left to release.")
    parts = [
        Select("team", "Team and commander", teams, next(iter(teams)) if len(teams) == 1 else None),
        Text("time", "Proposed time", optional=True, placeholder="tomorrow 0800"),
    ]
    return Form("Release a team", [Section(roles.name_of(ctx, command)), *parts], "Start", command.id)


@routes.submission("release.start")
def release_submitted(turn: Turn, answers: FormSubmission) -> None:
    moment = moment_in(turn, answers.text("time")) if answers.text("time") else None
    releases.start(turn, turn.store.get(IncidentCommand, answers.about), answers.text("team"), moment)


@routes.button("release.approve", INVOLVED)
def approve(turn: Turn, value: str) -> None:
    release_id, _, time = value.partition(":")
    releases.approve(turn, turn.store.get(Release, release_id), time)
    turn.messages.tell("Recorded: you approve the release. The written release is on its way to the commander.")


@routes.button("release.withdraw", INVOLVED)
def withdraw_release(turn: Turn, value: str) -> None:
    releases.withdraw(turn, turn.store.get(Release, value))


@routes.form("release.evaluate", INVOLVED)
def evaluation_form(ctx: Context, value: str) -> Form:
    release, analysis = ctx.store.get(Release, value), ctx.plan.defaults.situation_analysis
    releases.require_evaluable(ctx, release)
    parts: list[Field | Block] = [
        Section(releases.whom(release)),
        Note("Write it once costs, claims, demobilization and rehabilitation are essentially complete."),
        *(Text(key, label, multiline=True) for key, label in evaluation_standards(analysis).items()),
        *(Text(key, label, multiline=True, optional=True) for key, label in evaluation_factors(analysis).items()),
        Person(
            "officer",
            "State or regional fire management officer",
            optional=True,
            hint="Gets a copy, as do you and the commander.",
        ),
    ]
    return Form("Team evaluation", parts, "Issue", release.id)


@routes.submission("release.evaluate")
def evaluation(turn: Turn, answers: FormSubmission) -> None:
    comments = {key: answers.text(key) for key in answers.values}
    releases.evaluate(turn, turn.store.get(Release, answers.about), comments, answers.text("officer"))
