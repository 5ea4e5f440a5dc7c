"""The record that supervisors must keep: every emergency, and each unit's times."""

from datetime import datetime
from typing import Any

from bot.runtime.turn import Turn
from bot.store.tables.mica import Emergency, EmergencyState, LogEntry, ResourceRequest, UnitAssignment
from bot.workflows.mica.board import LENT, STAGING, Board
from core.reading.typed import at


def post(turn: Turn, board: Board) -> None:
    """Posts the record as a PDF and a workbook, which hold the same tables."""
    activation = board.activation
    data = {
        "reason": activation.reason,
        "level": activation.level,
        "opened": turn.time.format(activation.opened),
        "closed": turn.time.format(activation.closed) if activation.closed else "",
        "sheets": _sheets(board),
    }
    name = f"mica-record-{turn.time.local():%Y-%m-%d-%H%M}-{turn.group.journal_length}"
    for ending in ("pdf", "xlsx"):
        turn.messages.attach(turn.journal.issue(f"{name}.{ending}", "mica-record", data))


def _ending(state: str, words: str) -> str:
    return f"{state.capitalize()}: {words}" if words else f"{state.capitalize()}."


def _sheets(board: Board) -> list[dict[str, Any]]:
    ctx, areas = board.ctx, board.areas
    assignments = sorted(board.all(UnitAssignment), key=lambda assignment: (assignment.unit, assignment.id))
    served: dict[str, list[UnitAssignment]] = {}
    for assignment in sorted(assignments, key=lambda assignment: assignment.id):
        served.setdefault(assignment.place, []).append(assignment)

    def when(moment: datetime | None) -> str:
        return f"{ctx.time.local(moment):%Y-%m-%d %H%M %Z}" if moment else ""

    def minutes(assignment: UnitAssignment) -> int:
        """Counts between the times as they are printed, so that a reader's own sum agrees."""
        return int((assignment.ended or ctx.now).timestamp() // 60 - assignment.began.timestamp() // 60)

    def place(assignment: UnitAssignment) -> str:
        return {STAGING: "Staging", LENT: f"Lent: {assignment.note}"}.get(assignment.place, assignment.place)

    tables: dict[str, list[list[Any]]] = {
        "Areas": [
            ["Area", "Master incident", "CAD number", "Supervisor or director", "Staging", "ICP", "Net", "Activated"]
        ],
        "Emergencies": [["Name", "Area", "Report", "Reported", "Ended", "IC", "Units", "Last conditions", "Outcome"]],
        "Unit times": [["Unit", "Area", "Assignment", "From", "At scene", "Until", "Minutes", "Then"]],
        "Requests": [["No.", "For", "Needed", "Asked by", "Asked", "Answered", "Outcome"]],
        "Log": [["Time", "About", "Entry", "By"]],
    }
    for area in areas.values():
        ground = [area.master, area.cad, area.lead, area.staging, area.command_post, area.net]
        tables["Areas"].append([f"{area.title} {area.name}", *ground, when(area.opened)])
    for each in board.all(Emergency):
        times, there = [when(each.opened), when(each.closed)], served.get(each.name, [])
        crews = ", ".join(dict.fromkeys(assignment.unit for assignment in there))
        commanders = ", ".join(dict.fromkeys(assignment.unit for assignment in there if assignment.was_ic))
        outcome = each.outcome if each.state == EmergencyState.CLOSED else _ending(each.state, each.outcome)
        facts = [commanders, crews, each.conditions, outcome or "Closed."]
        tables["Emergencies"].append([each.name, areas[each.area].title, each.wording, *times, *facts])
    for assignment in assignments:
        times = [when(assignment.began), when(assignment.arrived), when(assignment.ended)]
        row = [assignment.unit, areas[assignment.area].title, place(assignment), *times, minutes(assignment)]
        tables["Unit times"].append([*row, assignment.ending or "still there"])
    for asked in board.all(ResourceRequest):
        target = areas[asked.target].title if asked.target in areas else asked.target
        outcome = _ending(asked.state.label, asked.answer)
        times = [when(asked.opened), when(asked.closed)]
        tables["Requests"].append([asked.number, target, asked.wanted, at(asked.user_id), *times, outcome])
    tables["Log"] += [[when(line.at), line.about, line.text, line.by] for line in board.all(LogEntry)]
    return [{"name": name, "rows": rows} for name, rows in tables.items()]
