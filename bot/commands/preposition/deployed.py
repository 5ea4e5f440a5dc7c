"""The buttons of an approved preposition."""

from collections.abc import Sequence
from datetime import timedelta

from bot.commands.preposition.request import chosen_hours, hours_field, words
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes
from bot.runtime.turn import Turn
from bot.store.tables.preposition import Preposition, Resource
from bot.ui.blocks import Block, Note, Section
from bot.ui.forms import Checks, Field, Form, Select, Text, same
from bot.workflows.preposition import ordering, paperwork, period, release, resources
from bot.workflows.preposition.people import ANY_SEAT, OA_COORDINATOR, THE_AREA, region_of, title
from core.preposition.funding import BASES, CHECK_IN_HOURS, GRANTS, Basis
from core.reading.prepositioned import read_hours, read_release_time

routes = Routes()
_LATE_PLANS = {"rest": "They will rest overnight on the way.", "travel": "They will travel through."}


def _approved(ctx: Context, value: str) -> Preposition:
    prepo = ctx.store.get(Preposition, value)
    period.require_approved(prepo)
    return prepo


def _options(some: Sequence[Resource]) -> dict[str, str]:
    return {str(each.id): resources.label(each) for each in some}


def _which(some: Sequence[Resource], none: str) -> Select:
    if not some:
        raise Refusal(none)
    return Select("resource", "Resource", _options(some), str(some[0].id) if len(some) == 1 else None)


def _chosen(turn: Turn, answers: FormSubmission) -> list[Resource]:
    some = [turn.store.get(Resource, id) for id in dict.fromkeys(answers.chosen("resources"))]
    if any(str(each.preposition_id) != answers.about for each in some):
        raise Refusal("That resource belongs to another preposition.", field="resources")
    return some


def _hours(answers: FormSubmission, key: str) -> float:
    if (hours := read_hours(answers.text(key))) is None:
        raise Refusal("Give hours, as in `3`, `2.5` or `90 min`.", field=key)
    return hours


@routes.form("prepo.extend", OA_COORDINATOR)
def extension_form(ctx: Context, value: str) -> Form:
    prepo = _approved(ctx, value)
    parts: list[Field | Block] = [
        Section(f"{title(ctx, prepo)}. Its period's end is {ctx.time.format(prepo.periods[-1].end)}."),
        hours_field(12),
        Text("reason", "What the forecast now says", multiline=True),
    ]
    return Form("Extend", parts, "Send to Cal OES", value)


@routes.submission("prepo.extend")
def extend(turn: Turn, answers: FormSubmission) -> None:
    period.ask_to_extend(
        turn, turn.store.get(Preposition, answers.about), chosen_hours(answers), words(answers, "reason")
    )


@routes.form("prepo.region", THE_AREA)
def region_form(ctx: Context, value: str) -> Form:
    prepo = _approved(ctx, value)
    if not (options := _options(list(filter(ordering.is_with_area, resources.unreleased(ctx, prepo))))):
        raise Refusal("The area has nothing left to fill.")
    parts = [Checks("resources", f"What the area cannot fill, for {region_of(ctx, prepo)}", options)]
    return Form("To the region", parts, "Send", value)


@routes.submission("prepo.region")
def to_region(turn: Turn, answers: FormSubmission) -> None:
    ordering.send_to_region(turn, _approved(turn, answers.about), _chosen(turn, answers))


@routes.form("prepo.delay", ANY_SEAT)
def delay_form(ctx: Context, value: str) -> Form:
    parts = [
        _which(resources.out(ctx, _approved(ctx, value)), "No resource is out."),
        Text(
            "hours", "Further delay, in hours", hint=f"The Duty Chief is told once delays pass {CHECK_IN_HOURS} hours."
        ),
        Text("cause", "Cause, and where it is now", placeholder="Flat tire, Highway 101 at Gaviota"),
    ]
    return Form("Travel delay", parts, "Check in")


@routes.submission("prepo.delay")
def delay(turn: Turn, answers: FormSubmission) -> None:
    resource = turn.store.get(Resource, answers.text("resource"))
    resources.check_in(turn, resource, _hours(answers, "hours"), words(answers, "cause"))


@routes.form("prepo.reassign", OA_COORDINATOR)
def reassignment_form(ctx: Context, value: str) -> Form:
    parts: list[Field | Block] = [
        _which(resources.out(ctx, _approved(ctx, value)), "No resource is out."),
        Text("incident", "Incident, and its order number", placeholder="Cave Fire, CA-LPF-002908"),
        Select("basis", "Ordered as", dict(BASES.items())),
        Select("grant", "Other funding that supports the incident", same(GRANTS), optional=True),
        Checks("backfill", "Backfill", {"yes": "The threat remains, so order another"}, optional=True),
        Note("A resource that is on an incident needs the AREP's or Duty Chief's permission. I will ask for it."),
    ]
    return Form("Reassign", parts, "Reassign")


@routes.submission("prepo.reassign")
def reassign(turn: Turn, answers: FormSubmission) -> None:
    if answers.text("basis") not in BASES or answers.text("grant") not in ("", *GRANTS):
        raise Refusal("Choose from the lists.", field="basis")
    basis, backfill = Basis(answers.text("basis")), bool(answers.chosen("backfill"))
    move = resources.Reassignment(words(answers, "incident", 100), basis, answers.text("grant"), backfill)
    resources.reassign(turn, turn.store.get(Resource, answers.text("resource")), move)


@routes.button("prepo.backfill", OA_COORDINATOR)
def backfill(turn: Turn, value: str) -> None:
    resources.backfill(turn, turn.store.get(Resource, value))


@routes.form("prepo.back", THE_AREA)
def return_form(ctx: Context, value: str) -> Form:
    away = list(filter(resources.on_incident, resources.out(ctx, _approved(ctx, value))))
    return Form("Back from an incident", [_which(away, "No resource is on an incident.")], "Record")


@routes.submission("prepo.back")
def come_back(turn: Turn, answers: FormSubmission) -> None:
    resources.come_back(turn, turn.store.get(Resource, answers.text("resource")))


@routes.form("prepo.release", THE_AREA)
def release_form(ctx: Context, value: str) -> Form:
    held = resources.unreleased(ctx, _approved(ctx, value))
    if not held:
        return Form("Release", [Section("Nothing is out or on order. Close this preposition?")], "Close", value)
    standing_by = [str(each.id) for each in held if not resources.on_incident(each)]
    hint = "One that is on an incident is not checked for you. One that is unfilled is canceled."
    parts = [
        Checks("resources", "Resources", _options(held), standing_by, hint=hint),
        Text(
            "leaves", "Released at", placeholder="1800", optional=True, hint="Empty means now. The region is told now."
        ),
        Text("travel", "Hours of travel home", placeholder="1.5"),
        Select("late", "If travel would end after 2200", _LATE_PLANS, optional=True),
        Text("emergency", "Emergency release: the reason", optional=True, hint="This issues an ICS-213 to the region."),
    ]
    return Form("Release", parts, "Release", value)


@routes.submission("prepo.release")
def released(turn: Turn, answers: FormSubmission) -> None:
    chosen, leaves = _chosen(turn, answers), read_release_time(answers.text("leaves"), turn.now, turn.time.zone)
    if leaves is None or abs(leaves - turn.now) > timedelta(hours=48):
        raise Refusal("Give a time within two days, such as `1800` or `10/12 0600`.", field="leaves")
    travel, emergency = _hours(answers, "travel") if chosen else 0, words(answers, "emergency", optional=True)
    how = release.ReleasePlan(
        leaves.astimezone(turn.now.tzinfo), travel, _LATE_PLANS.get(answers.text("late"), ""), emergency
    )
    release.release(turn, turn.store.get(Preposition, answers.about), chosen, how)


@routes.button("prepo.hours", ANY_SEAT)
def hours(turn: Turn, value: str) -> None:
    prepo = turn.store.get(Preposition, value)
    if not prepo.periods:
        raise Refusal("That request is not approved, so it has no hours.")
    paperwork.issue_hours(turn, prepo)
    turn.messages.tell("The hours by funding source are on their way to the preposition's thread.")
