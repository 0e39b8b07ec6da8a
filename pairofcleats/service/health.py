"""Whether each part of the service answers."""

import threading
import time
from collections.abc import Callable

from pairofcleats.errors import PairOfCleatsError
from pairofcleats.report.terminal import printable
from pairofcleats.service.backends import Backends
from pairofcleats.service.log import log

_PATIENCE_SECONDS = 5
# Anybody may ask for the health, and a provider charges for each text.
_EMBEDDER_REST_SECONDS = 5


class Health:
    def __init__(self, backends: Backends) -> None:
        def catalog() -> None:
            with backends.database.reading() as connection:
                connection.exec_driver_sql("SELECT 1")

        def workers() -> None:
            if not backends.cluster.workers():
                raise PairOfCleatsError("There are no workers.")

        self._probes = [
            _Probe("catalog", catalog),
            _Probe("objects", lambda: backends.objects.keys("health")),
            _Probe("workers", workers),
            _Probe(
                "embedder", lambda: next(backends.embedder.embed(["ok"])), _EMBEDDER_REST_SECONDS
            ),
            *(_Probe(mirror.name.lower(), mirror.ping) for mirror in backends.mirrors),
        ]

    def checks(self) -> dict[str, bool]:
        """All parts are asked at once, and one that is silent counts as down."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        for probe in self._probes:
            probe.start()
        return {probe.part: probe.is_up(deadline) for probe in self._probes}


class _Probe:
    """Callers share a question that is under way, so a silent server ties up only one thread."""

    def __init__(self, part: str, ask: Callable[[], object], rest_seconds: float = 0) -> None:
        self.part = part
        self._ask, self._rest_seconds = ask, rest_seconds
        self._lock = threading.Lock()
        self._answered = threading.Event()
        self._answered.set()
        self._is_up = True
        self._due = 0.0

    def start(self) -> None:
        with self._lock:
            if self._answered.is_set() and time.monotonic() >= self._due:
                self._answered.clear()
                threading.Thread(target=self._run, daemon=True).start()

    def is_up(self, deadline: float) -> bool:
        return self._answered.wait(max(0, deadline - time.monotonic())) and self._is_up

    def _run(self) -> None:
        try:
            self._ask()
        except Exception as error:
            if self._is_up:
                log.warning("The check of %s failed: %s", self.part, printable(str(error)))
            self._is_up = False
        else:
            self._is_up = True
        finally:
            self._due = time.monotonic() + self._rest_seconds
            self._answered.set()
