"""A reply for the briefing: `weather: …`, `intel: …` or `Creek: …`, each label holding until the next."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from core.briefing import SECTIONS
from core.names import fold
from core.reading.incident_names import matches
from core.reading.typed import PERSON

_LABEL = re.compile(r"\s*[*_]*([^:\n]{1,130}?)[*_]*\s*:[*_]*(?!\d|//)\s*")
_SECTION_NAMED = {fold(word): key for key, part in SECTIONS.items() for word in (key, part.title, *part.words)}
_FEWEST_WORDS = 6


@dataclass(frozen=True)
class Passage:
    """One labeled part of a reply. `section` is empty if it had no label. `incidents` are those that its label fits."""

    text: str
    section: str = ""
    incidents: tuple[str, ...] = ()

    @property
    def is_chatter(self) -> bool:
        return not self.section and (len(self.text.split()) < _FEWEST_WORDS or self.text.endswith("?"))


@dataclass(frozen=True)
class WriterAssignment:
    """Who writes a section. `people` is empty if `none` was typed."""

    section: str
    people: tuple[str, ...]


def read_assignment(typed: str) -> WriterAssignment | None:
    """`weather @person` or `weather none`. None unless it gives a section, and either people or `none`."""
    people = tuple(dict.fromkeys(PERSON.findall(typed)))
    rest = PERSON.sub(" ", typed).replace(",", " ").lower().split()
    section = section_named(" ".join(word for word in rest if word not in ("none", "to", "and")))
    return None if section is None or bool(people) == ("none" in rest) else WriterAssignment(section, people)


def mentions_red_flag(narrative: str) -> bool:
    return "red flag" in narrative.lower()


def section_named(typed: str) -> str | None:
    return _SECTION_NAMED.get(fold(typed))


def read_narratives(typed: str, incidents: Sequence[str], sections: Collection[str] = SECTIONS) -> list[Passage]:
    """Inside a passage, only one of the writer's `sections` or an incident's whole name starts another.

    So a forecaster's `Winds: …` is not taken as a typo for the Windy Fire.
    """
    found: list[tuple[str, tuple[str, ...], list[str]]] = []
    for line in typed.split("\n"):
        label = _LABEL.match(line)
        section = section_named(label[1]) if label else None
        named = matches(label[1], list(incidents)) if label and not section else []
        if label and found:
            named = [name for name in named if fold(label[1]) in (fold(name), fold(name).removesuffix("fire"))]
        if label and (section or named) and (not found or (section or "incidents") in sections):
            found.append((section or "incidents", tuple(named), [line[label.end() :]]))
        elif found:
            found[-1][2].append(line)
        elif line.strip():
            found.append(("", (), [line]))
    joined: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for section, names, lines in found:
        joined.setdefault((section, names), []).extend(lines)
    return [Passage("\n".join(lines).strip(), *key) for key, lines in joined.items()]
