"""Slow work, such as downloading and reading a file, done outside the group's queue and any write transaction."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from bot.events import Payload
from bot.runtime import outgoing
from bot.runtime.access import Actor
from bot.runtime.context import Context
from bot.runtime.incoming import InboxEvent, Upload
from bot.runtime.outgoing import JobBody, Origin, OutboxWriter
from bot.runtime.services import Services
from bot.store.tables.foundation import Group


@dataclass(frozen=True)
class Job:
    """What a running job can use. It may run twice after a crash, so it only reads. Its actor is told of a `Refusal`.

    `details` is its request, as stored. `download(upload, most_bytes)` fetches a file that was shared in Slack.
    """

    services: Services
    group_id: int | None
    actor: Actor
    details: dict[str, Any]
    download: Callable[[Upload, int], bytes]

    @contextmanager
    def context(self) -> Iterator[Context]:
        with self.services.database.reading() as db:
            yield Context(self.services, db, db.get(Group, self.group_id) if self.group_id else None, self.actor)


def enqueue(outbox: OutboxWriter, request: Payload, event: InboxEvent, stamp: int, entered_for: str) -> None:
    origin = Origin(user=event.user, team=event.team, channel=event.channel, thread_ts=event.thread_ts, stamp=stamp)
    body = JobBody(
        name=request.name, details=request.to_details(), origin=origin, key=uuid.uuid4().hex, entered_for=entered_for
    )
    outbox.enqueue(outgoing.JOB, f"errand:{outbox.channel}", body)
