"""What breaks those who use or implement a Rust trait."""

from collections.abc import Iterator

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import Graph, Place
from pairofcleats.languages.contracts import Break, Side, declared, has
from pairofcleats.languages.rust.attributes import listed
from pairofcleats.languages.rust.modules import module_path
from pairofcleats.model import Chunk

_MAX_DEPTH = 20
# These come with another trait, or with the fields of a type.
_IMPLIED = frozenset(
    {
        "Drop",
        "ToString",
        "Into",
        "TryInto",
        "Send",
        "Sync",
        "Unpin",
        "Sized",
        "UnwindSafe",
        "RefUnwindSafe",
    }
)


def _own(type: Type) -> str:
    return type.name.rpartition(".")[2]


def _implemented(side: Side) -> dict[str, tuple[Side, Type | None]]:
    found: dict[str, tuple[Side, Type | None]] = {
        name.rpartition(":")[2]: (side, None) for name in listed(side.chunk, "derive")
    }
    for file in side.graph.homes(side.place):
        for impl in file.member_chunks(side.place.name):
            if impl.kind == "ImplDeclaration" and not declared(impl).marks:
                at = Side(side.graph, Place(file.path, impl.name or ""), impl)
                found |= {_own(trait): (at, trait) for trait in declared(impl).bases}
    return found


def provided(graph: Graph, owner: Place) -> set[str]:
    """The members of the project's own traits that a type implements."""
    names: set[str] = set()
    for chunk in graph.chunks(owner)[:1]:
        for at, trait in _implemented(Side(graph, owner, chunk)).values():
            found = graph.reference(at.file, at.chunk, trait.name) if trait else None
            if isinstance(found, Place) and found.name:
                names.update(graph.homes(found)[0].members(found.name))
    return names


def still_holds(impl: Side, graph: Graph, owner: Place) -> bool:
    """Whether the trait of an older `impl` is implemented yet, or was never for users to see."""
    if not impl.declared.bases:
        return False
    trait = impl.declared.bases[0]
    found = impl.graph.reference(impl.file, impl.chunk, trait.name)
    if _own(trait) in _IMPLIED or (isinstance(found, Place) and not _is_visible(impl.graph, found)):
        return True
    derived = {
        n.rpartition(":")[2] for chunk in graph.chunks(owner) for n in listed(chunk, "derive")
    }
    chunks = (
        c for home in graph.homes(owner) for c in home.outline.chunks if c.kind == "ImplDeclaration"
    )
    kept = {
        _unqualified(base)
        for c in chunks
        if c.symbol and c.symbol.parent == owner.name
        for base in declared(c).bases
    }
    # The usual derive of `Error` also gives `Display` and `From`.
    return _unqualified(trait) in kept or _own(trait) in derived or "Error" in derived


def _unqualified(type: Type) -> Type:
    arguments = (_unqualified(each) for each in type.arguments if not each.name.startswith("'"))
    return Type(_own(type), tuple(arguments))


def lost_impls(was: Side, now: Side) -> Iterator[Break]:
    """The methods of an `impl` that is gone are reported each by itself."""
    old, new = _implemented(was), _implemented(now)
    # A derive from another crate may implement anything.
    has_new_macro = any(
        t is None and n not in old and n not in _DERIVED for n, (_, t) in new.items()
    )
    for name in sorted(old.keys() - new.keys() - _IMPLIED):
        at, trait = old[name]
        span = at.chunk.range
        if trait and any(span.start < c.range.start < span.end for c in at.file.outline.chunks):
            continue
        found = was.graph.reference(at.file, at.chunk, trait.name) if trait else None
        if isinstance(found, Place) and not _is_visible(was.graph, found):
            continue
        unsure = name not in _DERIVED and (has_new_macro or trait is None)
        yield Break("base-removed", name, f"no longer implements {name}", unsure)


_DERIVED = frozenset(
    {"Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"}
)


def _is_offered(chunk: Chunk) -> bool:
    return "pub" in chunk.modifiers and "internal" not in declared(chunk).marks


def _is_visible(graph: Graph, place: Place) -> bool:
    """Whether users can name it, at home or through a `pub use`."""
    chunks = graph.chunks(place)
    if not any(map(_is_offered, chunks)):
        return False
    outer = (
        Place(place.path, ".".join(place.name.split(".")[:at]))
        for at in range(1, place.name.count(".") + 1)
    )
    modules = [chunk for each in outer for chunk in graph.chunks(each)]
    stem = module_path(place.path)
    folder, _, name = stem.rpartition("/")
    parents = graph.code.read([f"{folder}/lib.rs", f"{folder}/mod.rs", f"{folder}.rs"])
    modules += [chunk for file in parents for chunk in file.named.get(name, ())]
    if all(map(_is_offered, modules)):
        return True
    files = [*graph.code.read([place.path]), *parents]
    homes = {name, *place.name.split(".")[:-1]}
    return any(
        each.exported
        and (
            each.name == place.own_name
            or (each.name == "*" and each.module.rpartition(":")[2] in homes)
        )
        for file in files
        for each in file.outline.imports
    )


def is_sealed(side: Side, depth: int = 0) -> bool:
    """Whether an `impl` in another crate would have to name something that it cannot."""
    graph = side.graph
    for base in (each for each in graph.bases(side.place) if isinstance(each, Place)):
        inner = Side(graph, base, graph.chunks(base)[0])
        if _has_blanket_impl(inner):
            continue
        if not _is_visible(graph, base) or (depth < _MAX_DEPTH and is_sealed(inner, depth + 1)):
            return True
    for member in (each for each in side.members().values() if has(each, "abstract")):
        if declared(member).marks == ("internal",):
            return True
        parameters = member.symbol.parameters if member.symbol else None
        for type in filter(None, [declared(member).type, *(p.declared for p in parameters or ())]):
            found = (
                graph.reference(side.file, side.chunk, type.name)
                if type.name[0].isalpha()
                else None
            )
            if (
                isinstance(found, Place)
                and found.name
                and not found.name.startswith(f"{side.place.name}.")
                and found != side.place
                and not _is_visible(graph, found)
            ):
                return True
    return False


def _has_blanket_impl(trait: Side) -> bool:
    for impl in (each for each in trait.file.outline.chunks if each.kind == "ImplDeclaration"):
        found = declared(impl)
        target = found.type
        while target and target.name.startswith("&") and target.arguments:
            target = target.arguments[0]
        own = [each for each in found.type_parameters if target and each.name == target.name]
        if own and trait.place.own_name in map(_own, found.bases):
            bounds = (
                trait.graph.reference(trait.file, impl, b.name)
                for b in own[0].bounds
                if b.name[0].isalpha()
            )
            return all(
                not isinstance(each, Place) or _is_visible(trait.graph, each) for each in bounds
            )
    return False


def trait_breaks(was: Side, now: Side) -> Iterator[Break]:
    old, new = (set(map(_own, each.declared.bases)) for each in (was, now))
    inherited = {
        _own(base)
        for parent in now.graph.bases(now.place)
        if isinstance(parent, Place)
        for chunk in now.graph.chunks(parent)
        for base in declared(chunk).bases
    }
    private = {
        b.own_name
        for b in was.graph.bases(was.place)
        if isinstance(b, Place) and not _is_visible(was.graph, b)
    }
    for name in sorted(old - new - inherited - private):
        yield Break("base-removed", name, f"no longer requires {name}")
    if is_sealed(was):
        return
    if is_sealed(now):
        yield Break("modifier-changed", "sealed", "can no longer be implemented outside its crate")
    else:
        for name in sorted(new - old):
            yield Break("member-required", name, f"now requires {name} of its implementations")
    if has(was.chunk, "unsafe") != has(now.chunk, "unsafe"):
        problem = f"is {'now' if has(now.chunk, 'unsafe') else 'no longer'} unsafe"
        yield Break("modifier-changed", "unsafe", problem)
