"""A type that lost a base."""

from collections.abc import Iterator

from pairofcleats.check.shapes.change import Change
from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Break, Side, ancestor_names, declared


def base_breaks(change: Change) -> Iterator[Break]:
    was, now, contracts = change.was, change.now, change.contracts
    goes_by_shape = contracts.is_structural and was.chunk.kind == "InterfaceDeclaration"
    if not contracts.minds_bases or goes_by_shape or was.declared.bases == now.declared.bases:
        return
    kept = _all_bases(now) | contracts.plain_bases
    for base in was.declared.bases:
        name = base.name.rpartition(".")[2]
        pairs = (change.types.both(Type(base.name), Type(b.name)) for b in now.declared.bases)
        if name in kept or name.startswith("_") or any(old == new for old, new in pairs):
            continue
        found = was.graph.reference(was.file, was.scope, base.name)
        chunks = was.graph.chunks(found) if isinstance(found, Place) else ()
        if not chunks or any(each.symbol and each.symbol.public for each in chunks):
            # A new base from another project may descend from an old one from there.
            strangers = [each for each in now.graph.bases(now.place) if not isinstance(each, Place)]
            unsure = not contracts.is_nominal(was, chunks) or bool(strangers and not chunks)
            yield Break("base-removed", name, f"no longer inherits from {name}", unsure)


def _all_bases(side: Side) -> set[str]:
    """With those that its other parts and its extensions give it."""
    graph, name = side.graph, side.place.name
    parts = (side._replace(chunk=each) for each in graph.chunks(side.place))
    found = {base for part in parts for base in ancestor_names(part)}
    for file in graph.homes(side.place):
        for chunk in file.member_chunks(name):
            if chunk.kind == "ImplDeclaration":
                found.update(base.name.rpartition(".")[2] for base in declared(chunk).bases)
    return found
