"""`semantic-v1`: chunks pair within a file, by id and then by logical key."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter

from pairofcleats.compare.emit import ContentEvents, edges_of, logical_key, skipped, unparsed
from pairofcleats.compare.extractors import in_terms_of, two_extractors
from pairofcleats.compare.files import FilePair, count_modified, described
from pairofcleats.compare.options import Options
from pairofcleats.events import Event
from pairofcleats.model import Chunk, IndexReader, Outline

_KEYS: tuple[Callable[[Chunk], str | None], ...] = (attrgetter("chunk_id"), logical_key)


def compare_v1(
    mode: str, pairs: list[FilePair], before: IndexReader, after: IndexReader, options: Options
) -> Iterator[Event]:
    inspected = [pair for pair in pairs if pair.before and pair.after]
    count = count_modified(pairs)
    if options.max_changed_files is not None and count > options.max_changed_files:
        yield skipped(mode, None, "max-changed-files", count, options.max_changed_files)
        inspected = []
    paths = {pair.path for pair in inspected}
    old = before.outlines([pair.before for pair in inspected if pair.before])
    new = after.outlines([pair.after for pair in inspected if pair.after])
    for pair in described(pairs, before, after):
        if pair.changed:
            yield pair.event(mode)
        if pair.path in paths:
            was, now = next(old), next(new)
            if was.extractor != now.extractor:
                was = in_terms_of(was, now)
                yield from [two_extractors(mode, pair.path)] * pair.content_differs
            yield from _compare_file(mode, pair, was, now, options)


def _compare_file(
    mode: str, pair: FilePair, was: Outline, now: Outline, options: Options
) -> Iterator[Event]:
    if was.parse_error or now.parse_error:
        yield unparsed(mode, pair.path, was.parse_error, now.parse_error)
        return
    old, new = was.chunks, now.chunks
    count, limit = max(len(old), len(new)), options.max_chunks_per_file
    if limit is not None and count > limit:
        yield skipped(mode, pair.path, "max-chunks-per-file", count, limit)
        return
    events = ContentEvents(mode, pair.path)
    former_path = pair.former_path
    for key in _KEYS:
        matches, old, new = _match_unique(old, new, key)
        for before, after in matches:
            if before == after:
                continue
            if changes := _changes(before, after, options):
                events.chunk("modified", before, after, former_path, changes)
            elif before.range != after.range:
                events.chunk("moved", before, after, former_path)
            if options.include_relations and before.edges != after.edges:
                events.edges(logical_key(before), before.edges, logical_key(after), after.edges)
    # Rows that repeat both keys pair with nothing, yet one that both sides hold did not change.
    old_left, new_left = Counter(old), Counter(new)
    for chunk in (old_left - new_left).elements():
        events.chunk("removed", chunk, None, former_path)
    for chunk in (new_left - old_left).elements():
        events.chunk("added", None, chunk, former_path)
    yield from events


def _match_unique(
    old: Sequence[Chunk], new: Sequence[Chunk], key: Callable[[Chunk], str | None]
) -> tuple[list[tuple[Chunk, Chunk]], list[Chunk], list[Chunk]]:
    """The pairs whose key is unique on each side, and what is left of both sides."""
    old_keys, new_keys = list(map(key, old)), list(map(key, new))
    shared = _unique(old_keys) & _unique(new_keys)
    partners = dict(zip(new_keys, new, strict=True))
    keyed = list(zip(old_keys, old, strict=True))
    return (
        [(chunk, partners[value]) for value, chunk in keyed if value in shared],
        [chunk for value, chunk in keyed if value not in shared],
        [chunk for value, chunk in zip(new_keys, new, strict=True) if value not in shared],
    )


def _unique(keys: list[str | None]) -> set[str | None]:
    distinct = set(keys)
    if len(distinct) < len(keys):
        distinct = {value for value, count in Counter(keys).items() if count == 1}
    return distinct - {None, ""}


def _changes(old: Chunk, new: Chunk, options: Options) -> tuple[str, ...]:
    differs = {
        "kind": (old.kind or "") != (new.kind or ""),
        "name": (old.name or "") != (new.name or ""),
        "signature": old.signature != new.signature or old.params != new.params,
        "modifiers": old.modifiers != new.modifiers,
        "body": old.span_hash and new.span_hash and old.span_hash != new.span_hash,
        "relations": options.include_relations
        and old.edges != new.edges
        and edges_of(old) != edges_of(new),
    }
    return tuple([change for change, applies in differs.items() if applies])
