"""Pairs the files of two versions."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import Struct

from pairofcleats.events import FileEvent, FileState
from pairofcleats.model import File, IndexReader

Status = Literal["added", "removed", "modified", "renamed", "unchanged", "unsure"]


class FilePair(Struct, frozen=True, gc=False):
    """`path` is the newer path. A pair is "unsure" when no digest can tell if it changed."""

    path: str
    status: Status
    before: File | None
    after: File | None
    similarity: float = 1.0

    @property
    def content_differs(self) -> bool:
        if self.mode_differs and self.before and self.after:
            return self.before.blob_id != self.after.blob_id
        return self.status == "modified" or self.similarity < 1

    @property
    def mode_differs(self) -> bool:
        return bool(self.before and self.after and _mode_differs(self.before, self.after))

    @property
    def changed(self) -> bool:
        return self.status not in ("unchanged", "unsure")

    @property
    def language(self) -> str | None:
        return self.after.language if self.after else None

    @property
    def former_path(self) -> str | None:
        return self.before.path if self.before and self.before.path != self.path else None

    def event(self, mode: str, *, with_similarity: bool = False) -> FileEvent:
        return FileEvent(
            kind=f"file.{self.status}",
            mode=mode,
            file=self.path,
            before_file=self.former_path,
            similarity=self.similarity if with_similarity and self.former_path else None,
            before=_state(self.before, self.mode_differs),
            after=_state(self.after, self.mode_differs),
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


def described(pairs: list[FilePair], before: IndexReader, after: IndexReader) -> Iterator[FilePair]:
    """The pairs with each file's hash and size, which a source tree has to read it for."""
    old = iter(before.describe([pair.before for pair in pairs if pair.before]))
    new = iter(after.describe([pair.after for pair in pairs if pair.after]))
    for pair in pairs:
        sides = next(old) if pair.before else None, next(new) if pair.after else None
        yield FilePair(pair.path, pair.status, *sides, pair.similarity)


def count_modified(pairs: Sequence[FilePair]) -> int:
    """What `--max-changed-files` limits."""
    return sum(pair.status == "modified" for pair in pairs)


def _mode_differs(old: File, new: File) -> bool:
    """Builds of release 0.4.0 record the mode of links and submodules alone."""
    if old.git_mode and new.git_mode:
        return old.git_mode != new.git_mode
    is_special = not (old.git_mode or new.git_mode or "100").startswith("100")
    return is_special and bool(old.blob_id and new.blob_id)


def _status(old: File, new: File) -> Status:
    if _mode_differs(old, new):
        return "modified"
    if old.blob_id and new.blob_id and len(old.blob_id) == len(new.blob_id):
        return "unchanged" if old.blob_id == new.blob_id else "modified"
    if any(file.blob_id and not file.hash for file in (old, new)):
        return "unsure"
    algorithms = {old.hash_algorithm, new.hash_algorithm} - {None}
    if (old.hash or new.hash) and len(algorithms) < 2:
        return "unchanged" if old.hash == new.hash else "modified"
    return "unsure" if old.size == new.size else "modified"


def _equal_content(removed: dict[str, File], added: dict[str, File]) -> Iterator[tuple[str, str]]:
    sources: defaultdict[str | None, deque[str]] = defaultdict(deque)
    for path, file in removed.items():
        sources[file.blob_id or file.hash].append(path)
    for path, file in added.items():
        digest = file.blob_id or file.hash
        if digest and sources[digest]:
            yield sources[digest].popleft(), path


def _state(file: File | None, with_mode: bool) -> FileState | None:
    if file is None:
        return None
    git_mode = (file.git_mode or "100644") if with_mode else None
    return FileState(hash=file.hash, size=file.size, ext=file.ext, git_mode=git_mode)
