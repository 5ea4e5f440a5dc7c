"""The MACS 429: opening it, and rating by reply, button or form."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Reply, Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.ui.forms import Form
from bot.views import rating_form
from bot.workflows import collections, incidents, ratings, uploads
from core.criteria import CRITERIA, PERIODS, Period, Rating
from core.reading.needs import read_needs
from core.reading.ratings import IncidentNeeds, RatingReading, read_rating_table, read_ratings

routes = Routes()
RATER = SEATED.within("macs")


@routes.command("macs 429", COORDINATOR.within("macs"), "Open a round of incident ratings")
def open_429(turn: Turn, words: str) -> None:
    collections.open_collection(turn, "429")


def _names(ctx: Context) -> list[str]:
    return list(incidents.labels(incidents.ranked(ctx)))


def _rates(ctx: Context, text: str) -> bool:
    return read_ratings(text, _names(ctx)) != RatingReading()


@routes.thread("429", RATER, is_answer=_rates, withdraw=ratings.take_back)
def reply(turn: Turn, reply: Reply) -> None:
    collection = collections.require(turn, "429")
    if uploads.take_files_and_warnings(turn, collection, reply):
        return
    names = _names(turn)
    if reply.table:
        ratings.record(turn, collection, read_rating_table(reply.table, names), reply.ts)
    ratings.record(turn, collection, read_ratings(reply.text, names), reply.ts)


@routes.button("429.all_ok", RATER)
def all_ok(turn: Turn, value: str) -> None:
    for seat in collections.agencies_of(turn):
        with turn.access.speaking_for(seat if len(turn.access.seats) > 1 else ""):
            ratings.record(turn, collections.require(turn, "429"), RatingReading(all_ok=True))


@routes.form("429.rate", RATER)
def rate_form(ctx: Context, value: str) -> Form:
    collections.require(ctx, "429")
    return rating_form.form(ctx, ctx.store.get(Incident, value).id if value else None)


@routes.submission("429.rate")
def rated(turn: Turn, answers: FormSubmission) -> None:
    incident_id, *shown, seat = answers.about.split(" ", 1 + len(PERIODS))
    incident, collection = turn.store.get(Incident, incident_id), collections.require(turn, "429")
    name = next(
        (name for name, each in incidents.labels(incidents.ranked(turn)).items() if each is incident), incident.name
    )
    given = [Rating(name, period, values) for period in PERIODS if (values := _values(answers, period))]
    with turn.access.speaking_for(turn.roster.named(seat or answers.text("seat")).name):
        boxes = zip(PERIODS, shown, strict=False)
        needs = [each for period, was in boxes if (each := _changed_needs(answers, name, period, was))]
        if not (given or needs):
            raise Refusal("Nothing is rated. Choose at least one rating, or Cancel.")
        for each in needs:
            # The box held the whole list, so clear the old one first.
            ratings.set_needs(turn, collection, turn.access.agency, incident.id, each.period, ())
        then = rating_form.next_buttons(turn, after=incident.id)
        ratings.record(turn, collection, RatingReading(ratings=tuple(given), needs=tuple(needs)), then=then)


def _values(answers: FormSubmission, period: Period) -> dict[str, int]:
    chosen = {code: answers.text(rating_form.field_key(period, code)) for code in CRITERIA}
    return {code: int(value) for code, value in chosen.items() if value}


def _changed_needs(answers: FormSubmission, name: str, period: Period, shown: str) -> IncidentNeeds | None:
    """None if the box was left as shown, so that it does not undo what others reported since the form opened."""
    key = rating_form.field_key(period, "needs")
    typed = answers.text(key)
    if rating_form.fingerprint(typed) == shown:
        return None
    reading = read_needs(typed)
    if reading.questions:
        raise Refusal(f"“{reading.questions[0].quote}”: {reading.questions[0].why}", field=key)
    return IncidentNeeds(name, period, tuple(reading.needs))
