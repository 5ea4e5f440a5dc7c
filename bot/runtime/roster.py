"""A group's seats, and who holds them."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import bindparam
from sqlmodel import Session, col, select

from bot.errors import Refusal
from bot.plans.plan import Plan, Seat
from bot.store import lookup
from bot.store.tables.foundation import RosterChange, Seating
from core.names import fold, listed, nearest

_HELD = select(Seating.seat, Seating.user_id).filter_by(group_id=bindparam("group")).order_by(col(Seating.id))


@dataclass(frozen=True)
class Roster:
    seats: tuple[Seat, ...]
    seated: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, db: Session, group_id: int, plan: Plan) -> "Roster":
        seats = {seat.name: seat for seat in plan.all_seats}
        for change in lookup.every(db, RosterChange, group_id=group_id):
            seat = seats.get(change.seat) or Seat(name=change.seat)
            seats[seat.name] = seat.model_copy(update={"votes": change.votes})
            if change.dropped:
                del seats[seat.name]
        held = db.exec(_HELD, params={"group": group_id})
        return cls(tuple(seats.values()), tuple((seat, user) for seat, user in held if seat in seats))

    @property
    def voting(self) -> list[str]:
        return [seat.name for seat in self.seats if seat.votes]

    @property
    def coordinating(self) -> list[str]:
        return [seat.name for seat in self.seats if seat.coordinates]

    @property
    def agencies(self) -> list[str]:
        """The seats that stand for an agency: all but those that only coordinate."""
        return [seat.name for seat in self.seats if seat.votes or not seat.coordinates]

    def holders(self, *seats: str) -> list[str]:
        return list(dict.fromkeys(user for seat, user in self.seated if seat in seats))

    def seats_of(self, user: str) -> tuple[str, ...]:
        return tuple(seat for seat, holder in self.seated if holder == user)

    def in_order(self, seats: Iterable[str]) -> list[str]:
        order = {seat.name: n for n, seat in enumerate(self.seats)}
        return sorted(set(seats), key=lambda seat: (order.get(seat, len(order)), seat))

    def find(self, typed: str) -> Seat | None:
        wanted = fold(typed.strip().removeprefix("the "))
        return next((seat for seat in self.seats if wanted in map(fold, (seat.name, *seat.aliases))), None)

    def named(self, typed: str) -> Seat:
        """The seat with that name or alias, or a refusal that offers the nearest."""
        if seat := self.find(typed):
            return seat
        names = [seat.name for seat in self.seats]
        guess = nearest(typed, names)
        hint = f"Did you mean {guess}?" if guess else f"The seats are {listed(names)}."
        raise Refusal(f"There is no seat called “{typed}”. {hint}")
