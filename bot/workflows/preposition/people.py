"""Who has which part in a preposition, and how they are told."""

from collections.abc import Iterable, Sequence

from bot.errors import Refusal
from bot.plans.preposition import OperationalArea, PrepositionPlan
from bot.runtime.access import SEATED, Who
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.preposition import Preposition
from bot.ui.blocks import Button

CARD = "preposition"


def plan_of(ctx: Context) -> PrepositionPlan:
    if ctx.plan.preposition is None:
        raise Refusal(f"Prepositioning is not part of the plan {ctx.plan.name}.")
    return ctx.plan.preposition


def _holds(ctx: Context, *seats: str) -> bool:
    return bool(set(ctx.access.seats) & set(seats))


# A coordinator acts for any of these seats only by naming it, as in `for OA Coordinator: …`.
ANY_SEAT = SEATED.within("preposition")
OA_COORDINATOR = Who("the OA Coordinator", lambda ctx: _holds(ctx, plan_of(ctx).oa_coordinator), "preposition")
THE_AREA = Who(
    "the OA Coordinator or OA dispatch",
    lambda ctx: _holds(ctx, plan_of(ctx).oa_coordinator, plan_of(ctx).oa_dispatch),
    "preposition",
)
CAL_OES = Who(
    "an approver", lambda ctx: _holds(ctx, *plan_of(ctx).approvers, *plan_of(ctx).moderate_approvers), "preposition"
)


def area_of(ctx: Context, area_id: str) -> OperationalArea | None:
    """The operational area with that id. One that has since left the plan is named by its id."""
    known = next((area for area in plan_of(ctx).operational_areas if area.id == area_id), None)
    return known or (OperationalArea(id=area_id, name=area_id, region="") if area_id else None)


def region_of(ctx: Context, prepo: Preposition) -> str:
    area = area_of(ctx, prepo.area)
    return f"Region {area.region}" if area and area.region else "The region"


def title(ctx: Context, prepo: Preposition) -> str:
    area = area_of(ctx, prepo.area)
    return f"Preposition {prepo.number}" + (f", {area}" if area else "")


def inform(
    turn: Turn,
    prepo: Preposition,
    text: str,
    *,
    seats: Iterable[str] = (),
    users: Iterable[str] = (),
    buttons: Sequence[Button] = (),
) -> None:
    """Posts in the preposition's thread, and sends a DM to those seats and users."""
    seats = tuple(seats)
    empty = [seat for seat in seats if not turn.roster.holders(seat)]
    unreached = f" Nobody is seated as {' or '.join(empty)}, so tell them by phone." if empty else ""
    turn.messages.say(text + unreached, buttons, under=turn.store.card(CARD, prepo.id))
    for user in dict.fromkeys((*users, *turn.roster.holders(*seats))):
        if user and user != turn.actor.user:
            turn.messages.dm(user, f"{title(turn, prepo)}, in #[{turn.channel}]: {text}", buttons)
