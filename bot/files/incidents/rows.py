"""One row of a table or item of a feed, read by column name whatever its case, order or prefix."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import lru_cache
from typing import Any, TypeVar
from unicodedata import normalize

from bot.files import cells
from core.names import fold
from core.reading.typed import storable

T = TypeVar("T")
_ACRES_IN = {"": 1, "ac": 1, "acre": 1, "acres": 1, "ha": 2.47105, "hectares": 2.47105, "sqmiles": 640, "sqmi": 640}
_ACRES_IN |= {"squaremiles": 640}


@dataclass(frozen=True)
class Skipped:
    what: str
    why: str

    def __str__(self) -> str:
        return f"{self.what}: {self.why}"


@lru_cache(maxsize=4096)
def key_of(heading: str) -> str:
    """WFIGS puts `attr_`, and earlier `irwin_`, before the names that its point layer has bare."""
    return fold(re.sub(r"(?i)^(?:attr|irwin)[_ ](?!id)|^properties[./]", "", heading.strip()))


@dataclass
class Table:
    """`records` are each a row's number and its cells, by place in `columns` or, in JSON, by key."""

    columns: Mapping[str, Any]
    records: Sequence[tuple[int, Any]]
    zone: tzinfo
    headings: Sequence[str] = ()
    _inferred: dict[tuple[str, object], Any] = field(default_factory=dict)

    def rows(self) -> Iterator["Row"]:
        return (Row(self, number, record) for number, record in self.records)

    def cell(self, record: Any, key: str) -> str:
        place = self.columns[key]
        value = (record[place] if place < len(record) else "") if self.headings else record.get(place)
        if isinstance(value, list):
            value = ", ".join(map(str, value))
        text = "" if value is None else str(value).strip()
        return "" if len(text) < 8 and text.lower() in cells.BLANKS else text

    def infer(self, key: str, judge: Callable[[Iterator[str]], T]) -> T:
        """What `judge` concludes from a whole column, such as its decimal mark. The answer is cached."""
        if (key, judge) not in self._inferred:
            self._inferred[key, judge] = judge(self.cell(record, key) for _, record in self.records)
        found: T = self._inferred[key, judge]
        return found


@dataclass
class Row:
    """Each reader takes the names that a column may have, best first. What it cannot read is noted and left unknown."""

    table: Table
    number: int
    record: Any
    faults: list[str] = field(default_factory=list)
    has_bad_clock: bool = False

    @property
    def place(self) -> str:
        return f"{'row' if self.table.headings else 'item'} {self.number:,}"

    def raw(self, *keys: str) -> str:
        return self._read(keys, lambda text, _: text) or ""

    def text(self, *keys: str, most: int = 200) -> str | None:
        text = self.raw(*keys)[: most * 4]
        # JSON can hold half a character or a NUL, and a database can store neither.
        return " ".join(normalize("NFKC", storable(text)).split())[:most] or None if text else None

    def flag(self, *keys: str) -> bool | None:
        return self._read(keys, lambda text, _: cells.flag(text))

    def acres(self, *keys: str) -> float | None:
        return self._read(keys, lambda text, key: self._measure(text, key, _ACRES_IN, 50_000_000))

    def percent(self, *keys: str) -> float | None:
        units = dict.fromkeys(("", "percent", "pct", "contained"), 1)
        return self._read(keys, lambda text, key: self._measure(text.lstrip("%"), key, units, 100))

    def count(self, *keys: str) -> int | None:
        def whole(text: str, key: str) -> int:
            value = self._measure(text, key, {"": 1}, 10_000_000)
            if not value.is_integer():
                raise ValueError("is not a whole number")
            return int(value)

        return self._read(keys, whole)

    def total(self, *keys: str) -> int | None:
        counts = [count for key in keys if (count := self.count(key)) is not None]
        return sum(counts) if counts else None

    def degrees(self, *keys: str) -> float | None:
        """A coordinate. It only helps to tell fires apart, so a bad one is ignored rather than reported."""
        found = re.fullmatch(r"-?\d{1,3}[.,]\d+", self.raw(*keys))
        return float(found[0].replace(",", ".")) or None if found else None

    def moment(self, *keys: str, zone: tzinfo | None = None, false_z: bool = False) -> datetime | None:
        def read(text: str, key: str) -> datetime:
            day_first = self.table.infer(key, cells.is_day_first)
            return cells.moment(text.removesuffix("Z") if false_z else text, zone or self.table.zone, day_first)

        # .NET writes a missing date as the year 1.
        return None if self.raw(*keys).startswith("0001-") else self._read(keys, read)

    def utc(self, *keys: str) -> datetime | None:
        return self.moment(*keys, zone=UTC)

    def day(self, *keys: str) -> date | None:
        found = self.moment(*keys, false_z=True)
        return found.date() if found else None

    def clock(self, *keys: str) -> timedelta | None:
        found = self._read(keys, lambda text, _: cells.clock(text))
        self.has_bad_clock |= found is None and bool(self.raw(*keys))
        return found

    def counties(self, *keys: str) -> tuple[str, ...]:
        names = re.split(r"(?i)[,;/&]|\band\b", self.text(*keys, most=400) or "")
        bare = (re.sub(r"(?i)\s+(?:co\.?|county|counties)$", "", name.strip(" .[]'\"")) for name in names)
        return tuple(name.title() for name in bare if name)

    def _measure(self, text: str, key: str, units: Mapping[str, float], most: int) -> float:
        if text.isdecimal() and len(text) < 12:
            value, unit = float(text), ""
        else:
            value, unit = cells.number(text, self.table.infer(key, cells.decimal_point) if self.table.headings else ".")
        if fold(unit) not in units:
            raise ValueError("is not a number in a unit that I know")
        if not 0 <= value <= most:
            raise ValueError(f"is not between 0 and {most:,}")
        return value * units[fold(unit)]

    def _read(self, keys: Sequence[str], read: Callable[[str, str], T]) -> T | None:
        for key in keys:
            if key in self.table.columns and (text := self.table.cell(self.record, key)):
                try:
                    return read(text, key)
                except ValueError as error:
                    place = self.table.columns[key]
                    heading = self.table.headings[place] if self.table.headings else place
                    self.faults.append(f"column {heading}: “{storable(text[:40])}” {error}")
                    return None
        return None
