"""The vectors of the active version's chunks, in one collection a model.

Filters hold only hex digests: Milvus Lite takes no parameters, and a digest needs no quoting.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.embed.packed import unpack
from pairofcleats.errors import InvalidRequest, extra
from pairofcleats.mirrors.mirror import reaching
from pairofcleats.sync.database import batches
from pairofcleats.sync.schema import chunks, valid_at, vectors
from pairofcleats.sync.search import Ranking
from pairofcleats.sync.store import Store, StoredVersion

# The client pings every 10 seconds, and a gRPC server may hang up on more than one in 5 minutes.
GRPC_OPTIONS = {"grpc.keepalive_time_ms": 600_000}

with extra("milvus"):
    import grpc
    from pymilvus import DataType, MilvusClient, MilvusException

_PREFIX = "pairofcleats_"
_TIMEOUT = 30
_MAX_LABEL = 1000

# It logs each failure with a traceback before it raises it.
logging.getLogger("pymilvus").setLevel(logging.CRITICAL)


class Milvus:
    name = "Milvus"

    def __init__(self, url: str) -> None:
        if not url.startswith(("http://", "https://")):
            raise InvalidRequest("The Milvus URL must start with http:// or https://.")
        self._url = url
        self._client: Any = None
        self._loaded: set[str] = set()
        # Milvus Lite loses acknowledged rows under concurrent writers.
        self._writing = threading.RLock()

    def ping(self) -> None:
        with self._connected() as client:
            client.list_collections(timeout=5)

    def close(self) -> None:
        client, self._client, self._loaded = self._client, None, set()
        if client:
            client.close()

    def level(self, store: Store, version: StoredVersion) -> None:
        collection, wanted = _collection(version.model), _entities(store, version)
        with self._writing, self._connected() as client:
            present: set[str] = set()
            for each in self._collections(client):
                ids = self._ids(client, each, store)
                present |= ids if each == collection else set()
                for some in batches(sorted(ids - wanted.keys())):
                    client.delete(each, ids=some, timeout=_TIMEOUT)
            for some in batches(sorted(wanted.keys() - present), 500):
                rows = _with_vectors(store, version.model, [wanted[id] for id in some])
                if rows:
                    self._create(client, collection, len(rows[0]["vector"]))
                    client.upsert(collection, rows, timeout=_TIMEOUT)

    def forget(self, store: Store) -> None:
        with self._writing, self._connected() as client:
            for each in self._collections(client):
                client.delete(each, filter=_of(store), timeout=_TIMEOUT)

    def nearest(self, store: Store, model: str, query: bytes, count: int) -> Ranking:
        with self._connected() as client:
            self._load(client, _collection(model))
            [found] = client.search(
                _collection(model),
                unpack([query]).tolist(),
                filter=_of(store),
                limit=count,
                output_fields=["text_hash"],
                consistency_level="Strong",
                timeout=5,
            )
        return {hit["entity"]["text_hash"]: hit["distance"] for hit in found if hit["distance"] > 0}

    @contextmanager
    def _connected(self) -> Iterator[Any]:
        with reaching(self.name, "vector store", _is_passing, MilvusException, grpc.RpcError):
            try:
                self._client = self._client or MilvusClient(
                    self._url, timeout=5, grpc_options=GRPC_OPTIONS
                )
                yield self._client
            except (MilvusException, grpc.RpcError):
                self._loaded = set()  # After a restart, collections must be loaded again.
                raise

    def _collections(self, client: Any) -> list[str]:
        self._loaded = set()
        names = [name for name in client.list_collections(timeout=5) if name.startswith(_PREFIX)]
        for name in names:
            self._load(client, name)
        return names

    def _load(self, client: Any, collection: str) -> None:
        if collection not in self._loaded:
            client.load_collection(collection, timeout=_TIMEOUT)
            self._loaded.add(collection)

    def _ids(self, client: Any, collection: str, store: Store) -> set[str]:
        pages = client.query_iterator(
            collection,
            10_000,
            filter=_of(store),
            output_fields=["id"],
            consistency_level="Strong",
            timeout=_TIMEOUT,
        )
        ids: set[str] = set()
        while page := pages.next():
            ids.update(row["id"] for row in page)
        pages.close()
        return ids

    def _create(self, client: Any, collection: str, dimensions: int) -> None:
        if collection in self._loaded:
            return
        schema = client.create_schema()
        schema.add_field("id", DataType.VARCHAR, max_length=64, is_primary=True)
        for name, length in (
            ("scope", 64),
            ("text_hash", 64),
            ("file", 4 * _MAX_LABEL),
            ("name", 4 * _MAX_LABEL),
        ):
            schema.add_field(name, DataType.VARCHAR, max_length=length)
        for name in ("start_line", "end_line"):
            schema.add_field(name, DataType.INT64)
        schema.add_field("vector", DataType.FLOAT_VECTOR, dim=dimensions)
        index = client.prepare_index_params()
        index.add_index("vector", index_type="AUTOINDEX", metric_type="IP")
        client.create_collection(collection, schema=schema, index_params=index, timeout=_TIMEOUT)
        self._load(client, collection)


def _is_passing(error: Exception) -> bool:
    return "UNAUTHENTICATED" not in str(error)


def _collection(model: str) -> str:
    return _PREFIX + jsontext.digest(model)[:16]


def _of(store: Store) -> str:
    return f'scope == "{int(store.scope, 16):040x}"'


def _entities(store: Store, version: StoredVersion) -> dict[str, dict[str, Any]]:
    """An id covers the tenant, project and branch, the model and the chunking, but no commit."""
    columns = (
        chunks.c.path,
        chunks.c.name,
        chunks.c.start_line,
        chunks.c.end_line,
        chunks.c.text_hash,
    )
    query = sa.select(*columns).where(
        valid_at(chunks, store.repo, version.number), chunks.c.text_hash.is_not(None)
    )
    entities = {}
    with store.database.reading() as connection:
        for row in connection.execute(query):
            id = jsontext.digest([store.scope, version.model, version.config_hash, *row])
            entities[id] = {
                "id": id,
                "scope": store.scope,
                "text_hash": row.text_hash,
                "file": row.path[:_MAX_LABEL],
                "name": row.name[:_MAX_LABEL],
                "start_line": row.start_line,
                "end_line": row.end_line,
            }
    return entities


def _with_vectors(store: Store, model: str, entities: list[dict[str, Any]]) -> list[dict[str, Any]]:
    hashes = {each["text_hash"] for each in entities}
    query = sa.select(vectors.c.hash, vectors.c.vector).filter_by(repo=store.repo, model=model)
    with store.database.reading() as connection:
        found = {
            hash: unpack([vector])[0].tolist()
            for hash, vector in connection.execute(query.where(vectors.c.hash.in_(hashes)))
        }
    return [
        each | {"vector": found[each["text_hash"]]}
        for each in entities
        if each["text_hash"] in found
    ]
