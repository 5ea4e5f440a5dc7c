"""The prefix with which a 405 reply says whether its figures replace earlier ones that may count the same units."""

import re
from enum import StrEnum


class Overlap(StrEnum):
    UNSTATED = ""
    INSTEAD = "instead"
    ALONGSIDE = "alongside"


_PREFIX = re.compile(rf"({Overlap.INSTEAD}|{Overlap.ALONGSIDE}):\s*", re.I)


def read_overlap(typed: str) -> tuple[Overlap, str]:
    """The prefix of `instead: T3 engines 4/2`, and the text after it."""
    found = _PREFIX.match(typed)
    if found is None:
        return Overlap.UNSTATED, typed
    return next((each for each in Overlap if each == found[1].lower()), Overlap.UNSTATED), typed[found.end() :]
