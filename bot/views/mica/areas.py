"""One division or branch: in brief on the board, and in full, a page at a time, for whoever asks."""

from collections.abc import Sequence

from bot.store.tables.mica import Area, Emergency, EmergencyState, LogEntry
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import Mrkdwn, bold, bullets, clip, labeled, lines
from bot.workflows.mica import organization
from bot.workflows.mica.board import LENT, STAGING, Board
from core.names import counted, listed

PAGE = 15


def listed_up_to(names: Sequence[str], most: int) -> str:
    """Lists at most `most` names, and counts the rest."""
    if len(names) <= most:
        return listed(names)
    return f"{', '.join(names[:most])} and {len(names) - most} more" if most else str(len(names))


def waiting(board: Board) -> list[Emergency]:
    """Open emergencies with no unit, oldest first."""
    covered = {assignment.place for assignment in board.units.values()}
    return [each for each in board.emergencies.values() if each.name not in covered]


def _by_urgency(board: Board, area: Area) -> tuple[list[Emergency], list[Emergency]]:
    uncovered = {each.name: each for each in waiting(board) if each.area == area.number}
    covered = [each for each in board.emergencies.values() if each.area == area.number and each.name not in uncovered]
    return list(uncovered.values()), covered


def _heading(board: Board, area: Area, longest: int) -> Mrkdwn:
    branch = board.plan.branch(area.number)
    covers = [each.number for each in board.divisions if each.branch == area.number] + [
        *(branch.also if branch else ())
    ]
    name = f"{area.name} ({listed(covers)})" if area.is_branch else area.master
    known = [
        f"{label} {value if '@[' in value else clip(value, longest)}"
        for label, value in organization.described(area).items()
        if value
    ]
    lacks = [f"⚠ no {listed(missing, 'or')}"] if (missing := organization.lacking(area)) else []
    details = " · ".join(known + lacks)
    return lines([bold(area.title) + f" {name}", details[:1].upper() + details[1:]])


def _line(board: Board, emergency: Emergency, longest: int) -> Mrkdwn:
    units = [
        assignment.unit + " (IC)" * (assignment.unit == emergency.ic) for assignment in board.units_at(emergency.name)
    ]
    state = listed_up_to(units, 12) or f"⚠ no unit; reported {board.ctx.time.local(emergency.opened):%H%M}"
    latest = f" · {clip(emergency.conditions, longest)}" if emergency.conditions else ""
    return bold(emergency.name) + f" {clip(emergency.wording, longest)} · {state}{latest}"


def _staged_and_lent(board: Board, area: Area, most: int) -> Mrkdwn:
    staged = [assignment.unit for assignment in board.units_at(STAGING, area.number)]
    lent = [f"{assignment.unit} ({clip(assignment.note, 40)})" for assignment in board.units_at(LENT, area.number)]
    in_staging = listed_up_to(staged, most) or ("" if area.is_branch else "empty")
    return lines([labeled("Staging", in_staging), labeled("Lent", listed_up_to(lent, most // 4) if lent else "")])


def summary(board: Board, area: Area, spelled: int, named: int) -> Mrkdwn:
    """An area on the board: `spelled` emergencies in full, those with no unit first, and up to `named` by name."""
    uncovered, covered = _by_urgency(board, area)
    shown = [*uncovered, *covered][:spelled]
    more_uncovered = [each.name for each in uncovered[spelled:]]
    more_covered = [
        f"{each.name} ({listed_up_to([assignment.unit for assignment in board.units_at(each.name)], 3)})"
        for each in covered[max(0, spelled - len(uncovered)) :]
    ]
    return lines(
        [
            _heading(board, area, 50 if named else 15),
            bullets(_line(board, each, 100 if spelled > 12 else 60) for each in shown),
            labeled("More with no unit" if spelled else "With no unit", listed_up_to(more_uncovered, named)),
            labeled("More with units" if spelled else "With units", listed_up_to(more_covered, named)),
            _staged_and_lent(board, area, named),
        ]
    )


def page(board: Board, area: Area, number: int) -> Message:
    uncovered, covered = _by_urgency(board, area)
    every = [*uncovered, *covered]
    pages = max(1, -(-len(every) // PAGE))
    number = min(max(number, 1), pages)
    blocks: list[Block] = [Section(lines([_heading(board, area, 100), _staged_and_lent(board, area, 100)]))]
    for each in every[(number - 1) * PAGE : number * PAGE]:
        blocks.append(Section(_line(board, each, 200), board.button(f"Open {each.name}", f"show {each.name}")))
    turning = [("Previous", number - 1)] * (number > 1) + [("Next", number + 1)] * (number < pages)
    buttons = [board.button(f"{label} page", f"show {area.number} page {to}") for label, to in turning]
    forms = {"Report…": "report", "Stage…": "stage", "Request resources…": "request", "Area details…": "area"}
    buttons += [Button(label, f"mica.{form}", area.number) for label, form in forms.items()]
    inside = [each for each in board.divisions if each.branch == area.number]
    buttons += [board.button(each.title, f"show {each.number}") for each in inside]
    count = counted(len(every), "open emergency", "open emergencies")
    note = Note(f"{count}, page {number} of {pages}, as of {board.ctx.time.format(board.ctx.now)}.")
    return Message(f"{area.title}: {count}", [*blocks, note, Buttons(buttons)])


def emergency_view(board: Board, emergency: Emergency) -> Message:
    ctx, name = board.ctx, emergency.name
    units = [
        assignment.unit
        + " (IC)" * (assignment.unit == emergency.ic)
        + (f", at scene {ctx.time.local(assignment.arrived):%H%M}" if assignment.arrived else "")
        for assignment in board.units_at(name)
    ]
    ended = f"{emergency.state.capitalize()} {ctx.time.format(emergency.closed)}." if emergency.closed else ""
    history = [f"{ctx.time.format(line.at)}: {clip(line.text, 500)}" for line in board.all(LogEntry, about=name)[-10:]]
    text = [
        bold(name) + f" {emergency.wording}",
        f"{board.areas[emergency.area].title}. Reported {ctx.time.format(emergency.opened)}. {ended}",
        labeled("Units", "; ".join(units) or "none"),
        bullets(history),
    ]
    buttons = [
        Button(f"{form.capitalize()}…", f"mica.{form}", name) for form in ("assign", "conditions", "close", "extract")
    ]
    reopen = [board.button("Reopen", f"reopen {name}")] * (emergency.state == EmergencyState.CLOSED)
    return Message(f"{name}: {emergency.wording}", [Section(lines(text)), Buttons(reopen if ended else buttons)])
