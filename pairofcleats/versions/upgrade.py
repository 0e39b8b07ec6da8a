"""Lets what an earlier release stored be compared with what this one reads."""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from functools import cached_property

from msgspec import structs

from pairofcleats.artifacts.pieces import FIRST_INDEXER
from pairofcleats.git.blobs import present_objects
from pairofcleats.git.filters import Filter
from pairofcleats.git.repository import NotARepository, Repository
from pairofcleats.git.trees import REGULAR, SUBMODULE, CommitTree, Entry, Tree
from pairofcleats.model import File, IndexReader, Outline
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.unconverted import without_doubtful_hashes
from pairofcleats.versions.version import Version
from pairofcleats.versions.workspace import Workspace


def with_one_extractor(
    sides: tuple[Version, Version], workspace: Workspace
) -> tuple[Version, Version]:
    """The same two versions, both as today's extractor reads them."""

    def reread(version: Version) -> Version:
        current = workspace.indexer.extractor
        if version.indexer is None or current in (version.indexer.extractor, version.reread_with):
            return version
        rereader = Rereader(workspace, version.built_from)
        stored, extractor = version.reader, version.indexer.extractor
        return structs.replace(
            version,
            reader=lambda mode: OtherExtractor(stored(mode), extractor, rereader),
            is_final=lambda: rereader.found_all and workspace.parser.is_final,
            reread_with=current,
            has_modes=version.has_modes or rereader.knows_commit,
        )

    return reread(sides[0]), reread(sides[1])


class Rereader:
    """Reads files again, by their blob ids. `commit` is the one that they are from, if known."""

    def __init__(self, workspace: Workspace, commit: str | None = None) -> None:
        self._workspace = workspace
        self._commit = commit
        self._setting: Tree | None = None
        self.config_hash = workspace.config_hash
        self.found_all = True

    @cached_property
    def _repository(self) -> Repository | None:
        with suppress(NotARepository):
            return self._workspace.repository
        return None

    @cached_property
    def _tree(self) -> CommitTree | None:
        git = self._repository if self._commit else None
        commit = git and git.find_commit(self._commit or "")
        return CommitTree(git, commit) if git and commit else None

    @property
    def knows_commit(self) -> bool:
        return self._tree is not None

    @cached_property
    def _modes(self) -> dict[str, str]:
        return {e.name: e.mode for e in map(Entry.parse, self._tree.records if self._tree else ())}

    def with_mode(self, file: File) -> File:
        mode = None if file.git_mode else self._modes.get(file.path)
        return structs.replace(file, git_mode=mode) if mode else file

    def outlines(self, files: Sequence[File]) -> tuple[set[str], Iterator[Outline]]:
        """The paths of the files that git still has, and their outlines in the same order."""
        entries = [Entry(f.git_mode or REGULAR, f.blob_id or "", f.path, f.language) for f in files]
        if not (entries and self._repository):
            self.found_all &= not entries
            return set(), iter(())
        ids = present_objects(self._repository, [e.id for e in entries if e.mode != SUBMODULE])
        present = [entry for entry in entries if entry.id in ids or entry.mode == SUBMODULE]
        self.found_all &= len(present) == len(entries)
        present = self._with_languages(self._repository, present)
        tree = self._tree or self._tree_for(self._repository, present)
        results = self._workspace.parser.read(tree, present)
        return {entry.path for entry in present}, (outline for _, outline in results)

    def _with_languages(self, repository: Repository, entries: list[Entry]) -> list[Entry]:
        """An earlier release went by endings alone. Without its commit, the work tree stands in."""
        if self._setting is None:
            source = Ref("worktree") if repository.has_work_tree else Ref("git", "HEAD")
            self._setting = self._tree or self._workspace.tree(source)[1]
        unmarked = [entry.record for entry in entries if not entry.language]
        marked = self._workspace.languages.marked(self._setting, unmarked)
        return [Entry.parse(marked.get(entry.record, entry.record)) for entry in entries]

    def _tree_for(self, repository: Repository, entries: Sequence[Entry]) -> CommitTree:
        """A filter may be younger than a blob, so one that reads as source is taken as it is."""
        todays = CommitTree(repository, None)
        filters = todays.filters(entries)
        doubtful = [e for e in entries if e.path in filters and filters[e.path].can_restore]
        plain = _Unfiltered(repository, {entry.path for entry in doubtful})
        read = zip(doubtful, self._workspace.parser.read(plain, doubtful), strict=True)
        sources = {e.path for e, (_, each) in read if len(each.chunks) > 1 and not each.parse_error}
        return _Unfiltered(repository, sources)

    def as_far_as_known(
        self, files: Sequence[File], stored: Iterator[Outline], extractor: str
    ) -> Iterator[Outline]:
        """The stored outlines of files that git lacks, less what cannot be trusted of them."""
        first = structs.replace(FIRST_INDEXER, exclude=self._workspace.indexer.exclude)
        is_first = extractor in (first.extractor, first.config_hash)
        if not (files and is_first and self._repository and self._repository.has_work_tree):
            return stored
        return without_doubtful_hashes(self._workspace, [file.path for file in files], stored)


class _Unfiltered(CommitTree):
    """Reads the blobs at `paths` as they are stored."""

    def __init__(self, repository: Repository, paths: Set[str]) -> None:
        super().__init__(repository, None)
        self._paths = paths

    def filters(self, entries: Sequence[Entry]) -> dict[str, Filter]:
        return super().filters([entry for entry in entries if entry.path not in self._paths])


class OtherExtractor:
    """An `IndexReader` over one whose outlines another extractor made.

    A file that cannot be read again keeps its stored outline, marked with that `extractor`.
    """

    def __init__(self, stored: IndexReader, extractor: str, rereader: Rereader | None) -> None:
        self._stored = stored
        self._extractor = extractor
        self._rereader = rereader

    def seals(self) -> Set[str]:
        return self._stored.seals()

    def files(self, skip: Set[str]) -> Sequence[File]:
        files = self._stored.files(skip)
        return list(map(self._rereader.with_mode, files)) if self._rereader else files

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        return self._stored.describe(files)

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        paths, fresh = self._rereader.outlines(files) if self._rereader else (set(), iter(()))
        lacking = [file for file in files if file.path not in paths]
        stored = self._stored.outlines(lacking)
        if self._rereader:
            stored = self._rereader.as_far_as_known(lacking, stored, self._extractor)
        marked = (structs.replace(outline, extractor=self._extractor) for outline in stored)
        return (next(fresh if file.path in paths else marked) for file in files)
