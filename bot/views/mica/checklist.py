"""The plan's activation steps, checked off from what the board knows, and how each notice was delivered."""

from collections.abc import Iterator

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.call import Call
from bot.store.tables.foundation import OutboxState, Outgoing
from bot.store.tables.mica import Activation, UnitAssignment
from bot.ui.blocks import Block, Button, Message, Note, Section
from bot.ui.text import bold, clip, lines, quoted
from bot.workflows.mica import activation, organization
from bot.workflows.mica.board import Board
from core.names import counted, listed

routes = Routes()


def steps(board: Board) -> Iterator[tuple[bool, str]]:
    """Whether each step is done, and its text."""

    def for_each(step: str, lacking: list[str]) -> tuple[bool, str]:
        return not lacking, f"{step}: needed for {listed(lacking)}" if lacking else step

    every, divisions, began = board.areas.values(), board.divisions, board.activation.opened
    yield bool(board.activation.notice_read), "Notify duty personnel by radio"
    if board.ctx.plan.agendas:
        call = board.ctx.store.latest(Call)
        is_held = bool(call and call.closed and call.closed >= began)
        yield is_held, "Hold the Chief Officer call" + ": its roll call is open" * bool(call and not call.closed)
    yield for_each("Record each master incident's CAD number", [area.number for area in divisions if not area.cad])
    leads = "supervisors and directors" if board.activation.branched else "supervisors"
    yield for_each(f"Assign {leads}", [area.number for area in every if not area.lead])
    grounds = [area.number for area in divisions if not (area.staging and area.command_post)]
    yield for_each("Identify staging areas and command posts", grounds)
    yield for_each("Assign tactical nets", [area.number for area in every if not area.net])
    unserved = (
        area
        for area in divisions
        if not board.ctx.store.latest(UnitAssignment, activation_id=area.activation_id, area=area.number)
    )
    yield for_each("Commit initial resources", [area.number for area in unserved])
    if len(every) > 1:
        yield not organization.needs_operations_chief(board), f"Assign the {board.plan.operations_chief}"


def blocks(board: Board) -> list[Block]:
    every, notice, read = list(steps(board)), board.activation.notice, board.activation.notice_read
    sent = board.ctx.store.deliveries(activation.notice_tag(board.activation))
    left = [f"☐ {step}" for done, step in every if not done]
    progress = lines([bold("Activation steps:") + f" {len(every) - len(left)} of {len(every)} done", *left])
    radio = Section(
        lines([bold("Read over the radio"), quoted(notice, 1_500)]),
        Button("It has been read", "mica.read", f"{board.activation.id}:{board.activation.notices}"),
    )
    return [
        Section(progress) if left else Note("☑ Every activation step is done."),
        Note(f"The notice was read over the radio, {board.ctx.time.format(read)}.") if read else radio,
        *([] if read and board.ctx.services.exercise and not sent else [notices(board.ctx, board.activation)]),
    ]


def _delivery_status(row: Outgoing) -> str:
    if row.state == OutboxState.SENT:
        return f"{row.label}: sent"
    if row.state == OutboxState.FAILED:
        return f"⚠ {row.label}: FAILED ({clip(row.error, 80)})"
    return f"⚠ {row.label}: failed {counted(row.tries, 'time')}, trying again" if row.tries else f"{row.label}: sending"


def notices(ctx: Context, of: Activation) -> Section:
    """Shows whether the latest notice reached each address."""
    rows = ctx.store.deliveries(activation.notice_tag(of))
    if ctx.services.exercise and not rows:
        statuses = "none is sent in an exercise."
    elif not rows:
        statuses = "⚠ NOT SENT. No notice address is set for this group (MACS_NOTICES), so email and page by hand."
    else:
        statuses = " · ".join(
            _delivery_status(row) for row in sorted(rows, key=lambda row: row.state == OutboxState.SENT)[:12]
        )
    retry = Button("Send again", "mica.retry") if any(row.state == OutboxState.FAILED for row in rows) else None
    return Section(bold("Email and paging:") + f" {statuses}", retry)


@routes.card("mica_notices")
def last_notices(ctx: Context, activation_id: int) -> Message:
    title = "Notices of the return to normal operations"
    return Message(title, [Section(title), notices(ctx, ctx.store.get(Activation, activation_id))])
