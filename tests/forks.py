"""Starts `serve` processes by forking one that has done its imports, so that a run can afford hundreds of them.

Each line of input is a bot's settings and log file, and is answered with its process id.
"""

import gc
import json
import os
import signal
import sys
import traceback
from dataclasses import replace
from pathlib import Path

from sqlalchemy.orm import configure_mappers

from bot.ops import server
from bot.runtime.pacing import BRISK
from bot.settings import Settings
from bot.store import database, lease
from bot.wiring import build_routes

if __name__ == "__main__":
    build_routes()
    configure_mappers()
    lease.TERM_SECONDS, lease.RENEW_SECONDS = 2, 0.5
    gc.freeze()  # or each child's collections would copy every page
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    for line in sys.stdin:
        settings, log = json.loads(line)
        if pid := os.fork():
            print(pid, flush=True)
            continue
        try:
            with Path(log).open("a") as file:
                os.dup2(file.fileno(), 1)
                os.dup2(file.fileno(), 2)
            database.BUSY_SECONDS = settings.pop("busy_seconds", database.BUSY_SECONDS)
            server.run(Settings(**settings), replace(BRISK, doubt=0.3), typeset_in_subprocess=False)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
