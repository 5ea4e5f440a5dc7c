"""The operator's settings, from the environment or a `.env` file."""

import re
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote, urlsplit

from platformdirs import user_data_path
from pydantic import BaseModel, Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict, SettingsError
from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from bot.errors import SetupError


def database_address(url: str) -> str:
    """The URL as SQLAlchemy wants it. Heroku's `postgres://` is taken too."""
    scheme, _, rest = url.strip().partition("://")
    if scheme in ("postgres", "postgresql", "postgresql+psycopg"):
        try:
            make_url(address := f"postgresql+psycopg://{rest}")
        except (ValueError, ArgumentError):
            raise ValueError("it must have the shape postgresql://USER:PASSWORD@HOST:PORT/DATABASE") from None
        return address
    if scheme != "sqlite" or rest in ("", "/", "/:memory:") or not rest.startswith("/"):
        raise ValueError("it must be sqlite:///FILE or postgresql://…")
    return url.strip()


class Settings(BaseModel):
    """Made directly, as drills and tests do, it reads nothing from the environment."""

    slack_bot_token: SecretStr | None = None
    slack_app_token: SecretStr | None = None
    slack_signing_secret: SecretStr | None = None
    slack_api_url: str = "https://slack.com/api/"
    host: str = "127.0.0.1"
    port: int = Field(default=3000, ge=0, le=65535)
    database_url: str = Field(default_factory=lambda: f"sqlite:///{user_data_path('macsbot') / 'macsbot.db'}")
    macs_admins: Annotated[tuple[str, ...], NoDecode] = ()
    macs_plans: Path | None = None
    # Apprise URLs and feed URLs, by the group's channel id.
    macs_notices: dict[str, list[SecretStr]] = {}
    macs_feeds: dict[str, list[SecretStr]] = {}
    macs_mail_url: SecretStr | None = None

    @field_validator("macs_admins", mode="before")
    @classmethod
    def _user_ids(cls, value: Any) -> Any:
        users = value.replace(",", " ").split() if isinstance(value, str) else value
        if wrong := [user for user in users if not re.fullmatch(r"[UW][A-Z0-9]+", user)]:
            raise ValueError(f"it lists member ids, such as U012AB3CD, and {wrong[0]} is not one")
        return users

    @field_validator("slack_bot_token", "slack_app_token", "slack_signing_secret", mode="before")
    @classmethod
    def _one_word(cls, value: Any) -> Any:
        """Trims a secret, since a pasted one often brings a line ending with it."""
        if isinstance(value, str) and not re.fullmatch(r"\s*[!-~]+\s*", value):
            raise ValueError("it must be one word, as Slack shows it")
        return value.strip() if isinstance(value, str) else value

    @field_validator("slack_api_url")
    @classmethod
    def _web_address(cls, url: str) -> str:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError("it must be a web address, such as https://slack-gov.com/api/")
        return url.rstrip("/") + "/"

    @field_validator("database_url")
    @classmethod
    def _known_database(cls, url: str) -> str:
        return database_address(url)

    def check_for_serving(self) -> None:
        if not self.slack_bot_token:
            raise SetupError("SLACK_BOT_TOKEN is not set. It is the app's Bot User OAuth Token, starting with xoxb-.")
        if not self.slack_bot_token.get_secret_value().startswith("xoxb-"):
            raise SetupError("SLACK_BOT_TOKEN must be the bot token, which starts with xoxb-.")
        if not self.slack_app_token and not self.slack_signing_secret:
            raise SetupError("Set SLACK_APP_TOKEN for Socket Mode, or SLACK_SIGNING_SECRET for HTTP.")
        if self.slack_app_token and not self.slack_app_token.get_secret_value().startswith("xapp-"):
            raise SetupError("SLACK_APP_TOKEN must be an app-level token, which starts with xapp-.")

    def secrets(self) -> list[str]:
        """Every value that must stay out of the logs."""
        single = (self.slack_bot_token, self.slack_app_token, self.slack_signing_secret, self.macs_mail_url)
        listed = (url for urls in (*self.macs_notices.values(), *self.macs_feeds.values()) for url in urls)
        found = [secret.get_secret_value() for secret in (*single, *listed) if secret]
        password = make_url(self.database_url).password
        return [*found, password, quote(password, safe="")] if password else found


class _FromEnvironment(BaseSettings, Settings):
    model_config = SettingsConfigDict(env_file=".env", env_ignore_empty=True, extra="ignore")


def load_settings() -> Settings:
    try:
        return _FromEnvironment()
    except ValidationError as error:
        fault = error.errors()[0]
        cause = fault["msg"].removeprefix("Value error, ")
        raise SetupError(f"{str(fault['loc'][0]).upper()} is wrong: {cause}") from None
    except (OSError, UnicodeError) as error:
        raise SetupError(f"The file .env cannot be read: {error}") from None
    except SettingsError as error:
        name = str(error).split('"')[1].upper()
        raise SetupError(f'{name} is wrong: it must be JSON, as in {{"C0123": ["URL"]}}') from None
