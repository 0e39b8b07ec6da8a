"""`IndexReader`s over the store, and over files that are on their way into it."""

from collections.abc import Iterator, Mapping, Sequence, Set
from functools import cached_property

import sqlalchemy as sa

from pairofcleats.build.shards import row_id
from pairofcleats.git.trees import Entry
from pairofcleats.languages.catalog import mode_of
from pairofcleats.model import File, Outline
from pairofcleats.sync.database import batches
from pairofcleats.sync.schema import files, valid_at
from pairofcleats.versions.parsing import decode_outline, describe


class StoreReader:
    """One version, or with no `mode` all its modes at once.

    `last_good` gives a file that does not parse the outline that its rows were made from.
    With a `path`, it holds that file alone.
    """

    def __init__(
        self,
        connection: sa.Connection,
        repo: int,
        version: int,
        mode: str | None = None,
        *,
        last_good: bool,
        path: str | None = None,
    ) -> None:
        self._connection = connection
        self._valid = valid_at(files, repo, version)
        if path is not None:
            self._valid &= (files.c.file_key == row_id(path)) & (files.c.path == path)
        self._mode = mode
        self._outline = (
            sa.func.coalesce(files.c.last_good, files.c.outline) if last_good else files.c.outline
        )

    @cached_property
    def _listing(self) -> dict[str, tuple[str | None, int | None]]:
        columns = files.c.git_mode, files.c.blob_id, files.c.path, files.c.hash, files.c.size
        rows = self._connection.execute(sa.select(*columns).where(self._valid))
        return {_entry(mode, id, path).record: (hash, size) for mode, id, path, hash, size in rows}

    def seals(self) -> Set[str]:
        return self._listing.keys()

    def files(self, skip: Set[str]) -> Sequence[File]:
        found = (
            describe(Entry.parse(r), *facts) for r, facts in self._listing.items() if r not in skip
        )
        return [file for file in found if self._mode in (None, mode_of(file.path, file.language))]

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        return map(decode_outline, self.encoded([file.path for file in files]))

    def encoded(self, paths: Sequence[str]) -> Iterator[bytes]:
        for some in batches(paths):
            query = sa.select(files.c.path, self._outline).where(
                self._valid, files.c.file_key.in_(map(row_id, some))
            )
            found = {row[0]: row[1] for row in self._connection.execute(query)}
            yield from (found[path] for path in some)

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        return files


def stored_mode(mode: str, language: str | None) -> str:
    """A file's language, where its path does not tell it, shares the column of its git mode."""
    return f"{mode}:{language}" if language else mode


def _entry(stored: str, id: str, path: str) -> Entry:
    mode, _, language = stored.partition(":")
    return Entry(mode, id, path, language or None)


class HeldReader:
    """Files with their encoded outlines."""

    def __init__(self, held: Mapping[File, bytes]) -> None:
        self._held = held

    def seals(self) -> Set[str]:
        return frozenset()

    def files(self, skip: Set[str]) -> Sequence[File]:
        return list(self._held)

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        return (decode_outline(self._held[file]) for file in files)

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        return files
