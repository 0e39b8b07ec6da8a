"""Finds a symbol in an older version of its file without parsing all of that.

Most commits to a file leave the symbol's text alone, which a search shows. For most others it is
enough to parse the paragraphs that could define it. Each way gives None where it is not sure.
"""

import re
from functools import cache
from itertools import pairwise

from pairofcleats.compare.v2.changes import changes
from pairofcleats.compare.v2.in_place import match_by_name
from pairofcleats.compare.v2.items import items_of
from pairofcleats.follow.sighting import Sighting, Step, matched
from pairofcleats.follow.sources import Sources
from pairofcleats.git.trees import Entry
from pairofcleats.languages.catalog import line_comment
from pairofcleats.languages.surroundings import LABELS, last_label, left_open
from pairofcleats.versions.parsing import language_for

# A paragraph this short may be a decorator that a blank line parts from its function.
_SHORT_LINES = 3


def by_text(new: Sighting, entry: Entry, text: bytes) -> Step | None:
    """For a symbol that has the same text, between the same lines, in the same place."""
    start, end = _with_neighbours(new)
    window = new.text[start:end]
    at = text.find(window)
    if at < 0 or text.find(window, at + 1) >= 0 or new.text.count(window) > 1:
        return None
    is_at_edge = (start == 0, end == len(new.text))
    if is_at_edge != (at == 0, at + len(window) == len(text)) or text[:at][-1:] not in b"\n":
        return None
    old = new.at(entry, text, text.count(b"\n", 0, at) - new.text.count(b"\n", 0, start))
    old.span = new.span[0] + at - start, new.span[1] + at - start
    if text[:at] == new.text[:start]:
        return Step(old)
    is_in_place = _stands_alike(old, new) and _holders(old) == _holders(new)
    return Step(old) if is_in_place and not _has_crossed(old, new) else None


def by_excerpts(sources: Sources, new: Sighting, entry: Entry, text: bytes) -> Step | None:
    """For a symbol that kept its name."""
    if not new.mentions_in(text):
        return None
    now = sources.outline_of(_excerpt(new.text, new), new.entry)
    chunk = new.find_in(now)
    if now.parse_error or not (chunk and chunk.symbol):
        return None
    again = Sighting(new.entry, new.text, now, chunk)
    if (again.symbol.fingerprints, again.last_line) != (new.symbol.fingerprints, new.last_line):
        return None
    was = sources.outline_of(_excerpt(text, new), entry)
    if was.parse_error:
        return None
    matches = match_by_name(items_of(was.chunks, "", ""), items_of(now.chunks, "", ""))[0]
    match = next((each for each in matches if each[1].chunk is chunk), None)
    if match is None:
        return None
    old = Sighting(entry, text, was, match[0].chunk)
    step = matched(old, again, changes(*match, relations=False, renamed=False))
    # What holds members may have changed in where they stand, which only a whole diff tells.
    is_unsure = (again.members and old.source != new.source) or (
        step.kind is None and _has_crossed(old, new)
    )
    return step if _stands_alike(old, new) and not is_unsure else None


def _comment(symbol: Sighting) -> bytes:
    return line_comment(language_for(symbol.entry)).encode()


def _with_neighbours(symbol: Sighting) -> tuple[int, int]:
    """From the last line before it to the first line of code after it."""
    text, (start, end) = symbol.text, symbol.span
    following = re.compile(rb"(?:\s*%s.*)*\s*.*\n?" % re.escape(_comment(symbol))).match(text, end)
    assert following
    return text[:start].rstrip().rfind(b"\n") + 1, following.end()


def _stands_alike(old: Sighting, new: Sighting) -> bool:
    was, now = (each.text[: each.span[0]] for each in (old, new))
    return left_open(was) == left_open(now) and (
        not new.symbol.parent or last_label(was) == last_label(now)
    )


def _holders(symbol: Sighting) -> list[bytes]:
    """The lines that open the blocks around it, going by indentation."""
    text, found = b"\n" + symbol.text[: symbol.span[0]], []
    end, depth = len(text), len(symbol.margin)
    while depth and (line := _last_line_within(depth).match(text, 0, end)):
        found.append(line[2])
        end, depth = line.start(1), len(line[1])
    return found


@cache
def _last_line_within(depth: int) -> re.Pattern[bytes]:
    return re.compile(rb"(?s:.*)\n([ \t]{0,%d})([\w@].*)" % (depth - 1))


def _has_crossed(old: Sighting, new: Sighting) -> bool:
    """Whether something that may be a sibling is now on the other side of it."""
    if old.text[old.span[1] :] == new.text[new.span[1] :]:
        return False
    heads = re.compile(rb"\n%s(\w.*)" % new.margin).findall
    above, below, now_above, now_below = (
        set(heads(b"\n" + part))
        for each in (old, new)
        for part in (each.text[: each.span[0]], each.text[each.span[1] :])
    )
    return bool(
        _openings(above - now_above) & _openings(now_below - below)
        or _openings(below - now_below) & _openings(now_above - above)
    )


def _openings(heads: set[bytes]) -> set[bytes]:
    """Each up to its last parameter list, which may have changed on the way."""
    return {head.rpartition(b"(")[0] or head for head in heads}


def _excerpt(text: bytes, symbol: Sighting) -> bytes:
    """The text with blank lines for the paragraphs, at the symbol's depth, that do not name it."""
    margin, comment = symbol.margin, re.escape(_comment(symbol))
    gap = rb"\n[ \t]*\n(?=(?:[ \t]*%s.*\n(?:[ \t]*\n)*)*+%s(?!%s)[^\s)\]}{])"
    cuts = [each.end() for each in re.finditer(gap % (comment, margin, comment), text)]
    heads = [at for at in symbol.mentions_in(text) if _may_be_head(text, at, margin)]
    outer = re.compile(rb"\n[ \t]{0,%d}\S" % (len(margin) - 1)) if margin else None
    parts = []
    for start, end in pairwise([0, *cuts, len(text)]):
        paragraph = text[start:end]
        lines = paragraph.count(b"\n")
        is_kept = (
            not start
            or any(start <= at < end for at in heads)
            or (lines <= _SHORT_LINES and not paragraph.rstrip().endswith((b";", b"}")))
            or (outer and (outer.search(paragraph) or any(each in paragraph for each in LABELS)))
        )
        parts.append(paragraph if is_kept else b"\n" * lines)
    return b"".join(parts)


def _may_be_head(text: bytes, at: int, margin: bytes) -> bool:
    """Whether a line is at the margin, or goes on from one that is and that opened no body."""
    start = text.rfind(b"\n", 0, at) + 1
    for line in (start, text.rfind(b"\n", 0, max(0, start - 1)) + 1):
        if text.startswith(margin, line) and not text.startswith(
            (b" ", b"\t", b"\n"), line + len(margin)
        ):
            return line == start or not text[line:start].rstrip().endswith((b"{", b":"))
    return False
