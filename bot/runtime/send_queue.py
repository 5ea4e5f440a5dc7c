"""Decides which outbox row goes next. Rows of one lane go in order, and lanes go side by side."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from bot.runtime import outgoing
from bot.runtime.pacing import Pace, Pacer
from bot.runtime.senders import SENDERS
from bot.store.tables.foundation import Outgoing

# After this many failures in a row, a kind is tried one row at a time until one gets through.
OUTAGE_FAILURES = 6


class SendResult(Enum):
    SENT = auto()
    KEPT = auto()  # it stays in the database, as failed or as another process's
    DELAYED = auto()
    UNANSWERED = auto()


@dataclass
class Lane:
    rows: list[Outgoing] = field(default_factory=list)
    busy: bool = False
    not_before: float = 0
    # Redraws wait for a lull in the changes, but not past this.
    lull: float = 0
    lull_until: float = 0
    # Failures of the first row, counting only those with another row's success before them.
    strikes: int = 0
    failed_at: float = 0


class SendQueue:
    """The waiting rows, in memory. Only the outbox's own thread uses it."""

    def __init__(self, pacer: Pacer, pace: Pace) -> None:
        self._pacer, self._pace = pacer, pace
        self._lanes: dict[str, Lane] = {}
        self._in_flight: Counter[object] = Counter()
        self._failures: Counter[str] = Counter()
        self._next_try: dict[str, float] = {}
        self._succeeded_at = 0.0
        self.ids: set[int] = set()
        self.rest = 0.0

    @property
    def busy(self) -> bool:
        return any(lane.busy for lane in self._lanes.values())

    def add(self, row: Outgoing, now: float) -> None:
        lane = self._lanes.setdefault(row.lane, Lane())
        if row.kind == outgoing.REDRAW:
            if not lane.lull_until:
                lane.lull_until = now + self._pace.longest_redraw_delay
            lane.lull = min(now + self._pace.redraw_delay, lane.lull_until)
        lane.rows.append(row)
        if len(lane.rows) > 1 and row.id < lane.rows[-2].id:
            lane.rows.sort(key=lambda each: each.id)
        self.ids.add(row.id)

    def keep_only(self, waiting: set[int]) -> None:
        """Forgets the rows that another process has dealt with."""
        if self.ids <= waiting:
            return
        for lane in self._lanes.values():
            if not lane.busy:
                self._drop(lane, {row.id for row in lane.rows} - waiting)

    def ready(self, now: float, longest_rest: float) -> Iterator[tuple[list[Outgoing], int]]:
        """Yields the rows that may go now, with their lane's strikes. The person with the fewest waiting goes first.

        Afterward `rest` holds the seconds until another row may go.
        """
        self.rest = longest_rest
        self._lanes = {name: lane for name, lane in self._lanes.items() if lane.rows or lane.not_before > now}
        idle = [lane for lane in self._lanes.values() if lane.rows and not lane.busy]
        if not idle:
            return
        rows = [row for lane in self._lanes.values() for row in lane.rows]
        backlog = Counter(row.cause for row in rows)
        unposted = {outgoing.POST.body(row).get("card") for row in rows if row.kind == outgoing.POST} - {None}
        for lane in sorted(idle, key=lambda lane: (backlog[lane.rows[0].cause], lane.rows[0].id)):
            head = lane.rows[0]
            sender = SENDERS[head.kind]
            is_out = self._failures[head.kind] >= OUTAGE_FAILURES and head.kind != outgoing.NOTICE
            waits_for_card = outgoing.body_of(head).get("under") in unposted
            if self._in_flight[head.kind] >= (1 if is_out else sender.at_once) or waits_for_card:
                continue
            if self._in_flight[head.kind, head.channel] >= sender.at_once * 0.75 > 1:
                continue  # one slow channel leaves room for the others
            wait = max(lane.not_before, lane.lull, self._next_try[head.kind] if is_out else 0) - now
            if wait > 0 or (wait := self._pacer.take(sender.method, head.channel or head.lane)):
                self.rest = min(self.rest, wait)
                continue
            lane.busy, lane.lull_until = True, 0
            self._in_flight.update((head.kind, (head.kind, head.channel)))
            yield list(lane.rows) if sender.merges else [head], lane.strikes

    def finished(self, rows: list[Outgoing], result: SendResult, rest: float, now: float) -> None:
        """Takes the result of a send. The lane then waits `rest` seconds."""
        head = rows[0]
        lane = self._lanes[head.lane]
        lane.busy, lane.not_before = False, now + rest
        self._in_flight -= Counter((head.kind, (head.kind, head.channel)))
        if result == SendResult.UNANSWERED:
            lane.strikes += 0 < lane.failed_at < self._succeeded_at
            lane.failed_at = now
            self._failures[head.kind] += 1
            self._next_try[head.kind] = now + self._pace.first_retry
        elif result != SendResult.DELAYED:
            self._drop(lane, {row.id for row in rows})
            lane.strikes, lane.failed_at = 0, 0
        if result == SendResult.SENT:
            self._failures[head.kind] = 0
            self._succeeded_at = now if SENDERS[head.kind].shows_slack_is_up else self._succeeded_at

    def _drop(self, lane: Lane, ids: set[int]) -> None:
        lane.rows = [row for row in lane.rows if row.id not in ids]
        self.ids -= ids
