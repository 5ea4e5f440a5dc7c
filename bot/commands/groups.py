"""Setup, seats, status and help."""

from bot.errors import Refusal
from bot.runtime.access import ADMIN, ANYONE, ANYWHERE, COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.foundation import SeatRequest
from bot.ui.forms import Form, Person, Select, same
from bot.views import groups as views
from bot.workflows import groups
from core.names import listed
from core.reading.seats import read_seat_arguments
from core.reading.typed import at

routes = Routes()


def people_in(words: str, example: str) -> tuple[list[str], str]:
    """The people mentioned and the seat as typed. Refuses if nobody is mentioned."""
    found = read_seat_arguments(words)
    if not found.people:
        raise Refusal(f"Mention the person by picking them from Slack's list, as in `{example}`.")
    return list(found.people), found.seat


@routes.button("group.setup", ADMIN)
@routes.command("macs setup", ADMIN, "Make this channel a group", "PLAN")
def set_up(turn: Turn, words: str) -> None:
    groups.set_up(turn, words)


@routes.command("macs seat", COORDINATOR, "Seat a person", "SEAT @person", form="seat.give")
def seat(turn: Turn, words: str) -> None:
    people, name = people_in(words, f"/macs seat {turn.roster.agencies[0]} @person")
    _seat(turn, name, people)


@routes.form("seat.give", COORDINATOR)
def seat_form(ctx: Context, value: str) -> Form:
    names = [seat.name for seat in ctx.roster.seats]
    vacant = next((name for name in ctx.roster.agencies if not ctx.roster.holders(name)), None)
    return Form("Seat a person", [Select("seat", "Seat", same(names), vacant), Person("person", "Person")], "Seat")


@routes.submission("seat.give")
def seat_submitted(turn: Turn, answers: FormSubmission) -> None:
    _seat(turn, answers.text("seat"), answers.chosen("person"))


def _seat(turn: Turn, typed: str, people: list[str]) -> None:
    name = turn.roster.named(typed).name
    for user in people:
        groups.seat(turn, name, user)
    turn.messages.tell(" ".join(f"{at(user)} sits for {listed(turn.roster.seats_of(user))}." for user in people))


@routes.command("macs unseat", COORDINATOR, "Take a person out of their seats, or out of one", "@person [SEAT]")
def unseat(turn: Turn, words: str) -> None:
    people, typed = people_in(words, "/macs unseat @person")
    name = turn.roster.named(typed).name if typed else ""
    for user in people:
        turn.messages.tell(f"{at(user)} no longer sits for {listed(groups.unseat(turn, user, name))}.")


@routes.command("macs relief", SEATED, "Hand your seat to your relief", "@person [SEAT]", form="seat.relief")
def relief(turn: Turn, words: str) -> None:
    people, typed = people_in(words, "/macs relief @person")
    if len(people) > 1:
        raise Refusal("Mention one relief.")
    _hand_over(turn, typed, people[0])


@routes.form("seat.relief", SEATED)
def relief_form(ctx: Context, value: str) -> Form:
    seat = Select("seat", "Your seat", same(ctx.access.seats), ctx.access.seats[-1])
    return Form("Hand over a seat", [seat, Person("person", "Your relief")], "Hand over")


@routes.submission("seat.relief")
def relief_submitted(turn: Turn, answers: FormSubmission) -> None:
    _hand_over(turn, answers.text("seat"), answers.text("person"))


def _hand_over(turn: Turn, typed: str, person: str) -> None:
    held = turn.roster.seats_of(turn.actor.user)
    if not typed and len(held) > 1:
        raise Refusal(f"You sit for {listed(held)}. Say which, as in `/macs relief @person {held[-1]}`.")
    name = turn.roster.named(typed).name if typed else held[0]
    if name not in held:
        raise Refusal(f"You do not sit for {name}, so you cannot hand it over.")
    groups.hand_over(turn, name, person)


@routes.form("seat.request", ANYONE)
def request_form(ctx: Context, value: str) -> Form:
    seats = same([seat.name for seat in ctx.roster.seats])
    return Form("Request a seat", [Select("seat", "Whom do you speak for?", seats)], "Request")


@routes.submission("seat.request")
def request_submitted(turn: Turn, answers: FormSubmission) -> None:
    request(turn, answers.text("seat"))


@routes.command("macs request", ANYONE, "Ask for a seat", "SEAT", form="seat.request")
def request(turn: Turn, words: str) -> None:
    groups.request_seat(turn, turn.roster.named(words).name)


@routes.button("seat.grant", COORDINATOR)
def grant(turn: Turn, value: str) -> None:
    groups.decide_request(turn, turn.store.get(SeatRequest, value), grant=True)


@routes.button("seat.decline", COORDINATOR)
def decline(turn: Turn, value: str) -> None:
    groups.decide_request(turn, turn.store.get(SeatRequest, value), grant=False)


@routes.command(
    "macs agency add", COORDINATOR.within("macs"), "Add a voting agency, or activate DOD or the Guard", "NAME"
)
def add_agency(turn: Turn, words: str) -> None:
    turn.messages.say(f"Roster: {groups.add_agency(turn, words)} now votes in this group.")


@routes.command("macs agency drop", COORDINATOR.within("macs"), "Drop an agency", "NAME")
def drop_agency(turn: Turn, words: str) -> None:
    turn.messages.say(f"Roster: {groups.drop_agency(turn, words)} no longer votes in this group.")


@routes.command("macs roster", ANYONE, "Show who sits where")
def roster(turn: Turn, words: str) -> None:
    turn.messages.tell(views.roster(turn, turn.group.id))


@routes.command("macs status", SEATED, "Show where things stand, and what you owe")
def status(turn: Turn, words: str) -> None:
    turn.messages.tell(views.status(turn))


@routes.command("macs help", ANYWHERE, "Show what you can do here", "[all|WORD]")
def show_help(turn: Turn, words: str) -> None:
    turn.messages.tell(views.help_for(turn, words))
