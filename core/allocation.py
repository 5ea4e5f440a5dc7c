"""Allocating what is available to critical needs, in the order of the adopted MACS 430. The method is our ruling."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from core.drawdown import of_kind, share_available
from core.needs import Need
from core.orders import units_of
from core.resources import KINDS, Figure, resource_label

Figures = Mapping[str, Sequence[Figure]]


class Pool(NamedTuple):
    """One agency's singles, or its strike teams, of one kind and type. Neither is ever made from the other."""

    agency: str
    kind: str
    type: str | None
    teams: bool


@dataclass(frozen=True)
class Ask:
    """One incident's need, less what earlier allocations `covered`. With no `rank` it is not on the 430."""

    incident_id: int
    incident: str
    rank: int | None
    need: Need
    first_served: bool = False
    covered: int = 0

    @property
    def key(self) -> str:
        return f"{self.incident_id} {self.need.resource}"


@dataclass(frozen=True)
class Grant:
    """One line of an allocation. `count` is in strike teams if its pool is."""

    ask: Ask
    pool: Pool
    count: int
    why: str = ""

    @property
    def given(self) -> Need:
        need = self.ask.need
        same = self.pool.type == need.type or self.pool.type is None
        code = need.code if same or need.kind != "engine" else "SE" if self.pool.type in ("1", "2") else "WE"
        return replace(
            need,
            code=code,
            type=self.pool.type,
            count=self.count,
            what=need.what if same or need.code == "OT" else "",
            note="",
        )


def stock_of(figures: Figures) -> Counter[Pool]:
    """What each pool has available. Availability that was never stated counts as none."""
    stock: Counter[Pool] = Counter()
    for agency, held in figures.items():
        for figure in held:
            stock[Pool(agency, figure.kind, figure.type, False)] += figure.available or 0
            stock[Pool(agency, figure.kind, figure.type, True)] += figure.available_teams or 0
    return +stock


def suits(pool: Pool, need: Need) -> bool:
    """A stated type is met only by that type. Engines of types 1 and 2 are for structures, the rest for wildland."""
    if (pool.kind, pool.teams) != (need.kind, need.teams) or need.kind == "other":
        return False
    if need.type:
        return pool.type == need.type
    return need.kind != "engine" or (pool.type in ("1", "2")) == (need.code == "SE")


def _serving_order(asks: Sequence[Ask]) -> Iterator[tuple[Ask, bool]]:
    """Each ask, and whether this is its first serving. An incident's typed needs come before its untyped ones."""
    in_order = sorted(asks, key=lambda ask: (ask.rank is None, ask.rank or 0, ask.need.type is None))
    firsts: dict[object, Ask] = {}
    for ask in (ask for ask in in_order if ask.first_served):
        firsts.setdefault((ask.rank, ask.need.kind, ask.need.code, ask.need.type, ask.need.teams), ask)
    yield from ((ask, True) for ask in firsts.values())
    yield from ((ask, False) for ask in in_order)


def draft(asks: Sequence[Ask], figures: Figures) -> tuple[Grant, ...]:
    """Gives each first-served incident one of each resource before any gets a second, then goes down the list."""
    asks = [ask for ask in asks if ask.rank and ask.need.count]
    stock, wanting = stock_of(figures), Counter({ask: ask.need.count or 0 for ask in asks})
    shares = {
        (pool.agency, pool.kind): share_available(of_kind(figures[pool.agency], pool.kind)) or (0, 1) for pool in stock
    }
    given: dict[tuple[Ask, Pool], Grant] = {}
    for ask, is_first in _serving_order(asks):
        pools = [pool for pool in stock if stock[pool] and suits(pool, ask.need)]
        # An untyped need leaves alone, while it can, a type that another need has named.
        named = {each.need.type for each in +wanting if each.need.kind == ask.need.kind} - {None} if pools else set()
        for _ in range(min(wanting[ask], 1) if is_first else wanting[ask]):
            if not (pools := [pool for pool in pools if stock[pool]]):
                break
            pool = max(pools, key=lambda each: (each.type not in named, Fraction(*shares[each.agency, each.kind])))
            available, units = shares[pool.agency, pool.kind]
            why = _why(ask, pool, pools, available * 100 // units, is_first=is_first)
            so_far = given.get((ask, pool), Grant(ask, pool, 0, why))
            given[ask, pool] = replace(so_far, count=so_far.count + 1)
            stock[pool] -= 1
            wanting[ask] -= 1
            shares[pool.agency, pool.kind] = available - (KINDS[pool.kind].team if pool.teams else 1), units
    place = {ask: n for n, ask in enumerate(asks)}
    return tuple(sorted(given.values(), key=lambda grant: place[grant.ask]))


def _why(ask: Ask, pool: Pool, pools: Sequence[Pool], percent: int, *, is_first: bool) -> str:
    turn = f"Priority {ask.rank}" + (", served first" if is_first else "")
    alone = all(each.agency == pool.agency for each in pools)
    return f"{turn}; " + ("the only agency with any left" if alone else f"least drawn down ({percent}% available)")


def within(grants: Sequence[Grant], asks: Iterable[Ask], figures: Figures) -> tuple[Grant, ...]:
    """The same lines, cut back to what is available and needed now. The lowest priority loses first."""
    stock, counts = stock_of(figures), [0] * len(grants)
    wanting = {ask.key: ask.need.count for ask in asks}
    lines: dict[Ask, list[int]] = {}
    for n, grant in enumerate(grants):
        lines.setdefault(grant.ask, []).append(n)
    for ask, is_first in _serving_order(list(lines)):
        for n in lines[ask]:
            wanted = wanting.get(ask.key, 0)
            limits = [grants[n].count - counts[n], stock[grants[n].pool], *([] if wanted is None else [wanted])]
            count = min(*limits, 1) if is_first else min(limits)
            counts[n] += count
            stock[grants[n].pool] -= count
            wanting[ask.key] = None if wanted is None else wanted - count
            if is_first and count:
                break
    return tuple(replace(grant, count=count) for grant, count in zip(grants, counts, strict=True))


def unfilled(asks: Iterable[Ask], grants: Iterable[Grant]) -> list[Ask]:
    """Each ask with the count that is left. One with no count is listed until the group sizes it."""
    given: Counter[str] = Counter()
    for grant in grants:
        given[grant.ask.key] += grant.count
    left = ((ask, None if ask.need.count is None else ask.need.count - given[ask.key]) for ask in asks)
    return [
        replace(ask, need=replace(ask.need, count=count))
        for ask, count in left
        if (count or 0) > 0 or (count is None and not given[ask.key])
    ]


def taken(grants: Iterable[Grant]) -> Counter[Pool]:
    counts: Counter[Pool] = Counter()
    for grant in grants:
        counts[grant.pool] += grant.count
    return +counts


def after(figure: Figure, singles: int, teams: int) -> Figure:
    """What is given moves from available to assigned. If nothing assigned was ever stated, that stays unknown."""
    changes: dict[str, int] = {}
    for ending, count in (("", singles), ("_teams", teams)):
        if count and (available := getattr(figure, f"available{ending}")) is not None:
            changes[f"available{ending}"] = max(available - count, 0)
            if figure.assigned_units is not None:
                changes[f"assigned{ending}"] = (getattr(figure, f"assigned{ending}") or 0) + min(count, available)
    return replace(figure, **changes)  # type: ignore[arg-type]


def figures_after(figures: Figures, grants: Iterable[Grant]) -> dict[str, list[Figure]]:
    gone = taken(grants)
    return {
        agency: [
            after(each, *(gone[Pool(agency, each.kind, each.type, teams)] for teams in (False, True))) for each in held
        ]
        for agency, held in figures.items()
    }


def shortages(wanted: Iterable[Need], figures: Sequence[Figure]) -> dict[str, tuple[int, int]]:
    """By resource, the units requested and available, where the first is more. An unreported kind is unknown."""
    asked: Counter[tuple[str, str | None]] = Counter()
    for need in wanted:
        if need.kind and need.kind != "other":
            asked[need.kind, need.type] += units_of(need)
    short = {}
    for (kind, type_), count in asked.items():
        known = [each for each in of_kind(figures, kind) if each.available_units is not None]
        # An untyped figure may hold any type, and an untyped request competes with every typed one.
        available = sum(each.available_units or 0 for each in known if type_ is None or each.type in (type_, None))
        requested = count if type_ else sum(units for (other, _), units in asked.items() if other == kind)
        if known and requested > available:
            short[resource_label(kind, type_)] = requested, available
    return short
