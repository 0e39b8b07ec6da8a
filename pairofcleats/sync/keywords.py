"""The keyword index: FTS5 in SQLite, a `tsvector` in Postgres."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import sqlalchemy as sa

from pairofcleats.embed.words import words
from pairofcleats.sync.raw import raw_rows

_MAX_QUERY_WORDS = 64
_MAX_WORD = 64
# More texts than a search takes, unless most are of other versions or outside its paths.
_FIRST_READ, _GROWTH = 2000, 16

# Common in questions, but rare enough in code for BM25 to take them for clues.
_FILLER = {
    *("a", "an", "and", "are", "as", "at", "be", "by", "for", "from", "given", "how", "if", "in"),
    *("into", "is", "it", "its", "of", "on", "or", "that", "the", "this", "to", "was", "what"),
    *("when", "where", "whether", "which", "will", "with"),
    *("been", "can", "do", "does", "has", "have", "i", "my", "so", "their", "there", "we", "why"),
}

_POSTGRES = (
    "CREATE TABLE IF NOT EXISTS keywords (id BIGINT PRIMARY KEY, repo BIGINT, words TSVECTOR)",
    "CREATE INDEX IF NOT EXISTS keywords_by_word ON keywords USING GIN (words)",
    "CREATE INDEX IF NOT EXISTS keywords_by_repo ON keywords (repo)",
)


def create_shared_table(connection: sa.Connection) -> None:
    if connection.dialect.name == "postgresql":
        for statement in _POSTGRES:
            connection.exec_driver_sql(statement)


class Keywords:
    """One repository's. In SQLite each has a table of its own, so none sways another's ranks."""

    def __init__(self, connection: sa.Connection, repo: int) -> None:
        self._connection = connection
        self._repo = repo
        self._is_postgres = connection.dialect.name == "postgresql"
        self._table = "keywords" if self._is_postgres else f"keywords_{repo:d}"

    def create(self) -> None:
        if not self._is_postgres:
            options = "name, body, tokenize = 'porter unicode61'"
            self._run(f"CREATE VIRTUAL TABLE {self._table} USING fts5({options})")

    def drop(self) -> None:
        self._run(
            "DELETE FROM keywords WHERE repo = :repo"
            if self._is_postgres
            else f"DROP TABLE {self._table}"
        )

    def add(self, rows: Sequence[tuple[int, str, str]]) -> None:
        """Each text's id, with the name and the text of its chunk."""
        if self._is_postgres:
            weighted = (
                "setweight(to_tsvector('english', :name), 'A') || to_tsvector('english', :body)"
            )
            statement = f"INSERT INTO keywords VALUES (:id, {self._repo:d}, {weighted})"
        else:
            statement = f"INSERT INTO {self._table} (rowid, name, body) VALUES (:id, :name, :body)"
        values = [
            {"id": id, "name": _spaced(name), "body": _spaced(text)} for id, name, text in rows
        ]
        self._connection.execute(sa.text(statement), values)

    def drop_orphans(self) -> None:
        # Postgres cannot make an anti-join of NOT IN, and is quadratic once the ids outgrow its
        # working memory. The id alone is compared, so that even a nested loop uses the primary key.
        mine, id = ("repo = :repo AND", "id") if self._is_postgres else ("", "rowid")
        known = f"SELECT 1 FROM texts WHERE texts.id = {self._table}.{id}"
        self._run(f"DELETE FROM {self._table} WHERE {mine} NOT EXISTS ({known})")

    def ranked(
        self, query: str, limit: int | None = None, among: Sequence[int] | None = None
    ) -> dict[int, float]:
        """The ids of the texts with any of the words, with scores, the best first.

        `limit` and `among` are for Postgres only.
        """
        terms = terms_of(query)
        if not terms:
            return {}
        if self._is_postgres:
            match = " | ".join(f"'{term}'" for term in terms)
            statement = (
                "SELECT id, ts_rank(words, query, 1) AS score "
                "FROM keywords, to_tsquery('english', :match) query "
                f"WHERE repo = :repo AND words @@ query {'AND id = ANY(:among)' * bool(among)} "
                "ORDER BY score DESC, id LIMIT :limit"
            )
        else:
            match = " OR ".join(f'"{term}"' for term in terms)
            statement = (
                f"SELECT rowid, -bm25({self._table}, 4, 1) AS score FROM {self._table} "
                f"WHERE {self._table} MATCH :match ORDER BY score DESC, rowid"
            )
        values = {"repo": self._repo, "match": match, "limit": limit, "among": among}
        return dict(raw_rows(self._connection, sa.text(statement), values))

    def matching(self, query: str) -> "Matching":
        """SQLite sends no rows over a network, so there all are read at once."""
        return Matching(self, query, _FIRST_READ if self._is_postgres else None)

    def counts(self, terms: Sequence[str]) -> dict[str, int]:
        """How many texts hold each of these `terms_of` a query."""
        if self._is_postgres:
            # It leaves the commonest English words out of its index. They are not rare for that.
            statement = (
                "SELECT CASE WHEN to_tsvector('english', :term) <> '' THEN count(*) END "
                "FROM keywords WHERE repo = :repo AND words @@ plainto_tsquery('english', :term)"
            )
        else:
            statement = f"SELECT count(*) FROM {self._table} WHERE {self._table} MATCH :term"
        total = cache(self.total)
        found = (
            self._connection.scalar(sa.text(statement), {"repo": self._repo, "term": f'"{term}"'})
            for term in terms
        )
        return {t: total() if n is None else n for t, n in zip(terms, found, strict=True)}

    def total(self) -> int:
        statement = sa.text("SELECT count(*) FROM texts WHERE repo = :repo")
        return int(self._connection.scalar(statement, {"repo": self._repo}))

    def _run(self, statement: str) -> None:
        self._connection.execute(sa.text(statement), {"repo": self._repo})


class Matching:
    """The ids of the texts that match a query, the best first, read only as far as they are taken.

    No fixed limit would do, since any number of the best may be of no use to a search.
    """

    def __init__(self, keywords: Keywords, query: str, limit: int | None) -> None:
        self._keywords, self._query, self._limit = keywords, query, limit
        self._best = keywords.ranked(query, limit)

    def __iter__(self) -> Iterator[int]:
        yield from self._best
        while self._limit and self._has_more():
            # An offset would skip a text if a sync has dropped a better one in the meantime.
            taken, self._limit = self._best, self._limit * _GROWTH
            self._best = self._keywords.ranked(self._query, self._limit)
            yield from (id for id in self._best if id not in taken)

    def scores(self, ids: Iterable[int]) -> dict[int, float]:
        """Of any texts, however low they rank. One that does not match has 0."""
        scores = {id: self._best.get(id, 0) for id in ids}
        unread = [id for id in scores if id not in self._best]
        if unread and self._has_more():
            scores |= self._keywords.ranked(self._query, among=unread)
        return scores

    def _has_more(self) -> bool:
        return len(self._best) == self._limit


def terms_of(query: str) -> list[str]:
    """Each has only letters and digits, so none can be an operator once it is quoted."""
    terms = list(dict.fromkeys(_spaced(query).split()))
    return ([term for term in terms if term not in _FILLER] or terms)[:_MAX_QUERY_WORDS]


def _spaced(text: str) -> str:
    return " ".join(word for word in words(text) if len(word) <= _MAX_WORD)
