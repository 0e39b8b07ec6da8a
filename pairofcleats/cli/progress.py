"""A line of progress on stderr, for work that a person is waiting on."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from pairofcleats.model import Progress

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1


@contextmanager
def progress_line(label: str = "Reading files") -> Iterator[Progress | None]:
    due, width = time.monotonic() + _QUIET_SECONDS, 0

    def show(done: int, total: int) -> None:
        nonlocal due, width
        if time.monotonic() >= due:
            line = f"{label}: {done:,} of {total:,}"
            due, width = time.monotonic() + _REFRESH_SECONDS, max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
