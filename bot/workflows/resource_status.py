"""The MACS 405: recording each agency's figures, and finding its latest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, func
from sqlmodel import col, select

from bot import events
from bot.runtime.context import Context
from bot.runtime.routes import Details
from bot.runtime.turn import Turn
from bot.store.tables.call import Collection, Confirmation, ResourceCount
from bot.store.tables.foundation import Card
from bot.ui.text import bullets, lines
from bot.workflows import collections
from core.drawdown import Thresholds, in_form_order, in_words, overlaps
from core.names import listed
from core.reading.figures import FigureReading, topic_of
from core.reading.overlap import Overlap
from core.reading.typed import Choice, Question
from core.resources import COUNTS, KINDS, Figure

# The source of figures that are sums from linked groups.
ROLLED_UP = "linked"
_OF_A_KIND = (
    select(ResourceCount.id).filter_by(**{name: bindparam(name) for name in ("collection_id", "seat", "kind")}).limit(1)
)
_ANY_UNTYPED, _ANY_TYPED = (
    _OF_A_KIND.where(col(ResourceCount.type) == ""),
    _OF_A_KIND.where(col(ResourceCount.type) > ""),
)


@dataclass
class AgencyStanding:
    """One agency's figures on a 405, and who last reported them and when.

    `oldest` is when its oldest carried figure was stated, unless it has confirmed them since.
    """

    figures: list[Figure] = field(default_factory=list)
    reported: datetime | None = None
    oldest: datetime | None = None
    drawdown: int | None = None
    by: str = ""
    entered: bool = False
    rolled_up: bool = False


def thresholds(ctx: Context) -> Thresholds:
    return Thresholds(ctx.plan.defaults.adequate_percent, ctx.plan.defaults.limited_percent)


def latest_counts(ctx: Context, collection_id: int, seat: str = "", kinds: Iterable[str] = ()) -> list[ResourceCount]:
    """The latest statement of each number. The database picks them, since a long thread holds many."""
    number = (col(ResourceCount.seat), col(ResourceCount.kind), col(ResourceCount.type), col(ResourceCount.count))
    place = func.row_number().over(
        partition_by=number, order_by=(col(ResourceCount.stamp).desc(), col(ResourceCount.id).desc())
    )
    ranked = select(ResourceCount.id, place.label("place")).filter_by(collection_id=collection_id)
    if seat:
        ranked = ranked.filter_by(seat=seat).where(col(ResourceCount.kind).in_(list(kinds) or KINDS))
    winners = ranked.subquery()
    return list(
        ctx.db.exec(select(ResourceCount).join(winners, winners.c.id == ResourceCount.id).where(winners.c.place == 1))
    )


def _as_figures(counts: Iterable[ResourceCount]) -> list[Figure]:
    stated: dict[tuple[str, str], dict[str, int]] = {}
    for row in counts:
        if row.value is not None:
            stated.setdefault((row.kind, row.type), {})[row.count] = row.value
    return in_form_order(Figure(kind, type_ or None, **values) for (kind, type_), values in stated.items())


def standings(ctx: Context, collection: Collection | None = None) -> dict[str, AgencyStanding]:
    """By seat, in the roster's order, for each seat that has figures or has answered."""
    collection = collection or collections.current(ctx, "405")
    if collection is None:
        return {}
    counts, confirmations = latest_counts(ctx, collection.id), ctx.store.all(Confirmation, collection_id=collection.id)
    found = {}
    for seat in ctx.roster.in_order(row.seat for row in (*counts, *confirmations)):
        own = [row for row in counts if row.seat == seat]
        said = sorted((row for row in confirmations if row.seat == seat), key=lambda row: row.stamp)
        standing = found[seat] = AgencyStanding(_as_figures(own), rolled_up=any(row.source == ROLLED_UP for row in own))
        standing.drawdown = next((row.drawdown for row in reversed(said) if row.drawdown is not None), None)
        no_change = [row for row in said if row.drawdown is None]
        fresh: list[ResourceCount | Confirmation] = [*(row for row in own if not row.carried), *no_change]
        if own and not fresh:  # an allocation may since have lowered every number that it reported
            fresh += filter(
                None, [ctx.store.latest(ResourceCount, collection_id=collection.id, seat=seat, carried=False)]
            )
        if fresh:
            last = max(fresh, key=lambda row: row.stamp)
            standing.reported, standing.by, standing.entered = last.at, last.user_id, last.entered
        if not no_change:
            standing.oldest = min((row.at for row in own if row.carried and row.value is not None), default=None)
    return found


def figures(ctx: Context) -> dict[str, list[Figure]]:
    return {seat: standing.figures for seat, standing in standings(ctx).items() if standing.figures}


def owing(ctx: Context, answered: dict[str, AgencyStanding] | None = None) -> list[str]:
    """The voting seats that have not reported in the open collection."""
    answered = standings(ctx) if answered is None else answered
    return [seat for seat in ctx.roster.voting if seat not in answered or not answered[seat].reported]


def other_agencies(ctx: Context) -> list[str]:
    """The names and aliases of other seats, so that the reader can ask about figures that name one."""
    others = (each for each in ctx.roster.seats if each.name not in ctx.access.seats and not each.coordinates)
    return [name for each in others for name in (each.name, *each.aliases)]


def set_figures(
    turn: Turn, collection: Collection, seat: str, new: Iterable[Figure], source: str = "", *, carried: bool = False
) -> None:
    """Sets only the numbers that are stated. With `carried` it is not the seat's own report, as after an allocation."""
    said: Details = collections.statement(turn, seat, source) | {"collection_id": collection.id, "carried": carried}
    for figure in new:
        for count, value in figure.stated.items():
            turn.db.add(ResourceCount(kind=figure.kind, type=figure.type or "", count=count, value=value, **said))
    turn.publish(events.FiguresChanged(seat=seat))


def clear_figures(turn: Turn, collection: Collection, seat: str, old: Iterable[Figure], source: str = "") -> None:
    said: Details = collections.statement(turn, seat, source) | {"collection_id": collection.id}
    for figure in old:
        turn.db.add_all(
            ResourceCount(kind=figure.kind, type=figure.type or "", count=count, value=None, **said) for count in COUNTS
        )


def record(
    turn: Turn,
    collection: Collection,
    reading: FigureReading,
    source: str = "",
    overlap: Overlap = Overlap.UNSTATED,
    cleared: Sequence[Figure] = (),
) -> None:
    """Records the actor's reading and reads it back. `cleared` are figures that a form emptied."""
    if not (reading.figures or reading.questions or reading.no_change or reading.drawdown is not None or cleared):
        return
    seat = turn.access.agency
    for question in reading.questions:
        turn.questions.ask(question)
    new, replaced = _without_overlaps(turn, collection, seat, reading.figures, overlap)
    removed = [*replaced, *cleared]
    if not (new or removed or reading.no_change or reading.drawdown is not None):
        return
    clear_figures(turn, collection, seat, removed, source)
    said: Details = collections.statement(turn, seat, source) | {"collection_id": collection.id}
    if reading.no_change:
        turn.db.add(Confirmation(**said))
    if reading.drawdown is not None:
        turn.db.add(Confirmation(drawdown=reading.drawdown, **said))
    set_figures(turn, collection, seat, new, source)
    turn.journal.record(
        "figures.reported",
        seat=seat,
        figures=new,
        removed=removed,
        no_change=reading.no_change,
        drawdown=reading.drawdown,
        source=source,
    )
    turn.questions.settle(*reading.topics)
    _read_back(turn, seat, new, removed, reading)


def _without_overlaps(
    turn: Turn, collection: Collection, seat: str, new: Sequence[Figure], overlap: Overlap
) -> tuple[list[Figure], list[Figure]]:
    """The figures to set, and those that they replace. Asks about any kind that may be counted twice."""
    if overlap == Overlap.ALONGSIDE or not new or not _may_overlap(turn, collection, seat, new):
        return list(new), []
    counts = latest_counts(turn, collection.id, seat, {figure.kind for figure in new})
    held = _as_figures(row for row in counts if row.source != ROLLED_UP)
    restated = {(figure.kind, figure.type) for figure in new}
    sure, replaced = [], []
    for kind in dict.fromkeys(figure.kind for figure in new):
        ours = [figure for figure in new if figure.kind == kind]
        old = list(
            dict.fromkeys(
                each for figure in ours for each in overlaps(figure, held) if (each.kind, each.type) not in restated
            )
        )
        if old and overlap != Overlap.INSTEAD:
            words = "\n".join(map(in_words, ours))
            choices = (
                Choice("Replace them", f"{Overlap.INSTEAD}: {words}"),
                Choice("Add to them", f"{Overlap.ALONGSIDE}: {words}"),
            )
            why = (
                f"{seat} already reported {listed(f'“{in_words(each)}”' for each in old)}. "
                f"Does this replace those, or add to them?"
            )
            turn.questions.ask(Question(words, why, choices, topic_of(ours[0])))
        else:
            sure += ours
            replaced += old
    return sure, replaced


def _may_overlap(turn: Turn, collection: Collection, seat: str, new: Sequence[Figure]) -> bool:
    """A quick check of the index, so that the usual reply does not load the seat's whole history."""
    for kind, is_typed in {(figure.kind, figure.type is not None) for figure in new}:
        among = {"collection_id": collection.id, "seat": seat, "kind": kind}
        if turn.db.exec(_ANY_UNTYPED if is_typed else _ANY_TYPED, params=among).first():
            return True
    return False


def _read_back(turn: Turn, seat: str, new: Sequence[Figure], removed: Sequence[Figure], reading: FigureReading) -> None:
    parts = [*map(in_words, new), *(f"removed “{in_words(figure)}”" for figure in removed)]
    if reading.no_change:
        standing = [in_words(figure) for figure in figures(turn).get(seat, ()) if figure not in new]
        parts += [f"no change to {each}" for each in standing] or ["no change; no other figures are on record"]
    if reading.drawdown is not None:
        parts.append(f"drawdown level {reading.drawdown}")
    if new and collections.is_revision(turn):
        stated = {(figure.kind, figure.type): figure.stated for figure in new}
        for figure in figures(turn).get(seat, ()):
            if not stated.get((figure.kind, figure.type), {}).items() <= figure.stated.items():
                parts.append(f"but something later stands over that, so the card has “{in_words(figure)}”")
    turn.messages.tell(lines([f"Recorded for {seat}:", bullets(parts)]))


def take_back(turn: Turn, card: Card, source: str) -> None:
    collection = collections.require(turn, "405")
    if turn.store.remove(ResourceCount, collection_id=collection.id, source=source):
        turn.publish(events.FiguresChanged(seat=""))
    turn.store.remove(Confirmation, collection_id=collection.id, source=source)
    turn.publish(events.ReplyWithdrawn(source))


def remove_agency(turn: Turn, event: events.AgencyDropped) -> None:
    if collection := collections.current(turn, "405"):
        for model in (ResourceCount, Confirmation):
            turn.store.remove(model, collection_id=collection.id, seat=event.seat)
        turn.publish(events.FiguresChanged(seat=event.seat))


def carry_over(turn: Turn, event: events.CollectionOpened) -> None:
    """Copies figures into a new 405. One that was confirmed is dated by its confirmation."""
    if event.form != "405" or not event.earlier:
        return
    said = sorted(turn.store.all(Confirmation, collection_id=event.earlier), key=lambda row: row.stamp)
    confirmed = {row.seat: row.at for row in said if row.drawdown is None}
    for level in {row.seat: row for row in said if row.drawdown is not None}.values():
        turn.db.add(Confirmation(collection_id=event.collection, **level.model_dump(exclude={"id", "collection_id"})))
    for row in latest_counts(turn, event.earlier):
        if row.value is not None and turn.roster.find(row.seat):
            fresh: dict[str, Any] = {
                "collection_id": event.collection,
                "carried": True,
                "at": max(row.at, confirmed.get(row.seat, row.at)),
            }
            turn.db.add(ResourceCount(**row.model_dump(exclude={"id"}) | fresh))
