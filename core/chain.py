"""The journal's hash chain. It needs nothing but the entries, so an exported journal can be checked anywhere."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class JournalLine:
    """One entry as it is hashed and exported. `at` is UTC to the microsecond, and `details` is JSON text."""

    number: int
    at: str
    user: str
    seat: str
    entered_for: str
    action: str
    details: str
    hash: str = ""


def seal(line: JournalLine, previous: str) -> str:
    fields = [previous, line.number, line.at, line.user, line.seat, line.entered_for, line.action, line.details]
    return hashlib.sha256(json.dumps(fields).encode()).hexdigest()


def first_fault(lines: Iterable[JournalLine], first: int, previous: str, last: int, head: str) -> str | None:
    """Checks entries `first` to `last`, which follow the hash `previous` and should end at `head`."""
    expected = first
    for line in lines:
        if line.number != expected:
            return f"entry {expected} is missing" if line.number > expected else f"entry {line.number} is out of place"
        if seal(line, previous) != line.hash:
            return f"entry {line.number} ({line.action}, {line.at}) was altered"
        previous, expected = line.hash, expected + 1
    if expected <= last:
        return f"entry {expected} is missing"
    if expected > last + 1:
        return f"entry {last + 1} was added afterward"
    return None if previous == head else f"entry {last}, the last, was altered or replaced"
