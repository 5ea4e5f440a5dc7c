"""The record that supervisors must keep: every emergency, and each unit's times."""

from datetime import datetime
from typing import Any

from bot.runtime.turn import Turn
from bot.store.tables.mica import Emergency, EmergencyState, LogLine, ResourceRequest, Stint
from bot.workflows.mica.board import LENT, STAGING, Board
from core.reading.typed import at


def post(turn: Turn, board: Board) -> None:
    """The PDF and the workbook hold the same tables."""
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
    stints = sorted(board.all(Stint), key=lambda stint: (stint.unit, stint.id))
    served: dict[str, list[Stint]] = {}
    for stint in sorted(stints, key=lambda stint: stint.id):
        served.setdefault(stint.place, []).append(stint)

    def when(moment: datetime | None) -> str:
        return f"{ctx.time.local(moment):%Y-%m-%d %H%M %Z}" if moment else ""

    def minutes(stint: Stint) -> int:
        """Between the times as they are printed, so that a reader's own sum agrees."""
        return int((stint.ended or ctx.now).timestamp() // 60 - stint.began.timestamp() // 60)

    def place(stint: Stint) -> str:
        return {STAGING: "Staging", LENT: f"Lent: {stint.note}"}.get(stint.place, stint.place)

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
        crews = ", ".join(dict.fromkeys(stint.unit for stint in there))
        commanders = ", ".join(dict.fromkeys(stint.unit for stint in there if stint.was_ic))
        outcome = each.outcome if each.state == EmergencyState.CLOSED else _ending(each.state, each.outcome)
        facts = [commanders, crews, each.conditions, outcome or "Closed."]
        tables["Emergencies"].append([each.name, areas[each.area].title, each.wording, *times, *facts])
    for stint in stints:
        times = [when(stint.began), when(stint.arrived), when(stint.ended)]
        row = [stint.unit, areas[stint.area].title, place(stint), *times, minutes(stint)]
        tables["Unit times"].append([*row, stint.ending or "still there"])
    for asked in board.all(ResourceRequest):
        target = areas[asked.target].title if asked.target in areas else asked.target
        outcome = _ending(asked.state.label, asked.answer)
        times = [when(asked.opened), when(asked.closed)]
        tables["Requests"].append([asked.number, target, asked.wanted, at(asked.user_id), *times, outcome])
    tables["Log"] += [[when(line.at), line.about, line.text, line.by] for line in board.all(LogLine)]
    return [{"name": name, "rows": rows} for name, rows in tables.items()]
