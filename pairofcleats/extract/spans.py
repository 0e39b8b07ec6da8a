"""Stretches of a file's text, by their byte offsets."""

from bisect import bisect_left

from pairofcleats.languages.notes import Span


def within(spans: list[Span], start: int, end: int) -> list[Span]:
    """Those of the sorted `spans` that start from `start` and before `end`."""
    return spans[bisect_left(spans, (start, 0)) : bisect_left(spans, (end, 0))] if spans else []


def without(text: bytes, spans: list[Span], start: int, end: int) -> bytes:
    """A stretch of the text, less those of the sorted `spans` that start in it."""
    if not spans:
        return text[start:end]
    pieces = []
    for skip_start, skip_end in within(spans, start, end):
        pieces.append(text[start:skip_start])
        start = max(start, skip_end)
    return b" ".join([*pieces, text[start:end]])
