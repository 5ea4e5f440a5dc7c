"""Totals of resource status, and the drawdown adjective."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from core.resources import COUNTS, KINDS, Figure, resource_label


class Drawdown(StrEnum):
    ADEQUATE = "Adequate"
    LIMITED = "Limited"
    CRITICAL = "Critical"
    EXHAUSTED = "Exhausted"


@dataclass(frozen=True)
class Thresholds:
    """The least percentage available for each adjective. The source's own are not published."""

    adequate: int = 40
    limited: int = 20


def share_available(figures: Iterable[Figure]) -> tuple[int, int] | None:
    """Available units and all units, among the figures whose availability is known. None if there are none."""
    known = [figure for figure in figures if figure.available_units is not None]
    available = sum(figure.available_units or 0 for figure in known)
    units = available + sum(figure.assigned_units or 0 for figure in known)
    return (available, units) if units else None


def drawdown(figures: Iterable[Figure], thresholds: Thresholds) -> Drawdown | None:
    if (share := share_available(figures)) is None:
        return None
    available, units = share
    if available * 100 >= units * thresholds.adequate:
        return Drawdown.ADEQUATE
    if available * 100 >= units * thresholds.limited:
        return Drawdown.LIMITED
    return Drawdown.CRITICAL if available else Drawdown.EXHAUSTED


def of_kind(figures: Iterable[Figure], kind: str) -> list[Figure]:
    return [figure for figure in figures if figure.kind == kind]


def in_form_order(figures: Iterable[Figure]) -> list[Figure]:
    def place(figure: Figure) -> tuple[int, int]:
        return list(KINDS).index(figure.kind), (*KINDS[figure.kind].types, None).index(figure.type)

    return sorted(figures, key=place)


def totals(figures: Iterable[Figure]) -> list[Figure]:
    """One figure per kind and type. A count that nobody stated stays unknown."""
    sums: dict[tuple[str, str | None], dict[str, int]] = {}
    for figure in figures:
        counts = sums.setdefault((figure.kind, figure.type), {})
        for count, value in figure.stated.items():
            counts[count] = counts.get(count, 0) + value
    return in_form_order(Figure(kind, type_, **counts) for (kind, type_), counts in sums.items())


def overlaps(new: Figure, held: Iterable[Figure]) -> list[Figure]:
    """Earlier figures that may count the same units: untyped ones for a typed figure, and the other way around."""
    same_kind = of_kind(held, new.kind)
    if any(figure.type == new.type for figure in same_kind):
        return []
    return [figure for figure in same_kind if (figure.type is None) != (new.type is None)]


_WORDS = dict(zip(COUNTS, ("assigned", "S/T assigned", "available", "S/T available", "unfilled"), strict=True))


def counts_in_words(figure: Figure) -> str:
    return ", ".join(f"{value} {_WORDS[count]}" for count, value in figure.stated.items())


def in_words(figure: Figure) -> str:
    """A figure as it is read back, in wording that `read_figures` also accepts."""
    return f"{resource_label(figure.kind, figure.type)}: {counts_in_words(figure)}"
