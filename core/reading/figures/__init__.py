"""Figures for the MACS 405, typed or in a table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.names import fold
from core.reading.cells import blocks_of
from core.reading.figures.columns import is_header
from core.reading.figures.entries import any_type, settle, topic
from core.reading.figures.lines import DRAWDOWN, FigureReply
from core.reading.figures.tables import NO_TABLE, read_table
from core.reading.typed import Choice, Question
from core.resources import Figure

_LEVELS = tuple(Choice(f"Drawdown {level}", f"drawdown {level}") for level in (1, 2, 3))


@dataclass(frozen=True)
class FigureReading:
    figures: tuple[Figure, ...] = ()
    questions: tuple[Question, ...] = ()
    no_change: bool = False
    drawdown: int | None = None

    @property
    def topics(self) -> set[str]:
        """Every `Question.topic` that this reading answers, those about an unclear type or a drawdown level too."""
        topics = {each for figure in self.figures for each in (topic_of(figure), any_type(figure.kind))}
        return topics if self.drawdown is None else topics | {DRAWDOWN}


def topic_of(figure: Figure) -> str:
    """The `Question.topic` that this figure answers."""
    return topic(figure.kind, figure.type)


def read_figures(text: str, other_agencies: Sequence[str] = ()) -> FigureReading:
    """A line is recorded whole or asked about. So is one that names any of `other_agencies`."""
    report = FigureReply({fold(name) for name in other_agencies} - {""})
    in_list = len(text.strip().splitlines()) > 1
    for block in blocks_of(text, is_header):
        if not block.rows or not read_table(block.rows, report):
            for line in block.lines:
                report.read(line, in_list=in_list)
    return _reading(report)


def read_figure_table(rows: Sequence[Sequence[str]], other_agencies: Sequence[str] = ()) -> FigureReading:
    """A table with no header that is known is read as text, one row a line."""
    report = FigureReply({fold(name) for name in other_agencies} - {""})
    if read_table(rows, report):
        return _reading(report)
    for row in rows:
        report.read("\t".join(row), in_list=True)
    reading = _reading(report)
    first = next((" | ".join(row)[:200] for row in rows if any(row)), "")
    return reading if reading != FigureReading() else FigureReading(questions=(Question(first, NO_TABLE),))


def _reading(report: FigureReply) -> FigureReading:
    figures, questions = settle(report.lines)
    questions = tuple(replace(each, choices=_LEVELS) if each.topic == DRAWDOWN else each for each in questions)
    return FigureReading(figures, questions, report.no_change, report.drawdown)
