"""The vectors of the active version's chunks, in one collection a model and length.

Filters hold only hex digests: Milvus Lite takes no parameters, and a digest needs no quoting.
"""

import logging
import threading
from collections.abc import Container, Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.embed.packed import unpack
from pairofcleats.errors import InvalidRequest, extra
from pairofcleats.mirrors.mirror import Contact, Diagnosis, MirrorDown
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
_LASTING_STATUSES = ("UNAUTHENTICATED", "PERMISSION_DENIED", "INVALID_ARGUMENT", "UNIMPLEMENTED")
# Milvus's codes for too many collections, an invalid parameter, and two kinds of refused access.
_LASTING_CODES = (102, 1100, 1400, 1401)

# It logs each failure with a traceback before it raises it.
logging.getLogger("pymilvus").setLevel(logging.CRITICAL)
for _handler in logging.getLogger("pymilvus").handlers:  # In 2.5, modules set their own levels.
    _handler.setLevel(logging.CRITICAL)


class Milvus:
    name = "Milvus"

    def __init__(self, url: str, token: str = "") -> None:
        if not url.startswith(("http://", "https://")):
            raise InvalidRequest("The Milvus URL must start with http:// or https://.")
        if not (token.isascii() and token.isprintable()):
            raise InvalidRequest("The Milvus token holds characters that a header cannot.")
        self._url, self._token = url, token
        self._contact = Contact(
            self.name, "vector store", (MilvusException, grpc.RpcError), _diagnose, token
        )
        self._lengths: dict[str, int] = {}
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
        wanted = _entities(store, version)
        sample = _any_vector(store, version)
        length = unpack([sample]).size if sample else 0
        with self._writing, self._connected() as client:
            names = self._collections(client)
            collection = self._choose(client, names, version.model, length)
            present: set[str] = set()
            for each in names:
                ids = self._ids(client, each, store)
                if each == collection:
                    present = ids & wanted.keys()
                    ids -= present
                for some in batches(sorted(ids)):
                    client.delete(each, ids=some, timeout=_TIMEOUT)
            if not sample:
                return
            if collection not in names:
                self._create(client, collection, length)
            for some in batches(sorted(wanted.keys() - present), 500):
                if rows := _with_vectors(store, version.model, [wanted[id] for id in some], sample):
                    client.upsert(collection, rows, timeout=_TIMEOUT)

    def forget(self, store: Store) -> None:
        with self._writing, self._connected() as client:
            for each in self._collections(client):
                client.delete(each, filter=_of(store), timeout=_TIMEOUT)

    def nearest(self, store: Store, model: str, query: bytes, count: int) -> Ranking:
        self._contact.require_up()
        vector = unpack([query])
        with self._connected() as client:
            collection = self._choose(client, self._loaded, model, vector.size)
            if collection not in self._loaded:
                names = client.list_collections(timeout=5)
                collection = self._choose(client, names, model, vector.size)
                if collection not in names:
                    raise self._lacks_vectors()
                self._load(client, collection)
            [found] = client.search(
                collection,
                vector.tolist(),
                filter=_of(store),
                limit=count,
                output_fields=["text_hash"],
                consistency_level="Strong",
                timeout=5,
            )
        if not found:  # Its collection may have been dropped, and made again for another scope.
            raise self._lacks_vectors()
        return {hit["entity"]["text_hash"]: hit["distance"] for hit in found if hit["distance"] > 0}

    def _lacks_vectors(self) -> MirrorDown:
        return self._contact.failure("it lacks this repository's vectors", is_passing=False)

    @contextmanager
    def _connected(self) -> Iterator[Any]:
        with self._contact.attempt():
            try:
                self._client = self._client or MilvusClient(
                    self._url,
                    token=self._token,
                    timeout=5,
                    grpc_options=GRPC_OPTIONS,
                    # In 2.5, clients of one URL share a connection, and any of them closes it.
                    alias=f"pairofcleats-{id(self)}",
                )
                yield self._client
            except (MilvusException, grpc.RpcError):
                self._loaded = set()  # After a restart, collections must be loaded again.
                raise

    def _choose(self, client: Any, names: Container[str], model: str, length: int) -> str:
        """A collection from 0.4.0 is named after the model alone. It serves if its length fits."""
        old = _PREFIX + jsontext.digest(model)[:16]
        if old in names and old not in self._lengths:
            fields = client.describe_collection(old, timeout=5)["fields"]
            self._lengths[old] = next(
                int(f["params"]["dim"]) for f in fields if f["name"] == "vector"
            )
        return old if old in names and self._lengths.get(old) == length else f"{old}_{length}"

    def _collections(self, client: Any) -> list[str]:
        self._loaded = set()
        names = [name for name in client.list_collections(timeout=5) if name.startswith(_PREFIX)]
        for name in names:
            self._load(client, name)
        return names

    def _load(self, client: Any, collection: str) -> None:
        """Making a collection and its index are two steps, and a crash may have come between."""
        if collection in self._loaded:
            return
        if not client.list_indexes(collection, field_name="vector", timeout=5):
            index = client.prepare_index_params()
            index.add_index("vector", index_type="AUTOINDEX", metric_type="IP")
            # The client's own wait for the index can outlast its time-out. Loading waits too.
            client.create_index(collection, index, sync=False, timeout=_TIMEOUT)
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
        schema = client.create_schema()
        schema.add_field("id", DataType.VARCHAR, max_length=64, is_primary=True)
        schema.add_field("scope", DataType.VARCHAR, max_length=64, is_partition_key=True)
        for name, length in (
            ("text_hash", 64),
            ("file", 4 * _MAX_LABEL),
            ("name", 4 * _MAX_LABEL),
        ):
            schema.add_field(name, DataType.VARCHAR, max_length=length)
        for name in ("start_line", "end_line"):
            schema.add_field(name, DataType.INT64)
        schema.add_field("vector", DataType.FLOAT_VECTOR, dim=dimensions)
        client.create_collection(collection, schema=schema, timeout=_TIMEOUT)
        self._load(client, collection)


def _diagnose(error: Exception) -> Diagnosis:
    """The client says "server unavailable" of a refused token too. The status is in the cause."""
    cause: Any = error
    while cause is not None and not isinstance(cause, grpc.RpcError):
        cause = cause.__context__  # Its `__cause__` may be itself.
    if cause is not None:
        status = cause.code().name
        return Diagnosis(f"{status}, {cause.details()}", status not in _LASTING_STATUSES)
    return Diagnosis(str(error), getattr(error, "code", None) not in _LASTING_CODES)


def _of(store: Store) -> str:
    return f'scope == "{int(store.scope, 16):040x}"'


def _has_text(store: Store, version: StoredVersion) -> sa.ColumnElement[bool]:
    return valid_at(chunks, store.repo, version.number) & chunks.c.text_hash.is_not(None)


def _entities(store: Store, version: StoredVersion) -> dict[str, dict[str, Any]]:
    """An id covers the tenant, project and branch, the model and the chunking, but no commit."""
    columns = (
        chunks.c.path,
        chunks.c.name,
        chunks.c.start_line,
        chunks.c.end_line,
        chunks.c.text_hash,
    )
    query = sa.select(*columns).where(_has_text(store, version))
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


def _any_vector(store: Store, version: StoredVersion) -> bytes | None:
    vector = sa.select(vectors.c.vector).filter_by(repo=store.repo, model=version.model)
    text = sa.select(chunks.c.text_hash).where(_has_text(store, version))
    with store.database.reading() as connection:
        hash = connection.scalar(text.limit(1))
        found: bytes | None = connection.scalar(vector.filter_by(hash=hash))
    return found


def _with_vectors(
    store: Store, model: str, entities: list[dict[str, Any]], sample: bytes
) -> list[dict[str, Any]]:
    """Vectors of another length than the sample are refused."""
    hashes = {each["text_hash"] for each in entities}
    query = sa.select(vectors.c.hash, vectors.c.vector).filter_by(repo=store.repo, model=model)
    with store.database.reading() as connection:
        found = {
            hash: unpack([sample, vector])[1].tolist()
            for hash, vector in connection.execute(query.where(vectors.c.hash.in_(hashes)))
        }
    return [
        each | {"vector": found[each["text_hash"]]}
        for each in entities
        if each["text_hash"] in found
    ]
