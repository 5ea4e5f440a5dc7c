"""The MACS 405: opening it, and reporting by reply, button or form."""

from dataclasses import replace

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.ui.forms import Form
from bot.views import resource_status as views
from bot.workflows import collections, resource_status, uploads
from core.drawdown import in_words, overlaps
from core.reading.figures import FigureReading, read_figure_table, read_figures
from core.reading.overlap import Overlap, read_overlap
from core.resources import KINDS, Figure, resource_label

routes = Routes()
REPORTER = SEATED.within("macs")


@routes.command("macs 405", COORDINATOR.within("macs"), "Open a round of resource status")
def open_405(turn: Turn, words: str) -> None:
    collections.open_collection(turn, "405")


def _reports(ctx: Context, text: str) -> bool:
    return read_figures(text) != FigureReading()


@routes.thread("405", REPORTER, is_answer=_reports, withdraw=resource_status.take_back)
def reply(turn: Turn, reply: Reply) -> None:
    """Records figures on the open 405, even if the reply is under an earlier one."""
    collection = collections.require(turn, "405")
    if uploads.take_files_and_warnings(turn, collection, reply):
        return
    others = resource_status.other_agencies(turn)
    if reply.table:
        resource_status.record(turn, collection, read_figure_table(reply.table, others), reply.ts)
    overlap, text = read_overlap(reply.text)
    resource_status.record(turn, collection, read_figures(text, others), reply.ts, overlap)


@routes.button("405.no_change", REPORTER)
def no_change(turn: Turn, value: str) -> None:
    for seat in collections.agencies_of(turn):
        with turn.access.speaking_for(seat if len(turn.access.seats) > 1 else ""):
            resource_status.record(turn, collections.require(turn, "405"), FigureReading(no_change=True))


@routes.form("405.report", REPORTER)
def report_form(ctx: Context, value: str) -> Form:
    collections.require(ctx, "405")
    return views.report_form(ctx)


@routes.submission("405.report")
def report_submitted(turn: Turn, answers: FormSubmission) -> None:
    """`answers.about` is the seat whose figures the form showed. Emptying a box removes that figure."""
    with turn.access.speaking_for(turn.roster.named(answers.about or answers.text("seat")).name):
        rows = {key: _row(key, answers.text(key)) for key in answers.values if key.partition(" ")[0] in KINDS}
        more = _require_clear(
            read_figures(answers.text("more"), resource_status.other_agencies(turn)), answers.text("more"), "more"
        )
        boxed = [figure for figure in rows.values() if figure]
        if answers.about and (doubled := [each for figure in more.figures for each in overlaps(figure, boxed)]):
            raise Refusal(
                f"This may count the same units as “{in_words(doubled[0])}”. Empty that box if this replaces it. "
                "If it adds to it, send it in the 405's thread.",
                field="more",
            )
        stated = [*boxed, *more.figures]
        held = resource_status.figures(turn).get(turn.access.agency, []) if answers.about else []
        shown = [figure for figure in held if views.field_key(figure.kind, figure.type) in rows]
        cleared = [
            old
            for old in shown
            if old.stated.keys() - (rows[views.field_key(old.kind, old.type)] or Figure("")).stated.keys()
        ]
        drawdown = int(answers.text("drawdown")) if answers.text("drawdown") else more.drawdown
        if not (stated or cleared or more.no_change or drawdown is not None):
            raise Refusal("Nothing is filled in. Give at least one figure, such as 12/4.")
        reading = replace(more, figures=tuple(stated), drawdown=drawdown)
        overlap = Overlap.ALONGSIDE if answers.about else Overlap.UNSTATED
        resource_status.record(turn, collections.require(turn, "405"), reading, overlap=overlap, cleared=cleared)
        if turn.questions:
            raise Refusal(f"{turn.questions[0].why} Reply in the 405's thread, where I can ask.")


def _row(key: str, typed: str) -> Figure | None:
    if not typed:
        return None
    kind, _, type_ = key.partition(" ")
    label = resource_label(kind, type_ or None)
    figures = _require_clear(read_figures(f"{label}: {typed}"), typed, key).figures
    if [(figure.kind, figure.type or "") for figure in figures] != [(kind, type_)]:
        raise Refusal(f"This box is for {label} alone, such as 12/4. Put anything else in the last box.", field=key)
    return figures[0]


def _require_clear(reading: FigureReading, typed: str, field: str) -> FigureReading:
    if reading.questions:
        raise Refusal(f"“{reading.questions[0].quote}”: {reading.questions[0].why}", field=field)
    if typed and reading == FigureReading():
        raise Refusal("I find no figures there. Write them as 12/4, or as 12 assigned, 4 available.", field=field)
    return reading
