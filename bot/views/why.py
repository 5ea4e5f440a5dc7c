"""How a rank came about: who rated what, and when."""

from collections.abc import Iterator, Sequence

from sqlmodel import col

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.store.tables.call import Incident, IncidentRating, RankMove
from bot.ui.blocks import Block, Message, Note, Section, Table
from bot.ui.text import bold, bullets, lines
from bot.views.incidents import facts_of, ratings_table
from bot.workflows import matrix
from core.matrix import Basis, Ranked, format_rating, precedence
from core.reading.typed import at

_TIE_BREAKS = ("the override", "the current total", "section A", "the projected total", "the previous rank", "the name")
_MOST_STATEMENTS = 40


def why(ctx: Context, incident: Incident) -> Message:
    candidates = matrix.candidates(ctx)
    ranking = matrix.ranking(ctx, candidates)
    line = next((line for line in ranking if line.incident_id == incident.id), None)
    if line is None:
        raise Refusal(f"{incident.name} is not ranked now: it is closed, or part of a complex.")
    candidate = next(each for each in candidates if each.id == incident.id)
    title = f"Why {line.name} ranks {line.rank} of {len(ranking)}"
    blocks: list[Block] = [
        Section(lines([bold(title), bullets(_reasons(ctx, line, ranking))])),
        Table(ratings_table(candidate, line)),
        Section(_statements(ctx, incident, matrix.open_id(ctx), "Ratings in the open 429")),
    ]
    if Basis.CARRIED in line.basis.values():
        earlier = ctx.store.latest(
            IncidentRating, col(IncidentRating.collection_id) != matrix.open_id(ctx), incident_id=incident.id
        )
        blocks.append(
            Section(_statements(ctx, incident, earlier.collection_id if earlier else None, "Earlier ratings"))
        )
    note = f"{facts_of(ctx, incident)}. Replies that were edited or deleted are in the journal: `/macs export`."
    return Message(title, [*blocks, Note(note)])


def _reasons(ctx: Context, line: Ranked, ranking: Sequence[Ranked]) -> Iterator[str]:
    yield (
        f"It totals {format_rating(line.total)} of 60, and {format_rating(line.projected_total)} projected. "
        f"Each criterion is the median of the seats' ratings."
    )
    if line.override:
        yield f"It is marked {line.override}, which ranks ahead of any total."
    if move := ctx.store.latest(RankMove, collection_id=matrix.open_id(ctx), incident_id=line.incident_id):
        yield f"{at(move.user_id)} moved it to {move.rank}: {move.reason}"
    for other in (*ranking[max(line.rank - 2, 0) : line.rank - 1], *ranking[line.rank : line.rank + 1]):
        differing = (
            name
            for name, ours, theirs in zip(_TIE_BREAKS, precedence(line), precedence(other), strict=False)
            if ours != theirs
        )
        is_as_computed = (precedence(line) < precedence(other)) == (line.rank < other.rank)
        cause = next(differing, "the name") if is_as_computed else "a coordinator's move"
        side = "above" if line.rank < other.rank else "below"
        yield f"It is {side} {other.name} ({format_rating(other.total)}) by {cause}."
    if (last := matrix.last_adopted(ctx)) and last.adopted and line.previous:
        yield f"It was {line.previous} on the list adopted {ctx.time.format(last.adopted)}."


def _statements(ctx: Context, incident: Incident, collection_id: int | None, title: str) -> str:
    def in_words(score: IncidentRating) -> str:
        by = f"{'entered by ' if score.entered else ''}{at(score.user_id)}" if score.user_id else "its adopted list"
        values = ", ".join(f"{code} {format_rating(value)}" for code, value in score.values.items())
        return (
            f"{ctx.time.format(score.at)}, {score.seat} "
            f"({by}){', projected' if score.period == 'projected' else ''}: {values}"
        )

    scores = sorted(
        ctx.store.all(IncidentRating, collection_id=collection_id, incident_id=incident.id),
        key=lambda score: score.stamp,
    )
    return lines([bold(title), bullets(map(in_words, scores[-_MOST_STATEMENTS:])) or "None."])
