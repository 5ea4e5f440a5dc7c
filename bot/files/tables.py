"""Decodes a file, however it was saved, to text or to rows of text. Every file that is read comes through here."""

import codecs
import csv
import io
import json
import re
import zipfile
from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, time
from itertools import islice
from typing import Any

from bot.files.limits import MOST_BYTES, MOST_CELLS, MOST_ROWS, Unreadable, megabytes
from bot.files.workbooks import check_zipped, open_sheets

__all__ = [
    "Rows",
    "Unreadable",
    "decode",
    "is_json",
    "is_sheet",
    "is_workbook",
    "read_json",
    "read_rows",
    "read_sheets",
]

Rows = list[list[str]]
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"\x1f\x8b": "compressed"}
_WEB_PAGE = re.compile(r"\s*(?:<\?xml[^>]{0,200}>\s*)?<(?:!doctype html|html|head|body|script|meta|!--)", re.I)
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
# What copying JSON out of a message or an editor leaves above it.
_WRAPPING = re.compile(r"\A\s*(?:(?:```|//|#)[^\r\n]*\s+){1,5}")
_SEPARATORS = ",\t;|"
# A narrative cell can be longer than the module's default.
csv.field_size_limit(MOST_BYTES)


def decode(content: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with a byte-order mark or without; failing those, Windows-1252."""
    _check_size(content)
    for start, what in _NOT_TEXT.items():
        if content.startswith(start):
            raise Unreadable(f"it is {what}, and I read spreadsheets, CSV, JSON and text")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise Unreadable("it is cut short or damaged: half of a character is missing") from None
        # Byte by byte, so that one pasted Windows character does not spoil the UTF-8 around it.
        text = content.decode(encoding, errors="surrogateescape").translate(_WINDOWS)
    # Old Windows programs end a file with Ctrl-Z, and a file saved twice can have two marks.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise Unreadable("it is not text or a spreadsheet")
    if not text.strip():
        raise Unreadable("it is empty")
    if _WEB_PAGE.match(text):
        raise Unreadable("it is a web page, perhaps a login page, and not the file itself")
    return text


def is_sheet(content: bytes, name: str = "") -> bool:
    """Whether it is a workbook, or is named as a table. What it holds counts for more than its name."""
    named = name.lower().endswith((*_WORKBOOKS, ".csv", ".tsv"))
    return is_workbook(content) or (named and not is_json(content))


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def is_json(content: bytes) -> bool:
    start = _WRAPPING.sub("", content[:2000].translate(None, b"\0").decode("ascii", errors="ignore"))
    return "".join(start.split()).startswith(('{"', "{}", "[{", "[]"))


def read_json(content: bytes) -> Any:
    text = _WRAPPING.sub(lambda found: "\n" * found[0].count("\n"), decode(content)).rstrip("` \t\r\n")
    try:
        return json.loads(text, strict=False, object_hook=_without_geometry)
    except json.JSONDecodeError as error:
        if error.pos >= len(text) or not text.endswith(("}", "]")) or error.msg.startswith("Unterminated"):
            raise Unreadable("it is cut short: its JSON stops in the middle. Download it again") from None
        raise Unreadable(f"its JSON is damaged at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except (RecursionError, ValueError):
        raise Unreadable("its JSON is nested too deeply, or holds an impossible number") from None


def read_rows(content: bytes, name: str = "") -> Rows:
    """The first sheet that holds anything. Empty rows are kept, so that a row's place is its number."""
    return read_sheets(content, name)[0]


def read_sheets(content: bytes, name: str = "") -> list[Rows]:
    """Every visible sheet that holds anything; at least one."""
    _check_size(content)
    if not is_workbook(content):
        return [_delimited(decode(content))]
    if content.startswith(_ZIP):
        try:
            check_zipped(content)
        except (zipfile.BadZipFile, NotImplementedError, EOFError, RuntimeError, ValueError):
            raise Unreadable("it is cut short or damaged. Save it again") from None
    sheets = [rows for sheet in open_sheets(content) if (rows := _bounded(map(_cell, row) for row in sheet))]
    if not sheets:
        raise Unreadable("it is empty")
    return sheets


def _check_size(content: bytes) -> None:
    if len(content) > MOST_BYTES:
        raise Unreadable(f"it is larger than the limit of {megabytes(MOST_BYTES)}")


def _unmarked(content: bytes) -> str:
    start = content[:2000]
    if start.count(0) * 3 < len(start):
        return "utf-8"
    return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"


def _without_geometry(item: dict[str, Any]) -> dict[str, Any]:
    """Perimeters are most of a feed, and dropping each as it is parsed keeps memory low."""
    item.pop("geometry", None)
    return item


def _delimited(text: str) -> Rows:
    # Excel's own hint.
    if hint := re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text, re.I):
        text = text[hint.end() :]
    separator = hint[1] if hint else max(_SEPARATORS, key=lambda each: _regularity(text[:200_000], each))
    # A sentinel line is added: it comes back as a row of its own unless a quotation was left open.
    lines = io.StringIO(f"{text}\n\0", newline="")
    rows = _bounded(csv.reader(lines, delimiter=separator, skipinitialspace=True), spare=1)
    if rows[-1] != ["\0"]:
        raise Unreadable(f"it is cut short, or a quotation mark in row {len(rows):,} is never closed")
    rows.pop()
    while rows and not any(rows[-1]):
        rows.pop()
    if not rows:
        raise Unreadable("it is empty")
    return rows


def _regularity(sample: str, separator: str) -> int:
    """The right separator splits the first rows into the same number of cells, the header among them."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    widths = Counter(len(row) for row in islice(reader, 40) if len(row) > 1)
    return max((rows * rows * width for width, rows in widths.items()), default=0)


def _bounded(source: Iterable[Iterable[str]], spare: int = 0) -> Rows:
    rows: Rows = []
    filled = cells = last = 0
    for row in source:
        rows.append([cell.strip() for cell in row])
        cells += len(rows[-1]) + 1
        if any(rows[-1]):
            filled, last = filled + 1, len(rows)
        # The header and a title are not counted against the limit.
        if filled > MOST_ROWS + 5 + spare:
            raise Unreadable(f"it has more rows than the limit of {MOST_ROWS:,}")
        if cells > MOST_CELLS:
            raise Unreadable(f"it has more cells than the limit of {MOST_CELLS:,}")
    return rows[:last]


def _cell(value: object) -> str:
    match value:
        case bool():
            return str(value).upper()
        case float():
            text = f"{value:.15g}"
            # 1.234 could be taken for thousands, and a cell that holds a number is never in doubt.
            return text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text
        case datetime() | date() | time():
            return value.isoformat()
    return "" if value is None else str(value).replace("\0", "")
