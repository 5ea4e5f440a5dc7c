"""`macsbot read`."""

import json
import sys
from collections.abc import Sequence
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from bot.errors import SetupError

app = typer.Typer()

Json = dict[str, Any]


class Form(StrEnum):
    FIGURES = "405"
    RATINGS = "429"
    NEEDS = "needs"
    PREPO = "prepo"
    INCIDENTS = "incidents"


@app.command()
def read(
    form: Annotated[Form, typer.Argument(help="What the text or file holds.")],
    file: Annotated[Path | None, typer.Argument(help="Text, a sheet or a feed. Standard input if left out.")] = None,
    incident: Annotated[list[str] | None, typer.Option(help="A known incident's name. Repeat it for each.")] = None,
    jsonl: Annotated[bool, typer.Option("--jsonl", help="Read each line, a JSON string, as one reply.")] = False,
) -> None:
    """Print as JSON how the bot reads a reply or a file. It needs no database and no Slack."""
    from bot.files.tables import Unreadable, decode

    incidents = tuple(incident or ())
    name = str(file) if file and str(file) != "-" else ""
    try:
        content = _content(name)
        if jsonl:
            readings = [json.dumps(_of_text(form, text, incidents)) for text in _replies(decode(content))]
        else:
            readings = [json.dumps(_of_file(form, content, name, incidents), indent=2)]
    except Unreadable as cause:
        raise SetupError(f"cannot read {name or 'standard input'}: {cause}") from None
    for reading in readings:
        print(reading)


def _content(name: str) -> bytes:
    """Reads the input up to one byte past the limit, which is enough for the readers to refuse it."""
    from bot.files.limits import MOST_BYTES
    from bot.files.tables import Unreadable

    try:
        if not name:
            return sys.stdin.buffer.read(MOST_BYTES + 1)
        with Path(name).open("rb") as source:
            return source.read(MOST_BYTES + 1)
    except OSError as error:
        raise Unreadable((error.strerror or str(error)).lower()) from None


def _replies(text: str) -> list[str]:
    """A blank line is an empty reply, so that the output keeps in step with the input."""
    from bot.files.tables import Unreadable

    replies = []
    for number, line in enumerate(text.removesuffix("\n").split("\n") if text else [], 1):
        try:
            reply = json.loads(line.strip() or '""')
        except (ValueError, RecursionError):
            reply = None
        if not isinstance(reply, str):
            raise Unreadable(f"line {number} is not a JSON string, in double quotes")
        replies.append(reply)
    return replies


def _of_file(form: Form, content: bytes, name: str, incidents: Sequence[str]) -> Json:
    from bot.files.incidents import read_incidents
    from bot.files.tables import decode, is_sheet, read_rows
    from core.reading.figures import read_figure_table
    from core.reading.ratings import read_rating_table

    if form is Form.INCIDENTS:
        return read_incidents(content, name).as_json()
    if not is_sheet(content, name):
        return _of_text(form, decode(content), incidents)
    rows = read_rows(content, name)
    match form:
        case Form.FIGURES:
            return asdict(read_figure_table(rows))
        case Form.RATINGS:
            return _flat(asdict(read_rating_table(rows, incidents)))
    return _of_text(form, "\n".join(" ".join(row) for row in rows), incidents)


def _of_text(form: Form, typed: str, incidents: Sequence[str]) -> Json:
    from core.reading.figures import read_figures
    from core.reading.needs import read_needs
    from core.reading.preposition import read_as_json
    from core.reading.ratings import read_ratings
    from core.reading.typed import plain, storable

    match form:
        case Form.FIGURES:
            return asdict(read_figures(plain(typed)))
        case Form.RATINGS:
            return _flat(asdict(read_ratings(plain(typed), incidents)))
        case Form.NEEDS:
            return asdict(read_needs(plain(typed)))
        case Form.PREPO:
            return read_as_json(plain(typed))
    return _of_file(form, storable(typed).encode(), "", incidents)


def _flat(reading: Json) -> Json:
    """Puts each rating's criteria beside its incident and period."""
    rows = [{"incident": each["incident"], "period": each["period"], **each["values"]} for each in reading["ratings"]]
    return {**reading, "ratings": rows}
