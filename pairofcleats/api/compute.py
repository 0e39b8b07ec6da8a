"""`index diff compute`: the diff of two refs, with the specification's defaults."""

from collections.abc import Iterable

from pairofcleats.api.arguments import given, require_counts
from pairofcleats.api.result import Diff
from pairofcleats.api.run import open_sides, run_diff
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.compare.options import V1, Options, require_algorithm
from pairofcleats.model import Progress, parse_modes
from pairofcleats.registry.store import Registry
from pairofcleats.versions.refs import parse_ref
from pairofcleats.versions.resolver import Resolver


def compute_diff(
    from_ref: str,
    to_ref: str,
    *,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    modes: str | Iterable[str] | None = None,
    algorithm: str = V1,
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
    progress: Progress | None = None,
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
    project = open_project(repo, cache_dir, whole_repo=any(ref.in_git for ref in refs))
    settings = project.settings.indexing.diffs
    defaults = settings.compute
    chosen = parse_modes(defaults.modes if modes is None else modes)
    options = Options(
        algorithm=require_algorithm(algorithm),
        detect_renames=given(detect_renames, defaults.detect_renames),
        include_relations=given(include_relations, defaults.include_relations),
        max_changed_files=given(max_changed_files, defaults.max_changed_files),
        max_chunks_per_file=given(max_chunks_per_file, defaults.max_chunks_per_file),
        max_events=given(max_events, settings.event_limit),
        all_files=all_files,
    )
    storable = persist_unsafe or all(ref.kind != "path" for ref in refs)
    stores = storable and given(persist, settings.persists or persist_unsafe)
    registry = Registry(project.cache, wait_ms) if stores else None
    with Resolver(project, progress) as resolver:
        sides = open_sides(resolver, refs, chosen, options, allow_mismatch=allow_mismatch)
        return run_diff(sides, chosen, options, registry)
