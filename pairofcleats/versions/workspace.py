"""Resolves `git:`, `worktree` and `staged` to versions that need no build."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import TYPE_CHECKING

from msgspec import structs

from pairofcleats.artifacts.pieces import Indexer
from pairofcleats.cache.location import Project
from pairofcleats.cache.stamps import StampFile
from pairofcleats.errors import NoIndex
from pairofcleats.extract.version import extractor_version
from pairofcleats.git.repository import NotARepository, Repository
from pairofcleats.git.trees import CommitTree, Entry, StagedTree, Tree
from pairofcleats.git.worktree import WorkTree
from pairofcleats.globs import path_matcher
from pairofcleats.model import SOURCE_MODES, Progress, Searchable
from pairofcleats.versions.file_languages import FileLanguages, checked_endings
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.version import Identity, Version

if TYPE_CHECKING:
    from pairofcleats.versions.parsing import Parser
    from pairofcleats.versions.tree_reader import TreeReader


def current_indexer(
    exclude: Sequence[str] = (), languages: Iterable[tuple[str, str]] = ()
) -> Indexer:
    return Indexer(extractor_version(), tuple(sorted(set(exclude))), tuple(languages))


def _require_source_modes(side: Ref | str, modes: Sequence[str]) -> None:
    for mode in modes:
        if mode not in SOURCE_MODES:
            raise NoIndex(f"{side} has no {mode} index. Choose --modes from code, prose.")


class Workspace:
    """One project's repository, with a parser for its files. Close it when it is done with."""

    def __init__(
        self,
        project: Project,
        progress: Progress | None = None,
        *,
        force: bool = False,
        detailed: bool = True,
    ) -> None:
        self._project = project
        self._progress, self._force, self._detailed = progress, force, detailed
        self._first: CommitTree | None = None
        self._endings = checked_endings(project.settings.languages)
        self.is_excluded = path_matcher(project.settings.exclude)
        self.languages = FileLanguages(self._endings, self.is_excluded)

    def close(self) -> None:
        if "parser" in vars(self):
            self.parser.close()

    @cached_property
    def parser(self) -> "Parser":
        """It is not even imported for a diff that the registry has."""
        from pairofcleats.versions.parsing import Parser

        cache, limit = self._project.cache, self._project.settings.cache.max_parse_megabytes << 20
        return Parser(cache, limit, self._progress, force=self._force, detailed=self._detailed)

    @cached_property
    def repository(self) -> Repository:
        if self._project.url:
            from pairofcleats.cache.clone import updated_clone

            return updated_clone(self._project.repo, self._project.url)
        return Repository(self._project.repo, self._project.git_variables)

    def _files_on_disk(self) -> Repository:
        """A folder that is not the top of a repository is listed as that of a new one."""
        with suppress(NotARepository):
            if self.repository.folder == self._project.repo:
                return self.repository
        from pairofcleats.cache.clone import plain_folder

        return plain_folder(self._project.repo, self._project.cache)

    @cached_property
    def indexer(self) -> Indexer:
        return current_indexer(self._project.settings.exclude, self._endings.items())

    @cached_property
    def config_hash(self) -> str:
        """Equal for two versions that were indexed alike."""
        return self.indexer.config_hash

    def tree(self, ref: Ref, like: CommitTree | None = None) -> tuple[Ref, Tree]:
        """The tree, and the ref in its canonical form."""
        if ref.kind == "worktree":
            git = self._files_on_disk()
            return ref, WorkTree(git, StampFile(self._project.cache), self._not_in_work_tree())
        git = self.repository
        if ref.kind == "staged":
            return ref, StagedTree(git)
        if ref.value == git.empty_tree:
            return ref, CommitTree(git, None)
        commit = git.find_commit(ref.value)
        if commit is None and not (ref.value == "HEAD" and git.attempt("symbolic-ref", "HEAD")):
            commit = git.commit(ref.value)
        return Ref("git", commit or "HEAD"), CommitTree(git, commit, like)

    def entries(self, tree: Tree) -> Iterator[Entry]:
        """Those that the settings do not exclude."""
        entries = map(Entry.parse, self.languages.records(tree))
        return (entry for entry in entries if not self.is_excluded(entry.name))

    def open(self, ref: Ref, modes: Sequence[str]) -> Version:
        _require_source_modes(ref, modes)
        canonical, tree = self.tree(ref, self._first)
        if self._first is None and isinstance(tree, CommitTree):
            self._first = tree
        return self._version(canonical, tree, modes)

    def open_plain(self, tree: Tree, modes: Sequence[str]) -> Version:
        """Files that are in no repository."""
        _require_source_modes("A file or folder", modes)
        version = self._version(Ref("files"), tree, modes)
        listing = "\0".join(sorted(tree.records)).encode(errors="surrogateescape")
        digest = hashlib.sha1(listing, usedforsecurity=False).hexdigest()
        identity = structs.replace(version.identity, content_hash=digest)
        return structs.replace(version, identity=identity)

    def _version(self, ref: Ref, tree: Tree, modes: Sequence[str]) -> Version:
        configs = dict.fromkeys(modes, self.config_hash)
        commit = tree.commit if isinstance(tree, CommitTree) else None

        records = cache(lambda: self.languages.records(tree))
        seals = cache(lambda: frozenset(records()))

        def reader(mode: str) -> "TreeReader":
            from pairofcleats.versions.tree_reader import TreeReader

            return TreeReader(tree, mode, self.parser, self.is_excluded, records, seals)

        def searchable() -> tuple["TreeReader", Searchable]:
            code = reader("code")
            files = code.listing(records())
            return code, Searchable(
                files, files.languages, lambda paths: tree.search(files.blob_ids(paths))
            )

        return Version(
            str(ref),
            Identity(ref.kind, commit=commit, config_hash_by_mode=configs),
            configs,
            reader,
            self.indexer,
            is_fixed=commit is not None,
            is_final=lambda: self.parser.is_final,
            texts=lambda mode, paths: reader(mode).texts(paths),
            reads_pairs=not self._detailed,
            searchable=searchable,
            warm_up=lambda: self.parser.warm_up(),
            attribute=lambda name, paths: self.languages.attribute(tree, name, paths),
        )

    def _not_in_work_tree(self) -> Callable[[str], bool]:
        top, own = self._project.repo, self._project.cache.resolve()
        if not own.is_relative_to(top):
            return self.is_excluded
        inside = f"{own.relative_to(top).as_posix()}/"
        return lambda path: path.startswith(inside) or self.is_excluded(path)
