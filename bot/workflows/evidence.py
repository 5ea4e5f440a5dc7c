"""What the bot knows of each area's situation, for its advice on mode and PL."""

from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.workflows import matrix, red_flags, resource_status
from bot.workflows.orders import totals
from core.drawdown import Drawdown, drawdown, of_kind
from core.levels import SCARCE, Evidence, resources_are_known


def red_flag_warnings(ctx: Context, area: str) -> list[str]:
    """One line for each Red Flag Warning that is in effect, or coming, in the area."""
    return [red_flags.in_words(ctx, flag) for flag in red_flags.in_effect(ctx, area)]


def by_area(turn: Turn) -> dict[str, Evidence]:
    """The evidence for each area.

    An incident with no area counts for none. Resources are the whole group's, and count once most seats report.
    """
    ranking, standings = matrix.ranking(turn), resource_status.standings(turn)
    is_known = resources_are_known(len(resource_status.owing(turn, standings)), len(turn.roster.voting))
    figures = [figure for standing in standings.values() for figure in standing.figures] if is_known else []
    adjectives = {kind: drawdown(of_kind(figures, kind), resource_status.thresholds(turn)) for kind in SCARCE}
    found = {}
    for area in turn.plan.areas:
        lines = [line for line in ranking if line.area == area.name or len(turn.plan.areas) == 1]
        unfilled = {need.kind for line in lines for need in line.needs if need.kind}
        unfilled |= {figure.kind for figure in figures if figure.open}
        unfilled |= totals.unfilled_kinds(turn, area.name)
        found[area.name] = Evidence(
            high_potential={line.name: line.total for line in lines if line.total >= turn.plan.defaults.high_potential},
            red_flags=red_flag_warnings(turn, area.name),
            with_needs=[line.name for line in lines if line.needs],
            unfilled=frozenset(unfilled),
            critical=[kind for kind in SCARCE if adjectives[kind] == Drawdown.CRITICAL],
            exhausted=[kind for kind in SCARCE if adjectives[kind] == Drawdown.EXHAUSTED],
            resources_known=is_known,
        )
    return found
