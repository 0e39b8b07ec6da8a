"""An OpenAI-compatible `/embeddings` endpoint."""

from collections.abc import Iterator, Sequence

import msgspec
import numpy as np
import urllib3
from numpy.typing import NDArray

from pairofcleats import jsontext
from pairofcleats.errors import BackendError, InvalidRequest

# OpenAI allows 8,192 tokens an input, and 2,048 inputs or 300,000 tokens a request. A token is at
# least a byte, so these keep within that with no tokenizer.
_MAX_INPUT_BYTES = 8000
_MAX_BATCH_BYTES = 250_000
_MAX_BATCH = 128

_PASSING = (408, 429, 500, 502, 503, 504)
_RETRY = urllib3.Retry(
    total=5,
    allowed_methods=None,
    status_forcelist=_PASSING,
    backoff_factor=0.25,
    raise_on_status=False,
)


class _Item(msgspec.Struct):
    index: int
    embedding: list[float]


class _Answer(msgspec.Struct):
    data: list[_Item]


class Endpoint:
    def __init__(self, url: str, model: str, key: str) -> None:
        if not url.startswith(("https://", "http://")) or "@" in url.split("/")[2]:
            raise InvalidRequest("The embedding URL must be HTTP(S), with no password in it.")
        if not (key.isascii() and key.isprintable()):
            raise InvalidRequest("The embedding key holds characters that a header cannot.")
        base, mark, query = url.partition("?")
        self._place = base.rstrip("/").removesuffix("/embeddings") + "/embeddings"
        self._url = self._place + mark + query
        self._name, self._key = model, key
        self.model = f"{model}@{jsontext.digest(self._place)[:12]}"
        self._http = urllib3.PoolManager(timeout=urllib3.Timeout(connect=10, read=120))
        self._batch_limit = _MAX_BATCH

    def embed(self, texts: Sequence[str]) -> Iterator[NDArray[np.float32]]:
        inputs = [t.encode()[:_MAX_INPUT_BYTES].decode(errors="ignore") or " " for t in texts]
        while inputs:
            batch, size = [], 0
            for text in inputs[: self._batch_limit]:
                if (size := size + len(text.encode())) > _MAX_BATCH_BYTES:
                    break
                batch.append(text)
            response = self._post(batch)
            if response.status in (400, 413, 422) and len(batch) > 1:
                self._batch_limit = len(batch) // 2  # Other servers have lower limits.
                continue
            yield self._vectors(response, len(batch))
            inputs = inputs[len(batch) :]

    def _post(self, batch: list[str]) -> urllib3.BaseHTTPResponse:
        headers = {"Authorization": f"Bearer {self._key}"} if self._key else {}
        body = {"model": self._name, "input": batch, "encoding_format": "float"}
        try:
            # A redirect would take the code, and perhaps the key, where nobody chose to send it.
            return self._http.request(
                "POST", self._url, json=body, headers=headers, retries=_RETRY, redirect=False
            )
        except urllib3.exceptions.HTTPError as error:
            raise self._failure(
                f"could not be reached ({getattr(error, 'reason', None) or error})", is_passing=True
            ) from None

    def _vectors(self, response: urllib3.BaseHTTPResponse, count: int) -> NDArray[np.float32]:
        if response.status != 200:
            raise self._failure(
                f"answered {response.status}: {response.data.decode(errors='replace')}",
                is_passing=response.status in _PASSING,
            )
        try:
            items = sorted(
                msgspec.json.decode(response.data, type=_Answer).data, key=lambda i: i.index
            )
            vectors = np.array([item.embedding for item in items], np.float32)
        except ValueError as error:
            raise self._failure(f"gave an answer that cannot be read ({error})") from None
        if [item.index for item in items] != list(range(count)) or not vectors.size:
            raise self._failure(f"did not give one vector for each of {count} texts")
        return vectors

    def _failure(self, problem: str, *, is_passing: bool = False) -> BackendError:
        safe = problem.replace(self._key, "***") if self._key else problem
        return BackendError(
            f"The embedding endpoint {self._place} {' '.join(safe.split())[:300]}. "
            "Vectors made so far are kept: run again once it works.",
            part="embedder",
            is_passing=is_passing,
        )
