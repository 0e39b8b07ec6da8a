"""What `diff` and `check` compare: git's way of naming two sides, and defaults for people."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

from msgspec import Struct, structs

from pairofcleats.api.arguments import given, require_counts
from pairofcleats.api.result import Diff
from pairofcleats.api.run import open_sides, run_diff, up_to_date
from pairofcleats.cache.location import Project, StrPath, open_project
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.compare.options import V2, Options, require_algorithm
from pairofcleats.errors import InvalidRequest, NoIndex, NotFound
from pairofcleats.model import SOURCE_MODES, Progress, parse_modes
from pairofcleats.registry.store import Registry
from pairofcleats.versions.ranges import parse_range
from pairofcleats.versions.refs import Ref, parse_ref
from pairofcleats.versions.resolver import Resolver
from pairofcleats.versions.version import Version


class Comparison(Struct, frozen=True):
    """A diff, with its two sides still open. `names` are theirs as the user typed them."""

    diff: Diff
    before: Version
    after: Version
    resolver: Resolver
    names: tuple[str, str] | None = None
    # The diff is of these alone, if there are any.
    paths: Sequence[str] = ()


class Request(Struct, frozen=True, kw_only=True):
    """`merged` are commits that the newer side took in, and for which `check` does not blame it.

    With `no_index`, `old` and `new` are two files or folders.
    """

    old: str | None = None
    new: str | None = None
    staged: bool = False
    no_index: bool = False
    merged: Sequence[str] = ()
    paths: Sequence[str] = ()
    repo: StrPath | None = None
    cache_dir: StrPath | None = None
    modes: str | Iterable[str] | None = None
    algorithm: str = V2
    max_changed_files: int | None = None
    max_chunks_per_file: int | None = None
    max_events: int | None = None
    ignore_cosmetic: bool = False
    include_relations: bool = True
    detect_renames: bool = True
    allow_mismatch: bool = False
    persist: bool | None = None
    wait_ms: int = DEFAULT_WAIT_MS


@contextmanager
def open_comparison(
    request: Request, progress: Progress | None, *, for_graph: bool = False
) -> Iterator[Comparison]:
    """Unless it is `for_graph`, files are read only as far as the diff needs."""
    require_counts(
        max_changed_files=request.max_changed_files,
        max_chunks_per_file=request.max_chunks_per_file,
        max_events=request.max_events,
        wait_ms=request.wait_ms,
    )
    options = Options(
        algorithm=require_algorithm(request.algorithm),
        detect_renames=request.detect_renames,
        include_relations=request.include_relations,
        max_changed_files=request.max_changed_files,
        max_chunks_per_file=request.max_chunks_per_file,
        max_events=request.max_events,
        ignore_cosmetic=request.ignore_cosmetic,
        paths=tuple(sorted(set(request.paths))),
    )
    opener = _of_plain_files if request.no_index else _of_refs
    with opener(request, options, progress, for_graph) as comparison:
        yield structs.replace(comparison, paths=options.paths)


@contextmanager
def _of_refs(
    request: Request, options: Options, progress: Progress | None, for_graph: bool
) -> Iterator[Comparison]:
    typed = parse_range(request.old, request.new, staged=request.staged)
    (old, new), (old_name, new_name) = typed.refs, typed.names
    in_git = old.in_git or new.in_git
    project = open_project(request.repo, request.cache_dir, whole_repo=in_git)
    persist = given(request.persist, project.settings.indexing.diffs.persists)
    stores = persist and "path" not in (old.kind, new.kind)
    registry = Registry(project.cache, request.wait_ms) if stores else None
    detailed = for_graph or options.algorithm != V2 or not (old.is_source and new.is_source)
    with Resolver(project, progress, detailed=detailed) as resolver:
        if for_graph and old.is_source and new.is_source:
            resolver.workspace.parser.hold_outlines()
        if typed.merge_base or typed.parent:
            old, old_name = typed.older_in(resolver.workspace.repository)
        modes = _shared(resolver, old, new) if request.modes is None else parse_modes(request.modes)
        sides = open_sides(
            resolver, (old, new), modes, options, allow_mismatch=request.allow_mismatch
        )
        diff = run_diff(sides, modes, options, registry)
        sides = up_to_date(resolver, sides) if for_graph else sides
        yield Comparison(diff, *sides, resolver, (old_name, new_name))


@contextmanager
def _of_plain_files(
    request: Request, options: Options, progress: Progress | None, for_graph: bool
) -> Iterator[Comparison]:
    from pairofcleats.versions.plain_files import plain_sides

    if request.old is None or request.new is None or request.staged:
        raise InvalidRequest("--no-index takes two files or folders, and no --staged.")
    project = open_project(request.repo, request.cache_dir)
    # What a repository excludes says nothing about files that were asked for by name.
    project = structs.replace(project, settings=structs.replace(project.settings, exclude=()))
    before, after, names = plain_sides(request.old, request.new, project.cache)
    modes = SOURCE_MODES if request.modes is None else parse_modes(request.modes)
    with Resolver(project, progress, detailed=for_graph or options.algorithm != V2) as resolver:
        old, new = (resolver.workspace.open_plain(tree, modes) for tree in (before, after))
        yield Comparison(run_diff((old, new), modes, options), old, new, resolver, names)


@contextmanager
def reopen(diff: Diff, project: Project, progress: Progress | None) -> Iterator[Comparison | None]:
    """A stored diff with its two sides, or None if they can no longer be read as they were."""
    modes, sides = diff.summary.modes, []
    with Resolver(project, progress) as resolver:
        with suppress(InvalidRequest, NotFound, NoIndex):
            for end in Registry(project.cache).endpoints(diff.id):
                side = resolver.open(parse_ref(end.lasting_ref), modes, file_edges=True)
                if end.had_builds(side.identity.build_id_by_mode):
                    sides.append(side)
        if len(sides) == 2:
            yield Comparison(diff, *up_to_date(resolver, (sides[0], sides[1])), resolver)
        else:
            yield None


def _shared(resolver: Resolver, old: Ref, new: Ref) -> Sequence[str]:
    modes: Sequence[str] = SOURCE_MODES
    for ref in (old, new):
        offered = resolver.modes(ref)
        modes = [mode for mode in modes if mode in offered]
        if not modes:
            raise NoIndex(
                f"{old} and {new} share neither a code nor a prose index. Check the refs."
            )
    return modes
