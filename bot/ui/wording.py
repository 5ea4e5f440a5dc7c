"""Jinja2 wording. Undefined names are errors, and every value is escaped for where it is going."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from jinja2.sandbox import SandboxedEnvironment

from bot.ui.text import Mrkdwn
from core.names import counted, listed


def _environment(**options: Any) -> Environment:
    environment = SandboxedEnvironment(
        loader=PackageLoader("templates", "."),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        **options,
    )
    environment.filters |= {"listed": listed, "counted": counted}
    return environment


_SLACK = _environment(finalize=Mrkdwn.escape)
_PLAIN = _environment()


def wording(template: str, /, **values: Any) -> Mrkdwn:
    """Renders `templates/messages/<template>.j2` for Slack."""
    return Mrkdwn(_SLACK.get_template(f"messages/{template}.j2").render(values).strip())


def plain_wording(template: str, /, **values: Any) -> str:
    """The same for email, pagers and forms, which take text as it is."""
    return _PLAIN.get_template(f"messages/{template}.j2").render(values).strip()


@cache
def script(source: str) -> Template:
    """Words from a plan, with blanks. The result is plain text, so a plan cannot ping a channel."""
    return _PLAIN.from_string(source)
