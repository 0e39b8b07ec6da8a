"""The rules on the index itself. They need no names, so they also judge the Node tool's indexes."""

from collections import Counter
from collections.abc import Iterable, Iterator

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.unreadable import unreadable_hits
from pairofcleats.compare.emit import edges_of
from pairofcleats.compare.extractors import TWO_EXTRACTORS
from pairofcleats.compare.files import FilePair, described, pair_files
from pairofcleats.events import ChunkEvent, Event, LimitEvent
from pairofcleats.graph.codebase import is_source
from pairofcleats.model import IndexReader, Outline
from pairofcleats.summary import Summary
from pairofcleats.versions.version import Version

# In a small index, any honest edit is a large share.
_LEAST_LOSS = {"files": 5, "chunks": 10, "edges": 20}


def incompleteness(summary: Summary, events: Iterable[Event]) -> Iterator[Hit]:
    if summary.truncated:
        kept = f"{summary.totals.emitted_events:,} of its {summary.totals.all_events:,} events"
        yield Hit("incomplete-diff", None, None, None, f"The diff holds only {kept}.", "truncated")
    for event in events:
        if not isinstance(event, LimitEvent):
            continue
        if event.reason == TWO_EXTRACTORS:
            message = f"Changes may be missing: {event.detail}."
            yield Hit("incomplete-diff", event.file, 1, None, message, event.reason, unsure=True)
            continue
        if event.reason != "parse-error":
            message = f"Symbols were not compared in {event.mode}: --{event.reason} was reached."
            yield Hit(
                "incomplete-diff", event.file, 1 if event.file else None, None, message, event.mode
            )


def index_health(evidence: Evidence) -> Iterator[Hit]:
    yield from incompleteness(evidence.summary, evidence.events)
    modes = evidence.summary.modes
    for side, version in zip(("older", "newer"), evidence.versions, strict=True):
        # Before a first commit there is truly nothing, but an index that is empty has failed.
        if (side == "newer" or not version.texts) and _is_empty(evidence, version):
            yield Hit("incomplete-diff", None, None, None, f"The {side} index is empty.", side)
    for mode in modes:
        yield from _losses(evidence, mode, *(version.reader(mode) for version in evidence.versions))


def _is_empty(evidence: Evidence, version: Version) -> bool:
    is_newer = version is evidence.versions[1]
    for event in evidence.events:
        if isinstance(event, ChunkEvent) and (event.after if is_newer else event.before):
            return False
    for reader in map(version.reader, evidence.summary.modes):
        files = sorted(reader.files(frozenset()), key=lambda file: file.path)
        if any(each.chunks for some in (files[:8], files[8:]) for each in reader.outlines(some)):
            return False
    return True


def _losses(
    evidence: Evidence, mode: str, before: IndexReader, after: IndexReader
) -> Iterator[Hit]:
    """Unchanged files count too, where no seal vouches for them: the indexer may have failed."""
    pairs = pair_files(
        before.files(after.seals()), after.files(before.seals()), detect_renames=True
    )
    if evidence.has_names:
        pairs = [pair for pair in pairs if pair.status != "unchanged"]
    old = before.outlines([pair.before for pair in pairs if pair.before])
    new = after.outlines([pair.after for pair in pairs if pair.after])
    lost: Counter[str] = Counter()
    emptied: list[FilePair] = []
    unread: list[FilePair] = []
    for pair in pairs:
        was, now = next(old) if pair.before else None, next(new) if pair.after else None
        if pair.status != "unchanged" and any(map(_has_fault, filter(None, (was, now)))):
            yield from unreadable_hits(pair.path, was, now, evidence.after.code.paths)
        lost.update(_size(was))
        lost.subtract(_size(now))
        if was and now and not now.chunks and not now.parse_error:
            (emptied if was.chunks else unread).append(pair)
    for pair in unread if evidence.has_names else ():
        if is_source(pair.path) and pair.content_differs and _is_regular(pair):
            message = "The file changed, but it is binary or minified, so it was not judged."
            yield Hit("incomplete-diff", pair.path, 1, None, message, "unread", unsure=True)
    for pair in described(emptied, before, after):
        if pair.after and pair.after.size != 0:
            message = f"The file still has content, but lost all its chunks in the {mode} index."
            yield Hit("chunks-lost", pair.path, 1, None, message, mode)
    if evidence.has_names and mode == "prose":
        return  # To delete prose is no regression, and this tool's own reading of it cannot fail.
    yield from _shrinking(evidence, mode, before, lost)


def _shrinking(
    evidence: Evidence, mode: str, before: IndexReader, lost: Counter[str]
) -> Iterator[Hit]:
    if large := [noun for noun, least in _LEAST_LOSS.items() if lost[noun] >= least]:
        files = sorted(before.files(frozenset()), key=lambda file: file.path)
        had = sum(map(_size, before.outlines(files)), Counter[str]())
        for noun in large:
            if (share := lost[noun] / had[noun]) > evidence.settings.max_shrink:
                counts = f"from {had[noun]:,} to {had[noun] - lost[noun]:,}"
                message = f"The {mode} index has {share:.0%} fewer {noun}: {counts}."
                yield Hit("index-shrank", None, None, None, message, f"{mode} {noun} {counts}")


def _has_fault(outline: Outline) -> bool:
    return bool(outline.parse_error or (outline.manifest and outline.manifest.error))


def _is_regular(pair: FilePair) -> bool:
    return pair.after is not None and (pair.after.git_mode or "100").startswith("100")


def _size(outline: Outline | None) -> Counter[str]:
    if outline is None:
        return Counter()
    edges = len(outline.edges) + sum(len(edges_of(chunk)) for chunk in outline.chunks)
    return Counter(files=1, chunks=len(outline.chunks), edges=edges)
