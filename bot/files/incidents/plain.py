"""A coordinator's own sheet: `name, agency, acres, contained`, and any of a few more columns."""

import re
from collections.abc import Iterator
from typing import get_args

from bot.files.incidents.rows import Row
from core.incidents import Evacuation, Report

NAME = ("name", "incident", "incidentname", "fire", "firename")
AGENCY = ("agency", "unit", "jurisdiction", "agencyunit")
ACRES = ("acres", "size", "acreage", "acresburned", "sizeacres", "totalacres")
CONTAINED = ("contained", "containment", "percentcontained", "pctcontained", "containedpercent")


def read(row: Row) -> Report:
    contained = row.percent(*CONTAINED)
    column = next((key for key in CONTAINED if key in row.table.columns), "")
    if contained and row.table.infer(column, _holds_fractions):
        contained = round(contained * 100, 4)
    over = row.flag("active") is False or row.raw("status").lower() in ("final", "closed", "out", "inactive")
    return Report(
        name=row.text(*NAME) or "",
        source="sheet",
        reported=row.moment("updated", "reported", "asof", "reportdate"),
        started=row.moment("started", "start", "startdate"),
        active=not over and contained != 100,
        agency=row.text(*AGENCY, most=60),
        gacc=row.text("area", "gacc"),
        counties=row.counties("county", "counties"),
        location=row.text("location"),
        acres=row.acres(*ACRES),
        contained=contained,
        structures_threatened=row.count("structuresthreatened", "structures", "threatened"),
        structures_destroyed=row.count("structuresdestroyed", "destroyed"),
        evacuation=_evacuation(row),
        expected_containment=row.day("expectedcontainment"),
        needs=tuple(filter(None, [row.text("needs", "criticalneeds", most=2000)])),
    )


def _holds_fractions(column: Iterator[str]) -> bool:
    """A cell that shows 35% holds 0.35."""
    filled = [cell for cell in column if cell]
    shares = all(re.fullmatch(r"0?[.,]\d+|[01]|1[.,]0+", cell) for cell in filled)
    return shares and any(re.fullmatch(r"0?[.,]0*[1-9]\d*", cell) for cell in filled)


def _evacuation(row: Row) -> Evacuation | None:
    keys = ("evacuation", "evacuations", "evacs")
    said = row.raw(*keys).lower()
    words: dict[str, Evacuation] = {word: word for word in get_args(Evacuation)}
    words |= {"order": "in progress", "warning": "precautionary"}
    if said.removesuffix("s") in words or said in words:
        return words.get(said) or words[said.removesuffix("s")]
    return "in progress" if said != "none" and row.flag(*keys) else None
