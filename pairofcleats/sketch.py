"""Small summaries of sets, from which the overlap of two sets can be estimated.

A sketch holds the smallest hashes of a set's members. A set with no more members than that is
held whole, and its overlaps are exact.
"""

import struct
from collections.abc import Iterable, Set

SIZE = 48


def pack(hashes: Iterable[int]) -> bytes:
    """A sketch of 32-bit hashes."""
    smallest = sorted(set(hashes))[:SIZE]
    return struct.pack(f"<{len(smallest)}I", *smallest)


def unpack(sketch: bytes) -> frozenset[int]:
    return frozenset(struct.unpack_from(f"<{len(sketch) // 4}I", sketch))


def similarity(one: Set[int], other: Set[int]) -> float:
    """The share of the two sets that is common to both (Dice's coefficient), from 0 to 1."""
    # Above the largest hash of a full sketch, it says nothing about its set.
    known_to = min((max(side) for side in (one, other) if len(side) >= SIZE), default=1 << 32)
    total = sum(value <= known_to for side in (one, other) for value in side)
    return 2 * len(one & other) / total if total else 0
