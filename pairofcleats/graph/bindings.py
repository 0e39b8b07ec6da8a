"""Which names a change to one file may give another meaning or another shape."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from msgspec import structs

from pairofcleats.graph.names import Names
from pairofcleats.languages.codebase import FUNCTIONS, NAMESPACE, CodeFile, Place
from pairofcleats.model import MODULE, Chunk


class Edits(NamedTuple):
    """Full names. What is `rebound` may resolve elsewhere, and what is `reshaped` stays put."""

    rebound: set[str]
    reshaped: set[str]
    added: set[str]


def edits(before: Names, after: Names, path: str) -> Edits:
    was, now = before.code.get(path), after.code.get(path)
    old, new = _bindings(before, was), _bindings(after, now)
    rebound = {name for name in old if old[name] != new.get(name)}
    added = new.keys() - old.keys()
    if _doubts(before, was) != _doubts(after, now):
        module = Place(path)
        seen, shown = _in_sight(before, was, set()), _in_sight(after, now, set())
        rebound |= {
            n for n in seen if not now or before.member(module, n) != after.member(module, n)
        }
        added |= shown - seen
    old_shapes, new_shapes = _shapes(was), _shapes(now)
    reshaped = {name for name in old_shapes if old_shapes[name] != new_shapes.get(name)}
    if was and now and (was.outline.exports is None) != (now.outline.exports is None):
        reshaped |= _in_sight(before, was, set())
    return Edits(rebound, reshaped, added)


def _bindings(names: Names, file: CodeFile | None) -> dict[str, set[Hashable]]:
    """For each name, all in the file that decides what it resolves to, and what its members do."""
    found: defaultdict[str, set[Hashable]] = defaultdict(set)
    modules = names.modules(file.path) if file else None
    if file is None or modules is None:
        return found
    for name, chunk in _symbols(file):
        found[name].add((chunk.kind, *(edge for edge in chunk.edges if edge.type == "extends")))
    for each in file.outline.imports:
        if each.name != "*" and (not each.scope or file.has(each.scope, NAMESPACE)):
            name = ".".join(filter(None, (each.scope, modules.local_name(each))))
            found[name].add(
                (each.module, each.name, each.alias, each.exported, each.deferred, each.internal)
            )
    for exported, local in file.outline.exports or ():
        found[exported].add(local)
    for name in file.binds(""):
        found[name].add(None)
    return found


def _doubts(names: Names, file: CodeFile | None) -> Hashable:
    """All in a file that bears on names that it does not bind itself."""
    modules = names.modules(file.path) if file else None
    if file is None or modules is None:
        return None
    stars = tuple((i.module, i.scope, i.exported) for i in file.outline.imports if i.name == "*")
    has_catch_all = modules.catch_all in file.members("")
    return stars, file.opaque, has_catch_all, modules.exports_members_of_default(file)


def _in_sight(names: Names, file: CodeFile | None, seen: set[str]) -> set[str]:
    """The top-level names that a file binds, and those that it passes on with a `*`."""
    modules = names.modules(file.path) if file else None
    if file is None or modules is None or file.path in seen:
        return set()
    seen.add(file.path)
    found = {name for name in _bindings(names, file) if "." not in name}
    stars = (each for each in file.imports("") if each.name == "*" and modules.passes_on(each))
    targets = [names.module_of(file.path, each) for each in stars]
    for inner in names.code.read(each.path for each in targets if isinstance(each, Place)):
        found |= _in_sight(names, inner, seen)
    return found


def _shapes(file: CodeFile | None) -> dict[str, list[Hashable]]:
    """For each symbol, all that its users can depend on."""
    found: dict[str, list[Hashable]] = {}
    for name, chunk in _symbols(file) if file else ():
        assert file and chunk.symbol
        symbol = chunk.symbol
        binds = [n for n in symbol.binds if "." in n or chunk.kind not in FUNCTIONS]
        declared = symbol.declaration
        if declared and not file.has(symbol.parent, "EnumDeclaration"):
            declared = structs.replace(declared, value="")
        head = chunk.signature, symbol.fingerprints.signature, chunk.modifiers, declared
        found.setdefault(name, []).append((head, symbol.public, symbol.exposed, *binds))
    return found


def _symbols(file: CodeFile) -> Iterator[tuple[str, Chunk]]:
    """Without tests, and without what is local to a function."""
    local_until = 0
    for chunk in file.outline.chunks:
        if (
            chunk.symbol
            and chunk.name
            and chunk.name != MODULE
            and chunk.range.start >= local_until
        ):
            if chunk.kind != "TestDeclaration":
                yield chunk.name, chunk
            if chunk.kind in (*FUNCTIONS, "TestDeclaration"):
                local_until = chunk.range.end
