"""Errors that are meant for a person to read."""

from collections.abc import Sequence

from bot.ui.blocks import Button


class SetupError(Exception):
    """The operator must fix something. The command line prints it on one line and exits 1."""


class Refusal(Exception):
    """Rolls the turn back, and tells its sender privately why. In a form it shows under `field`."""

    def __init__(self, why: str, *, buttons: Sequence[Button] = (), field: str = "") -> None:
        super().__init__(why)
        self.why = why
        self.buttons = buttons
        self.field = field
