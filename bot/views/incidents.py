"""One incident: its details, and the forms that change it."""

from typing import get_args

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.store.tables.call import Incident
from bot.ui.blocks import Block, Button, Buttons, Message, Section, Table
from bot.ui.forms import Checks, Field, Form, Select, Text, same
from bot.ui.text import bold, labeled, lines
from bot.workflows import incidents, matrix
from core.criteria import CRITERIA
from core.incidents import Evacuation, Report
from core.matrix import Basis, Candidate, Ranked, format_rating
from core.names import counted

_MARKS = {"emerging": "Emerging (initial attack)", "life_threat": "Life threat"}


def facts_of(ctx: Context, incident: Incident) -> str:
    report = incident.report
    area = next((area.title for area in ctx.plan.areas if area.name == incident.area), "no area")
    facts = [
        incident.agency,
        area if len(ctx.plan.areas) > 1 else "",
        "" if report.acres is None else counted(round(report.acres), "acre"),
        "" if report.contained is None else f"{report.contained:g}% contained",
        ""
        if report.structures_threatened is None
        else f"{counted(report.structures_threatened, 'structure')} threatened",
        f"evacuation {report.evacuation}" if report.evacuation else "",
        f"as of {ctx.time.format(report.reported or incident.updated)}",
    ]
    return " · ".join(filter(None, facts))


def details(ctx: Context, incident: Incident, done: str = "") -> Message:
    """`done` heads a confirmation, such as "Added". Without it, the message also shows the rank and ratings."""
    title = f"{done}: {incident.name}" if done else incident.name
    marks = incidents.override(incident, matrix.open_id(ctx))
    blocks: list[Block] = [
        Section(
            lines(
                [
                    bold(title) + ("" if incident.active else " (closed)"),
                    facts_of(ctx, incident),
                    labeled("Override", marks),
                ]
            )
        )
    ]
    candidates = [] if done else matrix.candidates(ctx)
    if candidate := next((each for each in candidates if each.id == incident.id), None):
        line = next(line for line in matrix.ranking(ctx, candidates) if line.incident_id == incident.id)
        rank_line = (
            f"Rank {line.rank} of {len(candidates)}: {format_rating(line.total)} now, "
            f"{format_rating(line.projected_total)} projected."
        )
        blocks += [
            Section(lines([rank_line, labeled("Needs", ", ".join(map(str, line.needs)))])),
            Table(ratings_table(candidate, line)),
        ]
    buttons = [Button("Rate", "429.rate", incident.id)] if incident.active and matrix.open_id(ctx) else []
    buttons += [Button("Why this rank?", "incident.explain", incident.id)] if candidate else []
    if ctx.access.coordinates and incident.active:
        buttons += [
            Button("Edit…", "incident.edit", incident.id),
            Button("Move…", "incident.move", incident.id),
            Button("Close", "incident.close", incident.id),
        ]
    elif ctx.access.coordinates:
        buttons.append(Button("Reopen", "incident.reopen", incident.id))
    return Message(title, [*blocks, Buttons(buttons)])


def ratings_table(candidate: Candidate, line: Ranked) -> list[list[object]]:
    rows: list[list[object]] = [["Criterion", "Now", "Proj.", "From"]]
    for code, criterion in CRITERIA.items():
        source = {
            Basis.RATED: ", ".join(
                f"{seat} {format_rating(value)}" for seat, value in candidate.ratings("current", code).items()
            ),
            Basis.CARRIED: "the last adopted list",
            Basis.SUGGESTED: f"suggested: {line.facts.get(code)}",
            Basis.UNRATED: "unrated",
        }[line.basis[code]]
        rows.append(
            [f"{code} {criterion.word}", format_rating(line.current[code]), format_rating(line.projected[code]), source]
        )
    return rows


def incident_menu(ctx: Context, initial: str = "") -> Select:
    options = {str(line.incident_id): f"{line.rank}. {line.name}" for line in matrix.ranking(ctx)}
    if not options:
        raise Refusal("There are no incidents yet. A coordinator adds one with `/macs incident add`.")
    return Select("incident", "Incident", options, initial or None)


def pick_form(ctx: Context) -> Form:
    return Form("Show an incident", [incident_menu(ctx)], "Show")


def move_form(ctx: Context, incident_id: str) -> Form:
    rank = Text("rank", "New rank", optional=True, hint="Leave it empty to put it back where its ratings place it.")
    return Form(
        "Move an incident",
        [
            incident_menu(ctx, incident_id),
            rank,
            Text("reason", "Reason", optional=True, hint="It is printed on the 430."),
        ],
        "Move",
    )


def edit_form(ctx: Context, incident: Incident | None) -> Form:
    report = incident.report if incident else Report("")

    def number(key: str, label: str) -> Text:
        value = getattr(report, key)
        return Text(key, label, "" if value is None else f"{value:.10g}", optional=True)

    counting = incident and incidents.override(incident, matrix.open_id(ctx))
    areas = {area.name: area.title for area in ctx.plan.areas}
    parts: list[Field] = [
        Text("name", "Name", incident.name if incident else ""),
        Text("agency", "Agency", incident.agency if incident else "", optional=True),
        *(
            [Select("area", "Area", areas, incident.area if incident else None, optional=True)]
            if len(areas) > 1
            else []
        ),
        Checks(
            "marks",
            "Ranks first because it is",
            _MARKS,
            [mark for mark in _MARKS if counting and getattr(incident, mark)],
            optional=True,
        ),
        number("acres", "Acres"),
        number("contained", "Percent contained"),
        number("structures_threatened", "Structures threatened"),
        Select("evacuation", "Evacuation", same(get_args(Evacuation)), report.evacuation, optional=True),
    ]
    return Form("Edit an incident" if incident else "Add an incident", parts, about=incident.id if incident else "")
