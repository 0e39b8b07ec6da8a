"""Lets what an earlier release stored be compared with what this one reads."""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from functools import cached_property

from msgspec import structs

from pairofcleats.git.blobs import present_objects
from pairofcleats.git.repository import NotARepository, Repository
from pairofcleats.git.trees import REGULAR, SUBMODULE, CommitTree, Entry
from pairofcleats.model import File, IndexReader, Outline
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
        rereader = Rereader(workspace)
        stored, extractor = version.reader, version.indexer.extractor
        return structs.replace(
            version,
            reader=lambda mode: OtherExtractor(stored(mode), extractor, rereader),
            is_final=lambda: rereader.found_all and workspace.parser.is_final,
            reread_with=current,
        )

    return reread(sides[0]), reread(sides[1])


class Rereader:
    """Reads files again, by their blob ids."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.config_hash = workspace.config_hash
        self.found_all = True

    @cached_property
    def _repository(self) -> Repository | None:
        with suppress(NotARepository):
            return self._workspace.repository
        return None

    def outlines(self, files: Sequence[File]) -> tuple[set[str], Iterator[Outline]]:
        """The paths of the files that git still has, and their outlines in the same order."""
        entries = [Entry(f.git_mode or REGULAR, f.blob_id or "", f.path) for f in files]
        if not (entries and self._repository):
            self.found_all &= not entries
            return set(), iter(())
        ids = present_objects(self._repository, [e.id for e in entries if e.mode != SUBMODULE])
        present = [entry for entry in entries if entry.id in ids or entry.mode == SUBMODULE]
        self.found_all &= len(present) == len(entries)
        results = self._workspace.parser.read(CommitTree(self._repository, None), present)
        return {entry.path for entry in present}, (outline for _, outline in results)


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
        return self._stored.files(skip)

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        return self._stored.describe(files)

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        paths, fresh = self._rereader.outlines(files) if self._rereader else (set(), iter(()))
        stored = self._stored.outlines([file for file in files if file.path not in paths])
        marked = (structs.replace(outline, extractor=self._extractor) for outline in stored)
        return (next(fresh if file.path in paths else marked) for file in files)
