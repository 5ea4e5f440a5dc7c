"""Typesetting in a process of its own. Typst never gives back its memory, and a server runs for months."""

from __future__ import annotations

import json
import subprocess
import sys
from typing import TYPE_CHECKING

from bot.files.documents import render, typeset

if TYPE_CHECKING:
    from bot.store.tables.foundation import Document

LONGEST_SECONDS = 600


def render_in_subprocess(document: Document) -> bytes:
    kind = document.name.rpartition(".")[2]
    if kind not in ("pdf", "png") or "base64" in document.data:
        return render(document)
    job = json.dumps([document.template, document.data, kind]).encode()
    # With -P nothing is imported from the working directory. Its own session keeps Ctrl-C from it.
    command = [sys.executable, "-P", "-m", __name__]
    made = subprocess.run(command, input=job, capture_output=True, timeout=LONGEST_SECONDS, start_new_session=True)
    if made.returncode:
        raise RuntimeError(f"typesetting exited {made.returncode}: {made.stderr.decode(errors='replace')[-1_000:]}")
    return made.stdout


if __name__ == "__main__":
    sys.stdout.buffer.write(typeset(*json.load(sys.stdin.buffer)))
