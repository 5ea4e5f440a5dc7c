"""The Rate form: one incident, with today's values filled in and each band described."""

from zlib import crc32

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.store.tables.call import Incident
from bot.ui.blocks import Block, Button, Buttons, Header, Note, Section
from bot.ui.forms import Field, Form, Select, Text
from bot.ui.text import bold, clip
from bot.views.incidents import facts_of
from bot.views.resource_status import seat_field
from bot.workflows import matrix
from core.criteria import CRITERIA, PERIODS, SECTIONS, Period, section
from core.matrix import Basis, Candidate, SeatRatings, format_rating
from core.names import counted

MOST_OFFERED = 50


def field_key(period: Period, code: str) -> str:
    return code if period == "current" else f"projected_{code}"


def fingerprint(text: str) -> str:
    """A short hash of a box's text, to tell at submission whether it was changed."""
    return f"{crc32(' '.join(text.split()).encode()):x}"


def _in_rank_order(ctx: Context) -> list[Candidate]:
    candidates = {candidate.id: candidate for candidate in matrix.candidates(ctx)}
    return [candidates[line.incident_id] for line in matrix.ranking(ctx, list(candidates.values()))]


def next_buttons(ctx: Context, after: int) -> list[Button]:
    """Buttons for the three highest-ranked incidents that the actor has yet to rate."""
    left = [each for each in _in_rank_order(ctx) if each.id != after and ctx.access.agency not in each.given]
    return [Button(f"Rate {clip(each.name, 30)}", "429.rate", each.id) for each in left[:3]]


def form(ctx: Context, incident_id: int | None) -> Form:
    """With no incident, it opens on the highest-ranked one that the seat has not rated, and offers the others."""
    seat, for_whom = seat_field(ctx)
    candidates = _in_rank_order(ctx)
    wanted = [each for each in candidates if (each.id == incident_id if incident_id else seat not in each.given)]
    if not candidates or (incident_id and not wanted):
        raise Refusal("That incident is no longer ranked." if incident_id else "There are no incidents to rate yet.")
    candidate = (wanted or candidates)[0]
    own = candidate.given.get(seat, SeatRatings())
    needs = {period: "\n".join(map(str, matrix.needs(ctx, period).get(candidate.id, ()))) for period in PERIODS}
    parts: list[Field | Block] = [Header(candidate.name), Note(facts_of(ctx, ctx.store.get(Incident, candidate.id)))]
    others = (
        [Button(clip(each.name, 24), "429.rate", each.id) for each in candidates if each is not candidate]
        if not incident_id
        else []
    )
    if others:
        parts += [Note("Or rate another:"), Buttons(others[:4])]
    parts += for_whom
    for letter, title in SECTIONS.items():
        parts += [Section(bold(f"{letter}. {title}")), *(_current(candidate, own, code) for code in section(letter))]
    parts += [
        _needs(needs["current"], "current", "Critical needs"),
        Header("Projected"),
        Note("Leave these empty where nothing is expected to change."),
    ]
    parts += [_rating("projected", code, own.projected.get(code)) for code in CRITERIA]
    parts.append(_needs(needs["projected"], "projected", "Projected needs"))
    if others[4:]:
        parts += [
            Note("More incidents. For one that is not here, use `@macsbot incident NAME`."),
            Buttons(others[4:MOST_OFFERED]),
        ]
    about = " ".join([str(candidate.id), *map(fingerprint, needs.values()), seat])
    return Form(f"Rate for {seat}" if seat else "Rate an incident", parts, "Rate", about)


def _rating(period: Period, code: str, value: float | None, hint: str = "") -> Select:
    criterion = CRITERIA[code]
    bands = {str(n): f"{n}: {band}" for n, band in enumerate(("not applicable", *criterion.bands))}
    label = f"{code} {criterion.word}" + (", projected" if period == "projected" else "")
    return Select(
        field_key(period, code), label, bands, None if value is None else format_rating(value), optional=True, hint=hint
    )


def _current(candidate: Candidate, own: SeatRatings, code: str) -> Select:
    value, basis = candidate.cell("current", code)
    suggestion = candidate.suggestions.get(code)
    hints = [
        f"The group is at {format_rating(value)}, from {counted(len(candidate.ratings('current', code)), 'seat')}."
        if basis == Basis.RATED
        else "",
        f"The last adopted list had {format_rating(value)}." if basis == Basis.CARRIED else "",
        f"Suggested {suggestion.value}: {suggestion.fact}." if suggestion else "",
    ]
    shown = own.current.get(code, None if basis == Basis.UNRATED else value)
    return _rating("current", code, shown, " ".join(filter(None, hints)))


def _needs(held: str, period: Period, label: str) -> Text:
    return Text(field_key(period, "needs"), label, held, "4 S/T type 3 engines, 2 DIVS", multiline=True, optional=True)
