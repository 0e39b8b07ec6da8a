"""`index packages`: the package graph of a version."""

from pairofcleats.api.arguments import warn_in_python
from pairofcleats.build.builds import latest_is_own
from pairofcleats.build.packages import Package, read_packages
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.errors import NoIndex, Warn
from pairofcleats.versions.refs import Ref, default_source, parse_argument
from pairofcleats.versions.resolver import Resolver


def list_packages(
    ref: str | None = None,
    *,
    dependents: str | None = None,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    warn: Warn = warn_in_python,
) -> list[Package]:
    """The packages of a ref or revision, or only those that depend on the name `dependents`.

    The default is `latest` if this product built it, and otherwise the work tree.
    """
    chosen = None if ref is None else parse_argument(ref)
    project = open_project(repo, cache_dir, whole_repo=bool(chosen and chosen.in_git))
    chosen = chosen or (Ref("latest") if latest_is_own(project.cache) else default_source(project))
    with Resolver(project) as resolver:
        version = resolver.open(chosen, ["code"], file_edges=True)
        if not version.is_own:
            raise NoIndex(
                f"{chosen} is an index of the Node tool, which has no packages. Name a revision."
            )
        packages = read_packages(version.reader("code"), warn)
    return [each for each in packages if dependents is None or each.depends_on(dependents)]
