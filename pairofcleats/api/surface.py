"""A version's public API, as the gate sees it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from pairofcleats.api.arguments import as_list
from pairofcleats.api.run import up_to_date
from pairofcleats.cache.location import StrPath, locate, open_project
from pairofcleats.errors import NoIndex, NotFound
from pairofcleats.graph.codebase import one_version
from pairofcleats.graph.names import Names
from pairofcleats.graph.packages import Packages
from pairofcleats.graph.surface import describe_api
from pairofcleats.model import Progress
from pairofcleats.pathspec import Pathspec
from pairofcleats.versions.refs import parse_argument
from pairofcleats.versions.resolver import Resolver


@contextmanager
def open_packages(
    ref: str, repo: StrPath | None, cache_dir: StrPath | None, progress: Progress | None = None
) -> Iterator[Packages]:
    parsed = parse_argument(ref)
    project = open_project(repo, cache_dir, whole_repo=parsed.in_git)
    with Resolver(project, progress) as resolver:
        version = resolver.open(parsed, ["code"], file_edges=True)
        if not version.is_own:
            raise NoIndex(
                f"{parsed} is an index of the Node tool, which does not say what is public."
            )
        reader = up_to_date(resolver, (version, version))[0].reader("code")
        yield Packages(Names(one_version(reader)), project.settings.check.api)


def chosen_sources(packages: Packages, ref: str, paths: Sequence[str]) -> Pathspec:
    """Refuses paths that choose nothing, since an empty API would look like an answer."""
    is_chosen, sources = Pathspec(paths), packages.names.code.paths
    if unknown := is_chosen.unmatched(sources):
        raise NotFound(f'{ref} has no source file at "{unknown[0]}". Check the path.')
    if paths and not any(map(is_chosen, sources)):
        raise NotFound(f"The paths exclude every source file of {ref}. Exclude less.")
    return is_chosen


def public_api(
    ref: str, paths: str | Iterable[str], repo: StrPath, cache_dir: StrPath | None
) -> list[str]:
    paths = as_list(paths)
    with open_packages(ref, repo, cache_dir) as packages:
        lines = describe_api(packages, chosen_sources(packages, ref, paths))
    if not (lines or paths) and parse_argument(ref).kind == "worktree":
        top, git_variables = locate(repo)
        if not (git_variables or (top / ".git").exists()):
            raise NotFound(
                f"{top} has no public name, and is not in a git repository. "
                "Name the project's folder with `repo`, or with pytest's --rootdir."
            )
    return lines
