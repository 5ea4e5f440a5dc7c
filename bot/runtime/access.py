"""Who is acting, and who may do what. `Access.require` is the one permission check."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from bot.errors import Refusal
from bot.plans.plan import Activity
from bot.ui.blocks import Button
from core.names import listed
from core.reading.typed import at

if TYPE_CHECKING:
    from bot.runtime.context import Context


@dataclass(frozen=True)
class Actor:
    """With `entered_for`, a coordinator is entering what that seat said by voice, and has only that seat's rights."""

    user: str = ""
    team: str = ""
    entered_for: str = ""


@dataclass(frozen=True)
class Who:
    """A permission rule. `name` completes "Only … can do that". With an `activity`, the group's plan must have it."""

    name: str
    admits: Callable[[Context], bool]
    activity: Activity | None = None
    needs_group: bool = True

    def within(self, activity: Activity) -> Who:
        return Who(self.name, self.admits, activity)


def _may_set_up(ctx: Context) -> bool:
    admins, home = ctx.services.settings.macs_admins, ctx.services.identity
    at_home = bool(ctx.actor.team) and ctx.actor.team in (home.team, home.enterprise)
    return at_home and (not admins or ctx.actor.user in admins)


ANYWHERE = Who("anyone", lambda ctx: True, needs_group=False)
ANYONE = Who("anyone", lambda ctx: True)
SEATED = Who("someone with a seat", lambda ctx: bool(ctx.access.seats))
COORDINATOR = Who("a coordinator", lambda ctx: ctx.access.coordinates)
AGENCY = Who("an agency's representative", lambda ctx: bool(set(ctx.access.seats) & set(ctx.roster.agencies)))
ADMIN = Who("a member of the installing workspace (listed in MACS_ADMINS, if that is set)", _may_set_up, None, False)


class Access:
    """The actor's seats and permissions."""

    def __init__(self, ctx: Context) -> None:
        self._ctx = ctx

    @property
    def seats(self) -> tuple[str, ...]:
        actor = self._ctx.actor
        return (actor.entered_for,) if actor.entered_for else self._ctx.roster.seats_of(actor.user)

    @property
    def coordinates(self) -> bool:
        return not self._ctx.actor.entered_for and bool(set(self.seats) & set(self._ctx.roster.coordinating))

    @property
    def agency(self) -> str:
        """The one agency that the actor's figures and ratings count for."""
        agencies = self._ctx.roster.agencies
        held = [seat for seat in self.seats if seat in agencies]
        if len(held) == 1:
            return held[0]
        if held:
            raise Refusal(f"You sit for {listed(held)}. Say which, as in `for {held[0]}: …`.")
        raise Refusal(f"You sit for no agency. To enter what one said, reply `for {agencies[0]}: …`.")

    def may(self, who: Who) -> bool:
        ctx = self._ctx
        if not ctx.in_group:
            return not who.needs_group and who.admits(ctx)
        return (who.activity is None or who.activity in ctx.plan.activities) and who.admits(ctx)

    def require(self, who: Who) -> None:
        """Raises a `Refusal` that says who can do it, unless the actor may."""
        if self.may(who):
            return
        ctx = self._ctx
        if not who.needs_group:
            raise Refusal(f"Only {who.name} can do that.")
        if who.activity not in (None, *ctx.plan.activities):
            others = [name for name, plan in ctx.services.plans.items() if who.activity in plan.activities]
            raise Refusal(f"That is not part of the plan {ctx.plan.name}. It works under {listed(others, 'or')}.")
        if not self.seats:
            why = "You have no seat in this group, so that did not count. Ask for your seat, and then send it again."
            raise Refusal(why, buttons=[Button("Request a seat", "seat.request", style="primary")])
        hint = whom_to_ask(ctx) if who.name == COORDINATOR.name else ""
        if self.coordinates:
            hint = " To enter what a seat said by voice, start with `for SEAT: `."
        raise Refusal(f"Only {who.name} can do that.{hint}")

    @contextmanager
    def speaking_for(self, seat: str) -> Iterator[None]:
        """Acts as that seat inside the block. Only a coordinator may name a seat that is not their own.

        An empty `seat` leaves the actor as they are.
        """
        actor = self._ctx.actor
        if seat and seat not in self.seats:
            self.require(COORDINATOR)
        self._ctx.actor = replace(actor, entered_for=seat or actor.entered_for)
        try:
            yield
        finally:
            self._ctx.actor = actor


def whom_to_ask(ctx: Context) -> str:
    """A sentence that names some coordinators, to add to a refusal."""
    coordinators = ctx.roster.holders(*ctx.roster.coordinating)
    return f" Ask {listed(map(at, coordinators[:4]), 'or')}." if coordinators else ""
