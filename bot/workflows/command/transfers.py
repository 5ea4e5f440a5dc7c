"""A transfer of command. The outgoing commander stays in charge until everything is done and the agreed time comes."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from bot import events
from bot.errors import Refusal
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.command import ChecklistEntry, IncidentCommand, Transfer, TransferState
from bot.ui.blocks import Button
from bot.workflows.command import roles, sheets
from core.command import BRIEFING, BRIEFING_NEEDS, ChecklistItem, period_around, preparations
from core.names import counted, listed
from core.reading.typed import at
from core.transfer import Requirement, starts_a_period, unmet_requirements, yet_to_consent

# The card shows this much, and nobody should accept words that they were not shown.
LONGEST_TERMS = 3_000


@dataclass(frozen=True)
class TransferDue(Event):
    """Timer: the proposed time of a transfer has come."""

    name = "transfer.due"
    transfer: int


@dataclass(frozen=True)
class TransferProgress:
    """How far a transfer has come.

    `terms` identifies the present version of the delegation, and is empty until it is written. `to_accept` and
    `to_agree` are the people who have yet to accept it, and to agree on the `time`.
    """

    command: IncidentCommand
    name: str
    entries: dict[str, ChecklistEntry]
    to_prepare: list[ChecklistItem]
    terms: str
    to_accept: list[str]
    time: datetime | None
    to_agree: list[str]

    @property
    def unmet(self) -> list[Requirement]:
        return unmet_requirements(
            to_prepare=self.to_prepare,
            is_briefed="briefing" in self.entries,
            has_delegation=bool(self.terms),
            to_accept=self.to_accept,
            has_time=self.time is not None,
            to_agree=self.to_agree,
        )

    @property
    def missing(self) -> list[str]:
        """The unmet requirements, in words."""
        administrator = at(self.command.administrator)
        words = {
            Requirement.PREPARATIONS: counted(len(self.to_prepare), "preparation"),
            Requirement.BRIEFING: f"the briefing, from {administrator}",
            Requirement.DELEGATION: f"the delegation, from {administrator}",
            Requirement.ACCEPTANCE: f"{listed(map(at, self.to_accept))} to accept the delegation",
            Requirement.TIME: "a time",
            Requirement.AGREEMENT: f"{listed(map(at, self.to_agree))} to agree on the time",
        }
        return [words[requirement] for requirement in self.unmet]


def checklist(ctx: Context) -> list[ChecklistItem]:
    return preparations(ctx.plan.defaults.situation_analysis)


def progress_of(ctx: Context, transfer: Transfer) -> TransferProgress:
    command, entries = ctx.store.get(IncidentCommand, transfer.command_id), sheets.entries(ctx, transfer)
    has_terms = {"objectives", "limits"} <= entries.keys()
    terms = f"{entries['objectives'].id}.{entries['limits'].id}.{command.administrator}" if has_terms else ""
    time = entries["time"].note if "time" in entries else ""

    def owing(prefix: str, proposal: str) -> list[str]:
        consents = {entry.user_id: entry.about for key, entry in entries.items() if key.startswith(prefix)}
        return yet_to_consent((command.administrator, transfer.incoming), consents, proposal)

    return TransferProgress(
        command,
        roles.name_of(ctx, command),
        entries,
        [item for item in checklist(ctx) if item.key not in entries],
        terms,
        owing("accept:", terms),
        datetime.fromisoformat(time) if time else None,
        owing("agree:", time),
    )


def require_transferable(ctx: Context, command: IncidentCommand) -> Incident:
    roles.require_part(ctx, command)
    incident = ctx.store.get(Incident, command.incident_id)
    if whole := roles.complex_of(ctx, incident):
        raise Refusal(f"{incident.name} is part of {whole.name}, which has the one command. Transfer that.")
    if under_way := roles.open_transfer(ctx, command):
        why = f"{incident.name} is already being transferred to {at(under_way.incoming)}."
        raise Refusal(why, buttons=[Button("Show its card", "transfer.show", under_way.id)])
    return incident


def start(
    turn: Turn, command: IncidentCommand, incoming: str, team: str = "", complexity: int | None = None
) -> Transfer:
    incident = require_transferable(turn, command)
    roles.enroll(turn, incoming, "incoming")
    for field, role in (("commander", "present commander"), ("administrator", "agency administrator")):
        if not getattr(command, field):
            name_them = Button("Open the form", "transfer.start", f"id:{incident.id}:{incoming}", "primary")
            raise Refusal(f"Name the {role} of {incident.name} first.", field=field, buttons=[name_them])
    if incoming in (command.commander, command.administrator):
        raise Refusal("The incoming commander is neither the present one nor the administrator.", field="incoming")
    transfer = turn.store.add(
        Transfer(
            command_id=command.id,
            incoming=incoming,
            team=team,
            complexity=complexity or command.complexity,
            outgoing=command.commander,
            outgoing_team=command.team,
        )
    )
    turn.journal.record("transfer.opened", transfer=transfer.id, incident=incident.name, incoming=incoming, team=team)
    turn.cards.post("transfer", transfer.id)
    for user in (command.administrator, incoming, command.commander):
        sheets.copy_for(turn, transfer, user)
    return transfer


def require_open(ctx: Context, transfer: Transfer) -> IncidentCommand:
    command = ctx.store.get(IncidentCommand, transfer.command_id)
    if transfer.state != TransferState.OPEN:
        raise Refusal(f"That transfer of command is already {transfer.state}, so nothing changes.")
    roles.require_part(ctx, command)
    return command


def brief(turn: Turn, transfer: Transfer, parts: Mapping[str, str], source: str = "") -> None:
    """`parts` are those of `core.command.BRIEFING`, or the one `summary` of an oral briefing."""
    command = require_open(turn, transfer)
    roles.require_administrator(turn, command, "give the briefing")
    if blank := next(
        (key for key in (("summary",) if "summary" in parts else BRIEFING_NEEDS) if not parts.get(key)), None
    ):
        raise Refusal("A briefing must be documented. Say what it covered.", field=blank)
    for key, text in parts.items():
        sheets.put(turn, transfer, f"briefing:{key}", text, source)
    sheets.put(turn, transfer, "briefing", source=source)
    progress = progress_of(turn, transfer)
    rows = [(BRIEFING[key][0] if key in BRIEFING else "Briefing", text) for key, text in parts.items()]
    rows = [
        *_parties(transfer),
        ("Transfer of command", turn.time.format(progress.time) if progress.time else "Not yet set"),
        *rows,
    ]
    signed = [("Agency administrator", at(command.administrator), turn.time.format(turn.now))]
    sheets.hand_out(
        turn, transfer, "Agency administrator briefing", progress.name, rows, signed, to=[transfer.incoming]
    )


def _parties(transfer: Transfer) -> list[tuple[str, str]]:
    kind = f"Type {transfer.complexity}" if transfer.complexity else ""
    return [
        ("Incoming commander", ", ".join(filter(None, [at(transfer.incoming), transfer.team, kind]))),
        ("Outgoing commander", ", ".join(filter(None, [at(transfer.outgoing), transfer.outgoing_team]))),
    ]


def delegate(turn: Turn, transfer: Transfer, part: str, text: str, source: str = "") -> None:
    """Sets the `objectives` or the `limits`. New words need both acceptances again."""
    command = require_open(turn, transfer)
    roles.require_administrator(turn, command, "write the delegation")
    if not text:
        raise Refusal(f"The delegation needs its {part}. If there are no limits, write “none”.", field=part)
    if len(text) > LONGEST_TERMS:
        raise Refusal(
            f"Keep the {part} to {LONGEST_TERMS:,} characters, so that the card shows all of them.", field=part
        )
    if text != sheets.note_on(turn, transfer, part):
        sheets.put(turn, transfer, part, text, source)


def offer_delegation(turn: Turn, transfer: Transfer, before: str) -> None:
    """Tells the incoming commander of terms other than those `before`, since an edited card notifies nobody."""
    progress = progress_of(turn, transfer)
    if progress.terms and progress.terms != before:
        news = f"the delegation for {progress.name} is {'changed' if before else 'ready'}"
        text = f"{at(transfer.incoming)}, {news}. Please read it above, and accept it."
        turn.messages.say(text, under=sheets.copy_for(turn, transfer, transfer.incoming))


def _require_party(turn: Turn, transfer: Transfer, deed: str) -> TransferProgress:
    command = require_open(turn, transfer)
    if turn.actor.user not in (command.administrator, transfer.incoming):
        raise Refusal(f"Only {at(command.administrator)} and {at(transfer.incoming)} can {deed}, each for themselves.")
    return progress_of(turn, transfer)


def accept(turn: Turn, transfer: Transfer, terms: str = "", source: str = "") -> None:
    """`terms` are those on the card that was tapped. The second acceptance issues the delegation."""
    progress = _require_party(turn, transfer, "accept the delegation")
    if not progress.terms:
        administrator = at(progress.command.administrator)
        raise Refusal(f"There is no delegation to accept until {administrator} gives its objectives and limits.")
    if terms not in ("", progress.terms):
        raise Refusal("The delegation has changed since that card was drawn. Read it again, and then accept it.")
    sheets.put(turn, transfer, f"accept:{turn.actor.user}", source=source, about=progress.terms)
    progress = progress_of(turn, transfer)
    if progress.to_accept or transfer.issued == progress.terms:
        return
    replaces = [("Amendment", "This replaces the delegation issued before it.")] if transfer.issued else []
    transfer.issued = progress.terms
    rows = [
        *_parties(transfer),
        *replaces,
        (
            "Authority",
            "The administrator delegates this incident to the incoming commander, within the limits below.",
        ),
        (
            "Takes effect",
            "At the agreed transfer of command"
            + (f", now set for {turn.time.format(progress.time)}" if progress.time else ""),
        ),
        ("Objectives", progress.entries["objectives"].note),
        ("Limits of authority", progress.entries["limits"].note),
    ]
    signers = {"Agency administrator": progress.command.administrator, "Incident commander": transfer.incoming}
    signed = [
        (role, at(user), turn.time.format(progress.entries[f"accept:{user}"].at)) for role, user in signers.items()
    ]
    sheets.hand_out(turn, transfer, "Delegation of authority", progress.name, rows, signed, to=signers.values())


def set_time(turn: Turn, transfer: Transfer, moment: datetime, source: str = "") -> None:
    """Proposes a time. If either side proposes it, that side has agreed to it."""
    command = require_open(turn, transfer)
    if moment <= turn.now or not starts_a_period(moment, command.periods, turn.time.zone):
        begins, ends = period_around(turn.time.local(max(moment, turn.now)), command.periods)
        fault = (
            "has passed"
            if moment <= turn.now
            else f"is inside the operational period that starts {turn.time.format(begins)}"
        )
        starts = [each for each in (begins, ends) if each > turn.now]
        offers = [Button(turn.time.format(each), "transfer.at", f"{transfer.id}:{each.isoformat()}") for each in starts]
        nearest = listed(map(turn.time.format, starts), "or")
        why = f"{turn.time.format(moment)} {fault}. Command transfers only at the start of a period: {nearest}."
        raise Refusal(why, buttons=offers, field="time")
    sheets.put(turn, transfer, "time", turn.time.local(moment).isoformat(), source)
    if turn.actor.user in (command.administrator, transfer.incoming):
        agree(turn, transfer, source=source)
    sync_timer(turn, transfer)
    for user in progress_of(turn, transfer).to_agree:
        when = turn.time.format(moment)
        text = f"{at(user)}, {at(turn.actor.user)} proposes to transfer command at {when}. Do you agree?"
        turn.messages.say(
            text, [agree_button(transfer, turn.time.local(moment))], under=sheets.copy_for(turn, transfer, user)
        )


def agree_button(transfer: Transfer, time: datetime) -> Button:
    return Button("Agree on the time", "transfer.agree", f"{transfer.id}:{time.isoformat()}", "primary")


def agree(turn: Turn, transfer: Transfer, time: str = "", source: str = "") -> None:
    progress = _require_party(turn, transfer, "agree on the time")
    if progress.time is None:
        raise Refusal("No time is proposed. Reply with one, as in `time 1800`.")
    if time not in ("", progress.time.isoformat()):
        raise Refusal(f"The time is now {turn.time.format(progress.time)}. Agree to that, or propose another.")
    sheets.put(turn, transfer, f"agree:{turn.actor.user}", source=source, about=progress.time.isoformat())


def sync_timer(turn: Turn, transfer: Transfer) -> None:
    """Sets the timer for the proposed time. Taking a time back restores the one before, unless that has passed."""
    time = progress_of(turn, transfer).time
    if time and time <= turn.now:
        sheets.put(turn, transfer, "time")
        turn.messages.tell(
            f"The time proposed before, {turn.time.format(time)}, has passed. The transfer needs a new one."
        )
    elif time:
        turn.timers.set(TransferDue(transfer.id), time, subject=transfer.id)


def withdraw(turn: Turn, transfer: Transfer) -> None:
    command = require_open(turn, transfer)
    if not turn.access.coordinates:
        roles.require_administrator(turn, command, "withdraw a transfer, or else a coordinator")
    _end(turn, transfer, TransferState.WITHDRAWN)
    _tell_all(
        turn,
        transfer,
        f"The transfer of {roles.name_of(turn, command)} is withdrawn. {at(command.commander)} stays in command.",
    )


def _end(turn: Turn, transfer: Transfer, state: TransferState) -> None:
    transfer.state, transfer.ended = state, turn.now
    turn.journal.record(
        f"transfer.{state}", transfer=transfer.id, incoming=transfer.incoming, outgoing=transfer.outgoing
    )
    turn.timers.cancel(TransferDue, transfer.id)
    turn.cards.retire("transfer", transfer.id)


def _tell_all(turn: Turn, transfer: Transfer, text: str) -> None:
    turn.messages.say(text)
    for user in (
        turn.store.get(IncidentCommand, transfer.command_id).administrator,
        transfer.incoming,
        transfer.outgoing,
    ):
        turn.messages.dm(user, text)


def complete_transfer(turn: Turn, event: TransferDue) -> None:
    """Transfers command if everything is ready. Otherwise it clears the time, and tells everyone what was missing."""
    transfer = turn.store.get(Transfer, event.transfer)
    progress = progress_of(turn, transfer)
    if transfer.state != TransferState.OPEN or progress.time is None or progress.time > turn.now:
        return
    command, time = progress.command, turn.time.format(progress.time)
    moved = not starts_a_period(progress.time, command.periods, turn.time.zone)
    if missing := progress.missing + ["a time that starts one of its new operational periods"] * moved:
        sheets.put(turn, transfer, "time")
        stays = f"{at(command.commander)} stays in command. It still needed: {'; '.join(missing)}."
        _tell_all(
            turn,
            transfer,
            f"Command of {progress.name} did NOT transfer at {time}. {stays} Set a new time on its card.",
        )
        return
    command.commander, command.team, command.complexity = transfer.incoming, transfer.team, transfer.complexity
    command.unified = tuple(user for user in command.unified if user != transfer.incoming)
    _end(turn, transfer, TransferState.DONE)
    transfer.ended = progress.time
    for duty, item in (("delegation", "objectives"), ("inbriefing", "briefing"), ("analysis", "analysis")):
        if not (entry := progress.entries[item]).waived:
            turn.store.add(
                ChecklistEntry(
                    sheet=sheets.sheet_of(command),
                    item=duty,
                    user_id=entry.user_id,
                    at=entry.at,
                    document_id=entry.document_id,
                )
            )
    sheets.copy_for(turn, command, transfer.incoming)
    turn.publish(events.CommandChanged(command=command.id, escaped=False))
    _tell_all(
        turn,
        transfer,
        f"Command of {progress.name} passed from {at(transfer.outgoing)} to {at(transfer.incoming)} at {time}.",
    )
