"""What an upload's name says about it, and typed names made safe for the names of issued files."""

import re

_DOCUMENT_OR_MEDIA = re.compile(r"\.(?:pdf|png|jpe?g|gif|heic|webp|mp[34]|mov|m4a|docx?|pptx?|km[lz])$", re.I)


def is_document_or_media(file_name: str) -> bool:
    """True for a file that is meant for people to open, and holds no data for the bot."""
    return _DOCUMENT_OR_MEDIA.search(file_name) is not None


def hyphenated(name: str) -> str:
    """`CAL FIRE` becomes `cal-fire`. A name with no ASCII letter or digit becomes empty."""
    return re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")


def slug(name: str) -> str:
    """Like `hyphenated`, but at most 40 characters and never empty."""
    return hyphenated(name)[:40].strip("-") or "unnamed"
