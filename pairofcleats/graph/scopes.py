"""What a bare name means at one spot in a file: a local variable, or a symbol."""

from collections.abc import Iterator
from typing import NamedTuple

from pairofcleats.graph.names import Names
from pairofcleats.languages.codebase import OUTSIDE, VALUES, CodeFile, Place, Resolution
from pairofcleats.model import MODULE, Chunk
from pairofcleats.references import Local

TYPES = tuple(
    f"{kind}Declaration" for kind in ("Class", "Interface", "Struct", "Enum", "Trait", "TypeAlias")
)
# The offset of a spot at which no variable is known to be in sight.
NOWHERE = -1


class Spot(NamedTuple):
    file: CodeFile
    chunk: Chunk
    offset: int = NOWHERE


class Scopes:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._variables: dict[str, dict[str, list[tuple[Local, Chunk]]]] = {}
        self._symbols: dict[tuple[str, int, str], Resolution] = {}

    def variables(self, file: CodeFile, name: str) -> list[tuple[Local, Chunk]]:
        """All of that name in a file, each with the chunk that binds it."""
        if file.path not in self._variables:
            found = self._variables[file.path] = {}
            for chunk in file.outline.chunks:
                for each in chunk.symbol.locals if chunk.symbol else ():
                    found.setdefault(each.name, []).append((each, chunk))
        return self._variables[file.path].get(name, [])

    def variable(self, spot: Spot, name: str) -> tuple[Local, Chunk] | None:
        """Of several bindings in the innermost scope, one that states a type, or else the last."""
        seen = [
            (each, chunk)
            for each, chunk in self.variables(spot.file, name)
            if each.hides(name, spot.offset) and not is_value_named(chunk, name)
        ]
        if len(seen) < 2:
            return seen[0] if seen else None
        end = min(each.end for each, _ in seen)
        inner = [pair for pair in seen if pair[0].end == end]
        start = max(each.start for each, _ in inner)
        earlier = [pair for pair in inner if pair[0].bound_at <= spot.offset] or inner[:1]
        typed = [pair for pair in earlier if pair[0].type and pair[0].start == start]
        return max(typed or earlier, key=lambda pair: pair[0].bound_at)

    def symbol(self, spot: Spot, name: str) -> Resolution:
        """What the name means where no variable hides it."""
        key = spot.file.path, id(spot.chunk), name
        if key not in self._symbols:
            self._symbols[key] = self._symbol(spot.file, spot.chunk, name)
        return self._symbols[key]

    def _symbol(self, file: CodeFile, chunk: Chunk, name: str) -> Resolution:
        names, modules = self._names, self._names.modules(file.path)
        found = names.reference(file, chunk, name)
        if modules is None:
            return found
        if found is OUTSIDE and any(each is chunk for _, each in self.variables(file, name)):
            outer = (c for c in around(file, chunk) if modules.implicit_self or c.kind not in TYPES)
            scope = next((c for c in outer if c is not chunk), None)
            found = self.symbol(Spot(file, scope), name) if scope else found
        if not isinstance(found, Place):
            return modules.elsewhere(file, chunk.name or "", name) or found
        is_own_name = found.name.endswith(f"{name}.{name}") and modules.implicit_self
        return owner_of(found) if is_own_name and modules.is_constructor(found.name) else found

    def own_type(self, spot: Spot, name: str) -> Place | None:
        """The type that a word such as `self` stands for."""
        found = self._names.reference(spot.file, spot.chunk, name)
        if isinstance(found, Place) and found.name:
            return found
        types = (c for c in around(spot.file, spot.chunk) if c.kind in TYPES)
        return next((Place(spot.file.path, c.name or "") for c in types), None)


def around(file: CodeFile, chunk: Chunk) -> Iterator[Chunk]:
    """A chunk and those that hold it, out to the file's own."""
    yield chunk
    name = chunk.symbol.parent if chunk.symbol else ""
    while name:
        outer = file.named.get(name, [None])[0]
        yield from [outer] if outer else []
        parent = outer.symbol.parent if outer and outer.symbol else name.rpartition(".")[0]
        name = parent if len(parent) < len(name) else ""
    if chunk.name != MODULE:
        yield from file.named.get(MODULE, ())


def owner_of(place: Place) -> Place:
    return Place(place.path, place.name.rpartition(".")[0])


def is_value_named(chunk: Chunk, name: str) -> bool:
    return chunk.kind in VALUES and (chunk.name or "").rpartition(".")[2] == name
