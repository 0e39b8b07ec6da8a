"""The files on disk, tracked or not, as git would store them."""

import os
import stat
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from pairofcleats.errors import os_errors
from pairofcleats.git.blobs import MAX_LOADED_BYTES, Blob, blob_id
from pairofcleats.git.filters import Filter, as_stored
from pairofcleats.git.repository import Git, Repository
from pairofcleats.git.trees import (
    EXECUTABLE,
    REGULAR,
    SUBMODULE,
    SYMLINK,
    CommitTree,
    Entry,
    StagedTree,
    index_entries,
    require_work_tree,
)

if TYPE_CHECKING:
    from pairofcleats.git.search import BlobSearch

# A file that changed this recently could change again within one tick of the file system's clock.
_SETTLED_NS = 2_000_000_000

# Size, mtime, ctime, inode, and the id that git's index had for the file.
Stamp = tuple[int, int, int, int, str]
Known = dict[bytes, tuple[Stamp, str]]


class Memory(Protocol):
    """Keeps the blob ids of files between runs."""

    def load(self) -> Known: ...
    def save(self, known: Known) -> None: ...


class WorkTree:
    """A file is hashed again whenever its stamp differs.

    git's own index is not trusted for this: it may compare times by the second, and can be told
    to assume that a file is unchanged. A program can reset an mtime, but not a ctime.
    """

    def __init__(
        self, repository: Repository, memory: Memory, is_excluded: Callable[[str], bool]
    ) -> None:
        require_work_tree(repository)
        self._git = repository
        self._root = f"{repository.folder}/"
        self._memory = memory
        self._is_excluded = is_excluded
        self._staged: dict[str, str] = {}
        self._plain_folders = {"": True}
        self._objects = CommitTree(repository, None)
        self._index = StagedTree(repository)
        self.attributes = self._objects.attributes
        self._converted: dict[str, Blob] = {}

    @cached_property
    def records(self) -> Sequence[str]:
        known, settled = self._memory.load(), time.time_ns() - _SETTLED_NS
        entries: list[Entry] = []
        stamps: dict[str, Stamp] = {}
        unsure: list[Entry] = []
        with os_errors("read", self._root):
            for entry, status in self._present():
                if status is None:
                    entries.append(entry)
                    continue
                stamp = (
                    status.st_size,
                    status.st_mtime_ns,
                    status.st_ctime_ns,
                    status.st_ino,
                    entry.id,
                )
                # On Windows, ctime is the time of creation and proves nothing.
                if max(stamp[1:3]) < settled and sys.platform != "win32":
                    stamps[entry.path] = stamp
                remembered = known.get(_key(entry.path))
                if remembered and remembered[0] == stamp:
                    entries.append(Entry(entry.mode, remembered[1], entry.path))
                else:
                    (entries if self._is_as_staged(entry, status) else unsure).append(entry)
        entries += self._hash_through_filters(unsure)
        now_known = {_key(e.path): (stamps[e.path], e.id) for e in entries if e.path in stamps}
        if now_known != known:
            self._memory.save(now_known)
        return [entry.record for entry in entries]

    def blobs(self, entries: Sequence[Entry]) -> Iterator[Blob]:
        filters = self.filters(entries)
        unfiltered = self._objects.filters(entries).keys() - filters.keys()
        in_git = {
            e for e in entries if self._staged.get(e.path) == e.id and e.path not in unfiltered
        }
        stored = self._objects.blobs([entry for entry in entries if entry in in_git])
        for entry in entries:
            with os_errors("read", self._root + entry.path):
                yield (
                    next(stored) if entry in in_git else self._read(entry, filters.get(entry.path))
                )

    def filters(self, entries: Sequence[Entry]) -> dict[str, Filter]:
        """Less those that are not staged yet, and that a file has therefore not gone through."""
        found = self._objects.filters(entries)
        staged = [e for e in entries if e.path in found and self._staged.get(e.path) == e.id]
        applied = self._index.filters(staged)
        for entry in (each for each in staged if each.path not in applied):
            with os_errors("read", self._root + entry.path):
                if (status := self._status(entry.path)) and self._is_as_staged(entry, status):
                    del found[entry.path]
        return found

    def search(self, ids: Mapping[str, str]) -> "BlobSearch":
        return self._objects.search(ids)

    def _present(self) -> Iterator[tuple[Entry, os.stat_result | None]]:
        """Regular files with their staged id and their status. Any other entry comes finished."""
        with self._git.running("ls-files", "-z", "--others", "--exclude-standard") as untracked:
            listed = {entry.path: (state, entry) for state, entry in index_entries(self._git)}
            self._staged = {path: entry.id for path, (_, entry) in listed.items()}
            for path in untracked().split("\0")[:-1]:
                listed[path] = "?", Entry(REGULAR, "", path)
        for path, (state, entry) in listed.items():
            if self._is_excluded(path):
                continue
            status = self._status(path)
            if status is None:
                if state == "S":
                    yield entry, None
            elif stat.S_ISREG(status.st_mode):
                staged_id = "" if entry.mode == SUBMODULE else entry.id
                yield Entry(self._mode(entry.mode, status), staged_id, path), status
            elif stat.S_ISLNK(status.st_mode):
                yield Entry(SYMLINK, self._id(self._link_target(path)), path), None
            elif entry.mode == SUBMODULE:
                yield Entry(SUBMODULE, self._checked_out(path) or entry.id, path), None

    def _mode(self, staged: str, status: os.stat_result) -> str:
        """Of a regular file. Where the file system cannot show a mode, the staged one stands."""
        if staged == SYMLINK and not self._git.is_on("core.symlinks"):
            return SYMLINK
        on_disk = EXECUTABLE if status.st_mode & stat.S_IXUSR else REGULAR
        recorded = EXECUTABLE if staged == EXECUTABLE else REGULAR
        return on_disk if on_disk == recorded or self._git.is_on("core.filemode") else recorded

    def _status(self, path: str) -> os.stat_result | None:
        try:
            return os.lstat(self._root + path) if self._is_plain(path.rpartition("/")[0]) else None
        except (FileNotFoundError, NotADirectoryError):
            return None

    def _is_plain(self, folder: str) -> bool:
        """False where a link has taken the place of a tracked folder."""
        if folder not in self._plain_folders:
            above = self._is_plain(folder.rpartition("/")[0])
            self._plain_folders[folder] = above and not os.path.islink(self._root + folder)
        return self._plain_folders[folder]

    def _checked_out(self, submodule: str) -> str | None:
        folder = Path(self._root, submodule)
        return Git(folder).attempt("rev-parse", "HEAD") if (folder / ".git").exists() else None

    def _is_as_staged(self, entry: Entry, status: os.stat_result) -> bool:
        if not entry.id or status.st_size > MAX_LOADED_BYTES:
            return False
        with open(self._root + entry.path, "rb") as file:
            return self._id(file.read()) == entry.id

    def _hash_through_filters(self, entries: list[Entry]) -> list[Entry]:
        """Only git knows what `core.autocrlf` and the attributes make of a file."""
        if not entries:
            return []
        names = b"".join(_quoted(entry.path) + b"\n" for entry in entries)
        ids = self._git.run("-c", "core.safecrlf=false", "hash-object", "--stdin-paths", feed=names)
        return [Entry(e.mode, id, e.path) for e, id in zip(entries, ids.split(), strict=True)]

    def _read(self, entry: Entry, filter: Filter | None) -> Blob:
        if entry.mode == SYMLINK and os.path.islink(self._root + entry.path):
            target = self._link_target(entry.path)
            return Blob.of(target, exact=self._id(target) == entry.id)
        with open(self._root + entry.path, "rb") as file:
            blob = Blob.read(file, os.fstat(file.fileno()).st_size)
        if blob.data is None:
            return Blob(blob.sha256, blob.size, None, exact=False)
        if filter is None:
            for stored in (blob.data, blob.data.replace(b"\r\n", b"\n")):
                if self._id(stored) == entry.id:
                    return Blob.of(stored)
        # A filter need not give the same bytes twice, and every reader must see the same.
        if (key := blob.sha256 + entry.path) not in self._converted:
            self._converted[key] = as_stored(self._git, entry.path, entry.id, filter)
        return self._converted[key]

    def _link_target(self, path: str) -> bytes:
        return os.fsencode(os.readlink(self._root + path))

    def _id(self, data: bytes) -> str:
        return blob_id(data, self._git.object_format)


def _key(path: str) -> bytes:
    return path.encode(errors="surrogateescape")


def _quoted(path: str) -> bytes:
    """As git quotes a path: `--stdin-paths` has no `-z`."""
    plain = (b"%c" % b if b >= 32 and b not in b'"\\' else b"\\%03o" % b for b in _key(path))
    return b'"%b"' % b"".join(plain)
