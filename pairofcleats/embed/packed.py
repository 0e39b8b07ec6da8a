"""Vectors as they are stored: of length one, in half precision, little-endian."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pairofcleats.errors import PairOfCleatsError


def pack(vectors: NDArray[np.float32]) -> list[bytes]:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    return [row.tobytes() for row in (vectors / np.maximum(lengths, 1e-12)).astype("<f2")]


def unpack(packed: Sequence[bytes]) -> NDArray[np.float32]:
    if len(set(map(len, packed))) > 1:
        raise PairOfCleatsError(
            "The model now gives vectors of another length. Run `sync --force`."
        )
    return np.frombuffer(b"".join(packed), "<f2").reshape(len(packed), -1).astype(np.float32)


def nearest(query: bytes, packed: Sequence[bytes], limit: int) -> list[tuple[int, float]]:
    """The indexes of the closest vectors, with their cosines, the best first."""
    matrix = unpack([query, *packed])
    cosines = np.einsum("ij,j->i", matrix[1:], matrix[0])
    order = np.argsort(-cosines, kind="stable")[:limit]
    return [(int(at), float(cosines[at])) for at in order if cosines[at] > 0]
