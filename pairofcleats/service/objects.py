"""The object store: a local folder, or S3 with credentials from each process's own environment."""

import re
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import IO, Any, NamedTuple, TypeVar

import msgspec
import obstore
import zstandard
from obstore.exceptions import BaseError, GenericError
from obstore.store import LocalStore, from_url

from pairofcleats.errors import BackendError, InvalidRequest, without_secrets

T = TypeVar("T")

# These are for refused connections and statuses of 5xx. A time-out takes longer than this allows,
# and obstore retries none for a deletion, so `Objects` counts those attempts itself.
_RETRY: Any = {"max_retries": 6, "retry_timeout": timedelta(seconds=10)}
_ATTEMPTS = 3


class ObjectStoreDown(BackendError):
    pass


class Objects:
    def __init__(self, url: str) -> None:
        self.url = url
        if "://" in url and not url.startswith(("s3://", "file://")):
            raise InvalidRequest("The object store must be a folder, or s3://BUCKET/PREFIX.")
        self._is_remote = url.startswith("s3://")
        self._store: Any = self._attempt(
            lambda: (
                from_url(url, retry_config=_RETRY)
                if self._is_remote
                else LocalStore(url.removeprefix("file://"), automatic_cleanup=True, mkdir=True)
            )
        )

    def put(self, key: str, content: bytes | IO[bytes]) -> None:
        start = 0 if isinstance(content, bytes) else content.tell()

        def upload() -> None:
            if not isinstance(content, bytes):
                content.seek(start)
            obstore.put(self._store, key, content)

        self._attempt(upload)

    def get(self, key: str) -> bytes | None:
        return self._attempt(
            lambda: _unless_missing(lambda: bytes(obstore.get(self._store, key).bytes()))
        )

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
        listed = self._attempt(lambda: obstore.list(self._store, prefix).collect())
        return [each["path"] for each in listed]

    def delete(self, keys: list[str]) -> None:
        for key in keys:
            # The local store raises on a key that is missing, and S3 does not.
            self._attempt(partial(_unless_missing, partial(obstore.delete, self._store, key)))

    def _attempt(self, action: Callable[[], T], attempts: int = _ATTEMPTS) -> T:
        """Every action here can be repeated safely."""
        try:
            return action()
        except (BaseError, OSError) as error:
            fault = _Fault.of(error)
            if not fault.is_time_out or attempts == 1:
                raise ObjectStoreDown(
                    f"The object store failed: {fault.message}",
                    part="object store",
                    is_passing=self._is_remote and fault.is_passing,
                ) from None
        return self._attempt(action, attempts - 1)


class _Fault(NamedTuple):
    """What went wrong. obstore keeps the status and S3's code only in the text of an error."""

    message: str
    code: str | None
    is_time_out: bool
    is_passing: bool

    @classmethod
    def of(cls, error: Exception) -> "_Fault":
        text = str(error)
        status = _find(r"status code: (\d{3})", text)
        code = _find(r"<Code>(\w+)</Code>", text)
        is_time_out = code == "RequestTimeout" or (
            not status and bool(re.search(r"kind: Timeout|TimedOut", text))
        )
        # The rest of S3's answer may repeat the request's key id, signature and session token.
        summary = without_secrets(re.split(r"[<\n]", text)[0]).rstrip(": ")
        details = [code, _find(r"<Message>([^<]*)</Message>", text), "timed out" * is_time_out]
        if status:
            is_passing = is_time_out or status in ("408", "429", "500", "502", "503", "504")
        else:
            is_passing = isinstance(error, GenericError) and "HttpError" in text
        return cls(": ".join([summary, *filter(None, details)]), code, is_time_out, is_passing)


def _find(pattern: str, text: str) -> str | None:
    return found[1] if (found := re.search(pattern, text)) else None


def _unless_missing(action: Callable[[], T]) -> T | None:
    try:
        return action()
    except FileNotFoundError as error:
        if _Fault.of(error).code == "NoSuchBucket":
            raise
        return None
