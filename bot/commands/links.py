"""Linking a group to the one above it."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.views import links as views
from bot.workflows import links
from core.reading.links import LinkTarget, read_link_target

routes = Routes()


def _target(words: str, example: str) -> LinkTarget:
    if target := read_link_target(words):
        return target
    raise Refusal(f"Pick the other group's channel from Slack's list, or give its id, as in `{example}`.")


@routes.command(
    "macs link", COORDINATOR, "Ask to report to the group above; bare, show the links", "[#channel [as NAME]]"
)
def link(turn: Turn, words: str) -> None:
    if words:
        target = _target(words, "/macs link #calmac as north")
        links.ask(turn, target.channel, target.name)
    else:
        turn.messages.tell(
            "\n".join(views.summary(turn)) or "This group has no links. Ask for one with `/macs link #channel`."
        )


@routes.command("macs unlink", COORDINATOR, "End the link to the group above, or to one below", "[#channel]")
def unlink(turn: Turn, words: str) -> None:
    links.unlink(turn, _target(words, "/macs unlink #north").channel if words else "")


@routes.button("link.accept", COORDINATOR)
def accept(turn: Turn, value: str) -> None:
    link_id, _, area = value.partition(" ")
    links.accept(turn, links.link_to_us(turn, link_id), area)


@routes.button("link.decline", COORDINATOR)
def decline(turn: Turn, value: str) -> None:
    links.decline(turn, links.link_to_us(turn, value))
