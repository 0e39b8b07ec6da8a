"""`impact`: who uses a symbol or a change, and which tests can reach it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pairofcleats.api.arguments import as_list, warn_in_python
from pairofcleats.api.comparison import Comparison, Request, open_comparison
from pairofcleats.api.impact import affected, change_of, require_own, root_of
from pairofcleats.api.paths import verify_paths
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.errors import InvalidRequest, NotFound, Warn
from pairofcleats.findings import Selection, Subject
from pairofcleats.graph.names import Names
from pairofcleats.graph.pair import graphs_of
from pairofcleats.graph.selection import Change, select
from pairofcleats.graph.tree import Root, grow
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import FUNCTIONS, Place
from pairofcleats.model import MODULE, Progress
from pairofcleats.report.caveats import caveats
from pairofcleats.versions.refs import parse_argument
from pairofcleats.versions.resolver import Resolver

MAX_DEPTH = 50


def find_impact(
    old: str | None = None,
    new: str | None = None,
    *,
    symbol: str | None = None,
    depth: int = 1,
    staged: bool = False,
    paths: str | Iterable[str] = (),
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> list[Subject]:
    """The users of each symbol that changed between two revisions, as `impact` shows them.

    With `symbol`, which is `NAME` or `FILE:NAME`, they are the users of that in the work tree.
    """
    if not 1 <= depth <= MAX_DEPTH:
        raise InvalidRequest(f"The depth must be from 1 to {MAX_DEPTH}, and it is {depth}.")
    request = _request(old, new, staged, paths, repo, cache_dir)
    if symbol is not None:
        with _work_tree(request, progress) as graphs:
            return grow(*graphs, _named(graphs[1], symbol), depth)
    with _compared(request, progress, warn) as comparison:
        for caveat in caveats(comparison.diff.summary):
            warn(caveat)
        roots = [root_of(event) for event in affected(comparison)]
        roots = [root for root in roots if _is_symbol(root.places[-1])]
        return grow(*graphs_of(comparison.before, comparison.after), roots, depth)


def select_tests(
    old: str | None = None,
    new: str | None = None,
    *,
    symbol: str | None = None,
    staged: bool = False,
    paths: str | Iterable[str] = (),
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> Selection:
    """The test files that can reach a change or a `symbol`, as `impact --tests` prints them."""
    request = _request(old, new, staged, paths, repo, cache_dir)
    if symbol is not None:
        with _work_tree(request, progress) as graphs:
            places = [root.places[0] for root in _named(graphs[1], symbol)]
            early = {p.path for p in places if graphs[1].chunks(p)[0].kind not in FUNCTIONS}
            return select(*graphs, Change(places, early, []))
    with _compared(request, progress, warn) as comparison:
        before, after = graphs_of(comparison.before, comparison.after)
        return select(before, after, change_of(comparison, before, after))


def _request(
    old: str | None,
    new: str | None,
    staged: bool,
    paths: str | Iterable[str],
    repo: StrPath | None,
    cache_dir: StrPath | None,
) -> Request:
    return Request(
        old=old,
        new=new,
        staged=staged,
        paths=as_list(paths),
        repo=repo,
        cache_dir=cache_dir,
        persist=False,
    )


@contextmanager
def _compared(request: Request, progress: Progress | None, warn: Warn) -> Iterator[Comparison]:
    with open_comparison(request, progress, for_graph=True) as comparison:
        require_own(comparison)
        verify_paths(comparison, request.paths, warn, strict=True)
        yield comparison


@contextmanager
def _work_tree(request: Request, progress: Progress | None) -> Iterator[tuple[Names, Names]]:
    if request.old or request.new or request.staged or request.paths:
        raise InvalidRequest("A symbol is looked up in the work tree. Give no revision or path.")
    project = open_project(request.repo, request.cache_dir, whole_repo=True)
    with Resolver(project, progress, detailed=True) as resolver:
        version = resolver.open(parse_argument("worktree"), ["code"], file_edges=True)
        yield graphs_of(version, version)


def _is_symbol(place: Place) -> bool:
    return place.name != MODULE and catalog.is_code(catalog.language_of(place.path))


def _named(names: Names, written: str) -> list[Root]:
    """Those with that full name, or if there are none, those whose name ends so."""
    path, _, name = written.replace("::", ".").rpartition(":")
    word, ending = name.rpartition(".")[2], f"/{path.removeprefix('./')}"
    holders = sorted(names.code.holding([word] if word else []))
    found = [
        Root([place], chunk.signature, chunk.range.start_line or 1)
        for file in names.code.read(p for p in holders if not path or f"/{p}".endswith(ending))
        for chunk in file.outline.chunks
        if _is_symbol(place := Place(file.path, chunk.name or ""))
        and f".{place.name}".endswith(f".{name}")
    ]
    if not found:
        where = path or "the work tree"
        raise NotFound(f'There is no symbol "{name}" in {where}. Give NAME or FILE:NAME.')
    return [root for root in found if root.places[0].name == name] or found
