"""The doctrine: pure functions and frozen dataclasses, with no Slack, database, clock or file."""

from core import _compat

_compat.install()
