"""Linking a group to the one above it."""

import re

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.views import links as views
from bot.workflows import links
from core.reading.typed import CHANNEL

routes = Routes()


def _channel_in(words: str, example: str) -> tuple[str, str]:
    found = CHANNEL.search(words) or re.search(r"\b([CG][A-Z0-9]{6,20})\b", words)
    if found is None:
        raise Refusal(f"Pick the other group's channel from Slack's list, or give its id, as in `{example}`.")
    rest = f"{words[: found.start()]} {words[found.end() :]}"
    return found[1], re.sub(r"^[\s,]*(?:(?:to|as)\b\s*)*", "", rest, flags=re.I).strip()


@routes.command(
    "macs link", COORDINATOR, "Ask to report to the group above; bare, show the links", "[#channel [as NAME]]"
)
def link(turn: Turn, words: str) -> None:
    if words:
        links.ask(turn, *_channel_in(words, "/macs link #calmac as north"))
    else:
        turn.messages.tell(
            "\n".join(views.summary(turn)) or "This group has no links. Ask for one with `/macs link #channel`."
        )


@routes.command("macs unlink", COORDINATOR, "End the link to the group above, or to one below", "[#channel]")
def unlink(turn: Turn, words: str) -> None:
    links.unlink(turn, _channel_in(words, "/macs unlink #north")[0] if words else "")


@routes.button("link.accept", COORDINATOR)
def accept(turn: Turn, value: str) -> None:
    link_id, _, area = value.partition(" ")
    links.accept(turn, links.link_to_us(turn, link_id), area)


@routes.button("link.decline", COORDINATOR)
def decline(turn: Turn, value: str) -> None:
    links.decline(turn, links.link_to_us(turn, value))
