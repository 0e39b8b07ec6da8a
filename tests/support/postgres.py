"""A real Postgres without the other servers, and databases in it that tell what was read."""

import itertools

import psycopg

from tests.support.servers import Servers, wait_until

URL = "PAIROFCLEATS_DATABASE_URL"

_numbers = itertools.count()


class Postgres(Servers):
    def __enter__(self):
        try:
            self._postgres()
        except BaseException:
            self.__exit__()
            raise
        self.first = PostgresDatabase(self.environment[URL])
        return self

    def stop_autovacuum(self):
        self.first.run("ALTER SYSTEM SET autovacuum = off")
        self.first.run("SELECT pg_reload_conf()")

    def new_database(self, encoding="UTF8"):
        name = f"test{next(_numbers)}"
        self.first.run(f"CREATE DATABASE {name} ENCODING {encoding} LOCALE 'C' TEMPLATE template0")
        return PostgresDatabase(f"{self.first.url.rpartition('/')[0]}/{name}")


class PostgresDatabase:
    def __init__(self, url):
        self.url = url

    def run(self, statement):
        with psycopg.connect(self.url, autocommit=True, client_encoding="utf8") as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def contents(self):
        """Each table, view, index and sequence, with its rows if it is a table."""
        relations = self.run(
            "SELECT relname, relkind, relnatts FROM pg_class"
            " WHERE relnamespace = 'public'::regnamespace ORDER BY 1"
        )
        return [
            (name, width, self.run(f"SELECT * FROM {name}") if kind == "r" else None)
            for name, kind, width in relations
        ]

    def rows_read(self):
        """From tables and indexes, by all sessions so far. A session reports when it ends."""
        others = "datname = current_database() AND pid <> pg_backend_pid()"
        wait_until(lambda: not self.run(f"SELECT FROM pg_stat_activity WHERE {others}"))
        [(count,)] = self.run(
            "SELECT (SELECT sum(seq_tup_read) FROM pg_stat_user_tables)"
            " + (SELECT sum(idx_tup_read) FROM pg_stat_user_indexes)"
        )
        return int(count)
