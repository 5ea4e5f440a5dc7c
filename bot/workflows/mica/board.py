"""Where an activation stands, and who may act on which part of it."""

from collections.abc import Sequence
from datetime import timedelta
from functools import cached_property
from typing import Any, TypeVar

from sqlmodel import col

from bot.errors import Refusal
from bot.plans.mica import MicaPlan
from bot.runtime.access import Who
from bot.runtime.context import Context
from bot.runtime.incoming import ChatMessage
from bot.runtime.turn import Turn
from bot.store.tables.mica import (
    Activation,
    ActivationRecord,
    Area,
    Emergency,
    EmergencyState,
    LogEntry,
    ResourceRequest,
    ResourceRequestState,
    UnitAssignment,
)
from bot.ui.blocks import Button, runs
from bot.workflows import votes
from core.consensus import Terms
from core.names import fold, listed
from core.reading.mica.names import people_in
from core.reading.typed import Choice, at

A = TypeVar("A", bound=ActivationRecord)
STAGING, LENT = "staging", "lent"
LONGEST_WORDING = 1_000


class UnclearOrder(Refusal):
    """An order that needs clarifying, raised before anything changes.

    In the board's thread it becomes a question with `choices`, and elsewhere a refusal.
    """

    def __init__(self, why: str, choices: Sequence[Choice], buttons: Sequence[Button], field: str) -> None:
        super().__init__(why, buttons=buttons, field=field)
        self.choices = tuple(choices)


def plan_of(ctx: Context) -> MicaPlan:
    if ctx.plan.mica is None:
        raise Refusal(f"The plan {ctx.plan.name} has no multi-incident section.")
    return ctx.plan.mica


def area_names(ctx: Context) -> dict[str, str]:
    """Each way to name a division or branch, folded, with its number."""
    plan = plan_of(ctx)
    names: dict[str, str] = {}
    for division in plan.divisions:
        seat = ctx.roster.find(division.chief) if division.chief == division.name else None
        names |= {fold(name): division.number for name in (division.name, *(seat.aliases if seat else ()))}
    for branch in plan.branches:
        names |= {fold(name): branch.number for name in (branch.name, f"{branch.name} Branch", *branch.also)}
    return names | {area.prefix: area.number for area in (*plan.divisions, *plan.branches) if area.prefix}


def holding(ctx: Context, seat: str) -> str:
    """Names a seat and its holders, as in `the Operations Chief (@person)`."""
    return f"the {seat} ({listed(map(at, ctx.roster.holders(seat)), 'or') or 'vacant'})"


def reply_stamp(turn: Turn) -> int:
    """The turn's stamp if it handles a reply, or else 0. A command's stamp is from another clock than Slack's."""
    return turn.stamp if isinstance(turn.event, ChatMessage) else 0


def set_latest(turn: Turn, row: Area | Emergency, key: str, value: str) -> None:
    """Sets a value, unless a later reply that arrived first has already set it."""
    if not 0 < reply_stamp(turn) < row.stamps.get(key, 0):
        setattr(row, key, value)
        row.stamps = row.stamps | {key: reply_stamp(turn)}


def checked(text: str, what: str, most: int = LONGEST_WORDING, field: str = "text") -> str:
    """The typed text on one line. It is refused if it is empty or too long."""
    words = " ".join(text.split())
    if not words:
        raise Refusal(f"Give {what}.", field=field)
    if len(words) > most:
        raise Refusal(f"Give {what} in at most {most:,} characters. That has {len(words):,}.", field=field)
    return words


class Board:
    """One activation as the context's actor sees it. It caches what it reads, so make a new one after a change."""

    def __init__(self, ctx: Context, activation: Activation) -> None:
        self.ctx, self.activation, self.plan = ctx, activation, plan_of(ctx)

    @classmethod
    def current(cls, ctx: Context) -> "Board | None":
        activation = ctx.store.latest(Activation, closed=None) if ctx.plan.mica else None
        return cls(ctx, activation) if activation else None

    @classmethod
    def of(cls, ctx: Context, activation_id: int | str = "") -> "Board":
        """The running activation. With an id it must be that one, so that an old card cannot act on a new storm."""
        if activation_id and (closed := ctx.store.get(Activation, activation_id).closed):
            raise Refusal(f"That activation ended at {ctx.time.format(closed)}, so nothing changes.")
        if board := cls.current(ctx):
            return board
        why = "The multi-incident plan is not activated, so nothing is recorded."
        raise Refusal(why, buttons=[runs("Propose an activation", "mica propose")])

    def all(self, model: type[A], *where: Any, **equal: Any) -> list[A]:
        return self.ctx.store.all(model, *where, activation_id=self.activation.id, **equal)

    def own(self, row: A) -> A:
        """Ties a new row to this activation."""
        row.activation_id = self.activation.id
        return row

    @cached_property
    def areas(self) -> dict[str, Area]:
        return {area.number: area for area in self.all(Area)}

    @property
    def divisions(self) -> list[Area]:
        return [area for area in self.areas.values() if not area.is_branch]

    @cached_property
    def emergencies(self) -> dict[str, Emergency]:
        """The open emergencies, by name."""
        return {each.name: each for each in self.all(Emergency, state=EmergencyState.OPEN)}

    @cached_property
    def units(self) -> dict[str, UnitAssignment]:
        """Each committed unit's current assignment."""
        return {
            assignment.unit: assignment
            for assignment in self.all(UnitAssignment, col(UnitAssignment.present).is_not(None))
        }

    @cached_property
    def requests(self) -> list[ResourceRequest]:
        return self.all(ResourceRequest, state=ResourceRequestState.OPEN)

    def units_at(self, place: str, area: str = "") -> list[UnitAssignment]:
        return [
            assignment
            for assignment in self.units.values()
            if assignment.place == place and area in ("", assignment.area)
        ]

    def where(self, assignment: UnitAssignment) -> str:
        home = self.areas[assignment.area].title
        return {STAGING: f"in {home} staging", LENT: f"lent from {home} to another call"}.get(
            assignment.place, f"on {assignment.place}"
        )

    # Naming things

    def button(self, label: str, order: str, *, primary: bool = False, confirm: str = "") -> Button:
        """A button that does what replying `order` under this activation's board does."""
        return Button(label, "mica.do", f"{self.activation.id}:{order}", "primary" if primary else None, confirm)

    def doubt(self, why: str, choices: Sequence[Choice] = (), field: str = "") -> UnclearOrder:
        """An error to raise, which offers each choice as a button."""
        buttons = [self.button(choice.label, choice.text) for choice in choices]
        return UnclearOrder(f"{why} Nothing has changed.", choices, buttons, field)

    def area(self, typed: str) -> Area:
        number = area_names(self.ctx).get(typed, typed)
        if number in self.areas:
            return self.areas[number]
        why, choices = self.inactive(number)
        raise self.doubt(f"{why} {self.active}", choices, "target")

    def inactive(self, number: str) -> tuple[str, list[Choice]]:
        """Why that is no active area, and what could be done about it."""
        if division := self.plan.division(number):
            why = f"Division {number} ({division.name}) is not activated, so the ECC dispatches there as usual."
            return why, [Choice(f"Propose adding {division.name}", f"add {number}")]
        if self.plan.branch(number):
            cause = "none of its divisions is" if self.activation.branched else "there has been no vote for branches"
            return f"Branch {number} is not activated: {cause}.", []
        return f"There is no division or branch {number}.", []

    @property
    def active(self) -> str:
        return f"Active: {listed(f'{area.number} {area.name}' for area in self.areas.values())}."

    def emergency(self, name: str, *, finished: bool = False) -> Emergency:
        found = self.ctx.store.latest(Emergency, activation_id=self.activation.id, name=name)
        if found and (finished or not found.closed):
            return found
        if found and found.closed:
            again = [Choice(f"Reopen {name}", f"reopen {name}")] * (found.state == EmergencyState.CLOSED)
            raise self.doubt(f"{name} was {found.state} at {self.ctx.time.format(found.closed)}.", again, "target")
        names = [each for each in self.emergencies if each.startswith(f"{name.partition('-')[0]}-")]
        names = names or list(self.emergencies)
        standing = f"Open{', the latest' * (len(names) > 15)}: {listed(names[-15:])}." if names else "None is open."
        raise self.doubt(f"There is no emergency {name}. {standing}", field="target")

    def destination(self, target: str) -> tuple[Area, Emergency | None]:
        """The area and the emergency that `target` names. With no emergency, the place is staging."""
        emergency = self.emergency(target) if "-" in target else None
        return self.area(emergency.area if emergency else target), emergency

    # Who may act

    @property
    def operations_seat(self) -> str:
        """The Operations Chief's seat, or the duty officer's while that is vacant."""
        plan = self.plan
        return plan.operations_chief if self.ctx.roster.holders(plan.operations_chief) else plan.duty_officer

    @property
    def is_operations(self) -> bool:
        return self.operations_seat in self.ctx.access.seats

    @property
    def acts_anywhere(self) -> bool:
        plan = self.plan
        return bool(
            {*plan.officers, *plan.dispatchers, plan.operations_chief, plan.unified_command} & {*self.ctx.access.seats}
        )

    def leaders(self, area: Area) -> list[str]:
        """The area's supervisor or director, or failing that its chief."""
        return people_in(area.lead) or self.ctx.roster.holders(area.chief)

    def leads(self, area: Area) -> bool:
        """True if the actor may run the area: they act anywhere, or are its chief, supervisor or director."""
        if self.acts_anywhere or area.chief in self.ctx.access.seats:
            return True
        over = [area, self.areas[area.branch]] if area.branch in self.areas else [area]
        return not self.ctx.actor.entered_for and any(at(self.ctx.actor.user) in each.lead for each in over)

    def works_in(self, area: Area) -> bool:
        """True if the actor leads the area or, for a branch, any of its divisions."""
        return self.leads(area) or any(self.leads(each) for each in self.divisions if each.branch == area.number)

    def not_yours(self, area: Area, what: str = "") -> Refusal:
        """The refusal for acting in an area that the actor does not lead."""
        who = "its director" if area.is_branch else "its chief, supervisor or director"
        ask = f" Ask {listed(map(at, people), 'or')}." if (people := self.leaders(area)) else ""
        voice = f" To enter what was said by voice, start with `for {self.plan.duty_officer}: `."
        where = f"{area.title} ({area.name})"
        return Refusal(
            f"{what or 'That is'} in {where}, where only the officers, dispatchers, command and {who} can act. "
            f"Nothing has changed.{voice if self.ctx.access.coordinates else ask}"
        )

    def own_emergency(self, name: str, *, finished: bool = False) -> Emergency:
        """The emergency of that name. It is refused if the actor does not work in its area."""
        emergency = self.emergency(name, finished=finished)
        if not self.works_in(self.areas[emergency.area]):
            raise self.not_yours(self.areas[emergency.area], f"{name} is")
        return emergency


def log(turn: Turn, activation: Activation, text: str, about: str = "", *, decision: bool = False) -> None:
    """Adds an entry to the record's log. A `decision` names its own deciders, so it is not credited to the actor."""
    by = at(turn.actor.user) + f" for {turn.actor.entered_for}" * bool(turn.actor.entered_for)
    by = "" if decision or not turn.actor.user else by
    turn.store.add(LogEntry(activation_id=activation.id, at=turn.now, about=about, text=text, by=by))


def open_vote(turn: Turn, kind: str, title: str, terms: Terms, subject: dict[str, Any], reason: str) -> None:
    """Opens a vote and sets its reminder. The wait is plan data, so it cannot be set by the kind of vote."""
    vote = votes.propose(turn, kind, title, terms, subject, reason)
    turn.timers.set(
        votes.VoteReminder(vote.id), turn.now + timedelta(minutes=plan_of(turn).remind_minutes), subject=vote.id
    )


def _takes_part(ctx: Context) -> bool:
    """True if the actor has a seat, or is named on the board as a supervisor or director."""
    if ctx.access.seats:
        return True
    board = Board.current(ctx)
    return board is not None and any(map(board.leads, board.areas.values()))


PARTICIPANT = Who("someone with a seat or an assignment", _takes_part, "mica")
