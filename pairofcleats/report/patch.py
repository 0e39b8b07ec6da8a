"""A symbol's source diff, in unified form, and the words that changed in it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from pairofcleats.events import ChunkEvent

Patches = Mapping[ChunkEvent, Sequence[str]]

CONTEXT_LINES = 3

# The start and end of each stretch of a line that changed.
Marks = list[tuple[int, int]]

_WORD = re.compile(r"\w+|\S")
# Comparing words takes time by the square of their number, and marks on a rewrite say nothing.
_MAX_WORDS = 600
_LEAST_KEPT = 0.4


def unified(
    old: Sequence[tuple[int, str]], new: Sequence[tuple[int, str]], context: int = CONTEXT_LINES
) -> list[str]:
    """Hunks of two lists of numbered lines. Their headers give line numbers in the files."""
    from difflib import SequenceMatcher

    matcher = SequenceMatcher(None, [text for _, text in old], [text for _, text in new])
    lines = []
    for hunk in matcher.get_grouped_opcodes(context):
        was, now = old[hunk[0][1] : hunk[-1][2]], new[hunk[0][3] : hunk[-1][4]]
        lines.append(
            f"@@ -{was[0][0] if was else 0},{len(was)} +{now[0][0] if now else 0},{len(now)} @@"
        )
        for tag, old_from, old_to, new_from, new_to in hunk:
            mark = " " if tag == "equal" else "-"
            lines += [mark + text for _, text in old[old_from:old_to]]
            lines += [f"+{text}" for _, text in new[new_from:new_to] if tag != "equal"]
    return lines


def word_marks(lines: Sequence[str]) -> Iterator[Marks]:
    """For each line of a patch, what differs from the lines that it replaces or gives way to."""
    for is_change, group in groupby(lines, lambda line: line[0] in "-+"):
        block = list(group)
        old, new = ([line for line in block if line[0] == sign] for sign in "-+")
        yield from _marks(old, new) if is_change and old and new else ([] for _ in block)


def _marks(old: list[str], new: list[str]) -> list[Marks]:
    from difflib import SequenceMatcher

    marks: list[Marks] = [[] for _ in (*old, *new)]
    was, now = _words(old, 0), _words(new, len(old))
    if max(len(was), len(now)) > _MAX_WORDS:
        return marks
    matcher = SequenceMatcher(None, [w[3] for w in was], [w[3] for w in now], autojunk=False)
    if sum(each.size for each in matcher.get_matching_blocks()) < _LEAST_KEPT * min(
        len(was), len(now)
    ):
        return marks
    for tag, old_from, old_to, new_from, new_to in matcher.get_opcodes():
        for words in (was[old_from:old_to], now[new_from:new_to]) if tag != "equal" else ():
            for line, group in groupby(words, lambda word: word[0]):
                run = list(group)
                marks[line].append((run[0][1], run[-1][2]))
    return marks


def _words(lines: list[str], first: int) -> list[tuple[int, int, int, str]]:
    """Each with the number of its line, its start and its end. White space is no word."""
    return [
        (number, *match.span(), match[0])
        for number, line in enumerate(lines, first)
        for match in _WORD.finditer(line, 1)
    ]


def pieces(line: str, marks: Marks) -> list[str]:
    """The line cut at its marks, so that every second piece is one that changed."""
    cuts = [0, *(at for mark in marks for at in mark), len(line)]
    return [line[start:end] for start, end in pairwise(cuts)]
