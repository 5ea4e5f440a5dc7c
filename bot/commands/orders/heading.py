"""Opening an order, its blocks 2 to 11, its PDF and its closing."""

from dataclasses import asdict

from bot.errors import Refusal
from bot.runtime.access import SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.orders import Order
from bot.ui.blocks import Block, Header, Note
from bot.ui.forms import Field, Form, Select, Text
from bot.workflows import incidents, orders
from core.names import fold
from core.orders import Blocks

routes = Routes()
_LABELS = {
    "charge_number": "2. Project charge number",
    "number": "3. Incident / project order number",
    "office_reference": "4. Office reference number",
    "location": "5. Descriptive location / response area",
    "section": "6. Section",
    "township": "6. Township",
    "range": "6. Range",
    "meridian": "6. Base meridian",
    "map_reference": "7. Map reference",
    "base": "8. Incident base / phone",
    "jurisdiction": "9. Jurisdiction / agency",
    "ordering_office": "10. Ordering office",
    "bearing": "Bearing, in degrees",
    "distance": "Distance, in nautical or statute miles",
    "omni": "Base or omni",
    "air_contact": "Air contact",
    "air_frequency": "Air contact's frequency",
    "ground_contact": "Ground contact",
    "ground_frequency": "Ground contact's frequency",
    "reload_base": "Reload base",
    "hazards": "Other aircraft / hazards",
}


@routes.command("macs order", SEATED, "Open or show a resource order (MACS 420)", "INCIDENT", form="order.open")
def order(turn: Turn, words: str) -> None:
    # An incident's order is found through the incident, since two fires can share a name.
    known = {
        fold(key): each
        for each in turn.store.all(Order)
        for key in (each.number, "" if each.incident_id else each.name)
    }
    found = known.get(fold(words)) if fold(words) else None
    incident = (
        incidents.named(turn, words, closed_too=True) if found is None and "macs" in turn.plan.activities else None
    )
    if found := found or (turn.store.latest(Order, incident_id=incident.id) if incident else None):
        orders.show(turn, found)
    else:
        orders.open_order(turn, incident.name if incident else words, incident=incident)


def _fields(given: dict[str, str]) -> list[Field | Block]:
    parts: list[Field | Block] = []
    for key, label in _LABELS.items():
        parts += [Header("11. Aircraft information")] if key == "bearing" else []
        parts.append(Text(key, label, given.get(key, ""), optional=True))
    return parts


@routes.form("order.open", SEATED)
def opening_form(ctx: Context, value: str) -> Form:
    known = {str(each.id): name for name, each in incidents.labels(incidents.active(ctx)).items()}
    project = Text("name", "Or a project's name" if known else "2. Incident / project name", optional=bool(known))
    choice = [Select("incident", "2. Incident", known, optional=True)] if known else []
    return Form(
        "Resource order",
        [Note("Only the incident or project is needed. The rest can be added later."), *choice, project, *_fields({})],
        "Open",
    )


@routes.submission("order.open")
def opened(turn: Turn, answers: FormSubmission) -> None:
    if bool(answers.text("incident")) == bool(answers.text("name")):
        raise Refusal("Choose an incident or name a project: one of the two.", field="name")
    given = {key: answers.text(key) for key in _LABELS if answers.text(key)}
    incident = turn.store.get(Incident, answers.text("incident")) if answers.text("incident") else None
    name = incident.name if incident else answers.text("name")
    incident = incident or next((i for i in turn.store.all(Incident, active=True) if fold(i.name) == fold(name)), None)
    if incident and (held := turn.store.latest(Order, incident_id=incident.id)):
        orders.amend(turn, held, **given)
        orders.show(turn, held)
    elif not incident and any(fold(each.name) == fold(name) for each in turn.store.all(Order, closed=None)):
        raise Refusal(f"{name} already has its order. `/macs order {name}` shows it.", field="name")
    else:
        orders.open_order(turn, name, incident=incident, **given)


@routes.form("order.blocks", SEATED)
def blocks_form(ctx: Context, value: str) -> Form:
    order = ctx.store.get(Order, value)
    return Form(
        "Resource order",
        [Header(order.name), *_fields(asdict(order.blocks) | {"number": order.number})],
        about=order.id,
    )


@routes.submission("order.blocks")
def blocks(turn: Turn, answers: FormSubmission) -> None:
    given = {key: answers.text(key) for key in asdict(Blocks())}
    orders.amend(turn, turn.store.get(Order, answers.about), number=answers.text("number"), **given)


@routes.button("order.issue", SEATED)
def issue(turn: Turn, value: str) -> None:
    document = orders.issue(turn, turn.store.get(Order, value))
    turn.messages.tell(f"{document.name} is on its way to the order's thread.")


@routes.button("order.close", SEATED)
def close(turn: Turn, value: str) -> None:
    order = turn.store.get(Order, value)
    orders.close(turn, order)
    orders.issue(turn, order)
