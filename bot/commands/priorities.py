"""Proposing the priority list."""

from bot.runtime.access import COORDINATOR
from bot.runtime.routes import Routes, VoteKind
from bot.runtime.turn import Turn
from bot.views import priorities as views
from bot.workflows import priorities

routes = Routes()
routes.votes[priorities.KIND] = VoteKind(priorities.adopt, details=views.draft)


@routes.command("macs 430", COORDINATOR.within("macs"), "Freeze today's ranking and put it to the vote")
def propose(turn: Turn, words: str) -> None:
    priorities.propose(turn)
