"""Offers setup when the bot is invited to a channel that is not a group."""

from bot.runtime.system_events import BotJoinedChannel
from bot.runtime.turn import Turn
from bot.views.welcome import welcome


def offer_setup(turn: Turn, event: BotJoinedChannel) -> None:
    if not turn.in_group:
        turn.messages.say(welcome(turn))
