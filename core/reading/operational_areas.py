"""The operational area at the start of a command, as in `Santa Barbara: wind 30` or `XSB wind 30`."""

import re
from collections.abc import Mapping


def area_named(typed: str, names: Mapping[str, str]) -> tuple[str, str]:
    """The area's id, if one leads the text, and the rest. A name needs its colon: `Orange` may be a day's color."""
    for id, name in names.items():
        lead = rf"\s*(?:{re.escape(id)}\b\s*[:,]?|{re.escape(name)}(?: county)?\s*(?::|$))"
        if found := re.match(lead, typed, re.I):
            return id, typed[found.end() :]
    return "", typed
