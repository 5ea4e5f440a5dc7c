"""Whether work costs more as the database grows. A cost is the processor time of a `serve` process.

Each reply is worked to its end, with its reaction, its read-back and the redrawing of every live card.
"""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from statistics import median
from unittest.mock import patch

from benchmarks.bench import Bench, calmac, cpu_of, reply
from bot.drill.players import Post, Room
from bot.drill.stage import Stage
from bot.drill.workspace.state import BOT_USER
from bot.runtime.senders import SENDERS
from tests.deployment import until
from tests.support import AGENCIES, CHECK_MARK

DAYS, GROUPS, ROUNDS, REPLIES = 180, 500, 7, 32
ACTIVE_FIRES, NEW_FIRES_A_DAY = 12, 2


def ratings(dice):
    return " ".join(str(dice.randint(1, 5)) for _ in range(12))


def name(number):
    """Names that are too unlike to be taken for one another."""
    dice = random.Random(number)
    return " ".join(
        "".join(dice.choice("bdfgklmnprstvz") + dice.choice("aeiou") for _ in range(3)) for _ in "12"
    ).title()


def fire_file(numbers):
    rows = "".join(f"{name(n)},USFS,{500 + n * 7_919 % 90_000},{n * 13 % 90}\n" for n in numbers)
    return f"name,agency,acres,contained\n{rows}".encode()


def everyone(room, card, text):
    for n in range(len(AGENCIES)):
        reply(room, card, n, text(n))
    room.stage.settle()


def play_a_day(room, day):
    """A whole call: the roll, figures, a file of fires, ratings, an adopted list and the minutes."""
    lead, dice, first = room.coordinator, random.Random(day), day * NEW_FIRES_A_DAY
    everyone(room, lead.runs("/rollcall"), lambda n: "here")
    everyone(room, lead.runs("/macs 405"), lambda n: f"T3 engines {dice.randint(1, 9)}/30\nT1 crews {n}/20\ndozers 2/9")
    matrix = lead.runs("/macs 429")
    for ended in range(max(first - NEW_FIRES_A_DAY, 0), first):
        lead.runs(f"/macs incident {name(ended)}, close")
    fires = range(first, first + ACTIVE_FIRES)
    lead.uploads(matrix, "fires.csv", fire_file(fires))
    everyone(room, matrix, lambda n: "\n".join(f"{name(fire)}: {ratings(dice)}" for fire in fires[n % 4 :: 4]))
    everyone(room, lead.runs("/macs 430"), lambda n: "concur")
    lead.runs("/rollcall end")


def history(bench, days, groups=1):
    """A running bot on a database that the bot itself has filled, up to today."""
    url, start = bench.database(), datetime.now(UTC) - timedelta(days=days - 1, hours=2)
    # What leaves nothing in the database is not sent, to save time.
    unsent = {kind: replace(SENDERS[kind], send=lambda *_: None) for kind in ("redraw", "file", "private", "reaction")}
    with patch.dict(SENDERS, unsent), Stage(bench.folder(), start, exercise=False, database_url=url) as stage:
        room = calmac(stage)
        for day in range(days):
            stage.advance(timedelta(days=bool(day)))
            play_a_day(room, day)
            _forget(stage)
        assert len(room.status["priorities"]) == len(room.status["incidents"]) == ACTIVE_FIRES
        for number in range(1, groups):
            other = calmac(stage, f"other{number}")
            everyone(other, other.coordinator.runs("/macs 405"), lambda n: f"T3 engines {n}/30")
            other.coordinator.runs("/macs pl 2 south: wind")
            _forget(stage)
    deployment = bench.deployment(url)
    room = Room(deployment, "calmac")
    deployment.state.messages |= stage.state.messages
    deployment.state.channels |= stage.state.channels
    # It has the cards but not their threads, and must not take those replies for deleted.
    deployment.server.mishap = lambda method, args: "missing_scope" if method == "conversations.replies" else None
    replica = deployment.fork().ready()
    until(lambda: replica.process.cpu_percent(1) < 5)
    return room, replica, (days - 1) * NEW_FIRES_A_DAY


def _forget(stage):
    """The local workspace slows as it fills, and only its cards are needed again."""
    state = stage.state
    state.messages = {each["ts"]: each for each in state.find(user=BOT_USER, thread_ts=None, only_for=None)}
    state.files.clear()
    stage.server.calls.clear()


def reply_costs(sides):
    """Each side's milliseconds for a 405 reply and for a 429 reply. The sides take turns."""
    costs = [{"405": [], "429": []} for _ in sides]
    for number in range(ROUNDS + 1):
        for (room, replica, fire), cost in zip(sides, costs, strict=True):
            dice = random.Random(number)
            for form in cost:
                card = room.card(f"MACS {form}")
                with cpu_of(replica, cost[form] if number else []):
                    for n in range(REPLIES):
                        text = (
                            f"T3 engines {number + n}/90" if form == "405" else f"{name(fire + n % 8)}: {ratings(dice)}"
                        )
                        message = reply(room, card, n, text)
                        room.stage.settle()
                        assert Post(room.stage, message).reactions == CHECK_MARK
    return [{form: median(seconds) / REPLIES * 1000 for form, seconds in cost.items()} for cost in costs]


def main():
    with Bench(__doc__) as bench:
        first, season, crowd = reply_costs([history(bench, 1), history(bench, DAYS), history(bench, 1, GROUPS)])
        for measure, grown in [(f"after {DAYS} days, × day one", season), (f"with {GROUPS} groups, × one", crowd)]:
            for form, cost in grown.items():
                bench.report(
                    f"A {form} reply {measure}", cost / first[form], 1.2, f"{cost:.1f} ms, {first[form]:.1f} ms"
                )


if __name__ == "__main__":
    main()
