"""Listings of files by their git blob ids, and the two that live in git itself."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol

from pairofcleats.errors import InvalidRequest
from pairofcleats.git.attributes import FILE_NAME, Attributes, CommittedAttributes
from pairofcleats.git.blobs import Blob, blob_id, read_objects
from pairofcleats.git.filters import Filter, filters_of, has_programs, restored, restored_by
from pairofcleats.git.remote import fetch_missing
from pairofcleats.git.repository import Repository, spelled_out

if TYPE_CHECKING:
    from pairofcleats.git.search import BlobSearch

REGULAR, EXECUTABLE, SYMLINK, SUBMODULE = "100644", "100755", "120000", "160000"


class Entry(NamedTuple):
    """A line of `git ls-tree`. Bytes of `path` that are not UTF-8 are surrogate escapes.

    `language` is set where the path does not tell it. A record has it as `blob:LANGUAGE`.
    """

    mode: str
    id: str
    path: str
    language: str | None = None

    @classmethod
    def parse(cls, record: str) -> "Entry":
        fields, _, path = record.partition("\t")
        mode, kind, id = fields.split(" ")
        return cls(mode, id, path, kind.partition(":")[2] or None)

    @property
    def record(self) -> str:
        kind = f"blob:{self.language}" if self.language else "blob"
        return f"{self.mode} {'commit' if self.mode == SUBMODULE else kind} {self.id}\t{self.path}"

    @property
    def name(self) -> str:
        """The path as valid Unicode."""
        return self.path if self.path.isascii() else spelled_out(self.path)


class Tree(Protocol):
    @property
    def attributes(self) -> Attributes: ...

    @property
    def records(self) -> Sequence[str]:
        """Each file as `Entry.record`, in any order. They stay unparsed: most are only compared."""

    def blobs(self, entries: Sequence[Entry]) -> Iterator[Blob]:
        """The content of files and links, in order."""

    def filters(self, entries: Sequence[Entry]) -> dict[str, Filter]:
        """By path, for those of the files that git stores through a filter."""

    def search(self, ids: Mapping[str, str]) -> "BlobSearch":
        """Over the files whose paths and blob ids are given."""


class CommitTree:
    """With no commit, the empty tree of a repository that has none yet.

    That one reads any blob that it is asked for, by the attributes of the work tree.
    """

    def __init__(
        self, repository: Repository, commit: str | None, like: "CommitTree | None" = None
    ) -> None:
        """It is listed faster by how it differs from a tree that it is `like`."""
        self._like = like
        self._repository = repository
        self.commit = commit
        self._todays = Attributes(repository)
        self.attributes = (
            CommittedAttributes(repository, self._attribute_files) if commit else self._todays
        )

    @cached_property
    def records(self) -> Sequence[str]:
        if self.commit is None:
            return []
        if self._like is None or self._like.commit is None:
            return self._repository.records("ls-tree", "-r", "-z", "--full-tree", self.commit)
        options = ("-r", "-z", "--no-renames", "--no-abbrev", "--ignore-submodules=none")
        with self._repository.running("diff-tree", *options, self._like.commit, self.commit) as out:
            like, listed = self._like.records, out().split("\0")[:-1]
        gone, new = set(), []
        for change, path in zip(listed[::2], listed[1::2], strict=True):
            old_mode, mode, old_id, id, status = change[1:].split(" ")
            gone.add(Entry(old_mode, old_id, path).record)
            new += [Entry(mode, id, path).record] * (status != "D")
        return [record for record in like if record not in gone] + new

    def blobs(self, entries: Sequence[Entry]) -> Iterator[Blob]:
        ids = [entry.id for entry in entries]
        if ids and self.commit and self._repository.is_partial:
            fetch_missing(self._repository, self.commit, ids)
        git = self._repository
        filters = self.filters(entries) if ids and has_programs(git) else {}
        todays = filters_of(git, self._todays, list(filters))
        for entry, blob in zip(entries, read_objects(git, ids), strict=True):
            filter = filters.get(entry.path)
            if not (filter and filter.can_restore):
                yield blob
            elif filter == todays.get(entry.path):
                yield restored(git, entry.id, entry.path, blob)
            else:
                yield restored_by(git, filter, entry.id, entry.path, blob)

    def filters(self, entries: Sequence[Entry]) -> dict[str, Filter]:
        files = [entry.path for entry in entries if entry.mode in (REGULAR, EXECUTABLE)]
        return filters_of(self._repository, self.attributes, files)

    def _attribute_files(self) -> list[str]:
        endings = (f"\t{FILE_NAME}", f"/{FILE_NAME}")
        found = [record for record in self.records if record.endswith(endings)]
        found = [record for record in found if record.startswith((REGULAR, EXECUTABLE))]
        if found and self.commit and self._repository.is_partial:
            fetch_missing(self._repository, self.commit, [Entry.parse(r).id for r in found])
        return found

    def search(self, ids: Mapping[str, str]) -> "BlobSearch":
        from pairofcleats.git.search import BlobSearch

        git = self._repository
        if self.commit and git.is_partial:
            fetch_missing(git, self.commit, ids.values())
        filtered = filters_of(git, self.attributes, list(ids)) if has_programs(git) else {}
        return BlobSearch(git, {**ids, **dict.fromkeys(filtered, "filtered")})


class StagedTree(CommitTree):
    """What `git commit` would record now."""

    def __init__(self, repository: Repository) -> None:
        require_work_tree(repository)
        super().__init__(repository, None)
        self.attributes = Attributes(repository, staged=True)

    @cached_property
    def records(self) -> Sequence[str]:
        git = self._repository
        entries = []
        for state, entry in index_entries(git):
            if state == "M":
                raise InvalidRequest(
                    f"{entry.name} has merge conflicts. Resolve and stage it first."
                )
            entries.append(entry)
        # `git add --intent-to-add` lists a file as empty without staging it.
        if blob_id(b"", git.object_format) in {entry.id for entry in entries}:
            only_added = ("--name-only", "--diff-filter=A", "--ita-invisible-in-index")
            promised = set(git.records("diff-files", "-z", *only_added))
            entries = [entry for entry in entries if entry.path not in promised]
        return [entry.record for entry in entries]


def with_blobs(tree: Tree, entries: Sequence[Entry]) -> Iterator[tuple[Entry, Blob | None]]:
    """A submodule has none."""
    blobs = tree.blobs([entry for entry in entries if entry.mode != SUBMODULE])
    return ((entry, None if entry.mode == SUBMODULE else next(blobs)) for entry in entries)


def index_entries(repository: Repository) -> Iterator[tuple[str, Entry]]:
    """Each entry with its state: `S` outside a sparse checkout, `M` in conflict."""
    for record in repository.records("ls-files", "-z", "--stage", "-t"):
        fields, _, path = record.partition("\t")
        state, mode, id, _ = fields.split(" ")
        yield state, Entry(mode, id, path)


def require_work_tree(repository: Repository) -> None:
    if not repository.has_work_tree:
        raise InvalidRequest(f"{repository.folder} has no work tree. Name two revisions instead.")
