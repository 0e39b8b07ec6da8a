"""Reads many rows quickly."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa


def raw_rows(
    connection: sa.Connection, query: sa.Executable, values: Mapping[str, object] | None = None
) -> list[Any]:
    """The driver's own tuples. Wrapping each as a `Row` takes longer than reading it."""
    with connection.execute(query, values) as result:
        return list(result.cursor.fetchall())
