"""Typesetting put off until a test opens the file. Until then, the file holds what Typst would be given."""

import json

from tests.internals import typeset

_MARK = b"not yet typeset\n"


def put_off(template, data, kind):
    return _MARK + json.dumps([template, data, kind]).encode()


def opened(content):
    """The file as its reader would get it."""
    return typeset(*json.loads(content.removeprefix(_MARK))) if content.startswith(_MARK) else content
