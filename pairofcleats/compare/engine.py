"""Compares one mode of two versions: first their files, then what is in them."""

from collections.abc import Iterator

from pairofcleats.compare.files import FilePair, pair_files
from pairofcleats.compare.hints import Hints
from pairofcleats.compare.options import V2, Options
from pairofcleats.compare.selection import PathFilter
from pairofcleats.compare.v1 import compare_v1
from pairofcleats.events import Event
from pairofcleats.model import IndexReader


def select_files(before: IndexReader, after: IndexReader, options: Options) -> list[FilePair]:
    """The files that the diff has to look at, in path order."""
    old, new = before.files(after.seals()), after.files(before.seals())
    pairs = pair_files(old, new, detect_renames=options.detect_renames)
    return [pair for pair in pairs if options.all_files or pair.status != "unchanged"]


def compare(
    mode: str,
    pairs: list[FilePair],
    before: IndexReader,
    after: IndexReader,
    options: Options,
    hints: Hints | None = None,
) -> Iterator[Event]:
    """`semantic-v2` adds to `hints` as it goes."""
    if options.algorithm == V2:
        from pairofcleats.compare.v2.engine import compare_v2

        events = compare_v2(mode, pairs, before, after, options, hints or Hints())
    else:
        events = compare_v1(mode, pairs, before, after, options)
    # Paths choose among the results, because a chunk may have come from any file that changed.
    return filter(PathFilter(options.paths), events) if options.paths else events
