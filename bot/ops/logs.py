"""Logs as JSON lines, with every secret redacted."""

import json
import logging
import re
import sys
import threading
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

_TOKEN = re.compile(r"\b(?:xox[a-z]|xapp)-[\w-]+|https://hooks\.slack[\w.-]+/\S+|wss?://\S+")


class JsonLines(logging.Formatter):
    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__()
        self._secrets = sorted(secrets, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "at": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": self._clean(record.getMessage()),
        }
        if record.exc_info:
            entry["error"] = self._clean(self.formatException(record.exc_info))
        return json.dumps(entry)

    def _clean(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "[secret]")
        return _TOKEN.sub("[secret]", text)


def start_logging(secrets: Iterable[str]) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines(secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    # A queue of requests is how a burst is absorbed, not a fault.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    # It warns of each poll that is skipped while the last one waits on the database.
    logging.getLogger("apscheduler").setLevel(logging.ERROR)
    # These quote parts of a notice's URL, which no list of whole secrets would catch.
    for name in ("apprise", "urllib3"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    logging.captureWarnings(capture=True)
    sys.excepthook = _uncaught
    threading.excepthook = lambda raised: _uncaught(raised.exc_type, raised.exc_value, raised.exc_traceback)


def _uncaught(*raised: Any) -> None:
    logging.getLogger("bot").critical("an error was not caught", exc_info=raised)
