"""The object store: a local folder, or S3 with credentials from each process's own environment."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import IO, Any, TypeVar

import msgspec
import obstore
import zstandard
from obstore.exceptions import BaseError, GenericError
from obstore.store import LocalStore, from_url

from pairofcleats.errors import BackendError, InvalidRequest

T = TypeVar("T")

_RETRY: Any = {"max_retries": 6, "retry_timeout": timedelta(seconds=10)}


class ObjectStoreDown(BackendError):
    pass


class Objects:
    def __init__(self, url: str) -> None:
        self.url = url
        if "://" in url and not url.startswith(("s3://", "file://")):
            raise InvalidRequest("The object store must be a folder, or s3://BUCKET/PREFIX.")
        with _reaching():
            if url.startswith("s3://"):
                self._store: Any = from_url(url, retry_config=_RETRY)
            else:
                self._store = LocalStore(
                    url.removeprefix("file://"), automatic_cleanup=True, mkdir=True
                )

    def put(self, key: str, content: bytes | IO[bytes]) -> None:
        with _reaching():
            obstore.put(self._store, key, content)

    def get(self, key: str) -> bytes | None:
        with _reaching(), suppress(FileNotFoundError):
            return bytes(obstore.get(self._store, key).bytes())
        return None

    def put_value(self, key: str, value: object) -> None:
        self.put(key, zstandard.compress(msgspec.msgpack.encode(value), 1))

    def get_value(self, key: str, shape: type[T]) -> T:
        data = self.get(key)
        if data is None:
            raise ObjectStoreDown(
                f"The object {key} is missing. Do the workers share this store?",
                part="object store",
                is_passing=False,
            )
        return msgspec.msgpack.decode(zstandard.decompress(data), type=shape)

    def keys(self, prefix: str) -> list[str]:
        with _reaching():
            return [each["path"] for each in obstore.list(self._store, prefix).collect()]

    def delete(self, keys: list[str]) -> None:
        for key in keys:
            # The local store raises on a key that is missing, and S3 does not.
            with _reaching(), suppress(FileNotFoundError):
                obstore.delete(self._store, key)


@contextmanager
def _reaching() -> Iterator[None]:
    try:
        yield
    except (BaseError, OSError) as error:
        raise ObjectStoreDown(
            f"The object store failed: {str(error).splitlines()[0]}",
            part="object store",
            is_passing=isinstance(error, GenericError),
        ) from None
