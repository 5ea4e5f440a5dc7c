"""`/macs export` and `/macs why`."""

import base64
import io
from dataclasses import dataclass
from datetime import date

from bot.errors import Refusal
from bot.events import Event, Payload
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.jobs import Job
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.ui.forms import Form
from bot.views.incidents import incident_menu
from bot.views.why import why
from bot.workflows import incidents, record
from core.names import counted
from core.reading.periods import read_period

routes = Routes()
MOST_IN_SLACK = 20 * 2**20


@dataclass(frozen=True)
class BuildArchive(Payload):
    """Asks a job to build the archive for those days, inclusive."""

    name = "record.export"
    first: date
    last: date


@dataclass(frozen=True)
class ArchiveBuilt(Event):
    """The finished archive. `file` is its name, and `holds` summarizes its contents."""

    name = BuildArchive.name
    file: str
    base64: str
    holds: str


@routes.command(
    "macs export", COORDINATOR, "Get a period's decisions, figures, forms and journal in one archive", "[PERIOD]"
)
def export(turn: Turn, words: str) -> None:
    period = read_period(words, turn.time.local().date())
    if period is None:
        raise Refusal(f"I cannot read “{words}” as a period. Give `today`, `7 days`, `8/1 to 8/14` or `all`.")
    turn.start_job(BuildArchive(*period))
    turn.messages.tell("Building the archive. It will be posted in this channel.")


@routes.job(BuildArchive)
def _build(job: Job, request: BuildArchive) -> ArchiveBuilt:
    content = io.BytesIO()
    with job.context() as ctx:
        manifest = record.write_archive(ctx, request.first, request.last, content, private_too=False)
        name = record.archive_name(ctx, request.first, request.last)
    if content.tell() > MOST_IN_SLACK:
        raise Refusal(
            "That archive is over 20 MB. Ask for a shorter period, or have the operator run `macsbot export`."
        )
    entries = manifest["journal"]["last"] - manifest["journal"]["first"] + 1
    holds = f"{counted(entries, 'journal entry', 'journal entries')} and {counted(manifest['forms'], 'form')}"
    return ArchiveBuilt(name, base64.b64encode(content.getvalue()).decode(), holds)


def post_archive(turn: Turn, event: ArchiveBuilt) -> None:
    turn.messages.attach(turn.journal.issue(event.file, record.ARCHIVE, {"base64": event.base64}))
    turn.messages.tell(f"{event.file} holds {event.holds}.")


@routes.command(
    "macs why", SEATED.within("macs"), "Show how an incident's rank came about", "NAME", form="incident.why"
)
def why_typed(turn: Turn, words: str) -> None:
    turn.messages.tell(why(turn, incidents.named(turn, words)))


@routes.button("incident.explain", SEATED.within("macs"))
def why_tapped(turn: Turn, value: str) -> None:
    turn.messages.tell(why(turn, turn.store.get(Incident, value)))


@routes.form("incident.why", SEATED.within("macs"))
def why_form(ctx: Context, value: str) -> Form:
    return Form("Why that rank?", [incident_menu(ctx)], "Show")


@routes.submission("incident.why")
def why_submitted(turn: Turn, answers: FormSubmission) -> None:
    why_tapped(turn, answers.text("incident"))
