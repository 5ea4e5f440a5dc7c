"""The people and the seat that a seating command names."""

from dataclasses import dataclass

from core.reading.typed import PERSON


@dataclass(frozen=True)
class SeatArguments:
    """`people` are user ids. `seat` is as typed, and may be empty."""

    people: tuple[str, ...]
    seat: str


def read_seat_arguments(typed: str) -> SeatArguments:
    """`BLM @Lee`, or `@Lee and @Ortiz as BLM`."""
    people = tuple(dict.fromkeys(PERSON.findall(typed)))
    rest = PERSON.sub(" ", typed).replace(",", " ").split()
    while rest and rest[-1].lower() in ("and", "to"):
        rest.pop()
    if rest and rest[0].lower() in ("as", "for", "from", "to", "in"):
        rest.pop(0)
    return SeatArguments(people, " ".join(rest))
