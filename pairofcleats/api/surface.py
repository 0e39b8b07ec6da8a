"""A version's public API, as the gate sees it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pairofcleats.api.arguments import as_list
from pairofcleats.api.run import up_to_date
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.errors import NoIndex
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


def public_api(
    ref: str, paths: str | Iterable[str], repo: StrPath, cache_dir: StrPath | None
) -> list[str]:
    with open_packages(ref, repo, cache_dir) as packages:
        return describe_api(packages, Pathspec(as_list(paths)))
