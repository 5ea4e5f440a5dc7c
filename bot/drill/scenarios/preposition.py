"""A wind event, from the Red Flag Warning to the last release. The warning, the units and the fires are made up."""

from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from bot.drill.players import Player, Post, Room
from bot.drill.scenario import Look, Scenario, Scene, Script, Step

APPROVERS = ("Duty Chief", "Deputy Chief", "State Fire Chief", "Director")
WARNING = """RED FLAG WARNING IN EFFECT FROM 10 AM FRIDAY TO 8 PM SATURDAY FOR THE DRILL COAST (NOT A REAL WARNING)

* WINDS...Downslope from the north at 25 to 35 mph, gusting 55 to 65 mph below the passes.

* HUMIDITY...Falling to between 6 and 12 percent, with overnight recovery only to 25 percent.

* TEMPERATURES...Highs 91 to 98 along the foothills."""
FACTORS = "2 op areas, LFM 58, 2 days, high confidence, drawdown 1, 2 red days"
ORDER_SHEET = {
    "reason": "Sundowner winds",
    "location": "Foothill Staging",
    "engine_team": "1 type 3 OES; 1 type 1 at Harbor Station",
    "dozer_team": "",
    "water_tender": "1 type 1",
    "copter": "",
    "crew": "3 type 2IA",
    "dispatcher": "1",
    "imt": "",
    "why_more": "The foothill roads are too narrow for dozers",
    "support": ["Fuel", "Food", "Lodging"],
}


class _Exercise:
    """A person in a seat may ask for other resources, or deny, so each step looks at how things stand."""

    def __init__(self, room: Room) -> None:
        self.room = room
        self.oa, self.dispatch = room.rep("OA Coordinator"), room.rep("OA Dispatch")

    @property
    def now(self) -> dict[str, Any]:
        return dict(self.room.status["prepositions"][0])

    @property
    def card(self) -> Post:
        return self.room.cards("Preposition 1")[0]

    def having(self, where: str) -> list[str]:
        return [number for number, place in self.now["resources"].items() if place == where]

    def fills_in(self, player: Player, button: str, **answers: Any) -> None:
        player.taps(self.card, button)
        if errors := player.submits(**answers):
            raise RuntimeError(f"the form behind {button} was refused: {errors}")

    def option(self, number: str) -> str:
        """The form's value for a request. Resources are stored in the order in which they were placed."""
        return str(list(self.now["resources"]).index(number) + 1)

    def votes(self, kind: str) -> list[str]:
        return [vote["state"] for vote in self.room.status["votes"] if vote["kind"] == kind]

    def approvals(self, title: str, seats: tuple[str, ...] = APPROVERS) -> Script:
        vote = self.room.card(f"Vote: {title}")
        for seat in seats:
            hint = f"Tap Approve on the card “Vote: {title}…”. A copy is in your DMs."
            yield Step(
                self.room.rep(seat),
                hint,
                partial(self.room.rep(seat).taps, vote, "Approve"),
                partial(_has_answered, vote, seat),
            )

    def request(self) -> Script:
        chief, keeper = self.room.rep("Local Chief"), self.room.coordinator
        yield Scene("Friday 0800: a Red Flag Warning")
        levels = "/macs levels south mode 3 pl 3"
        yield Step(keeper, f"Record the levels that South Ops has declared: `{levels}`", partial(keeper.runs, levels))
        start = partial(chief.mentions_bot, "prepo Santa Barbara")
        yield Step(
            chief, "Start a request: `@macsbot prepo Santa Barbara`", start, lambda: self.room.cards("Preposition")
        )
        yield Step(chief, "Paste the warning in its thread.", lambda: chief.replies(self.card, WARNING))
        so_far = self.now["points"]
        hint = f"Add what the warning does not say. Reply in the Preposition card's thread: `{FACTORS}`"
        yield Step(
            self.oa,
            hint,
            lambda: self.oa.replies(self.card, FACTORS),
            lambda: self.now["points"] not in (None, so_far) or self.votes("preposition"),
        )
        yield Look(self.card)
        yield Scene("The request", timedelta(minutes=3))
        hint = (
            "Tap Order sheet on the Preposition card. Give a reason (`Sundowner winds`) and a place "
            "(`Foothill Staging`), change any number, and send it."
        )
        send = partial(self.fills_in, self.oa, "Order sheet", **ORDER_SHEET)
        # A request that is withdrawn is a draft again, and gets a second go.
        for _ in range(2):
            yield Step(self.oa, hint, send, lambda: self.now["state"] != "draft")
            if self.now["state"] == "sent":
                yield Scene("Cal OES decides", timedelta(minutes=4))
                yield from self.approvals("Preposition")

    def fill(self) -> Script:
        if not (unfilled := self.having("unfilled")):
            return
        order = self.room.card("MACS 420")
        beyond = unfilled[-2:-1]
        lines = [f"{number} filled XSB Drill {number[0]}{number[2:]}" for number in unfilled if number not in beyond]
        lines += [f"{number} UTF" for number in beyond]
        yield Step(
            self.dispatch, "Fill the order, in its thread.", partial(self.dispatch.replies, order, "\n".join(lines))
        )
        for number in beyond:
            region = self.room.rep("Region Dispatch")
            reply = f"{number} filled XVE Drill {number[0]}{number[2:]}"
            yield Step(region, "Fill what the area could not.", partial(region.replies, order, reply))
            late = f"{number} delayed 3 hours: flat tire on the coast highway"
            yield Step(self.dispatch, "Report a delay.", partial(self.dispatch.replies, self.card, late))

    def extend(self) -> Script:
        hint = "Tap Extend on the Preposition card. Ask for 24 hours, because `the winds hold through Saturday`."
        ask = partial(self.fills_in, self.oa, "Extend", hours="24", reason="The winds hold through Saturday evening")
        yield Step(self.oa, hint, ask, lambda: self.votes("preposition extension") or self.is_over)
        if self.votes("preposition extension"):
            yield from self.approvals("Extension")

    def reassign(self) -> Script:
        if not (standing_by := self.having("prepositioned")):
            return
        number = standing_by[0]
        move = partial(self.fills_in, self.oa, "Reassign", resource=self.option(number))
        hint = f"Ventura has ordered {number} for `Drill Canyon Fire`, a local incident. Tap Reassign, and backfill it."
        first = partial(
            move, incident="Drill Canyon Fire", basis="local", backfill=["yes"] * (self.now["state"] != "lapsed")
        )
        yield Step(self.oa, hint, first, lambda: self.having("prepositioned") != standing_by)
        if self.having("unfilled") and self.now["state"] == "approved":
            reply = "\n".join(f"{each} filled XSB Drill {each[0]}{each[2:]}" for each in self.having("unfilled"))
            yield Step(
                self.dispatch, "Fill the backfill.", partial(self.dispatch.replies, self.room.card("MACS 420"), reply)
            )
        if self.now["resources"][number] in ("prepositioned", "released"):
            return
        yield Scene("Saturday: the forest wants the same resource", timedelta(hours=12))
        hint = f"Tap Reassign again, and send {number} to `Drill Ridge Fire`, a federal incident through the CFAA."
        second = partial(move, incident="Drill Ridge Fire", basis="cfaa")
        yield Step(self.oa, hint, second, lambda: self.votes("preposition reassignment") or self.is_over)
        if self.votes("preposition reassignment"):
            yield from self.approvals("Reassign", ("Duty Chief",))

    @property
    def is_over(self) -> bool:
        return self.now["state"] not in ("approved", "lapsed")

    def release(self) -> None:
        held = [self.option(n) for n, place in self.now["resources"].items() if place not in ("released", "cancelled")]
        self.fills_in(self.oa, "Release", resources=held, travel="3", late="rest")


def _has_answered(vote: Post, seat: str) -> bool:
    return seat not in vote.json["text"].partition("Still needed:")[2]


def play(room: Room, incidents: Path | None) -> Script:
    exercise = _Exercise(room)
    yield from exercise.request()
    parts = (
        (Scene("The area fills its order", timedelta(minutes=20)), exercise.fill),
        (Scene("Friday evening: extend or release?", timedelta(hours=10)), exercise.extend),
        (Scene("A fire next door", timedelta(hours=4)), exercise.reassign),
    )
    for scene, part in parts:
        if exercise.is_over:
            break
        yield scene
        yield from part()
        yield Look(exercise.card)
    if exercise.is_over:
        yield Scene(f"The request is {exercise.now['state']}, and the exercise ends there")
        return
    yield Scene("Saturday evening: the winds ease", timedelta(hours=9))
    hint = "Tap Release, check every resource, and give `3` hours of travel. If that runs past 2200, have them rest."
    yield Step(exercise.oa, hint, exercise.release, lambda: exercise.is_over)
    yield Look(exercise.card)


SCENARIO = Scenario(
    title="Preposition for a wind event",
    about="An operational area scores a Red Flag Warning, and Cal OES approves, extends and sees resources released.",
    start=datetime(2026, 10, 9, 8, 0, tzinfo=ZoneInfo("America/Los_Angeles")),
    plan="cal-oes",
    seats=(
        *APPROVERS,
        "OA Coordinator",
        "Regional Coordinator",
        "OA Dispatch",
        "Region Dispatch",
        "AREP",
        "Local Chief",
    ),
    roles={"facilitator": "OA Coordinator", "chief": "Duty Chief"},
    play=play,
)
