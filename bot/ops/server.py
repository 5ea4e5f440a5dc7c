"""Running the bot until it is told to stop."""

import ctypes
import gc
import logging
import platform
import signal
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress

from bot.app import Bot, open_services
from bot.ops.health import OK, Health
from bot.ops.logs import start_logging
from bot.runtime.pacing import Pace
from bot.runtime.slack_api import Unreachable, Wait
from bot.settings import Settings
from bot.slack.serving import Socket, WebServer
from bot.store.database import UNAVAILABLE

log = logging.getLogger(__name__)
# Inside the ten seconds that Docker allows between SIGTERM and SIGKILL.
FINISH_SECONDS = 5
_M_ARENA_MAX = -8  # malloc.h


def run(settings: Settings, pace: Pace | None = None, *, typeset_in_subprocess: bool = True) -> None:
    _share_one_heap()
    start_logging(settings.secrets())
    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stop.set())
    bot = Bot(open_services(settings), pace, typeset_in_subprocess=typeset_in_subprocess)
    health = Health(bot)
    with ExitStack() as running:
        running.callback(bot.stop)
        web = WebServer(settings, health.pages)
        web.start()
        running.callback(web.stop)
        if not _once_slack_answers(bot.start, stop):
            return
        web.serve_slack(bot.receiver.app)
        if settings.slack_app_token:
            health.socket = Socket(settings.slack_app_token.get_secret_value(), bot.receiver.app, bot.catch_up.request)
            running.callback(health.socket.stop)
            if not _once_slack_answers(health.socket.start, stop):
                return
            bot.scheduler.every(1, health.socket.drop_if_dead)
        bot.scheduler.every(2, health.ask_slack)
        gc.freeze()  # what was imported stays, and garbage collection need not pause a reply to scan it
        health.phase = OK
        log.info("ready on %s:%s, %s", settings.host, settings.port, "in Socket Mode" if health.socket else "over HTTP")
        stop.wait()
        # Requests are still stored meanwhile, since Slack never repeats a command or a tap.
        health.phase = "stopping"
        log.info("stopping")
        with suppress(TimeoutError, *UNAVAILABLE):
            bot.settle(FINISH_SECONDS)


def _share_one_heap() -> None:
    """Limits glibc to one heap. By default it spreads threads over many, and each keeps its peak size."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _once_slack_answers(start: Callable[[], None], stop: threading.Event) -> bool:
    """An outage at startup is waited out. Returns False if the bot was stopped first."""
    pause = 0.5
    while not stop.is_set():
        try:
            start()
            return True
        except Wait as wait:
            stop.wait(wait.seconds)
        except Unreachable as error:
            log.warning("Slack cannot be reached at SLACK_API_URL, so the start waits: %s", error)
            stop.wait(pause)
            pause = min(pause * 2, 8)
    return False
