"""Rolling figures up, with no unit counted twice.

An agency's figure in the upper group is the sum of its figures in the groups below. Where the agency reports a kind
in the upper group itself, or a GACC's seat does, that report already covers those below and they are left out.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import bindparam
from sqlmodel import col, select

from bot import events
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.routes import Details
from bot.runtime.turn import Turn
from bot.store.tables.call import Collection, Confirmation, ResourceCount
from bot.store.tables.links import Link, LinkState
from bot.workflows import collections, links, resource_status
from bot.workflows.resource_status import ROLLED_UP

# A report below counts as the agency's report here for this long.
FRESH_FOR = timedelta(hours=12)
_INVOLVED = (col(Link.group_id) == bindparam("group")) | (col(Link.above_id) == bindparam("group"))
_LOWER_ENDS = select(Link.group_id).filter_by(state=LinkState.LINKED).where(_INVOLVED)


class RollUpDue(Event):
    """Timer: add this group's changed figures into the group above."""

    name = "link.roll_up"


def roll_up_changes(turn: Turn, event: events.FiguresChanged) -> None:
    """Schedules a roll-up into the group above, and repeats this group's own if it has groups below."""
    lower_ends = turn.db.exec(_LOWER_ENDS, params={"group": turn.group.id})
    for is_lower in {group_id == turn.group.id for group_id in lower_ends}:
        if is_lower:
            # In a turn of its own, so that a rep's check mark does not wait on the group above.
            turn.timers.set(RollUpDue(), turn.now)
        elif not event.rolled_up:
            turn.before_finish(lambda: roll_up(turn))


def send_up(turn: Turn, event: RollUpDue) -> None:
    if above := links.above(turn):
        roll_up(turn.across(above))


def roll_up_after_link_change(turn: Turn, event: Event) -> None:
    roll_up(turn)


def roll_up_into_new_405(turn: Turn, event: events.CollectionOpened) -> None:
    if event.form == "405" and links.downward(turn):
        turn.before_finish(lambda: roll_up(turn))


def roll_up(turn: Turn) -> None:
    collection = collections.current(turn, "405")
    if collection is None:
        if "macs" in turn.plan.activities and any(
            _counts_of(links.context_of(turn, each)) for each in links.below(turn)
        ):
            collections.open_collection(turn, "405")  # which rolls them up
        return
    turn.store.remove(ResourceCount, collection_id=collection.id, source=ROLLED_UP)
    own = _own_reports(turn, collection)
    parts: dict[tuple[str, str, str, str], list[tuple[ResourceCount, bool]]] = defaultdict(list)
    silent: set[tuple[str, str]] = set()
    for link in links.downward(turn):
        lower = links.context_of(turn, link.group_id)
        counts = _counts_of(lower)
        silent |= _unreported(lower, counts, own)
        for kind in {row.kind for row, _ in counts if own.get((link.name, row.kind), row.stamp) < row.stamp}:
            turn.store.remove(ResourceCount, collection_id=collection.id, seat=link.name, kind=kind)
            del own[link.name, kind]
        for row, is_fresh in counts:
            seat = found.name if (found := turn.roster.find(row.seat)) else row.seat
            if (link.name, row.kind) not in own or seat == link.name:
                parts[seat, row.kind, row.type, row.count].append((row, is_fresh))
    newest: dict[tuple[str, str], int] = defaultdict(int)
    for (seat, kind, _, _), rows in parts.items():
        newest[seat, kind] = max(newest[seat, kind], *(row.stamp for row, _ in rows))
    # One group's part must not take the place of an agency's whole.
    rolled = {key for key, stamp in newest.items() if own.get(key, 0) < stamp and key not in silent}
    for seat, kind in rolled & own.keys():
        turn.store.remove(ResourceCount, collection_id=collection.id, seat=seat, kind=kind)
    for (seat, kind, type_, count), rows in parts.items():
        if (seat, kind) in rolled:
            said: Details = collections.statement(turn, seat, ROLLED_UP) | {"entered": False, "user_id": ""}
            said |= {"stamp": max(row.stamp for row, _ in rows), "at": min(row.at for row, _ in rows)}
            value, is_carried = sum(row.value or 0 for row, _ in rows), not all(is_fresh for _, is_fresh in rows)
            turn.db.add(
                ResourceCount(
                    collection_id=collection.id,
                    kind=kind,
                    type=type_,
                    count=count,
                    value=value,
                    carried=is_carried,
                    **said,
                )
            )
    turn.journal.record("figures.rolled_up", seats=sorted({seat for seat, _ in rolled}))
    turn.publish(events.FiguresChanged(seat="", rolled_up=True))


def _own_reports(ctx: Context, collection: Collection) -> dict[tuple[str, str], float]:
    """Each seat and kind that was reported here, and the stamp that a figure from below must pass to replace it."""
    confirmed = {row.seat for row in ctx.store.all(Confirmation, collection_id=collection.id, drawdown=None)}
    found: dict[tuple[str, str], float] = {}
    for row in resource_status.latest_counts(ctx, collection.id):
        if row.value is not None and not row.source.startswith("allocation"):
            stands = float("inf") if not row.carried or row.seat in confirmed else row.stamp
            found[row.seat, row.kind] = max(found.get((row.seat, row.kind), 0), stands)
    return found


def _unreported(
    lower: Context, counts: Iterable[tuple[ResourceCount, bool]], wanted: Iterable[tuple[str, str]]
) -> set[tuple[str, str]]:
    """The `wanted` seats and kinds for which the lower group has a voting seat but no figure."""
    stated = {(row.seat, row.kind) for row, _ in counts}
    seated = ((seat, kind, lower.roster.find(seat)) for seat, kind in wanted)
    return {(seat, kind) for seat, kind, found in seated if found and found.votes and (found.name, kind) not in stated}


def _counts_of(lower: Context) -> list[tuple[ResourceCount, bool]]:
    """The group's latest numbers, each with whether its seat reported within `FRESH_FOR`."""
    collection = collections.current(lower, "405")
    if collection is None:
        return []
    reported = {seat: standing.reported for seat, standing in resource_status.standings(lower, collection).items()}
    fresh = {seat for seat, at in reported.items() if at and lower.now - at < FRESH_FOR}
    return [
        (row, row.seat in fresh) for row in resource_status.latest_counts(lower, collection.id) if row.value is not None
    ]
