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
from bot.store.tables.command import IncidentCommand, Tick, Transfer
from bot.ui.blocks import Button
from bot.workflows.command import roles, sheets
from core.command import BRIEFING, BRIEFING_NEEDS, Item, period_around, preparations
from core.names import counted, listed
from core.reading.typed import at

# The card shows this much, and nobody should accept words that they were not shown.
LONGEST_TERMS = 3_000


@dataclass(frozen=True)
class TransferDue(Event):
    name = "transfer.due"
    transfer: int


@dataclass(frozen=True)
class Standing:
    """`terms` names the objectives and limits in force, and `to_accept` and `to_agree` who has yet to."""

    command: IncidentCommand
    name: str
    ticks: dict[str, Tick]
    to_prepare: list[Item]
    terms: str
    to_accept: list[str]
    time: datetime | None
    to_agree: list[str]

    @property
    def missing(self) -> list[str]:
        administrator = at(self.command.administrator)
        accept, agree = (listed(map(at, users)) for users in (self.to_accept, self.to_agree))
        wanted = [
            counted(len(self.to_prepare), "preparation") if self.to_prepare else "",
            "" if "briefing" in self.ticks else f"the briefing, from {administrator}",
            f"the delegation, from {administrator}"
            if not self.terms
            else accept and f"{accept} to accept the delegation",
            "a time" if not self.time else agree and f"{agree} to agree the time",
        ]
        return list(filter(None, wanted))


def checklist(ctx: Context) -> list[Item]:
    return preparations(ctx.plan.defaults.situation_analysis)


def standing(ctx: Context, transfer: Transfer) -> Standing:
    command, ticks = ctx.store.get(IncidentCommand, transfer.command_id), sheets.ticks(ctx, transfer)
    has_terms = {"objectives", "limits"} <= ticks.keys()
    terms = f"{ticks['objectives'].id}.{ticks['limits'].id}.{command.administrator}" if has_terms else ""
    time = ticks["time"].note if "time" in ticks else ""

    def owing(deed: str, about: str) -> list[str]:
        given = {tick.user_id for key, tick in ticks.items() if key.startswith(deed) and tick.about == about}
        return [user for user in (command.administrator, transfer.incoming) if user not in given]

    return Standing(
        command,
        roles.name_of(ctx, command),
        ticks,
        [item for item in checklist(ctx) if item.key not in ticks],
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
    if under_way := ctx.store.latest(Transfer, command_id=command.id, state="open"):
        why = f"{incident.name} is already being transferred to {at(under_way.incoming)}."
        raise Refusal(why, buttons=[Button("Show its card", "transfer.show", under_way.id)])
    return incident


def start(
    turn: Turn, command: IncidentCommand, incoming: str, team: str = "", complexity: int | None = None
) -> Transfer:
    incident = require_transferable(turn, command)
    roles.enrol(turn, incoming, "incoming")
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
    if transfer.state != "open":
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
    now = standing(turn, transfer)
    rows = [(BRIEFING[key][0] if key in BRIEFING else "Briefing", text) for key, text in parts.items()]
    rows = [
        *_parties(transfer),
        ("Transfer of command", turn.time.format(now.time) if now.time else "Not yet set"),
        *rows,
    ]
    signed = [("Agency administrator", at(command.administrator), turn.time.format(turn.now))]
    sheets.hand_out(turn, transfer, "Agency administrator briefing", now.name, rows, signed, to=[transfer.incoming])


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
    now = standing(turn, transfer)
    if now.terms and now.terms != before:
        news = f"the delegation for {now.name} is {'changed' if before else 'ready'}"
        text = f"{at(transfer.incoming)}, {news}. Please read it above, and accept it."
        turn.messages.say(text, under=sheets.copy_for(turn, transfer, transfer.incoming))


def _require_party(turn: Turn, transfer: Transfer, deed: str) -> Standing:
    command = require_open(turn, transfer)
    if turn.actor.user not in (command.administrator, transfer.incoming):
        raise Refusal(f"Only {at(command.administrator)} and {at(transfer.incoming)} can {deed}, each for themselves.")
    return standing(turn, transfer)


def accept(turn: Turn, transfer: Transfer, terms: str = "", source: str = "") -> None:
    """`terms` are those on the card that was tapped. The second acceptance issues the delegation."""
    now = _require_party(turn, transfer, "accept the delegation")
    if not now.terms:
        raise Refusal(
            f"There is no delegation to accept until {at(now.command.administrator)} gives its objectives and limits."
        )
    if terms not in ("", now.terms):
        raise Refusal("The delegation has changed since that card was drawn. Read it again, and then accept it.")
    sheets.put(turn, transfer, f"accept:{turn.actor.user}", source=source, about=now.terms)
    now = standing(turn, transfer)
    if now.to_accept or transfer.issued == now.terms:
        return
    replaces = [("Amendment", "This replaces the delegation issued before it.")] if transfer.issued else []
    transfer.issued = now.terms
    rows = [
        *_parties(transfer),
        *replaces,
        (
            "Authority",
            "The administrator delegates this incident to the incoming commander, within the limits below.",
        ),
        (
            "Takes effect",
            "At the agreed transfer of command" + (f", now set for {turn.time.format(now.time)}" if now.time else ""),
        ),
        ("Objectives", now.ticks["objectives"].note),
        ("Limits of authority", now.ticks["limits"].note),
    ]
    signers = {"Agency administrator": now.command.administrator, "Incident commander": transfer.incoming}
    signed = [(role, at(user), turn.time.format(now.ticks[f"accept:{user}"].at)) for role, user in signers.items()]
    sheets.hand_out(turn, transfer, "Delegation of authority", now.name, rows, signed, to=signers.values())


def set_time(turn: Turn, transfer: Transfer, moment: datetime, source: str = "") -> None:
    """Whichever side proposes a time has agreed to it."""
    command = require_open(turn, transfer)
    begins, ends = period_around(turn.time.local(max(moment, turn.now)), command.periods)
    if moment <= turn.now or moment != begins:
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
    keep_time(turn, transfer)
    for user in standing(turn, transfer).to_agree:
        when = turn.time.format(moment)
        text = f"{at(user)}, {at(turn.actor.user)} proposes to transfer command at {when}. Do you agree?"
        turn.messages.say(
            text, [agree_button(transfer, turn.time.local(moment))], under=sheets.copy_for(turn, transfer, user)
        )


def agree_button(transfer: Transfer, time: datetime) -> Button:
    return Button("Agree the time", "transfer.agree", f"{transfer.id}:{time.isoformat()}", "primary")


def agree(turn: Turn, transfer: Transfer, time: str = "", source: str = "") -> None:
    now = _require_party(turn, transfer, "agree the time")
    if now.time is None:
        raise Refusal("No time is proposed. Reply with one, as in `time 1800`.")
    if time not in ("", now.time.isoformat()):
        raise Refusal(f"The time is now {turn.time.format(now.time)}. Agree to that, or propose another.")
    sheets.put(turn, transfer, f"agree:{turn.actor.user}", source=source, about=now.time.isoformat())


def keep_time(turn: Turn, transfer: Transfer) -> None:
    """Taking a time back restores the one before it, unless that has passed."""
    time = standing(turn, transfer).time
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
    _end(turn, transfer, "withdrawn")
    _tell_all(
        turn,
        transfer,
        f"The transfer of {roles.name_of(turn, command)} is withdrawn. {at(command.commander)} stays in command.",
    )


def _end(turn: Turn, transfer: Transfer, state: str) -> None:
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
    transfer = turn.store.get(Transfer, event.transfer)
    now = standing(turn, transfer)
    if transfer.state != "open" or now.time is None or now.time > turn.now:
        return
    command, time = now.command, turn.time.format(now.time)
    moved = period_around(turn.time.local(now.time), command.periods)[0] != now.time
    if missing := now.missing + ["a time that starts one of its new operational periods"] * moved:
        sheets.put(turn, transfer, "time")
        stays = f"{at(command.commander)} stays in command. It still needed: {'; '.join(missing)}."
        _tell_all(
            turn, transfer, f"Command of {now.name} did NOT transfer at {time}. {stays} Set a new time on its card."
        )
        return
    command.commander, command.team, command.complexity = transfer.incoming, transfer.team, transfer.complexity
    command.unified = tuple(user for user in command.unified if user != transfer.incoming)
    _end(turn, transfer, "done")
    transfer.ended = now.time
    for duty, item in (("delegation", "objectives"), ("inbriefing", "briefing"), ("analysis", "analysis")):
        if not (tick := now.ticks[item]).waived:
            turn.store.add(
                Tick(
                    sheet=sheets.sheet_of(command),
                    item=duty,
                    user_id=tick.user_id,
                    at=tick.at,
                    document_id=tick.document_id,
                )
            )
    sheets.copy_for(turn, command, transfer.incoming)
    turn.publish(events.CommandChanged(command=command.id, escaped=False))
    _tell_all(
        turn,
        transfer,
        f"Command of {now.name} passed from {at(transfer.outgoing)} to {at(transfer.incoming)} at {time}.",
    )
