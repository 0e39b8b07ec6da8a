"""A version's public API, as lines of text."""

from collections.abc import Iterable

from pairofcleats.api.arguments import as_list
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.errors import NoIndex
from pairofcleats.graph.codebase import one_version
from pairofcleats.graph.names import Names
from pairofcleats.graph.surface import describe_api
from pairofcleats.pathspec import Pathspec
from pairofcleats.versions.refs import parse_argument
from pairofcleats.versions.resolver import Resolver


def public_api(
    ref: str, paths: str | Iterable[str], repo: StrPath, cache_dir: StrPath | None
) -> list[str]:
    parsed = parse_argument(ref)
    with Resolver(open_project(repo, cache_dir, whole_repo=parsed.in_git)) as resolver:
        version = resolver.open(parsed, ["code"], file_edges=True)
        if not version.is_own:
            raise NoIndex(
                f"{parsed} is an index of the Node tool, which does not say what is public."
            )
        names = Names(one_version(version.reader("code")))
        return describe_api(names, Pathspec(as_list(paths)))
