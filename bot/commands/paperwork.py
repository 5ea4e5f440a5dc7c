"""Asking for a form, and filling the support positions."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Document
from bot.ui.forms import Form, Person, Select, Text, same
from bot.views import paperwork as views
from bot.workflows import rollcall
from bot.workflows.paperwork import issuing, organization, resources, tables
from bot.workflows.schedule import calls
from core.names import listed
from core.positions import POSITIONS
from core.reading.paperwork import means_vacant, read_form_request, read_holders, split_position
from core.reading.typed import at

routes = Routes()


@routes.command("macs form", SEATED, "Post a form as a PDF, or the tables as XLSX", "[NUMBER|minutes|xlsx] [AGENCY]")
def form(turn: Turn, words: str) -> None:
    if not words:
        turn.messages.tell(views.menu(turn))
        return
    offered = views.on_offer(turn)
    request = read_form_request(words, offered)
    if request.form not in offered:
        raise Refusal(f"I have no form “{request.typed}” here. Ask for {listed(offered, 'or')}.")
    if request.has_more and request.form not in ("405", "428G"):
        raise Refusal(f"Only the 405 and the 428G come by agency. Type `/macs form {request.form}`.")
    document = _document(turn, request.form, turn.roster.named(request.agency).name if request.agency else "")
    turn.messages.attach(document)
    turn.messages.tell(
        f"I am posting {document.name}, issued {turn.time.format(document.issued)}, in #[{turn.channel}]."
    )


def _document(turn: Turn, name: str, seat: str) -> Document:
    match name:
        case "405":
            return resources.issue_405(turn, seat)
        case "428G":
            return resources.issue_428g(turn, seat)
        case "422":
            return organization.issue_422(turn)
        case "423" if call := rollcall.open_call(turn):
            return organization.issue_423(turn, call.opened, calls.dial_in(turn))
        case "423" if coming := calls.next_call(turn):
            return organization.issue_423(turn, coming.at, coming.dial_in)
        case "423":
            return organization.issue_423(turn, None)
        case "xlsx":
            return tables.issue(turn)
    return issuing.last_issued(turn, name)


@routes.command("macs position", SEATED.within("macs"), "Show or fill the support positions", "[POSITION @person|none]")
def position(turn: Turn, words: str) -> None:
    if not words:
        turn.messages.tell(views.positions(turn))
        return
    turn.access.require(COORDINATOR)
    if (found := split_position(words)) is None:
        raise Refusal(f"Start with the position: {listed(POSITIONS, 'or')}.")
    title, names = found
    if not names:
        raise Refusal(f"Say who, as in `/macs position {title} @person`, or `none` to leave it vacant.")
    organization.fill(turn, title, [] if means_vacant(names) else read_holders(names))


@routes.form("position.fill", COORDINATOR.within("macs"))
def position_form(ctx: Context, value: str) -> Form:
    hint = "These replace those who hold it. Leave both empty to make it vacant."
    parts = [
        Select("title", "Position", same(POSITIONS)),
        Person("person", "Person", optional=True),
        Text("names", "People who are not in Slack", optional=True, hint=hint),
    ]
    return Form("Fill a position", parts)


@routes.submission("position.fill")
def position_submitted(turn: Turn, answers: FormSubmission) -> None:
    holders = [*map(at, answers.chosen("person")), *read_holders(answers.text("names"))]
    organization.fill(turn, answers.text("title"), holders)
