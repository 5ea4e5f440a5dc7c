"""The MACS 420 as it is printed."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import datetime

from bot.runtime.context import Context
from bot.runtime.routes import Details
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Document
from bot.store.tables.orders import Order, Request
from bot.workflows import filing
from bot.workflows.orders import book
from core.orders import Act, OrderLine, Step, lines_of
from core.reading.file_names import slug
from core.reading.orders import without_count
from core.reading.typed import at


def issue(turn: Turn, order: Order) -> Document:
    """Freezes the order as it stands, and uploads it under its card."""
    order.issues += 1
    held = book.requests(turn, order)
    lines = [(request, line) for request in held for line in lines_of(request.steps)]
    lines.sort(key=lambda pair: pair[1].placed.at)
    remarks = [(step.at, _remark(turn, each.number, step)) for each in held for step in each.steps if step.remark]
    for request, line in lines:
        # Block 13 has only the later units, so the first one's answer goes here.
        if line.passed and (first := line.passed[0]).act == Act.UNABLE:
            unit = first.unit or line.placed.unit
            remarks.append((first.at, f"{_time(turn, first.at)} {request.number}: {unit} unable to fill"))
    data = asdict(order.blocks) | {
        "initial": filing.in_full(turn, order.opened),
        "name": order.name,
        "number": order.number,
        "lines": [_line(turn, order, request, line) for request, line in lines],
        "relays": [row for request, line in lines for row in _relays(turn, request, line)],
        "remarks": [text for _, text in sorted(remarks)],
    }
    document = turn.journal.issue(
        f"macs-420-{slug(order.name)}-{turn.store.number_of(order)}-issue-{order.issues}.pdf", "420", data
    )
    turn.messages.attach(document, under=turn.store.card("order", order.id))
    return document


def _time(ctx: Context, moment: datetime | None, pattern: str = "%m/%d %H%M") -> str:
    return ctx.time.local(moment).strftime(pattern) if moment else ""


def _pair(*parts: str) -> str:
    return " / ".join(part or "–" for part in parts) if any(parts) else ""


def _who(step: Step) -> str:
    return at(step.by) if step.by else ""


def _line(ctx: Context, order: Order, request: Request, line: OrderLine) -> Details:
    placed, fill, release = line.placed, line.fill, line.release
    return {
        "number": request.number,
        "ordered": _time(ctx, placed.at),
        "from": _pair(request.ordered_by or order.blocks.ordering_office, _who(placed)),
        "quantity": request.need.count,
        "resource": without_count(request.resource, request.need.count) or str(replace(request.need, count=None)),
        "needed": _time(ctx, placed.needed),
        "deliver": request.deliver_to,
        "to": _pair(placed.unit, _who(placed)) if placed.unit else "",
        "time": _time(ctx, placed.at, "%H%M") if placed.unit else "",
        "relayed": bool(line.passed),
        "agency": fill.unit if fill else "",
        "assigned": fill.resource if fill else "",
        "trip": [_time(ctx, line.etd), _time(ctx, line.eta)],
        "cancelled": line.cancel is not None,
        "released": _time(ctx, release.at if release else None, "%m/%d"),
        "released_to": release.unit if release else "",
        "trip_home": [_time(ctx, release.etd if release else None), _time(ctx, release.eta if release else None)],
    }


def _relays(ctx: Context, request: Request, line: OrderLine) -> Iterator[Details]:
    """A unit that could not fill has its request number crossed out, with when and who."""
    steps = line.passed
    for n, step in enumerate(steps):
        after = steps[n + 1] if n + 1 < len(steps) else None
        if step.act == Act.UNABLE:
            continue
        if after:
            unit = (after.unit if after.act == Act.UNABLE else "") or step.unit
            action = f"{_time(ctx, after.at)} {unit} unable to fill"
        elif line.fill:
            action = f"{_time(ctx, line.fill.at)} filled by {line.fill.unit}"
        else:
            action = "Canceled, see Remarks" if line.cancel else "Pending"
        yield {
            "number": request.number,
            "date": _time(ctx, step.at, "%m/%d"),
            "time": _time(ctx, step.at, "%H%M"),
            "to": _pair(step.unit, _who(step)),
            "action": action,
            "crossed": after is not None,
        }


def _remark(ctx: Context, number: str, step: Step) -> str:
    what = "" if step.act == Act.REMARK else f" {step.act.in_words}"
    return f"{_time(ctx, step.at)} {number}{what}: {step.remark}" + (f" ({_who(step)})" if step.by else "")
