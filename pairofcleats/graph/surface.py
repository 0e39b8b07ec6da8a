"""A version's public API: the names that its users can reach."""

from collections.abc import Callable, Iterator

from pairofcleats.graph.names import Names
from pairofcleats.languages.codebase import FUNCTIONS, NAMESPACE, CodeFile, Place, join
from pairofcleats.languages.layout import is_shipped

_NOT_NAMES = ("ImplDeclaration", "TestDeclaration")


def is_public_file(names: Names, path: str) -> bool:
    modules = names.modules(path)
    return bool(modules and is_shipped(path, names.code.paths) and modules.is_public_module(path))


def offered(names: Names, file: CodeFile, seen: frozenset[str] = frozenset()) -> list[str]:
    """A file's public top-level names, those that it passes on with a `*` included."""
    modules = names.modules(file.path)
    found = list(modules.offered(file)) if modules else []
    stars = [
        i for i in file.imports("") if modules and i.name == "*" and modules.re_exports(file, i)
    ]
    targets = (names.module_of(file.path, each) for each in stars)
    for inner in names.code.read(t.path for t in targets if isinstance(t, Place)):
        if inner.path not in seen:
            found += [n for n in offered(names, inner, seen | {file.path}) if n != "default"]
    return list(dict.fromkeys(found))


def public_members(names: Names, owner: Place, seen: frozenset[Place] = frozenset()) -> list[str]:
    """Inherited ones too. The owner may be private where it is defined, and be passed on.

    Of a namespace, only those in the same file.
    """
    own, modules = names.code.get(owner.path), names.modules(owner.path)
    if own is None or modules is None:
        return []
    found = []
    # What is defined inside a function is local, unlike what is assigned to it afterwards.
    bodies = [c.range for c in names.chunks(owner) if c.kind in FUNCTIONS]
    for file in [own] if own.has(owner.name, NAMESPACE) else names.homes(owner):
        for name in file.members(owner.name):
            chunks = file.named[join(owner.name, name)]
            chunks = [
                c for c in chunks if not any(at.start <= c.range.start < at.end for at in bodies)
            ]
            if any(c.symbol and c.symbol.exposed and c.kind not in _NOT_NAMES for c in chunks):
                found.append(name)
    assigned = modules.attributes(own, owner.name, modules.constructors)
    found += sorted(name for name in assigned if name[0] != "_")
    for base in names.bases(owner):
        if isinstance(base, Place) and base not in seen and len(seen) < 50:
            inherited = public_members(names, base, seen | {owner})
            found += [name for name in inherited if name != base.own_name]  # Not its constructor.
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

    shipped = (
        p for p in sorted(names.code.paths) if in_paths(p) and is_shipped(p, names.code.paths)
    )
    return sorted(
        {
            line
            for file in names.code.read(shipped)
            if is_public_file(names, file.path)
            for line in lines(file.path, Place(file.path), "", offered(names, file))
        }
    )
