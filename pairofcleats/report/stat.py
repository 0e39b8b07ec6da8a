"""A line for each changed file: its name, its status, or how many of its symbols changed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent
from pairofcleats.report.terminal import colour_of, counted, paint, printable
from pairofcleats.report.wording import FILE_MARKS, MARKS, verb_of

_LONGEST_BAR = 30
# A longer name is not cut, but the others are not padded to it.
_WIDEST_COLUMN = 60


class _File(NamedTuple):
    """`status` is as `git diff --name-status` writes it. A renamed file has two paths."""

    status: str
    paths: tuple[str, ...]


def _changed_files(events: Iterable[Event]) -> list[_File]:
    """In the order of their newer paths."""
    files: dict[str, _File] = {}
    for event in (each for each in events if isinstance(each, FileEvent)):
        # A file that went from code to prose was removed from one and added to the other.
        status = "M" if event.file in files else FILE_MARKS[verb_of(event)]
        if status == "R" and event.before_file:
            similarity = 1 if event.similarity is None else event.similarity
            score = int(round(similarity * 100, 6))
            files[event.file] = _File(f"R{score:03}", (event.before_file, event.file))
        else:
            files[event.file] = _File(status, (event.file,))
    return [files[path] for path in sorted(files)]


def name_rows(events: Iterable[Event], *, with_status: bool) -> Iterator[tuple[str, ...]]:
    for status, paths in _changed_files(events):
        yield (status, *paths) if with_status else paths[-1:]


def stat_lines(events: Iterable[Event]) -> Iterator[str]:
    events = list(events)
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for event in events:
        if isinstance(event, ChunkEvent):
            counts[event.file][verb_of(event)] += 1
    limits = {(each.mode, each.file) for each in events if isinstance(each, LimitEvent)}
    unseen = {file for _, file in limits if file} | {
        each.file for each in events if isinstance(each, FileEvent) and (each.mode, None) in limits
    }
    files = {file.paths[-1]: file for file in _changed_files(events)}
    # With paths, a symbol may have moved to a file that is not among them.
    files |= {path: _File("M", (path,)) for path in {*counts, *unseen} - files.keys()}
    if not files:
        return
    labels = {path: printable(" => ".join(files[path].paths)) for path in sorted(files)}
    width = min(max(map(len, labels.values())), _WIDEST_COLUMN)
    most = max((each.total() for each in counts.values()), default=0)
    for path, label in labels.items():
        marks = _bar(counts[path], most) + paint("!" * (path in unseen), "magenta")
        total = f"{counts[path].total():>{len(str(most))}}"
        yield f" {files[path].status[0]} {label:<{width}} | {total} {marks}".rstrip()
    totals = sum(counts.values(), Counter[str]())
    parts = [f"{counted(len(files), 'file')} changed"]
    parts += [
        f"{counted(totals[verb], 'symbol')} {verb} ({sign})"
        for verb, sign in MARKS.items()
        if totals[verb]
    ]
    parts += [f"{counted(len(unseen), 'file')} not fully compared (!)"] * bool(unseen)
    yield " " + ", ".join(parts)


def _bar(counts: Counter[str], most: int) -> str:
    scale = min(1, _LONGEST_BAR / max(most, 1))
    return "".join(
        paint(sign * max(1, round(counts[verb] * scale)), colour_of(verb))
        for verb, sign in MARKS.items()
        if counts[verb]
    )
