"""Which incident a typed name means."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

_WORD = re.compile(r"[^\W_]+")
_DIGITS = re.compile(r"\d+")
_BRACKET = re.compile(r"[(\[].*", re.S)
_FILLER = {"fire", "fires", "incident", "the", "wildfire"}
_SHORT_FORMS = {"cplx": "complex", "cmplx": "complex", "cx": "complex", "mtn": "mountain", "cyn": "canyon"}
_SHORTEST_PREFIX = 2
_SHORTEST_TYPO = 3


def _words(name: str) -> list[str]:
    words = _WORD.findall(name.casefold().replace("&", " and ").replace("'", "").replace("’", ""))
    return [_SHORT_FORMS.get(word, word) for word in words]


def _without_filler(words: list[str]) -> list[str]:
    return [word for word in words if word not in _FILLER]


class Names:
    """An index of incident names, so that a lookup does not scan them all."""

    def __init__(self, incidents: Iterable[str]) -> None:
        self._whole: dict[str, list[str]] = defaultdict(list)
        self._short: dict[str, list[str]] = defaultdict(list)
        self._openings: dict[str, list[str]] = defaultdict(list)
        self._spellings: dict[str, list[str]] = defaultdict(list)
        for name in dict.fromkeys(incidents):
            whole, unbracketed = _words(name), _words(_BRACKET.sub("", name))
            self._whole["".join(whole)].append(name)
            for key in {"".join(_without_filler(whole)), "".join(_without_filler(unbracketed))} - {""}:
                self._short[key].append(name)
            for key in {"".join(whole), "".join(_without_filler(whole))}:
                self._spellings[key].append(name)
            forms = whole, _without_filler(whole)
            for key in {"".join(words[:end]) for words in forms for end in range(1, len(words) + 1)} - _FILLER:
                self._openings[key].append(name)
        self._sorted = sorted(self._spellings)
        self._typo_keys = [key for key in self._openings if len(key) >= _SHORTEST_TYPO]

    def exactly(self, typed: str) -> list[str]:
        """The incidents that are named in full, apart from case, `Fire` and anything in parentheses."""
        words = _words(typed)
        return list(self._whole.get("".join(words)) or self._short.get("".join(_without_filler(words)), []))

    def may_open(self, typed: str) -> bool:
        """Whether some name starts with these whole words."""
        words = _words(typed)
        return (
            not _without_filler(words)
            or "".join(_without_filler(words)) in self._openings
            or bool(self._prefixed("".join(words)))
        )

    def matching(self, typed: str) -> list[str]:
        words = _words(typed)
        key = "".join(_without_filler(words))
        if not words or (found := self.exactly(typed)) or not key:
            return found if words else []
        # `Fire` ends a name: `Red Fire` is some other fire, and not the start of `Red Bank Fire`.
        closed = words[-1] in _FILLER
        if opened := self._openings.get(key):
            return [name for name in opened if not closed or _is_complex_of(key, name)]
        prefixed = [] if closed else self._prefixed(key)
        return list(dict.fromkeys([*prefixed, *self._with_one_typo(key), *self._with_one_typo("".join(words))]))

    def likely(self, typed: str, most: int = 3) -> list[str]:
        """Names to offer for one that matches none. They are never acted on."""
        key = "".join(_without_filler(_words(typed)))
        if len(key) < _SHORTEST_TYPO:
            return []
        found = process.extract(key, list(self._short), scorer=fuzz.WRatio, score_cutoff=70, limit=most)
        return list(dict.fromkeys(name for near, _, _ in found for name in self._short[near]))[:most]

    def _prefixed(self, key: str) -> list[str]:
        if len(key) < _SHORTEST_PREFIX or key[-1].isdigit():
            return []
        start, end = bisect_left(self._sorted, key), bisect_left(self._sorted, key + "\U0010ffff")
        return [name for spelling in self._sorted[start:end] for name in self._spellings[spelling]]

    def _with_one_typo(self, key: str) -> list[str]:
        """The names one typo away. A wrong digit is not a typo: `Fire 37` is not `Fire 36`."""
        if len(key) < _SHORTEST_TYPO:
            return []
        found = process.extract(key, self._typo_keys, scorer=OSA.distance, score_cutoff=1, limit=None)
        near = [near for near, _, _ in found if _DIGITS.findall(near) == _DIGITS.findall(key)]
        whole = [name for each in near for name in self._short.get(each) or self._whole.get(each, [])]
        return whole or [name for each in near if len(each) > _SHORTEST_TYPO for name in self._openings[each]]


def _is_complex_of(key: str, name: str) -> bool:
    words = _without_filler(_words(_BRACKET.sub("", name)))
    return "".join(word for word in words if word not in ("complex", "lightning")) == key


@lru_cache(maxsize=16)
def _index(incidents: tuple[str, ...]) -> Names:
    return Names(incidents)


def names_of(incidents: Sequence[str]) -> Names:
    return _index(tuple(incidents))


def matches(typed: str, incidents: Sequence[str]) -> list[str]:
    """A name matches in any case, without `Fire` or its parentheses, by a prefix, or with one typo."""
    return names_of(incidents).matching(typed)
