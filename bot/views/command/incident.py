"""Who is in charge of an incident, and what its type asks of them."""

from collections.abc import Iterator

from bot.runtime.context import Context
from bot.runtime.routes import Details, Owed, Routes
from bot.store.tables.call import Incident
from bot.store.tables.command import IncidentCommand
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import bold, labeled, lines
from bot.views.command import checklists
from bot.workflows.command import releases, reminders, roles, sheets
from core.names import counted, listed
from core.reading.typed import at

routes = Routes()


@routes.card("command")
def card(ctx: Context, command_id: int) -> Message:
    command = ctx.store.get(IncidentCommand, command_id)
    incident, head = ctx.store.get(Incident, command.incident_id), roles.in_charge(ctx, command)
    duties, done = roles.duties_of(ctx, command), roles.duties_done(ctx, command)
    owes_209 = reminders.owes_209(ctx, incident, command)
    left = sum(item.key not in done and not item.optional for item in duties)
    vacant = {"a commander": head.commander, "an agency administrator": head.administrator, "its type": head.complexity}
    wanted = [role for role, held in vacant.items() if not held]
    wanted += [counted(left, "duty", "duties")] * bool(left) + ["today's ICS-209"] * owes_209
    standing = (
        "The incident is closed."
        if not incident.active
        else f"Still needed: {listed(wanted)}."
        if wanted
        else "Nothing is owed."
    )
    title = f"Incident command: {incident.name}"
    buttons = [
        *checklists.buttons(ctx, command, is_open=bool(duties)),
        *([Button("209 filed", "command.filed", command.id)] if owes_209 else []),
        Button("People and type", "command.people", command.id, "primary" if not all(vacant.values()) else None),
        Button("Complex, unified, area", "command.organize", command.id),
        *(
            [Button("Transfer command", "transfer.start", f"id:{incident.id}")]
            if head is command and incident.active
            else []
        ),
        *([Button("Release a team", "release.start", command.id)] if releases.releasable(ctx, command) else []),
    ]
    blocks: list[Block] = [
        Section(lines([bold(title), standing])),
        Section(_organization(ctx, incident, head)),
        Section(checklists.checklist(ctx, duties, done)),
        Buttons(buttons),
        Note("Or reply `done 2`, with the analysis or plan attached if there is one, `undo 2`, or `209 filed`."),
    ]
    return Message(f"{title}. {standing}", blocks)


def _organization(ctx: Context, incident: Incident, command: IncidentCommand) -> str:
    whole, coming = roles.complex_of(ctx, incident), roles.open_transfer(ctx, command)
    commanders = listed(map(at, filter(None, (command.commander, *command.unified))))
    kind = [f"Type {command.complexity}" if command.complexity else "", "escaped initial attack" * command.escaped]
    kind.append("managed for resource benefit" * command.benefit)
    area = ""
    if command.area_command:
        under = (roles.name_of(ctx, each) for each in ctx.store.all(IncidentCommand, area_command=command.area_command))
        area = f"{command.area_command}, {at(command.area_commander)}, over {listed(under)}"
    return lines(
        [
            labeled("Part of", f"{whole.name}, which is ranked and commanded as one" if whole else ""),
            labeled("Complex of", listed(each.name for each in roles.members_of(ctx, incident))),
            labeled("Unified command" if command.unified else "Commander", commanders),
            labeled("Team", command.team),
            labeled("Transferring to", at(coming.incoming) if coming else ""),
            labeled("Agency administrator", at(command.administrator) if command.administrator else ""),
            labeled("Area command", area),
            labeled("Incident", ", ".join(filter(None, kind))),
            labeled("Operational periods start", listed(f"{start:%H%M}" for start in command.periods)),
        ]
    )


@routes.status
def status(ctx: Context) -> Details:
    shown = {"commander", "administrator", "complexity", "team", "unified", "area_command"}
    return {
        "command": [
            {"incident": roles.name_of(ctx, each)}
            | {key: getattr(roles.in_charge(ctx, each), key) for key in sorted(shown)}
            for each in ctx.store.all(IncidentCommand)
        ]
    }


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    for command in ctx.store.all(IncidentCommand, commander=ctx.actor.user):
        if reminders.owes_209(ctx, incident := ctx.store.get(Incident, command.incident_id), command):
            yield Owed(f"Today's ICS-209 for {incident.name}", [Button("209 filed", "command.filed", command.id)])
    for command in ctx.store.all(IncidentCommand, administrator=ctx.actor.user):
        if reminders.owes_analysis(ctx, command):
            record = Button("Record it", "sheet.tick", f"{sheets.sheet_of(command)}:analysis")
            yield Owed(f"The {ctx.plan.defaults.situation_analysis} for {roles.name_of(ctx, command)}", [record])
