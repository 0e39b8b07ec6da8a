"""Finds files that were renamed and edited."""

from collections.abc import Mapping
from zlib import crc32

from pairofcleats import sketch
from pairofcleats.compare.v2.similar import best_pairs
from pairofcleats.model import Outline


def similar_files(
    removed: Mapping[str, Outline], added: Mapping[str, Outline]
) -> list[tuple[str, str, float]]:
    """Each removed file with the added one that shares most of its content, and that share."""
    old = {path: _features(outline) for path, outline in removed.items()}
    new = {path: _features(outline) for path, outline in added.items()}

    def score(source: str, target: str) -> float:
        share = sketch.similarity(old[source], new[target])
        same_name = source.rpartition("/")[2] == target.rpartition("/")[2]
        return share + same_name / 1000 if share > 0.5 else 0

    # 1 is kept for files that are the same to the byte.
    return [(a, b, min(round(share, 2), 0.99)) for a, b, share in best_pairs(old, new, score)]


def _features(outline: Outline) -> frozenset[int]:
    if outline.sketch:
        return sketch.unpack(outline.sketch)
    words = [
        word
        for chunk in outline.chunks
        if not chunk.symbol
        for word in (chunk.span_hash, chunk.name and f"{chunk.name}|{chunk.signature}")
    ]
    return sketch.unpack(
        sketch.pack([crc32(word.encode()) for word in words if word], sketch.SMALL)
    )
