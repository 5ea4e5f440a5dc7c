"""Read-only access to one group, for one person, at one moment. Views take a `Context`, and workflows a `Turn`."""

from functools import cached_property

from sqlmodel import Session

from bot.errors import Refusal
from bot.plans.plan import Plan
from bot.runtime.access import Access, Actor
from bot.runtime.display import LocalTime, People
from bot.runtime.repository import Repository
from bot.runtime.roster import Roster
from bot.runtime.services import Services
from bot.store.tables.foundation import Group
from bot.ui.blocks import Button

_NOBODY = Actor()


class Context:
    def __init__(self, services: Services, db: Session, group: Group | None, actor: Actor = _NOBODY) -> None:
        self.services = services
        self.db = db
        self.actor = actor
        self.now = services.clock.now()
        self._group = group

    @property
    def in_group(self) -> bool:
        return self._group is not None

    @property
    def group(self) -> Group:
        """The channel's group. In a channel that has none, this refuses and offers setup."""
        if self._group is None:
            plans = self.services.plans
            buttons = [Button(f"Set up {plan.title}", "group.setup", name) for name, plan in plans.items()]
            raise Refusal("This channel is not a group yet. Choose its plan to set it up.", buttons=buttons)
        return self._group

    @property
    def plan(self) -> Plan:
        if self.group.plan not in self.services.plans:
            raise Refusal(
                f"This group's plan, {self.group.plan}, is missing. The operator must restore it to MACS_PLANS."
            )
        return self.services.plans[self.group.plan]

    @cached_property
    def roster(self) -> Roster:
        return Roster.of(self.db, self.group.id, self.plan)

    @property
    def access(self) -> Access:
        return Access(self)

    @property
    def store(self) -> Repository:
        return Repository(self.db, self.group.id)

    @property
    def time(self) -> LocalTime:
        return LocalTime(self.group.timezone, self.now)

    @property
    def people(self) -> People:
        return People(self.db)
