"""Pages of a list. A cursor holds the sort key of a page's last item, so none is met twice."""

import base64
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import msgspec

from pairofcleats.errors import InvalidRequest

T = TypeVar("T")
Key = TypeVar("Key", bound=tuple[Any, ...])


def key_in(cursor: str, shape: type[Key]) -> Key:
    try:
        key: Key = msgspec.json.decode(base64.urlsafe_b64decode(cursor + "=="), type=shape)
    except (ValueError, msgspec.DecodeError):
        raise InvalidRequest("That cursor is not a `nextCursor` of this list.") from None
    return key


def cut(
    items: Sequence[T], key: Callable[[T], Key], limit: int | None
) -> tuple[Sequence[T], dict[str, str]]:
    """The first items, and the field that leads to the rest, if there are more."""
    if limit is None or len(items) <= limit:
        return items, {}
    cursor = base64.urlsafe_b64encode(msgspec.json.encode(key(items[limit - 1])))
    return items[:limit], {"next_cursor": cursor.decode().rstrip("=")}


def page(
    items: Sequence[T],
    key: Callable[[T], Key],
    shape: type[Key],
    limit: int | None,
    cursor: str | None,
) -> tuple[Sequence[T], dict[str, str]]:
    """A page of a list that is at hand as a whole, and is sorted by `key`."""
    if cursor:
        last = key_in(cursor, shape)
        items = [item for item in items if key(item) > last]
    return cut(items, key, limit)
