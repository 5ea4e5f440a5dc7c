"""Giving, listing and ending Red Flag Warnings."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.imports import RedFlagNotice
from bot.views import red_flags as views
from bot.workflows import red_flags
from core.reading.red_flags import read_red_flags

routes = Routes()


@routes.command(
    "macs redflag", SEATED, "List Red Flag Warnings, or record one", usage="[south until Fri 1800 | pasted text]"
)
def red_flag(turn: Turn, rest: str) -> None:
    if rest.lower().partition(" ")[0] in ("", "list", "end", "cancel"):
        turn.messages.tell(views.listing(turn))
        return
    bulletins = read_red_flags(rest, turn.time.local())
    if bulletins.unclear:
        raise Refusal(f"That warning is not recorded. {bulletins.unclear}")
    red_flags.record_typed(turn, bulletins, rest)


@routes.button("redflag.area", SEATED)
def give_area(turn: Turn, value: str) -> None:
    notice_id, _, name = value.partition(":")
    notice, area = turn.store.get(RedFlagNotice, notice_id), turn.plan.area(name)
    if area is None:
        raise Refusal("That is no longer one of this group's areas.")
    red_flags.place(turn, notice, tuple(dict.fromkeys((*notice.areas, area.name))))
    turn.messages.tell(f"Recorded: {red_flags.in_words(turn, notice.bulletin)}{red_flags.where(turn, notice.areas)}")


@routes.button("redflag.end", COORDINATOR)
def end(turn: Turn, value: str) -> None:
    notice = turn.store.get(RedFlagNotice, value)
    red_flags.end(turn, notice)
    turn.messages.tell(f"Ended: {red_flags.in_words(turn, notice.bulletin)}")
