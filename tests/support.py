"""What several test modules share."""

import io
import itertools
from datetime import timedelta

from pypdf import PdfReader

from bot.runtime.clock import Clock
from tests.typesetting import opened

AGENCIES = ["CAL FIRE", "Cal OES", "Contract Counties", "BIA", "BLM", "FWS", "USFS", "NPS"]
CHECK_MARK, QUESTION = {"white_check_mark"}, {"question"}


class StillClock(Clock):
    """It moves a microsecond at each look, so what falls due depends on the test and not on the machine's speed."""

    def __init__(self, start):
        super().__init__()
        self._start, self._looks = start, itertools.count()

    def now(self):
        return self._start + self._ahead + timedelta(microseconds=next(self._looks))

    @property
    def moved_to(self):
        """The time, without the looks."""
        return self._start + self._ahead

    def go_on_from(self, now, moved_to):
        """Takes up where another clock left off."""
        self._ahead = moved_to - self._start
        self._looks = itertools.count((now - moved_to) // timedelta(microseconds=1))


def concur(room, vote, seats=AGENCIES):
    for seat in seats:
        room.rep(seat).taps(vote, "Concur")


def file_named(room, *words):
    """The latest upload whose name holds all the words."""
    return opened([content for name, content in room.files.items() if all(word in name for word in words)][-1])


def pdf_text(content):
    pages = PdfReader(io.BytesIO(opened(content))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).replace("\u200b", "").split())
