"""Putting the briefing together, issuing it and sending it out."""

from typing import Any

from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.daily import Briefing, Narrative
from bot.ui.text import clip
from bot.workflows import distribution, filing, incidents, matrix, resource_status
from bot.workflows.briefing import charts, facts, narratives
from bot.workflows.paperwork import resources
from core.briefing import SECTIONS
from core.names import listed
from core.reading.narratives import mentions_red_flag

# The PDF describes this many incidents, and any other that has a narrative. It lists them all.
MOST_DESCRIBED = 10
MOST_IN_THE_DIGEST = 5
_DIGEST_CHARACTERS = 450
# The bot has nothing of its own that could stand in for these.
_WRITTEN_BY_PEOPLE = ("weather", "outlook", "national")


def _signed(ctx: Context, row: Narrative) -> dict[str, str]:
    return {"text": row.text, "by": f"{narratives.author(row)}, {ctx.time.format(row.at)}"}


def _gap(section: str, given: list[Narrative], owing: dict[str, dict[str, list[str]]]) -> str:
    wanted = listed(owing.get(section, ()))
    if given:
        return f"Nothing new from {wanted}." if wanted else ""
    if section in _WRITTEN_BY_PEOPLE:
        return "Nobody gave this section." + (f" It was wanted from {wanted}." if wanted else "")
    return f"No narrative was given by {wanted}." if wanted else "No narrative was given."


def _no_red_flag(written: list[Narrative]) -> str:
    """Says that no warning is on record, without reading as an all-clear above a forecast that mentions one."""
    if any(mentions_red_flag(row.text) for row in written):
        return "A narrative speaks of Red Flag conditions, though no warning is on the group's record."
    return "No Red Flag Warning is on record."


def compose(ctx: Context, written: list[Narrative]) -> dict[str, Any]:
    ranking, found = matrix.ranking(ctx), {each.id: each for each in incidents.active(ctx)}
    standings, owing = resource_status.standings(ctx), narratives.owing(ctx)
    red_flags = facts.red_flag_warnings(ctx)
    known = {
        "weather": [] if red_flags else [_no_red_flag(written)],
        "situation": list(facts.situation(ctx, ranking, found)),
        "resources": list(facts.resource_notes(ctx, standings)),
        "national": facts.national(ctx),
        "incidents": ["In the order of today's draft, which is not yet adopted." if ranking else "None is active."],
    }
    sections = {
        key: {
            "title": part.title,
            "known": known.get(key, []),
            "narratives": [_signed(ctx, row) for row in given if row.incident_id is None],
            "gap": _gap(key, given, owing),
        }
        for key, part in SECTIONS.items()
        for given in [[row for row in written if row.section == key]]
    }
    described = [
        facts.described(ctx, line, found[line.incident_id]) | {"narratives": [_signed(ctx, row) for row in own]}
        for line in ranking
        for own in [[row for row in written if row.incident_id == line.incident_id]]
        if own or line.rank <= MOST_DESCRIBED
    ]
    return filing.dated(ctx) | {
        "red_flags": red_flags,
        "sections": sections,
        "resources": facts.resource_table(ctx, standings),
        "incidents": described,
        "lines": [facts.brief_line(line, found[line.incident_id]) for line in ranking],
        "ranks": charts.ranks(ctx, ranking),
        "drawdown": charts.drawdowns(ctx, resources.figures_of(standings)),
        "approved": filing.approval(ctx),
    }


def digest_of(content: dict[str, Any]) -> dict[str, list[str]]:
    """Each section in a few lines, for a card or an email."""

    def few(entries: list[str], what: str) -> list[str]:
        more = len(entries) - MOST_IN_THE_DIGEST
        return [*entries[:MOST_IN_THE_DIGEST], *([f"The PDF has {more} more {what}."] if more > 0 else [])]

    extra = {"weather": few(content["red_flags"], "warnings"), "incidents": few(content["lines"], "incidents")}
    digest = {}
    for key, section in content["sections"].items():
        said = [f"{each['by']}: {' '.join(each['text'].split())}" for each in section["narratives"]]
        if key == "incidents":
            said += [
                f"{incident['name']}, from {each['by']}: {' '.join(each['text'].split())}"
                for incident in content["incidents"]
                for each in incident["narratives"]
            ]
        entries = [*section["known"], *extra.get(key, []), *few(said, "narratives"), section["gap"]]
        digest[key] = [clip(entry, _DIGEST_CHARACTERS) for entry in entries if entry]
    return digest


def issue(turn: Turn) -> Briefing:
    written = narratives.standing(turn)
    content = compose(turn, written)
    document = filing.issue(turn, "briefing", "pdf", "briefing", content)
    if earlier := turn.store.latest(Briefing):
        turn.cards.retire("briefing", earlier.id)
    held, digest = tuple(row.id for row in written), digest_of(content)
    briefing = turn.store.add(Briefing(issued=turn.now, document_id=document.id, digest=digest, narratives=held))
    turn.journal.record("briefing.issued", briefing=briefing.id, name=document.name)
    if (request := narratives.open_request(turn)) and (request.deadline or turn.now) <= turn.now:
        narratives.close_request(turn)
    card = turn.cards.post("briefing", briefing.id)
    for chart in ("ranks", "drawdown"):
        if content[chart]:
            turn.messages.attach(filing.issue(turn, chart, "png", "chart", {chart: content[chart]}), under=card)
    turn.messages.attach(document, under=card)
    text = "\n\n".join("\n".join([SECTIONS[key].title, *digest[key]]) for key in SECTIONS)
    distribution.send(turn, "briefing", f"Situation report for {turn.time.format(turn.now)}", text, document, card)
    return briefing
