"""The release of a team, and its evaluation within six months."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import col

from bot.errors import Refusal
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.command import IncidentCommand, Release, ReleaseState, Transfer, TransferState
from bot.ui.blocks import Button
from bot.workflows.command import roles, sheets
from core.command import RELEASE, ChecklistItem, evaluation_due, evaluation_factors, evaluation_standards, next_reminder
from core.names import listed
from core.reading.typed import at
from core.transfer import unreleased_teams


@dataclass(frozen=True)
class ReleaseDue(Event):
    """Timer: an approved release takes effect."""

    name = "release.due"
    release: int


@dataclass(frozen=True)
class EvaluationDue(Event):
    """Timer: remind the administrator to evaluate a released team."""

    name = "evaluation.due"
    release: int


def releasable(ctx: Context, command: IncidentCommand) -> dict[str, str]:
    """Each commander who has served and has no release for that service, with their team. The latest comes first."""
    served = [
        (each.outgoing, each.outgoing_team)
        for each in ctx.store.all(Transfer, command_id=command.id, state=TransferState.DONE)
    ]
    served += [(command.commander, command.team)] if command.commander else []
    started = ctx.store.all(Release, col(Release.state) != ReleaseState.WITHDRAWN, command_id=command.id)
    return unreleased_teams(served, (release.commander for release in started))


def whom(release: Release) -> str:
    return f"{release.team} ({at(release.commander)})" if release.team else at(release.commander)


def start(turn: Turn, command: IncidentCommand, commander: str, moment: datetime | None) -> Release:
    roles.require_part(turn, command)
    teams, name = releasable(turn, command), roles.name_of(turn, command)
    if commander not in teams:
        raise Refusal(f"That team is not on {name}, or its release has already been started.", field="team")
    if not command.administrator:
        raise Refusal(f"Name the agency administrator of {name} first, who must approve a release.")
    release = turn.store.add(Release(command_id=command.id, commander=commander, team=teams[commander]))
    turn.journal.record("release.opened", release=release.id, incident=name, commander=commander, team=release.team)
    turn.cards.post("release", release.id)
    for user in (command.administrator, commander):
        sheets.copy_for(turn, release, user)
    if moment:
        set_time(turn, release, moment)
    return release


def require_open(ctx: Context, release: Release) -> IncidentCommand:
    command = ctx.store.get(IncidentCommand, release.command_id)
    if release.state != ReleaseState.OPEN:
        raise Refusal(f"That release is already {release.state}, so nothing changes.")
    roles.require_part(ctx, command)
    return command


def to_do(ctx: Context, release: Release) -> list[ChecklistItem]:
    done = sheets.entries(ctx, release)
    return [item for item in RELEASE if item.key not in done]


def time_of(ctx: Context, release: Release) -> datetime | None:
    proposed = sheets.note_on(ctx, release, "time")
    return release.at or (datetime.fromisoformat(proposed) if proposed else None)


def set_time(turn: Turn, release: Release, moment: datetime, source: str = "") -> None:
    require_open(turn, release)
    if moment < turn.now:
        raise Refusal(f"{turn.time.format(moment)} has passed. A release is approved before it happens.", field="time")
    sheets.put(turn, release, "time", turn.time.local(moment).isoformat(), source)


def approve(turn: Turn, release: Release, time: str = "") -> None:
    """`time` is the one on the card that was tapped. One that has passed meanwhile means at once."""
    command = require_open(turn, release)
    roles.require_administrator(turn, command, "approve a release")
    incident, moment = turn.store.get(Incident, command.incident_id), time_of(turn, release)
    if left := to_do(turn, release):
        raise Refusal(
            f"The checklist is not done: {listed(item.label for item in left)}. A line can be waived, with a reason."
        )
    if moment is None:
        raise Refusal("The administrator approves a date and time. Set it first, as in `time tomorrow 0800`.")
    if time not in ("", moment.isoformat()):
        raise Refusal(f"The time is now {turn.time.format(moment)}. Approve that, or set another.")
    burning = roles.is_burning_alone(turn, incident)
    if command.commander == release.commander and (burning or roles.open_transfer(turn, command)):
        why = f"{at(release.commander)} still commands {incident.name}, and a fire is never without a commander."
        raise Refusal(f"{why} Transfer command first: `/macs transfer {incident.name}`.")
    release.state, release.at = ReleaseState.APPROVED, max(moment, turn.now)
    turn.journal.record("release.approved", release=release.id, incident=incident.name, at=release.at)
    entries = sheets.entries(turn, release)
    checks = (
        f"{item.label}: " + (f"waived, {entries[item.key].note}" if entries[item.key].waived else "done")
        for item in RELEASE
    )
    rows = [
        ("Team and commander", whom(release)),
        (
            "Release",
            f"Released from authority and responsibility for this incident at {turn.time.format(release.at)}.",
        ),
        ("Checklist", "\n".join(checks)),
        ("Evaluation", f"The administrator's written evaluation is due by {day(turn, evaluation_due(release.at))}."),
    ]
    signed = [("Agency administrator", at(command.administrator), turn.time.format(turn.now))]
    sheets.hand_out(turn, release, "Release of team", incident.name, rows, signed, to=[release.commander])
    if release.at > turn.now:
        turn.timers.set(ReleaseDue(release.id), release.at, subject=release.id)
    else:
        complete_release(turn, ReleaseDue(release.id))


def day(ctx: Context, moment: datetime) -> str:
    local = ctx.time.local(moment)
    return f"{local:%b} {local.day}, {local.year}"


def withdraw(turn: Turn, release: Release) -> None:
    command = require_open(turn, release)
    if not turn.access.coordinates:
        roles.require_administrator(turn, command, "withdraw a release, or else a coordinator")
    release.state = ReleaseState.WITHDRAWN
    turn.journal.record("release.withdrawn", release=release.id)
    turn.cards.retire("release", release.id)


def complete_release(turn: Turn, event: ReleaseDue) -> None:
    release = turn.store.get(Release, event.release)
    command = turn.store.get(IncidentCommand, release.command_id)
    if command.commander == release.commander:
        command.commander, command.team, command.unified = "", "", ()
    release.state = ReleaseState.RELEASED
    turn.journal.record("release.done", release=release.id, commander=release.commander, team=release.team)
    turn.cards.retire("release", release.id)
    _remind_later(turn, release)


def _remind_later(turn: Turn, release: Release) -> None:
    if release.at and (moment := next_reminder(release.at, turn.now)):
        turn.timers.set(EvaluationDue(release.id), moment, subject=release.id)


def remind_of_evaluation(turn: Turn, event: EvaluationDue) -> None:
    release = turn.store.get(Release, event.release)
    if release.state != ReleaseState.RELEASED or release.at is None:
        return
    command, due = turn.store.get(IncidentCommand, release.command_id), evaluation_due(release.at)
    text = f"Your written evaluation of {whom(release)} on {roles.name_of(turn, command)}"
    text += (
        f" is due by {day(turn, due)}."
        if turn.now < due
        else " is due now: its six months are up. This is the last reminder."
    )
    turn.messages.dm(command.administrator, text, [Button("Evaluate", "release.evaluate", release.id, "primary")])
    _remind_later(turn, release)


def require_evaluable(ctx: Context, release: Release) -> IncidentCommand:
    command = ctx.store.get(IncidentCommand, release.command_id)
    roles.require_administrator(ctx, command, "evaluate the team")
    if release.state != ReleaseState.RELEASED:
        raise Refusal(
            "That team is already evaluated."
            if release.state == ReleaseState.EVALUATED
            else "A team is evaluated after its release."
        )
    return command


def evaluate(turn: Turn, release: Release, comments: Mapping[str, str], officer: str) -> None:
    """It goes to the administrator, the commander and the fire management `officer`, and not to the channel."""
    command, analysis = require_evaluable(turn, release), turn.plan.defaults.situation_analysis
    roles.enroll(turn, officer, "officer")
    release.state = ReleaseState.EVALUATED
    turn.journal.record("release.evaluated", release=release.id, officer=officer)
    turn.timers.cancel(EvaluationDue, release.id)
    labels = evaluation_standards(analysis) | evaluation_factors(analysis)
    rows = [("Team and commander", whom(release)), ("Released", day(turn, release.at or turn.now))]
    rows += [(label, comments.get(key, "")) for key, label in labels.items()]
    signed = [("Agency administrator", at(command.administrator), turn.time.format(turn.now))]
    readers = [command.administrator, release.commander, officer]
    sheets.hand_out(
        turn, release, "Team evaluation", roles.name_of(turn, command), rows, signed, to=readers, in_channel=False
    )
    turn.cards.retire("release", release.id)
