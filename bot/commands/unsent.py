"""Seeing what could not be sent, and sending it again."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.views.unsent import report
from bot.workflows import delivery
from core.names import counted

routes = Routes()


@routes.command("macs unsent", COORDINATOR, "Show what could not be sent, and try it again", "[retry|discard]")
def unsent(turn: Turn, words: str) -> None:
    match words.lower():
        case "":
            turn.messages.tell(report(turn))
        case "retry":
            _report(turn, "unsent.retried", delivery.retry_failed(turn), "Trying {} again.")
        case "discard":
            _report(turn, "unsent.discarded", delivery.discard_failed(turn), "Discarded {}.")
        case _:
            raise Refusal("Type `/macs unsent`, `/macs unsent retry` or `/macs unsent discard`.")


def _report(turn: Turn, action: str, count: int, wording: str) -> None:
    if not count:
        raise Refusal("Nothing is unsent.")
    turn.journal.record(action, count=count)
    turn.messages.tell(wording.format(counted(count, "message")))
