"""The MACS 430: a frozen draft, its vote, and the forms that adoption issues."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bot import events
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import PriorityList
from bot.store.tables.foundation import Card, Document, Vote
from bot.workflows import filing, matrix, votes
from core.consensus import Stance, consensus_of, voices_of
from core.criteria import CRITERIA, SECTIONS, section
from core.matrix import Basis, Ranked, format_rating
from core.names import counted, listed
from core.needs import CODES, Need, updated
from core.reading.typed import at

KIND = "priorities"
# A longer list does not fit its card, so the voters also get the draft as a PDF.
MOST_ON_A_CARD = 40
_FOOTNOTES = {Basis.RATED: "", Basis.CARRIED: "c", Basis.SUGGESTED: "s", Basis.UNRATED: "u"}


def adopted(ctx: Context) -> PriorityList | None:
    return matrix.last_adopted(ctx)


def propose(turn: Turn) -> None:
    """Freezes today's ranking and opens a vote on it, replacing any open vote on a list."""
    ranking = tuple(matrix.ranking(turn))
    if not ranking:
        raise Refusal(
            "There are no incidents to rank. Add one with `/macs incident add`, or upload a file in the 429's thread."
        )
    last, ranked_now = adopted(turn), {line.incident_id for line in ranking}
    dropped = tuple(line.name for line in last.ranking if line.incident_id not in ranked_now) if last else ()
    draft = turn.store.add(
        PriorityList(collection_id=matrix.open_id(turn), ranking=ranking, dropped=dropped, drafted=turn.now)
    )
    title = f"adopt the priority list of {counted(len(ranking), 'incident')}, led by {ranking[0].name}"
    earlier = next(iter(votes.open_votes(turn, KIND)), None)
    vote = votes.propose(
        turn, KIND, title, consensus_of(voices_of(turn.roster.voting)), {"list": draft.id}, replaces=earlier
    )
    draft.vote_id = vote.id
    if len(ranking) > MOST_ON_A_CARD:
        turn.messages.attach(_issue(turn, draft, "430", ranking), under=turn.store.card("vote", vote.id))


def adopt(turn: Turn, vote: Vote) -> None:
    decided = turn.store.get(PriorityList, vote.subject["list"])
    decided.adopted = turn.now
    turn.journal.record(
        "priorities.adopted", list=decided.id, vote=vote.id, order=[line.name for line in decided.ranking]
    )
    card = turn.cards.post("430", decided.id)
    for earlier in turn.store.all(Card, kind="430", live=True):
        if earlier is not card:
            turn.cards.retire("430", earlier.subject_id)
    documents = [_issue(turn, decided, form, decided.ranking) for form in ("430", "429")]
    for document in documents:
        turn.messages.attach(document, under=card, tag=f"430:{decided.id}")
    turn.publish(events.PrioritiesAdopted(list=decided.id, documents=tuple(each.id for each in documents)))


def _who(user: str, own: bool) -> str:
    return at(user) if own else f"by voice, entered by {at(user)}"


def consensus_in_words(ctx: Context, vote: Vote) -> str:
    tally = votes.tally(ctx, vote)
    labels = {Stance.CONCUR: "Concurring", Stance.STAND_ASIDE: "Standing aside", Stance.EXCUSED: "Excused"}
    return " ".join(f"{label}: {listed(seats)}." for stance, label in labels.items() if (seats := tally.having(stance)))


def comment_on(line: Ranked) -> str:
    notes = [f"Override: {line.override}" if line.override else "", f"Moved: {line.moved}" if line.moved else ""]
    return ". ".join(filter(None, notes))


def reissue_matrix(turn: Turn, decided: PriorityList, allocated: dict[int, tuple[Need, ...]]) -> Document:
    """The adopted 429 again, with an allocation in its second needs column."""
    ranking = [
        replace(line, projected_needs=updated(line.projected_needs, given))
        if (given := allocated.get(line.incident_id))
        else line
        for line in decided.ranking
    ]
    return _issue(turn, decided, "429", ranking, "-allocated")


def _issue(turn: Turn, decided: PriorityList, form: str, ranking: Sequence[Ranked], edition: str = "") -> Document:
    vote = turn.store.get(Vote, decided.vote_id or 0)
    data: dict[str, Any] = {
        **filing.dated(turn, decided.adopted),
        "adopted": decided.adopted and filing.in_full(turn, decided.adopted),
        "approved": consensus_in_words(turn, vote),
    }
    if form == "430":
        data |= {"incidents": [_list_row(line) for line in ranking], "dropped": decided.dropped}
    else:
        data |= {
            "sections": [
                {"title": f"{letter}. {title}", "rows": [CRITERIA[code].label for code in section(letter)]}
                for letter, title in SECTIONS.items()
            ],
            "codes": CODES,
            "incidents": [_matrix_column(line) for line in ranking],
            "members": [{"seat": each.seat, "name": _who(each.by, each.own)} for each in votes.concurring(turn, vote)],
        }
    return filing.issue(turn, form + (edition if decided.adopted else "-draft"), "pdf", form, data)


def _list_row(line: Ranked) -> dict[str, Any]:
    totals = (
        "Unrated"
        if line.is_unrated
        else f"Rated {format_rating(line.total)}, projected {format_rating(line.projected_total)}"
    )
    rated = f"{totals}; {line.change}"
    needs = f"Needs: {', '.join(map(str, line.needs))}" if line.needs else ""
    return {
        "rank": line.rank,
        "name": line.name,
        "agency": line.agency,
        "comments": ". ".join(filter(None, [comment_on(line), rated, needs])),
    }


def _matrix_column(line: Ranked) -> dict[str, Any]:
    def pair(codes: list[str]) -> list[str]:
        return [format_rating(sum(values[code] for code in codes)) for values in (line.current, line.projected)]

    sections = [
        {
            "total": pair(section(letter)),
            "rows": [[*pair([code]), _FOOTNOTES[line.basis[code]]] for code in section(letter)],
        }
        for letter in SECTIONS
    ]
    needs = {
        code: [
            "; ".join(str(need) for need in column if need.code == code)
            for column in (line.needs, line.projected_needs)
        ]
        for code in CODES
    }
    identity = {"rank": line.rank, "name": line.name, "agency": line.agency, "note": comment_on(line)}
    return identity | {"sections": sections, "total": pair(list(CRITERIA)), "needs": needs}
