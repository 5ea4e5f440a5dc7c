"""The Bolt app. It stores each request, and only then lets Slack have its answer."""

import logging
import time
from collections.abc import Callable
from typing import Any

from slack_bolt import App, BoltRequest, BoltResponse
from slack_bolt.middleware import Middleware

from bot.errors import Refusal
from bot.runtime.dispatch.forms import fault_in, form_asked_by
from bot.runtime.inbox import Inbox
from bot.runtime.incoming import ButtonTap, SlashCommand, SystemEvent
from bot.runtime.services import Services
from bot.runtime.slack_api import Declined, Unreachable, Wait
from bot.runtime.system_events import BotJoinedChannel, Refused
from bot.slack import payloads
from bot.slack.gateway import Gateway
from bot.store.database import UNAVAILABLE
from bot.ui.layout import Json

log = logging.getLogger(__name__)


class Receiver(Middleware):
    """Bolt middleware, run just after the signature check. A listener would be too late: Bolt acknowledges first.

    `missed` is called on any sign that Slack has events that we never got.
    """

    def __init__(self, services: Services, slack: Gateway, inbox: Inbox, missed: Callable[[], None]) -> None:
        self._services, self._slack, self._inbox, self._missed = services, slack, inbox, missed
        secret = services.settings.slack_signing_secret
        bolt_log = logging.getLogger("slack_bolt.macsbot")
        bolt_log.setLevel(logging.ERROR)  # its warnings quote whole requests
        self.app = App(
            name="macsbot",
            logger=bolt_log,
            client=slack.client,
            signing_secret=secret.get_secret_value() if secret else "",
            request_verification_enabled=secret is not None,
            token_verification_enabled=False,
            before_authorize=self,
        )

    def receive(self, body: str, headers: dict[str, str]) -> tuple[int, str]:
        """One signed request, as it would arrive over HTTP."""
        response = self.app.dispatch(BoltRequest(body=body, headers=dict(headers)))
        return response.status, response.body

    def process(self, *, req: BoltRequest, resp: BoltResponse, next: Callable[[], BoltResponse]) -> BoltResponse:
        began = time.monotonic()
        try:
            return BoltResponse(status=200, body=self._answer(req.body) or "")
        except UNAVAILABLE as error:
            log.warning("the database is unavailable, so a request is not acknowledged: %s", error)
            return BoltResponse(status=503)
        finally:
            self._services.metrics.answer.observe(time.monotonic() - began)

    def _answer(self, body: Json) -> Json | None:
        match body.get("type"):
            case "event_callback":
                if event := payloads.from_event(body, self._services.identity):
                    self._inbox.store(event)
                    if isinstance(event, SystemEvent) and event.name == BotJoinedChannel.name:
                        self._missed()
            case None if "command" in body:
                self._take(payloads.typed(body))
            case "block_actions":
                self._take(payloads.tapped(body))
            case "view_submission":
                return self._submission(body)
            case "url_verification":
                return {"challenge": body["challenge"]}
            case "app_rate_limited":
                self._missed()
        return None

    def _take(self, event: SlashCommand | ButtonTap) -> None:
        self._inbox.store(event)
        try:
            self._open_form(event)
            return
        except Refusal as refused:
            refusal = refused
        except Exception:
            log.exception("a form could not be built")
            refusal = Refusal("Something went wrong on my side, so the form did not open. The operator's log has it.")
        origin: dict[str, Any] = event.model_dump(include={*SystemEvent.model_fields} - {"kind", "key"})
        refused_form = SystemEvent.of(Refused(refusal.why), key=f"{event.key}:form", buttons=refusal.buttons, **origin)
        self._inbox.store(refused_form)

    def _open_form(self, event: SlashCommand | ButtonTap) -> None:
        if view := form_asked_by(self._services, event):
            method = "views.push" if isinstance(event, ButtonTap) and event.in_form else "views.open"
            try:
                self._slack.call(method, trigger_id=event.trigger_id, view=view)
            except (Wait, Unreachable, Declined) as error:
                log.warning("the form %s did not open: %r", view["callback_id"], error)
                if isinstance(error, Declined) and error.error == "exchanged_trigger_id":
                    return  # a second copy of a request whose form is open
                raise Refusal("Slack did not open the form in time. Please try again.") from None

    def _submission(self, body: Json) -> Json | None:
        answers = payloads.submitted(body)
        try:
            if fault := fault_in(self._services, answers):
                return {"response_action": "errors", "errors": fault}
        except Exception as error:
            # It recurs in the submission's own turn, which sets it aside and tells its sender.
            log.warning("the form %s could not be checked: %s", answers.form, type(error).__name__)
        self._inbox.store(answers)
        return None
