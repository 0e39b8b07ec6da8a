"""Compares one mode of two versions: first their files, then what is in them."""

from collections.abc import Iterator

from pairofcleats.compare.files import FilePair, pair_files
from pairofcleats.compare.options import Options
from pairofcleats.compare.v1 import compare_v1
from pairofcleats.events import Event
from pairofcleats.model import IndexReader


def select_files(before: IndexReader, after: IndexReader, options: Options) -> list[FilePair]:
    """The files that the diff has to look at, in path order."""
    shared = before.seals() & after.seals()
    pairs = pair_files(
        before.files(shared), after.files(shared), detect_renames=options.detect_renames
    )
    return [pair for pair in pairs if options.all_files or pair.status != "unchanged"]


def compare(
    mode: str, pairs: list[FilePair], before: IndexReader, after: IndexReader, options: Options
) -> Iterator[Event]:
    return compare_v1(mode, pairs, before, after, options)
