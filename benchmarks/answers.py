"""How soon the bot answers, beside the floor. Slack takes 100 ms over each call and sets no rate limit."""

import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks import floor
from benchmarks.bench import Bench, calmac, reply
from bot.drill.players import Post, Room
from tests.deployment import until
from tests.faults.helpers import calls, unheard
from tests.support import AGENCIES

ROUNDS, LATENCY = 7, 0.1


def check_marks(room, card):
    """Seconds from each reply's sending to its reaction."""
    for n in range(8):
        began = time.monotonic()
        message = reply(room, card, n, f"T3 engines {n}/2")
        time.sleep(LATENCY * 2)
        until(lambda message=message: message.get("reactions"))
        yield calls(room.stage, "reactions.add")[-1].at - began


def burst(room, card, count, base=0):
    """Each reply's seconds to its acknowledgment, from the moment that all were let go."""
    with unheard(room.stage) as held:
        messages = [reply(room, card, n, f"type 1 crews {base + n}/1") for n in range(count)]
    began = []
    gate = threading.Barrier(count, lambda: began.append(time.monotonic()))

    def send(request):
        gate.wait()
        status, _ = room.stage.client.deliver(*request)
        return time.monotonic() - began[0] if status == 200 else float("inf")

    with ThreadPoolExecutor(count) as pool:
        seconds = sorted(pool.map(send, held))
    until(lambda: all(message.get("reactions") for message in messages))
    return seconds


def card_edits(room, card, base):
    before = len(calls(room.stage, "chat.update"))
    burst(room, card, 50, base)
    room.stage.settle()
    return sum(call.args["ts"] == card.json["ts"] for call in calls(room.stage, "chat.update")[before:])


def main():
    with Bench(__doc__) as bench:
        ours, theirs = bench.deployment(), bench.deployment()
        ours.start().ready()
        lowest = theirs.start([sys.executable, floor.__file__])
        until(lambda: lowest.get("/")[0])
        room, bare = calmac(ours), Room(theirs, "calmac")
        card = room.coordinator.runs("/macs 405")
        parent = Post(theirs, theirs.client.write(bare.rep(AGENCIES[0]).id, bare.channel, "A card"))
        ours.server.latency = theirs.server.latency = LATENCY
        medians, p95, slowest = ([], []), ([], []), 0
        for _ in range(ROUNDS):
            for side, place in enumerate([(room, card), (bare, parent)]):
                medians[side].append(median(check_marks(*place)))
                acknowledged = burst(*place, 200)
                p95[side].append(acknowledged[189])
                slowest = slowest if side else max(slowest, acknowledged[-1])
                ours.settle()
        for measure, (bot, base), limit in [
            ("Reply to check mark", medians, 1.25),
            ("p95 answer to 200 at once", p95, 1.5),
        ]:
            ratios = [mine / other for mine, other in zip(bot, base, strict=True)]
            detail = f"{median(bot) * 1000:.0f} ms, floor {median(base) * 1000:.0f} ms"
            bench.report(
                f"{measure}, × floor", median(ratios), limit, f"{detail}; {min(ratios):.2f} to {max(ratios):.2f}"
            )
        bench.report("Slowest answer in any burst, s", slowest, 3)
        edits = [card_edits(room, card, 100 * n) for n in range(3, 8)]
        bench.report("Card edits for 50 replies at once, most of 5 bursts", max(edits), 5, f"{edits}")


if __name__ == "__main__":
    main()
