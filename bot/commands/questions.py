"""Answering the bot's question with one tap."""

from bot.runtime import questions
from bot.runtime.access import ANYONE
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.foundation import OpenQuestion

routes = Routes()


@routes.button("question.choose", ANYONE)
def choose(turn: Turn, value: str) -> None:
    query_id, _, number = value.partition(":")
    questions.choose(turn, turn.store.get(OpenQuestion, query_id), int(number) if number.isdecimal() else -1)
