"""The arguments of `/macs form 405 for BLM` and `/macs position Recorder @person`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from core.names import fold
from core.positions import POSITIONS, STAFF, UNITS
from core.reading.typed import PERSON

_FORM_ALIASES = {"428": "428G", "brief": "briefing", "tables": "xlsx", "excel": "xlsx", "agenda": "423"}
_POSITION_ALIASES = {"Logistics": "Logistic Support", "Driver": "Ground Support", "PIO": "Information Unit"}


@dataclass(frozen=True)
class FormRequest:
    """`typed` is the first word, and `form` the form that it names, or empty if it names none.

    `has_more` is true if any words follow. `agency` is the agency that they name, or empty for all agencies.
    """

    typed: str
    form: str
    has_more: bool
    agency: str


def read_form_request(words: str, forms: Iterable[str]) -> FormRequest:
    typed, _, rest = re.sub(r"^macs\s+", "", " ".join(words.split()), flags=re.I).partition(" ")
    form = ({fold(each): each for each in forms} | _FORM_ALIASES).get(fold(typed), "")
    agency = re.sub(r"^for\s+", "", rest, flags=re.I)
    return FormRequest(typed, form, bool(rest), "" if fold(agency) in ("", "all", "combined") else agency)


def split_position(typed: str) -> tuple[str, str] | None:
    """The position that the text starts with, by its whole name or its first word, and the rest."""
    known = {fold(name): title for title in POSITIONS for name in (title, title.split()[0])}
    known |= {fold(name): title for name, title in (_POSITION_ALIASES | {"Documentation Unit": STAFF[0]}).items()}
    known |= {fold("Situation Unit"): UNITS[0], fold("Situation Assessment"): UNITS[0]}
    words = typed.split()
    for count in (3, 2, 1):
        if count <= len(words) and fold(words[count - 1]) and (title := known.get(fold("".join(words[:count])))):
            return title, " ".join(words[count:])
    return None


def means_vacant(typed: str) -> bool:
    return fold(typed) in ("none", "vacant", "nobody")


def read_holders(typed: str) -> list[str]:
    """Mentions, and the names of people who are not in Slack."""
    names = (name.strip() for name in re.split(r"[,;\n]|\band\b", PERSON.sub(r",\g<0>,", typed)))
    return [name for name in names if name]


def mentioned_users(typed: str) -> list[str]:
    return PERSON.findall(typed)
