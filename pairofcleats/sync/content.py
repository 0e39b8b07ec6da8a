"""Texts and their vectors. They are keyed by content, so they can be saved ahead of a version."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats.embed.embedder import Embedder
from pairofcleats.errors import PairOfCleatsError
from pairofcleats.sync.database import batches, insert_rows
from pairofcleats.sync.keywords import Keywords
from pairofcleats.sync.parsed import Texts
from pairofcleats.sync.schema import texts, vectors
from pairofcleats.sync.store import Store

# From batches of texts to their packed vectors, in order, in batches of any size. The vector of a
# text that had to be shortened is followed by `_SHORTENED`, which makes its length odd.
Embed = Callable[[Iterable[list[str]]], Iterator[list[bytes]]]

_SHORTENED = b"!"
_TEXTS_A_BATCH = 2000


class Saved(NamedTuple):
    """How many texts are done, and the hashes of those in the last batch that were shortened."""

    done: int
    shortened: list[str]


def embed_here(embedder: Embedder) -> Embed:
    def embed(groups: Iterable[list[str]]) -> Iterator[list[bytes]]:
        for group in groups:
            from pairofcleats.embed.packed import pack

            for batch, is_shortened in embedder.embed_patiently(group):
                yield [row + _SHORTENED * is_shortened for row in pack(batch)]

    return embed


def save_texts(store: Store, new: Texts) -> None:
    with store.database.writing() as connection:
        lacking = _lacking(connection, texts.c.hash, texts.c.repo == store.repo, new)
        insert_rows(connection, texts, ((store.repo, hash, new[hash][1]) for hash in lacking))
        for some in batches(lacking):
            query = sa.select(texts.c.id, texts.c.hash).where(
                texts.c.repo == store.repo, texts.c.hash.in_(some)
            )
            rows = [(id, *new[hash]) for id, hash in connection.execute(query)]
            Keywords(connection, store.repo).add(rows)


def without_vectors(store: Store, model: str, hashes: Iterable[str]) -> list[str]:
    with store.database.reading() as connection:
        return _lacking(connection, vectors.c.hash, _of_model(store, model), hashes)


def save_vectors(
    store: Store, model: str, hashes: Sequence[str], embed: Embed, *, afresh: bool = False
) -> Iterator[Saved]:
    """Embeds these texts, and commits each batch as it comes.

    A server may put another model behind a name. Only `afresh` may change the vectors' length.
    """
    done = 0
    length = None if afresh or not hashes else stored_length(store, model)
    for rows in embed(_texts(store, some) for some in batches(hashes, _TEXTS_A_BATCH)):
        some = hashes[done : done + len(rows)]
        shortened = [hash for hash, row in zip(some, rows, strict=True) if len(row) % 2]
        packed = [row[:-1] if len(row) % 2 else row for row in rows]
        length = length or len(packed[0])
        if any(len(row) != length for row in packed):
            raise PairOfCleatsError(
                "The model now gives vectors of another length. "
                "Run `sync --force`, or in the service, POST /reindex."
            )
        with store.database.writing() as connection:
            for keys in batches(some):
                connection.execute(
                    vectors.delete().where(_of_model(store, model), vectors.c.hash.in_(keys))
                )
            insert_rows(
                connection,
                vectors,
                ((store.repo, model, *row) for row in zip(some, packed, strict=True)),
            )
        yield Saved(done := done + len(packed), shortened)
    if afresh and length:
        with store.database.writing() as connection:
            is_stale = sa.func.length(vectors.c.vector) != length
            connection.execute(vectors.delete().where(_of_model(store, model), is_stale))


def _texts(store: Store, hashes: list[str]) -> list[str]:
    query = sa.select(texts.c.hash, texts.c.text).where(texts.c.repo == store.repo)
    with store.database.reading() as connection:
        rows = (connection.execute(query.where(texts.c.hash.in_(some))) for some in batches(hashes))
        found = {hash: text for some in rows for hash, text in some}
    return [found[hash] for hash in hashes]


def stored_length(store: Store, model: str) -> int | None:
    query = sa.select(sa.func.length(vectors.c.vector)).where(_of_model(store, model))
    with store.database.reading() as connection:
        length: int | None = connection.scalar(query.order_by(vectors.c.hash).limit(1))
    return length


def _of_model(store: Store, model: str) -> sa.ColumnElement[bool]:
    return (vectors.c.repo == store.repo) & (vectors.c.model == model)


def _lacking(
    connection: sa.Connection,
    column: sa.ColumnElement[str],
    mine: sa.ColumnElement[bool],
    hashes: Iterable[str],
) -> list[str]:
    lacking: list[str] = []
    for some in batches(sorted(hashes)):
        present = set(connection.scalars(sa.select(column).where(mine, column.in_(some))))
        lacking += [hash for hash in some if hash not in present]
    return lacking
