"""What became of a symbol between two versions of the store that different extractors made."""

from collections.abc import Sequence
from typing import NamedTuple

import sqlalchemy as sa
from msgspec import structs

from pairofcleats.compare.extractors import in_terms_of
from pairofcleats.model import File, Outline
from pairofcleats.sync.parsed import storable
from pairofcleats.sync.readers import StoreReader
from pairofcleats.sync.store import StoredVersion
from pairofcleats.versions.upgrade import OtherExtractor, Rereader

Prints = list[Sequence[str]]


class Sighting(NamedTuple):
    version: int
    path: str
    name: str


class Upgrades:
    def __init__(
        self,
        connection: sa.Connection,
        repo: int,
        versions: Sequence[StoredVersion],
        rereader: Rereader,
    ) -> None:
        self._connection = connection
        self._repo = repo
        self._configs = {version.number: version.config_hash for version in versions}
        self._rereader = rereader
        self._listings: dict[int, tuple[StoreReader, dict[str, File]]] = {}

    def lie_between(self, first: int, last: int) -> bool:
        return len({hash for number, hash in self._configs.items() if first <= number <= last}) > 1

    def fingerprints(self, was: Sighting, now: Sighting) -> tuple[Prints, Prints]:
        """Of the symbol's overloads on each side, as one extractor reads both. None if absent."""
        (old_file, old), (new_file, new) = self._read(was), self._read(now)
        if old_file and new_file and old_file.blob_id == new_file.blob_id:
            return [()], [()]
        if old.extractor != new.extractor and old_file and new_file:
            old = in_terms_of(old, new)
        return _prints(old, was.name), _prints(new, now.name)

    def _read(self, at: Sighting) -> tuple[File | None, Outline]:
        if at.version not in self._listings:
            reader = StoreReader(self._connection, self._repo, at.version, last_good=True)
            self._listings[at.version] = reader, {f.path: f for f in reader.files(frozenset())}
        reader, files = self._listings[at.version]
        if at.path not in files:
            return None, Outline()
        config = self._configs[at.version]
        outline = next(OtherExtractor(reader, config, self._rereader).outlines([files[at.path]]))
        if outline.extractor and config == self._rereader.config_hash:
            outline = structs.replace(outline, extractor="")
        return files[at.path], outline


def _prints(outline: Outline, name: str) -> Prints:
    named = (chunk for chunk in outline.chunks if storable(chunk.name or "") == name)
    return [structs.astuple(chunk.symbol.fingerprints) for chunk in named if chunk.symbol]
