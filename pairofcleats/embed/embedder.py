"""The protocol, and the choice of an embedder.

Only the environment makes that choice. A repository's settings file must not, or a clone could
send its reader's code and key wherever it liked.
"""

import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Protocol

from pairofcleats.errors import InvalidRequest

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Vectors = NDArray[np.float32]

URL, MODEL, KEY = (f"PAIROFCLEATS_EMBED_{name}" for name in ("URL", "MODEL", "KEY"))
STATIC_MODEL = "wordllama/l2_supercat_256#1"


class Embedder(Protocol):
    @property
    def model(self) -> str:
        """Equal only where vectors can be compared."""

    def embed(self, texts: Sequence[str]) -> Iterator["Vectors"]:
        """A row for each text, in order. Someone is waiting, so a failure comes soon."""

    def embed_patiently(self, texts: Sequence[str]) -> Iterator[tuple["Vectors", bool]]:
        """The same for a sync, which waits out rate limits, and saves each batch as it comes.

        With a batch comes whether its texts had to be shortened for the model.
        """


class _Static:
    model = STATIC_MODEL

    def embed(self, texts: Sequence[str]) -> Iterator["Vectors"]:
        from pairofcleats.embed.static import embed

        yield embed(texts)

    def embed_patiently(self, texts: Sequence[str]) -> Iterator[tuple["Vectors", bool]]:
        return ((vectors, False) for vectors in self.embed(texts))


def configured_embedder() -> Embedder:
    url, model = os.environ.get(URL), os.environ.get(MODEL)
    if not url and not model:
        return _Static()
    if not (url and model):
        raise InvalidRequest(f"Only one of {URL} and {MODEL} is set. Set both, or neither.")
    from pairofcleats.embed.endpoint import Endpoint

    return Endpoint(url, model, os.environ.get(KEY, "").strip())
