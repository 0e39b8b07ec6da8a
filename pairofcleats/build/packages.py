"""The package graph of one version."""

from msgspec import Struct

from pairofcleats.errors import Warn
from pairofcleats.git.blobs import MAX_LOADED_BYTES
from pairofcleats.languages.catalog import MANIFESTS, package_key
from pairofcleats.model import File, IndexReader, Manifest, Outline


class Requirement(Struct, frozen=True):
    """A dependency. It is `internal` if a package of this version has its name."""

    name: str
    version: str
    scope: str
    internal: bool


class Package(Struct, frozen=True, kw_only=True):
    name: str
    ecosystem: str
    version: str | None
    manifest: str
    dependencies: tuple[Requirement, ...]

    def depends_on(self, name: str) -> bool:
        wanted = package_key(self.ecosystem, name)
        return any(package_key(self.ecosystem, each.name) == wanted for each in self.dependencies)


def read_packages(reader: IndexReader, warn: Warn) -> list[Package]:
    """By manifest path. Installed copies under `node_modules` are not the project's packages."""
    files = sorted(
        (f for f in reader.files(frozenset()) if _gives_package(f.path)), key=lambda f: f.path
    )
    manifests: dict[str, Manifest] = {}
    for file, outline in zip(files, reader.outlines(files), strict=True):
        if problem := _problem(reader, file, outline):
            warn(broken_manifest(file.path, problem))
        elif outline.manifest:
            manifests[file.path] = outline.manifest
    known = {package_key(each.ecosystem, each.name) for each in manifests.values() if each.name}
    return [
        Package(
            name=each.name,
            ecosystem=each.ecosystem,
            version=each.version,
            manifest=path,
            dependencies=tuple(
                Requirement(
                    d.name, d.version, d.scope, package_key(each.ecosystem, d.name) in known
                )
                for d in each.dependencies
            ),
        )
        for path, each in manifests.items()
        if each.name
    ]


def _problem(reader: IndexReader, file: File, outline: Outline) -> str | None:
    """An outline has no manifest at all if the file was too large to load, or the parser died."""
    if outline.manifest:
        return outline.manifest.error
    if outline.parse_error:
        return outline.parse_error
    return "it is too large" if (reader.describe([file])[0].size or 0) > MAX_LOADED_BYTES else None


def _gives_package(path: str) -> bool:
    *folders, name = path.split("/")
    return name in MANIFESTS and "node_modules" not in folders


def broken_manifest(path: str, problem: str) -> str:
    return f"{path} gives no package, because it cannot be read: {problem}."
