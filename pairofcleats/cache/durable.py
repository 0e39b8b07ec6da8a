"""Writes that survive a crash: prepared aside, flushed to disk, then renamed into place."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from pairofcleats.errors import os_errors

_STAGING = ".staging-"


def write_errors(path: Path) -> AbstractContextManager[None]:
    advice = "Free some space or check the permissions, or choose another --cache-dir."
    return os_errors("write", path, advice)


def write_file(path: Path, blocks: Iterable[bytes]) -> None:
    with path.open("xb") as file:
        file.writelines(blocks)
        file.flush()
        os.fsync(file.fileno())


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
def staging(parent: Path) -> Iterator[Path]:
    """A scratch folder in `parent`, removed afterwards.

    The caller holds the index lock, so any other such folder is a dead process's, and goes too.
    """
    with write_errors(parent):
        parent.mkdir(parents=True, exist_ok=True)
        for leftover in parent.glob(f"{_STAGING}*"):
            shutil.rmtree(leftover, ignore_errors=True)
        folder = parent / f"{_STAGING}{os.urandom(6).hex()}"
        folder.mkdir()
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)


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
