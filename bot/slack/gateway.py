"""Slack's Web API, with its failures sorted into wait, try again and give up."""

import http.client
import json
import logging
import ssl
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import urlsplit

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError

from bot.errors import Refusal
from bot.runtime.incoming import Upload
from bot.runtime.metrics import Metrics
from bot.runtime.pacing import Pacer
from bot.runtime.slack_api import BadToken, Declined, NotDownloaded, Unreachable, Wait
from bot.settings import Settings
from bot.ui.layout import Json

TIMEOUT_SECONDS = 15
# A form is opened while Slack waits its three seconds for our answer.
FORM_TIMEOUT_SECONDS = 2
# This many failures in a row count as an outage.
OUTAGE_FAILURES = 3
_SLACK_HOSTS = ("slack.com", "slack-gov.com", "slack-files.com")
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_TRANSIENT = ("internal_error", "fatal_error", "service_unavailable", "request_timeout")
_BAD_TOKEN = ("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive")
_JSON_METHODS = ("chat.postMessage", "chat.update", "chat.postEphemeral", "views.open", "views.push", "views.publish")


def _retry_after(headers: Any) -> float:
    try:
        return max(0.0, float({name.lower(): value for name, value in headers.items()}.get("retry-after", 1)))
    except ValueError:
        return 1


class _NoRedirect(urllib.request.HTTPRedirectHandler):
    """A redirect could carry the token to another host."""

    def redirect_request(self, *args: Any, **kwargs: Any) -> None:
        return None


class Gateway:
    """The Web API client. During an outage `trouble` says why, and `recovered` is called when it ends."""

    def __init__(self, settings: Settings, pacer: Pacer, metrics: Metrics | None = None) -> None:
        self.trouble = ""
        self.answered_at = 0.0
        self.recovered: Callable[[], None] = lambda: None
        self._failures = 0
        self._calls = (metrics or Metrics()).slack_calls
        self._token = settings.slack_bot_token.get_secret_value() if settings.slack_bot_token else ""
        self._api = urlsplit(settings.slack_api_url)
        self._pacer = pacer
        tls = ssl.create_default_context() if self._api.scheme == "https" else None
        # No retry handlers: the library's would post twice after a dropped connection.
        options: dict[str, Any] = {"ssl": tls, "retry_handlers": [], "logger": logging.getLogger("slack_sdk.macsbot")}
        options["logger"].setLevel(logging.CRITICAL)  # whoever made the call reports its failure
        self.client = WebClient(self._token, settings.slack_api_url, TIMEOUT_SECONDS, **options)
        self._form_client = WebClient(self._token, settings.slack_api_url, FORM_TIMEOUT_SECONDS, **options)
        is_local = self._api.hostname in _LOOPBACK
        if is_local:
            self.client.proxy = self._form_client.proxy = None
        self._opener = urllib.request.build_opener(_NoRedirect, urllib.request.ProxyHandler({} if is_local else None))

    def pause(self, method: str, channel: str = "") -> float:
        """The seconds left of the last `Retry-After`."""
        return self._pacer.pause(method, channel)

    def call(self, method: str, **arguments: Any) -> Json:
        channel = arguments.get("channel", "")
        if pause := self.pause(method, channel):
            raise Wait(pause)
        try:
            answer = self._call(method, channel, arguments)
        except Unreachable as error:
            self._calls.labels(method, "unanswered").inc()
            self._failures += 1
            if self._failures >= OUTAGE_FAILURES or isinstance(error, BadToken):
                self.trouble = str(error)
            raise
        except (Wait, Declined) as error:
            self._answered(method, "limited" if isinstance(error, Wait) else "declined")
            raise
        self._answered(method, "ok")
        return answer

    def _answered(self, method: str, outcome: str) -> None:
        self._calls.labels(method, outcome).inc()
        was_out, self.trouble = self.trouble, ""
        self._failures, self.answered_at = 0, time.monotonic()
        if was_out:
            self.recovered()

    def _call(self, method: str, channel: str, arguments: dict[str, Any]) -> Json:
        given = {name: value for name, value in arguments.items() if value not in (None, "")}
        client = self._form_client if "trigger_id" in given else self.client
        try:
            if method in _JSON_METHODS:
                answer = client.api_call(method, json=given)
            else:
                answer = client.api_call(method, params=given)
        except SlackApiError as failure:
            raise self._classify(failure.response, method, channel) from None
        except (OSError, http.client.HTTPException) as error:
            raise Unreachable(f"{method}: {error}") from None
        return dict(answer.data) if isinstance(answer.data, dict) else {}

    def _classify(self, response: Any, method: str, channel: str) -> Exception:
        status = getattr(response, "status_code", 500)
        error = str(response.get("error", "")) if status < 500 else f"HTTP {status}"
        if status == 429 or error in ("ratelimited", "rate_limited"):
            seconds = _retry_after(response.headers)
            self._pacer.limited(method, channel, seconds)
            return Wait(seconds)
        if error in _BAD_TOKEN:
            return BadToken(f"SLACK_BOT_TOKEN is refused ({error})")
        is_transient = status != 200 or error in _TRANSIENT or " " in error or not error
        return Unreachable(f"{method}: {error[:100]}") if is_transient else Declined(error)

    def messages(self, method: str, **arguments: Any) -> Iterator[Json]:
        """Every message of a history or thread, following the cursors."""
        cursor = ""
        while True:
            page = self.call(method, cursor=cursor, limit=200, **arguments)
            yield from page.get("messages", ())
            if not (cursor := (page.get("response_metadata") or {}).get("next_cursor", "")):
                return

    def respond(self, response_url: str, message: Json) -> None:
        """Answers privately through a response URL, which works even in a channel that the bot has not joined."""
        body = json.dumps(message | {"response_type": "ephemeral", "replace_original": False}).encode()
        self._fetch(response_url, body, {"Content-Type": "application/json"})

    def send_bytes(self, upload_url: str, content: bytes) -> None:
        self._fetch(upload_url, content, {"Content-Type": "application/octet-stream"})

    def download(self, upload: Upload, most: int) -> bytes:
        name = upload.name or "That file"
        too_large = NotDownloaded(f"{name} is over {most // 2**20} MB, the most that I read.")
        if upload.size > most:
            raise too_large
        try:
            # In a shared channel a file arrives as a stub.
            url = upload.url or self.call("files.info", file=upload.id)["file"].get("url_private_download", "")
            content = self._fetch(url, None, {"Authorization": f"Bearer {self._token}"}, most + 1)
        except Declined as declined:
            raise NotDownloaded(f"Slack would not give me {name} ({declined.error}).") from None
        if len(content) > most:
            raise too_large
        # Slack answers a token that may not read files with its sign-in page, and status 200.
        if len(content) != upload.size and content.lstrip()[:14].lower().startswith((b"<!doctype html", b"<html")):
            why = f"Slack sent its sign-in page in place of {name}, so nothing was recorded."
            raise Refusal(f"{why} The operator should check that the app has the files:read scope.")
        return content

    def _fetch(self, url: str, body: bytes | None, headers: dict[str, str], most: int = 1_000) -> bytes:
        if not self._is_slack(url):
            raise Declined("the address is not Slack's")
        try:
            with self._opener.open(urllib.request.Request(url, body, headers), timeout=TIMEOUT_SECONDS) as answer:
                return bytes(answer.read(most))
        except urllib.error.HTTPError as error:
            if error.code == 429:
                raise Wait(_retry_after(error.headers)) from None
            raise (Unreachable if error.code >= 500 else Declined)(f"HTTP {error.code}") from None
        except (OSError, http.client.HTTPException) as error:
            raise Unreachable(str(error)) from None

    def _is_slack(self, url: str) -> bool:
        parts = urlsplit(url)
        if (parts.scheme, parts.netloc) == (self._api.scheme, self._api.netloc):
            return True
        on_slack = any(f".{parts.hostname}".endswith(f".{host}") for host in _SLACK_HOSTS)
        return on_slack and parts.scheme == "https" and self._api.hostname not in _LOOPBACK
