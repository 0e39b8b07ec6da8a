"""Shortens long names and signatures, and keeps the part that tells each from the others."""

from collections.abc import Iterable
from itertools import pairwise
from os.path import commonprefix

MAX_WIDTH = 120
_GAP = "..."
_CONTEXT = 20


def told_apart(texts: Iterable[str], width: int = MAX_WIDTH) -> dict[str, str]:
    """By text, a form of about `width` characters at most."""
    ordered = sorted(set(texts))
    shared = dict.fromkeys(ordered, 0)
    for one, other in pairwise(ordered):
        if max(len(one), len(other)) > width:
            common = len(commonprefix([one, other]))
            shared[one], shared[other] = max(shared[one], common), common
    return {text: " ".join(_around(text, shared[text], width).split()) for text in ordered}


def _around(text: str, difference: int, width: int) -> str:
    """Its start, its end, and the stretch in which it first differs from its likest neighbour."""
    if len(text) <= width:
        return text
    part = width // 3
    start = max(0, difference - part // 4)
    if start <= part:
        return text[: 2 * part] + _GAP + text[-part:]
    if start >= len(text) - 2 * part:
        return text[:part] + _GAP + text[-2 * part :]
    return _GAP.join([text[:part], text[start : start + part], text[-part:]])


def around_difference(old: str, new: str) -> tuple[str, str]:
    """Long ones lose what they share at both ends, apart from a few words."""
    if max(len(old), len(new)) > MAX_WIDTH:
        head = len(commonprefix([old, new]))
        tail = len(commonprefix([old[head:][::-1], new[head:][::-1]]))
        start = old.rfind(" ", 0, max(0, head - _CONTEXT)) + 1
        end = old.find(" ", len(old) - tail + _CONTEXT)
        cut = len(old) - end if end >= 0 else 0
        old, new = (
            _GAP * bool(start) + each[start : len(each) - cut] + _GAP * bool(cut)
            for each in (old, new)
        )
    short = told_apart([old, new], 3 * MAX_WIDTH // 2)
    return short[old], short[new]
