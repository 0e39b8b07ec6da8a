"""What runs on a worker. Each task reads one object, and writes its answer beside it."""

import threading
from functools import cache

import msgspec

from pairofcleats.embed.embedder import configured_embedder
from pairofcleats.errors import PairOfCleatsError
from pairofcleats.extract.outline import with_path
from pairofcleats.extract.pool import Pool
from pairofcleats.git.blobs import Blob
from pairofcleats.git.trees import Entry
from pairofcleats.model import File, Outline
from pairofcleats.service.objects import Objects
from pairofcleats.sync.content import embed_here
from pairofcleats.sync.parsed import Parsed, Texts, prepare
from pairofcleats.versions.parsing import CRASHED, decode_outline, job_for
from pairofcleats.versions.workspace import current_indexer

ANSWER = ".answer"

_objects = cache(Objects)
_per_thread = threading.local()


class ShardFile(msgspec.Struct):
    file: File
    git_mode: str
    data: bytes | None


class ParseRequest(msgspec.Struct):
    config_hash: str
    files: list[ShardFile]


class EmbedRequest(msgspec.Struct):
    model: str
    texts: list[str]


ParseAnswer = list[tuple[Parsed, Texts]]


def parse_shard(store_url: str, key: str) -> None:
    request = _objects(store_url).get_value(key, ParseRequest)
    if request.config_hash != current_indexer().config_hash:
        raise PairOfCleatsError("A worker has another version of pairofcleats than the service.")
    if not hasattr(_per_thread, "pool"):
        _per_thread.pool = Pool(limit=1)  # A grammar that crashes must not take the worker along.
    jobs = (
        (each, [job_for(Entry(each.git_mode, "", each.file.path), Blob("", 0, each.data))])
        for each in request.files
    )
    answer: ParseAnswer = []
    for each, encoded in _per_thread.pool.map(jobs):
        outline = decode_outline(encoded[0]) if encoded else Outline(parse_error=CRASHED)
        answer.append(
            prepare(each.file, each.git_mode, with_path(outline, each.file.path), each.data)
        )
    _objects(store_url).put_value(key + ANSWER, answer)


def embed_shard(store_url: str, key: str) -> None:
    request, embedder = _objects(store_url).get_value(key, EmbedRequest), configured_embedder()
    if embedder.model != request.model:
        raise PairOfCleatsError("A worker is set up for another embedding model than the service.")
    vectors = [row for batch in embed_here(embedder)([request.texts]) for row in batch]
    _objects(store_url).put_value(key + ANSWER, vectors)
