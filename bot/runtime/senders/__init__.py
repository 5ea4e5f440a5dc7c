"""How each kind of outbox row is sent."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from bot.runtime import outgoing
from bot.runtime.senders import files, jobs, messages, notices, posts
from bot.runtime.senders.transport import Transport
from bot.store.tables.foundation import Outgoing

__all__ = ["SENDERS", "Transport"]


@dataclass(frozen=True)
class Sender:
    """How to send one kind of row. `method` is the Slack method whose rate limit it counts against.

    One that `merges` takes its whole lane at once. `patience` multiplies the longest wait between tries.
    """

    send: Callable[[Transport, list[Outgoing]], None]
    method: str
    merges: bool = False
    at_once: int = 8
    shows_slack_is_up: bool = True
    most_tries: float = math.inf
    patience: float = 1


SENDERS: dict[str, Sender] = {
    outgoing.POST: Sender(posts.post, "chat.postMessage", at_once=16),
    outgoing.REDRAW: Sender(posts.redraw, "chat.update", merges=True, shows_slack_is_up=False),
    outgoing.REACTION: Sender(messages.react, "reactions.add", at_once=32),
    outgoing.PRIVATE: Sender(messages.send_private, "chat.postEphemeral", at_once=16),
    outgoing.HOME: Sender(messages.publish_home, "views.publish", merges=True),
    outgoing.PERSON: Sender(messages.look_up_name, "users.info"),
    outgoing.FILE: Sender(files.upload, "files.getUploadURLExternal", at_once=2),
    outgoing.JOB: Sender(jobs.run_job, "errand", at_once=3, shows_slack_is_up=False),
    outgoing.NOTICE: Sender(notices.notify, "notice", shows_slack_is_up=False, most_tries=15, patience=8),
}
