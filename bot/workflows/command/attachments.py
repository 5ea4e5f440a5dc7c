"""A file that backs a line of a checklist. The bot keeps a copy, since a file in Slack can be deleted."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass

from bot.errors import Refusal
from bot.events import Event, Payload
from bot.runtime.incoming import Upload
from bot.runtime.jobs import Job
from bot.runtime.routes import Routes
from bot.runtime.slack_api import NotDownloaded
from bot.runtime.turn import Turn
from bot.store.tables.command import ChecklistEntry
from core.reading.file_names import slug

routes = Routes()
MOST_BYTES = 10 * 2**20


@dataclass(frozen=True)
class DownloadAttachment(Payload):
    """`tick` is the id of the checklist entry that the file backs."""

    name = "command.attachment"
    tick: int
    file: Upload


@dataclass(frozen=True)
class AttachmentDownloaded(Event):
    name = DownloadAttachment.name
    tick: int
    file: Upload
    base64: str


def attach(turn: Turn, entries: Sequence[ChecklistEntry], files: Sequence[Upload]) -> None:
    if len(files) > 1 or len(entries) != 1:
        raise Refusal("Attach one file to one line of the checklist, as in `done 2`. Nothing was recorded.")
    turn.start_job(DownloadAttachment(entries[0].id, files[0]))


@routes.job(DownloadAttachment)
def _download(job: Job, request: DownloadAttachment) -> AttachmentDownloaded:
    try:
        content = job.download(request.file, MOST_BYTES)
    except NotDownloaded as failure:
        raise Refusal(f"{failure.cause} The line is checked off, without its file.") from None
    return AttachmentDownloaded(request.tick, request.file, base64.b64encode(content).decode())


def keep_file(turn: Turn, event: AttachmentDownloaded) -> None:
    """Stores a downloaded file with its entry, unless the entry has been taken back."""
    if entry := turn.store.latest(ChecklistEntry, id=event.tick):
        stem, _, ending = (event.file.name or "attachment").rpartition(".")
        name = f"{slug(stem or ending)}-{entry.id}.{slug(ending) if stem else 'bin'}"
        entry.document_id = turn.journal.issue(name, "", {"base64": event.base64}).id
