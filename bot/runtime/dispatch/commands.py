"""Typed commands, whether by slash, by mention or behind a button."""

import re

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.routes import Command, Routes
from bot.runtime.turn import Turn
from bot.ui.blocks import Button, runs
from core.names import nearest

_FOR = re.compile(r"\s*[*_]*for\s+([^:\n]{1,70}):[*_]*\s*", re.I)


def find(routes: Routes, text: str) -> tuple[Command, str] | None:
    """The command with the most words that `text` starts with, and the rest. A leading `macs` is optional."""
    text = re.sub(r"^\s*/?(?:macs\b\s*)?/?", "", text, flags=re.I) or "help"
    words = list(re.finditer(r"[^\s:]+", text[:100]))[:4]
    for count in range(len(words), 0, -1):
        name = " ".join(word[0].lower() for word in words[:count]).replace("roll call", "rollcall")
        if command := routes.commands.get(name) or routes.commands.get(f"macs {name}"):
            return command, text[words[count - 1].end() :].lstrip(" :").strip()
    return None


def spoken_for(ctx: Context, text: str) -> tuple[str, str]:
    """Splits `for BLM: concur` into the seat and the words. Other text comes back whole, with no seat."""
    found = _FOR.match(text)
    if found and (seat := ctx.roster.find(found[1])):
        return seat.name, text[found.end() :]
    if found and ctx.access.coordinates and nearest(found[1], (seat.name for seat in ctx.roster.seats)):
        ctx.roster.named(found[1])  # refuses, and offers the seat that was meant
    return "", text


def run(turn: Turn, text: str, *, form_opened: bool) -> None:
    """Runs a typed command.

    `form_opened` is true if a bare command has already opened its form. A mention has no trigger to open one with, so
    it gets a button.
    """
    routes, seat = turn.services.routes, ""
    if turn.in_group:
        seat, spoken = spoken_for(turn, re.sub(r"^macs\s+", "", text))
        if seat and not find(routes, spoken):
            raise Refusal(f"Reply `for {seat}: {spoken}` in the thread of the card that it answers.")
        text = spoken if seat else text
    found = find(routes, text)
    if found is None or (found[1] and not found[0].usage):
        raise _mistyped(routes, text)
    command, rest = found
    with turn.access.speaking_for(seat):
        turn.access.require(command.who)
        if command.opens_form(rest):
            if seat or not form_opened:
                turn.messages.tell(
                    f"`/{command.words}` needs details.", [Button("Open the form", command.form, rest, "primary")]
                )
            return
        command.run(turn, rest)
    if not turn.messages.answered:
        turn.messages.tell("Done.")


def _mistyped(routes: Routes, text: str) -> Refusal:
    words = text.removeprefix("macs ").split()
    names = {name.removeprefix("macs "): name for name in routes.commands}
    for count in (2, 1):
        candidates = [name for name in names if len(name.split()) == count <= len(words)]
        if guess := nearest(" ".join(words[:count]), candidates):
            command = routes.commands[names[guess]]
            meant = " ".join([command.words, *(words[count:] if command.usage else ())])
            return Refusal(f"I do not know `{text}`. Did you mean `/{meant}`?", buttons=[runs(f"/{meant}", meant)])
    return Refusal(f"I do not know `{text}`.", buttons=[runs("Show help", "macs help")])
