"""One running exercise, and what a seat in it can see."""

import tempfile
import uuid
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.drill.room.director import Cue, Director, WaitingRoom
from bot.drill.room.tabs import Tabs
from bot.drill.scenario import Scenario
from bot.drill.stage import Stage
from bot.drill.transcript import readable
from bot.drill.workspace.state import BOT_USER, Channel, Json, direct_channel
from bot.slack.manifest import slash_commands

# Where a person can try the invitation and the set-up.
SPARE_CHANNEL = "C0SPARE"
_SHOWN = ("ts", "channel", "user", "text", "blocks", "thread_ts", "only_for", "reactions", "files")


class Exercise:
    def __init__(self, name: str, scenario: Scenario, incidents: Path | None = None, pace: str = "steady") -> None:
        self.id, self.name, self.scenario = uuid.uuid4().hex, name, scenario
        with ExitStack() as parts:
            folder = parts.enter_context(tempfile.TemporaryDirectory(prefix="macsbot-drill-"))
            self.stage = parts.enter_context(Stage(Path(folder), scenario.start))
            self.stage.state.trigger_seconds = 60  # on a busy machine the drill goes slower, and must not fail
            self.room = WaitingRoom(self.stage, "exercise")
            self.room.set_up(scenario.plan, scenario.seats)
            for receipt in self.room.coordinator.private:
                del self.stage.state.messages[receipt.json["ts"]]  # the seating is no part of the exercise
            self.roles = {role: self.room.person(person).id for role, person in scenario.roles.items()}
            self.stage.state.channels[SPARE_CHANNEL] = Channel(SPARE_CHANNEL, "spare", has_bot=False)
            self.commands = slash_commands(self.stage.bot.services.routes)
            self.tabs = Tabs()
            self.director = Director(self.room, scenario.play(self.room, incidents), self.tabs, pace)
            parts.callback(self.director.stop)
            self.close = parts.pop_all().close
        self._zone = ZoneInfo(self.stage.bot.services.plans[scenario.plan].timezone)

    def sees(self, user: str, message: Json) -> bool:
        if message["channel"].startswith("D") and message["channel"] != direct_channel(user):
            return False
        return bool(message.get("only_for", user) == user)

    def view(self, user: str) -> Json:
        """Everything that the page shows. The caller holds the workspace's lock until it is serialized."""
        state = self.stage.state
        return {
            "id": self.id,
            "scenario": self.name,
            "title": self.scenario.title,
            "clock": self._time(self.stage.clock.now(), "%a %b %d %H%M %Z"),
            "me": user,
            "bot": BOT_USER,
            "roles": self.roles,
            "people": {BOT_USER: "macsbot"} | {member.id: member.name for member in list(state.members.values())},
            "held": sorted(filter(None, self.tabs.held)),
            "channels": [vars(channel) for channel in list(state.channels.values())],
            "commands": self.commands,
            "messages": [self.shown(message) for message in state.find() if self.sees(user, message)],
            "forms": state.forms.get(user, []),
            "home": state.homes.get(user, {}).get("blocks", []),
            "guide": self._guide(),
        }

    def shown(self, message: Json) -> Json:
        shown = {key: message[key] for key in _SHOWN if key in message}
        shown["at"] = self._time(self.stage.state.times[message["ts"]], "%b %d %H%M")
        if message["user"] != BOT_USER:
            shown |= {"typed": readable(self.stage.state, message["text"]), "edited": "edited" in message}
        return shown

    def _time(self, moment: datetime, layout: str) -> str:
        return moment.astimezone(self._zone).strftime(layout)

    def _guide(self) -> Json:
        director = self.director
        return {
            "scenes": director.scenes,
            "cue": self._cue(cue) if (cue := director.cue) and not cue.over else None,
            "passed": [self._cue(each) for each in director.passed],
            "held_up_by": self._cue(skipped) if (skipped := director.held_up_by) else None,
            "missing_card": director.missing_card,
            "ending": director.ending,
            "paused": director.paused,
            "pace": director.pace,
        }

    def _cue(self, cue: Cue) -> Json:
        step = cue.step
        hint = readable(self.stage.state, step.hint)
        return {"id": cue.id, "user": step.player.id, "hint": hint, "needed": step.done is not None}
