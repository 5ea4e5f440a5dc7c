"""The order sheet, and what Cal OES adds to it."""

from datetime import datetime, timedelta

from bot.commands.preposition.sheet import area_field, chosen_area
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.preposition import Preposition, PrepositionState
from bot.ui.blocks import Block, Note, Section
from bot.ui.forms import Checks, Field, Form, Select, Text, same
from bot.ui.text import bold, lines
from bot.views.preposition.parts import recommendation
from bot.workflows.preposition import approval, period, sheet
from bot.workflows.preposition.people import ANY_SEAT, CAL_OES, OA_COORDINATOR, title
from core.preposition.order_sheet import ORDERABLE, SUPPORT, Item, SupportAnswer, recommended
from core.reading.order_sheet import as_typed, means_on_approval, read_items
from core.reading.times import read_time
from core.reading.typed import Question

routes = Routes()
FURTHEST_AHEAD = timedelta(days=7)
LONGEST_TEXT = 500


def hours_field(initial: int) -> Select:
    return Select("hours", "Period", {str(hours): f"{hours} hours" for hours in period.HOURS}, str(initial))


def chosen_hours(answers: FormSubmission) -> int:
    if answers.text("hours") not in map(str, period.HOURS):
        raise Refusal("A period is 12 hours, or 24.", field="hours")
    return int(answers.text("hours"))


def words(answers: FormSubmission, key: str, most: int = LONGEST_TEXT, *, optional: bool = False) -> str:
    """Text that goes into sentences and onto forms: one line, with no closing period."""
    text = " ".join(answers.text(key).split()).rstrip(".")
    if len(text) > most or not (text or optional):
        raise Refusal(f"Keep that to {most} characters." if text else "This is needed.", field=key)
    return text


@routes.form("prepo.order", ANY_SEAT)
def order_form(ctx: Context, value: str) -> Form:
    prepo = ctx.store.get(Preposition, value)
    sheet.require_draft(prepo)
    approval.require_scored(ctx, prepo)
    scored = sheet.sheet_of(ctx, prepo)
    assert scored.event
    items = prepo.items or recommended(scored.hazard, scored.event)
    need = f"{ctx.time.local(prepo.need):%m/%d %H%M}" if prepo.need else ""
    asked = [kind for kind, answer in prepo.support.items() if answer != SupportAnswer.NOT_APPLICABLE]
    parts: list[Field | Block] = [
        Section(lines([bold(scored.result), recommendation(scored)])),
        area_field(ctx, prepo.area),
        Text("reason", "Reason for event", prepo.reason, "Sundowner winds"),
        Text("location", "Where the resources will stand by", prepo.location, "Station 11"),
        Text("need", "Needed from", need, "1800, or tomorrow 0600", optional=True, hint="Empty means on approval."),
        hours_field(prepo.hours),
        Note("Give a number for each, and any type, OES or place of its own: `1 type 3 OES; 1 type 1 at Station 14`."),
        *(
            Text(
                key,
                f"{kind.noun[0].upper()}{kind.noun[1:]}s",
                as_typed(i for i in items if i.kind == key),
                optional=True,
            )
            for key, kind in ORDERABLE.items()
        ),
        Text("why_more", "Why more than is recommended", prepo.why_more, multiline=True, optional=True),
        Checks("support", "Logistical support wanted", same(SUPPORT), asked, optional=True),
        Text("contact", "Contact number", prepo.contact, optional=True),
    ]
    return Form(
        "Order sheet", parts, "Send to Cal OES" if ctx.access.may(OA_COORDINATOR) else "Send to OA Coordinator", value
    )


@routes.submission("prepo.order")
def order_submitted(turn: Turn, answers: FormSubmission) -> None:
    items: list[Item] = []
    for key in ORDERABLE:
        if isinstance(found := read_items(key, answers.text(key)), Question):
            raise Refusal(found.why, field=key)
        items += found
    order = approval.OrderSheet(
        area=chosen_area(turn, answers),
        reason=words(answers, "reason", 200),
        items=tuple(items),
        location=words(answers, "location", 100),
        why_more=words(answers, "why_more", optional=True),
        need=_need(turn, answers.text("need")),
        hours=chosen_hours(answers),
        support=tuple(answers.chosen("support")),
        contact=words(answers, "contact", 40, optional=True),
    )
    approval.fill_in(turn, turn.store.get(Preposition, answers.about), order)


def _need(ctx: Context, typed: str) -> datetime | None:
    if means_on_approval(typed):
        return None
    need = read_time(typed, ctx.time.local())
    if need is None or need > ctx.now + FURTHEST_AHEAD:
        raise Refusal("Give a time in the next 7 days, such as `1800`, `tomorrow 0600` or `10/12 0600`.", field="need")
    return need


@routes.button("prepo.send", OA_COORDINATOR)
def send(turn: Turn, value: str) -> None:
    approval.send(turn, turn.store.get(Preposition, value))


@routes.form("prepo.terms", CAL_OES)
def terms_form(ctx: Context, value: str) -> Form:
    prepo = ctx.store.get(Preposition, value)
    answers: dict[str, str] = {
        SupportAnswer.APPROVED: "Approved",
        SupportAnswer.DENIED: "Denied",
        SupportAnswer.NOT_APPLICABLE: "N/A",
    }
    parts: list[Field | Block] = [
        Section(title(ctx, prepo)),
        Text("control", "Control number", prepo.control_number, hint="I offer the next after this group's highest."),
        hours_field(prepo.hours),
        *(Select(_key(kind), kind, answers, answer) for kind, answer in prepo.support.items()),
    ]
    return Form("Cal OES use only", parts, "Save", value)


def _key(support: str) -> str:
    return support.lower().rstrip(".")


@routes.submission("prepo.terms")
def terms_submitted(turn: Turn, answers: FormSubmission) -> None:
    prepo, support = turn.store.get(Preposition, answers.about), {kind: answers.text(_key(kind)) for kind in SUPPORT}
    if not set(support.values()) <= set(SupportAnswer):
        raise Refusal("Each kind of support is approved, denied or N/A.", field="fuel")
    approval.set_terms(turn, prepo, answers.text("control"), chosen_hours(answers), support)
    reminder = " That is not an approval: tap Approve if you have not." if prepo.state == PrepositionState.SENT else ""
    turn.messages.tell(f"Saved.{reminder}")


@routes.form("prepo.again", ANY_SEAT)
def again_form(ctx: Context, value: str) -> Form:
    hint = "A denial is final unless the situation changes. The approvers see this."
    parts: list[Field | Block] = [
        Section(title(ctx, ctx.store.get(Preposition, value))),
        Text("changed", "What has changed", multiline=True, hint=hint),
    ]
    return Form("Request again", parts, "Start a draft", value)


@routes.submission("prepo.again")
def again_submitted(turn: Turn, answers: FormSubmission) -> None:
    approval.start_again(turn, turn.store.get(Preposition, answers.about), words(answers, "changed", 300))
