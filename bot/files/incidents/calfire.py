"""CAL FIRE's incident list, its GeoJSON and its map data as CSV."""

import html
import re

from bot.files.incidents.rows import Row
from core.incidents import Report
from core.reading.evacuations import evacuation_in

_AGENCIES = {
    "CAL FIRE": r"cal ?fire|\bcdf\b",
    "USFS": r"national forest|forest service|\busfs\b|tahoe basin management",
    "NPS": r"national park|\bnps\b",
    "BLM": r"bureau of land|\bblm\b",
    "BIA": r"indian affairs|\bbia\b",
    "FWS": r"u\.?s\.? fish|wildlife refuge|\b(?:us)?fws\b",
}
_COMMITTED = {
    "engines": "engines",
    "crews": "crewsinvolved",
    "dozers": "dozers",
    "helicopters": "helicopters",
    "air tankers": "airtankers",
    "water tenders": "watertenders",
}


def read(row: Row) -> Report:
    contained = row.percent("percentcontained", "incidentcontainment")
    over = row.flag("final", "incidentisfinal") or row.flag("isactive", "active") is False
    unique = row.text("uniqueid", "incidentid")
    return Report(
        name=row.text("name", "incidentname") or "",
        source="CAL FIRE",
        ids=(f"calfire:{unique.lower()}",) if unique else (),
        # Its times are California's, though marked Z.
        reported=row.moment("updated", "incidentdatelastupdate", false_z=True),
        started=row.moment("started", "incidentdatecreated", false_z=True),
        active=not over and contained != 100,
        agency=_agency(row.text("adminunit", "incidentadministrativeunit", most=400) or ""),
        counties=row.counties("counties", "county", "incidentcounty"),
        location=row.text("location", "incidentlocation"),
        latitude=row.degrees("latitude", "incidentlatitude"),
        longitude=row.degrees("longitude", "incidentlongitude"),
        acres=row.acres("acresburned", "incidentacresburned"),
        contained=contained,
        structures_threatened=row.count("structuresthreatened"),
        structures_destroyed=row.count("structuresdestroyed"),
        evacuation=evacuation_in(_prose(row.raw("conditionstatement"))),
        fuel=row.text("fueltype"),
        injuries=row.count("injuries"),
        personnel=row.count("personnelinvolved"),
        committed=tuple((label, count) for label, key in _COMMITTED.items() if (count := row.count(key))),
    )


def _agency(unit: str) -> str | None:
    """The agencies in a sentence about who is in command, in its order; or else the first unit that it names."""
    named = {found.start(): name for name, words in _AGENCIES.items() if (found := re.search(words, unit, re.I))}
    first = re.split(r",| and ", re.sub(r"(?i)^unified command\W*", "", unit))[0].strip()
    if named and min(named) > unit.index(first) + len(first):
        named[0] = re.sub(r" (?:Fire )?Department$", "", first)[:60]
    return "/".join(name for _, name in sorted(named.items())) or first[:60] or None


def _prose(markup: str) -> str:
    lines = re.sub(r"(?i)</?(?:p|br|li|ul|div|tr|h\d)\b[^<>]*>", "\n", markup)
    return html.unescape(re.sub(r"<[^<>]*>", "", lines))
