"""An incident's commander, administrator, type and team, and how it is organized."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import time

from sqlmodel import col

from bot import events
from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, Who
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.command import ChecklistEntry, IncidentCommand, Release, ReleaseState, Transfer, TransferState
from bot.workflows import groups, incidents
from bot.workflows.command import sheets
from core.command import ChecklistItem, duties, is_contained, still_counts, with_member_totals
from core.incidents import Report
from core.names import fold, listed
from core.reading.typed import at

# The source of a report whose facts are the sum of a complex's members.
SUMMED = "complex"


def open_transfer(ctx: Context, command: IncidentCommand) -> Transfer | None:
    return ctx.store.latest(Transfer, command_id=command.id, state=TransferState.OPEN)


def people_of(ctx: Context, command: IncidentCommand) -> set[str]:
    """Everyone who has a role in the command, including incoming commanders and those being released."""
    coming = (each.incoming for each in ctx.store.all(Transfer, command_id=command.id, state=TransferState.OPEN))
    going = (each.commander for each in ctx.store.all(Release, command_id=command.id, state=ReleaseState.OPEN))
    return {command.commander, command.administrator, command.area_commander, *command.unified, *coming, *going} - {""}


def _has_a_part(ctx: Context) -> bool:
    return bool(ctx.access.seats) or any(
        ctx.actor.user in people_of(ctx, each) for each in ctx.store.all(IncidentCommand)
    )


INVOLVED = Who("someone with a seat, or an incident's commander or administrator", _has_a_part, "macs")


def require_part(ctx: Context, command: IncidentCommand) -> None:
    if not ctx.access.seats and not any(
        ctx.actor.user in people_of(ctx, each) for each in (command, in_charge(ctx, command))
    ):
        raise Refusal(f"You have no seat, and no part in the command of {name_of(ctx, command)}.")


def require_administrator(ctx: Context, command: IncidentCommand, deed: str) -> None:
    if ctx.actor.user != command.administrator:
        who = f"{at(command.administrator)}, the" if command.administrator else "the"
        raise Refusal(f"Only {who} agency administrator of {name_of(ctx, command)}, can {deed}.")


def enroll(turn: Turn, user: str, field: str) -> None:
    """Checks that a person can hold a role, and looks up their name for the forms, since they may hold no seat."""
    if user and user == turn.services.identity.user:
        raise Refusal("I cannot hold that role. Pick a person.", field=field)
    if user:
        groups.learn_name(turn, user)


def name_of(ctx: Context, command: IncidentCommand) -> str:
    return ctx.store.get(Incident, command.incident_id).name


def command_for(turn: Turn, incident: Incident) -> IncidentCommand:
    return turn.store.latest(IncidentCommand, incident_id=incident.id) or turn.store.add(
        IncidentCommand(incident_id=incident.id)
    )


def complex_of(ctx: Context, incident: Incident) -> Incident | None:
    whole = ctx.store.get(Incident, incident.part_of) if incident.part_of else None
    return whole if whole and whole.active else None


def is_burning_alone(ctx: Context, incident: Incident) -> bool:
    """True for an active, uncontained incident that is in no complex, and so needs a command of its own."""
    return incident.active and not is_contained(incident.report) and not complex_of(ctx, incident)


def in_charge(ctx: Context, command: IncidentCommand) -> IncidentCommand:
    """The command that is in charge: the complex's if the incident is in one, or else its own."""
    whole = complex_of(ctx, ctx.store.get(Incident, command.incident_id))
    return (ctx.store.latest(IncidentCommand, incident_id=whole.id) if whole else None) or command


def show(turn: Turn, command: IncidentCommand) -> None:
    turn.cards.retire("command", command.id)
    turn.cards.post("command", command.id)


def appoint(turn: Turn, command: IncidentCommand, *, commander: str, administrator: str, correction: str = "") -> None:
    """Names who is in place. Once there is a commander, only a transfer or a coordinator's correction changes them."""
    require_part(turn, command)
    name, is_new = name_of(turn, command), (commander != command.commander, administrator != command.administrator)
    is_correction = turn.access.coordinates and correction and not open_transfer(turn, command)
    if is_new[0] and command.commander and not is_correction:
        why = f"{at(command.commander)} commands {name} until a transfer of command is done: `/macs transfer {name}`."
        hint = "With none under way, a coordinator can correct a wrong entry, with a reason."
        raise Refusal(f"{why} {hint}", field="commander")
    if is_new[1] and command.administrator and not turn.access.coordinates and turn.actor.user != command.administrator:
        raise Refusal(
            f"Only {at(command.administrator)} or a coordinator can name another administrator.", field="administrator"
        )
    if is_new[1] and not administrator:
        raise Refusal("An administrator can be replaced, but not removed.", field="administrator")
    coming = {each.incoming for each in turn.store.all(Transfer, command_id=command.id, state=TransferState.OPEN)}
    if administrator and administrator in {commander, *coming}:
        raise Refusal("The commander answers to the administrator, so they are two people.", field="administrator")
    enroll(turn, commander, "commander")
    enroll(turn, administrator, "administrator")
    if not any(is_new):
        return
    command.commander, command.administrator = commander, administrator
    turn.journal.record(
        "command.appointed", incident=name, commander=commander, administrator=administrator, correction=correction
    )
    for user, changed in zip((commander, administrator), is_new, strict=True):
        if user and changed and user != turn.actor.user:
            sheets.copy_for(turn, command, user)
    for transfer in turn.store.all(Transfer, command_id=command.id, state=TransferState.OPEN):
        sheets.copy_for(turn, transfer, administrator)


def describe(
    turn: Turn,
    command: IncidentCommand,
    *,
    complexity: int | None,
    team: str,
    escaped: bool,
    benefit: bool,
    fuel: str,
    periods: Sequence[time],
) -> None:
    require_part(turn, command)
    newly_escaped = escaped and not command.escaped
    facts = {"complexity": complexity, "team": team, "escaped": escaped, "benefit": benefit, "fuel": fuel}
    command.sqlmodel_update(facts | {"periods": tuple(sorted(set(periods)))})
    turn.journal.record("command.described", incident=name_of(turn, command), periods=command.periods, **facts)
    turn.publish(events.CommandChanged(command=command.id, escaped=newly_escaped))


def organize(turn: Turn, command: IncidentCommand, *, unified: Sequence[str], area: str, area_commander: str) -> None:
    """An area command is known by its name, and has one commander for all of its incidents."""
    require_part(turn, command)
    others = [each for each in turn.store.all(IncidentCommand) if area and fold(each.area_command) == fold(area)]
    area_commander = area_commander or next((each.area_commander for each in others), "")
    if area and not area_commander:
        raise Refusal("An area command needs its commander.", field="area_commander")
    if unified and not command.commander:
        raise Refusal("Name the incident commander first. Unified command is shared with them.", field="unified1")
    for user in (*unified, area_commander):
        enroll(turn, user, "area_commander")
    command.unified = tuple(user for user in dict.fromkeys(unified) if user != command.commander)
    command.area_command = others[0].area_command if others else area
    for each in (command, *others):
        each.area_commander = area_commander if area else ""
    turn.journal.record(
        "command.organized",
        incident=name_of(turn, command),
        unified=command.unified,
        area=area,
        area_commander=command.area_commander,
    )


def join_complex(turn: Turn, incident: Incident, name: str) -> None:
    """Joins the complex of that name, which is made if it is new. With no name the incident stands alone again."""
    earlier = complex_of(turn, incident)
    if fold(name) == (fold(earlier.name) if earlier else ""):
        return
    if not turn.access.may(COORDINATOR):
        raise Refusal("A complex changes the ranking, so only a coordinator can form one.", field="complex")
    whole = next((each for each in incidents.active(turn) if name and fold(each.name) == fold(name)), None)
    if whole is incident or (whole and complex_of(turn, whole)) or (name and members_of(turn, incident)):
        raise Refusal("A complex cannot be part of itself or of another complex.", field="complex")
    if open_transfer(turn, command_for(turn, incident)):
        raise Refusal(f"Finish or withdraw the transfer of command of {incident.name} first.", field="complex")
    if name and whole is None:
        whole = incidents.add(turn, Report(name, SUMMED, agency=incident.agency or None), incident.area)
    incident.part_of = whole.id if whole else None
    turn.journal.record(
        "incident.complexed", incident=incident.id, name=incident.name, complex=whole.name if whole else ""
    )
    own = command_for(turn, incident)
    if earlier and (left := command_for(turn, earlier)).commander:
        _take_over(own, left)
    if whole and not (shared := command_for(turn, whole)).commander:
        _take_over(shared, own)
    commander = in_charge(turn, own).commander
    place = f"is part of {whole.name}" if whole else "stands alone"
    turn.messages.tell(
        f"{incident.name} {place}, {f'under {at(commander)}' if commander else 'with no commander on record'}."
    )
    for each in filter(None, (earlier, whole)):
        _add_up(turn, each)
    if earlier and earlier.report.source == SUMMED and not members_of(turn, earlier):
        incidents.set_active(turn, earlier, False)
    turn.publish(events.EvidenceChanged())


def _take_over(command: IncidentCommand, other: IncidentCommand) -> None:
    """Forming or leaving a complex is no transfer, so whoever was in charge stays in charge."""
    command.commander, command.team, command.unified = other.commander, other.team, other.unified
    command.administrator = command.administrator or other.administrator
    command.complexity = command.complexity or other.complexity


def members_of(ctx: Context, whole: Incident) -> list[Incident]:
    return ctx.store.all(Incident, part_of=whole.id, active=True)


def _add_up(turn: Turn, whole: Incident) -> None:
    """Totals the members' facts, for a complex that has no report of its own."""
    if whole.report.source != SUMMED:
        return
    summed = with_member_totals(whole.report, [each.report for each in members_of(turn, whole)])
    whole.report, whole.updated = replace(summed, reported=turn.now), turn.now


def update_complex_totals(turn: Turn, event: events.EvidenceChanged) -> None:
    for member in turn.store.all(Incident, col(Incident.part_of).is_not(None)):
        if (whole := complex_of(turn, member)) and member.updated > whole.updated:
            _add_up(turn, whole)


def duties_of(ctx: Context, command: IncidentCommand) -> list[ChecklistItem]:
    analysis = ctx.plan.defaults.situation_analysis
    return duties(command.complexity, analysis, escaped=command.escaped, benefit=command.benefit)


def duties_done(ctx: Context, command: IncidentCommand) -> dict[str, ChecklistEntry]:
    done, now = sheets.entries(ctx, command), ctx.time.local()
    return {
        item.key: done[item.key]
        for item in duties_of(ctx, command)
        if item.key in done and still_counts(item, ctx.time.local(done[item.key].at), now, command.periods)
    }


def team_status(ctx: Context) -> list[str]:
    """One line for each active incident that has a commander, for the briefing."""
    found = []
    for command in ctx.store.all(IncidentCommand, col(IncidentCommand.commander) != ""):
        incident = ctx.store.get(Incident, command.incident_id)
        if incident.active and not complex_of(ctx, incident):
            commanders = listed(map(at, (command.commander, *command.unified)))
            parts = [f"Type {command.complexity}" if command.complexity else "", command.team, f"IC {commanders}"]
            coming = open_transfer(ctx, command)
            parts.append(f"transferring to {coming.team or at(coming.incoming)}" if coming else "")
            found.append(f"{incident.name}: {', '.join(filter(None, parts))}")
    return found
