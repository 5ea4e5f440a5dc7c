"""What is typed on a preposition's order sheet, and the control number that Cal OES gives it."""

import re
from collections.abc import Iterable

from core.names import listed
from core.preposition.numbers import PREFIX
from core.preposition.order_sheet import MOST_OF_A_KIND, ORDERABLE, Item
from core.reading.typed import Question

_ITEM = re.compile(
    r"(?P<count>[0-9]{1,6})(?![0-9])(?:[\s,x]*(?:(?:type|t)[\s-]*(?P<type>[0-9](?:\s?ia)?)|(?P<oes>(?:cal\s*)?oes)"
    r"|local(?:\s+government)?|lg)\b)*(?:[\s,]*(?:at\s|@)\s*(?P<location>.{1,100}))?",
    re.I,
)
# `1 at Goleta, 1 at Station 11` is two places, and must not become one place's name.
_NEXT = re.compile(r"[;\n]|(?:,|\band)\s+(?=[0-9]+\s*(?:at\s|@|type|t[0-9]|oes|local))", re.I)
_CONTROL_NUMBER = re.compile(r"(?:ca[\s-]*)?(?:oes[\s-]*)?([0-9]{4,8})", re.I)


def read_items(kind: str, typed: str) -> list[Item] | Question:
    """Reads one box: `2`, or `1 type 3 OES at Station 11; 1 type 1 at Goleta`."""
    items, known = [], ORDERABLE[kind]
    for part in filter(None, (part.strip() for part in _NEXT.split(typed))):
        if (found := _ITEM.fullmatch(part)) is None:
            return Question(part, "Give a number, then any type and place, as in `2 type 3 at Station 11`.")
        type_ = (found["type"] or "").upper().replace(" ", "")
        if type_ and type_ not in known.types:
            return Question(part, f"The types are {listed(known.types)}." if known.types else "This takes no type.")
        if found["oes"] and not known.oes_has:
            return Question(part, f"The guideline takes a {known.noun} from local government, not from OES.")
        if count := int(found["count"]):
            items.append(Item(kind, count, type_, bool(found["oes"]), (found["location"] or "").strip()))
    if sum(item.count for item in items) > MOST_OF_A_KIND:
        return Question(typed, f"One request takes at most {MOST_OF_A_KIND} of a kind.")
    return items


def as_typed(items: Iterable[Item]) -> str:
    """Wording that `read_items` reads back."""
    return "; ".join(
        f"{item.count}{f' type {item.type}' * bool(item.type)}{' OES' * item.oes}"
        + (f" at {item.location}" if item.location else "")
        for item in items
    )


def means_on_approval(typed: str) -> bool:
    """True if the "Needed from" box asks for the resources as soon as they are approved."""
    return typed.lower() in ("", "now", "asap")


def read_control_number(typed: str) -> str | None:
    """`oes 190094` and `190094` are both CA-OES-190094."""
    found = _CONTROL_NUMBER.fullmatch(re.sub("[‐-―]", "-", typed.strip()))
    return PREFIX + found[1] if found else None
