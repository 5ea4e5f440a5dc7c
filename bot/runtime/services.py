"""The long-lived objects that every part of one running bot shares."""

from dataclasses import dataclass, field

from bot.plans.plan import Plan
from bot.runtime.clock import Clock
from bot.runtime.metrics import Metrics
from bot.runtime.routes import Routes
from bot.runtime.slack_api import Identity
from bot.settings import Settings
from bot.store.database import Database


@dataclass
class Services:
    """`exercise` is true in a drill, whose cards and forms are all marked EXERCISE."""

    settings: Settings
    database: Database
    plans: dict[str, Plan]
    routes: Routes
    clock: Clock = field(default_factory=Clock)
    identity: Identity = field(default_factory=Identity)
    exercise: bool = False
    metrics: Metrics = field(default_factory=Metrics)
