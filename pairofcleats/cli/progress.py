"""A line of progress on stderr, for work that a person is waiting on."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1
_BLANK = " " * 48


@contextmanager
def progress_line(label: str = "Reading files") -> Iterator[Callable[[int, int], None] | None]:
    due = time.monotonic() + _QUIET_SECONDS

    def show(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _REFRESH_SECONDS
            print(
                f"{_BLANK}\r{label}: {done:,} of {total:,}\r", end="", file=sys.stderr, flush=True
            )

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        clear_progress()


def clear_progress() -> None:
    if sys.stderr.isatty():
        print(f"{_BLANK}\r", end="", file=sys.stderr, flush=True)
