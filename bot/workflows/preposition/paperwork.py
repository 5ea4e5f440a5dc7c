"""The score sheet, the order sheet, the approval form, the ICS-213 and the hours by funding source."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.store.tables.preposition import Extension, Preposition, Resource
from bot.workflows import filing, votes
from bot.workflows.preposition.people import CARD, area_of, plan_of
from bot.workflows.preposition.sheet import ScoreSheet, sheet_of
from core.consensus import Stance
from core.preposition import funding, numbers, rainfall
from core.preposition.order_sheet import ORDERABLE, RECOMMENDED, Hazard, in_row, recommended, rows_above
from core.preposition.score import FACTORS, THRESHOLDS
from core.reading.typed import at

Data = dict[str, Any]


def _issue(turn: Turn, prepo: Preposition, name: str, template: str, data: Data) -> None:
    stem, ending = name.split(".")
    name = f"preposition-{prepo.number}-{stem}-{turn.time.local():%Y%m%d-%H%M%S}.{ending}"
    turn.messages.attach(turn.journal.issue(name, template, data), under=turn.store.card(CARD, prepo.id))


def _moment(ctx: Context, moment: datetime | None) -> Data:
    return filing.dated(ctx, moment) if moment else {"date": "", "time": ""}


def _heading(ctx: Context, prepo: Preposition) -> Data:
    area = area_of(ctx, prepo.area)
    return {"area": str(area or ""), "region": area.region if area else "", "reason": prepo.reason}


def issue_request(turn: Turn, prepo: Preposition) -> None:
    sheet = sheet_of(turn, prepo)
    signed = _heading(turn, prepo) | {"name": at(prepo.requester), "result": sheet.result, **_moment(turn, turn.now)}
    if sheet.hazard is Hazard.FIRE:
        _issue(turn, prepo, "score-sheet.pdf", "preposition_score", signed | _score_sheet(sheet))
    _issue(turn, prepo, "order-sheet.pdf", "preposition_order", signed | _order_sheet(prepo, sheet))


def _score_sheet(sheet: ScoreSheet) -> Data:
    marks = sheet.marks
    rows = [
        {"label": factor.label, "columns": factor.columns[1:], "mark": marks.get(key)}
        for key, factor in FACTORS.items()
    ]
    checks = Counter(mark.points for mark in marks.values())
    total = {"points": sheet.score.points, "score": str(sheet.score.score)}
    return {"rows": rows, "checks": [checks[points] for points in (1, 2, 3)], **total}


def _order_sheet(prepo: Preposition, sheet: ScoreSheet) -> Data:
    assert sheet.event
    above = rows_above(prepo.items, sheet.hazard, sheet.event)
    kinds = {kind for event in THRESHOLDS for kind in RECOMMENDED[sheet.hazard, event]}
    kinds |= {item.kind for item in prepo.items}
    rows = [
        {
            "label": row,
            "recommended": [in_row(recommended(sheet.hazard, event), row) for event in THRESHOLDS],
            "requested": [
                f"{item} at {item.location or prepo.location}"
                for item in prepo.items
                if ORDERABLE[item.kind].row == row
            ],
            "above": row in above,
        }
        for row in dict.fromkeys(kind.row for key, kind in ORDERABLE.items() if key in kinds)
    ]
    rain = [
        {"minutes": minutes, "least": rainfall.THRESHOLDS[minutes], "mark": sheet.marks.get(key)}
        for key, minutes in rainfall.DURATIONS.items()
    ]
    column = list(THRESHOLDS).index(sheet.event) if sheet.event in THRESHOLDS else None
    why_more = prepo.why_more if above else ""
    return {"mud": sheet.hazard is Hazard.MUD, "column": column, "rows": rows, "rain": rain, "why_more": why_more}


def issue_approval(turn: Turn, prepo: Preposition) -> None:
    assert prepo.vote_id
    plan, vote, sheet = plan_of(turn), turn.store.get(Vote, prepo.vote_id), sheet_of(turn, prepo)
    answers = votes.tally(turn, vote).answers
    approvers = [
        {"seat": seat, "name": "", "answer": "", "reason": "", "date": ""}
        if (given := answers.get(seat)) is None
        else {
            "seat": seat,
            "name": at(given.by) if given.own else f"by voice, entered by {at(given.by)}",
            "answer": "approved" if given.stance == Stance.CONCUR else "denied",
            "reason": given.reason,
            "date": _moment(turn, vote.closed)["date"],
        }
        for seat in vote.terms.seats
    ]
    duty = answers.get(plan.duty_chief)
    data = _heading(turn, prepo) | {
        "control": prepo.control_number,
        "order": prepo.control_number and numbers.order_number(prepo.control_number, prepo.area),
        "level": sheet.result,
        "initiated": _moment(turn, vote.opened),
        "duty_chief": {"name": at(duty.by) if duty and duty.own else "", "phone": plan.duty_chief_phone},
        "resources": _resources(prepo),
        "sent": {"name": at(prepo.requester), "contact": prepo.contact, **_moment(turn, vote.opened)},
        "need": _moment(turn, prepo.periods[0].start if prepo.periods else prepo.need),
        "end": _moment(turn, prepo.periods[0].end if prepo.periods else None),
        "extensions": _extensions(turn, prepo),
        "support": prepo.support if prepo.periods else dict.fromkeys(prepo.support, ""),
        "approvers": approvers,
    }
    count = len(data["extensions"])
    name = f"approval-form{f'-extension-{count}' * bool(count)}.pdf"
    _issue(turn, prepo, name, "preposition_approval", data)


def _resources(prepo: Preposition) -> list[Data]:
    """The approval form's resource rows. Engines and dozers count singly, and a task force counts as one."""
    found = []
    for item in prepo.items:
        is_team = item.kind.endswith("_team")
        count = item.count * (ORDERABLE[item.kind].units if is_team else 1)
        place = item.location or prepo.location
        kind, where = item.kind.removesuffix("_team"), f"{place} ({item})" if is_team else place
        found.append({"kind": kind, "oes": item.oes, "type": item.type, "count": count, "location": where})
    return found


def _extensions(ctx: Context, prepo: Preposition) -> list[Data]:
    found = []
    for extension in ctx.store.all(Extension, preposition_id=prepo.id):
        if extension.number:
            vote = ctx.store.get(Vote, extension.vote_id)
            by = ", ".join(at(each.by) if each.own else f"{each.seat} by voice" for each in votes.concurring(ctx, vote))
            until = ctx.time.format(prepo.periods[extension.number].end)
            found.append({"number": extension.number, "by": by, "until": until, **_moment(ctx, vote.closed)})
    return found


def issue_213(turn: Turn, prepo: Preposition, released: Sequence[Resource], why: str) -> None:
    plan = plan_of(turn)
    data = _heading(turn, prepo) | {
        "order": numbers.order_number(prepo.control_number, prepo.area),
        "to": ", ".join(map(at, turn.roster.holders(plan.regional_coordinator))),
        "from": {"name": at(turn.actor.user), "position": ", ".join(turn.access.seats)},
        "why": why,
        "resources": [
            {
                "number": each.number,
                "what": f"{each.name}, {each.item.name}",
                "released": turn.time.format(each.released or turn.now),
                "home": turn.time.format(each.home) if each.home else "",
            }
            for each in released
        ],
        **_moment(turn, turn.now),
    }
    _issue(turn, prepo, f"ics-213-{released[0].number.lower()}.pdf", "preposition_213", data)


def spans_of(ctx: Context, prepo: Preposition, resource: Resource) -> list[funding.Span]:
    if resource.out is None:
        return []
    return funding.spans(resource.out, resource.home or ctx.now, prepo.periods, resource.assignments)


def issue_hours(turn: Turn, prepo: Preposition) -> None:
    order = numbers.order_number(prepo.control_number, prepo.area)
    out = [
        (each, spans_of(turn, prepo, each)) for each in turn.store.all(Resource, preposition_id=prepo.id) if each.out
    ]
    sources = list(dict.fromkeys([funding.PREPOSITION, *(span.funding.source for _, spans in out for span in spans)]))
    totals: list[list[object]] = [["Order", "Request", "Resource", "Kind", *sources, "Total hours", "Status"]]
    detail: list[list[object]] = [["Request", "Resource", "From", "To", "Hours", "Where", "Funding source", "Rule"]]
    for each, spans in out:
        hours = [sum(span.hours for span in spans if span.funding.source == source) for source in sources]
        figures = [round(figure, 2) for figure in (*hours, sum(hours))]
        totals.append([order, each.number, each.name, each.item.name, *figures, "released" if each.released else "out"])
        for span in spans:
            times = (f"{turn.time.local(moment):%Y-%m-%d %H:%M %Z}" for moment in (span.start, span.end))
            where = span.incident or each.item.location
            detail.append([each.number, each.name, *times, round(span.hours, 2), where, *vars(span.funding).values()])
    notes = [
        ["Notes"],
        ["This is guidance from the Pre-Incident Preparedness Guideline. It is not an invoice or a promise to pay."],
        [
            f"Control number {prepo.control_number}. "
            f"A resource that is still out is counted to {turn.time.format(turn.now)}."
        ],
        *(
            [f"Approved period: {turn.time.format(each.start)} to {turn.time.format(each.end)}"]
            for each in prepo.periods
        ),
    ]
    sheets = {"Hours by source": totals, "Detail": detail, "Notes": notes}
    _issue(turn, prepo, "hours.xlsx", "", {"sheets": [{"name": name, "rows": rows} for name, rows in sheets.items()]})
