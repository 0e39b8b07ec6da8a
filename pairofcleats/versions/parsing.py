"""Gets the outlines of a tree's files: from the parse cache, or else from the extractor."""

from collections.abc import Iterator, Sequence
from itertools import chain, compress
from pathlib import Path

import msgspec

from pairofcleats.cache.parses import ParseCache
from pairofcleats.extract.outline import language_if_unread, with_path
from pairofcleats.extract.pool import Answer, Pool
from pairofcleats.extract.version import extractor_version
from pairofcleats.extract.worker import TIMEOUT_SECONDS
from pairofcleats.forks import can_fork
from pairofcleats.git.blobs import Blob
from pairofcleats.git.filters import Filter
from pairofcleats.git.trees import SUBMODULE, SYMLINK, Entry, Tree
from pairofcleats.languages.catalog import GENERATED, TEXT, extension_of, is_code, language_of
from pairofcleats.model import File, Outline, Progress

CRASHED = f"the parser crashed, or ran for more than {TIMEOUT_SECONDS} seconds"

_FILES_A_ROUND = 4000

# One file, or two versions of it.
Row = tuple[Entry, ...]
Read = tuple[File, Outline]


class _Parse(msgspec.Struct, array_like=True, gc=False):
    sha256: str
    size: int
    outline: msgspec.Raw


_PARSE = msgspec.msgpack.Decoder(_Parse)
decode_outline = msgspec.msgpack.Decoder(Outline).decode


class Parser:
    """`parsed` counts the files that the cache lacked. Another run may differ unless `is_final`."""

    def __init__(
        self,
        cache: Path,
        max_cache_bytes: int,
        progress: Progress | None,
        *,
        force: bool = False,
        detailed: bool = True,
    ) -> None:
        self._detailed = detailed
        self.parsed = 0
        self.is_final = True
        self._cache = ParseCache(cache, max_cache_bytes)
        self._pool = Pool(detailed=detailed)
        self._progress = progress
        self._force = force
        self._done = self._total = 0
        self._held: dict[tuple[Tree, Entry], Read] | None = None

    def hold_outlines(self) -> None:
        """For a graph, which asks again for the files of the diff and keeps them in any case."""
        self._held = {}

    def warm_up(self, path: str = "") -> None:
        """Has a worker load the extractor, and a file's grammar, while git is still being asked.

        With an empty cache, that is hardly ever in vain.
        """
        if self._cache.is_empty and can_fork():
            self._pool.reserve([language if is_code(language := language_of(path)) else ""])

    def close(self) -> None:
        self._pool.close()
        self._cache.close()

    def read(self, tree: Tree, entries: Sequence[Entry]) -> Iterator[Read]:
        held = self._held
        if held is None:
            return (row[0] for row in self.read_rows([tree], [(entry,) for entry in entries]))
        is_new = [(tree, entry) not in held for entry in entries]
        fresh = self.read_rows([tree], [(entry,) for entry in compress(entries, is_new)])
        return (
            held.setdefault((tree, entry), next(fresh)[0]) if new else held[tree, entry]
            for entry, new in zip(entries, is_new, strict=True)
        )

    def read_rows(self, trees: Sequence[Tree], rows: Sequence[Row]) -> Iterator[list[Read]]:
        """The outlines of a row of two serve only to be compared with each other."""
        self._total += len(rows) * len(trees)
        first = self._round(trees, rows[:_FILES_A_ROUND])  # Its workers start at once.
        starts = range(_FILES_A_ROUND, len(rows), _FILES_A_ROUND)
        later = (self._round(trees, rows[at : at + _FILES_A_ROUND]) for at in starts)
        return chain(first, chain.from_iterable(later))

    def _round(self, trees: Sequence[Tree], rows: Sequence[Row]) -> Iterator[list[Read]]:
        filters = [tree.filters([row[at] for row in rows]) for at, tree in enumerate(trees)]
        # What a filter makes of a blob depends on this clone, and so is neither cached nor final.
        self.is_final &= all(each.name == "lfs" for found in filters for each in found.values())
        keys = [[_key(e, found) for e, found in zip(row, filters, strict=True)] for row in rows]
        cached = {} if self._force else self._cache.get([key for each in keys for key in each])
        if not self._detailed:  # A detailed outline serves for a brief one, too.
            lacking = [each for each in keys if not all(key in cached for key in each)]
            for each in lacking:
                each[:] = [f"brief {at} {' '.join(each)}" for at in range(len(each))]
            cached |= self._cache.get([key for each in lacking for key in each])
        missing = [
            row
            for row, each in zip(rows, keys, strict=True)
            if row[0].mode != SUBMODULE and not all(key in cached for key in each)
        ]
        languages = (language_for(row[0]) for row in missing)
        self._pool.reserve([name for name in languages if name not in (TEXT, GENERATED)])
        blobs = (tree.blobs([row[at] for row in missing]) for at, tree in enumerate(trees))
        fresh = self._pool.map(
            ([Blob(b.sha256, b.size, None, b.exact) for b in read], list(map(job_for, row, read)))
            for row, *read in zip(missing, *blobs, strict=True)
        )
        return (
            self._finish(row, each, cached, fresh, filters)
            for row, each in zip(rows, keys, strict=True)
        )

    def _finish(
        self,
        row: Row,
        keys: list[str],
        cached: dict[str, bytes],
        fresh: Iterator[tuple[list[Blob], Answer]],
        filters: list[dict[str, Filter]],
    ) -> list[Read]:
        self._done += len(row)
        if self._progress:
            self._progress(self._done, self._total)
        if row[0].mode == SUBMODULE:
            return [(describe(entry, None, None), Outline()) for entry in row]
        used = [found.get(entry.path) for entry, found in zip(row, filters, strict=True)]
        if all(key in cached for key in keys):
            parses = [_PARSE.decode(cached[key]) for key in keys]
        else:
            parses = self._keep(keys, any(used), *next(fresh))
        return list(map(_decoded, row, parses, used))

    def _keep(
        self, keys: list[str], is_local: bool, blobs: list[Blob], answer: Answer
    ) -> list[_Parse]:
        self.parsed += len(keys)
        self.is_final &= answer is not None
        outlines = answer or [msgspec.msgpack.encode(Outline(parse_error=CRASHED))] * len(keys)
        parses = [
            _Parse(b.sha256, b.size, msgspec.Raw(o)) for b, o in zip(blobs, outlines, strict=True)
        ]
        if answer and not is_local and all(blob.exact for blob in blobs):
            for key, parse in zip(keys, parses, strict=True):
                self._cache.put(key, msgspec.msgpack.encode(parse))
        return parses


def _key(entry: Entry, filters: dict[str, Filter]) -> str:
    key = f"{entry.id} {language_for(entry)} {extractor_version()}"
    return f"{key} filtered" if entry.path in filters else key


def _decoded(entry: Entry, parse: _Parse, filter: Filter | None) -> Read:
    outline = with_path(decode_outline(parse.outline), entry.name)
    if filter and parse.size and _is_unreadable(entry, outline):
        problem = f"git stores it through the filter {filter.name}"
        outline = Outline(parse_error=f"{problem}, which gives no source here")
    return describe(entry, parse.sha256, parse.size), outline


def _is_unreadable(entry: Entry, outline: Outline) -> bool:
    """Whether a source file reads as nothing, as an encrypted one or a pointer does."""
    has_code = len(outline.chunks) > 1 or outline.imports or any(c.edges for c in outline.chunks)
    return is_code(language_for(entry)) and not has_code


def describe(entry: Entry, sha256: str | None, size: int | None) -> File:
    """A submodule has no content, so its commit stands for its hash."""
    name = entry.name
    digest = (entry.id, "git-commit") if entry.mode == SUBMODULE else (sha256, sha256 and "sha256")
    return File(name, *digest, size, extension_of(name), entry.id, entry.mode, entry.language)


def language_for(entry: Entry) -> str:
    if entry.mode in (SYMLINK, SUBMODULE):
        return GENERATED
    return entry.language or language_of(entry.path)


def job_for(entry: Entry, blob: Blob) -> tuple[bytes, str]:
    language = language_for(entry)
    return (b"", language_if_unread(language)) if blob.data is None else (blob.data, language)
