"""What the bot knows for each section of the briefing, in words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from bot.runtime.context import Context
from bot.store.tables.call import Incident
from bot.workflows import command, filing, levels, mobilization, orders, priorities, red_flags, resource_status
from bot.workflows.paperwork import resources
from bot.workflows.resource_status import AgencyStanding
from core.drawdown import Drawdown, drawdown, of_kind
from core.matrix import Ranked, format_rating
from core.names import counted, listed
from core.resources import KINDS, Figure

_TOTALS = {
    "acres": "Acres burned",
    "structures_threatened": "Structures threatened",
    "structures_destroyed": "Structures destroyed",
    "injuries": "Injuries",
    "personnel": "Personnel",
}
_UNITS = ("assigned_units", "available_units")
MOST_NAMED = 8


def red_flag_warnings(ctx: Context) -> list[str]:
    return [red_flags.in_words(ctx, flag) + red_flags.where(ctx, flag.areas) for flag in red_flags.in_effect(ctx)]


def _some(names: Sequence[str]) -> str:
    return listed([*names[:MOST_NAMED], f"{len(names) - MOST_NAMED} more"] if names[MOST_NAMED:] else names)


def situation(ctx: Context, ranking: Sequence[Ranked], found: dict[int, Incident]) -> Iterator[str]:
    yield f"{levels.in_words(ctx)}."
    areas = Counter(line.area for line in ranking)
    split = [f"{areas[area.name]} in {area.title}" for area in ctx.plan.areas if areas[area.name]]
    where = f": {listed([*split, *[f'{n} with no area' for n in [areas['']] if n]])}" if split else ""
    yield f"{counted(len(ranking), 'active incident')}{where if ctx.plan.areas[1:] else ''}."
    reports = [found[line.incident_id].report for line in ranking]
    sums = [
        f"{label} {sum(known):,.0f}" + (f" ({len(known)} of {len(reports)} reporting)" * (len(known) < len(reports)))
        for name, label in _TOTALS.items()
        if (known := [value for report in reports if (value := getattr(report, name)) is not None])
    ]
    if sums:
        yield f"{'. '.join(sums)}."
    if first := [f"{line.name} ({line.override})" for line in ranking if line.override]:
        yield f"Ahead of the ratings: {_some(first)}."
    if priorities.adopted(ctx) and (new := [line.name for line in ranking if line.previous is None]):
        yield f"New since the last list: {_some(new)}."
    if needy := [line.name for line in ranking if line.needs]:
        yield f"Critical needs are reported by {_some(needy)}."
    if teams := command.team_status(ctx):
        yield f"Command: {'; '.join(teams)}."


def resource_notes(ctx: Context, standings: dict[str, AgencyStanding]) -> Iterator[str]:
    figures, bands = resources.figures_of(standings), resource_status.thresholds(ctx)
    if overall := drawdown(figures, bands):
        words = {each.label: drawdown(of_kind(figures, kind), bands) for kind, each in KINDS.items()}
        worst_first = [(word, [kind for kind in words if words[kind] == word]) for word in reversed(Drawdown)]
        yield f"Overall drawdown is {overall}. " + " ".join(
            f"{w}: {listed(kinds)}." for w, kinds in worst_first if kinds
        )
    if standings:
        yield from resources.caveats(ctx, standings)
    else:
        yield "No agency has reported a MACS 405."
    if requests := orders.open_requests(ctx):
        by_resource: Counter[str] = Counter()
        for each in requests:
            by_resource[each.label] += each.open
        wanted = _some([f"{label} {count:,}" for label, count in by_resource.most_common()])
        yield f"Open on resource orders: {wanted}. Unable to fill: {sum(each.unfilled for each in requests):,}."
    for vote in mobilization.centers(ctx):
        center = mobilization.filled_in(vote)
        agreed = ctx.time.format(vote.closed or vote.opened)
        yield f"Mobilization center, agreed {agreed}: {center['location']}; {center['agency']}; {center['time']}."


def resource_table(ctx: Context, standings: dict[str, AgencyStanding]) -> list[list[str]]:
    """Each agency's committed and available units of each kind, and its adjective."""
    everything, bands = resources.figures_of(standings), resource_status.thresholds(ctx)
    kinds = [kind for kind in KINDS if of_kind(everything, kind)]

    def cell(figures: list[Figure]) -> str:
        counts = [[n for each in figures if (n := getattr(each, name)) is not None] for name in _UNITS]
        pair = " / ".join(f"{sum(known):,}" if known else "?" for known in counts)
        return f"{pair}\n{drawdown(figures, bands) or ''}".strip() if figures else ""

    rows = [*((seat, each.figures) for seat, each in standings.items() if each.figures), ("All agencies", everything)]
    table = [[who, *(cell(of_kind(figures, kind)) for kind in kinds)] for who, figures in rows]
    return [["Agency", *(KINDS[kind].label for kind in kinds)], *table] if kinds else []


def national(ctx: Context) -> list[str]:
    level = levels.latest(ctx, levels.NATIONAL, "pl")
    return [f"National PL {level.value}, recorded {ctx.time.format(level.at)}."] if level else []


def _number(value: float | None, unit: str = "") -> str | None:
    return None if value is None else f"{value:,.1f}".removesuffix(".0") + unit


def brief_line(line: Ranked, incident: Incident) -> str:
    size, contained = _number(incident.report.acres, " acres"), _number(incident.report.contained, "% contained")
    return ", ".join(filter(None, [f"{line.rank}. {line.name}", size, contained, line.override]))


def described(ctx: Context, line: Ranked, incident: Incident) -> dict[str, Any]:
    """In the order of Appendix B's example. A fact that was not reported is None."""
    report, expected = incident.report, incident.report.expected_containment
    counties = f"{listed(report.counties)} {'Counties' if report.counties[1:] else 'County'}" if report.counties else ""
    facts = {
        "Acres": _number(report.acres),
        "Containment": _number(report.contained, "%"),
        "Expected Containment Date": expected and f"{expected:%m/%d/%Y}",
        "Cause": report.cause,
        "Injuries": _number(report.injuries),
        "Structures destroyed": _number(report.structures_destroyed),
        "Structures threatened": _number(report.structures_threatened),
        "Evacuation Status": report.evacuation,
        "Resources Committed": ", ".join(f"{what} {count:,}" for what, count in report.committed) or None,
        "Total Personnel": _number(report.personnel),
        "Critical Resource Needs": ", ".join(map(str, line.needs)) or None,
    }
    rated = f"Rated {format_rating(line.total)}, projected {format_rating(line.projected_total)}"
    return {
        "rank": line.rank,
        "name": line.name,
        "where": " - ".join(filter(None, [line.agency, counties, report.location])),
        "standing": ". ".join(filter(None, [priorities.comment_on(line), rated])),
        "reported": filing.in_full(ctx, report.reported or incident.updated),
        "facts": list(facts.items()),
    }
