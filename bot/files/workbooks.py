"""Reads XLSX, XLS and ODS with calamine, after checking that a small file will not expand into a huge one."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from functools import reduce

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from bot.files.limits import MOST_CELLS, MOST_UNZIPPED, Unreadable, megabytes

# An XLSX cell that holds something; one with only a style closes itself.
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*)?>")
_REPEATED = re.compile(rb'-repeated="(\d{1,12})"')


def check_zipped(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MOST_UNZIPPED:
            raise Unreadable(f"unzipped, it is larger than the limit of {megabytes(MOST_UNZIPPED)}")
        if not any(member.filename.startswith("xl/") or member.filename == "content.xml" for member in members):
            raise Unreadable("it is a zip archive or a document, and not a spreadsheet")
        spread = 0
        for member in members:
            try:
                # Reading also proves the size that the archive states.
                part = archive.read(member)
            except zlib.error as error:
                raise zipfile.BadZipFile from error
            if member.filename == "content.xml":
                spread += _ods_spread(part)
            elif member.filename.startswith("xl/"):
                spread += _xlsx_spread(part)
    # Calamine lays out the whole rectangle, so one stray cell in a far corner would take gigabytes.
    if spread > MOST_CELLS:
        raise Unreadable(f"it spreads over more cells than the limit of {MOST_CELLS:,}. Look for a stray cell far away")


def open_sheets(content: bytes) -> Iterator[Sequence[Sequence[object]]]:
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            for sheet in book.sheets_metadata:
                if sheet.visible == SheetVisibleEnum.Visible:
                    yield book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
    except PasswordError:
        raise Unreadable("it is protected by a password") from None
    except BaseException as error:
        # A panic in calamine's Rust is not an Exception, and its class cannot be imported.
        if isinstance(error, CalamineError | ValueError | OverflowError) or type(error).__name__ == "PanicException":
            raise Unreadable("it is cut short, damaged or not a spreadsheet. Save it again") from None
        raise


def _xlsx_spread(part: bytes) -> int:
    columns, height = set(), 0
    for cell in _FILLED_CELL.finditer(part):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    return height * max((reduce(lambda n, letter: n * 26 + letter - 64, name, 0) for name in columns), default=0)


def _ods_spread(part: bytes) -> int:
    total = row = column = height = width = 0
    for tag in _ODS_TAG.finditer(part):
        attributes = tag[2] or b""
        times = int(found[1]) if (found := _REPEATED.search(attributes)) else 1
        if tag[1] == b"table":
            total, row, height, width = total + height * width, 0, 0, 0
        elif tag[1] == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in attributes:
                height, width = row, max(width, column)
    return total + height * width
