"""Tells our tables from another program's, before anything is written beside them or to them."""

import warnings
from collections.abc import Iterable, Sequence

import sqlalchemy as sa

from pairofcleats.errors import InvalidRequest, too_new
from pairofcleats.sync import schema

# `keywords.py` makes it, in a form that differs between the databases.
_KEYWORDS = "keywords"


def has_store(connection: sa.Connection, where: str, more: Sequence[sa.MetaData]) -> bool:
    """False if there is room for a new one. Raises if there is neither, or the store is too new."""
    tables = {name: t for each in (schema.metadata, *more) for name, t in each.tables.items()}
    inspector = sa.inspect(connection)
    taken = {name for name in (*tables, _KEYWORDS) if inspector.has_table(name)}
    if not taken:
        _require_unicode(connection, where)
        return False
    version = _version(connection, inspector) if {"meta", "repos"} <= taken else None
    if version is None:
        raise _not_ours(where, taken)
    if version > schema.SCHEMA_VERSION:
        raise too_new(where, version, schema.SCHEMA_VERSION)
    if foreign := [name for name in taken & tables.keys() if not _fits(inspector, tables[name])]:
        raise _not_ours(where, foreign)
    return True


def _require_unicode(connection: sa.Connection, where: str) -> None:
    if connection.dialect.name != "postgresql":
        return
    encoding = connection.scalar(sa.text("SHOW server_encoding"))
    if encoding != "UTF8":
        raise InvalidRequest(
            f"{where} has the encoding {encoding}, and source code needs UTF8. "
            "Make another with `createdb --encoding=UTF8 --template=template0 NAME`."
        )


def _version(connection: sa.Connection, inspector: sa.Inspector) -> int | None:
    if not _fits(inspector, schema.meta):
        return None
    found = connection.scalars(sa.select(schema.meta).limit(2)).all()
    return found[0] if len(found) == 1 else None


def _fits(inspector: sa.Inspector, table: sa.Table) -> bool:
    """Whether it has the columns that every row needs. A migration can add only other ones."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sa.exc.SAWarning)  # Of a type that it does not know.
        found = {column["name"]: column["type"] for column in inspector.get_columns(table.name)}
    return all(
        column.name in found and _holds(found[column.name]) is _holds(column.type)
        for column in table.c
        if not (column.nullable or column.default or column.server_default)
    )


def _holds(column_type: sa.types.TypeEngine[object]) -> type | None:
    try:
        return column_type.python_type
    except NotImplementedError:
        return None


def _not_ours(where: str, names: Iterable[str]) -> InvalidRequest:
    return InvalidRequest(
        f"{where} has tables that pairofcleats did not make, under names that it needs: "
        f"{', '.join(sorted(names))}. Nothing was changed. Give it a database of its own."
    )
