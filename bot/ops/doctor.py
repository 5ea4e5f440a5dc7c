"""Checks an installation, and says how to fix what is wrong. It changes nothing, and pages nobody."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from pydantic import SecretStr
from sqlmodel import Session, col, select

from bot.errors import SetupError
from bot.plans import load_plans
from bot.plans.plan import Plan
from bot.runtime.roster import Roster
from bot.runtime.slack_api import Declined, Unreachable
from bot.settings import Settings, load_settings
from bot.slack import manifest
from bot.slack.probe import ask
from bot.store.database import Database
from bot.store.schema import require_current
from bot.store.tables.foundation import Group
from bot.wiring import build_routes
from core.names import listed

_IN_SETTINGS = "Set it in .env or the environment."
_BOT_TOKEN = "Copy the Bot User OAuth Token from the app's OAuth & Permissions page into SLACK_BOT_TOKEN."
_APP_TOKEN = "Under Basic Information, make an app-level token with the scope connections:write, for SLACK_APP_TOKEN."
_REINSTALL = "Paste the output of `macsbot manifest` into the app's App Manifest page, and reinstall the app."
_REACH = "Check SLACK_API_URL, the network and any HTTPS_PROXY, then try again."


@dataclass(frozen=True)
class Finding:
    """The result of one check. A `note` does not stop the bot from working."""

    verdict: Literal["ok", "note", "FAIL"]
    subject: str
    text: str
    fix: str = ""


def examine() -> Iterator[Finding]:
    try:
        settings = load_settings()
    except SetupError as error:
        yield Finding("FAIL", "Settings", str(error), f"{_IN_SETTINGS} The other checks wait for that.")
        return
    for finding in _Doctor(settings).findings():
        text = finding.text
        for secret in settings.secrets():
            text = text.replace(secret, "[secret]")
        yield replace(finding, text=text)


class _Doctor:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        # Each is set once its own check has passed, for the checks that need it.
        self._token: SecretStr | None = None
        self._plans: dict[str, Plan] | None = None
        self._channels: set[str] | None = None

    def findings(self) -> Iterator[Finding]:
        yield self._serving()
        yield from self._bot_token()
        yield from self._app_token()
        yield from self._admins()
        yield self._plan_files()
        yield from self._database()
        yield from self._addresses()

    def _serving(self) -> Finding:
        try:
            self._settings.check_for_serving()
        except SetupError as error:
            return Finding("FAIL", "Settings", str(error), _IN_SETTINGS)
        if self._settings.slack_app_token:
            return Finding("ok", "Settings", "Socket Mode.")
        return Finding("ok", "Settings", "HTTP mode. Only a request from Slack can prove SLACK_SIGNING_SECRET.")

    def _bot_token(self) -> Iterator[Finding]:
        if (token := self._settings.slack_bot_token) is None:
            return
        try:
            answer = ask(self._settings, token, "auth.test")
        except (Declined, Unreachable) as error:
            yield _unanswered("Bot token", error, _BOT_TOKEN)
            return
        self._token = token
        yield Finding("ok", "Bot token", f"@{answer.data.get('user')} in {answer.data.get('team')}.")
        needed = manifest.scopes(build_routes())
        if answer.scopes is None:
            yield Finding("note", "Scopes", "Slack did not list them.", "Compare them with `macsbot manifest`.")
        elif missing := [scope for scope in needed if scope not in answer.scopes]:
            yield Finding("FAIL", "Scopes", f"The app lacks {listed(missing)}.", _REINSTALL)
        else:
            yield Finding("ok", "Scopes", f"All {len(needed)} are granted.")

    def _app_token(self) -> Iterator[Finding]:
        if (token := self._settings.slack_app_token) is None:
            return
        try:
            # The address is never connected to: a second socket would take a share of a running bot's events.
            ask(self._settings, token, "apps.connections.open")
        except (Declined, Unreachable) as error:
            yield _unanswered("App token", error, _APP_TOKEN)
        else:
            yield Finding("ok", "App token", "Slack offers a socket.")

    def _admins(self) -> Iterator[Finding]:
        for user in self._settings.macs_admins:
            try:
                if self._token:
                    ask(self._settings, self._token, "users.info", user=user)
            except (Declined, Unreachable) as error:
                yield _unanswered(f"Admin {user}", error, "In MACS_ADMINS, use Copy member ID from their profile.")

    def _plan_files(self) -> Finding:
        try:
            self._plans = load_plans(self._settings.macs_plans)
        except SetupError as error:
            return Finding("FAIL", "Plans", str(error), "Fix it, or take it out of MACS_PLANS.")
        return Finding("ok", "Plans", f"{listed(self._plans)}.")

    def _database(self) -> Iterator[Finding]:
        database = Database(self._settings.database_url)
        try:
            if database.file and (blocked := _unwritable(database.file)):
                fix = "Let the bot's user write there, or point DATABASE_URL elsewhere."
                yield Finding("FAIL", "Database", f"{blocked} cannot be written.", fix)
                return
            require_current(database)
            yield Finding("ok", "Database", f"{database.file or 'PostgreSQL'} is up to date.")
            with database.reading() as db:
                groups = db.exec(select(Group).order_by(col(Group.id))).all()
                self._channels = {group.channel for group in groups}
                rosters = [finding for group in groups for finding in self._roster(db, group)]
            yield from rosters
            yield from map(self._channel, groups)
            if not groups:
                yield Finding("note", "Groups", "There is none yet.", "Type `/invite @macsbot` in a channel.")
        except SetupError as error:
            if "`macsbot serve`" in str(error):  # it has only to be made or migrated
                yield Finding("note", "Database", str(error))
            else:
                yield Finding("FAIL", "Database", str(error), "Check DATABASE_URL, and that its server is running.")
        finally:
            database.close()

    def _roster(self, db: Session, group: Group) -> Iterator[Finding]:
        subject = f"Group {group.channel}"
        if self._plans is None:
            return
        if group.plan not in self._plans:
            fix = f"Put {group.plan}.toml back in the MACS_PLANS folder."
            yield Finding("FAIL", subject, f"Its plan, {group.plan}, is missing.", fix)
            return
        roster = Roster.of(db, group.id, self._plans[group.plan])
        if vacant := [seat for seat in roster.voting if not roster.holders(seat)]:
            yield Finding("note", subject, f"Nobody sits for {listed(vacant)}.", "Tap Seat a person on its roster.")

    def _channel(self, group: Group) -> Finding:
        subject, invite = f"Channel {group.channel}", "Type `/invite @macsbot` in it."
        if self._token is None:
            return Finding("note", subject, "It cannot be checked without a working bot token.")
        try:
            found = ask(self._settings, self._token, "conversations.info", channel=group.channel).data["channel"]
        except (Declined, Unreachable) as error:
            hidden = f"It was deleted, or is private and the bot is not in it. {invite}"
            return _unanswered(subject, error, _REINSTALL if str(error) == "missing_scope" else hidden)
        name = f"#{found.get('name', group.channel)}"
        if found.get("is_archived"):
            return Finding("FAIL", subject, f"{name} is archived.", "Unarchive it, and invite the bot again.")
        if not found.get("is_member"):
            return Finding("FAIL", subject, f"The bot is not in {name}.", invite)
        return Finding("ok", subject, f"{name}, on the plan {group.plan}.")

    def _addresses(self) -> Iterator[Finding]:
        settings = self._settings
        for name, by_channel in {"MACS_NOTICES": settings.macs_notices, "MACS_FEEDS": settings.macs_feeds}.items():
            if self._channels is not None and (strays := sorted(by_channel.keys() - self._channels)):
                fix = "Key it by the channel's id, which Slack shows at the foot of the channel's details."
                yield Finding("note", name, f"No group has the channel {listed(strays, 'or')}.", fix)
        urls = {
            f"MACS_NOTICES, address {n} of {channel}": url
            for channel, each in settings.macs_notices.items()
            for n, url in enumerate(each, 1)
        } | ({"MACS_MAIL_URL": settings.macs_mail_url} if settings.macs_mail_url else {})
        for subject, url in urls.items():
            if _apprise_takes(url):
                yield Finding("ok", subject, "Apprise understands it. Nothing was sent.")
            else:
                fix = "Write it as an Apprise URL, such as mailtos://USER:PASSWORD@example.org."
                yield Finding("FAIL", subject, "Apprise does not understand it.", fix)


def _unanswered(subject: str, error: Exception, fix: str) -> Finding:
    if isinstance(error, Declined):
        return Finding("FAIL", subject, f"Slack answered {error.error}.", fix)
    return Finding("FAIL", subject, f"Slack cannot be reached: {error}.", _REACH)


def _unwritable(file: Path) -> Path | None:
    """The path that cannot be written, if any. SQLite writes both its file and that file's folder."""
    folder = next(each for each in file.absolute().parents if os.path.lexists(each))
    if not (os.access(folder, os.W_OK | os.X_OK) and folder.is_dir()):
        return folder
    return file if file.exists() and not os.access(file, os.W_OK) else None


def _apprise_takes(url: SecretStr) -> bool:
    import apprise  # large, and most installations page nobody

    return bool(apprise.Apprise().add(url.get_secret_value()))
