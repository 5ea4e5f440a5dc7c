"""Who runs each area and from where, and the command positions above them."""

from collections.abc import Mapping

from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.mica import Area
from bot.workflows import groups
from bot.workflows.mica.board import Board, checked, log, set_latest
from core.names import listed
from core.reading.mica.names import people_in
from core.reading.typed import at

LONGEST_DETAIL = 100


def labels(area: Area) -> dict[str, str]:
    """The details that an area should have, with their labels. A branch needs only a director and a net."""
    if area.is_branch:
        return {"lead": "director", "net": "net"}
    return {"lead": "supervisor", "staging": "staging", "command_post": "ICP", "net": "net", "cad": "CAD number"}


def described(area: Area) -> dict[str, str]:
    """The area's details by label: those that it should have, and any others that it was given."""
    every = {"lead": "", "staging": "staging", "command_post": "ICP", "net": "", "cad": "CAD number"} | labels(area)
    return {label: getattr(area, key) for key, label in every.items() if key in labels(area) or getattr(area, key)}


def lacking(area: Area) -> list[str]:
    return [label for label, value in described(area).items() if not value]


def needs_operations_chief(board: Board) -> bool:
    return len(board.areas) > 1 and not board.ctx.roster.holders(board.plan.operations_chief)


def set_area_details(turn: Turn, board: Board, number: str, details: Mapping[str, str]) -> None:
    """Sets the details that are given, and `none` clears one. A person named as its lead may then act in the area."""
    area = board.area(number)
    if not board.leads(area):
        raise board.not_yours(area)
    values = {key: checked(value, "each detail", LONGEST_DETAIL, key) for key, value in details.items()}
    before, were = described(area), people_in(area.lead)
    if turn.services.identity.user in people_in(values.get("lead", "")):
        raise Refusal("I cannot run an area. Mention the person who does.", field="person")
    for key, value in values.items():
        set_latest(turn, area, key, "" if value.lower() == "none" else value)
    turn.journal.record("mica.area_described", area=area.number, **values)
    if changed := [
        f"{label} {value or 'none'}" for label, value in described(area).items() if before.get(label) != value
    ]:
        log(turn, board.activation, f"{area.title}: {'; '.join(changed)}.")
    for user in people_in(area.lead):
        groups.learn_name(turn, user)
        if user not in (*were, turn.actor.user):
            role = f"{area.title} ({area.name}) {labels(area)['lead']}"
            turn.messages.dm(
                user, f"You are {role}. Use the board in #[{turn.channel}]: tap its buttons, or reply under it."
            )
    recorded = "; ".join(f"{label} {value or 'not set'}" for label, value in described(area).items())
    turn.messages.tell(f"{area.title}: {recorded}")


def fill_position(turn: Turn, board: Board, seat: str, people: list[str]) -> None:
    """Fills a command position, in place of whoever held it, until deactivation."""
    activation = board.activation
    if not turn.access.coordinates:
        raise Refusal(f"Only an officer or a coordinator can name the {seat}.")
    if not people:
        raise Refusal(f"Mention the person who will be {seat}, by picking them from Slack's list.")
    if seat == board.plan.unified_command and activation.level < 3:
        why = f"{seat} is filled at Level 3, and this is Level {activation.level}."
        raise Refusal(why, buttons=[board.button("Propose Level 3", "level 3")], field="command")
    held = turn.roster.holders(seat)
    for user in people:
        if user not in held:
            groups.seat(turn, seat, user)
            activation.appointed = tuple({*activation.appointed, seat})
            turn.messages.dm(user, f"You are {seat} for the activation in #[{turn.channel}].")
    for user in held:
        if user not in people:
            groups.unseat(turn, user, seat)
    done = f"{seat}: {listed(map(at, people))}."
    log(turn, activation, done)
    turn.journal.record("mica.appointed", seat=seat, people=people)
    turn.messages.tell(done)


def stand_down(turn: Turn, board: Board) -> None:
    """Empties the seats that were filled for this activation, so that they cannot hold up a vote in the next."""
    for seat in sorted(board.activation.appointed):
        for user in turn.roster.holders(seat):
            groups.unseat(turn, user, seat)
