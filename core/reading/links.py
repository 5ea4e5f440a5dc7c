"""The channel that `/macs link` or `/macs unlink` names."""

import re
from dataclasses import dataclass

from core.reading.typed import CHANNEL

_CHANNEL_ID = re.compile(r"\b([CG][A-Z0-9]{6,20})\b")
_FILLER = re.compile(r"^[\s,]*(?:(?:to|as)\b\s*)*", re.I)


@dataclass(frozen=True)
class LinkTarget:
    """`channel` is the other group's id. `name` is what the lower group is to be called there, and may be empty."""

    channel: str
    name: str


def read_link_target(typed: str) -> LinkTarget | None:
    """`#calmac as north`, or the same with the channel's bare id. None if it names no channel."""
    found = CHANNEL.search(typed) or _CHANNEL_ID.search(typed)
    if found is None:
        return None
    rest = f"{typed[: found.start()]} {typed[found.end() :]}"
    return LinkTarget(found[1], _FILLER.sub("", rest).strip())
