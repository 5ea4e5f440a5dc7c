"""How much is read, and the error for a file that is not."""

MEGABYTE = 1024 * 1024
MOST_BYTES = 20 * MEGABYTE
MOST_UNZIPPED = 100 * MEGABYTE
MOST_ROWS = 50_000
# An import is one transaction, which on SQLite holds up every other write.
MOST_ACTIVE = 5_000
MOST_CELLS = 8_000_000


class Unreadable(Exception):
    """`cause` finishes the sentence "I could not read FILE: …", with no period."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


def megabytes(size: int) -> str:
    return f"{size // MEGABYTE} MB"
