"""A version's public API: the names that its users can reach."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from pairofcleats.graph.names import Names
from pairofcleats.graph.packages import Packages, contracts_of
from pairofcleats.languages.codebase import FUNCTIONS, NAMESPACE, CodeFile, Place, Resolution, join
from pairofcleats.languages.contracts import Side, has
from pairofcleats.model import Chunk

_NOT_NAMES = ("ImplDeclaration", "TestDeclaration")
_MAX_DEPTH = 10


class Entry(NamedTuple):
    """A public name, in the file that offers it. It has no `chunks` if it is defined elsewhere."""

    path: str
    name: str
    found: Resolution
    chunks: Sequence[Chunk]


def offered(names: Names, file: CodeFile, seen: frozenset[str] = frozenset()) -> list[str]:
    """A file's public top-level names, those that it passes on with a `*` included."""
    modules = names.modules(file.path)
    found = (
        [*modules.offered(file), *contracts_of(names, file.path).ambient(file)] if modules else []
    )
    hidden = [each for each in file.imports("") if each.internal]
    found = [n for n in found if n in file.named or all(n != (i.alias or i.name) for i in hidden)]
    stars = [
        i for i in file.imports("") if modules and i.name == "*" and modules.re_exports(file, i)
    ]
    targets = (names.module_of(file.path, each) for each in stars if not each.internal)
    for target in (each for each in targets if isinstance(each, Place)):
        if target.name:
            found += public_members(names, target)
        elif target.path not in seen and (inner := names.code.get(target.path)):
            found += [n for n in offered(names, inner, seen | {file.path}) if n != "default"]
    return [name for name in dict.fromkeys(found) if name != "_" or name in file.named]


def look_up(names: Names, path: str, name: str) -> Resolution:
    file = names.code.get(path)
    if file and name in file.named and name in contracts_of(names, path).ambient(file):
        return Place(path, name)
    return names.member(Place(path), name)


def is_internal(names: Names, found: Resolution) -> bool:
    """Whether a mark takes it out of the API."""
    if not isinstance(found, Place):
        return False
    chunks, contracts = names.chunks(found), contracts_of(names, found.path)
    return bool(chunks) and all(contracts.is_internal(names, found, each) for each in chunks)


def public_members(names: Names, owner: Place) -> Sequence[str]:
    """Inherited ones too. The owner may be private where it is defined, and be passed on.

    Of a namespace, only those in the same file.
    """
    return names.listed(("public", owner), lambda: _public_members(names, owner))


def _public_members(names: Names, owner: Place) -> list[str]:
    own, modules = names.code.get(owner.path), names.modules(owner.path)
    if own is None or modules is None:
        return []
    is_namespace = own.has(owner.name, NAMESPACE)
    homes = [own] if is_namespace else names.homes(owner)
    found = [
        n for file in homes for n in file.members(owner.name) if _exposed(names, owner, file, n)
    ]
    assigned = modules.attributes(own, owner.name, modules.constructors)
    found += sorted(name for name in assigned if name[0] != "_")
    passed_on = (
        each
        for each in own.imports(owner.name)
        if is_namespace and each.exported and not each.internal
    )
    for each in passed_on:
        target = names.module_of(own.path, each) if each.name == "*" else None
        if isinstance(target, Place) and target.name:
            found += public_members(names, target)
        found += [modules.local_name(each)] * (each.name != "*" and each.alias != "_")
    for base in names.bases(owner):
        if isinstance(base, Place):
            inherited = public_members(names, base)
            found += [name for name in inherited if name != base.own_name]  # Not its constructor.
    return list(dict.fromkeys(found))


def _exposed(names: Names, owner: Place, file: CodeFile, name: str) -> list[Side]:
    own, place = names.chunks(owner), Place(file.path, join(owner.name, name))
    # What is defined inside a function is local, unlike what is assigned to it afterwards.
    bodies = [each.range for each in own if each.kind in FUNCTIONS]
    is_final, contracts = any(has(each, "final") for each in own), contracts_of(names, file.path)
    return [
        Side(names, place, chunk)
        for chunk in file.named.get(place.name, ())
        if chunk.symbol and chunk.symbol.exposed and chunk.kind not in _NOT_NAMES
        if not any(at.start <= chunk.range.start < at.end for at in bodies)
        if not (is_final and "protected" in chunk.modifiers)
        if not contracts.is_internal(names, place, chunk)
    ]


def overloads(names: Names, owner: Place, name: str) -> list[Side]:
    """Every public member of a name that a type has, wherever it is defined. Its own come first."""
    family = [owner, *sorted(names.ancestors(owner))] if name != owner.own_name else [owner]
    return [
        side
        for each in family
        for file in names.homes(each)
        for side in _exposed(names, each, file, name)
    ]


def entries(packages: Packages, in_paths: Callable[[str], bool]) -> Iterator[Entry]:
    names = packages.names

    def walk(path: str, prefix: str, name: str, found: Resolution) -> Iterator[Entry]:
        if is_internal(names, found):
            return
        chunks = names.chunks(found) if isinstance(found, Place) else ()
        yield Entry(path, join(prefix, name), found, chunks)
        if isinstance(found, Place) and found.name and prefix.count(".") < _MAX_DEPTH:
            for member in public_members(names, found):
                yield from walk(path, join(prefix, name), member, names.member(found, member))

    wanted = [path for path in sorted(names.code.paths) if in_paths(path) and packages.is_api(path)]
    for file in names.code.read(wanted):
        for name in offered(names, file):
            yield from walk(file.path, "", name, look_up(names, file.path, name))


def membership(packages: Packages, offering: Iterable[str]) -> Callable[[Place], bool]:
    """Tells whether a symbol is API, by its own file or through one of the `offering` files."""
    names = packages.names
    paths = [path for path in sorted(offering) if path in names.code.paths]
    tops = {
        look_up(names, file.path, name)
        for file in names.code.read(list(filter(packages.is_api, paths)))
        for name in offered(names, file)
    }

    def is_api(place: Place) -> bool:
        symbols = [each.symbol for each in names.chunks(place) if each.symbol]
        if is_internal(names, place):
            return False
        if place in tops:
            return True
        for symbol in (each for each in symbols if each.exposed and each.parent):
            owner = Place(place.path, symbol.parent)
            if owner != place and (chunks := names.chunks(owner)):
                return all(each.kind not in FUNCTIONS for each in chunks) and is_api(owner)
        return any(each.public for each in symbols) and packages.is_api(place.path)

    return is_api


def describe_api(packages: Packages, in_paths: Callable[[str], bool]) -> list[str]:
    """One line a public symbol: its file, its name and its signature."""
    return sorted(
        {
            f"{each.path}: {each.name}{signature}"
            for each in entries(packages, in_paths)
            for signature in [f": {chunk.signature}" for chunk in each.chunks] or [""]
        }
    )
