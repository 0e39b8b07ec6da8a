"""The events inside one pair of files, gathered as the matching goes on."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from pairofcleats.compare.emit import (
    ContentEvents,
    edges_of,
    logical_key,
    skipped,
    unparsed,
    unreadable,
)
from pairofcleats.compare.extractors import in_terms_of, two_extractors
from pairofcleats.compare.files import FilePair
from pairofcleats.compare.hints import Hints
from pairofcleats.compare.options import Options
from pairofcleats.compare.v2.callers import Edit, edit_of, import_edit
from pairofcleats.compare.v2.changes import changes
from pairofcleats.compare.v2.in_place import displaced, match_by_name, note_places, reordered
from pairofcleats.compare.v2.items import Item, Match, items_of
from pairofcleats.compare.v2.records import name_in_record
from pairofcleats.events import COSMETIC, Event, LimitEvent, Origin
from pairofcleats.languages.roles import GENERATED
from pairofcleats.model import MODULE, Manifest, Outline, has_same_faults


class FileDiff:
    """Matches in place at once, and keeps only the events and the `removed` and `added` items."""

    def __init__(self, mode: str, pair: FilePair, old: Outline, new: Outline, options: Options):
        self.pair = pair
        self.removed: list[Item] = []
        self.added: list[Item] = []
        self.edits: list[Edit] = []
        self.is_substantial = False
        self.hints = _file_hints(pair, old, new)
        self._public: tuple[set[str], set[str]] = set(), set()
        self._options = options
        self._events = ContentEvents(mode, pair.path, with_segments=False)
        self._limit: LimitEvent | None = None
        self._is_explained = False
        self._fallback: tuple[Match, str] | None = None
        count, limit = max(len(old.chunks), len(new.chunks)), options.max_chunks_per_file
        if limit is not None and count > limit:
            self._limit = skipped(mode, pair.path, "max-chunks-per-file", count, limit)
            return
        if (old.parse_error or new.parse_error) and not has_same_faults(old, new):
            self._limit = unreadable(mode, pair.path, old, new)
        if old.extractor != new.extractor and pair.before and pair.after:
            old = in_terms_of(old, new)
            if pair.content_differs:
                self._limit = self._limit or two_extractors(mode, pair.path)
        self._match(old, new)
        was, now = old.manifest or Manifest(""), new.manifest or Manifest("")
        if was.error or now.error:
            self._limit = self._limit or unparsed(mode, pair.path, was.error, now.error)
        elif options.include_relations:
            self._events.dependencies(was.dependencies, now.dependencies)

    @property
    def is_cosmetic(self) -> bool:
        """Whether the file is known to differ in nothing but comments and layout."""
        only_text = self._fallback is not None and self._fallback[1] == "format"
        return only_text and not self.is_substantial and not self._limit

    def record(
        self, matches: Sequence[Match], *, moved: bool = False, renamed: bool = False
    ) -> None:
        """Emit matches whose newer side is here. Unless `moved`, only a new order is a move."""
        relations = self._options.include_relations
        found = {
            new: changes(old, new, relations=relations, renamed=renamed) for old, new in matches
        }
        shuffled = reordered(matches, lambda match: bool(found[match[1]]))
        rehomed, rearranged = displaced(matches, shuffled)
        shuffled |= rehomed
        for old, new in matches:
            if new in rearranged:
                found[new] = changes(
                    old, new, relations=relations, renamed=renamed, rearranged=True
                )
            if found[new] or moved or new in shuffled:
                self._emit(old, new, found[new], moved=moved or new in shuffled)

    def unmatched(
        self,
        old: Item | None,
        new: Item | None,
        hosts: Sequence[Origin],
        merged_into: Origin | None = None,
    ) -> None:
        self.is_substantial = True
        self._note_publicity(old, new)
        before, after = old.chunk if old else None, new.chunk if new else None
        self._events.chunk(
            "added" if new else "removed",
            before,
            after,
            self.pair.former_path,
            hosts=hosts,
            merged_into=merged_into,
        )
        chunk = after or before
        if chunk and self._options.include_relations:
            key, edges = logical_key(chunk, with_segment=False), edges_of(chunk)
            self._events.edges(key, edges if before else (), key, edges if after else ())

    def __iter__(self) -> Iterator[Event]:
        if self._limit:
            yield self._limit
        elif self._fallback and not self.is_substantial:
            # The bytes differ, so something has to say how: it lies between the chunks.
            match, change = self._fallback
            if change == "body" or not self._is_explained:
                self._events.forget(match[1].chunk)
                self._emit(*match, (change,), moved=False)
        self.hints.note_public(self.pair.path, *self._public)
        yield from self._events

    def _match(self, old: Outline, new: Outline) -> None:
        before = self.pair.before
        was = items_of(old.chunks, before.path if before else "", self.pair.path)
        now = items_of(new.chunks, self.pair.path, self.pair.path)
        matches, self.removed, self.added = match_by_name(was, now, name_in_record(was, now))
        if self._limit and (parents := self._drop_doubtful(old, new)):
            # What the parser lost has become part of whatever encloses it.
            matches = [match for match in matches if match[1].name not in parents]
        elif self._options.include_relations:
            self._events.edges("", old.edges, "", new.edges)
        self.record(matches)
        if self.removed or self.added:
            note_places((was, now), matches)
        unmatched = {item.own_name for item in (*self.removed, *self.added)}
        edits = [edit_of(*match, unmatched) for match in matches]
        self.edits = [*filter(None, (*edits, import_edit(self.pair.path, old, new)))]
        modules = [m for m in matches if m[1].is_module and m[0].chunk.symbol and m[1].chunk.symbol]
        if modules and self.pair.content_differs:
            self._fallback = modules[0], "format" if old.tokens == new.tokens else "body"

    def _drop_doubtful(self, old: Outline, new: Outline) -> set[str]:
        """Forget the unmatched items that a syntax error may explain. Gives their parents."""

        def hidden(items: list[Item], other: Outline) -> set[str]:
            if not other.parse_error:
                return set()
            words = None if other.words is None else set(other.words)
            names = {item.own_name for item in items}
            return {n for n in names if words is None or words.issuperset(re.findall(r"[\w$]+", n))}

        doubtful = hidden(self.removed, new) | hidden(self.added, old)
        lost = (item for item in (*self.removed, *self.added) if item.own_name in doubtful)
        parents = {(item.holder.name if item.holder else MODULE) for item in lost}
        self.removed = [item for item in self.removed if item.own_name not in doubtful]
        self.added = [item for item in self.added if item.own_name not in doubtful]
        return parents

    def _emit(self, old: Item, new: Item, found: tuple[str, ...], *, moved: bool) -> None:
        self._is_explained = True
        self._note_publicity(old, new)
        if "modifiers" in found and new.chunk.chunk_id:
            was, now = Counter(old.chunk.modifiers), Counter(new.chunk.modifiers)
            self.hints.modifiers[new.chunk.chunk_id] = list(was - now), list(now - was)
        is_cosmetic = all(change in COSMETIC for change in found)
        self.is_substantial |= moved or not is_cosmetic
        origin = old.path if old.path != new.path else None
        if found and not (is_cosmetic and self._options.ignore_cosmetic):
            self._events.chunk("modified", old.chunk, new.chunk, origin, found)
        elif moved:
            self._events.chunk("moved", old.chunk, new.chunk, origin)
        if "relations" in found:
            key = logical_key(new.chunk, with_segment=False)
            self._events.edges(key, edges_of(old.chunk), key, edges_of(new.chunk))

    def _note_publicity(self, old: Item | None, new: Item | None) -> None:
        for item, public in zip((old, new), self._public, strict=True):
            if item and item.chunk.symbol and item.chunk.symbol.public and item.chunk.chunk_id:
                public.add(item.chunk.chunk_id)


def _file_hints(pair: FilePair, old: Outline, new: Outline) -> Hints:
    hints = Hints()
    if (old.is_generated or not pair.before) and (new.is_generated or not pair.after):
        hints.roles[pair.path] = GENERATED
    if old.besides_imports and old.besides_imports == new.besides_imports:
        was, now = ([(i.module, i.name, i.alias) for i in side.imports] for side in (old, new))
        hints.only_imports.update([pair.path] * (was != now))
    return hints
