"""Opens the mirrors that are asked for. Each client is imported only then."""

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pairofcleats.mirrors.milvus import Milvus
    from pairofcleats.mirrors.neo4j import Neo4j


def open_mirrors(milvus: str | None, neo4j: str | None) -> tuple["Milvus | None", "Neo4j | None"]:
    token = os.environ.get("PAIROFCLEATS_MILVUS_TOKEN", "").strip()
    if milvus:
        from pairofcleats.mirrors.milvus import Milvus
    if neo4j:
        from pairofcleats.mirrors.neo4j import Neo4j
    return Milvus(milvus, token) if milvus else None, Neo4j(neo4j) if neo4j else None
