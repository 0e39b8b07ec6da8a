"""One repository's part of a database: its versions and their names."""

from collections.abc import Iterable
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.git.trees import EXECUTABLE, REGULAR, Entry
from pairofcleats.sync import schema
from pairofcleats.sync.database import Database, batches
from pairofcleats.sync.keywords import Keywords
from pairofcleats.sync.schema import chunks, labels, repos, texts, vectors, versions


class StoredVersion(NamedTuple):
    number: int
    digest: str
    config_hash: str
    model: str
    created_at: str


class Label(NamedTuple):
    """`head` is the commit that was checked out, where `ref` is the work tree or the index."""

    ref: str
    commit: str | None
    head: str | None = None


class Store:
    """`scope` is a digest that names the repository here and in the mirrors."""

    def __init__(self, database: Database, repo: int, scope: str) -> None:
        self.database = database
        self.repo = repo
        self.scope = scope

    @classmethod
    def create(cls, database: Database, connection: sa.Connection, scope: str) -> "Store":
        repo = connection.execute(
            repos.insert().returning(repos.c.id), {"scope": scope}
        ).scalar_one()
        Keywords(connection, repo).create()
        return cls(database, repo, scope)

    def versions(self, connection: sa.Connection) -> list[StoredVersion]:
        """Oldest first. The last is the active one."""
        columns = (versions.c[name] for name in StoredVersion._fields)
        query = sa.select(*columns).where(versions.c.repo == self.repo).order_by(versions.c.number)
        return [StoredVersion(*row) for row in connection.execute(query)]

    def active(self, connection: sa.Connection) -> StoredVersion | None:
        return next(reversed(self.versions(connection)), None)

    def labels(self, connection: sa.Connection) -> list[tuple[int, Label]]:
        """Each with its version, in the order in which they were synced."""
        query = sa.select(labels).where(labels.c.repo == self.repo).order_by(labels.c.id)
        return [(row.version, _label(row.ref, row.commit)) for row in connection.execute(query)]

    def name(self, connection: sa.Connection, version: int, label: Label) -> None:
        if (version, label) not in self.labels(connection):
            ref = f"{label.ref}@{label.head}" if label.head else label.ref
            connection.execute(
                labels.insert(),
                {"repo": self.repo, "version": version, "ref": ref, "commit": label.commit},
            )

    def keep(self, connection: sa.Connection, count: int) -> int:
        """Drop all but the newest versions, with what only they needed. Returns how many went.

        What a failed sync saved goes with them: to find it means reading the whole repository.
        """
        stored = self.versions(connection)
        dropped, kept = stored[:-count], stored[-count:]
        if not kept:
            return 0
        models = {version.model for version in kept}
        for model in self._embedded_models(connection) - models:
            self._delete(connection, vectors, vectors.c.model == model)
        if dropped:
            oldest = kept[0].number
            for table in schema.VERSIONED:
                self._delete(connection, table, table.c.valid_to <= oldest)
            self._delete(connection, versions, versions.c.number < oldest)
            self._delete(connection, labels, labels.c.version < oldest)
            self._drop_unused_texts(connection, models)
        return len(dropped)

    def keep_labels(self, connection: sa.Connection, count: int) -> None:
        """Commits that change no file add names to a version, and these must not pile up."""
        newest = sa.select(labels.c.id).filter_by(repo=self.repo).order_by(labels.c.id.desc())
        self._delete(connection, labels, labels.c.id.not_in(newest.limit(count)))

    def delete(self, connection: sa.Connection) -> None:
        Keywords(connection, self.repo).drop()
        for table in schema.metadata.tables.values():
            if "repo" in table.c:
                self._delete(connection, table, sa.true())
        connection.execute(repos.delete().where(repos.c.id == self.repo))

    def _embedded_models(self, connection: sa.Connection) -> set[str]:
        """Steps through the index from one model to the next. `DISTINCT` would read every row."""
        first = sa.select(vectors.c.model).filter_by(repo=self.repo).order_by("model").limit(1)
        models = set()
        model = connection.scalar(first)
        while model is not None:
            models.add(model)
            model = connection.scalar(first.where(vectors.c.model > model))
        return models

    def _drop_unused_texts(self, connection: sa.Connection, models: set[str]) -> None:
        # `EXCEPT` reads each side once. A join may be planned as a loop within a loop.
        unused = sa.except_(
            sa.select(texts.c.hash).filter_by(repo=self.repo),
            sa.select(chunks.c.text_hash).filter_by(repo=self.repo),
        )
        hashes = connection.scalars(unused).all()
        for some in batches(hashes):
            self._delete(connection, texts, texts.c.hash.in_(some))
            for model in models:
                of_model = vectors.c.model == model
                self._delete(connection, vectors, of_model & vectors.c.hash.in_(some))
        if hashes:
            Keywords(connection, self.repo).drop_orphans()

    def _delete(
        self, connection: sa.Connection, table: sa.Table, condition: sa.ColumnElement[bool]
    ) -> None:
        connection.execute(table.delete().where(table.c.repo == self.repo, condition))


def _label(stored: str, commit: str | None) -> Label:
    if commit:
        return Label(stored, commit)
    ref, _, head = stored.partition("@")
    return Label(ref, None, head or None)


def digest_of(entries: Iterable[Entry]) -> str:
    """Equal for two trees with the same files, executable or not."""
    return jsontext.digest(
        sorted(
            f"{e.name} {REGULAR if e.mode == EXECUTABLE else e.mode} {e.id}{e.language or ''}"
            for e in entries
        )
    )
