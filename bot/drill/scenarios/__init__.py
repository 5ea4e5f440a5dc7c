"""The exercises that `macsbot drill` can play."""

from bot.drill.scenario import Scenario
from bot.drill.scenarios import preposition, siege, storm


def all_scenarios() -> dict[str, Scenario]:
    return {"preposition": preposition.SCENARIO, "siege": siege.SCENARIO, "storm": storm.SCENARIO}
