"""An OpenAI-compatible `/embeddings` endpoint."""

import re
from collections.abc import Iterator, Sequence

import msgspec
import numpy as np
import urllib3
from numpy.typing import NDArray
from urllib3 import BaseHTTPResponse

from pairofcleats import jsontext
from pairofcleats.embed.batching import MAX_TEXT_BYTES, Batching
from pairofcleats.embed.retries import FOR_A_QUERY, FOR_A_SYNC, Patience, Retries, asked_wait
from pairofcleats.errors import BackendError, InvalidRequest

# Every model takes this much, so a refusal of it has another cause.
_MIN_TEXT_BYTES = 100
# llama.cpp, and servers built on it, answer 500 to a text that is too long.
_TOO_LONG = re.compile(rb"too large to process|exceeds.{0,30}context")


class _Item(msgspec.Struct):
    embedding: list[float]
    index: int | None = None  # Gemini leaves out a 0.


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
        self._secrets = [secret for secret in (query, key) if secret]
        self.model = f"{model}@{jsontext.digest(self._place)[:12]}"
        self._http = urllib3.PoolManager()
        self._batching = Batching()

    def embed(self, texts: Sequence[str]) -> Iterator[NDArray[np.float32]]:
        return (vectors for vectors, _ in self._embed(texts, FOR_A_QUERY))

    def embed_patiently(self, texts: Sequence[str]) -> Iterator[tuple[NDArray[np.float32], bool]]:
        return self._embed(texts, FOR_A_SYNC)

    def _embed(
        self, texts: Sequence[str], patience: Patience
    ) -> Iterator[tuple[NDArray[np.float32], bool]]:
        inputs = [text.encode()[:MAX_TEXT_BYTES] or b" " for text in texts]
        done = 0
        while batch := self._batching.take(inputs, done):
            response = self._post(batch, patience)
            is_refused = _may_be_too_large(response)
            if is_refused and len(batch) > 1:
                self._batching.refused(len(batch))
                continue
            if is_refused:
                response = self._post_shorter(batch[0], response, patience)
            yield self._vectors(response, len(batch)), is_refused
            self._batching.accepted()
            done += len(batch)

    def _post_shorter(
        self, text: bytes, response: BaseHTTPResponse, patience: Patience
    ) -> BaseHTTPResponse:
        size = refused = len(text)
        while _may_be_too_large(response) and size > _MIN_TEXT_BYTES:
            refused, size = size, size * 2 // 3
            response = self._post([text[:size]], patience)
        if response.status == 200:
            self._batching.found_too_long(refused)
        return response

    def _post(self, batch: list[bytes], patience: Patience) -> BaseHTTPResponse:
        texts = [text.decode(errors="ignore") for text in batch]  # A cut may split a character.
        retries = Retries(patience)
        while True:
            try:
                response = self._http.request(
                    "POST",
                    self._url,
                    json={"model": self._name, "input": texts, "encoding_format": "float"},
                    headers={"Authorization": f"Bearer {self._key}"} if self._key else {},
                    timeout=urllib3.Timeout(connect=5, read=patience.answer),
                    retries=False,
                    # It would take the code, and perhaps the key, where nobody chose to send it.
                    redirect=False,
                )
            except urllib3.exceptions.HTTPError as error:
                is_passing = not isinstance(error, ValueError)  # That is a malformed URL.
                if is_passing and retries.wait():
                    continue
                problem = f"could not be reached ({error})"
                raise self._failure(problem, is_passing=is_passing) from None
            if not _is_passing(response) or not retries.wait(
                is_rate_limit=response.status == 429, asked=asked_wait(response.headers)
            ):
                return response

    def _vectors(self, response: BaseHTTPResponse, count: int) -> NDArray[np.float32]:
        if response.status != 200:
            raise self._failure(
                f"answered {response.status}: {response.data.decode(errors='replace')}",
                is_passing=_is_passing(response),
            )
        try:
            items = msgspec.json.decode(response.data, type=_Answer).data
            with np.errstate(over="raise"):
                vectors = np.array([item.embedding for item in items], np.float32)
        except (ValueError, FloatingPointError) as error:
            raise self._failure(f"gave an answer that cannot be read ({error})") from None
        is_numbered = any(item.index is not None for item in items)
        indexes = [(item.index or 0) if is_numbered else at for at, item in enumerate(items)]
        if sorted(indexes) != list(range(count)) or not vectors.size:
            raise self._failure(f"did not give one vector for each of {count} texts")
        return vectors[np.argsort(indexes)]

    def _failure(self, problem: str, *, is_passing: bool = False) -> BackendError:
        for secret in self._secrets:
            problem = problem.replace(secret, "***")
        return BackendError(
            f"The embedding endpoint {self._place} {' '.join(problem.split())[:300]}. "
            "Vectors made so far are kept: run again once it works.",
            part="embedder",
            is_passing=is_passing,
        )


def _may_be_too_large(response: BaseHTTPResponse) -> bool:
    if response.status == 500:
        return bool(_TOO_LONG.search(response.data))
    return response.status in (400, 413, 422)


def _is_passing(response: BaseHTTPResponse) -> bool:
    if response.status == 429:
        return b"insufficient_quota" not in response.data  # OpenAI's code for an unpaid account.
    is_busy = response.status == 408 or (response.status >= 500 and response.status != 501)
    return is_busy and not _may_be_too_large(response)
