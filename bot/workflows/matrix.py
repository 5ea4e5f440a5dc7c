"""Today's MACS 429, put together from what is stored."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from sqlalchemy import select
from sqlmodel import col

from bot.runtime.context import Context
from bot.store.tables.call import Collection, Confirmation, Incident, IncidentRating, NeedList, PriorityList, RankMove
from bot.workflows import collections, incidents
from core.matrix import Candidate, Ranked, RatingStatement, SeatRatings, given_by_seat, rank
from core.needs import Need, updated
from core.reading.needs import read_needs
from core.suggestions import Bands, suggest


def last_adopted(ctx: Context) -> PriorityList | None:
    return ctx.store.latest(PriorityList, col(PriorityList.adopted).is_not(None))


def open_id(ctx: Context) -> int | None:
    collection = collections.current(ctx, "429")
    return collection.id if collection else None


def candidates(ctx: Context, only: Sequence[int] = ()) -> list[Candidate]:
    """Every incident that is ranked, or `only` those with the given ids."""
    collection_id, defaults, last = open_id(ctx), ctx.plan.defaults, last_adopted(ctx)
    bands = Bands(defaults.structure_bands, defaults.acre_bands, defaults.complex_bands, defaults.evacuation_ratings)
    adopted = {line.incident_id: line for line in last.ranking} if last else {}
    given = _given(ctx, collection_id, only)
    every = incidents.active(ctx)
    members, ids = Counter(incident.part_of for incident in every), {incident.id for incident in every}
    found = []
    for name, incident in incidents.labels([each for each in every if each.part_of not in ids]).items():
        if only and incident.id not in only:
            continue
        reported = incident.report.reported or incident.updated
        found.append(
            Candidate(
                id=incident.id,
                name=name,
                agency=incident.agency,
                area=incident.area,
                override=incidents.override(incident, collection_id),
                given=given.get(incident.id, {}),
                suggestions=suggest(incident.report, ctx.time.local(reported).date(), bands, members[incident.id]),
                reported=reported,
                adopted=adopted.get(incident.id),
            )
        )
    return found


def _given(ctx: Context, collection_id: int | None, only: Sequence[int]) -> dict[int, dict[str, SeatRatings]]:
    ctx.db.flush()
    among = [col(IncidentRating.incident_id).in_(only)] if only else []
    columns = (
        col(IncidentRating.incident_id),
        col(IncidentRating.seat),
        col(IncidentRating.period),
        col(IncidentRating.values),
        col(IncidentRating.stamp),
    )
    query = (
        select(*columns)
        .where(col(IncidentRating.collection_id) == collection_id, *among)
        .order_by(col(IncidentRating.id))
    )
    return given_by_seat(RatingStatement(*row) for row in ctx.db.connection().execute(query))


def ranking(ctx: Context, among: Sequence[Candidate] | None = None) -> list[Ranked]:
    """Today's order, with each incident's critical needs."""
    moves = [(move.incident_id, move.rank, move.reason) for move in ctx.store.all(RankMove, collection_id=open_id(ctx))]
    current, projected = needs(ctx), needs(ctx, "projected")
    return [
        replace(line, needs=current.get(line.incident_id, ()), projected_needs=projected.get(line.incident_id, ()))
        for line in rank(candidates(ctx) if among is None else among, moves)
    ]


def needs(ctx: Context, period: str = "current") -> dict[int, tuple[Need, ...]]:
    """Critical needs by incident id. Those in an incident's report count as stated when the report came in."""
    stated = sorted(ctx.store.all(NeedList, collection_id=open_id(ctx), period=period), key=lambda row: row.stamp)
    filing = {each.id: each for each in incidents.active(ctx) if each.report.needs and period == "current"}
    found: dict[int, tuple[Need, ...]] = {}

    def file(incident: Incident) -> None:
        if filed := _filed(incident.report.needs):
            found[incident.id] = updated(found.get(incident.id, ()), filed)

    for row in stated:
        if row.incident_id in filing and filing[row.incident_id].updated <= row.at:
            file(filing.pop(row.incident_id))
        found[row.incident_id] = updated(found.get(row.incident_id, ()), row.needs)
    for incident in filing.values():
        file(incident)
    return {incident_id: each for incident_id, each in found.items() if each}


@lru_cache(maxsize=4096)
def _filed(phrases: tuple[str, ...]) -> tuple[Need, ...]:
    """Reads the needs in a report. There is nobody to ask, so unclear ones are kept in the writer's words."""
    readings = [read_needs(phrase) for phrase in phrases]
    unclear = (Need("OT", what=question.quote) for reading in readings for question in reading.questions)
    return (*(need for reading in readings for need in reading.needs), *unclear)


def answered(ctx: Context, collection: Collection) -> set[str]:
    """The seats that have rated something, or said ok."""
    return {row.seat for row in ctx.store.all(Confirmation, collection_id=collection.id)}


def owing(ctx: Context) -> list[str]:
    collection = collections.current(ctx, "429")
    done = answered(ctx, collection) if collection else set()
    return [seat for seat in ctx.roster.voting if seat not in done]
