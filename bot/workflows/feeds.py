"""The operator's feeds for a group: read on a timer, when a MACS 429 opens, and when a coordinator asks."""

from dataclasses import dataclass
from datetime import timedelta

from bot import events
from bot.errors import Refusal
from bot.events import Event, Payload
from bot.files.contents import Contents, read_contents
from bot.files.feeds import fetch, host_of
from bot.files.limits import Unreadable
from bot.runtime.context import Context
from bot.runtime.jobs import Job
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.imports import Feed
from bot.workflows import imports, red_flags

routes = Routes()
EVERY = timedelta(minutes=15)


class FeedsDue(Event):
    """Timer: read every feed again."""

    name = "feed.due"


@dataclass(frozen=True)
class ReadFeed(Payload):
    """A `quiet` reading posts only what is new."""

    name = "feed.read"
    title: str
    quiet: bool


@dataclass(frozen=True)
class FeedRead(Event):
    name = ReadFeed.name
    title: str
    quiet: bool
    error: str
    contents: Contents | None = None


def addresses(ctx: Context) -> dict[str, str]:
    """The group's feed URLs by title. Only the title is ever stored or shown, since a URL may hold a key."""
    urls = [url.get_secret_value() for url in ctx.services.settings.macs_feeds.get(ctx.group.channel, ())]
    return {f"feed {number} ({host_of(url)})": url for number, url in enumerate(urls, 1)}


def read_all(turn: Turn, *, quiet: bool) -> list[str]:
    """Starts to read each feed, and sets the timer for the next time."""
    titles = list(addresses(turn))
    for title in titles:
        turn.start_job(ReadFeed(title, quiet))
    if titles:
        turn.timers.set(FeedsDue(), turn.now + EVERY)
    return titles


def start_timer(turn: Turn, event: events.GroupSetUp) -> None:
    if addresses(turn):
        turn.timers.set(FeedsDue(), turn.now + EVERY)


def read_now(turn: Turn, event: FeedsDue) -> None:
    read_all(turn, quiet=True)


def read_for_429(turn: Turn, event: events.CollectionOpened) -> None:
    if event.form == "429":
        read_all(turn, quiet=True)


@routes.job(ReadFeed)
def _read(job: Job, request: ReadFeed) -> FeedRead:
    with job.context() as ctx:
        url, now = addresses(ctx).get(request.title), ctx.time.local()
    if url is None:
        raise Refusal("That feed is no longer in the operator's settings.")
    try:
        contents = read_contents(fetch(url), "", now)
    except Unreadable as error:
        return FeedRead(request.title, request.quiet, error.cause)
    unclear = contents.warnings.unclear.rstrip(".") if contents.warnings else ""
    return FeedRead(request.title, request.quiet, unclear, contents)


def record_reading(turn: Turn, event: FeedRead) -> None:
    title, quiet, error, contents = event.title, event.quiet, event.error, event.contents
    feed = turn.store.latest(Feed, title=title) or turn.store.add(Feed(title=title))
    was_failing, feed.error = bool(feed.error), error
    thread = imports.thread_of_429(turn)
    if error or contents is None:
        if not (quiet and was_failing):
            turn.journal.note("feed.failed", title=title, error=error)
            turn.messages.say(
                f"I could not read {title}: {error}. Nothing is changed, and I will keep trying.", under=thread
            )
        return
    feed.read = turn.now
    if was_failing:
        turn.messages.say(f"I can read {title} again.", under=thread)
    if contents.incidents and "macs" in turn.plan.activities:
        imports.take(turn, contents.incidents, title, quiet=quiet)
    elif contents.warnings:
        receipt = red_flags.receive(turn, contents.warnings)
        if receipt.changed or not quiet:
            red_flags.post(turn, receipt, title)
