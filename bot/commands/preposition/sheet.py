"""`/prepo`, and the score sheet as a form."""

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.preposition import Preposition
from bot.ui.blocks import Block, Note
from bot.ui.forms import Field, Form, Select, Text
from bot.workflows.preposition import sheet
from bot.workflows.preposition.known import known_factors
from bot.workflows.preposition.people import ANY_SEAT, OA_COORDINATOR, area_of, plan_of
from core.preposition import rainfall
from core.preposition.order_sheet import Hazard
from core.preposition.score import CONFIDENCE, FACTORS
from core.reading.operational_areas import area_named
from core.reading.preposition import SheetReading

routes = Routes()
_LABELS = {
    "areas": "Operational areas affected",
    "wind": "Sustained wind, mph (never gusts)",
    "temp": "Temperature, °F",
    "rh": "Relative humidity, %",
    "lfm": "Live fuel moisture, %",
    "duration": "Duration of event, days",
    "red_days": "Red or orange days in the 7-day outlook",
}


@routes.command(
    "prepo", ANY_SEAT, "Score a forecast, to preposition resources", "[area:] wind 30, RH 8, 3 days", form="prepo.sheet"
)
def prepo(turn: Turn, text: str) -> None:
    _start(turn, Hazard.FIRE, text)


@routes.command(
    "prepo mud", ANY_SEAT, "Score rainfall for mud and debris flow", "[area:] 0.25 in 15 min", form="prepo.rain"
)
def mud(turn: Turn, text: str) -> None:
    _start(turn, Hazard.MUD, text)


def _start(turn: Turn, hazard: Hazard, text: str) -> None:
    area, text = area_named(text, {each.id: each.name for each in plan_of(turn).operational_areas})
    reading = sheet.read(hazard, text)
    if not (area or reading.marks or reading.questions or reading.warning):
        raise Refusal(
            "I found nothing to score in that. Try `/prepo wind 30, RH 8, LFM 55, 3 days`, "
            "`/prepo mud 0.25 in 15 min`, or `/prepo` alone for the form."
        )
    sheet.enter(turn, sheet.start(turn, hazard, area or sheet.usual_area(turn)), reading)
    if reading.unscored:
        turn.messages.tell(f"Not scored: {', '.join(reading.unscored)}.")


def area_field(ctx: Context, initial: str) -> Select:
    areas = sorted(plan_of(ctx).operational_areas, key=str)
    return Select("area", "Operational area", {area.id: str(area) for area in areas}, initial)


def chosen_area(ctx: Context, answers: FormSubmission) -> str:
    if answers.text("area") not in {area.id for area in plan_of(ctx).operational_areas}:
        raise Refusal("Choose one of the plan's operational areas.", field="area")
    return answers.text("area")


def _keys(hazard: str) -> list[str]:
    return list(FACTORS if hazard == Hazard.FIRE else rainfall.DURATIONS)


def _form(ctx: Context, hazard: Hazard, draft: Preposition | None) -> Form:
    area = draft.area if draft else sheet.usual_area(ctx)
    parts: list[Field | Block] = [area_field(ctx, area)]
    if draft:
        current = sheet.sheet_of(ctx, draft)
        shown = {key: (mark, current.entries[key].known_from) for key, mark in current.marks.items()}
        parts += [Note(f"“{each.value}”: {each.doubt}") for each in current.doubts[:8]]
    else:
        shown = known_factors(ctx, area_of(ctx, area)) if hazard is Hazard.FIRE else {}
    for key in _keys(hazard):
        value, known_from = (shown[key][0].value, shown[key][1]) if key in shown else ("", "")
        parts.append(_field(key, value, f"From {known_from}. " if known_from else ""))
    if hazard is Hazard.FIRE:
        hint = "It fills in only the boxes that are empty."
        parts.insert(1, Text("pasted", "Paste a Red Flag Warning", multiline=True, optional=True, hint=hint))
    title = "Mobilization score sheet" if hazard is Hazard.FIRE else "Mud and debris flow"
    return Form(title, parts, "Score", f"{draft.id if draft else ''}/{area}")


def _field(key: str, value: str, hint: str) -> Field:
    if key in rainfall.DURATIONS:
        minutes = rainfall.DURATIONS[key]
        hint = "Level II from {}, Level III from {}.".format(*rainfall.THRESHOLDS[minutes])
        return Text(key, f"Most rain in {minutes} minutes, inches", value, optional=True, hint=hint)
    factor = FACTORS[key]
    if key == "confidence":
        return Select(key, factor.label, {word: word.capitalize() for word in CONFIDENCE}, value, optional=True)
    hint += " · ".join(f"{band}: {points}" for points, band in enumerate(factor.columns) if band)
    return Text(key, _LABELS.get(key, factor.label), value, optional=True, hint=hint)


@routes.form("prepo.sheet", ANY_SEAT)
def sheet_form(ctx: Context, value: str) -> Form:
    if not value:
        return _form(ctx, Hazard.FIRE, None)
    draft = ctx.store.get(Preposition, value)
    sheet.require_draft(draft)
    return _form(ctx, Hazard(draft.hazard), draft)


@routes.form("prepo.rain", ANY_SEAT)
def rain_form(ctx: Context, value: str) -> Form:
    return _form(ctx, Hazard.MUD, None)


@routes.submission("prepo.sheet")
def sheet_submitted(turn: Turn, answers: FormSubmission) -> None:
    _submitted(turn, answers, Hazard.FIRE)


@routes.submission("prepo.rain")
def rain_submitted(turn: Turn, answers: FormSubmission) -> None:
    _submitted(turn, answers, Hazard.MUD)


def _submitted(turn: Turn, answers: FormSubmission, hazard: Hazard) -> None:
    draft_id, _, shown_for = answers.about.partition("/")
    prepo = turn.store.get(Preposition, draft_id) if draft_id else sheet.start(turn, hazard, shown_for)
    before, reading = sheet.sheet_of(turn, prepo), _boxes(answers, prepo.hazard)
    reading.cleared = [key for key in before.entries if key not in reading.marks]
    # A box that is unchanged keeps its source, so that what the group knows can follow the area.
    reading.marks = {key: mark for key, mark in reading.marks.items() if mark != before.marks.get(key)}
    sheet.enter(turn, prepo, reading)
    sheet.place_in(turn, prepo, chosen_area(turn, answers))
    if not any(
        not each.known_from and each.points is not None for each in sheet.sheet_of(turn, prepo).entries.values()
    ):
        raise Refusal("Give at least one value from the forecast.", field=_keys(prepo.hazard)[0])


def _boxes(answers: FormSubmission, hazard: str) -> SheetReading:
    pasted = sheet.read(hazard, answers.text("pasted"))
    for question in pasted.questions:
        if not answers.text(question.topic):
            raise Refusal(f"“{question.quote}”: {question.why}", field=question.topic or "pasted")
    if answers.text("pasted") and not (pasted.marks or pasted.questions):
        raise Refusal("I found no wind, humidity or temperature in that.", field="pasted")
    reading = SheetReading(pasted.marks)
    for key in filter(answers.text, _keys(hazard)):
        name = FACTORS[key].typed if key in FACTORS else f"{rainfall.DURATIONS[key]} min:"
        box = sheet.read(hazard, f"{name} {answers.text(key)}")
        if box.questions or [*box.marks, *box.cleared] != [key]:
            raise Refusal(box.questions[0].why if box.questions else "Give only this one value here.", field=key)
        reading.marks |= box.marks
    return reading


@routes.button("prepo.ignore", ANY_SEAT)
def ignore(turn: Turn, value: str) -> None:
    sheet.ignore_strays(turn, turn.store.get(Preposition, value))


@routes.button("prepo.discard", ANY_SEAT)
def discard(turn: Turn, value: str) -> None:
    prepo = turn.store.get(Preposition, value)
    if turn.actor.user not in prepo.authors and not (turn.access.coordinates or turn.access.may(OA_COORDINATOR)):
        raise Refusal("Only someone who worked on a request, or a coordinator, can discard it.")
    sheet.discard(turn, prepo)
