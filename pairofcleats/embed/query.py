"""A search's text, and its vector."""

import sys

from pairofcleats.embed.embedder import STATIC_MODEL, Embedder
from pairofcleats.errors import BackendError
from pairofcleats.forks import Ahead

MAX_QUERY = 4000


class Query:
    """`failure` is set once the embedder is known to be down. It is not asked again."""

    def __init__(self, text: str, embedder: Embedder) -> None:
        self.text = text[:MAX_QUERY].encode(errors="replace").decode()
        self.model = embedder.model
        self._embedder = embedder
        # The bundled model takes long to load, so a child does that while the store is opened.
        must_load = self.model == STATIC_MODEL and "tokenizers" not in sys.modules
        self._make = Ahead(self._embed, bytes).get if must_load else self._embed
        self._vector: bytes | None = None
        self.failure: BackendError | None = None

    def vector(self) -> bytes | None:
        if self._vector is None and self.failure is None:
            try:
                self._vector = self._make()
            except BackendError as error:
                self.failure = error
        return None if self.failure else self._vector

    def _embed(self) -> bytes:
        from pairofcleats.embed.packed import pack

        return pack(next(self._embedder.embed([self.text])))[0]
