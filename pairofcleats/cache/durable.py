"""Writes that survive a crash: prepared aside, flushed to disk, then renamed into place."""

import os
import re
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from pairofcleats.cache.processes import is_alive
from pairofcleats.errors import os_errors

_SYNCS_AT_ONCE = 16


def write_errors(path: Path) -> AbstractContextManager[None]:
    advice = "Free some space or check the permissions, or choose another --cache-dir."
    return os_errors("write", path, advice)


def write_file(path: Path, blocks: Iterable[bytes]) -> None:
    with path.open("xb") as file:
        file.writelines(blocks)
        file.flush()
        os.fsync(file.fileno())


def sync_files(paths: Sequence[Path]) -> None:
    """Several at once, which a file system serves with fewer waits for the disk."""

    def sync(path: Path) -> None:
        with path.open("rb+") as file:
            os.fsync(file.fileno())

    if len(paths) <= _SYNCS_AT_ONCE:
        for path in paths:
            sync(path)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(_SYNCS_AT_ONCE) as threads:
        for at in range(0, len(paths), 1000):
            list(threads.map(sync, paths[at : at + 1000]))


def sync_folder(folder: Path) -> None:
    # Windows cannot open a folder, and some network file systems cannot flush one.
    if sys.platform != "win32":
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


@contextmanager
def staging(parent: Path, prefix: str = ".staging-") -> Iterator[Path]:
    """A scratch folder in `parent`, removed afterwards, as are those that dead processes left."""
    with write_errors(parent):
        parent.mkdir(parents=True, exist_ok=True)
        sweep(parent, prefix)
        folder = parent / f"{prefix}pid{os.getpid()}-{os.urandom(4).hex()}"
        folder.mkdir()
        try:
            yield folder
        finally:
            _remove(folder)


def sweep(parent: Path, prefix: str, hours: float | None = None) -> None:
    """Remove the scratch folders whose process is dead, or that are `hours` or else a day old."""
    for folder in parent.glob(f"{prefix}*"):
        owner = re.search(r"pid(\d{1,9})-", folder.name)
        with suppress(OSError):
            is_old = time.time() - folder.stat().st_mtime > 3600 * (24 if hours is None else hours)
            if is_old or (owner and not is_alive(int(owner[1]))):
                _remove(folder)


def _remove(folder: Path) -> None:
    """As far as it can be. It is mostly empty, and then spares the import of `shutil`."""
    try:
        folder.rmdir()
    except OSError:
        import shutil

        shutil.rmtree(folder, ignore_errors=True)


def replace_file(path: Path, content: bytes) -> None:
    with staging(path.parent) as scratch:
        write_file(scratch / path.name, [content])
        move_all([(scratch / path.name, path)])


def link_or_copy(source: Path, target: Path, *, link: bool = True) -> bool:
    """Says whether it linked: not every file system can."""
    if link:
        with suppress(OSError):
            os.link(source, target)
            return True
    with source.open("rb") as file:
        write_file(target, iter(lambda: file.read(1 << 20), b""))
    return False


def move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    """Rename in order. If one fails, the earlier ones are undone, so only the last may replace."""
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            os.replace(source, target)
            done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            with suppress(OSError):
                os.replace(target, source)
        raise
    for folder in {target.parent for _, target in done}:
        sync_folder(folder)
