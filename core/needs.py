"""Critical resource needs: block F of the MACS 429."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from core.resources import type_label

# In the order of the form's rows.
CODES = {
    "AF": "Aircraft, Fixed-wing",
    "AR": "Aircraft, Rotor-wing",
    "HC": "Handcrews",
    "BD": "Bulldozers",
    "WE": "Wildland Engines",
    "SE": "Structure Engines",
    "OT": "Other Resources",
    "OH": "Overhead",
}
_NOUNS = {"AF": "fixed wing", "AR": "helicopters", "HC": "crews", "BD": "dozers", "WE": "engines", "SE": "engines"}
_PLURALS = ("helicopters", "crews", "dozers", "engines", "tankers", "tenders", "planes", "trucks")


@dataclass(frozen=True)
class Need:
    """`kind` is the MACS 405 kind that could fill it, if any.

    `what` names what the code alone does not (DIVS, lead plane, water tenders, or the writer's own words).
    `note` is its purpose or place.
    """

    code: str
    type: str | None = None
    count: int | None = None
    teams: bool = False
    kind: str | None = None
    what: str = ""
    note: str = ""

    def __str__(self) -> str:
        noun = self.what or ("air tankers" if self.kind == "air_tanker" else _NOUNS.get(self.code, CODES[self.code]))
        if self.count == 1 and not self.teams and noun.endswith(_PLURALS):
            noun = noun.removesuffix("s")
        count = "" if self.count is None else str(self.count)
        words = (count, "S/T" if self.teams else "", type_label(self.type), noun, f"({self.note})" if self.note else "")
        return " ".join(word for word in words if word)

    @property
    def resource(self) -> tuple[str, str | None, bool, str]:
        """What is asked for, whatever the count."""
        return self.code, self.type, self.teams, self.what.casefold()


def updated(held: Iterable[Need], new: Iterable[Need]) -> tuple[Need, ...]:
    """A later report replaces the needs that it names and leaves the rest. An empty one clears them all."""
    new = tuple(new)
    named = {need.resource for need in new}
    kept = [need for need in held if need.resource not in named] if new else []
    return tuple(need for need in (*kept, *new) if need.count != 0)


def merged(needs: Iterable[Need]) -> list[Need]:
    """Combines needs for the same resource, adding their counts and joining their notes."""
    found: dict[object, Need] = {}
    for need in needs:
        if held := found.get(need.resource):
            count = (held.count or 0) + (need.count or 0) or None
            need = replace(need, count=count, note="; ".join(filter(None, [held.note, need.note])))
        found[need.resource] = need
    return list(found.values())
