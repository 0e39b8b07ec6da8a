"""Reads each store directly, as its own client would."""

from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import obstore
import sqlalchemy as sa
from neo4j import GraphDatabase
from obstore.store import LocalStore, S3Store

from tests.support.servers import S3_KEYS

_HIDDEN = ("id", "valid_from", "valid_to", "lineage")


def objects(service):
    if endpoint := service.environment.get("AWS_ENDPOINT_URL"):
        keys = {"access_key_id": S3_KEYS["accessKey"], "secret_access_key": S3_KEYS["secretKey"]}
        return S3Store(
            "code",
            prefix="index",
            endpoint=endpoint,
            region="us-east-1",
            client_options={"allow_http": True},
            **keys,
        )
    return LocalStore(service.home / "data/objects")


def object_keys(service, repo_id):
    return sorted(
        each["path"] for each in obstore.list(objects(service)).collect() if repo_id in each["path"]
    )


@contextmanager
def connected(service):
    url = service.environment.get(
        "PAIROFCLEATS_DATABASE_URL", f"sqlite:///{service.home}/data/catalog.sqlite"
    )
    engine = sa.create_engine(
        url.replace("postgresql:", "postgresql+psycopg:"), poolclass=sa.NullPool
    )
    with engine.begin() as connection:
        yield connection


def query(service, statement, **values):
    with connected(service) as connection:
        return connection.execute(sa.text(statement), values).all()


def row_counts(service):
    with connected(service) as connection:
        return {
            table: connection.exec_driver_sql(f"SELECT count(*) FROM {table}").scalar()
            for table in sa.inspect(connection).get_table_names()
        }


def place_of(service, repo_id):
    return query(service, "SELECT repo, scope FROM projects WHERE id = :id", id=repo_id)[0]


def contents(service, repo, scope):
    """All that the stores hold of a repository's active commit."""
    found = {
        table: sorted(
            repr([value for name, value in row._mapping.items() if name not in _HIDDEN])
            for row in query(
                service, f"SELECT * FROM {table} WHERE repo = :repo AND valid_to > 2e9", repo=repo
            )
        )
        for table in ("files", "chunks", "edges", "packages")
    }
    return found | mirrors(service.environment, scope)


def mirrors(environment, scope):
    found = {}
    if url := environment.get("PAIROFCLEATS_MILVUS_URL"):
        from pymilvus import MilvusClient

        from pairofcleats.mirrors.milvus import GRPC_OPTIONS

        with closing(MilvusClient(url, grpc_options=GRPC_OPTIONS)) as milvus:
            [collection] = milvus.list_collections()
            milvus.load_collection(collection)
            rows = milvus.query(
                collection, f'scope == "{scope}"', ["id", "file", "name", "vector"], limit=16_000
            )
            found["milvus"] = sorted(
                (r["file"], r["name"], r["id"], list(r["vector"])) for r in rows
            )
    if url := environment.get("PAIROFCLEATS_NEO4J_URL"):
        parts = urlsplit(url)
        with (
            GraphDatabase.driver(
                f"bolt://127.0.0.1:{parts.port}", auth=(parts.username, parts.password)
            ) as driver,
            driver.session() as session,
        ):
            for name, statement in {
                "nodes": "MATCH (n:Symbol {scope: $s}) RETURN n.file, n.name, n.line",
                "links": "MATCH (a:Symbol {scope: $s})-[r]->(b) RETURN a.file, a.name, type(r), b.file, b.name",
            }.items():
                found[name] = sorted(session.run(statement, s=scope).values())
    return found
