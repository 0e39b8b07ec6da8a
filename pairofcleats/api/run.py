"""Computes the diff of two opened versions, or finds it in the registry."""

from collections.abc import Sequence

import msgspec
from msgspec import structs

from pairofcleats.api.result import Diff, reused
from pairofcleats.artifacts.stream import checksum_of
from pairofcleats.cache import clock
from pairofcleats.compare.engine import compare, select_files
from pairofcleats.compare.options import V2, Options
from pairofcleats.errors import InvalidRequest
from pairofcleats.registry.eventlog import FreshEvents
from pairofcleats.registry.inputs import Inputs, make_inputs
from pairofcleats.registry.store import Registry
from pairofcleats.summary import Side, Summary, Tally
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.resolver import Resolver
from pairofcleats.versions.version import Version


def open_sides(
    resolver: Resolver,
    refs: tuple[Ref, Ref],
    modes: Sequence[str],
    options: Options,
    *,
    allow_mismatch: bool,
) -> tuple[Version, Version]:
    file_edges = options.algorithm == V2 and options.include_relations
    before, after = (resolver.open(ref, modes, file_edges=file_edges) for ref in refs)
    if options.all_files and allow_mismatch:  # It is asked for to see a change in the indexer.
        return before, after
    for mode, old in before.config_hashes.items():
        new = after.config_hashes.get(mode, old)
        if old != new and not allow_mismatch and not _exclude_alike(before, after, mode):
            raise InvalidRequest(
                f"The two {mode} indexes were built with different settings (configHash "
                f"{old[:12]} and {new[:12]}), so some changes may come from the indexer. "
                "Pass --allow-mismatch to compare them anyway."
            )
    if before.indexer and after.indexer and before.indexer.extractor != after.indexer.extractor:
        return up_to_date(resolver, (before, after))
    return before, after


def up_to_date(resolver: Resolver, sides: tuple[Version, Version]) -> tuple[Version, Version]:
    """What an earlier release indexed is read again."""
    if all(side.texts for side in sides) or not all(side.is_own for side in sides):
        return sides
    from pairofcleats.versions.upgrade import with_one_extractor

    return with_one_extractor(sides, resolver.workspace)


def _exclude_alike(before: Version, after: Version, mode: str) -> bool:
    """Where one side has only a hash of its settings, the other's are tried against that."""
    if not (before.indexer and after.indexer):
        return False
    return any(
        structs.replace(other, extractor=indexer.extractor).config_hash == side.config_hashes[mode]
        for side, indexer, other in (
            (before, before.indexer, after.indexer),
            (after, after.indexer, before.indexer),
        )
        if other.exclude is not None and indexer.extractor != other.extractor
    )


def run_diff(
    sides: tuple[Version, Version],
    modes: Sequence[str],
    options: Options,
    registry: Registry | None = None,
) -> Diff:
    """With no registry, nothing is stored or reused."""
    if not all(side.is_fixed for side in sides):
        registry = None
    inputs = make_inputs(*sides, modes, options)
    if registry and (stored := registry.reuse(inputs)):
        return reused(stored)
    summary, events = _compute(inputs, *sides, options)
    if not all(side.is_final() for side in sides):
        registry = None
    if registry and (stored := registry.publish(inputs, summary, events)):
        return reused(stored)
    document = msgspec.json.decode(msgspec.json.encode(summary))
    return Diff(summary, document, events, persisted=registry is not None, reused=False)


def _compute(
    inputs: Inputs, before: Version, after: Version, options: Options
) -> tuple[Summary, FreshEvents]:
    created_at = clock.timestamp()
    after.warm_up()
    tally, events, unverified = Tally(), FreshEvents(), 0
    for mode in inputs.modes:
        readers = before.reader(mode), after.reader(mode)
        pairs = select_files(*readers, options)
        if after.reads_pairs and options.max_changed_files is options.max_chunks_per_file is None:
            from pairofcleats.versions.tree_reader import pair_up

            pair_up(*readers, [(p.before, p.after) for p in pairs if p.before and p.after])
        unverified += sum(pair.status == "unsure" for pair in pairs)
        for event in compare(mode, pairs, *readers, options, events.hints):
            tally.add(event)
            if events.count != options.max_events:
                events.append(event)
        if options.algorithm == V2:
            from pairofcleats.api.roles import note_roles

            note_roles(events.hints.roles, pairs, before, after)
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
        unknown_file_modes=msgspec.UNSET if before.has_modes and after.has_modes else True,
        events_checksum=checksum_of(events.blocks()),
    ), events
