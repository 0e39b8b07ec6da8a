"""Synced files as they were, from a work tree that still has them or else from git."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pairofcleats.errors import PairOfCleatsError
from pairofcleats.git.blobs import present_objects, read_objects
from pairofcleats.git.repository import Git


class StoredFile(NamedTuple):
    path: str
    blob_id: str
    hash: str | None
    size: int | None


# By path, the bytes of those files that can still be had.
Originals = Callable[[Sequence[StoredFile]], dict[str, bytes]]


def in_git(git: Git, files: Sequence[StoredFile]) -> dict[str, bytes]:
    """Only line numbers depend on these, so a repository that is gone fails no search."""
    with suppress(PairOfCleatsError):
        present = present_objects(git, [file.blob_id for file in files]) if files else set()
        if there := [file for file in files if file.blob_id in present]:
            blobs = read_objects(git, [file.blob_id for file in there])
            pairs = zip(there, blobs, strict=True)
            return {f.path: blob.data for f, blob in pairs if blob.data and blob.sha256 == f.hash}
    return {}


def in_work_tree(git: Git, files: Sequence[StoredFile]) -> dict[str, bytes]:
    found = {file.path: data for file in files if (data := _unchanged(git.folder, file))}
    return found | in_git(git, [file for file in files if file.path not in found])


def _unchanged(folder: Path, file: StoredFile) -> bytes | None:
    """Git may have changed the line ends on their way into the store."""
    path = folder / file.path
    with suppress(OSError):
        if path.is_file() and path.stat().st_size <= 2 * (file.size or 0):
            data = path.read_bytes()
            for form in data, data.replace(b"\r\n", b"\n"):
                if hashlib.sha256(form).hexdigest() == file.hash:
                    return form
    return None
