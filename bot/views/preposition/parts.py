"""What the preposition card and its votes both show."""

from collections.abc import Iterator

from bot.runtime.context import Context
from bot.store.tables.preposition import Preposition
from bot.ui.text import Mrkdwn, bold, bullets, clip, labeled, lines
from bot.workflows.preposition import approval
from bot.workflows.preposition.sheet import ScoreSheet, sheet_of
from core.names import counted, listed
from core.preposition import rainfall
from core.preposition.order_sheet import Hazard, SupportAnswer, in_row, recommended
from core.preposition.score import FACTORS

MOST_DOUBTS = 8


def standing(sheet: ScoreSheet) -> Mrkdwn:
    """The level, how near the next one is, and what was left blank. Or else what holds the score up."""
    if sheet.doubts:
        return bullets(f"“{clip(each.value, 80)}”: {each.doubt}" for each in sheet.doubts[:MOST_DOUBTS])
    if sheet.event is None:
        return Mrkdwn()
    return lines([bold(sheet.result), *(_near_fire(sheet) if sheet.hazard is Hazard.FIRE else _near_mud(sheet))])


def _near_fire(sheet: ScoreSheet) -> Iterator[str]:
    score = sheet.score
    if step := score.next_level:
        yield f"{counted(step[1], 'more point')} would make it {step[0]}."
    if score.borderline:
        yield "Borderline: it rounds onto the edge that two of the guideline's bands share."
    yield labeled("Left blank, and scored 0", listed(FACTORS[key].typed for key in score.blank))


def _near_mud(sheet: ScoreSheet) -> Iterator[str]:
    if (level := rainfall.highest_level(sheet.marks)) < 3:
        steps = (f"{least[level - 1]} inch in {minutes} minutes" for minutes, least in rainfall.THRESHOLDS.items())
        yield f"Level {rainfall.LEVELS[level + 1]} starts at {listed(steps, 'or')}."


def factor_rows(sheet: ScoreSheet) -> list[tuple[str, ...]]:
    is_fire = sheet.hazard is Hazard.FIRE
    labels = {key: factor.label for key, factor in FACTORS.items()}
    labels = labels if is_fire else {key: f"Rain in {minutes} minutes" for key, minutes in rainfall.DURATIONS.items()}
    rows: list[tuple[str, ...]] = [("Factor", "Value", "Points" if is_fire else "Level")]
    for key, label in labels.items():
        entry = sheet.entries.get(key)
        if entry and entry.doubt:
            rows.append((label, "in question", "–"))
        elif entry and entry.points is not None:
            value = entry.value + (f" (from {entry.known_from})" if entry.known_from else "")
            rows.append((label, value, str(entry.points) if is_fire else rainfall.LEVELS[entry.points]))
    return rows


def in_brief(sheet: ScoreSheet) -> str:
    if sheet.hazard is Hazard.MUD:
        return ", ".join(f"{mark.value} in {rainfall.DURATIONS[key]} minutes" for key, mark in sheet.marks.items())
    return ", ".join(
        f"{factor.typed} {sheet.marks[key].value}" for key, factor in FACTORS.items() if key in sheet.marks
    )


def recommendation(sheet: ScoreSheet) -> Mrkdwn:
    if sheet.event is None:
        return Mrkdwn()
    items = ", ".join(map(str, recommended(sheet.hazard, sheet.event)))
    return labeled("Recommended", f"up to {items}" if items else "nothing, so any request needs a reason")


def requested(ctx: Context, prepo: Preposition) -> Mrkdwn:
    sheet, flag = sheet_of(ctx, prepo), ""
    if sheet.event and (rows := approval.above(ctx, prepo)):
        most = recommended(sheet.hazard, sheet.event)
        limits = listed(f"{row} (recommended: {in_row(most, row) or 'none'})" for row in rows)
        flag = f"{limits}. Why: {clip(prepo.why_more, 500) or 'no reason is given yet'}"
    places: dict[str, list[str]] = {}
    for item in approval.placed(prepo):
        places.setdefault(item.location, []).append(str(item))
    return lines(
        [
            labeled(":warning: Above the recommendation", flag),
            *(labeled(f"At {place}", ", ".join(items)) for place, items in places.items()),
            labeled("Period", f"{prepo.hours} hours from {ctx.time.format(prepo.need) if prepo.need else 'approval'}"),
            support(prepo),
        ]
    )


def support(prepo: Preposition) -> Mrkdwn:
    words = {
        SupportAnswer.APPROVED: "approved" if prepo.periods else "requested",
        SupportAnswer.DENIED: "denied",
        SupportAnswer.NOT_APPLICABLE: "N/A",
    }
    return labeled("Support", ", ".join(f"{kind} {words[answer]}" for kind, answer in prepo.support.items()))
