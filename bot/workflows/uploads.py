"""Files in the thread of a MACS 405 or 429. They are fetched and read in a job, and recorded in a later turn."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.errors import Refusal
from bot.events import Event, Payload
from bot.files.contents import read_contents
from bot.files.incidents import IncidentFile
from bot.files.limits import MEGABYTE, MOST_BYTES, Unreadable
from bot.runtime import questions
from bot.runtime.access import COORDINATOR, SEATED, whom_to_ask
from bot.runtime.incoming import Upload
from bot.runtime.jobs import Job
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Collection
from bot.store.tables.foundation import StoredReply
from bot.ui.text import clip
from bot.workflows import imports, red_flags, sheets
from bot.workflows.sheets import SheetReading
from core.names import listed
from core.reading.file_names import is_document_or_media
from core.reading.typed import Question
from core.red_flags import Bulletins

routes = Routes()
# A smaller file is read before anyone would wonder.
SLOW_BYTES = MEGABYTE // 2
_TOPIC = "file"


@dataclass(frozen=True)
class UploadReading:
    """What one upload held: incidents, warnings or a sheet. `fault` says why it could not be read."""

    name: str
    fault: str = ""
    incidents: IncidentFile | None = None
    warnings: Bulletins | None = None
    sheet: SheetReading | None = None


@dataclass(frozen=True)
class ReadUploads(Payload):
    """`ts` and `version` are those of the reply that has the files."""

    name = "upload.read"
    form: str
    ts: str
    version: int
    files: tuple[Upload, ...]


@dataclass(frozen=True)
class UploadsRead(Event):
    name = ReadUploads.name
    form: str
    ts: str
    version: int
    readings: tuple[UploadReading, ...]


def take_files_and_warnings(turn: Turn, collection: Collection, reply: Reply) -> bool:
    """Starts reading a reply's files, and records a pasted Red Flag Warning. Returns true if its text is used up."""
    if reply.files:
        _start_reading(turn, collection.form, reply.ts, reply.files)
    return red_flags.take_pasted(turn, reply.text, reply.ts)


def _start_reading(turn: Turn, form: str, ts: str, uploads: Sequence[Upload]) -> None:
    if shown := [each.name for each in uploads if is_document_or_media(each.name)]:
        turn.messages.tell(f"Nothing in {listed(shown)} is recorded. I read spreadsheets, CSV, JSON and text.")
    if not (wanted := [each for each in uploads if each.name not in shown]):
        return
    if (size := sum(each.size for each in wanted if each.size <= MOST_BYTES)) > SLOW_BYTES:
        names = listed(each.name for each in wanted)
        turn.messages.tell(
            f"Reading {names} ({size / MEGABYTE:.1f} MB). Other replies go on meanwhile; the result follows here."
        )
    stored = turn.store.latest(StoredReply, ts=ts)
    turn.start_job(ReadUploads(form, ts, stored.version if stored else 0, tuple(wanted)))


@routes.job(ReadUploads)
def _read(job: Job, request: ReadUploads) -> UploadsRead:
    readings = tuple(_read_one(job, request.form, upload) for upload in request.files)
    return UploadsRead(request.form, request.ts, request.version, readings)


def _read_one(job: Job, form: str, upload: Upload) -> UploadReading:
    name = clip(upload.name, 100) or "the file"
    with job.context() as ctx:
        now = ctx.time.local()
    try:
        contents = read_contents(job.download(upload, MOST_BYTES), upload.name, now, form)
        if contents.sheets:
            with job.context() as ctx:
                return UploadReading(name, sheet=sheets.read(ctx, form, contents.sheets))
        if contents.warnings and contents.warnings.unclear:
            return UploadReading(name, contents.warnings.unclear)
        return UploadReading(name, incidents=contents.incidents, warnings=contents.warnings)
    except Unreadable as error:
        return UploadReading(name, f"I could not read it: {error.cause}.")
    except Refusal as refusal:
        return UploadReading(name, refusal.why)


def record_readings(turn: Turn, event: UploadsRead) -> None:
    form, ts = event.form, event.ts
    stored = turn.store.latest(StoredReply, ts=ts)
    if stored is None or stored.deleted or stored.version != event.version:
        return  # deleted meanwhile, or edited and so being read again
    # Its sender may have lost their seat meanwhile.
    turn.access.require(SEATED)
    for reading in event.readings:
        if reading.fault:
            turn.questions.ask(Question(reading.name, reading.fault, topic=_TOPIC))
            continue
        turn.questions.settle(_TOPIC)
        if reading.sheet:
            sheets.record(turn, reading.sheet, reading.name, ts)
        elif form != "429":
            turn.messages.tell(
                f"{reading.name} is not a MACS 405 sheet, and is not recorded. It belongs in the MACS 429 thread."
            )
        elif reading.warnings:
            red_flags.post(turn, red_flags.receive(turn, reading.warnings, ts), reading.name)
        elif reading.incidents and turn.access.may(COORDINATOR):
            imports.take(turn, reading.incidents, reading.name, source=ts)
        else:
            turn.messages.tell(
                f"Only a coordinator can import incidents, so {reading.name} is not recorded.{whom_to_ask(turn)}"
            )
    questions.mark_recorded(turn, ts)
