"""The grammar of a clause: which status and which resource each count goes with.

    clause = { resource | status | count }
    count  = number [resource] status | status number [resource] | pair [resource]

A resource either leads the counts after it (`engines 4/2`) or trails the one before it (`4 engines`).
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from core.reading.figures.phrasing import COUNTS
from core.reading.resource_words import Resource
from core.reading.tokens import Token, has, peek

UNPAIRED = "I cannot tell which count goes with which status."


class Unreadable(Exception):
    """The line has no likely reading to offer."""


@dataclass
class Count:
    """A number with what its own clause says of it. `joint` is the word or mark before that clause."""

    token: Token
    status: str | None = None
    resource: Resource | None = None
    status_follows: bool = False
    shares_status: bool = False
    status_between: bool = False
    joint: str = ""
    corrects: bool = False


@dataclass(frozen=True)
class Lead:
    """A resource, status or legend that holds for the counts after it. A `remark` expects none."""

    token: Token
    remark: bool = False


Step = Count | Lead


def steps_of(clause: Sequence[Token], *, follows_kind: bool) -> list[Step]:
    """`follows_kind` says that an earlier clause has named a kind."""
    tokens = [token for token in clause if token.role in (*COUNTS, "resource", "status", "legend")]
    counts = {index: Count(token) for index, token in enumerate(tokens) if token.role in COUNTS}
    suffixes = _bind_statuses(tokens, counts)
    trailing = _bind_resources(tokens, counts, suffixes, follows_kind)
    remark = not counts and has(clause, "word", "status", "unchanged", "unknown", "state", "doubt", "follow_up")
    # A legend explains the pairs of its clause, wherever it stands.
    steps: list[Step] = [Lead(token) for token in tokens if token.role == "legend"]
    for index, token in enumerate(tokens):
        if index in counts:
            steps.append(counts[index])
        elif index not in trailing and index not in suffixes.values() and token.role != "legend":
            steps.append(Lead(token, remark))
    return steps


def _bind_statuses(tokens: Sequence[Token], counts: dict[int, Count]) -> dict[int, int]:
    """Gives counts their statuses. Returns, for each count that comes before its status, where that status is."""
    places = [index for index, token in enumerate(tokens) if token.role == "status" or index in counts]
    shape = "".join({"status": "S", "pair": "P"}.get(tokens[index].role, "N") for index in places)
    suffixes: dict[int, int] = {}
    for run in re.finditer(r"(?:N|S(?!S))+S?|S", shape):
        said, held = run[0], places[run.start() : run.end()]
        statuses = [index for index in held if index not in counts]
        if "N" not in said:
            if "P" in shape or (counts and len({tokens[each].value for each in places if each not in counts}) > 1):
                raise Unreadable(UNPAIRED)
            continue
        if statuses and said[0] == said[-1] and (said[0] == "N" or len({tokens[i].value for i in statuses}) > 1):
            raise Unreadable(UNPAIRED)
        for index in held:
            if index in counts and statuses:
                follows = said[-1] == "S"
                status = min(i for i in statuses if i > index) if follows else max(i for i in statuses if i < index)
                counts[index].status, counts[index].status_follows = tokens[status].value, follows
                counts[index].shares_status = len(held) > 2 * len(statuses)
                if follows:
                    suffixes[index] = status
    return suffixes


def _bind_resources(
    tokens: Sequence[Token], counts: dict[int, Count], suffixes: dict[int, int], follows_kind: bool
) -> set[int]:
    """Gives counts the resources that trail them, and returns where those are."""
    places = [index for index, token in enumerate(tokens) if token.role == "resource" or index in counts]
    ends_in_resource = bool(places) and places[-1] not in counts
    trailing: set[int] = set()
    led = False
    for previous, index in zip([-1, *places], places, strict=False):
        if index in counts:
            continue
        count, resource = counts.get(previous), tokens[index].value
        adjacent = previous == index - 1
        owner = counts.get(index + 1)
        if owner and _is_between(tokens, index) and index - 1 not in suffixes.values() and not owner.status_follows:
            owner.resource = resource
            trailing.add(index)
            continue
        if count is None:
            trails = False
        elif suffixes.get(previous, -1) > index or ends_in_resource:
            trails = True
        elif not led:
            trails = adjacent or not (follows_kind or trailing)
            if trails and follows_kind and count.token.role == "pair" and peek(tokens, index + 1).role == "pair":
                trails = False
        elif adjacent and count.token.role != "pair" and not resource.kind and not resource.type:
            raise Unreadable("I cannot tell which of those counts are strike teams.")
        else:
            trails = False
        if count and trails:
            count.resource, count.status_between = resource, previous < suffixes.get(previous, index) < index
            trailing.add(index)
        else:
            led = True
    if ends_in_resource and trailing and not led and not follows_kind:
        # `12 assigned 4 available type 3 engines` names its resource last.
        first = counts[min(counts)]
        if first.resource is None and len(trailing) == 1:
            first.resource = tokens[places[-1]].value
    return trailing


def _is_between(tokens: Sequence[Token], index: int) -> bool:
    """The `S/T` of `assigned S/T 2` belongs to that count alone."""
    resource = tokens[index].value
    return peek(tokens, index - 1).role == "status" and resource == Resource(teams=resource.teams)
