"""The two ways in, Socket Mode and HTTP, and the pages that a monitor reads."""

import logging
import threading
from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Any

from slack_bolt import App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_bolt.adapter.wsgi import SlackRequestHandler
from slack_sdk.errors import SlackApiError
from waitress.server import create_server

from bot.errors import SetupError
from bot.runtime.slack_api import Unreachable
from bot.settings import Settings

log = logging.getLogger(__name__)
# A page's status code, content type and body.
Page = Callable[[], tuple[int, str, bytes]]
# The library gives a connection up after four unanswered pings. Taps and commands are lost until it does.
PING_SECONDS = 2
_LARGEST_REQUEST = 4 * 2**20
_BAD_APP_TOKEN = (
    *("invalid_auth", "not_authed", "not_allowed_token_type", "missing_scope"),
    *("token_revoked", "token_expired", "account_inactive"),
)


class WebServer:
    """The HTTP server. Until `serve_slack` is called it answers Slack with 503, and Slack sends its events again."""

    def __init__(self, settings: Settings, pages: dict[str, Page]) -> None:
        self._settings, self._pages = settings, pages
        self._slack: SlackRequestHandler | None = None
        limits: dict[str, Any] = {
            "connection_limit": 900,
            "max_request_body_size": _LARGEST_REQUEST,
            "asyncore_use_poll": True,
        }
        try:
            self._server: Any = create_server(self, host=settings.host, port=settings.port, threads=32, **limits)
        except (OSError, ValueError) as error:
            raise SetupError(
                f"HOST and PORT ({settings.host}:{settings.port}) cannot be listened on: {error}"
            ) from None

    def serve_slack(self, app: App) -> None:
        self._slack = SlackRequestHandler(app)

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ["PATH_INFO"]
        status, kind, body = 404, "text/plain", b"not found\n"
        # With no signing secret nothing can be verified, so nothing is taken over HTTP.
        if path == "/slack/events" and self._settings.slack_signing_secret:
            try:
                if self._slack:
                    return self._slack(environ, start_response)
                status, body = 503, b"starting\n"
            except (ValueError, AttributeError, TypeError):
                status, body = 400, b"not a request from Slack\n"  # Bolt parses a body before it checks the signature
        elif path in self._pages:
            status, kind, body = self._pages[path]()
        start_response(f"{status} {HTTPStatus(status).phrase}", [("Content-Type", kind)])
        return [body]

    def start(self) -> None:
        threading.Thread(target=self._server.run, name="http", daemon=True).start()

    def stop(self) -> None:
        """Lets the requests in progress finish."""
        self._server.task_dispatcher.shutdown()


class Socket:
    def __init__(self, app_token: str, app: App, connected: Callable[[], None]) -> None:
        self._handler = SocketModeHandler(app, app_token, concurrency=32, ping_interval=PING_SECONDS)
        self._handler.client.proxy = app.client.proxy
        self._connected = connected
        self._handler.client.message_listeners.append(self._greeted)

    def _greeted(self, client: Any, message: dict[str, Any], raw: str | None) -> None:
        """Reports each new connection, since events can go missing between two."""
        if message.get("type") == "hello":
            self._connected()

    @property
    def is_connected(self) -> bool:
        return self._handler.client.is_connected()

    def drop_if_dead(self) -> None:
        """Drops the connection after one failed ping, so that it reconnects. The library would wait for five."""
        session = self._handler.client.current_session
        if session and session.consecutive_check_state_error_count and session.is_active():
            session.disconnect()

    def start(self) -> None:
        """Connects. From then on the library reconnects by itself."""
        try:
            self._handler.client.connect()
        except SlackApiError as error:
            cause = str(error.response.get("error"))[:100]
            if cause in _BAD_APP_TOKEN:
                raise SetupError(f"SLACK_APP_TOKEN was refused by Slack: {cause}") from None
            raise Unreachable(f"apps.connections.open: {cause}") from None
        except OSError as error:
            raise Unreachable(f"apps.connections.open: {error}") from None

    def stop(self) -> None:
        self._handler.client.close()
