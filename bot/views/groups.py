"""The roster, seat requests, status and help."""

from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.foundation import SeatRequest, SeatRequestState
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, runs
from bot.ui.text import Mrkdwn, bold, labeled, lines
from bot.ui.wording import wording
from core.names import listed
from core.reading.typed import at

routes = Routes()
# What plain `/macs help` lists, in this order. The rest are behind `/macs help all`.
_EVERYDAY = (
    *("macs setup", "mica", "mica propose", "mica end", "prepo", "prepo mud", "rollcall"),
    *("macs 405", "macs 429", "macs incident add", "macs 430", "macs mode", "macs pl", "macs why"),
    *("macs status", "macs roster", "macs seat", "macs request", "macs relief"),
)


@routes.card("roster")
def roster(ctx: Context, group_id: int) -> Message:
    seats, vacant = ctx.roster, [name for name in ctx.roster.voting if not ctx.roster.holders(name)]
    wanted = f"Coordinator, please seat {listed(vacant)}." if vacant else "Every voting seat is filled."

    def rows(*, voting: bool) -> Mrkdwn:
        held = ((seat.name, seats.holders(seat.name)) for seat in seats.seats if seat.votes == voting)
        return lines(f"{name}: {', '.join(map(at, people)) or 'vacant'}" for name, people in held)

    buttons = [Button("Seat a person", "seat.give", style="primary"), Button("Request a seat", "seat.request")]
    buttons += [runs("Start a roll call", "rollcall")] if ctx.plan.agendas else []
    blocks: list[Block] = [
        Section(bold(f"{ctx.plan.title} roster.") + f" {wanted}"),
        Section(lines([bold("Voting seats"), rows(voting=True)])),
        Section(lines([bold("Other seats"), rows(voting=False)])),
        Buttons([*buttons, runs("Help", "macs help")]),
    ]
    return Message(f"Roster: {ctx.plan.title}. {wanted}", blocks)


@routes.card("seat_request")
def seat_request(ctx: Context, request_id: int) -> Message:
    request = ctx.store.get(SeatRequest, request_id)
    asks = f"Seat request: {at(request.user_id)} asks to sit for {request.seat}."
    if request.state != SeatRequestState.OPEN:
        return Message(f"{asks} {request.state.capitalize()} by {at(request.decided_by)}.")
    text = f"{asks} {listed(map(at, ctx.roster.holders(*ctx.roster.coordinating)), 'or')}, please decide."
    buttons = [Button("Grant", "seat.grant", request.id, "primary"), Button("Decline", "seat.decline", request.id)]
    return Message(text, [Section(text), Buttons(buttons)])


def status_of(ctx: Context) -> dict[str, Any]:
    """`macsbot status --json`."""
    seats = {seat.name: ctx.roster.holders(seat.name) for seat in ctx.roster.seats}
    status: dict[str, Any] = {"plan": ctx.group.plan, "seats": seats, "mica": None}
    for part in ctx.services.routes.statuses:
        status |= part(ctx)
    return status


def summary_of(ctx: Context) -> list[str]:
    return [line for part in ctx.services.routes.summaries for line in part(ctx)]


def owed_by(ctx: Context) -> list[Owed]:
    """What the actor owes now, across every activity."""
    return [owed for part in ctx.services.routes.owed_items for owed in part(ctx)] if ctx.access.seats else []


def status(ctx: Context) -> Message:
    blocks: list[Block] = [
        Section(lines([bold(f"{ctx.plan.title} status"), *(summary_of(ctx) or ["Nothing is open."])]))
    ]
    for owed in owed_by(ctx):
        blocks += [Section(labeled("You owe", owed.text)), Buttons(owed.buttons)]
    return Message(f"{ctx.plan.title} status", [*blocks, Note(f"You sit for {listed(ctx.access.seats)}.")])


def help_for(ctx: Context, word: str = "") -> Message:
    """Lists the commands that the actor may use here: the everyday ones, `all`, or those that match `word`."""
    allowed = [command for command in ctx.services.routes.commands.values() if ctx.access.may(command.who)]
    pointless = ["macs setup"] * ctx.in_group + ["macs request"] * bool(ctx.in_group and ctx.access.seats)
    pointless += ["rollcall"] * (ctx.in_group and not ctx.plan.agendas)
    usable = {command.words: command for command in allowed if not command.words.startswith(tuple(pointless))}
    if word.lower() == "all":
        wanted = sorted(usable)
    else:
        wanted = sorted(name for name, each in usable.items() if word and word.lower() in f"{name} {each.help}".lower())
    listing = wanted or [name for name in _EVERYDAY if name in usable]
    text = wording(
        "help",
        commands=[usable[name] for name in listing],
        examples=not wanted,
        has_roll=ctx.in_group and bool(ctx.plan.agendas),
        seats=ctx.access.seats if ctx.in_group else (),
        activities=ctx.plan.activities if ctx.in_group else (),
        coordinates=ctx.in_group and ctx.access.coordinates,
    )
    unseated = [Button("Request a seat", "seat.request")] if ctx.in_group and not ctx.access.seats else []
    more = [runs("All commands", "macs help all")] if len(listing) < len(usable) else []
    blocks: list[Block] = [Section(text), Buttons([*unseated, *more])]
    return Message("What you can do here", blocks, "Narrow it, as in `/macs help order`.")
