"""Moving an incident in the draft list."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.ui.forms import Form
from bot.views import incidents as views
from bot.workflows import incidents, moves
from core.reading.incident_details import read_move

routes = Routes()
EDITOR = COORDINATOR.within("macs")


@routes.command(
    "macs move",
    EDITOR,
    "Move an incident in the draft list, or put it `back`",
    "NAME RANK: reason",
    form="incident.move",
)
def move(turn: Turn, words: str) -> None:
    found = read_move(words)
    if found is None:
        raise Refusal("Give the incident, its new rank and why, as in `/macs move Creek 1: town threatened`.")
    _move(turn, incidents.named(turn, found.name), found.rank, found.reason)


@routes.form("incident.move", EDITOR)
def move_form(ctx: Context, value: str) -> Form:
    return views.move_form(ctx, value)


@routes.submission("incident.move")
def moved(turn: Turn, answers: FormSubmission) -> None:
    rank = answers.text("rank")
    if rank and not (rank.isdecimal() and len(rank) < 6):
        raise Refusal("Give a rank, such as 1.", field="rank")
    _move(turn, turn.store.get(Incident, answers.text("incident")), int(rank) if rank else None, answers.text("reason"))


def _move(turn: Turn, incident: Incident, rank: int | None, reason: str) -> None:
    moves.move(turn, incident, rank, reason)
    turn.messages.tell(
        f"{incident.name} is now {rank} in the draft." if rank else f"{incident.name} is back where its ratings put it."
    )
