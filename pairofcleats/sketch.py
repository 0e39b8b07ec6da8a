"""Small summaries of sets, from which the overlap of two sets can be estimated.

A sketch holds the smallest hashes of a set's members. A set with no more members than that is
held whole, and its overlaps are exact.
"""

import struct
from collections.abc import Iterable, Set

# Few hashes tell whether two files are alike. It takes more to find one function within another.
SMALL, LARGE = 48, 256


def pack(hashes: Iterable[int], size: int = LARGE) -> bytes:
    """A sketch of 32-bit hashes."""
    distinct = dict.fromkeys(hashes)
    smallest = sorted(distinct)[:size] if len(distinct) > size else distinct
    return struct.pack(f"<{len(smallest)}I", *smallest)


def unpack(sketch: bytes) -> frozenset[int]:
    return frozenset(struct.unpack_from(f"<{len(sketch) // 4}I", sketch))


def known_to(*sketches: Set[int]) -> int:
    """Above the largest hash of a full sketch, it says nothing about its set."""
    full = (each for each in sketches if len(each) == SMALL or len(each) >= LARGE)
    return min(map(max, full), default=1 << 32)


def similarity(one: Set[int], other: Set[int]) -> float:
    """The share of the two sets that is common to both (Dice's coefficient), from 0 to 1."""
    limit, total = known_to(one, other), len(one) + len(other)
    if limit < 1 << 32:
        total = sum(value <= limit for side in (one, other) for value in side)
    return 2 * len(one & other) / total if total else 0
