"""Proposing and recording modes and Preparedness Levels, and activating CalMAC."""

from functools import partial

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR, SEATED
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Routes, VoteKind
from bot.runtime.turn import Turn
from bot.store.tables.call import Advice
from bot.ui.forms import Form
from bot.views import levels as views
from bot.workflows import advice, levels
from bot.workflows.links import decisions
from core.levels import GroupSetting
from core.reading.levels import read_activation_reason, read_declared_levels, read_level_proposal, read_meeting_proposal

routes = Routes()
PROPOSER = SEATED.within("macs")
routes.votes |= {
    "mode": VoteKind(levels.adopt, details=views.proposal),
    "pl": VoteKind(levels.adopt, details=views.proposal, ended=levels.report_to_gaccs),
    "pl_recommendation": VoteKind(decisions.recommend, details=views.proposal),
    "activation": VoteKind(levels.adopt_setting),
    "meeting": VoteKind(levels.adopt_setting),
}


def propose(scale: str, turn: Turn, words: str) -> None:
    example = f"/macs {scale} 3{' ' + turn.plan.areas[-1].name if len(turn.plan.areas) > 1 else ''}: reason"
    proposal = read_level_proposal(words, turn.plan.area)
    if proposal is None:
        raise Refusal(f"Give one level, as in `{example}`.")
    area = levels.area_named(turn, proposal.area, example)
    levels.propose(turn, area.name, scale, proposal.value, proposal.reason)


def submitted(scale: str, turn: Turn, answers: FormSubmission) -> None:
    area = levels.area_named(turn, answers.text("area"), "south")
    levels.propose(turn, area.name, scale, int(answers.text("value")), answers.text("reason"))


for _scale, _help in (("mode", "Propose a MACS Mode"), ("pl", "Propose a Preparedness Level")):
    routes.command(f"macs {_scale}", PROPOSER, _help, "N [AREA]: reason", form=f"level.{_scale}")(
        partial(propose, _scale)
    )
    routes.form(f"level.{_scale}", PROPOSER)(partial(views.proposal_form, _scale))
    routes.submission(f"level.{_scale}")(partial(submitted, _scale))


@routes.command(
    "macs levels",
    COORDINATOR,
    "Record levels that were declared elsewhere",
    "[AREA|national] mode N pl N",
    form="level.record",
)
def record(turn: Turn, words: str) -> None:
    declared, left_over = read_declared_levels(words)
    recorded: dict[str, dict[str, int]] = {}
    for level in declared:
        values = recorded.setdefault(_area(turn, level.area), {})
        if values.setdefault(level.scale.lower(), level.value) != level.value:
            raise Refusal(f"That gives two values for {level.scale}. Nothing was recorded.")
    if left_over or not recorded:
        raise Refusal(
            "Give the area and its levels, as in `/macs levels south mode 2 pl 3` or `/macs levels national pl 4`."
        )
    for name, values in recorded.items():
        _record(turn, name, values)


def _area(ctx: Context, typed: str) -> str:
    is_national = typed.lower() == levels.NATIONAL
    return levels.NATIONAL if is_national else levels.area_named(ctx, typed, "/macs levels south mode 2 pl 3").name


def _record(turn: Turn, area: str, values: dict[str, int]) -> None:
    if area == levels.NATIONAL and "mode" in values:
        raise Refusal("There is a national PL, but no national mode.", field="mode")
    levels.record(turn, area, values)


@routes.form("level.record", COORDINATOR)
def record_form(ctx: Context, value: str) -> Form:
    return views.record_form(ctx)


@routes.submission("level.record")
def record_submitted(turn: Turn, answers: FormSubmission) -> None:
    values = {scale: int(answers.text(scale)) for scale in ("mode", "pl") if answers.text(scale)}
    if not values:
        raise Refusal("Choose a mode, a PL or both.", field="mode")
    _record(turn, _area(turn, answers.text("area")), values)


@routes.command("macs activate", PROPOSER, "Propose activating CalMAC", "[reason]")
def activate(turn: Turn, words: str) -> None:
    levels.propose_setting(turn, GroupSetting.ACTIVATED, True, read_activation_reason(words))


@routes.command("macs deactivate", PROPOSER, "Propose standing CalMAC down", "[reason]")
def deactivate(turn: Turn, words: str) -> None:
    levels.propose_setting(turn, GroupSetting.ACTIVATED, False, read_activation_reason(words))


@routes.command("macs meet", PROPOSER, "Propose how the group meets", "in person|by call[: reason]")
def meet(turn: Turn, words: str) -> None:
    proposal = read_meeting_proposal(words)
    if proposal is None:
        raise Refusal("Type `/macs meet in person` or `/macs meet by call`.")
    levels.propose_setting(turn, GroupSetting.IN_PERSON, proposal.in_person, proposal.reason)


@routes.button("advice.vote", PROPOSER)
def put_to_vote(turn: Turn, value: str) -> None:
    advice.answer(turn, turn.store.get(Advice, value), put_to_vote=True)


@routes.button("advice.decline", COORDINATOR)
def decline(turn: Turn, value: str) -> None:
    advice.answer(turn, turn.store.get(Advice, value), put_to_vote=False)
