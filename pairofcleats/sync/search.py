"""Search in one version. Keywords and vectors propose chunks, and `relevance` orders them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats.embed.packed import nearest
from pairofcleats.embed.query import Query
from pairofcleats.embed.words import words
from pairofcleats.languages import roles
from pairofcleats.pathspec import Pathspec
from pairofcleats.sync import mentions
from pairofcleats.sync.candidates import Candidates
from pairofcleats.sync.database import batches
from pairofcleats.sync.keywords import Keywords, Matching, terms_of
from pairofcleats.sync.originals import Originals
from pairofcleats.sync.raw import raw_rows
from pairofcleats.sync.relevance import Candidate, Question, Signs, stem, with_files
from pairofcleats.sync.result import SearchHit
from pairofcleats.sync.schema import chunks, texts, valid_at, vectors
from pairofcleats.sync.snippets import Snippets

# Of each ranking, so many of the first chunks are weighed, and so many of the role that is asked
# for. Those are looked for to a depth, so that a flood of matching tests cannot hide them.
_LEADING, _OF_ROLE, _DEPTH = 25, 50, 1000
_NEAREST = 400
# So many of the best tests and doc sections lift at most so many of the symbols that they name.
_WITNESSES, _LIFTED = 15, 30

# Text hashes with their scores, the best first.
Ranking = dict[str, float]
# A mirror's vector search: from a packed query and a count.
Nearest = Callable[[bytes, int], Ranking]


class Scope(NamedTuple):
    connection: sa.Connection
    repo: int
    version: int
    paths: Sequence[str] = ()
    originals: Originals = lambda files: {}


def search(
    scope: Scope, query: Query, limit: int, mirror: Nearest | None = None
) -> list[SearchHit]:
    """If the embedder is down, keywords rank alone, and `query.failure` says why."""
    terms, in_paths = terms_of(query.text), cache(Pathspec(scope.paths))
    if not words(query.text):
        return []
    live = Candidates(scope.connection, scope.repo, scope.version)
    keywords = Keywords(scope.connection, scope.repo)
    question = Question(query.text, keywords.counts(terms), keywords.total())
    by_keyword = keywords.matching(query.text)
    matching = _shortlist(live.with_text_ids(by_keyword), in_paths, question.role, limit)
    by_vector = vector_ranking(scope, query, max(limit, _NEAREST), mirror)
    similar = _shortlist(live.with_hashes(by_vector), in_paths, question.role, limit)

    pool = _Pool(scope, question, by_keyword, by_vector)
    pool.add([*matching, *similar])
    lifts = _lifts(pool, live) if question.role == roles.SOURCE else {}
    pool.add(sorted(filter(lambda c: in_paths(c.path), lifts), key=lambda c: -lifts[c])[:_LIFTED])
    scores = {
        chunk: question.score(chunk, signs._replace(lift=lifts.get(chunk, 0)))
        for chunk, signs in with_files(pool.signs).items()
        if in_paths(chunk.path)
    }
    best = sorted(scores, key=lambda c: (-scores[c], c.path, c.start_line, c.name))[:limit]
    return list(_hits(scope, {chunk: scores[chunk] for chunk in best}, pool.texts, terms))


def vector_ranking(
    scope: Scope, query: Query, count: int, mirror: Nearest | None = None
) -> Ranking:
    packed = query.vector()
    if packed is None:
        return {}
    if mirror and not scope.paths:
        return mirror(packed, count)
    used = sa.select(chunks.c.text_hash).where(valid_at(chunks, scope.repo, scope.version))
    # SQLite would else go by the index of texts, and read a page for every row.
    used = used.order_by(chunks.c.file_key)
    if scope.paths:
        in_paths = cache(Pathspec(scope.paths))
        rows = raw_rows(scope.connection, used.add_columns(chunks.c.path))
        wanted = {hash for hash, path in rows if in_paths(path)}
    else:
        wanted = {hash for (hash,) in raw_rows(scope.connection, used)}
    stored = sa.select(vectors.c.hash, vectors.c.vector).where(
        vectors.c.repo == scope.repo, vectors.c.model == query.model
    )
    found = dict(raw_rows(scope.connection, stored))
    hashes = sorted(hash for hash in found if hash in wanted)
    return {hashes[at]: cosine for at, cosine in nearest(packed, [found[h] for h in hashes], count)}


def _shortlist(
    ranked: Iterator[Candidate], in_paths: Callable[[str], bool], role: str, limit: int
) -> list[Candidate]:
    """The leading chunks count even outside the paths, since they may speak for code inside."""
    leading = list(islice(ranked, _LEADING))
    inside = (chunk for chunk in chain(leading, ranked) if in_paths(chunk.path))
    first = list(islice(inside, max(limit, _LEADING)))
    lacking = max(0, max(limit, _OF_ROLE) - sum(chunk.role == role for chunk in first))
    more = (chunk for chunk in islice(inside, _DEPTH) if chunk.role == role)
    return [*leading, *first, *islice(more, lacking)]


class _Pool:
    """The chunks that are weighed, with their texts by hash."""

    def __init__(
        self, scope: Scope, question: Question, by_keyword: Matching, by_vector: Ranking
    ) -> None:
        self._scope, self._question, self._by_keyword = scope, question, by_keyword
        self._closeness = _spread(by_vector)
        self._top = 0.0
        self.texts: dict[str, str] = {}
        self.signs: dict[Candidate, Signs] = {}

    def add(self, found: Iterable[Candidate]) -> None:
        """Keyword scores are scaled to the best of the first call, which is the version's best."""
        new = [chunk for chunk in dict.fromkeys(found) if chunk not in self.signs]
        query = sa.select(texts.c.hash, texts.c.id, texts.c.text).filter_by(repo=self._scope.repo)
        scores = {}
        for some in batches({chunk.text_hash for chunk in new}):
            rows = self._scope.connection.execute(query.where(texts.c.hash.in_(some))).all()
            by_id = self._by_keyword.scores(id for _, id, _ in rows)
            for hash, id, text in rows:
                self.texts[hash], scores[hash] = text, by_id[id]
        self._top = self._top or max(scores.values(), default=0) or 1
        for chunk in new:
            hash = chunk.text_hash
            self.signs[chunk] = self._question.signs(
                chunk, self.texts[hash], scores[hash] / self._top, self._closeness.get(hash, 0)
            )


def _lifts(pool: _Pool, live: Candidates) -> dict[Candidate, float]:
    match = {chunk: signs.match() for chunk, signs in pool.signs.items()}
    top = max(match.values(), default=0) or 1
    others = (chunk for chunk in match if chunk.role in (roles.TEST, roles.DOCS))
    witnesses = {
        chunk: ((match[chunk] / top) ** 2, mentions.names_in(chunk, pool.texts[chunk.text_hash]))
        for chunk in sorted(others, key=lambda chunk: -match[chunk])[:_WITNESSES]
    }
    names = sorted({name for _, names in witnesses.values() for name in names})
    return mentions.lifts(witnesses, (c for c in live.named(names) if c.role == roles.SOURCE))


def _spread(ranking: Ranking) -> Ranking:
    """From 0 to 1. Models differ in the range of their cosines."""
    low = min(ranking.values()) if len(ranking) >= _NEAREST else 0
    spread = max(ranking.values(), default=0) - low or 1
    return {hash: max(0, score - low) / spread for hash, score in ranking.items()}


def _hits(
    scope: Scope, scores: dict[Candidate, float], text_of: dict[str, str], terms: list[str]
) -> Iterator[SearchHit]:
    snippets = Snippets(scope.connection, scope.repo, scope.version, scores, scope.originals)
    for chunk, score in scores.items():
        snippet, numbers = snippets.of(chunk, text_of[chunk.text_hash], set(map(stem, terms)))
        yield SearchHit(
            file=chunk.path,
            name=chunk.name,
            start_line=chunk.start_line,
            end_line=chunk.end_line,
            score=score,
            snippet=snippet,
            snippet_lines=numbers,
        )
