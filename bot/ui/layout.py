"""Messages as Block Kit: escaped, and cut to fit Slack's limits. Rows of buttons are cut last."""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.ui.blocks import Block, Button, Buttons, Divider, Header, Message, Note, Section, Table
from bot.ui.text import Mrkdwn, clip, clip_markup

Json = dict[str, Any]

MESSAGE_BLOCKS, VIEW_BLOCKS = 50, 100
MESSAGE_CHARACTERS, VIEW_CHARACTERS = 12_000, 60_000
SECTION_CHARACTERS = 3_000
TABLE_ROWS, TABLE_COLUMNS, TABLE_CHARACTERS, CELL_CHARACTERS = 100, 20, 9_000, 150
BUTTONS_IN_ROW = 25
NOTIFICATION_CHARACTERS = 3_000


def lay_out(message: Message, group_id: int | None) -> Json:
    """The `text` and `blocks` of a post."""
    blocks = fit(message.blocks or [Section(message.text)], group_id, overflow=message.overflow)
    return {"text": clip_markup(Mrkdwn.escape(message.text), NOTIFICATION_CHARACTERS), "blocks": blocks}


def fit(parts: Sequence[Block], group_id: int | None, *, in_view: bool = False, overflow: str = "") -> list[Json]:
    """Keeps blocks from the top while there is room. Each block's id names its group, for taps outside the channel."""
    blocks = list(_blocks(parts, tables=0 if in_view else 1))
    most, room = (VIEW_BLOCKS, VIEW_CHARACTERS) if in_view else (MESSAGE_BLOCKS, MESSAGE_CHARACTERS)
    kept = _within(blocks, most - 1, room)
    if kept != blocks:
        kept.append(_note(f"Cut to fit. {clip(overflow, 150)}".strip()))
    return [block | {"block_id": f"g{group_id or 0}.{n}"} for n, block in enumerate(kept)]


def group_of(block_id: str) -> int | None:
    number = block_id.removeprefix("g").partition(".")[0]
    return int(number) or None if number.isdecimal() and len(number) < 10 else None


def without_table(blocks: list[Json]) -> list[Json]:
    """The same message for a workspace that refuses table blocks."""
    result: list[Json] = []
    for block in blocks:
        is_table = block["type"] == "table"
        result += _as_text([[cell["text"] for cell in row] for row in block["rows"]]) if is_table else [block]
    return _within(result, MESSAGE_BLOCKS, MESSAGE_CHARACTERS)


def plain_text(text: str, most: int) -> Json:
    return {"type": "plain_text", "text": clip(str(text), most) or "–", "emoji": False}


def _within(blocks: list[Json], most: int, room: int) -> list[Json]:
    rows = [block for block in blocks if block["type"] == "actions"][: most // 2]
    while sum(map(_size, rows)) > room:
        rows.pop()
    most -= len(rows)
    room -= sum(map(_size, rows))
    kept = []
    for block in blocks:
        if block["type"] == "actions":
            kept += [block] if any(block is row for row in rows) else []
        elif most > 0 and (shown := block if _size(block) <= room else _shortened(block, room)):
            kept.append(shown)
            most, room = most - 1, room - _size(shown)
    return kept


def _shortened(block: Json, room: int) -> Json | None:
    if room < 300:
        return None
    if block["type"] == "section":
        return block | {"text": _mrkdwn(clip_markup(block["text"]["text"], room - 100))}
    if block["type"] == "table":
        rows = list(block["rows"])
        while len(rows) > 1 and _size(rows) > room:
            rows.pop()
        return block | {"rows": rows} if len(rows) > 1 else None
    return None


def _size(node: Any) -> int:
    if isinstance(node, list):
        return sum(map(_size, node))
    if not isinstance(node, dict):
        return 0
    own = len(node["text"]) + 1 if isinstance(node.get("text"), str) else 0
    return own + sum(_size(child) for child in node.values() if not isinstance(child, str))


def _blocks(parts: Sequence[Block], tables: int) -> Iterator[Json]:
    for part in parts:
        match part:
            case Header(text) if text.strip():
                yield {"type": "header", "text": plain_text(text, 150)}
            case Section(text, button) if text.strip():
                first, *rest = _sections(Mrkdwn.escape(text))
                yield first | ({"accessory": _button(button, 0)} if button else {})
                yield from rest
            case Note(text) if text.strip():
                yield _note(text)
            case Buttons(buttons):
                elements = [_button(button, n) for n, button in enumerate(buttons)]
                for start in range(0, len(elements), BUTTONS_IN_ROW):
                    yield {"type": "actions", "elements": elements[start : start + BUTTONS_IN_ROW]}
            case Table(rows) if len(rows) > 1:
                cells = [[_cell(cell) for cell in row[:TABLE_COLUMNS]] for row in rows]
                yield from _table(cells) if tables > 0 else _as_text(cells)
                tables -= 1
            case Divider():
                yield {"type": "divider"}


def _cell(value: object) -> str:
    """A table cell that is never empty, since Slack drops a whole table for one empty cell."""
    return clip(" ".join(str("" if value is None else value).split()), CELL_CHARACTERS) or "–"


def _table(cells: list[list[str]]) -> Iterator[Json]:
    rows: list[list[Json]] = []
    room = TABLE_CHARACTERS
    for row in cells[:TABLE_ROWS]:
        room -= sum(len(cell) + 1 for cell in row)
        if room < 0:
            break
        rows.append([{"type": "raw_text", "text": cell} for cell in row])
    yield {"type": "table", "rows": rows, "column_settings": [{"is_wrapped": True}] * len(cells[0])}
    if len(rows) < len(cells):
        yield _note(f"The table shows {len(rows) - 1} of {len(cells) - 1} rows.")


def _as_text(cells: list[list[str]]) -> list[Json]:
    header, *rows = (Mrkdwn.escape(" | ".join(row)) for row in cells)
    return _sections("\n".join([f"*{header}*", *rows]))


def _sections(markup: str) -> list[Json]:
    """Splits long text between lines."""
    chunks = [""]
    for whole in str(markup).strip().split("\n"):
        line = clip_markup(whole, SECTION_CHARACTERS - 1)
        if len(chunks[-1]) + len(line) >= SECTION_CHARACTERS:
            chunks.append("")
        chunks[-1] += line + "\n"
    return [{"type": "section", "text": _mrkdwn(chunk.strip())} for chunk in chunks if chunk.strip()]


def _note(text: str) -> Json:
    return {"type": "context", "elements": [_mrkdwn(clip_markup(Mrkdwn.escape(text), SECTION_CHARACTERS))]}


def _mrkdwn(markup: str) -> Json:
    # Without `verbatim` a bare @here would ping the channel.
    return {"type": "mrkdwn", "text": markup, "verbatim": True}


def _button(button: Button, position: int) -> Json:
    element: Json = {"type": "button", "text": plain_text(button.label, 75), "action_id": f"{button.action}#{position}"}
    if value := str(button.value):
        element["value"] = value[:2_000]
    if button.style:
        element["style"] = button.style
    if button.confirm:
        element["confirm"] = {
            "title": plain_text(button.label, 100),
            "text": plain_text(button.confirm, 300),
            "confirm": plain_text("Yes", 30),
            "deny": plain_text("Cancel", 30),
        }
    return element
