"""Keeping the distribution list, and sending again what did not arrive."""

from dataclasses import replace

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.daily import Mailing, Recipient
from bot.ui.forms import Checks, Form, Text
from bot.views import distribution as views
from bot.workflows import distribution
from core.reading.addresses import PAPERS, Addresses, read_addresses

routes = Routes()


@routes.command("macs distribution", SEATED, "Show who gets the 430, the briefing and the minutes", "[add|remove …]")
def show(turn: Turn, words: str) -> None:
    if words.lower() not in ("", "list", "show"):
        raise Refusal("Say which: `/macs distribution add #channel ops@example.gov`, or `/macs distribution remove …`.")
    turn.messages.tell(views.the_list(turn))


@routes.command(
    "macs distribution add",
    COORDINATOR,
    "Add to that list, for every paper or those named",
    "#channel|EMAIL… [430|briefing|minutes]",
    form="distribution.add",
)
def add(turn: Turn, words: str) -> None:
    distribution.add(turn, read_addresses(words))
    turn.messages.tell(views.the_list(turn))


@routes.form("distribution.add", COORDINATOR)
def add_form(ctx: Context, value: str) -> Form:
    addresses = Text("addresses", "Email addresses", placeholder="ops@example.gov", multiline=True)
    return Form("Add to the list", [addresses, Checks("papers", "They get", PAPERS, list(PAPERS))], "Add")


@routes.submission("distribution.add")
def add_submitted(turn: Turn, answers: FormSubmission) -> None:
    papers = tuple(paper for paper in PAPERS if paper in answers.chosen("papers"))
    distribution.add(turn, replace(read_addresses(answers.text("addresses")), papers=papers))
    turn.messages.tell(views.the_list(turn))


@routes.command("macs distribution remove", COORDINATOR, "Take addresses off that list", "#channel|EMAIL…")
def remove(turn: Turn, words: str) -> None:
    given = read_addresses(words)
    if given.papers:
        raise Refusal("To change what an address gets, add it again with the papers that it should keep.")
    distribution.remove(turn, given)
    turn.messages.tell(views.the_list(turn))


@routes.button("distribution.remove", COORDINATOR)
def remove_tapped(turn: Turn, value: str) -> None:
    distribution.remove(turn, Addresses((turn.store.get(Recipient, value).address,), (), ()))
    turn.messages.tell(views.the_list(turn))


@routes.button("mailing.retry", COORDINATOR)
def retry(turn: Turn, value: str) -> None:
    distribution.retry(turn, turn.store.get(Mailing, value))
