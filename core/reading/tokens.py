"""A typed line as tokens, and the lexicon that gives them their meaning."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from core.reading.not_counts import NOT_COUNTS

# Work on one line may grow faster than its length, so the length is bounded.
LONGEST_LINE = 2_000
TOO_LONG = f"That line is over {LONGEST_LINE:,} characters. Break it into shorter lines."

_UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBER_WORDS = {word: number for number, word in enumerate(f"{_UNITS} seventeen eighteen nineteen".split())}
NUMBER_WORDS |= {word: number * 10 for number, word in enumerate(_TENS.split(), 2)} | {"fourty": 40}
_MULTIPLES = {"hundred": 100, "thousand": 1000, "dozen": 12}

_PLAIN = str.maketrans(
    dict.fromkeys("‐‑‒–―−", "-")
    | dict.fromkeys("‘’ʼ´", "'")
    | dict.fromkeys('“”"`_\u200b\u200c\u200d\u2060\ufeff\u00ad\ufe0f\u20e3', "")
    | {"—": " - ", "→": "->", "➡": "->", "×": " x ", "_": " ", "[": "(", "]": ")", "\\": "/"}
)
_FRACTION = re.compile("[¼-¾⅐-⅞]")
_EMOJI = re.compile(r"(?<![^\W_]):(?:[a-z][a-z0-9_+-]{0,60}|[+-]1|100):(?![^\W_])")
_ADDRESS = re.compile(r"[@#]\[[A-Z0-9]{1,21}\]|\bhttps?://\S+|(?<!\S)[\w.+-]{1,64}@[a-z][\w-]*\.[\w.]+")
_STRUCK = re.compile(r"(?<![^\s(/*])~(?=\S)[^~]{1,200}(?<=\S)~(?![^\W_])")
_INITIALS = re.compile(r"\b(?:s\.t|i\.a|i\.h\.c|u\.t\.f|n\.a)\b\.?", re.I)
_SHORTENED = re.compile(r"\b(ea|qty|typ|ty|hvy|med|approx|proj)\.", re.I)
_REPEATED = re.compile(r"([()!?*])\1+")
_BULLET = re.compile(r"^(?:[\s>•◦▪▫●○■‣·*]|[-+](?![\d>]))+")
_LIST_LETTER = re.compile(r"^\(?[a-h][.)]\s+(?=\S)", re.I)
_LIST_NUMBER = re.compile(r"^#?\d{1,2}(?:\.\)|\)|\.(?!\d))\s*(?=\S)")
_TOKEN = re.compile(
    rf"""{NOT_COUNTS}
    | (?P<number>(?<![^\W_])(?<![,.])\d{{1,3}}(?:,\d{{3}})+(?!,?\d) | \d+) (?:'?s\b(?!/))?
    | (?P<word>[^\W\d_]+(?:'[^\W\d_]+)*)
    | (?P<mark>[-=]+>|\S)""",
    re.I | re.X,
)
_MARKS = {
    **dict.fromkeys(",&|•·", "break"),
    **dict.fromkeys(";.!?", "stop"),
    **dict.fromkeys(":=-", "link"),
    **dict.fromkeys(("->", "-->", "=>"), "arrow"),
    **{mark: mark for mark in "/()+~<>%$≈"},
}


class Token(NamedTuple):
    """`text` is in lower case. `glued` says that no space comes before it."""

    role: str
    text: str = ""
    value: Any = None
    start: int = 0
    end: int = 0
    glued: bool = False

    def through(self, last: "Token", role: str, value: Any = None) -> "Token":
        """One token in place of those from this one to `last`."""
        text = self.text if last is self else f"{self.text} {last.text}"
        return Token(role, text, value, self.start, last.end, self.glued)

    def meaning(self, role: str, value: Any = None) -> "Token":
        return self.through(self, role, value)


EDGE = Token("edge")


def peek(tokens: Sequence[Token], index: int) -> Token:
    return tokens[index] if 0 <= index < len(tokens) else EDGE


def cleaned(line: str) -> str:
    """Without what phones and Slack add: emoji, mentions, emphasis, bullets, and words that are struck out."""
    text = _ADDRESS.sub(" ", unicodedata.normalize("NFKC", _FRACTION.sub(".5", line)))
    text = _STRUCK.sub(" ", _EMOJI.sub(_keycap, text)).translate(_PLAIN)
    text = _REPEATED.sub(r"\1", _SHORTENED.sub(r"\1 ", text))
    text = _INITIALS.sub(lambda found: found[0].replace(".", "") + "  ", text)
    return _BULLET.sub("", text).replace("*", " ").strip()


def _keycap(emoji: re.Match[str]) -> str:
    """`:three:` is a number, and at the start of a line it numbers a list."""
    number = NUMBER_WORDS.get(emoji[0].strip(":"))
    return " " if number is None else f" {number} " if emoji.start() else f"{number}) "


def unnumbered(text: str, *, lettered: bool = True) -> str:
    """Without its place in a list."""
    if text.startswith("1)") and "(" not in text:
        return re.sub(r"(?<!\S)\d\d?\)", ";", text[2:]).strip()
    return _LIST_NUMBER.sub("", _LIST_LETTER.sub("", text) if lettered else text)


def scan(text: str) -> list[Token]:
    """Numbers, words, marks, and the spans whose digits count nothing. Other symbols are dropped."""
    tokens: list[Token] = []
    for found in _TOKEN.finditer(text):
        role, said = found.lastgroup or "", found[0].lower()
        value = None
        if role == "number":
            digits = found["number"].replace(",", "")
            value = int(digits[:15])
        elif role == "mark" and not (role := _MARKS.get(said, "")):
            continue
        glued = bool(tokens) and tokens[-1].end == found.start()
        tokens.append(Token(role, said, value, found.start(), found.end(), glued))
    return tokens


def spelled_numbers(tokens: Sequence[Token]) -> list[Token]:
    """`twenty-two` and `two hundred and five` become one number each."""
    out: list[Token] = []
    for token in tokens:
        last = peek(out, len(out) - 1)
        if token.role == ")" and _is_said_twice(out[-3:]):
            del out[-2:]
        elif token.role != "word":
            out.append(token)
        elif token.text in _MULTIPLES:
            size = _MULTIPLES[token.text]
            times = out.pop() if last.role == "number" or last.text == "a" else token
            out.append(times.through(token, "number", (times.value if times.role == "number" else 1) * size))
        elif (number := NUMBER_WORDS.get(token.text)) is None:
            out.append(token)
        else:
            joined = len(out) - 1 - (last.text == "and" or (last.text == "-" and last.glued))
            head = peek(out, joined)
            spelled = head.role == "number" and head.text[-1].isalpha() and head.value
            tens = spelled and head.value % 10 == 0 and head.value % 100 >= 20 and last.text != "and"
            if number and ((tens and number < 10) or (spelled and head.value % 100 == 0)):
                out[joined:] = [head.through(token, "number", head.value + number)]
            else:
                out.append(token.meaning("number", number))
    return out


def _is_said_twice(tokens: Sequence[Token]) -> bool:
    """`six (6`."""
    shaped = [token.role for token in tokens] == ["number", "(", "number"]
    return shaped and tokens[0].text[0].isalpha() and tokens[0].value == tokens[2].value


Meaning = tuple[str, Any]


def phrases(listed: str) -> list[str]:
    return [phrase for part in re.split(r"[,\n]", listed) if (phrase := part.strip())]


def meanings(role: str, listed: str | Mapping[Any, str]) -> dict[str, Meaning]:
    """Vocabulary is written as comma-separated phrases, alone or by the value that they stand for."""
    by_value = {None: listed} if isinstance(listed, str) else listed
    return {phrase: (role, value) for value, words in by_value.items() for phrase in phrases(words)}


class Lexicon:
    """Tags the longest known phrase at each place.

    It forgives a slip of the finger in a word of the `fuzzy` roles, and in the words listed in `also`.
    """

    def __init__(self, entries: Mapping[str, Meaning], fuzzy: Sequence[str], also: str) -> None:
        self._entries = {self._key(phrase): meaning for phrase, meaning in entries.items()}
        self._openings = {key[:end] for key in self._entries for end in range(1, len(key) + 1)}
        self._words = {word for key in self._entries for word in key} | {*NUMBER_WORDS, *_MULTIPLES}
        targets = {key[0] for key, (role, _) in self._entries.items() if role in fuzzy and len(key) == 1}
        targets |= set(phrases(also))
        self._targets = sorted(word for word in targets if len(word) >= 4)
        self._spelling = lru_cache(maxsize=4096)(self._respelled)

    @staticmethod
    def _key(phrase: str) -> tuple[str, ...]:
        return tuple(token.text for token in scan(phrase) if token.text not in "-.")

    def _respelled(self, word: str) -> str:
        if word in self._words:
            return word
        for variant in word.replace("'s", "s"), word.removesuffix("'s"), word.replace("'", ""):
            if variant in self._words:
                return variant
        if not 5 <= len(word) <= 20:
            return word
        reach = 2 if len(word) >= 8 else 1
        found = process.extract(word, self._targets, scorer=OSA.distance, score_cutoff=reach, limit=None)
        near = [(far, each) for each, far, _ in found if _may_slip(word, each, far)]
        best = [each for far, each in near if far == min(near)[0]]
        best = [each for each in best if (each,) in self._entries] or best
        senses = {self._entries.get((each,), each.removesuffix("s")) for each in best}
        return max(best, key=len) if len(senses) == 1 else word

    def tag(self, tokens: Sequence[Token]) -> list[Token]:
        out, index = [], 0
        while index < len(tokens):
            first = tokens[index]
            known = [(key, last) for key, last in self._reach(tokens, index) if key in self._entries]
            if known:
                key, index = known[-1]
                role, value = self._entries[key]
                first = Token(role, " ".join(key), value, first.start, tokens[index].end, first.glued)
            out.append(first)
            index += 1
        return out

    def _reach(self, tokens: Sequence[Token], start: int) -> Iterator[tuple[tuple[str, ...], int]]:
        key: tuple[str, ...] = ()
        for index in range(start, len(tokens)):
            token = tokens[index]
            if key and token.text in "-." and token.glued and (peek(tokens, index + 1).glued or len(key[-1]) < 5):
                continue
            key = (*key, self._spelling(token.text) if token.role == "word" else token.text)
            if token.role == "name" or key not in self._openings:
                return
            yield key, index


def _may_slip(typed: str, word: str, slips: int) -> bool:
    """A slip seldom hits the first letter: `resigned` is not `assigned`, nor `struck` a truck."""
    if slips > 1:
        return typed[0] == word[0] and len(word) >= 8
    return typed[0] == word[0] or typed[:2] == word[1::-1] or len(typed) >= 7


def split(tokens: Iterable[Token], *roles: str) -> list[list[Token]]:
    """Each part but the first starts with the token that it was split at."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.role in roles:
            parts.append([])
        parts[-1].append(token)
    return parts


def has(tokens: Iterable[Token], *roles: str) -> bool:
    return any(token.role in roles for token in tokens)
