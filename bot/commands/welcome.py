"""Invited to a channel, the bot offers to set it up."""

from bot.runtime.system_events import BotJoinedChannel
from bot.runtime.turn import Turn
from bot.views.welcome import welcome


def offer_setup(turn: Turn, event: BotJoinedChannel) -> None:
    if not turn.in_group:
        turn.messages.say(welcome(turn))
