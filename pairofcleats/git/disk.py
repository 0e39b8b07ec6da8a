"""Files that no repository knows, listed as git would list them."""

import hashlib
import os
import stat
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pairofcleats.errors import InvalidRequest, os_errors
from pairofcleats.git.attributes import Attributes
from pairofcleats.git.blobs import MAX_LOADED_BYTES, Blob, blob_id
from pairofcleats.git.filters import Filter
from pairofcleats.git.repository import Repository
from pairofcleats.git.trees import EXECUTABLE, REGULAR, SYMLINK, Entry

if TYPE_CHECKING:
    from pairofcleats.git.search import BlobSearch


class DiskTree:
    """`files` maps each path in the tree to where it is on disk. `repository` is a stand-in."""

    def __init__(
        self,
        repository: Repository,
        files: Mapping[str, str],
        *,
        follow_links: bool,
        with_modes: bool = True,
    ) -> None:
        self._git = repository
        self._files = files
        self._follow_links = follow_links
        self._with_modes = with_modes
        # The content of links, and of pipes, which can be read only once.
        self._held: dict[str, bytes] = {}
        self.attributes = Attributes(repository)

    @cached_property
    def records(self) -> Sequence[str]:
        return [self._entry(path, place).record for path, place in self._files.items()]

    def blobs(self, entries: Sequence[Entry]) -> Iterator[Blob]:
        for entry in entries:
            if entry.path in self._held:
                yield Blob.of(self._held[entry.path])
                continue
            place = self._files[entry.path]
            with os_errors("read", place), open(place, "rb") as file:
                blob = Blob.read(file, os.fstat(file.fileno()).st_size)
            exact = blob.data is None or blob_id(blob.data, self._git.object_format) == entry.id
            yield Blob(blob.sha256, blob.size, blob.data, exact)

    def filters(self, entries: Sequence[Entry]) -> dict[str, Filter]:
        return {}

    def search(self, ids: Mapping[str, str]) -> "BlobSearch":
        """git has none of the blobs, so each counts as holding anything."""
        from pairofcleats.git.search import BlobSearch

        return BlobSearch(self._git, ids)

    def _entry(self, path: str, place: str) -> Entry:
        with os_errors("read", place):
            status = os.stat(place, follow_symlinks=self._follow_links)
            if stat.S_ISLNK(status.st_mode):
                return self._hold(SYMLINK, os.fsencode(os.readlink(place)), path)
            with open(place, "rb") as file:
                if not stat.S_ISREG(status.st_mode):
                    return self._hold(REGULAR, file.read(MAX_LOADED_BYTES + 1), path)
                header = b"blob %d\0" % status.st_size
                state = hashlib.new(self._git.object_format, header, usedforsecurity=False)
                while block := file.read(1 << 20):
                    state.update(block)
        is_executable = self._with_modes and status.st_mode & stat.S_IXUSR
        return Entry(EXECUTABLE if is_executable else REGULAR, state.hexdigest(), path)

    def _hold(self, mode: str, data: bytes, path: str) -> Entry:
        if len(data) > MAX_LOADED_BYTES:
            raise InvalidRequest(
                f"{self._files[path]} gives more than {MAX_LOADED_BYTES >> 20} MiB, which is the "
                "limit for a pipe. Save it to a file."
            )
        self._held[path] = data
        return Entry(mode, blob_id(data, self._git.object_format), path)


def files_under(folder: str) -> dict[str, str]:
    """Each file and link by its path in the folder, less what is named `.git`."""
    found, waiting = {}, [(folder, "")]
    while waiting:
        folder, prefix = waiting.pop()
        with os_errors("read", folder), os.scandir(folder) as entries:
            for each in (entry for entry in entries if entry.name != ".git"):
                if each.is_dir(follow_symlinks=False):
                    waiting.append((each.path, f"{prefix}{each.name}/"))
                elif each.is_symlink() or each.is_file():
                    found[prefix + each.name] = each.path
    return found
