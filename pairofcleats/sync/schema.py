"""The tables. A versioned row belongs to the versions from `valid_from` until `valid_to`."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)

SCHEMA_VERSION = 1
# The `valid_to` of a row that has not been closed.
OPEN = (1 << 31) - 1

metadata = MetaData()


def _id() -> Column[int]:
    return Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True)


def _repo(*, key: bool = False) -> Column[int]:
    return Column("repo", BigInteger, nullable=False, primary_key=key)


def _versioned(name: str, *columns: Column[Any] | Index) -> Table:
    """`file_key` is a hash of `path`: Postgres cannot index text of every length."""
    return Table(
        name,
        metadata,
        _id(),
        _repo(),
        Column("valid_from", Integer, nullable=False),
        Column("valid_to", Integer, nullable=False),
        Column("file_key", BigInteger, nullable=False),
        Column("path", Text, nullable=False),
        *columns,
        Index(f"{name}_by_file", "repo", "file_key"),
    )


meta = Table("meta", metadata, Column("schema_version", Integer, nullable=False))

repos = Table(
    "repos",
    metadata,
    _id(),
    Column("scope", Text, nullable=False, unique=True),
    sqlite_autoincrement=True,
)

versions = Table(
    "versions",
    metadata,
    _repo(key=True),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("digest", Text, nullable=False),
    Column("config_hash", Text, nullable=False),
    Column("model", Text, nullable=False),
    Column("created_at", Text, nullable=False),
)

# What a version was synced as. Two tags or commits with the same files name one version.
labels = Table(
    "labels",
    metadata,
    _id(),
    _repo(),
    Column("version", Integer, nullable=False),
    Column("ref", Text, nullable=False),
    Column("commit", Text),
    Index("labels_by_repo", "repo"),
)

# `outline` is what the file holds. `last_good` stands in for it while the file does not parse.
files = _versioned(
    "files",
    Column("git_mode", Text, nullable=False),
    Column("blob_id", Text, nullable=False),
    Column("hash", Text),
    Column("size", BigInteger),
    Column("outline", LargeBinary, nullable=False),
    Column("last_good", LargeBinary),
)

# A symbol keeps its `lineage` through edits, renames and moves.
chunks = _versioned(
    "chunks",
    Column("kind", Text),
    Column("name", Text, nullable=False),
    Column("own_name", Text, nullable=False),
    Column("signature", Text),
    Column("start_line", Integer),
    Column("end_line", Integer),
    Column("fingerprints", Text, nullable=False),
    Column("text_hash", Text),
    Column("lineage", BigInteger, nullable=False),
    Index("chunks_by_text", "repo", "text_hash"),
)

# `target` is as written, and `module` is the import that binds it. Which file that leads to
# depends on other files, so it is worked out when it is asked for.
edges = _versioned(
    "edges",
    Column("source", Text, nullable=False),
    Column("type", Text, nullable=False),
    Column("target", Text, nullable=False),
    Column("module", Text),
)

packages = _versioned(
    "packages",
    Column("ecosystem", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("version", Text),
)

texts = Table(
    "texts",
    metadata,
    _id(),
    _repo(),
    Column("hash", Text, nullable=False),
    Column("text", Text, nullable=False),
    UniqueConstraint("repo", "hash"),
)

vectors = Table(
    "vectors",
    metadata,
    _id(),
    _repo(),
    Column("model", Text, nullable=False),
    Column("hash", Text, nullable=False),
    Column("vector", LargeBinary, nullable=False),
    UniqueConstraint("repo", "model", "hash"),
)

# The version that each mirror is known to hold. Any other, and queries leave that mirror alone.
mirrored = Table(
    "mirrored",
    metadata,
    _repo(key=True),
    Column("mirror", Text, primary_key=True),
    Column("state", Text, nullable=False),
)

VERSIONED = (files, chunks, edges, packages)


def valid_at(table: Table, repo: int, version: int) -> ColumnElement[bool]:
    return (table.c.repo == repo) & (table.c.valid_from <= version) & (table.c.valid_to > version)
