"""What one process has counted and timed since it started."""

from prometheus_client import CollectorRegistry, Counter, Histogram

# Slack waits three seconds for an answer.
_SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 3, 10, 60, 600)


class Metrics:
    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        self.answer = self._timer("answer", "From a request's arrival to its acknowledgment")
        self.work = self._timer("work", "From an event's storing to the commit of its work")
        self.send = self._timer("send", "From a message's commit to its delivery", "kind")
        self.slack_calls = Counter(
            "macsbot_slack_calls", "Calls to Slack's Web API", ["method", "outcome"], registry=self.registry
        )

    def _timer(self, name: str, about: str, *labels: str) -> Histogram:
        return Histogram(f"macsbot_{name}_seconds", about, labels, buckets=_SECONDS, registry=self.registry)
