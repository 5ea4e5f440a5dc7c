"""Ratings and needs for the MACS 429, typed or in a table."""

from collections.abc import Sequence

from core.reading.cells import blocks_of, quoted
from core.reading.incident_names import names_of
from core.reading.ratings.lines import RatingReply
from core.reading.ratings.statements import IncidentNeeds, RatingReading, settle
from core.reading.ratings.tables import NO_TABLE, is_header, read_table
from core.reading.typed import Question

__all__ = ["IncidentNeeds", "RatingReading", "read_rating_table", "read_ratings"]


def read_ratings(text: str, incidents: Sequence[str]) -> RatingReading:
    """A line is recorded whole or asked about. Names come back as `incidents` gives them."""
    reply = RatingReply(names_of(incidents), incidents)
    for block in blocks_of(text, is_header):
        if not block.rows or not read_table(block.rows, reply):
            for line in block.lines:
                reply.read(line)
    return settle(reply.lines)


def read_rating_table(rows: Sequence[Sequence[str]], incidents: Sequence[str]) -> RatingReading:
    """A table with no header that is known is read as text, one row a line."""
    reply = RatingReply(names_of(incidents), incidents)
    if read_table(rows, reply):
        return settle(reply.lines)
    for row in rows:
        reply.read("\t".join(row))
    first = next((quoted(row) for row in rows if any(row)), "")
    return settle(reply.lines) if reply.lines else RatingReading(questions=(Question(first, NO_TABLE),))
