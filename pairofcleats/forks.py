"""Child processes that start as a copy of this one, and so need no time to import anything."""

import gc
import os
import sys
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Generic, TypeVar

import msgspec

T = TypeVar("T")

_answers: weakref.WeakSet[IO[bytes]] = weakref.WeakSet()


def can_fork() -> bool:
    """It is safe only on Linux, and with no other thread. gRPC has some that Python cannot see."""
    return sys.platform == "linux" and threading.active_count() == 1 and "grpc" not in sys.modules


def fork(main: Callable[[], None]) -> tuple[int, IO[bytes], IO[bytes]]:
    """Runs `main` in a child. Returns its id, and pipes to its descriptor 0 and from its 1."""
    (their_requests, requests), (answers, their_answers) = os.pipe(), os.pipe()
    if (pid := os.fork()) == 0:
        try:
            gc.freeze()  # The parent's objects must never be finalised: their files are closed.
            os.dup2(their_requests, 0)
            os.dup2(their_answers, 1)
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
            # An inherited pipe or lock would stay open for as long as this process lives.
            os.closerange(3, os.sysconf("SC_OPEN_MAX"))
            main()
        finally:
            os._exit(0)
    os.close(their_requests)
    os.close(their_answers)
    return pid, os.fdopen(requests, "wb"), os.fdopen(answers, "rb")


class Ahead(Generic[T]):
    """Starts on a value in a child. If that fails in any way, `get` computes it here instead."""

    def __init__(self, compute: Callable[[], T], shape: type[T]) -> None:
        self._compute = compute
        self._shape = shape
        self._answer: IO[bytes] | None = None
        if can_fork():
            with suppress(OSError):
                pid, requests, self._answer = fork(self._send)
                requests.close()
                _answers.add(self._answer)
                self._end = weakref.finalize(self, _end, pid, self._answer)

    @staticmethod
    def is_busy() -> bool:
        """Whether a child is at work, so that this process would only be waiting for it."""
        return any(not answer.closed for answer in _answers)

    def get(self) -> T:
        if self._answer and not self._answer.closed:
            message = self._answer.read()
            self._end()
            with suppress(msgspec.DecodeError):
                return msgspec.msgpack.decode(message, type=self._shape)
        return self._compute()

    def _send(self) -> None:
        with open(1, "wb") as answer:
            answer.write(msgspec.msgpack.encode(self._compute()))


def _end(pid: int, answer: IO[bytes]) -> None:
    answer.close()
    with suppress(OSError):
        os.kill(pid, 9)
        os.waitpid(pid, 0)
