"""The priority list: as a draft on its vote, and as the adopted MACS 430."""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.call import PriorityList
from bot.store.tables.foundation import Vote
from bot.ui.blocks import Block, Buttons, Message, Note, Section, Table, runs
from bot.ui.text import bold, bullets, clip, labeled, lines
from bot.workflows import matrix, priorities
from bot.workflows.priorities import MOST_ON_A_CARD
from core.consensus import Outcome
from core.matrix import Ranked, format_rating
from core.names import listed

routes = Routes()
_MOST_CHANGES = 6


def _list(decided: PriorityList) -> list[Block]:
    rows: list[list[object]] = [["#", "Incident", "Agency", "Rating", "Change"]]
    shown, more = decided.ranking[:MOST_ON_A_CARD], len(decided.ranking) - MOST_ON_A_CARD
    for line in shown:
        rows.append(
            [
                line.rank,
                clip(line.name, 60) + (f" ({line.override})" if line.override else ""),
                clip(line.agency, 24),
                "unrated" if line.is_unrated else format_rating(line.total),
                line.change,
            ]
        )
    reasons = [clip(f"{line.name} was moved: {line.moved}", 200) for line in shown if line.moved]
    return [
        Table(rows),
        Note(f"And {more} more, in the PDF in this thread." if more > 0 else ""),
        Section(lines([bullets(reasons), labeled("Off the list", clip(listed(decided.dropped), 600))])),
    ]


def draft(ctx: Context, vote: Vote) -> list[Block]:
    frozen = ctx.store.get(PriorityList, vote.subject["list"])
    today = matrix.ranking(ctx) if vote.state == Outcome.OPEN else frozen.ranking
    changes = list(_changes(frozen.ranking, today))
    unrated = sum(line.is_unrated for line in frozen.ranking)
    warning = Note(
        f"Nobody has rated {unrated} of these, and no facts are reported for them, so they count 0." if unrated else ""
    )
    if not changes:
        return [warning, *_list(frozen)]
    same_order = [line.incident_id for line in today] == [line.incident_id for line in frozen.ranking]
    heading = bold("Changed since this draft was frozen.") + (
        " The order would be the same." if same_order else " The order would now differ."
    )
    more = [f"and {len(changes) - _MOST_CHANGES} more"] if changes[_MOST_CHANGES:] else []
    flag = Section(lines([heading, bullets([*changes[:_MOST_CHANGES], *more])]), runs("Redraft", "macs 430"))
    return [flag, warning, *_list(frozen)]


def _changes(frozen: Sequence[Ranked], today: Sequence[Ranked]) -> Iterator[str]:
    before = {line.incident_id: line for line in frozen}
    for line in today:
        was = before.pop(line.incident_id, None)
        if was is None:
            yield f"{line.name} is new, and would rank {line.rank}"
        elif (was.current, was.projected, was.override, was.moved) != (
            line.current,
            line.projected,
            line.override,
            line.moved,
        ):
            total, old_total = format_rating(line.total), format_rating(was.total)
            yield f"{line.name} is now rated {total} (was {old_total}), and would rank {line.rank}"
    yield from (f"{line.name} is no longer ranked" for line in before.values())


@routes.card("430")
def card(ctx: Context, list_id: int) -> Message:
    decided = ctx.store.get(PriorityList, list_id)
    title = f"MACS 430 incident priorities, adopted {ctx.time.format(decided.adopted or decided.drafted)}."
    top = listed(clip(line.name, 60) for line in decided.ranking[:3])
    is_latest = (latest := priorities.adopted(ctx)) is not None and latest.id == decided.id
    allocate = [runs("Allocate", "macs allocate")] if is_latest else []
    blocks: list[Block] = [
        Section(bold(title) + (" Give resources in this order." if is_latest else " A later list has replaced it.")),
        *_list(decided),
        Note(priorities.consensus_in_words(ctx, ctx.store.get(Vote, decided.vote_id or 0))),
        Buttons(allocate),
    ]
    return Message(f"{title} First: {top}.", blocks)


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    decided = priorities.adopted(ctx)
    return {"priorities": [line.name for line in decided.ranking] if decided else []}


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if (decided := priorities.adopted(ctx)) and decided.adopted:
        top = listed(line.name for line in decided.ranking[:5])
        yield f"Priorities adopted {ctx.time.format(decided.adopted)}: {top}."
