"""Reading one `/mica` order, whether typed as a command or in the board's thread."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from core.names import fold, listed
from core.reading.mica.names import EMERGENCY, emergency_name, only_units, units_in
from core.reading.typed import Choice, Question, bare

EXAMPLES = {
    "propose": "propose 2 Flooding: AREA, AREA",
    "add": "add AREA",
    "level": "level 3: your reason",
    "branches": "branches",
    "end": "end",
    "area": "area 71 supervisor C7100 @person, staging Station 61, icp Station 61, net Tac 5, cad 1234",
    "ops": "ops @person",
    "command": "command @person",
    "stage": "stage 71 E61 E361",
    "report": "report 71 Main Street, water in a home",
    "correct": "correct 71-1 Church Street, water in a home",
    "assign": "assign 71-1 E61 E361",
    "move": "move E61 to 71-2",
    "arrived": "arrived E361",
    "ic": "ic 71-1 E361",
    "conditions": "conditions 71-1 water in a home, can handle",
    "return": "return E61",
    "release": "release E61",
    "lend": "lend E61: medical aid on Main Street",
    "close": "close 71-1",
    "reopen": "reopen 71-1",
    "extract": "extract 71-1: your reason",
    "request": "request 71 two Type 3 engines",
    "fill": "fill 1 E61 E361",
    "decline": "decline 1: your reason",
    "show": "show 71",
    "record": "record",
}
_FIELDS = {
    "lead": r"(?:division |group )*supervisor|sup|divs|(?:branch )?director",
    "staging": r"staging(?: area)?",
    "command_post": r"icp|cp|(?:incident )?command post",
    "net": r"(?:tac(?:tical)? )?net|freq(?:uency)?",
    "cad": r"cad(?: number| no\.?| #)?|incident number",
}
_KEY = re.compile("|".join(rf"(?P<{key}>{words})(?![\w-])" for key, words in _FIELDS.items()), re.I)
WORD = re.compile(r"[\s•*_`]*(?:/?mica\s+)?([a-z]+)(?![\w'’-])[*_`]*(.*)", re.I | re.S)
_KIND = re.compile(r"(?:(?:div(?:ision)?|branch|incident|emergency)(?![a-z])\.?\s*)?#?", re.I)
_NUMBERED = re.compile(rf"({EMERGENCY}(?![\w-])|\d{{1,6}}(?!\w|-\w))(.*)", re.I | re.S)
_LATER = re.compile(r"(?:if|when|once|after|unless|until|later|tomorrow|not|is|was|(?:in|at) \d+)\b", re.I)
_APART = " \t\n,:;–—-"


@dataclass(frozen=True)
class MicaOrder:
    """`target` is the number of an area, an emergency or a request. `areas` are as typed, or numbers."""

    word: str
    target: str = ""
    units: tuple[str, ...] = ()
    text: str = ""
    areas: tuple[str, ...] = ()
    details: Mapping[str, str] = field(default_factory=dict)
    typed: str = field(default="", compare=False)


class _Unclear(Exception):
    def __init__(self, why: str, *choices: Choice) -> None:
        self.why, self.choices = why, choices


def read_order(typed: str, names: Mapping[str, str]) -> MicaOrder | Question:
    """One order. `names` maps each folded name of a division or branch to its number."""
    found = WORD.fullmatch(typed)
    word = found[1].lower() if found else ""
    if not found or word not in EXAMPLES:
        return Question(typed, f"Start with one of {listed(EXAMPLES, 'or')}.")
    try:
        return replace(_read(word, found[2].strip(_APART).rstrip("`*_"), names), typed=typed)
    except _Unclear as unclear:
        return Question(typed, f"{unclear.why} Type it as in `{EXAMPLES[word]}`.", unclear.choices)


def _read(word: str, rest: str, names: Mapping[str, str]) -> MicaOrder:
    match word:
        case "branches" | "end" | "record" | "ops" | "command":
            return MicaOrder(word, text=rest)
        case "propose" | "level" | "add":
            return _proposal(word, rest)
        case "return" | "release" | "arrived":
            return _whereabouts(word, rest, names)
        case "lend":
            return _loan(rest, names)
        case "report":
            place = re.sub(r"^(?:in|for)\s+", "", rest, flags=re.I)
            target, wording = target_of(place, names, set_apart)
            return MicaOrder(word, target, text=wording if target else rest)
        case "stage" | "assign" | "move":
            return _movement(word, rest, names)
    target, rest = target_of(re.sub(r"^out\s+", "", rest, flags=re.I) if word == "close" else rest, names)
    if not target and (word != "show" or rest):
        raise _Unclear("I cannot tell which one that is for.")
    match word:
        case "area":
            return MicaOrder(word, target, details=_details(rest))
        case "ic" | "fill":
            return MicaOrder(word, target, _units(rest) if rest or word == "ic" else ())
        case "request" if (source := re.match(r"from\s+(.*)", rest, re.I | re.S)) and target_of(source[1], names)[0]:
            number, wanted = target_of(source[1], names)
            return MicaOrder(word, target, text=wanted, areas=(number,))
        case "close" if re.match(rf"(?:and\s+|&\s*)?{EMERGENCY}", rest):
            every = [target, *map(emergency_name, re.findall(EMERGENCY, rest))]
            choice = Choice(f"Close {listed(every)}", "\n".join(f"close {name}" for name in every))
            raise _Unclear("That names more than one emergency.", choice)
        case "close" if _LATER.match(rest):
            raise _Unclear("I close an emergency now or not at all.", Choice("Close it now", f"close {target}"))
    return MicaOrder(word, target, text=rest)


def set_apart(after: str) -> bool:
    """True if a comma, colon or dash follows a name. Without one, Georgetown Road need not be in Georgetown."""
    return bool(re.match(r"\s*(?:[,:]|$)|\s+[–—-]\s", after))


def target_of(text: str, names: Mapping[str, str], fits: Callable[[str], bool] = lambda after: True) -> tuple[str, str]:
    """The number or name that the text starts with, and the rest. With neither, all of it is the rest."""
    named = text[kind.end() :] if (kind := _KIND.match(text)) else text
    if found := _NUMBERED.fullmatch(named):
        return emergency_name(found[1]), found[2].strip(_APART)
    for each in dict.fromkeys((text, named)):
        for word in reversed(list(re.finditer(r"\w+", each[:80]))):
            name, after = fold(each[: word.end()]).removesuffix("division"), each[word.end() :]
            if (number := names.get(name)) and fits(after):
                return number, after.strip(_APART)
    return "", text


def _units(typed: str) -> tuple[str, ...]:
    units, others = units_in(typed)
    if others:
        raise _Unclear(f"“{others[0][:40]}” is not a unit. A unit has letters and a number.")
    if not units:
        raise _Unclear("That names no unit.")
    return units


def _movement(word: str, rest: str, names: Mapping[str, str]) -> MicaOrder:
    """Reads units and their destination, which may come first, or last after `to`."""
    if found := re.fullmatch(r"(.+?)\s(?:to|in|at)\s+(.+)", rest[:2_000], re.I | re.S):
        target, after = target_of(bare(found[2]), names)
        if target and after.lower() in ("", "staging"):
            return MicaOrder(word, target, _units(found[1]))
    target, units = target_of(rest, names)
    if not target and (last := re.search(rf"\s({EMERGENCY})\W*$", rest)):
        target, units = emergency_name(last[1]), rest[: last.start()]
    if not target:
        raise _Unclear("I cannot tell where they go.")
    return MicaOrder(word, target, _units(re.sub(r"^(?:to|staging)\b", "", units, flags=re.I)))


def _whereabouts(word: str, rest: str, names: Mapping[str, str]) -> MicaOrder:
    """In `release E61 from 71-1` the target is where the sender believes the unit to be."""
    rest = re.sub(r"\sto staging\W*$", "", rest, flags=re.I) if word == "return" else rest
    links = {"return": "from|to", "release": "from", "arrived": "at|on"}[word]
    if found := re.fullmatch(rf"(.+?)\s({links})\s+(.+)", rest[:2_000], re.I | re.S):
        target, after = target_of(bare(found[3]), names)
        if "-" in target and found[2].lower() == "to":
            choice = Choice(f"Move to {target}", f"move {' '.join(_units(found[1]))} to {target}")
            raise _Unclear(f"{target} is an emergency, and a unit returns to staging.", choice)
        if target and after.lower() in ("", "staging"):
            return MicaOrder(word, target, _units(found[1]))
    return MicaOrder(word, units=_units(rest))


def _loan(rest: str, names: Mapping[str, str]) -> MicaOrder:
    words = rest.split()
    for count in range(min(len(words), 20), 0, -1):
        units = only_units(" ".join(words[:count]))
        if units and not any(word.endswith(":") for word in words[: count - 1]):
            call = re.sub(r"^(?:to|for)\s+", "", " ".join(words[count:]), flags=re.I)
            target, after = target_of(bare(call), names)
            if not after and ("-" in target or target in names.values()):
                choice = Choice(f"Move to {target}", f"move {' '.join(units)} to {target}")
                raise _Unclear(f"{target} is inside the plan, and a unit is lent to an unrelated call.", choice)
            return MicaOrder("lend", units=units, text=call)
    raise _Unclear("That names no unit.")


def _proposal(word: str, rest: str) -> MicaOrder:
    if word == "add":
        areas, _, reason = rest.partition(":")
        return MicaOrder(word, text=reason.strip(), areas=_areas(areas))
    found = re.fullmatch(r"(?:level\s*|l)?([123]|i{1,3})\b(.*)", rest, re.I | re.S)
    if not found:
        raise _Unclear("Start with the level: 1, 2 or 3.")
    level, rest = found[1] if found[1].isdecimal() else str(len(found[1])), found[2].strip(_APART)
    if word == "level":
        return MicaOrder(word, level, text=rest)
    reason, _, areas = rest.rpartition(":")
    if not reason.strip():
        raise _Unclear("Give the reason, a colon, and then the areas or `all`.")
    return MicaOrder(word, level, text=reason.strip(), areas=_areas(areas))


def areas_in(typed: str) -> tuple[str, ...]:
    parts = (bare(part) for part in re.split(r"[,;&\n]|\band\b|(?<=\d)\s+(?=\d|div)", typed, flags=re.I))
    return tuple(filter(None, parts))


def means_all_areas(typed: str, count: int) -> bool:
    """True for `all`, `all areas`, or `all 13` in a plan with that `count` of divisions."""
    return fold(typed) in ("all", "allareas", "alldivisions", f"all{count}")


def page_in(typed: str) -> int:
    """The page that `show 71 page 2` asks for, given the words after the area. The default is the first."""
    found = re.search(r"[0-9]{1,4}", typed)
    return int(found[0]) if found else 1


def _areas(typed: str) -> tuple[str, ...]:
    if not (areas := areas_in(typed)):
        raise _Unclear("That names no area.")
    return areas


def _details(text: str) -> dict[str, str]:
    """Reads an area's details. A part with no key continues the one before it, as in an address with a comma."""
    details: dict[str, str] = {}
    key = ""
    for part in filter(None, (each.strip() for each in re.split(r"[,;\n]", text))):
        if found := _KEY.match(part):
            key = str(found.lastgroup)
            details[key] = re.sub(r"^(?:is|at)\s+", "", part[found.end() :].strip(" :="))
        elif re.fullmatch(r"(?:\w+ )?tac ?\d+", part, re.I) and "net" not in details:
            key, details["net"] = "net", part
        elif key and key not in ("net", "cad") and not re.match(r"[\w ]+[:=]|tac\b", part, re.I):
            details[key] += f", {part}"
        else:
            raise _Unclear(f"I cannot tell what “{part[:40]}” is.")
    for key, value in details.items():
        others = "staging|icp|cad|supervisor" + "|net" * (key != "net")
        if not value or re.search(rf"\b(?:{others})[\s:=]+(?!area\b)\w", value, re.I):
            raise _Unclear("Give each item a value, and put a comma between items.")
    return details
