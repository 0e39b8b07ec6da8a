"""Finds a symbol of one stored version in another, as the diff of the two matches it."""

from collections.abc import Sequence
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats.compare.engine import compare, select_files
from pairofcleats.compare.options import UNLIMITED
from pairofcleats.model import File, IndexReader
from pairofcleats.sync.matches import Definition, Match, Matches, definitions, read_matches
from pairofcleats.sync.readers import StoreReader
from pairofcleats.sync.store import StoredVersion
from pairofcleats.versions.upgrade import OtherExtractor, Rereader
from pairofcleats.versions.workspace import Workspace


class _Read(NamedTuple):
    symbols: list[Definition]
    parses: bool


class Counterparts:
    """Every version is seen as today's extractor reads it, as far as git still has its files."""

    def __init__(self, connection: sa.Connection, repo: int, workspace: Workspace) -> None:
        self._connection = connection
        self._repo = repo
        self._rereader = Rereader(workspace)
        self._is_excluded = workspace.is_excluded
        self._reads: dict[tuple[str, File], _Read] = {}
        self._files: dict[tuple[int, str], File | None] = {}
        self._diffs: dict[tuple[int, int, str | None], tuple[Matches, Matches]] = {}

    def symbols(self, version: StoredVersion, path: str) -> list[Definition]:
        read = self._read(version, path)
        return read.symbols if read else []

    def parses(self, version: StoredVersion, path: str) -> bool:
        read = self._read(version, path)
        return read is None or read.parses

    def match(
        self, old: StoredVersion, new: StoredVersion, symbol: Definition, *, is_old: bool
    ) -> Match | None:
        """Most symbols keep their file and name, and the diff of that file settles them."""
        found = self._matches(old, new, symbol.path, is_old=is_old).get(symbol)
        if found and found.before.name == found.after.name:
            return found
        if self.may_hide(old, new, symbol, is_old=is_old):
            return None
        return self._matches(old, new, None, is_old=is_old).get(symbol)

    def may_hide(
        self, old: StoredVersion, new: StoredVersion, symbol: Definition, *, is_old: bool
    ) -> bool:
        """Whether a syntax error, another extractor or `exclude` may hide it in the other one."""
        matches = self._matches(old, new, symbol.path, is_old=is_old)
        was, now = self._read(old, symbol.path), self._read(new, symbol.path)
        if was and now:
            return symbol not in matches
        return old.config_hash != new.config_hash and self._is_excluded(symbol.path)

    def _matches(
        self, old: StoredVersion, new: StoredVersion, path: str | None, *, is_old: bool
    ) -> Matches:
        """By the older or the newer definition. Of one file, or with no `path` of all."""
        key = old.number, new.number, path
        if key not in self._diffs:
            before, after = self._reader(old, path), self._reader(new, path)
            pairs = select_files(before, after, UNLIMITED)
            events = list(compare("", pairs, before, after, UNLIMITED))
            was = self._all(old, before, [pair.before for pair in pairs if pair.before])
            now = self._all(new, after, [pair.after for pair in pairs if pair.after])
            if path is not None:  # If it is unchanged it is in no pair, but its symbols count.
                was, now = self.symbols(old, path), self.symbols(new, path)
            self._diffs[key] = read_matches(events, was, now)
        by_older, by_newer = self._diffs[key]
        return by_older if is_old else by_newer

    def _reader(self, version: StoredVersion, path: str | None) -> IndexReader:
        # A last good outline is that of an earlier sync, which need not be an ancestor.
        stored = StoreReader(
            self._connection, self._repo, version.number, last_good=False, path=path
        )
        if version.config_hash == self._rereader.config_hash:
            return stored
        return OtherExtractor(stored, version.config_hash, self._rereader)

    def _read(self, version: StoredVersion, path: str) -> _Read | None:
        if (version.number, path) not in self._files:
            reader = self._reader(version, path)
            files = reader.files(frozenset())
            self._all(version, reader, files)
            self._files[version.number, path] = files[0] if files else None
        file = self._files[version.number, path]
        return self._reads[version.config_hash, file] if file else None

    def _all(
        self, version: StoredVersion, reader: IndexReader, files: Sequence[File]
    ) -> list[Definition]:
        unread = [file for file in files if (version.config_hash, file) not in self._reads]
        for file, outline in zip(unread, reader.outlines(unread), strict=True):
            self._reads[version.config_hash, file] = _Read(
                definitions(file.path, outline), not outline.parse_error
            )
        return [s for file in files for s in self._reads[version.config_hash, file].symbols]
