"""The cards of a transfer of command and of a team's release. Who is in charge now comes first."""

from collections.abc import Iterator

from sqlmodel import col

from bot.runtime.context import Context
from bot.runtime.routes import Details, Owed, Routes
from bot.store.tables.command import IncidentCommand, Release, ReleaseState, Transfer, TransferState
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import bold, labeled, lines, quoted
from bot.views.command import checklists
from bot.workflows.command import releases, roles, sheets, transfers
from core.command import RELEASE, evaluation_due
from core.names import counted, listed
from core.reading.typed import at

routes = Routes()


@routes.card("transfer")
def transfer_card(ctx: Context, transfer_id: int) -> Message:
    transfer = ctx.store.get(Transfer, transfer_id)
    progress, is_open = transfers.progress_of(ctx, transfer), transfer.state == TransferState.OPEN
    title, standing = _transfer_title(transfer, progress), _transfer_standing(ctx, transfer, progress)
    briefing, time = progress.entries.get("briefing"), ctx.time.format(progress.time) if progress.time else ""
    facts = [
        labeled(
            "Briefing",
            f"given by {at(briefing.user_id)}, {ctx.time.format(briefing.at)}" if briefing else "not yet given",
        ),
        labeled("Time", f"{time}, {'proposed' if progress.to_agree else 'agreed'}" if time else "not yet set"),
        labeled(
            "Delegation of authority",
            "not yet written"
            if not progress.terms
            else "to be accepted"
            if progress.to_accept
            else "accepted by both sides",
        ),
    ]
    terms = [(part, progress.entries[part].note) for part in ("objectives", "limits") if part in progress.entries]
    blocks: list[Block] = [
        Section(lines([bold(title), standing])),
        Section(lines(facts)),
        *(Section(lines([bold(part.capitalize()), quoted(text, transfers.LONGEST_TERMS)])) for part, text in terms),
        Buttons(_signatures(transfer, progress) if is_open else []),
        Section(lines([bold("Preparations"), checklists.checklist(ctx, transfers.checklist(ctx), progress.entries)])),
    ]
    buttons = checklists.buttons(ctx, transfer, is_open=is_open and bool(progress.to_prepare))
    if is_open:
        buttons += [
            Button("Briefing", "transfer.brief", transfer.id),
            Button("Delegation", "transfer.delegate", transfer.id),
            Button("Set the time", "sheet.time", sheets.sheet_of(transfer)),
            Button("Withdraw", "transfer.withdraw", transfer.id, confirm="Call off this transfer of command?"),
        ]
    how = "Or reply `done 1 3`, `waive 4: why`, `briefed:`, `objectives:`, `limits:`, `accept`, `time 1800`, `agree`."
    return Message(f"{title}. {standing}", [*blocks, Buttons(buttons), Note(how if is_open else "")])


def _transfer_title(transfer: Transfer, progress: transfers.TransferProgress) -> str:
    return f"Transfer of command: {progress.name} to {at(transfer.incoming)}" + (
        f", {transfer.team}" if transfer.team else ""
    )


def _transfer_standing(ctx: Context, transfer: Transfer, progress: transfers.TransferProgress) -> str:
    if transfer.ended:
        return f"{transfer.state.upper()}, {ctx.time.format(transfer.ended)}."
    if progress.unmet or progress.time is None:
        return f"{at(transfer.outgoing)} stays in command. Still needed: {'; '.join(progress.missing)}."
    return f"All is ready. {at(transfer.outgoing)} stays in command until {ctx.time.format(progress.time)}."


def _signatures(transfer: Transfer, progress: transfers.TransferProgress, only: str = "") -> list[Button]:
    """Buttons for what is still to be accepted or agreed to, by anyone or by `only` that person."""
    buttons = []
    if progress.terms and any(only in ("", user) for user in progress.to_accept):
        buttons.append(Button("Accept the delegation", "transfer.accept", f"{transfer.id}:{progress.terms}", "primary"))
    if progress.time and any(only in ("", user) for user in progress.to_agree):
        buttons.append(transfers.agree_button(transfer, progress.time))
    return buttons


@routes.card("release")
def release_card(ctx: Context, release_id: int) -> Message:
    release = ctx.store.get(Release, release_id)
    command, is_open = ctx.store.get(IncidentCommand, release.command_id), release.state == ReleaseState.OPEN
    title = f"Release of team: {releases.whom(release)} from {roles.name_of(ctx, command)}"
    standing, time, left = (
        _release_standing(ctx, release, command),
        releases.time_of(ctx, release),
        releases.to_do(ctx, release),
    )
    buttons = checklists.buttons(ctx, release, is_open=is_open and bool(left))
    if is_open:
        if time and not left:
            buttons.append(
                Button("Approve the release", "release.approve", f"{release.id}:{time.isoformat()}", "primary")
            )
        buttons.append(Button("Set the time", "sheet.time", sheets.sheet_of(release)))
        buttons.append(Button("Withdraw", "release.withdraw", release.id, confirm="Call off this release?"))
    elif release.state == ReleaseState.RELEASED:
        buttons.append(Button("Evaluate", "release.evaluate", release.id))
    blocks: list[Block] = [
        Section(lines([bold(title), standing, labeled("Time", ctx.time.format(time) if time else "")])),
        Section(checklists.checklist(ctx, RELEASE, sheets.entries(ctx, release))),
        Buttons(buttons),
        Note("Or reply `done 1 3`, `waive 6: why`, `time tomorrow 0800` or `approve`." if is_open else ""),
    ]
    return Message(f"{title}. {standing}", blocks)


def _release_standing(ctx: Context, release: Release, command: IncidentCommand) -> str:
    if release.state == ReleaseState.OPEN:
        left = len(releases.to_do(ctx, release))
        wanted = [f"{counted(left, 'line')} of the checklist"] * bool(left) + ["a time"] * (
            not releases.time_of(ctx, release)
        )
        return f"Still needed: {listed([*wanted, f'the approval of {at(command.administrator)}'])}."
    if release.state == ReleaseState.RELEASED and release.at:
        due = releases.day(ctx, evaluation_due(release.at))
        return f"RELEASED. {at(command.administrator)} owes its evaluation by {due}."
    return f"{release.state.upper()}."


@routes.status
def status(ctx: Context) -> Details:
    def shown(each: Transfer | Release) -> Details:
        name = roles.name_of(ctx, ctx.store.get(IncidentCommand, each.command_id))
        return {"incident": name, "team": each.team, "state": each.state.value}

    return {
        "transfers": list(map(shown, ctx.store.all(Transfer))),
        "releases": list(map(shown, ctx.store.all(Release))),
    }


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    for transfer in ctx.store.all(Transfer, state=TransferState.OPEN):
        progress = transfers.progress_of(ctx, transfer)
        yield f"{_transfer_title(transfer, progress)}. {_transfer_standing(ctx, transfer, progress)}"


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    for transfer in ctx.store.all(Transfer, state=TransferState.OPEN):
        progress = transfers.progress_of(ctx, transfer)
        buttons = _signatures(transfer, progress, ctx.actor.user)
        if ctx.actor.user == progress.command.administrator:
            buttons += [Button("Briefing", "transfer.brief", transfer.id)] * ("briefing" not in progress.entries)
            buttons += [Button("Delegation", "transfer.delegate", transfer.id)] * (not progress.terms)
        if buttons:
            yield Owed(f"Your part in the transfer of command of {progress.name}; its card has the terms", buttons)
    for release in ctx.store.all(Release, col(Release.state).in_((ReleaseState.OPEN, ReleaseState.RELEASED))):
        command = ctx.store.get(IncidentCommand, release.command_id)
        if ctx.actor.user == command.administrator:
            evaluate = [Button("Evaluate", "release.evaluate", release.id)] * (release.state == ReleaseState.RELEASED)
            text = f"Release of {releases.whom(release)} from {roles.name_of(ctx, command)}."
            yield Owed(f"{text} {_release_standing(ctx, release, command)}", evaluate)
