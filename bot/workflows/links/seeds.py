"""A lower group's adopted list seeds the draft above it: its incidents, and its ratings as one seat's."""

from dataclasses import replace

from bot import events
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Collection, Incident, IncidentRating, NeedList
from bot.store.tables.links import Link, LinkedIncident
from bot.workflows import collections, incidents, links, matrix, ratings
from core.criteria import PERIODS
from core.matrix import Basis, Ranked
from core.names import counted, is_same_incident_name, listed


def send_up(turn: Turn, event: events.PrioritiesAdopted) -> None:
    if link := links.upward(turn):
        _receive(turn.across(link.above_id), link)


def seed_from_link(turn: Turn, event: events.LinkMade) -> None:
    _receive(turn, links.link_to_us(turn, event.link))


def _receive(turn: Turn, link: Link) -> None:
    adopted = matrix.last_adopted(links.context_of(turn, link.group_id))
    if adopted is None or "macs" not in turn.plan.activities:
        return
    if collection := collections.current(turn, "429"):
        _seed(turn, collection, link)
    else:
        collections.open_collection(turn, "429")
    top = listed(line.name for line in adopted.ranking[:3])
    turn.messages.say(
        f"From {link.name}: an adopted list of {counted(len(adopted.ranking), 'incident')}, "
        f"led by {top}. Its ratings are on the 429."
    )


def seed_new_429(turn: Turn, event: events.CollectionOpened) -> None:
    """Seeds a new 429 from each linked group's adopted list.

    It skips a list that is older than this group's own adopted one. It also skips one whose ratings were carried into
    this round, since seeding again would undo the corrections made since.
    """

    def seed_all() -> None:
        ours = matrix.last_adopted(turn)
        for link in links.downward(turn):
            theirs = matrix.last_adopted(links.context_of(turn, link.group_id))
            is_carried = turn.store.latest(IncidentRating, collection_id=event.collection, source=f"link:{link.id}")
            if theirs and theirs.adopted and not is_carried and not (ours and ours.drafted > theirs.adopted):
                _seed(turn, turn.store.get(Collection, event.collection), link)

    if event.form == "429":
        turn.before_finish(seed_all)


def remove_seeded_ratings(turn: Turn, event: events.LinkEnded) -> None:
    _remove_seeded(turn, matrix.open_id(turn), f"link:{event.link}")


def _remove_seeded(turn: Turn, collection_id: int | None, source: str) -> None:
    for model in (IncidentRating, NeedList):
        turn.store.remove(model, collection_id=collection_id, source=source)


def _seed(turn: Turn, collection: Collection, link: Link) -> None:
    turn = turn.across(turn.group.id) if turn.actor.user else turn  # the ratings are not the actor's
    lower, source = links.context_of(turn, link.group_id), f"link:{link.id}"
    adopted = matrix.last_adopted(lower)
    if adopted is None:
        return
    _remove_seeded(turn, collection.id, source)
    theirs = {incident.id: incident for incident in lower.store.all(Incident)}
    twins = {
        row.below_id: turn.store.get(Incident, row.incident_id)
        for row in turn.store.all(LinkedIncident)
        if row.below_id in theirs
    }
    unpaired = [
        incident for incident in incidents.active(turn) if incident.id not in {twin.id for twin in twins.values()}
    ]
    for line in adopted.ranking:
        original = theirs[line.incident_id]
        twin = twins.get(original.id) or _pair(turn, link, original, unpaired)
        if original.active and not twin.active and original.updated > twin.updated:
            incidents.set_active(turn, twin, True)
        _bring_up_to_date(turn, twin, original, line, collection)
        # A suggestion or a placeholder below is no rating here.
        rated = [code for code, basis in line.basis.items() if basis in (Basis.RATED, Basis.CARRIED)]
        for period in PERIODS:
            ratings.set_scores(
                turn,
                collection,
                link.name,
                twin.id,
                period,
                {code: getattr(line, period)[code] for code in rated},
                source,
            )
        if line.needs:
            ratings.set_needs(turn, collection, link.name, twin.id, "current", line.needs, source)
    for below_id, twin in twins.items():
        if twin.active and not theirs[below_id].active:
            incidents.set_active(turn, twin, False)
    turn.journal.record("list.seeded", seat=link.name, order=[line.name for line in adopted.ranking])
    turn.publish(events.EvidenceChanged())


def _pair(turn: Turn, link: Link, original: Incident, unpaired: list[Incident]) -> Incident:
    """Finds or adds this group's copy of a lower group's incident.

    They match by a feed's id, or else by name and area if no feed gives them different ids.
    """
    area = link.area or incidents.area_of(turn.plan, original.report)
    twin = next((each for each in unpaired if set(each.report.ids) & set(original.report.ids)), None)
    twin = twin or next((each for each in unpaired if _has_same_name(each, original, area)), None)
    if twin:
        unpaired.remove(twin)
    else:
        report = replace(original.report, needs=())  # its needs come with the list, as the group below left them
        twin = turn.store.add(
            Incident(name=original.name, agency=original.agency, report=report, updated=original.updated)
        )
    twin.area = twin.area or area
    turn.store.add(LinkedIncident(incident_id=twin.id, below_id=original.id))
    return twin


def _has_same_name(ours: Incident, theirs: Incident, area: str) -> bool:
    feeds = [{each.partition(":")[0] for each in incident.report.ids} for incident in (ours, theirs)]
    same_name = is_same_incident_name(ours.name, theirs.name)
    return same_name and (not area or ours.area in ("", area)) and not feeds[0] & feeds[1]


def _bring_up_to_date(ctx: Context, twin: Incident, original: Incident, line: Ranked, collection: Collection) -> None:
    if (original.report.reported or original.updated) > (twin.report.reported or twin.updated):
        twin.report = replace(original.report, needs=twin.report.needs)
        twin.updated = twin.updated if twin.report.needs else ctx.now
    if line.override:
        twin.emerging, twin.life_threat = line.override.is_emerging, line.override.is_life_threat
        twin.marked_in = collection.id
