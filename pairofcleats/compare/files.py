"""Pairs the files of two versions."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import Struct

from pairofcleats.events import FileEvent, FileState
from pairofcleats.model import File

Status = Literal["added", "removed", "modified", "renamed", "unchanged", "unsure"]


class FilePair(Struct, frozen=True, gc=False):
    """`path` is the newer path. A pair is "unsure" when no digest can tell if it changed."""

    path: str
    status: Status
    before: File | None
    after: File | None

    @property
    def changed(self) -> bool:
        return self.status not in ("unchanged", "unsure")

    @property
    def former_path(self) -> str | None:
        return self.before.path if self.before and self.before.path != self.path else None

    def event(self, mode: str) -> FileEvent:
        return FileEvent(
            kind=f"file.{self.status}",
            mode=mode,
            file=self.path,
            before_file=self.former_path,
            before=_state(self.before),
            after=_state(self.after),
        )


def pair_files(
    before: Sequence[File], after: Sequence[File], *, detect_renames: bool
) -> list[FilePair]:
    """Every file of both sides, once, in path order."""
    old = {file.path: file for file in before}
    new = {file.path: file for file in after}
    pairs = [
        FilePair(path, _status(old[path], file), old[path], file)
        for path, file in new.items()
        if path in old
    ]
    removed = {path: old[path] for path in sorted(old.keys() - new.keys())}
    added = {path: new[path] for path in sorted(new.keys() - old.keys())}
    if detect_renames:
        for source, target in list(_equal_content(removed, added)):
            pairs.append(FilePair(target, "renamed", removed.pop(source), added.pop(target)))
    pairs += [FilePair(path, "removed", file, None) for path, file in removed.items()]
    pairs += [FilePair(path, "added", None, file) for path, file in added.items()]
    return sorted(pairs, key=lambda pair: pair.path)


def _status(old: File, new: File) -> Status:
    algorithms = {old.hash_algorithm, new.hash_algorithm} - {None}
    if (old.hash or new.hash) and len(algorithms) < 2:
        return "unchanged" if old.hash == new.hash else "modified"
    return "unsure" if old.size == new.size else "modified"


def _equal_content(removed: dict[str, File], added: dict[str, File]) -> Iterator[tuple[str, str]]:
    sources: defaultdict[str | None, deque[str]] = defaultdict(deque)
    for path, file in removed.items():
        sources[file.hash].append(path)
    for path, file in added.items():
        if file.hash and sources[file.hash]:
            yield sources[file.hash].popleft(), path


def _state(file: File | None) -> FileState | None:
    return FileState(hash=file.hash, size=file.size, ext=file.ext) if file else None
