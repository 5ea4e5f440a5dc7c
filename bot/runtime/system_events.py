"""Events that Slack or the runtime raises. The manifest subscribes to each `slack.` event that has a listener."""

from dataclasses import dataclass

from bot.events import Event


@dataclass(frozen=True)
class HomeOpened(Event):
    name = "slack.app_home_opened"
    tab: str = "home"


class BotJoinedChannel(Event):
    name = "slack.member_joined_channel"


class ChannelUnarchived(Event):
    name = "slack.channel_unarchive"


class PrivateChannelUnarchived(Event):
    name = "slack.group_unarchive"


@dataclass(frozen=True)
class ChannelIdChanged(Event):
    name = "slack.channel_id_changed"
    new_channel_id: str


class HomeUsed(Event):
    """A button or a form was used from App Home."""

    name = "home.used"


@dataclass(frozen=True)
class CardDeleted(Event):
    name = "card.deleted"
    ts: str


@dataclass(frozen=True)
class SendFailed(Event):
    """The outbox gave up on the row with that id."""

    name = "unsent"
    row: int


@dataclass(frozen=True)
class Refused(Event):
    """A form or a job was refused outside any turn. Dispatch tells the actor why."""

    name = "refused"
    why: str
