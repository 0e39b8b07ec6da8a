"""The keyword index: FTS5 in SQLite, a `tsvector` in Postgres."""

from collections.abc import Iterator, Sequence

import sqlalchemy as sa

from pairofcleats.embed.words import words

_MAX_QUERY_WORDS = 64
_MAX_WORD = 64

# Common in questions, but rare enough in code for BM25 to take them for clues.
_FILLER = {
    *("a", "an", "and", "are", "as", "at", "be", "by", "for", "from", "given", "how", "if", "in"),
    *("into", "is", "it", "its", "of", "on", "or", "that", "the", "this", "to", "was", "what"),
    *("when", "where", "whether", "which", "will", "with"),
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

    def ranked(self, query: str) -> Iterator[tuple[int, float]]:
        """The ids of the texts with any of the words, with scores, the best first."""
        # A word has only letters and digits, so none can be an operator once it is quoted.
        terms = list(dict.fromkeys(_spaced(query).split()))
        terms = ([term for term in terms if term not in _FILLER] or terms)[:_MAX_QUERY_WORDS]
        if not terms:
            return
        if self._is_postgres:
            match = " | ".join(f"'{term}'" for term in terms)
            statement = (
                "SELECT id, ts_rank(words, query, 1) AS score "
                "FROM keywords, to_tsquery('english', :match) query "
                "WHERE repo = :repo AND words @@ query ORDER BY score DESC, id"
            )
        else:
            match = " OR ".join(f'"{term}"' for term in terms)
            statement = (
                f"SELECT rowid, -bm25({self._table}, 4, 1) AS score FROM {self._table} "
                f"WHERE {self._table} MATCH :match ORDER BY score DESC, rowid"
            )
        with self._connection.execute(
            sa.text(statement), {"repo": self._repo, "match": match}
        ) as rows:
            yield from ((id, score) for id, score in rows)

    def _run(self, statement: str) -> None:
        self._connection.execute(sa.text(statement), {"repo": self._repo})


def _spaced(text: str) -> str:
    return " ".join(word for word in words(text) if len(word) <= _MAX_WORD)
