"""Prometheus metrics. No label holds a tenant, a repository or anything else that one has sent."""

import time
from collections.abc import Iterator
from contextlib import suppress

from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pairofcleats.errors import PairOfCleatsError
from pairofcleats.service import jobs
from pairofcleats.service.health import Health
from pairofcleats.sync.database import Database

registry = CollectorRegistry()
ProcessCollector(registry=registry)

attempts = Counter(
    "pairofcleats_job_attempts", "Attempts at jobs, by outcome.", ["outcome"], registry=registry
)
attempt_seconds = Histogram(
    "pairofcleats_job_attempt_duration_seconds",
    "How long attempts at jobs took.",
    buckets=(0.5, 1, 2.5, 5, 10, 30, 60, 150, 300, 900, 3600),
    registry=registry,
)
faults = Counter(
    "pairofcleats_faults", "Failures of a part that a job met.", ["part"], registry=registry
)
embedded = Counter("pairofcleats_embedded_texts", "Texts that were embedded.", registry=registry)
_requests = Counter(
    "pairofcleats_http_requests", "Requests.", ["route", "status"], registry=registry
)
_request_seconds = Histogram(
    "pairofcleats_http_request_duration_seconds",
    "How long requests took.",
    ["route"],
    registry=registry,
)

# A counter that first appears at 1 shows no increase, so an alert would miss the first failure.
for _outcome in ("succeeded", "failed", "retrying"):
    attempts.labels(_outcome)


class Gauges(Collector):
    """What is read afresh at each scrape."""

    def __init__(self, database: Database, health: Health) -> None:
        self._database, self._health = database, health

    def collect(self) -> Iterator[GaugeMetricFamily]:
        up = GaugeMetricFamily("pairofcleats_part_up", "Whether a part answers.", labels=["part"])
        checks = self._health.checks()
        for part, is_up in checks.items():
            up.add_metric([part], is_up)
        yield up
        if checks["catalog"]:
            with suppress(PairOfCleatsError):
                yield from self._queue()

    def _queue(self) -> Iterator[GaugeMetricFamily]:
        with self._database.reading() as connection:
            queued, running, oldest = jobs.backlog(connection)
        unfinished = GaugeMetricFamily(
            "pairofcleats_jobs", "Unfinished jobs, of all processes.", labels=["state"]
        )
        unfinished.add_metric(["queued"], queued)
        unfinished.add_metric(["running"], running)
        yield unfinished
        yield GaugeMetricFamily(
            "pairofcleats_queue_wait_seconds",
            "How long the oldest queued job has waited.",
            value=time.time() - oldest if oldest else 0,
        )


class CountRequests:
    """A request is counted under its route's pattern, never under the path that was sent."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        started, status = time.monotonic(), 500

        async def noted(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            return await self._app(scope, receive, noted)
        finally:
            route = scope.get("route")
            is_known = route is not None and scope["method"] in route.methods
            name = f"{scope['method']} {route.path}" if route and is_known else "other"
            _requests.labels(name, status).inc()
            _request_seconds.labels(name).observe(time.monotonic() - started)
