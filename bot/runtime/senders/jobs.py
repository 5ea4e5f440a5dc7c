"""Running a job. It is queued in the outbox so that it starts only after its turn commits, and survives a crash."""

import logging

from pydantic_core import to_jsonable_python

from bot.errors import Refusal
from bot.runtime import outgoing
from bot.runtime.access import Actor
from bot.runtime.incoming import SystemEvent
from bot.runtime.jobs import Job
from bot.runtime.senders.transport import Transport
from bot.runtime.slack_api import Unreachable, Wait
from bot.runtime.system_events import Refused
from bot.store.database import UNAVAILABLE
from bot.store.tables.foundation import Outgoing

log = logging.getLogger(__name__)
_FAULT = Refused("Something went wrong on my side, and nothing was recorded.")


def run_job(transport: Transport, rows: list[Outgoing]) -> None:
    """Puts the job's result, or its refusal, in the inbox as an event of the person who started it."""
    (row,) = rows
    body = outgoing.JOB.body(row)
    name, origin, key = body["name"], body["origin"], f"errand:{body['key']}"
    actor = Actor(origin["user"], origin["team"], body["entered_for"])
    job = Job(transport.services, row.group_id, actor, body["details"], transport.slack.download)
    where = {**origin, "group_id": row.group_id, "entered_for": actor.entered_for}
    try:
        details = body["details"] | to_jsonable_python(transport.services.routes.jobs[name](job))
        result = SystemEvent.model_validate(where | {"key": key, "name": name, "details": details})
    except Refusal as refusal:
        result = SystemEvent.of(Refused(refusal.why), key=key, buttons=refusal.buttons, **where)
    except (Wait, Unreachable, *UNAVAILABLE):
        raise
    except Exception:
        log.exception("the job %s failed", name)
        result = SystemEvent.of(_FAULT, key=key, **where)
    transport.report(result)
