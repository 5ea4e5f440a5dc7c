"""The MACS 429's card: the disagreements to discuss first, then the ranking and its sources."""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.call import Collection
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, Table, runs
from bot.ui.text import Mrkdwn, bold, bullets, clip, lines
from bot.workflows import collections, incidents, matrix, priorities, votes
from core.criteria import CRITERIA
from core.discussion import Disagreement, dependences, disagreements
from core.matrix import Basis, Candidate, Ranked, format_rating
from core.names import counted, listed

routes = Routes()
_BUTTONS = (Button("Rate", "429.rate", style="primary"), Button("All ok", "429.all_ok"))
MOST_ROWS, MOST_LINES = 40, 8


@routes.card("429")
def card(ctx: Context, collection_id: int) -> Message:
    collection, title = ctx.store.get(Collection, collection_id), "MACS 429 incident ratings."
    if collection.closed:
        closed = f" Closed {ctx.time.format(collection.closed)}; a newer 429 is in the channel."
        return Message(title + closed, [Section(bold(title) + closed)])
    candidates = matrix.candidates(ctx)
    ranking, owing = matrix.ranking(ctx, candidates), matrix.owing(ctx)
    if not ranking:
        wanted = "Coordinator, add an incident, or upload an incident file in this thread."
    else:
        wanted = f"Ratings or an ok wanted from {listed(owing)}." if owing else "Every agency has answered."
    propose = "Redraft the list" if votes.open_votes(ctx, priorities.KIND) else "Propose the list"
    deciding, *lesser = _discussion(candidates, ranking)
    blocks: list[Block] = [
        Section(bold(title) + f" {wanted}"),
        Buttons([*_BUTTONS, runs("Get a sheet", "macs sheet 429")]),
        deciding,
        *_unconfirmed_marks(ctx, collection),
        Table(_table(ranking[:MOST_ROWS])),
        Note(
            f"And {len(ranking) - MOST_ROWS} more, rated lower. The vote's PDF lists them all."
            if ranking[MOST_ROWS:]
            else ""
        ),
        Section(_titled("Critical needs", [_needs(line) for line in ranking if line.needs or line.projected_needs])),
        *lesser,
        Section(_titled("Suggested from reported facts, until a seat rates", _suggested(ranking))),
        Note(_without_area(ctx, ranking)),
        Note(
            f"Reply `Creek A 5 4 5`, `Creek evac 5`, `Creek ok` or `Creek needs 2 dozers`. "
            f"Totals are medians, out of 60. Opened {ctx.time.format(collection.opened)}."
        ),
        Buttons(
            [
                *([runs(propose, "macs 430")] if ranking else []),
                runs("Add an incident…", "macs incident add"),
                *([runs("Edit or move…", "macs incident")] if ranking else []),
            ]
        ),
    ]
    return Message(f"{title} {wanted}", blocks, "`/macs incident NAME` shows any one incident.")


def _titled(title: str, entries: Sequence[str], most: int = MOST_LINES) -> Mrkdwn:
    more = [f"and {len(entries) - most} more"] if entries[most:] else []
    return (
        lines([bold(title), bullets([*(clip(entry, 280) for entry in entries[:most]), *more])]) if entries else Mrkdwn()
    )


def _disputed(each: Disagreement) -> str:
    seats: dict[float, list[str]] = {}
    for seat, value in sorted(each.ratings.items(), key=lambda pair: (-pair[1], pair[0])):
        seats.setdefault(value, []).append(seat)
    high, low = max(seats), min(seats)
    between = len(each.ratings) - len(seats[high]) - len(seats[low])
    sides = "; ".join(f"{format_rating(value)} from {listed(seats[value])}" for value in (high, low))
    sides += f"; {between} between" if between else ""
    period = " projected" if each.period == "projected" else ""
    stake = f" It could rank from {each.best} to {each.worst}." if each.decides else ""
    return f"{each.incident}{period}, {each.code} {CRITERIA[each.code].word}: {sides}.{stake}"


def _discussion(candidates: Sequence[Candidate], ranking: Sequence[Ranked]) -> list[Block]:
    found = disagreements(candidates, ranking)
    by_incident: dict[str, list[str]] = {}
    for each in dependences(candidates, ranking):
        by_incident.setdefault(f"{each.incident} is {each.rank}, but", []).append(f"{each.without} without {each.seat}")
    return [
        Section(
            _titled(
                "Talk about these first: they could change the order",
                [_disputed(each) for each in found if each.decides],
            )
        ),
        Section(
            _titled(
                "Ranks that rest on one seat",
                [f"{start} {listed(ends, 'or')}." for start, ends in by_incident.items()],
                4,
            )
        ),
        Section(
            _titled(
                "Far apart, with no effect on the order", [_disputed(each) for each in found if not each.decides], 4
            )
        ),
    ]


def _unconfirmed_marks(ctx: Context, collection: Collection) -> list[Block]:
    lapsed = [each for each in incidents.ranked(ctx) if incidents.marks_of(each) and each.marked_in != collection.id]
    return [
        Section(
            f"{each.name} was marked {incidents.marks_of(each)}. That counts again only once confirmed.",
            Button("Confirm", "incident.confirm", each.id),
        )
        for each in lapsed[:MOST_LINES]
    ]


def _table(ranking: Sequence[Ranked]) -> list[list[object]]:
    rows: list[list[object]] = [["#", "Incident", "Now", "Proj.", "Rests on"]]
    for line in ranking:
        notes = "; ".join(filter(None, [line.override, f"moved: {line.moved}" if line.moved else ""]))
        name = clip(line.name, 60) + (f" ({clip(notes, 60)})" if notes else "")
        rows.append([line.rank, name, format_rating(line.total), format_rating(line.projected_total), rests_on(line)])
    return rows


def rests_on(line: Ranked) -> str:
    """`3 seats, 2 suggested, 4 unrated`: the raters, then the criteria that no seat has rated."""
    bases = list(line.basis.values())
    if line.is_unrated:
        return "unrated"
    others = [
        f"{bases.count(basis)} {basis}" for basis in (Basis.CARRIED, Basis.SUGGESTED, Basis.UNRATED) if basis in bases
    ]
    return ", ".join([*([counted(line.raters, "seat")] if line.raters else []), *others])


def _needs(line: Ranked) -> str:
    projected = f". Projected or allocated: {', '.join(map(str, line.projected_needs))}" if line.projected_needs else ""
    return f"{line.name}: {', '.join(map(str, line.needs)) or 'none now'}{projected}"


def _suggested(ranking: Sequence[Ranked]) -> list[str]:
    found = []
    for line in ranking:
        codes = [code for code, basis in line.basis.items() if basis == Basis.SUGGESTED]
        if codes:
            found.append(
                f"{clip(line.name, 40)}: "
                + ", ".join(f"{code} {format_rating(line.current[code])} ({line.facts[code]})" for code in codes)
            )
    return found


def _without_area(ctx: Context, ranking: Sequence[Ranked]) -> str:
    names = [clip(line.name, 40) for line in ranking if not line.area]
    if not names or len(ctx.plan.areas) == 1:
        return ""
    some = listed([*names[:4], f"{len(names) - 4} more"] if names[4:] else names)
    return f"No area yet, so not counted in the advice on mode and PL: {some}."


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    def number(value: float) -> float:
        return int(value) if value == int(value) else value

    rows = [
        {
            "name": line.name,
            "current": number(line.total),
            "projected": number(line.projected_total),
            "raters": line.raters,
        }
        | {
            "agency": line.agency or None,
            "area": line.area or None,
            "override": str(line.override) or None,
            "needs": [str(need) for need in line.needs],
        }
        for line in matrix.ranking(ctx)
    ]
    return {"incidents": rows}


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if ranking := matrix.ranking(ctx):
        owing = matrix.owing(ctx) if collections.current(ctx, "429") else []
        led = f"{counted(len(ranking), 'incident')}, led by {listed(line.name for line in ranking[:3])}."
        yield led + (f" Ratings owed by {listed(owing)}." if owing else "")


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    if collections.current(ctx, "429") and set(ctx.access.seats) & set(matrix.owing(ctx)) and incidents.ranked(ctx):
        yield Owed("Your incident ratings, or an ok (MACS 429)", _BUTTONS)
