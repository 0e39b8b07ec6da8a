"""The index lock, shared with the Node tool.

The Node tool respects only a marker file. Between our own processes an OS lock on a sibling file
does the work: the system frees it when its holder dies, and it makes taking over a marker safe.
"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import msgspec

from pairofcleats.cache import clock
from pairofcleats.cache.durable import write_errors
from pairofcleats.cache.processes import is_alive
from pairofcleats.errors import LockHeld

DEFAULT_WAIT_MS = 30_000

_POLL_SECONDS = 0.02
_UNREADABLE_GRACE_SECONDS = 60
# Marks a marker whose writer held the OS lock. If we hold that now, the writer is gone,
# even if another process has its pid, as happens in containers.
_GUARDED = "guarded-"


class _Marker(msgspec.Struct, rename="camel"):
    pid: int
    lock_id: str | None = None
    started_at: str | None = None
    scope: str | None = None


@contextmanager
def index_lock(cache: Path, wait_ms: int = DEFAULT_WAIT_MS) -> Iterator[None]:
    marker = cache / "locks" / "index.lock"
    deadline = time.monotonic() + wait_ms / 1000
    with ExitStack() as held:
        with write_errors(marker):
            marker.parent.mkdir(parents=True, exist_ok=True)
            while not _take_guard(marker.with_suffix(".guard"), held):
                if time.monotonic() >= deadline:
                    raise _held(marker, wait_ms)
                time.sleep(_POLL_SECONDS)
            while not _claim(marker):
                if _is_abandoned(marker):
                    marker.unlink(missing_ok=True)
                elif time.monotonic() >= deadline:
                    raise _held(marker, wait_ms)
                else:
                    time.sleep(_POLL_SECONDS)
        try:
            yield
        finally:
            marker.unlink(missing_ok=True)


def _take_guard(path: Path, held: ExitStack) -> bool:
    """Importing filelock takes a sixth of a small diff's time, so it waits until flock fails."""
    if sys.platform != "win32":
        import fcntl

        with ExitStack() as opened, suppress(OSError):
            descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
            opened.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # A holder may have removed the file as it let go.
            if os.path.samestat(os.fstat(descriptor), os.stat(path)):
                held.enter_context(opened.pop_all())
                return True
    import filelock

    try:
        held.enter_context(filelock.FileLock(path, blocking=False))
    except filelock.Timeout:
        return False
    return True


def _held(marker: Path, wait_ms: int) -> LockHeld:
    holder = _read(marker)
    who = f"process {holder.pid}" if holder else "another process"
    return LockHeld(
        f"The index lock {marker} is still held by {who} after {wait_ms} ms. "
        "Try again when it has finished, or raise --wait-ms."
    )


def _claim(marker: Path) -> bool:
    lock_id = _GUARDED + os.urandom(8).hex()
    text = msgspec.json.encode(_Marker(os.getpid(), lock_id, clock.timestamp(), "index"))
    # A link makes the marker appear with its content. An empty one would block others for a minute.
    draft = marker.with_suffix(".draft")
    draft.unlink(missing_ok=True)
    try:
        draft.write_bytes(text)
        try:
            os.link(draft, marker)
        except OSError:
            with marker.open("xb") as file:
                file.write(text)
    except FileExistsError:
        return False
    finally:
        draft.unlink(missing_ok=True)
    return True


def _read(marker: Path) -> _Marker | None:
    try:
        holder = msgspec.json.decode(marker.read_bytes(), type=_Marker)
    except (OSError, ValueError):
        return None
    return holder if 0 < holder.pid < 1 << 31 else None


def _is_abandoned(marker: Path) -> bool:
    if holder := _read(marker):
        return (holder.lock_id or "").startswith(_GUARDED) or not is_alive(holder.pid)
    try:
        return time.time() - marker.lstat().st_mtime > _UNREADABLE_GRACE_SECONDS
    except FileNotFoundError:
        return False
