"""Runs the passes of `semantic-v2` over one mode."""

from collections.abc import Iterator

from pairofcleats.compare.emit import skipped
from pairofcleats.compare.files import FilePair, count_modified, described
from pairofcleats.compare.hints import Hints
from pairofcleats.compare.options import Options
from pairofcleats.compare.v2.callers import Edit, edit_of
from pairofcleats.compare.v2.extractions import extracted, inlined
from pairofcleats.compare.v2.file_diff import FileDiff
from pairofcleats.compare.v2.file_diffs import FileDiffs
from pairofcleats.compare.v2.relocated import Relocations
from pairofcleats.compare.v2.renames import similar_files
from pairofcleats.events import Event
from pairofcleats.model import IndexReader, Outline


def compare_v2(
    mode: str,
    pairs: list[FilePair],
    before: IndexReader,
    after: IndexReader,
    options: Options,
    hints: Hints,
) -> Iterator[Event]:
    count, limit = count_modified(pairs), options.max_changed_files
    if limit is not None and count > limit:
        yield skipped(mode, None, "max-changed-files", count, limit)
        yield from (p.event(mode) for p in described(pairs, before, after) if p.changed)
        return
    diffs = FileDiffs(_match_in_place(mode, pairs, before, after, options))
    _match_across(diffs.unsettled, diffs.edits)
    for pair in described(diffs.pairs(), before, after):
        diff = diffs.pop(pair.path)
        is_edit = pair.status == "modified" and not pair.mode_differs
        hidden = options.ignore_cosmetic and is_edit and diff.is_cosmetic
        if pair.changed and not hidden:
            yield pair.event(mode, with_similarity=True)
        yield from diff
        hints.update(diff.hints)


def _match_in_place(
    mode: str, pairs: list[FilePair], before: IndexReader, after: IndexReader, options: Options
) -> Iterator[FileDiff]:
    old = before.outlines([pair.before for pair in pairs if pair.before])
    new = after.outlines([pair.after for pair in pairs if pair.after])
    removed: dict[str, Outline] = {}
    added: dict[str, Outline] = {}
    for pair in pairs:
        if pair.before and pair.after:
            yield FileDiff(mode, pair, next(old), next(new), options)
        elif pair.before:
            removed[pair.path] = next(old)
        else:
            added[pair.path] = next(new)
    by_path = {pair.path: pair for pair in pairs}
    for source, target, share in similar_files(removed, added) if options.detect_renames else ():
        pair = FilePair(target, "renamed", by_path[source].before, by_path[target].after, share)
        yield FileDiff(mode, pair, removed.pop(source), added.pop(target), options)
    for path in (*removed, *added):
        sides = removed.pop(path, Outline()), added.pop(path, Outline())
        yield FileDiff(mode, by_path[path], *sides, options)


def _match_across(diffs: dict[str, FileDiff], edits: list[Edit]) -> None:
    relocations = Relocations(
        [item for path in sorted(diffs) for item in diffs[path].removed],
        [item for path in sorted(diffs) for item in diffs[path].added],
        edits,
    )
    for diff in diffs.values():
        diff.is_substantial |= bool(diff.removed or diff.added)
    for old, new in relocations.found:
        diffs[new.pair].record([(old, new)], moved=True, renamed=old.own_name != new.own_name)
    for family in relocations.followers:
        for path in dict.fromkeys(new.pair for _, new in family):
            diffs[path].record([match for match in family if match[1].pair == path])
    removed, added = relocations.removed, relocations.added
    names = {item.own_name for item in (*removed, *added)}
    edits = [*edits, *filter(None, (edit_of(*match, names) for match in relocations.matches))]
    hosts = inlined(removed, edits) | extracted(added, edits)
    for item in removed:
        diffs[item.pair].unmatched(item, None, hosts.get(item, ()), relocations.merged.get(item))
    for item in added:
        diffs[item.pair].unmatched(None, item, hosts.get(item, ()))
