"""The chunks of one version behind a ranking of texts, each with its role.

Nothing here joins tables. Without fresh statistics, neither database finds a good plan for that.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import sqlalchemy as sa

from pairofcleats.languages import roles
from pairofcleats.sync.database import batches
from pairofcleats.sync.raw import raw_rows
from pairofcleats.sync.relevance import Candidate
from pairofcleats.sync.schema import chunks, files, texts, valid_at

_BATCH = 150


class Candidates:
    """Chunks come in the order of their keys, and are read only as far as they are taken."""

    def __init__(self, connection: sa.Connection, repo: int, version: int) -> None:
        self._connection = connection
        fields = (chunks.c[name] for name in Candidate._fields[:-1])
        self._live = sa.select(*fields).where(
            valid_at(chunks, repo, version), chunks.c.text_hash.is_not(None)
        )
        listing = sa.select(files.c.path).where(valid_at(files, repo, version))
        paths = {path for (path,) in raw_rows(connection, listing)}
        self._role_of = cache(lambda path: roles.role_of(path, paths))

    def with_text_ids(self, ids: Iterable[int]) -> Iterator[Candidate]:
        query = sa.select(texts.c.id, texts.c.hash)
        for some in batches(ids, _BATCH):
            hashes = dict(raw_rows(self._connection, query.where(texts.c.id.in_(some))))
            yield from self.with_hashes(hashes[id] for id in some if id in hashes)

    def with_hashes(self, hashes: Iterable[str]) -> Iterator[Candidate]:
        return self._having(self._live, "text_hash", batches(hashes, _BATCH))

    def named(self, names: Iterable[str]) -> Iterator[Candidate]:
        """Names have no index, so each batch is a scan, which is quickest file by file."""
        return self._having(self._live.order_by(chunks.c.file_key), "own_name", batches(names))

    def _having(
        self, query: sa.Select[*tuple[Any, ...]], field: str, groups: Iterable[list[str]]
    ) -> Iterator[Candidate]:
        at = Candidate._fields.index(field)
        for keys in groups:
            order = {key: rank for rank, key in enumerate(keys)}
            rows = self._connection.execute(query.where(chunks.c[field].in_(keys))).all()
            for row in sorted(rows, key=lambda row: (order[row[at]], row.path, row.start_line)):
                path, name, own_name, kind, start, end, hash = row
                role = self._role_of(path)
                is_test = kind == "TestDeclaration" or name.partition(".")[0] == "tests"
                role = roles.TEST if is_test and role == roles.SOURCE else role
                yield Candidate(path, name, own_name, kind or "", start, end, hash, role)
