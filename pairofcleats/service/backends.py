"""The stores and workers that one service process uses."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from typing import TYPE_CHECKING, NamedTuple

from pairofcleats.embed.embedder import Embedder, configured_embedder
from pairofcleats.errors import CorruptIndex, PairOfCleatsError
from pairofcleats.mirrors.mirror import Mirror, MirrorDown
from pairofcleats.mirrors.opening import open_mirrors
from pairofcleats.service.cluster import Cluster
from pairofcleats.service.objects import Objects, ObjectStoreDown
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.service.tables import open_catalog
from pairofcleats.sync.database import Database, DatabaseDown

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

    def health(self) -> dict[str, bool]:
        def catalog() -> None:
            with self.database.reading() as connection:
                connection.exec_driver_sql("SELECT 1")

        def workers() -> None:
            if not self.cluster.workers():
                raise PairOfCleatsError("There are no workers.")

        probes: dict[str, Callable[[], object]] = {
            "catalog": catalog,
            "objects": lambda: self.objects.keys("health"),
            "workers": workers,
        }
        probes |= {mirror.name.lower(): mirror.ping for mirror in self.mirrors}
        checks = dict.fromkeys(probes, False)
        for name, probe in probes.items():
            with suppress(PairOfCleatsError, OSError):
                probe()
                checks[name] = True
        return checks


@contextmanager
def open_backends(settings: ServiceSettings) -> Iterator[Backends]:
    with ExitStack() as stack:
        database = stack.enter_context(open_catalog(settings))
        objects = Objects(settings.object_store_url or str(settings.home / "objects"))
        mirrors = open_mirrors(settings.milvus_url, settings.neo4j_url)
        cluster = stack.enter_context(closing(Cluster(settings.dask_url)))
        backends = Backends(settings, database, objects, cluster, configured_embedder(), *mirrors)
        for mirror in backends.mirrors:
            stack.callback(mirror.close)
        yield backends


def public_message(error: Exception) -> str:
    """What a tenant may read. A store's own words, with its hosts and paths, are for the log."""
    advice = "Send the request again later."
    if isinstance(error, MirrorDown):
        return f"{str(error).split()[0]} is unavailable. {advice}"
    if isinstance(error, ObjectStoreDown):
        return f"The object store is unavailable. {advice}"
    if isinstance(error, DatabaseDown | CorruptIndex):
        return f"The catalog is unavailable. {advice}"
    is_ours = isinstance(error, PairOfCleatsError) and error.__cause__ is None
    return str(error) if is_ours else f"The service failed ({type(error).__name__}). {advice}"
