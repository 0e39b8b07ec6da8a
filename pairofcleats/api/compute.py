"""Computes a diff, or finds it in the registry."""

from collections.abc import Iterable

import msgspec

from pairofcleats.api.arguments import given, require_counts
from pairofcleats.api.result import Diff
from pairofcleats.artifacts.stream import checksum_of
from pairofcleats.cache import clock
from pairofcleats.cache.eventlog import FreshEvents
from pairofcleats.cache.inputs import Inputs, make_inputs
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.cache.refs import parse_ref
from pairofcleats.cache.registry import Registry, StoredDiff
from pairofcleats.cache.resolve import locate
from pairofcleats.cache.version import Version
from pairofcleats.compare.engine import compare, select_files
from pairofcleats.compare.options import Options
from pairofcleats.errors import InvalidRequest
from pairofcleats.model import parse_modes
from pairofcleats.summary import Side, Summary, Tally


def compute_diff(
    from_ref: str,
    to_ref: str,
    *,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    modes: str | Iterable[str] | None = None,
    detect_renames: bool | None = None,
    include_relations: bool | None = None,
    max_changed_files: int | None = None,
    max_chunks_per_file: int | None = None,
    max_events: int | None = None,
    all_files: bool = False,
    allow_mismatch: bool = False,
    persist: bool | None = None,
    persist_unsafe: bool = False,
    wait_ms: int = DEFAULT_WAIT_MS,
) -> Diff:
    """Compare two refs, as `index diff compute` does.

    An argument left at None comes from the repository's settings, or else has its default.
    """
    require_counts(
        max_changed_files=max_changed_files,
        max_chunks_per_file=max_chunks_per_file,
        max_events=max_events,
        wait_ms=wait_ms,
    )
    refs = parse_ref(from_ref), parse_ref(to_ref)
    project = open_project(repo, cache_dir)
    defaults = project.settings.indexing.diffs.compute
    chosen = parse_modes(defaults.modes if modes is None else modes)
    options = Options(
        algorithm="semantic-v1",
        detect_renames=given(detect_renames, defaults.detect_renames),
        include_relations=given(include_relations, defaults.include_relations),
        max_changed_files=given(max_changed_files, defaults.max_changed_files),
        max_chunks_per_file=given(max_chunks_per_file, defaults.max_chunks_per_file),
        max_events=given(max_events, defaults.max_events),
        all_files=all_files,
    )
    before, after = (locate(ref, project.cache).open(chosen) for ref in refs)
    if not allow_mismatch:
        _require_same_config(before, after)
    storable = persist_unsafe or all(ref.kind != "path" for ref in refs)
    stores = storable and given(persist, defaults.persist or persist_unsafe)
    registry = Registry(project.cache, wait_ms) if stores else None

    inputs = make_inputs(before, after, chosen, options)
    if registry and (stored := registry.reuse(inputs)):
        return _reused(stored)
    summary, events = _run(inputs, before, after, options)
    if registry and (stored := registry.publish(inputs, summary, events.blocks())):
        return _reused(stored)
    document = msgspec.json.decode(msgspec.json.encode(summary))
    return Diff(summary, document, events, persisted=stores, reused=False)


def _reused(stored: StoredDiff) -> Diff:
    return Diff(stored.summary, stored.document, stored.events, persisted=True, reused=True)


def _require_same_config(before: Version, after: Version) -> None:
    for mode, old in before.config_hashes.items():
        new = after.config_hashes.get(mode, old)
        if old != new:
            raise InvalidRequest(
                f"The two {mode} indexes were built with different settings (configHash "
                f"{old[:12]} and {new[:12]}), so some changes may come from the indexer. "
                "Pass --allow-mismatch to compare them anyway."
            )


def _run(
    inputs: Inputs, before: Version, after: Version, options: Options
) -> tuple[Summary, FreshEvents]:
    created_at = clock.timestamp()
    tally, events, unverified = Tally(), FreshEvents(), 0
    for mode in inputs.modes:
        readers = before.reader(mode), after.reader(mode)
        pairs = select_files(*readers, options)
        unverified += sum(pair.status == "unsure" for pair in pairs)
        for event in compare(mode, pairs, *readers, options):
            tally.add(event)
            if events.count != options.max_events:
                events.append(event)
    totals = tally.totals(emitted=events.count)
    return Summary(
        diff_id=inputs.diff_id,
        kind=inputs.kind,
        created_at=created_at,
        from_side=Side(before.ref, before.identity_hash),
        to_side=Side(after.ref, after.identity_hash),
        modes=inputs.modes,
        modes_summary={mode: tally.of_mode(mode) for mode in inputs.modes},
        truncated=totals.emitted_events < totals.all_events,
        totals=totals,
        unverified_files=unverified,
        events_checksum=checksum_of(events.blocks()),
    ), events
