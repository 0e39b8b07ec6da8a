import base64
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import grpc
import pytest
from pymilvus import DataType, MilvusClient

from pairofcleats import sync_store
from pairofcleats.cache.location import open_project
from pairofcleats.embed.embedder import configured_embedder
from pairofcleats.embed.query import Query
from pairofcleats.errors import BackendError
from pairofcleats.jsontext import digest
from pairofcleats.mirrors.milvus import GRPC_OPTIONS, Milvus
from pairofcleats.sync.local import open_store
from tests.support.servers import free_port
from tests.support.web import EmbeddingHost

pytestmark = pytest.mark.servers
SERVER = "milvus"
ONE, TWO, THREE = (f"def {name}(): ..." for name in ("one", "two", "three"))


@pytest.fixture
def url(server):
    return server.environment["PAIROFCLEATS_MILVUS_URL"]


@pytest.fixture
def milvus(url):
    with closing(MilvusClient(url, grpc_options=GRPC_OPTIONS)) as client:
        for name in client.list_collections():
            client.drop_collection(name)
        yield client


@pytest.fixture(autouse=True)
def host(repo, monkeypatch):
    repo.commit({"a.py": f"{ONE}\n{TWO}\n"})
    with EmbeddingHost() as host:
        monkeypatch.setenv("PAIROFCLEATS_EMBED_URL", host.url)
        monkeypatch.setenv("PAIROFCLEATS_EMBED_MODEL", "small")
        yield host


def held(milvus):
    """The name and the vector's length of each entity."""
    rows = []
    for name in milvus.list_collections():
        milvus.load_collection(name)
        rows += milvus.query(name, 'id != ""', ["name", "vector"], limit=100)
    return sorted((row["name"], len(row["vector"])) for row in rows)


def best_score(url, text, cache=None):
    """As the service asks for it."""
    query = Query(text, configured_embedder())
    with (
        closing(Milvus(url)) as mirror,
        open_store(open_project(None, cache), create=False) as store,
    ):
        return max(mirror.nearest(store, query.model, query.vector(), 5).values())


@contextmanager
def gateway(url, refusal):
    """In front of Milvus Lite, which checks no token. `refusal` may give a status for a call."""

    class Handler(grpc.GenericRpcHandler):
        def service(self, call):
            def forward(request, context):
                if status := refusal(call.method, dict(call.invocation_metadata)):
                    context.abort(status, "refused")
                try:
                    return channel.unary_unary(call.method)(request)
                except grpc.RpcError as error:
                    return context.abort(error.code(), error.details())

            return grpc.unary_unary_rpc_method_handler(forward)

    with (
        grpc.insecure_channel(url.removeprefix("http://")) as channel,
        ThreadPoolExecutor(2) as pool,
    ):
        front = grpc.server(pool, [Handler()])
        port = front.add_insecure_port("127.0.0.1:0")
        front.start()
        try:
            yield f"http://127.0.0.1:{port}"
        finally:
            front.stop(0).wait()


def test_scope_is_the_partition_key(url, milvus):
    sync_store(milvus=url)
    fields = milvus.describe_collection(*milvus.list_collections())["fields"]
    assert [field["name"] for field in fields if field.get("is_partition_key")] == ["scope"]
    assert best_score(url, ONE) == pytest.approx(1, abs=0.01)


def test_another_length_leaves_other_repositories_alone(url, milvus, host, tmp_path):
    sync_store(milvus=url)
    sync_store(milvus=url, cache_dir=tmp_path / "other")
    host.dimensions = 16
    sync_store(milvus=url, force=True)
    assert held(milvus) == [("one", 8), ("one", 16), ("two", 8), ("two", 16)]
    assert best_score(url, ONE) == pytest.approx(1, abs=0.01)
    with pytest.raises(BackendError, match="lacks"):  # The service then asks the catalog.
        best_score(url, ONE, tmp_path / "other")


def test_a_collection_left_without_its_index_is_mended(url, milvus):
    def crash(method, headers):
        return method.endswith("/CreateIndex") and grpc.StatusCode.DEADLINE_EXCEEDED

    with gateway(url, crash) as failing, pytest.raises(BackendError):
        sync_store(milvus=failing)
    [name] = milvus.list_collections()
    assert milvus.list_indexes(name) == []
    sync_store(milvus=url)
    assert (len(milvus.list_indexes(name)), held(milvus)) == (1, [("one", 8), ("two", 8)])


def test_a_token_is_sent_and_a_wrong_one_is_named_as_such(url, milvus, monkeypatch):
    def check(method, headers):
        is_known = base64.b64decode(headers.get("authorization", "")) == b"root:s3cret"
        return not is_known and grpc.StatusCode.UNAUTHENTICATED

    with gateway(url, check) as guarded:
        monkeypatch.setenv("PAIROFCLEATS_MILVUS_TOKEN", "root:mistaken")
        with pytest.raises(BackendError, match="UNAUTHENTICATED") as caught:
            sync_store(milvus=guarded)
        assert (caught.value.part, caught.value.is_passing) == ("vector store", False)
        monkeypatch.setenv("PAIROFCLEATS_MILVUS_TOKEN", "root:s3cret")
        sync_store(milvus=guarded)
    assert held(milvus) == [("one", 8), ("two", 8)]


def test_a_forced_sync_that_missed_the_mirror_is_made_up_for(url, milvus, host):
    sync_store(milvus=url)
    host.script = [
        (200, {}, b'{"data": [%s]}' % b",".join([b'{"embedding": [1,0,0,0,0,0,0,0]}'] * 2))
    ]
    with pytest.raises(BackendError) as caught:
        sync_store(milvus=f"http://127.0.0.1:{free_port()}", force=True)
    assert caught.value.is_passing
    sync_store(milvus=url)
    rows = milvus.query(*milvus.list_collections(), 'id != ""', ["vector"], limit=100)
    assert [row["vector"][0] for row in rows] == [1, 1]


def test_a_graph_store_that_is_down_does_not_hold_it_up(url, milvus):
    with pytest.raises(BackendError, match="Neo4j"):
        sync_store(milvus=url, neo4j=f"bolt://127.0.0.1:{free_port()}")
    assert held(milvus) == [("one", 8), ("two", 8)]


def as_first_released(milvus):
    """Moves all entities to a collection with the name and the schema that 0.4.0 gave it."""
    [todays] = milvus.list_collections()
    rows = milvus.query(todays, 'id != ""', ["*"], limit=100)
    milvus.drop_collection(todays)
    schema = milvus.create_schema()
    schema.add_field("id", DataType.VARCHAR, max_length=64, is_primary=True)
    for name, length in {"scope": 64, "text_hash": 64, "file": 4000, "name": 4000}.items():
        schema.add_field(name, DataType.VARCHAR, max_length=length)
    for name in ("start_line", "end_line"):
        schema.add_field(name, DataType.INT64)
    schema.add_field("vector", DataType.FLOAT_VECTOR, dim=8)
    index = milvus.prepare_index_params()
    index.add_index("vector", index_type="AUTOINDEX", metric_type="IP")
    name = "pairofcleats_" + digest(Query("", configured_embedder()).model)[:16]
    milvus.create_collection(name, schema=schema, index_params=index)
    milvus.upsert(name, list(rows))
    return name


def test_a_collection_of_the_first_release(url, milvus, repo, host):
    sync_store(milvus=url)
    name = as_first_released(milvus)
    assert not any(f.get("is_partition_key") for f in milvus.describe_collection(name)["fields"])
    assert best_score(url, ONE) == pytest.approx(1, abs=0.01)

    repo.commit({"a.py": f"{ONE}\n{THREE}\n"})
    sync_store(milvus=url)
    assert (milvus.list_collections(), held(milvus)) == ([name], [("one", 8), ("three", 8)])

    host.dimensions = 16
    sync_store(milvus=url, force=True)
    assert held(milvus) == [("one", 16), ("three", 16)]
    assert best_score(url, THREE) == pytest.approx(1, abs=0.01)
