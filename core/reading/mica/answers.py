"""Replies under a MICA vote, and under a resource request."""

import re
from dataclasses import dataclass

from core.reading.mica.orders import areas_in
from core.reading.typed import bare

_ANSWER = re.compile(r"(?:(?P<fill>fill(?:ed)?|approved?)|decline|deny|cancel)\b[\s:,]*(?P<rest>.*)", re.I | re.S)


@dataclass(frozen=True)
class RequestAnswer:
    """`word` is `fill` or `decline`. `details` is the units or the reason, as typed."""

    word: str
    details: str


def areas_to_drop(typed: str) -> tuple[str, ...]:
    """What follows `drop`, split into names. The caller decides whether they are areas."""
    found = re.fullmatch(r"drop\s+([^:?]+)(?::.*)?", bare(typed), re.I | re.S)
    return areas_in(found[1]) if found else ()


def looks_like_request_answer(typed: str) -> bool:
    """True if the text starts with a word that fills or declines a request, even as a question."""
    return bool(_ANSWER.fullmatch(bare(typed)))


def read_request_answer(typed: str, number: int) -> RequestAnswer | None:
    """Reads `fill E61` or `deny: none free`, which may repeat the request's `number`. A question is no answer."""
    text = bare(typed)
    if text.endswith("?") or not (found := _ANSWER.fullmatch(text)):
        return None
    details = re.sub(rf"^(?:(?:request )?#?{number}(?:[\s:,]+|$))?(?:with\s+)?", "", found["rest"], flags=re.I)
    return RequestAnswer("fill" if found["fill"] else "decline", details)
