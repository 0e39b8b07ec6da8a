"""Runs the extractor on many files, on all cores, with results in order."""

import os
import threading
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from queue import PriorityQueue
from typing import TypeVar

import msgspec

from pairofcleats.errors import InvalidRequest
from pairofcleats.extract.outline import extract_all, needs_grammar
from pairofcleats.extract.worker import Job, Worker, WorkerDied

T = TypeVar("T")

# A job's encoded outlines, or None if it killed its worker.
Answer = list[bytes] | None

_MAX_WORKERS = 32
_FILES_A_WORKER = 4
_BATCH_BYTES = 64 << 10
_BYTES_AHEAD = 8 << 20
_FILES_AHEAD = 4000


class _Batch:
    def __init__(self) -> None:
        self.jobs: list[Job] = []
        self.size = 0
        self.results: list[Answer] = []
        self.failure: Exception | None = None
        self.done = threading.Event()


class Pool:
    """One thread tends each worker process, because Windows cannot wait on several pipes."""

    def __init__(self, limit: int | None = None, *, detailed: bool = True) -> None:
        self._detailed = detailed
        self._limit = limit
        # By its rank in its own `map`, so that a short one does not wait for all of a long one.
        self._queue: PriorityQueue[tuple[int, int, _Batch | None]] = PriorityQueue()
        self._serials = count()
        self._workers: list[Worker] = []
        self._threads: list[threading.Thread] = []
        self._closing = False

    def reserve(self, languages: Sequence[str]) -> None:
        """Start workers for files in these languages. An empty name is one that is not known."""
        wanted = min(-(-len(languages) // _FILES_A_WORKER), self._limit or _worker_limit())
        for _ in range(len(self._workers), wanted):
            self._workers.append(Worker(self._detailed))
        for language, _ in Counter(filter(None, languages)).most_common(1):
            for worker in self._workers[len(self._threads) :]:  # The others may be in use.
                worker.expect(language)

    def map(self, jobs: Iterable[tuple[T, Job]]) -> Iterator[tuple[T, Answer]]:
        waiting: deque[tuple[T, _Batch | list[bytes], int]] = deque()
        batch, ahead, ranks = _Batch(), 0, count()
        for tag, job in jobs:
            if any(needs_grammar(*each) for each in job):
                waiting.append((tag, batch, len(batch.jobs)))
                batch.jobs.append(job)
                batch.size += sum(len(data) for data, _ in job)
            else:
                outlines = extract_all(job, self._detailed)
                waiting.append((tag, list(map(msgspec.msgpack.encode, outlines)), 0))
            is_due = batch.size >= _BATCH_BYTES or len(waiting) > _FILES_AHEAD
            if batch.jobs and (is_due or self._queue.empty()):
                ahead += batch.size
                self._submit(batch, next(ranks))
                batch = _Batch()
            while waiting and (ahead > _BYTES_AHEAD or len(waiting) > _FILES_AHEAD):
                tag, source, index = waiting.popleft()
                ahead -= source.size if isinstance(source, _Batch) and not index else 0
                yield tag, _result(source, index)
        if batch.jobs:
            self._submit(batch, next(ranks))
        while waiting:
            tag, source, index = waiting.popleft()
            yield tag, _result(source, index)

    def close(self) -> None:
        self._closing = True
        for worker in self._workers:
            worker.kill()
            self._queue.put((-1, next(self._serials), None))
        for thread in self._threads:
            thread.join()
        for worker in self._workers:
            worker.close()

    def _submit(self, batch: _Batch, rank: int) -> None:
        self.reserve([""])
        # Not sooner, since a process that has threads cannot fork.
        for slot in range(len(self._threads), len(self._workers)):
            self._threads.append(threading.Thread(target=self._tend, args=(slot,), daemon=True))
            self._threads[-1].start()
        self._queue.put((rank, next(self._serials), batch))

    def _tend(self, slot: int) -> None:
        while (batch := self._queue.get()[2]) and not self._closing:
            try:
                batch.results = self._run(slot, batch.jobs)
            except Exception as error:
                batch.failure = error
            batch.jobs = []
            batch.done.set()

    def _run(self, slot: int, jobs: list[Job]) -> list[Answer]:
        try:
            return [*self._workers[slot].run(jobs)]
        except WorkerDied:
            if self._closing:
                raise
        dead, self._workers[slot] = self._workers[slot], Worker(self._detailed)
        dead.close()
        return [None] if len(jobs) == 1 else [self._run(slot, [job])[0] for job in jobs]


def _result(source: _Batch | list[bytes], index: int) -> Answer:
    if isinstance(source, list):
        return source
    source.done.wait()
    if source.failure:
        raise source.failure
    return source.results[index]


def _worker_limit() -> int:
    if setting := os.environ.get("PAIROFCLEATS_WORKERS"):
        if not setting.isdecimal() or not int(setting):
            raise InvalidRequest(f'PAIROFCLEATS_WORKERS is "{setting}". Set it to 1 or more.')
        return int(setting)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_WORKERS)
