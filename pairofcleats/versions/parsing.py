"""Gets the outlines of a tree's files: from the parse cache, or else from the extractor."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import msgspec

from pairofcleats.cache.parses import ParseCache
from pairofcleats.extract.outline import language_if_unread, with_path
from pairofcleats.extract.pool import Pool
from pairofcleats.extract.version import extractor_version
from pairofcleats.extract.worker import TIMEOUT_SECONDS
from pairofcleats.git.blobs import Blob
from pairofcleats.git.filters import Filter
from pairofcleats.git.trees import SUBMODULE, SYMLINK, Entry, Tree
from pairofcleats.languages.catalog import GENERATED, TEXT, extension_of, is_code, language_of
from pairofcleats.model import File, Outline, Progress

CRASHED = f"the parser crashed, or ran for more than {TIMEOUT_SECONDS} seconds"

_FILES_A_ROUND = 4000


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

    def close(self) -> None:
        self._pool.close()
        self._cache.close()

    def read(self, tree: Tree, entries: Sequence[Entry]) -> Iterator[tuple[File, Outline]]:
        self._total += len(entries)
        first = self._round(tree, entries[:_FILES_A_ROUND])  # Its workers start at once.
        starts = range(_FILES_A_ROUND, len(entries), _FILES_A_ROUND)
        later = (self._round(tree, entries[at : at + _FILES_A_ROUND]) for at in starts)
        return chain(first, chain.from_iterable(later))

    def _round(self, tree: Tree, entries: Sequence[Entry]) -> Iterator[tuple[File, Outline]]:
        version = extractor_version()
        keys = [f"{entry.id} {language_for(entry)} {version}" for entry in entries]
        filters = tree.filters(entries)
        # What a filter makes of a blob depends on this clone, and so is neither cached nor final.
        self.is_final &= all(each.name == "lfs" for each in filters.values())
        keys = [
            f"{k} filtered" if e.path in filters else k for e, k in zip(entries, keys, strict=True)
        ]
        cached = {} if self._force else self._cache.get(keys)
        if not self._detailed:  # A detailed outline serves for a brief one, too.
            keys = [key if key in cached else f"{key} brief" for key in keys]
            cached |= self._cache.get([key for key in keys if key not in cached])
        missing = [e for e, key in zip(entries, keys, strict=True) if key not in cached]
        missing = [entry for entry in missing if entry.mode != SUBMODULE]
        self._pool.reserve([n for n in map(language_for, missing) if n not in (TEXT, GENERATED)])
        return self._results(tree, zip(entries, keys, strict=True), cached, missing, filters)

    def _results(
        self,
        tree: Tree,
        keyed: Iterable[tuple[Entry, str]],
        cached: dict[str, bytes],
        missing: list[Entry],
        filters: dict[str, Filter],
    ) -> Iterator[tuple[File, Outline]]:
        fresh = self._pool.map(
            (Blob(blob.sha256, blob.size, None, blob.exact), job_for(entry, blob))
            for entry, blob in zip(missing, tree.blobs(missing), strict=True)
        )
        for entry, key in keyed:
            self._done += 1
            if self._progress:
                self._progress(self._done, self._total)
            if entry.mode == SUBMODULE:
                yield describe(entry, None, None), Outline()
                continue
            if key in cached:
                parse = _PARSE.decode(cached[key])
            else:
                parse = self._keep(key, entry.path in filters, *next(fresh))
            outline = with_path(decode_outline(parse.outline), entry.name)
            if entry.path in filters and parse.size and _is_unreadable(entry, outline):
                problem = f"git stores it through the filter {filters[entry.path].name}"
                outline = Outline(parse_error=f"{problem}, which gives no source here")
            yield describe(entry, parse.sha256, parse.size), outline

    def _keep(self, key: str, is_local: bool, blob: Blob, outline: bytes | None) -> _Parse:
        self.parsed += 1
        self.is_final &= outline is not None
        encoded = outline or msgspec.msgpack.encode(Outline(parse_error=CRASHED))
        parse = _Parse(blob.sha256, blob.size, msgspec.Raw(encoded))
        if outline and blob.exact and not is_local:
            self._cache.put(key, msgspec.msgpack.encode(parse))
        return parse


def _is_unreadable(entry: Entry, outline: Outline) -> bool:
    """Whether a source file reads as nothing, as an encrypted one or a pointer does."""
    has_code = len(outline.chunks) > 1 or outline.imports or any(c.edges for c in outline.chunks)
    return is_code(language_for(entry)) and not has_code


def describe(entry: Entry, sha256: str | None, size: int | None) -> File:
    """A submodule has no content, so its commit stands for its hash."""
    name = entry.name
    digest = (entry.id, "git-commit") if entry.mode == SUBMODULE else (sha256, sha256 and "sha256")
    return File(name, *digest, size, extension_of(name), entry.id, entry.mode)


def language_for(entry: Entry) -> str:
    return GENERATED if entry.mode in (SYMLINK, SUBMODULE) else language_of(entry.path)


def job_for(entry: Entry, blob: Blob) -> tuple[bytes, str]:
    language = language_for(entry)
    return (b"", language_if_unread(language)) if blob.data is None else (blob.data, language)
