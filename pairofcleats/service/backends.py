"""The stores and workers that one service process uses."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import TYPE_CHECKING, NamedTuple

from pairofcleats.embed.embedder import Embedder, configured_embedder
from pairofcleats.mirrors.mirror import Mirror
from pairofcleats.mirrors.opening import open_mirrors
from pairofcleats.service.cluster import Cluster
from pairofcleats.service.objects import Objects
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.service.tables import open_catalog
from pairofcleats.sync.database import Database

if TYPE_CHECKING:
    from pairofcleats.mirrors.milvus import Milvus
    from pairofcleats.mirrors.neo4j import Neo4j


class Backends(NamedTuple):
    settings: ServiceSettings
    database: Database
    objects: Objects
    cluster: Cluster
    embedder: Embedder
    milvus: "Milvus | None"
    neo4j: "Neo4j | None"

    @property
    def mirrors(self) -> list[Mirror]:
        return [mirror for mirror in (self.milvus, self.neo4j) if mirror]


@contextmanager
def open_backends(settings: ServiceSettings) -> Iterator[Backends]:
    with ExitStack() as stack:
        database = stack.enter_context(open_catalog(settings))
        objects = Objects(settings.object_store_url or str(settings.home / "objects"))
        embedder = configured_embedder()
        mirrors = open_mirrors(settings.milvus_url, settings.neo4j_url)
        cluster = stack.enter_context(closing(Cluster(settings.dask_url)))
        backends = Backends(settings, database, objects, cluster, embedder, *mirrors)
        for mirror in backends.mirrors:
            stack.callback(mirror.close)
        yield backends
