"""The parse cache: results of the extractor, by content, language and extractor version.

It only saves time. If it is locked, read-only, full or damaged, the work is simply done again.
"""

import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from xxhash import xxh3_64_digest

_SCHEMA = """
PRAGMA page_size = 16384;
PRAGMA auto_vacuum = FULL;
CREATE TABLE IF NOT EXISTS parses (key TEXT PRIMARY KEY, used INTEGER, value BLOB);
"""
_KEYS_A_QUERY = 500
_FLUSH_BYTES = 8 << 20
_CHECKSUM_BYTES = 8


class ParseCache:
    def __init__(self, cache: Path, max_bytes: int) -> None:
        self._path = cache / "parses-v1.sqlite"
        self._max_bytes = max_bytes
        self._connection: sqlite3.Connection | None = None
        self._usable = max_bytes > 0
        self._today = int(time.time() // 86_400)
        self._pending: dict[str, bytes] = {}
        self._pending_bytes = 0

    @property
    def is_empty(self) -> bool:
        return not (self._pending or os.path.exists(self._path))

    def get(self, keys: Sequence[str]) -> dict[str, bytes]:
        found: dict[str, bytes] = {}
        with self._tolerant():
            for at in range(0, len(keys) if self._usable else 0, _KEYS_A_QUERY):
                some = keys[at : at + _KEYS_A_QUERY]
                query = f"SELECT * FROM parses WHERE key IN ({','.join('?' * len(some))})"
                for key, used, stored in self._connect().execute(query, some).fetchall():
                    value = stored[_CHECKSUM_BYTES:]
                    if stored[:_CHECKSUM_BYTES] == xxh3_64_digest(value):
                        found[key] = value
                        if used != self._today:
                            self.put(key, value)
        return found | {key: self._pending[key] for key in keys if key in self._pending}

    def put(self, key: str, value: bytes) -> None:
        self._pending[key] = value
        self._pending_bytes += len(value)
        if self._pending_bytes > _FLUSH_BYTES:
            self._flush()

    def close(self) -> None:
        self._flush()
        if self._connection:
            self._connection.close()
            self._connection = None

    def _flush(self) -> None:
        rows = [(key, self._today, xxh3_64_digest(v) + v) for key, v in self._pending.items()]
        self._pending, self._pending_bytes = {}, 0
        if rows and self._usable:
            with self._tolerant():
                with (connection := self._connect()):
                    connection.executemany("REPLACE INTO parses VALUES (?, ?, ?)", rows)
                while self._path.stat().st_size > self._max_bytes and self._evict(connection):
                    pass

    def _evict(self, connection: sqlite3.Connection) -> int:
        """Drop the quarter used longest ago. A use on a new day gives a row a new rowid."""
        with connection:
            quarter = "SELECT count(*) / 4 + 1 FROM parses"
            oldest = f"SELECT rowid FROM parses ORDER BY rowid LIMIT ({quarter})"
            return connection.execute(f"DELETE FROM parses WHERE rowid IN ({oldest})").rowcount

    def _connect(self) -> sqlite3.Connection:
        if self._connection is None:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(self._path, timeout=5)
            # After a power cut a row may be torn, which its checksum shows.
            self._connection.executescript(f"PRAGMA synchronous = OFF; {_SCHEMA}")
        return self._connection

    @contextmanager
    def _tolerant(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.OperationalError):
            self._usable = False
        except (sqlite3.DatabaseError, TypeError):
            self._usable = False
            with suppress(OSError):
                self._path.unlink()
