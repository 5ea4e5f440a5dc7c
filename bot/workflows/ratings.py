"""The MACS 429: recording ratings, oks and critical needs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from bot import events
from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.call import Collection, Confirmation, Incident, IncidentRating, NeedList, RankMove
from bot.store.tables.foundation import Card
from bot.ui.blocks import Button
from bot.ui.text import bullets, lines
from bot.workflows import collections, incidents, matrix
from core.criteria import CRITERIA, PERIODS, SECTIONS, Rating, section
from core.matrix import Candidate, endorsed, format_rating, is_same_round
from core.names import counted
from core.needs import Need
from core.reading.ratings import IncidentNeeds, RatingReading

MOST_READ_BACK = 25


def set_scores(
    turn: Turn,
    collection: Collection,
    seat: str,
    incident_id: int,
    period: str,
    values: Mapping[str, float],
    source: str = "",
) -> None:
    if values:
        said = collections.statement(turn, seat, source)
        turn.db.add(
            IncidentRating(
                collection_id=collection.id, incident_id=incident_id, period=period, values=dict(values), **said
            )
        )


def set_needs(
    turn: Turn,
    collection: Collection,
    seat: str,
    incident_id: int,
    period: str,
    needs: Iterable[Need],
    source: str = "",
) -> None:
    """Replaces the needs that it names. An empty list clears them all."""
    said = collections.statement(turn, seat, source)
    turn.db.add(
        NeedList(collection_id=collection.id, incident_id=incident_id, period=period, needs=tuple(needs), **said)
    )


def record(
    turn: Turn, collection: Collection, reading: RatingReading, source: str = "", then: Sequence[Button] = ()
) -> None:
    """Records the actor's reading and reads it back, with the buttons `then`. A coordinator may report needs."""
    rates = bool(reading.ratings or reading.oks or reading.all_ok)
    if not (rates or reading.needs or reading.questions):
        return
    seat = (
        turn.access.agency
        if rates
        else next((each for each in turn.access.seats if each in turn.roster.agencies), turn.access.seats[0])
    )
    for question in reading.questions:
        turn.questions.ask(question)
    if not (rates or reading.needs):
        return
    known = incidents.labels(incidents.ranked(turn))
    names = [*reading.oks, *(each.incident for each in reading.ratings), *(each.incident for each in reading.needs)]
    if gone := [name for name in names if name not in known]:
        raise Refusal(f"{gone[0]} is not ranked now: it is closed, or part of a complex. Nothing was recorded.")
    # An ok comes first, so that a rating in the same reply overrides it.
    read_back = _endorse(turn, collection, seat, reading, known, source) if reading.oks or reading.all_ok else []
    for rating in reading.ratings:
        incident = known[rating.incident]
        set_scores(turn, collection, seat, incident.id, rating.period, rating.values, source)
        turn.journal.record(
            "incident.rated",
            seat=seat,
            incident=incident.id,
            name=incident.name,
            period=rating.period,
            values=dict(rating.values),
            source=source,
        )
        read_back.append(f"{rating.incident}{_period(rating.period)}: {in_words(rating.values)}")
        if collections.is_revision(turn) and (later := _overtaken(turn, seat, incident, rating)):
            read_back.append(f"but a later reply stands over that, with {in_words(later)}")
    read_back += [_need(turn, collection, seat, known[each.incident], each, source) for each in reading.needs]
    if rates:
        turn.db.add(Confirmation(collection_id=collection.id, **collections.statement(turn, seat, source)))
    turn.questions.settle(*names)
    turn.publish(events.EvidenceChanged())
    more = [f"and {len(read_back) - MOST_READ_BACK} more"] if read_back[MOST_READ_BACK:] else []
    turn.messages.tell(lines([f"Recorded for {seat}:", bullets([*read_back[:MOST_READ_BACK], *more])]), then)


def _overtaken(turn: Turn, seat: str, incident: Incident, rating: Rating) -> dict[str, float]:
    own = [each.given[seat] for each in matrix.candidates(turn, [incident.id]) if seat in each.given]
    held = getattr(own[0], rating.period) if own else {}
    return {code: held[code] for code, value in rating.values.items() if held.get(code, value) != value}


def in_words(values: Mapping[str, float]) -> str:
    """Ratings as text: by section if all twelve are given, as on the form, and otherwise each by name."""
    if len(values) < len(CRITERIA):
        return ", ".join(
            f"{code} {CRITERIA[code].word} {format_rating(values[code])}" for code in CRITERIA if code in values
        )
    sections = (" ".join([letter, *(format_rating(values[code]) for code in section(letter))]) for letter in SECTIONS)
    return f"{', '.join(sections)} (total {format_rating(sum(values.values()))})"


def _period(period: str) -> str:
    return " projected" if period == "projected" else ""


def _endorse(
    turn: Turn, collection: Collection, seat: str, reading: RatingReading, known: dict[str, Incident], source: str
) -> list[str]:
    shown = matrix.candidates(turn, () if reading.all_ok else [known[name].id for name in reading.oks])
    read_back = [line for candidate in shown if (line := _endorse_one(turn, collection, seat, candidate, source))]
    turn.journal.record(
        "ratings.confirmed", seat=seat, incidents="all" if reading.all_ok else reading.oks, source=source
    )
    if rest := len(shown) - len(read_back):
        which = shown[0].name if len(shown) == 1 else counted(rest, "other incident" if read_back else "incident")
        read_back.append(
            f"ok on {which}. No other seat has rated there, so the values on show stand, and are not your ratings"
        )
    return read_back or ["ok; there are no incidents yet"]


def _endorse_one(turn: Turn, collection: Collection, seat: str, candidate: Candidate, source: str) -> str:
    taken, own = endorsed(candidate, seat), candidate.given.get(seat)
    if not (taken.current or taken.projected):
        return ""
    for period in PERIODS:
        if values := getattr(taken, period):
            set_scores(turn, collection, seat, candidate.id, period, values, source)
            turn.journal.record(
                "incident.rated",
                seat=seat,
                incident=candidate.id,
                name=candidate.name,
                period=period,
                values=values,
                source=source,
                ok=True,
            )
    changed = {code: was for code, was in own.current.items() if taken.current.get(code, was) != was} if own else {}
    replaced = f". This replaces your {in_words(changed)}" if changed else ""
    return f"{candidate.name} ok: {in_words(taken.current or taken.projected)}{replaced}"


def _need(turn: Turn, collection: Collection, seat: str, incident: Incident, stated: IncidentNeeds, source: str) -> str:
    new = stated.needs
    if stated.adds:
        held = {need.resource: need.count or 0 for need in matrix.needs(turn, stated.period).get(incident.id, ())}
        new = tuple(
            replace(need, count=need.count + held.get(need.resource, 0)) if need.count else need for need in new
        )
    set_needs(turn, collection, seat, incident.id, stated.period, new, source)
    turn.journal.record(
        "needs.reported",
        seat=seat,
        incident=incident.id,
        name=incident.name,
        period=stated.period,
        needs=new,
        source=source,
    )
    now = matrix.needs(turn, stated.period).get(incident.id, ())
    return f"{stated.incident}{_period(stated.period)} needs, in all: {', '.join(map(str, now)) or 'none'}"


def take_back(turn: Turn, card: Card, source: str) -> None:
    collection = collections.require(turn, "429")
    for model in (IncidentRating, NeedList, Confirmation):
        turn.store.remove(model, collection_id=collection.id, source=source)
    turn.publish(events.ReplyWithdrawn(source))
    turn.publish(events.EvidenceChanged())


def remove_agency(turn: Turn, event: events.AgencyDropped) -> None:
    """Removes a dropped agency's ratings. The needs that it reported belong to the incidents, and stay."""
    for model in (IncidentRating, Confirmation):
        turn.store.remove(model, collection_id=matrix.open_id(turn), seat=event.seat)
    turn.publish(events.EvidenceChanged())


def carry_over(turn: Turn, event: events.CollectionOpened) -> None:
    """Copies needs into a new 429. Ratings and moves are copied only within the same round."""
    if event.form != "429" or not event.earlier:
        return
    earlier, last = turn.store.get(Collection, event.earlier), matrix.last_adopted(turn)
    carried: list[IncidentRating | Confirmation | RankMove] = []
    if is_same_round(turn.now - earlier.opened, list_adopted=bool(last and last.collection_id == earlier.id)):
        carried = [
            *turn.store.all(IncidentRating, collection_id=earlier.id),
            *turn.store.all(Confirmation, collection_id=earlier.id),
            *turn.store.all(RankMove, collection_id=earlier.id),
        ]
    for row in (*carried, *_needs_in_effect(turn, earlier)):
        columns = {name: getattr(row, name) for name in type(row).model_fields if name != "id"}
        columns["collection_id"] = event.collection
        turn.db.add(type(row)(**columns))


def _needs_in_effect(turn: Turn, earlier: Collection) -> list[NeedList]:
    """The reports of needs that no later one has replaced, so that a season's worth do not pile up."""
    still_active = {incident.id for incident in incidents.active(turn)}
    cleared: set[int] = set()
    named: set[object] = set()
    kept = []
    for row in sorted(
        turn.store.all(NeedList, collection_id=earlier.id, period="current"),
        key=lambda row: (row.stamp, row.id),
        reverse=True,
    ):
        names = {(row.incident_id, need.resource) for need in row.needs}
        if row.incident_id in still_active - cleared and not (names and names <= named):
            kept.append(row)
            named |= names
            cleared |= set() if names else {row.incident_id}
    return kept[::-1]
