"""The Dask cluster: a local one, or the operator's. It keeps nothing that a restart would lose."""

import logging
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import dask
import distributed

from pairofcleats.errors import BackendError

_TASK_TIMEOUT_SECONDS = 900
_TASKS_AHEAD = 32
_MAX_LOCAL_WORKERS = 8


class Cluster:
    def __init__(self, url: str | None) -> None:
        self._url = url
        self._local: Any = None
        self._client: Any = None
        self._lock = threading.Lock()

    def connect(self) -> Any:
        with self._lock:
            if self._client is None or self._client.status != "running":
                lost, self._client = self._client, None
                if lost:
                    with suppress(Exception):  # Or it would go on trying to connect.
                        lost.close(timeout=2)
                with _reaching():
                    address = self._url or self._start_local()
                    self._client = distributed.Client(address, timeout=10, set_as_default=False)
            return self._client

    def workers(self) -> int:
        return len(self.connect().nthreads())

    def map(
        self, task: Callable[[str, str], None], store_url: str, keys: Iterable[str]
    ) -> Iterator[str]:
        """Runs a task on each key, and yields the keys in order as they are done.

        Tasks only get names of objects, so that no file and no secret passes through the scheduler.
        """
        client = self.connect()
        pending: deque[tuple[str, Any]] = deque()
        try:
            for key in keys:
                with _reaching():
                    pending.append((key, client.submit(task, store_url, key, pure=False)))
                while pending and (len(pending) >= _TASKS_AHEAD or pending[0][1].done()):
                    yield _finish(*pending.popleft())
            while pending:
                yield _finish(*pending.popleft())
        finally:
            for _, future in pending:
                future.release()

    def close(self) -> None:
        for each in (self._client, self._local):
            if each:
                each.close()

    def _start_local(self) -> Any:
        if self._local is None:
            # The profiler samples workers a hundred times a second, for a dashboard that is off.
            dask.config.set({"distributed.worker.profile.enabled": False})
            self._local = distributed.LocalCluster(
                n_workers=min(os.cpu_count() or 1, _MAX_LOCAL_WORKERS),
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
                silence_logs=logging.ERROR,
            )
        return self._local


def _finish(key: str, future: Any) -> str:
    with _reaching():
        failure = future.exception(timeout=_TASK_TIMEOUT_SECONDS)
        if failure is None:
            future.result(timeout=_TASK_TIMEOUT_SECONDS)  # It raises if the task was cancelled.
            return key
    if isinstance(failure, BackendError):
        raise failure
    raise _failed(failure, is_passing=isinstance(failure, distributed.KilledWorker))


@contextmanager
def _reaching() -> Iterator[None]:
    """Dask reports a lost scheduler by many kinds of exception, with no base in common."""
    try:
        yield
    except Exception as error:
        raise _failed(error, is_passing=True) from None


def _failed(error: BaseException, *, is_passing: bool) -> BackendError:
    message = f"Dask failed: {type(error).__name__}: {error}"
    return BackendError(message, part="worker pool", is_passing=is_passing)
