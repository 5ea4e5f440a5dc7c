"""What a person can do on the page. Whatever is for the bot goes through the workspace, as Slack would send it."""

import html
import re
from datetime import timedelta
from pathlib import PurePosixPath
from typing import Annotated, Literal

from pydantic import Base64Bytes, BaseModel, Field, TypeAdapter

from bot.drill.players import field_state
from bot.drill.room.director import PACES, NotPossible
from bot.drill.room.exercise import Exercise
from bot.drill.workspace.state import BOT_USER, TEAM, Json, State, direct_channel, nodes

Typed = Annotated[str, Field(max_length=40_000)]


class _Action(BaseModel):
    user: str = ""

    def run(self, exercise: Exercise) -> Json | None:
        raise NotImplementedError


class _ByPerson(_Action):
    def run(self, exercise: Exercise) -> Json | None:
        if self.user not in exercise.stage.state.members:
            raise NotPossible("You are only watching. Take a seat first.")
        return self.act(exercise)

    def act(self, exercise: Exercise) -> Json | None:
        raise NotImplementedError

    def message(self, exercise: Exercise, ts: str) -> Json:
        message = exercise.stage.state.messages.get(ts)
        if message is None or not exercise.sees(self.user, message):
            raise NotPossible("That message is no longer there.")
        return message

    def own_message(self, exercise: Exercise, ts: str) -> Json:
        message = self.message(exercise, ts)
        if message["user"] != self.user:
            raise NotPossible("You can change only your own messages.")
        return message

    def form(self, exercise: Exercise, view: str) -> Json:
        forms = exercise.stage.state.forms.get(self.user)
        if not forms or forms[-1]["id"] != view:
            raise NotPossible("That form is no longer open.")
        return forms[-1]


class Attached(BaseModel):
    name: str = Field(min_length=1, max_length=255)
    content: Base64Bytes


class Say(_ByPerson):
    do: Literal["say"]
    channel: str
    thread: str = ""
    text: Typed = ""
    file: Attached | None = None

    def act(self, exercise: Exercise) -> None:
        client, text = exercise.stage.client, as_sent(exercise.stage.state, self.text)
        if self.channel not in (*client.state.channels, direct_channel(self.user)):
            raise NotPossible("There is no such channel.")
        if self.thread and self.message(exercise, self.thread)["channel"] != self.channel:
            raise NotPossible("That thread is in another channel.")
        if self.file:
            name = PurePosixPath(self.file.name).name
            client.upload(self.user, self.channel, name, self.file.content, self.thread, text)
        elif re.match(r"/\w", text):
            self._command(exercise, text)
        elif text:
            client.say(self.user, self.channel, text, self.thread)
        else:
            raise NotPossible("Type something, or attach a file.")
        exercise.director.noticed(self.user)

    def _command(self, exercise: Exercise, line: str) -> None:
        client, (name, *rest) = exercise.stage.client, line.split(None, 1)
        name, known = name.lower(), [each["command"] for each in exercise.commands]
        instead = f"Mention the bot instead, as in @macsbot {self.text.strip()[1:40]}"
        if self.thread:
            raise NotPossible(f"Slash commands do not work in a thread. {instead}")
        if client.state.members[self.user].team != TEAM:
            raise NotPossible(f"A person from another organization has no slash commands. {instead}")
        if name == "/invite" and rest == [f"<@{BOT_USER}>"] and self.channel in client.state.channels:
            if client.state.channels[self.channel].has_bot:
                raise NotPossible("macsbot is already in this channel.")
            client.invite_bot(self.user, self.channel)
        elif name in known:
            client.command(self.user, self.channel, " ".join([name, *rest]))
        else:
            raise NotPossible(f"{name} is not a command here. They are {', '.join(known)} and /invite @macsbot.")


class Edit(_ByPerson):
    do: Literal["edit"]
    ts: str
    text: Typed

    def act(self, exercise: Exercise) -> None:
        if not self.text.strip():
            raise NotPossible("A message cannot be empty. Delete it instead.")
        exercise.stage.client.edit(self.own_message(exercise, self.ts), as_sent(exercise.stage.state, self.text))
        exercise.director.noticed(self.user)


class Delete(_ByPerson):
    do: Literal["delete"]
    ts: str

    def act(self, exercise: Exercise) -> None:
        exercise.stage.client.delete(self.own_message(exercise, self.ts))
        exercise.director.noticed(self.user)


class Tap(_ByPerson):
    """`on` is a message's `ts`, a form's id, or `home`. The `value` tells a button from one drawn in its place."""

    do: Literal["tap"]
    on: str
    block: str
    action: str
    value: str = ""

    def act(self, exercise: Exercise) -> None:
        if self.on == "home":
            holder = exercise.stage.state.homes.get(self.user, {})
        else:
            holder = self.form(exercise, self.on) if self.on.startswith("V") else self.message(exercise, self.on)
        blocks = sorted(holder.get("blocks", ()), key=lambda block: block["block_id"] != self.block)
        for block in blocks:
            for node in nodes(block):
                if (node.get("type"), node.get("action_id"), node.get("value", "")) == self._wanted:
                    exercise.stage.client.tap(self.user, holder, block["block_id"], node)
                    if not exercise.stage.state.forms.get(self.user):
                        exercise.director.noticed(self.user)
                    return
        raise NotPossible("That button has just gone from the card.")

    @property
    def _wanted(self) -> tuple[str, str, str]:
        return "button", self.action, self.value


class Submit(_ByPerson):
    do: Literal["submit"]
    view: str
    values: dict[str, Annotated[str, Field(max_length=3_000)] | list[str]]

    def act(self, exercise: Exercise) -> Json:
        inputs = {
            each["block_id"]: each for each in self.form(exercise, self.view)["blocks"] if each["type"] == "input"
        }
        try:
            values = {key: _entered(block["element"], self.values.get(key, "")) for key, block in inputs.items()}
        except LookupError:
            raise NotPossible("That is not one of the form's choices.") from None
        missing = [key for key, block in inputs.items() if not block["optional"] and not any(values[key].values())]
        errors = dict.fromkeys(missing, "Please fill this in.") or exercise.stage.client.submit(self.user, values)
        if not errors:
            exercise.director.noticed(self.user)
        return {"errors": errors}


class Cancel(_ByPerson):
    do: Literal["cancel"]
    view: str

    def act(self, exercise: Exercise) -> None:
        self.form(exercise, self.view)
        exercise.stage.client.close_form(self.user)


class OpenHome(_ByPerson):
    do: Literal["home"]

    def act(self, exercise: Exercise) -> None:
        exercise.stage.client.open_home(self.user)


class Prompt(_Action):
    do: Literal["play", "skip"]
    cue: int

    def run(self, exercise: Exercise) -> None:
        (exercise.director.do if self.do == "play" else exercise.director.skip)(self.cue)


class Pace(_Action):
    do: Literal["pace"]
    pace: str
    paused: bool

    def run(self, exercise: Exercise) -> None:
        if self.pace not in PACES:
            raise NotPossible(f"The paces are {', '.join(PACES)}.")
        exercise.director.pace, exercise.director.paused = self.pace, self.paused


class MoveClock(_Action):
    do: Literal["clock"]
    minutes: int = Field(gt=0, le=7 * 24 * 60)

    def run(self, exercise: Exercise) -> None:
        exercise.director.advance(timedelta(minutes=self.minutes))


class Leave(_Action):
    do: Literal["leave"]
    tab: str

    def run(self, exercise: Exercise) -> None:
        exercise.tabs.closed(self.tab)


Action = Say | Edit | Delete | Tap | Submit | Cancel | OpenHome | Prompt | Pace | MoveClock | Leave
ACTION: TypeAdapter[Action] = TypeAdapter(Annotated[Action, Field(discriminator="do")])


def as_sent(state: State, typed: str) -> str:
    """Escaped as Slack escapes it, with `@Name` and `#channel` as mentions."""
    known = {"@macsbot": f"<@{BOT_USER}>"}
    known |= {f"@{html.escape(each.name, False)}".lower(): f"<@{each.id}>" for each in list(state.members.values())}
    known |= {f"#{each.name}".lower(): f"<#{each.id}>" for each in list(state.channels.values())}
    names = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    text = html.escape(typed.strip(), quote=False)
    return re.sub(rf"(?<!\w)(?:{names})(?!\w)", lambda found: known.get(found[0].lower(), found[0]), text, flags=re.I)


def _entered(element: Json, given: str | list[str]) -> Json:
    """A field as the person left it. What they cleared does not fall back on its first value."""
    takes_many = element["type"] in ("checkboxes", "multi_static_select")
    if given and takes_many != isinstance(given, list):
        raise LookupError(given)
    return field_state({key: value for key, value in element.items() if not key.startswith("initial_")}, given)
