"""Keeps Postgres's statistics in step with a repository that grows.

The planner takes a repository that `ANALYZE` has not seen for a single row, and so reads all of
it for each batch of keys that is looked up. Autovacuum comes too late for a first job, and not at
all for a repository that is small beside the others.
"""

import threading
from collections import Counter
from contextlib import suppress

import sqlalchemy as sa

from pairofcleats.sync import schema

# By table and repository, how many rows were added.
Added = Counter[tuple[sa.Table, int]]

# No plan is slow for a repository with fewer rows in a table.
_FEW_ROWS = 1000
_GROWTH = 4
# What statements select by. The other columns are wide, and slow to analyze.
_KEYS = ("id", "repo", "valid_from", "valid_to", "file_key", "text_hash", "model", "hash")
_IS_UNKNOWN = sa.text(
    "SELECT pg_relation_size(oid) > 100000 AND NOT EXISTS ("
    "SELECT FROM pg_stats WHERE schemaname = current_schema() AND tablename = relname"
    ") FROM pg_class WHERE oid = to_regclass(:table)"
)


class Statistics:
    """Analyzes a table each time that the rows added for one repository have grown fourfold."""

    def __init__(self, engine: sa.Engine) -> None:
        self._engine = engine
        self._added: Added = Counter()
        self._analyzed_at: Added = Counter()
        self._lock = threading.Lock()

    def note(self, committed: Added) -> None:
        due = set()
        with self._lock:
            self._added.update(committed)
            for key in committed:
                if self._added[key] >= max(_FEW_ROWS, _GROWTH * self._analyzed_at[key]):
                    self._analyzed_at[key] = self._added[key]
                    due.add(key[0])
        self._analyze(due)

    def catch_up(self, connection: sa.Connection) -> None:
        """An earlier release, a restore or `pg_upgrade` may have left tables with no statistics."""
        tables = (*schema.VERSIONED, schema.texts, schema.vectors)
        self._analyze({t for t in tables if connection.scalar(_IS_UNKNOWN, {"table": t.name})})

    def _analyze(self, tables: set[sa.Table]) -> None:
        for table in tables:
            self._analyze_columns(table.name, [name for name in _KEYS if name in table.c])
        if schema.texts in tables:
            self._analyze_columns("keywords", ["id", "repo"])

    def _analyze_columns(self, table: str, columns: list[str]) -> None:
        """The rows are committed already, so a failure here must not look like their loss."""
        with suppress(sa.exc.DBAPIError), self._engine.begin() as connection:
            # Autovacuum gives way after a second. An operator's VACUUM may go on for hours.
            connection.exec_driver_sql("SET LOCAL lock_timeout = '3s'")
            connection.exec_driver_sql(f"ANALYZE {table} ({', '.join(columns)})")
