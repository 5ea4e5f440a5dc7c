"""Support positions, the MACS 422 that charts them, and the MACS 423."""

from collections.abc import Sequence
from datetime import datetime

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.daily import Position
from bot.store.tables.foundation import Document
from bot.workflows import filing, groups, rollcall
from core.names import listed
from core.positions import POSITIONS, STAFF, UNITS
from core.reading.paperwork import mentioned_users
from core.reading.typed import at

LONGEST_NAME, MOST_HOLDERS = 80, 12


def positions(ctx: Context) -> dict[str, list[str]]:
    held = ctx.store.all(Position)
    return {title: [each.holder for each in held if each.title == title] for title in POSITIONS}


def fill(turn: Turn, title: str, holders: Sequence[str]) -> None:
    """Replaces those who held it. A position gives no seat and no vote."""
    if len(holders) > MOST_HOLDERS or any(len(holder) > LONGEST_NAME for holder in holders):
        raise Refusal(f"Give at most {MOST_HOLDERS} names, of up to {LONGEST_NAME} characters each.", field="names")
    turn.store.remove(Position, title=title)
    for holder in dict.fromkeys(holders):
        turn.store.add(Position(title=title, holder=holder))
        for user in mentioned_users(holder):
            groups.learn_name(turn, user)
    turn.journal.record("position.filled", title=title, holders=holders)
    turn.messages.tell(f"{title}: {listed(dict.fromkeys(holders)) or 'vacant'}.")


def issue_422(turn: Turn) -> Document:
    roster, filled = turn.roster, positions(turn)

    def names(*seats: str) -> list[str]:
        return [at(user) for user in roster.holders(*seats)]

    on_the_roll = rollcall.on_the_roll(turn)
    data = {
        "participating": [{"title": seat, "names": names(seat)} for seat in on_the_roll],
        "members": [{"title": seat, "names": names(seat)} for seat in roster.voting],
        "chair": names("Chair"),
        "coordinator": names("Coordinator"),
        "representatives": [seat for seat in on_the_roll if seat not in roster.voting and roster.holders(seat)],
        "units": [{"title": title, "names": filled[title]} for title in UNITS],
        "staff": [{"title": title, "names": filled[title]} for title in STAFF if filled[title]],
        "approved": filing.approval(turn),
    }
    return filing.issue(turn, "422", "pdf", "422", data)


def issue_423(turn: Turn, meeting: datetime | None, dial_in: str = "") -> Document:
    data = {"meeting": meeting and filing.in_full(turn, meeting), "dial_in": dial_in, "approved": filing.approval(turn)}
    return filing.issue(turn, "423", "pdf", "423", data)
