"""The one place where text is escaped for Slack.

A plain `str` is always somebody's words and is escaped on its way out. Only `Mrkdwn` passes as it is.
"""

import re
from collections.abc import Iterable
from typing import Any, Self

from markupsafe import Markup

from core.reading.typed import CHANNEL, PERSON


class Mrkdwn(Markup):
    """Our own markup. `format`, `join` and `+` escape whatever is put into it."""

    __slots__ = ()

    @classmethod
    def escape(cls, s: Any, /) -> Self:
        if isinstance(s, cls):
            return s
        text = str(s).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("```", "'''")
        return cls(CHANNEL.sub(r"<#\1>", PERSON.sub(r"<@\1>", text)))


def bold(text: object) -> Mrkdwn:
    return Mrkdwn("*{}*").format(text)


def lines(parts: Iterable[str]) -> Mrkdwn:
    """One part a line; empty parts are left out."""
    return Mrkdwn("\n").join(part for part in parts if part)


def bullets(parts: Iterable[str]) -> Mrkdwn:
    return lines(Mrkdwn("• {}").format(part) for part in parts if part)


def labeled(label: str, text: str) -> Mrkdwn:
    """`*Label:* text`, or nothing when there is no text."""
    return Mrkdwn("*{}:* {}").format(label, text) if text else Mrkdwn()


def quoted(text: str, most: int = 300) -> Mrkdwn:
    return lines(Mrkdwn("> {}").format(line) for line in clip(text, most).splitlines())


def clip(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def clip_markup(markup: str, most: int) -> str:
    """Shortens escaped text without cutting through a mention or an entity."""
    if len(markup) <= most:
        return str(markup)
    return re.sub(r"<[^>]*$|&\w{0,3}$", "", str(markup)[: most - 1]) + "…"
