"""Finding the orders in a message of several lines, among chatter and radio talk."""

import re
from collections.abc import Iterator, Mapping

from rapidfuzz.distance import DamerauLevenshtein

from core.reading.mica.names import EMERGENCY, emergency_name, only_units, units_in
from core.reading.mica.orders import EXAMPLES, WORD, MicaOrder, read_order, target_of
from core.reading.typed import Choice, Question, bare

_WORDS = "|".join(EXAMPLES)
_MARKER = re.compile(r"^(?:[-–—•◦*]|\d{1,2}[.)])\s+")
_COURTESY = re.compile(rf"^(?:(?:please|pls|ok(?:ay)?|copy|and|then|also|now)\b\W*){{1,3}}(?=(?:{_WORDS})\b)", re.I)
_THANKS = re.compile(r"(?:thanks?(?: you)?|thx)(?: all)?|copy|please", re.I)
_NEXT_ORDER = re.compile(rf"((?:[;,.]| and| then)(?: and| then){{0,2}}) +(?=(?:{_WORDS})\b)", re.I)
_NOT_MEANT = re.compile(r"\b(?:not?|never|if|when|may|might|will|would|could|should|to|did)\b|['’](?:t|ll)\b", re.I)
# Orders that end in free words, and those that end in a list of units.
_WORDED = ("report", "conditions", "correct", "request", "area", "propose")
_LISTS = ("stage", "assign", "return", "release", "arrived", "fill")


def read_reply(typed: str, names: Mapping[str, str], *, is_command: bool = False) -> list[MicaOrder | Question]:
    """Reads one order a line, though words and lists of units may run on.

    Chatter is skipped. With `is_command`, no line is taken for chatter.
    """
    found: list[str | Question] = []
    last = ""
    for line in _lines(typed, names):
        if word := _order_word(line, names) or (_first_word(line) if is_command and not found else ""):
            found.append(line)
            last = word
        elif last in _LISTS and only_units(line):
            found[-1] = f"{found[-1]} {line}"
        elif likely := ("" if is_command else _likely_order(line, names)) or _repeated(last, line, names):
            found.append(Question(line, f"I did not act on that. Do you mean `{likely}`?", (Choice(likely, likely),)))
            last = ""
        elif _THANKS.fullmatch(bare(line)):
            continue
        elif last in _WORDED or (is_command and last):
            found[-1] = f"{str(found[-1]).rstrip(',')}, {line}"
        elif last in _LISTS and units_in(line)[0] and not line.endswith("?"):
            found.append(Question(line, f"I did not act on that. Start each line with its word, such as `{last}`."))
            last = ""
    return [read_order(each, names) if isinstance(each, str) else each for each in found]


def _lines(typed: str, names: Mapping[str, str]) -> Iterator[str]:
    """Splits text into orders: `close 71-1 and release E61` is two. Only a semicolon ends free words."""
    for whole in typed.splitlines():
        line, *rest = _NEXT_ORDER.split(_COURTESY.sub("", _MARKER.sub("", whole.strip())))
        word = _order_word(line, names)
        for joint, part in zip(rest[::2], rest[1::2], strict=True):
            can_end = word and (joint.startswith(";") or word in (*_LISTS, "move", "ic", "close", "reopen"))
            if can_end and _is_plain_order(part, names):
                yield line
                line, word = part, _first_word(part)
            else:
                line += f"{joint} {part}"
        if line.strip("` "):
            yield line


def _first_word(line: str) -> str:
    found = WORD.fullmatch(line)
    return found[1].lower() if found and found[1].lower() in EXAMPLES else ""


def _is_plain_order(text: str, names: Mapping[str, str]) -> bool:
    """Whether it reads as an order that names its units, its emergency or a real area."""
    order = read_order(text, names) if _order_word(text, names) else None
    return isinstance(order, MicaOrder) and bool(order.units or "-" in order.target or order.target in names.values())


def _order_word(line: str, names: Mapping[str, str]) -> str:
    """The word that starts the line, if the line is an order. `close 71-1` is one, and `close call there` is not."""
    found, word = WORD.fullmatch(line), _first_word(line)
    if not (found and word):
        return ""
    rest = bare(found[2])
    if word == "report":
        is_talk = re.match(r"(?:is|was|to|back|when|in|if|received|looks)\b", rest, re.I)
        return "" if is_talk and not _is_place(re.sub(r"^in\s+", "", rest, flags=re.I), names) else word
    if rest.endswith("?") and word not in ("conditions", "request"):
        return ""
    if not rest or rest.startswith(":"):
        return word
    if word in ("ops", "command"):
        return word if re.fullmatch(r"(?:chief\W*)?@\[\w+\]", rest, re.I) else ""
    if word in ("end", "branches", "record"):
        return word if re.fullmatch(r"(?:the )?(?:mica|activation)|please|now", rest, re.I) else ""
    if word == "level":
        return word if re.fullmatch(r"(?:\d|i{1,3})(?:\s*[:,–—-].*)?", rest, re.I) else ""
    names_units = word not in ("add", "area", "show") and units_in(rest)[0]
    is_meant = (word == "propose" and ":" in rest) or re.fullmatch(r"all(?: units)?", rest, re.I)
    names_emergency = word == "close" and re.match(rf"out\D+{EMERGENCY}", rest, re.I)
    return word if names_units or is_meant or names_emergency or target_of(rest, names)[0] else ""


def _is_place(text: str, names: Mapping[str, str]) -> bool:
    """Whether it starts with an emergency or a real area, and not with a house number or a road's name."""
    target = target_of(text, names, lambda after: after.lstrip().startswith(":"))[0]
    return "-" in target or target in names.values()


def _repeated(word: str, line: str, names: Mapping[str, str]) -> str:
    """The order that a line may mean by repeating the last word: under `report 71 …`, `73 …` may be a report."""
    fits = word in ("report", "conditions", "request", "area", "stage", "assign", "close")
    is_count = re.match(r"\d [a-z]{2}", line)
    return f"{word} {line}" if fits and not is_count and _is_place(line, names) else ""


def _likely_order(line: str, names: Mapping[str, str]) -> str:
    """The order that radio talk, a typo or an order behind other words probably means."""
    text = bare(line)
    if text.endswith("?") or len(text) > 1_000:
        return ""
    if found := re.fullmatch(rf"({EMERGENCY})\W+(?:is\s+)?(?:closed|clear|complete)", text, re.I):
        return f"close {emergency_name(found[1])}"
    if found := re.fullmatch(rf"({EMERGENCY})(?:\s+ic\W+(\w+)|\s*:\s*(.+))", text, re.I):
        return f"{'ic' if found[2] else 'conditions'} {emergency_name(found[1])} {found[2] or found[3]}"
    sent = re.sub(r"^(?:send(?:ing)?|dispatch(?:ing)?|add|put|respond)\s+", "", text, flags=re.I)
    for word, said in (
        ("assign", rf"(?:responding |en ?route |assigned )?(?:to|on) (?P<to>{EMERGENCY})"),
        ("stage", r"(?:staged (?:in|at)|to) (?:div(?:ision)? )?(?P<to>\d{1,6})(?: staging)?"),
        ("arrived", r"(?:on|at) scene\b.*"),
        ("return", r"returning|available|(?:back |returning |returned )?(?:in|to) staging"),
        ("release", r"released"),
    ):
        found = re.fullmatch(rf"(.+?) (?:is |are )??(?:{said})", sent, re.I)
        if found and (units := only_units(found[1])):
            return " ".join(filter(None, [word, emergency_name(found.groupdict().get("to", "")), *units]))
    found = re.fullmatch(rf"((?:\S+\s+){{1,3}}?)((?:{_WORDS})\b.*)", text, re.I)
    if found and not _NOT_MEANT.search(found[1]) and _is_plain_order(found[2], names):
        return found[2]
    first, _, rest = text.partition(" ")
    slips = [word for word in EXAMPLES if len(word) > 3 and DamerauLevenshtein.distance(first.lower(), word) == 1]
    is_slip = len(slips) == 1 and sent == text and re.match(r"[A-Za-z]{0,3}-?\d", rest)
    return f"{slips[0]} {rest}" if is_slip else ""
