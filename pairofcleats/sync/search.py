"""Search in one version: a keyword ranking and a vector ranking, fused."""

import textwrap
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats.embed.packed import nearest
from pairofcleats.embed.query import Query
from pairofcleats.embed.words import words
from pairofcleats.pathspec import Pathspec
from pairofcleats.sync.content import read_texts
from pairofcleats.sync.database import batches
from pairofcleats.sync.keywords import Keywords
from pairofcleats.sync.result import SearchHit
from pairofcleats.sync.schema import chunks, texts, valid_at, vectors

_CANDIDATES = 100
_KEYWORD_SHARE = 0.75
_SNIPPET_LINES = 4
_SNIPPET_WIDTH = 160

# Text hashes with their scores, the best first.
Ranking = dict[str, float]
# A mirror's vector search: from a packed query and a count.
Nearest = Callable[[bytes, int], Ranking]


class Scope(NamedTuple):
    connection: sa.Connection
    repo: int
    version: int
    paths: Sequence[str] = ()


def search(
    scope: Scope, query: Query, limit: int, mirror: Nearest | None = None
) -> list[SearchHit]:
    if not words(query.text):
        return []
    count = max(limit, _CANDIDATES)
    by_vector = (
        mirror(query.vector(), count)
        if mirror and not scope.paths
        else vector_ranking(scope, query.vector(), query.model, count)
    )
    ranking = fuse(keyword_ranking(scope, query.text, count), by_vector)
    return hits(scope, query.text, ranking, limit)


def keyword_ranking(scope: Scope, query: str, count: int) -> Ranking:
    ranking: Ranking = {}
    in_paths = Pathspec(scope.paths)
    live = sa.select(texts.c.id, texts.c.hash, chunks.c.path).where(
        _valid(scope), chunks.c.text_hash == texts.c.hash
    )
    for some in batches(Keywords(scope.connection, scope.repo).ranked(query), 300):
        rows = scope.connection.execute(live.where(texts.c.id.in_([id for id, _ in some])))
        hashes = {id: hash for id, hash, path in rows if in_paths(path)}
        ranking |= {hashes[id]: score for id, score in some if id in hashes}
        if len(ranking) >= count:
            break
    return dict(islice(ranking.items(), count))


def vector_ranking(scope: Scope, query: bytes, model: str, count: int) -> Ranking:
    used = sa.select(chunks.c.path, chunks.c.text_hash).where(_valid(scope))
    in_paths = Pathspec(scope.paths)
    wanted = {hash for path, hash in scope.connection.execute(used).all() if in_paths(path)}
    stored = sa.select(vectors.c.hash, vectors.c.vector).where(
        vectors.c.repo == scope.repo, vectors.c.model == model
    )
    rows = sorted(
        (hash, vector) for hash, vector in scope.connection.execute(stored).all() if hash in wanted
    )
    return {rows[at][0]: cosine for at, cosine in nearest(query, [row[1] for row in rows], count)}


def fuse(by_keyword: Ranking, by_vector: Ranking) -> Ranking:
    """A weighted sum of each ranking's scores, scaled to its own range.

    Ranks alone would lose how far ahead a clear winner is.
    """
    fused: Ranking = {}
    for ranking, share in (by_keyword, _KEYWORD_SHARE), (by_vector, 1 - _KEYWORD_SHARE):
        low = min(ranking.values()) if len(ranking) >= _CANDIDATES else 0
        spread = max(ranking.values(), default=0) - low or 1
        for hash, score in ranking.items():
            fused[hash] = fused.get(hash, 0) + share * (score - low) / spread
    return fused


def hits(scope: Scope, query: str, ranking: Ranking, limit: int) -> list[SearchHit]:
    """A symbol whose very name is the query comes first."""
    in_paths, name = Pathspec(scope.paths), query.strip()
    scored = [
        (round(ranking[row.text_hash] + (name in (row.name, row.own_name)), 4), row)
        for some in batches(ranking)
        for row in scope.connection.execute(
            sa.select(chunks).where(_valid(scope), chunks.c.text_hash.in_(some))
        )
        if in_paths(row.path)
    ]
    best = sorted(
        scored, key=lambda each: (-each[0], each[1].path, each[1].start_line, each[1].name)
    )[:limit]
    found = read_texts(scope.connection, scope.repo, {row.text_hash for _, row in best})
    return [
        SearchHit(
            file=row.path,
            name=row.name,
            start_line=row.start_line,
            end_line=row.end_line,
            score=score,
            snippet=_snippet(found[row.text_hash], set(words(query))),
        )
        for score, row in best
    ]


def _valid(scope: Scope) -> sa.ColumnElement[bool]:
    return valid_at(chunks, scope.repo, scope.version)


def _snippet(text: str, wanted: set[str]) -> str:
    """The few lines in a row that hold the most of the query's words."""
    lines = text.split("\n")
    found = [wanted.intersection(words(line)) for line in lines]
    starts = range(max(1, len(lines) - _SNIPPET_LINES + 1))
    start = max(starts, key=lambda at: len(set().union(*found[at : at + _SNIPPET_LINES])))
    return textwrap.dedent(
        "\n".join(line[:_SNIPPET_WIDTH] for line in lines[start : start + _SNIPPET_LINES])
    )
