"""A version's public API: the names that its users can reach."""

from collections.abc import Callable, Iterator

from pairofcleats.graph.codebase import Source, join
from pairofcleats.graph.dialect import Dialect, Place
from pairofcleats.graph.names import Names
from pairofcleats.graph.paths import is_shipped

_FUNCTIONS = ("FunctionDeclaration", "MethodDeclaration")
_NOT_NAMES = ("ImplDeclaration", "TestDeclaration")


def public_files(names: Names) -> Iterator[tuple[Source, Dialect]]:
    for path, source in names.code.sources.items():
        dialect = names.dialect(path)
        if dialect and is_shipped(path, names.code.files) and dialect.is_public_module(path):
            yield source, dialect


def offered(names: Names, source: Source, seen: frozenset[str] = frozenset()) -> list[str]:
    """A file's public top-level names, those that it passes on with a `*` included."""
    dialect = names.dialect(source.path)
    found = list(dialect.offered(source)) if dialect else []
    for each in source.imports(""):
        if dialect and each.name == "*" and dialect.re_exports(source, each):
            module = names.module_of(source.path, each)
            inner = names.code.sources.get(module.path) if isinstance(module, Place) else None
            if inner and inner.path not in seen:
                found += [n for n in offered(names, inner, seen | {source.path}) if n != "default"]
    return list(dict.fromkeys(found))


def public_members(names: Names, owner: Place, seen: frozenset[Place] = frozenset()) -> list[str]:
    """Inherited ones too. The owner may be private where it is defined, and be passed on."""
    found = []
    # What is defined inside a function is local, unlike JavaScript's `f.prototype.member`.
    bodies = [c.range for c in names.chunks(owner) if c.kind in _FUNCTIONS]
    for source in names.homes(owner):
        for name in source.members(owner.name):
            chunks = source.named[join(owner.name, name)]
            chunks = [
                c for c in chunks if not any(at.start <= c.range.start < at.end for at in bodies)
            ]
            if any(c.symbol and c.symbol.exposed and c.kind not in _NOT_NAMES for c in chunks):
                found.append(name)
    found += sorted(name for name in names.attributes(owner, "__init__") if name[0] != "_")
    for base in names.bases(owner):
        if isinstance(base, Place) and base not in seen and len(seen) < 50:
            own_name = base.name.rpartition(".")[2]  # A constructor is not inherited.
            found += [
                name for name in public_members(names, base, seen | {owner}) if name != own_name
            ]
    return list(dict.fromkeys(found))


def describe_api(names: Names, in_paths: Callable[[str], bool]) -> list[str]:
    """One line a public symbol: its file, its name and its signature."""

    def lines(path: str, owner: Place, prefix: str, members: list[str]) -> Iterator[str]:
        for name in members:
            found, label = names.member(owner, name), f"{path}: {join(prefix, name)}"
            chunks = names.chunks(found) if isinstance(found, Place) else ()
            yield from [f"{label}: {chunk.signature}" for chunk in chunks] or [label]
            if isinstance(found, Place) and found.name and prefix.count(".") < 10:
                yield from lines(path, found, join(prefix, name), public_members(names, found))

    return sorted(
        {
            line
            for source, _ in public_files(names)
            if in_paths(source.path)
            for line in lines(source.path, Place(source.path), "", offered(names, source))
        }
    )
