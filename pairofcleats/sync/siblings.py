"""Vectors that the other work trees of a repository have already paid for."""

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from pathlib import Path

import sqlalchemy as sa

from pairofcleats.cache.location import Project, open_project
from pairofcleats.errors import PairOfCleatsError
from pairofcleats.git.repository import Repository
from pairofcleats.sync.content import stored_length, without_vectors
from pairofcleats.sync.database import Database, batches, insert_rows
from pairofcleats.sync.schema import SCHEMA_VERSION, meta, repos, vectors
from pairofcleats.sync.store import Store


def sibling_caches(project: Project, repository: Repository) -> Iterator[Path]:
    """Where the same folder of each other work tree has its cache, unless it was told another."""
    has_others = (repository.git_dir / "worktrees").is_dir()
    if not (has_others and project.repo.is_relative_to(repository.folder)):
        return
    inside = project.repo.relative_to(repository.folder)
    for line in (repository.attempt("worktree", "list", "--porcelain") or "").split("\n"):
        folder = Path(line.removeprefix("worktree "), inside)
        with suppress(PairOfCleatsError, OSError):
            if line.startswith("worktree ") and folder.is_dir():
                cache = open_project(folder, None).cache
                if cache != project.cache:
                    yield cache


def borrow_vectors(
    store: Store, siblings: Iterable[Path], model: str, hashes: set[str], *, dry_run: bool
) -> int:
    """Copies them, so that either store can be deleted. Returns how many it found."""
    lacking: set[str] | None = None
    found = 0
    for path in filter(Path.is_file, siblings):
        lacking = set(without_vectors(store, model, hashes)) if lacking is None else lacking
        for rows in _lend(path, model, sorted(lacking), stored_length(store, model)):
            if not dry_run:
                with store.database.writing() as connection:
                    insert_rows(connection, vectors, ((store.repo, model, *row) for row in rows))
            lacking -= {hash for hash, _ in rows}
            found += len(rows)
    return found


def _lend(
    path: Path, model: str, hashes: list[str], length: int | None
) -> Iterator[list[tuple[str, bytes]]]:
    """A store that is damaged, or of a format that we do not know, lends nothing."""
    with (
        suppress(PairOfCleatsError),
        closing(Database(path)) as database,
        database.reading() as connection,
    ):
        if (connection.scalar(sa.select(meta.c.schema_version)) or 0) > SCHEMA_VERSION:
            return
        query = sa.select(vectors.c.hash, vectors.c.vector).where(
            vectors.c.repo == connection.scalar(sa.select(repos.c.id)), vectors.c.model == model
        )
        for some in batches(hashes):
            rows = connection.execute(query.where(vectors.c.hash.in_(some)))
            yield [(hash, vector) for hash, vector in rows if length in (None, len(vector))]
