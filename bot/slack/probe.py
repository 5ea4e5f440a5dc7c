"""Asking Slack about a token, for `macsbot doctor`. Nothing here changes anything in the workspace."""

import http.client
from dataclasses import dataclass

from pydantic import SecretStr
from slack_sdk.errors import SlackApiError

from bot.runtime.pacing import Pace, Pacer
from bot.runtime.slack_api import Declined, Unreachable
from bot.settings import Settings
from bot.slack.gateway import Gateway
from bot.ui.layout import Json


@dataclass(frozen=True)
class Answer:
    """`scopes` are the token's, or None where Slack did not say."""

    data: Json
    scopes: frozenset[str] | None


def ask(settings: Settings, token: SecretStr, method: str, **arguments: str) -> Answer:
    """Calls one method with that token. Unlike the gateway, it reports a bad token as `Declined`."""
    client = Gateway(settings.model_copy(update={"slack_bot_token": token}), Pacer(Pace())).client
    try:
        response = client.api_call(method, params=arguments)
    except SlackApiError as failure:
        status, error = getattr(failure.response, "status_code", 500), str(failure.response.get("error", ""))
        if status != 200 or not error or " " in error:
            raise Unreachable(f"HTTP {status}" if status != 200 else "its answer is not Slack's") from None
        raise Declined(error) from None
    except (OSError, http.client.HTTPException) as error:
        raise Unreachable(str(getattr(error, "reason", error))) from None
    granted = {name.lower(): value for name, value in response.headers.items()}.get("x-oauth-scopes")
    scopes = None if granted is None else frozenset(granted.replace(",", " ").split())
    return Answer(dict(response.data) if isinstance(response.data, dict) else {}, scopes)
