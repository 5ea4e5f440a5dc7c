"""Evacuations in a report's prose. Only one that is clearly current is read; the rest are left for people to rate."""

import re

from core.incidents import Evacuation

_STANDING = re.compile(
    r"evacuation (order|warning)s?\b[\w ,&]{0,40}? (?:are|is|remains?)(?: still| currently| now)? in (?:effect|place)"
)
_HEDGED = re.compile(r"\b(?:no|not|none|if|when|once|until|unless|may|could|should|whether|where|any|previous\w*)\b")
# A statement grows by addition, so one that anywhere ends an evacuation cannot be trusted for the rest.
_ENDED = re.compile(r"\b(?:lifted|rescinded|reduced to|downgraded|repopulat|re-populat|cancell?ed)")


def evacuation_in(prose: str) -> Evacuation | None:
    text = prose.lower()
    if "evacuation" not in text or _ENDED.search(text):
        return None
    sentences = (" ".join(sentence.split()) for sentence in re.split(r"[.!?\n]", text))
    standing = {kind for each in sentences if not _HEDGED.search(each) for kind in _STANDING.findall(each)}
    return "in progress" if "order" in standing else "precautionary" if standing else None
