"""Who calls and imports what."""

from collections import defaultdict
from functools import cached_property

from pairofcleats.findings import Impact, Use
from pairofcleats.graph.dialect import Place
from pairofcleats.graph.names import Lost, Names
from pairofcleats.graph.paths import is_test
from pairofcleats.model import MODULE, Chunk, Edge


class Uses:
    """Uses in the newer version. For a symbol that is gone, the uses that it left behind."""

    def __init__(self, before: Names, after: Names) -> None:
        self._before = before
        self._after = after

    def of(self, *places: Place | None) -> Impact:
        # To call a class is to call its constructor.
        constructed = [
            Place(place.path, place.name.rpartition(".")[0])
            for place in places
            if place and _is_constructor(place.name)
        ]
        callers, importers = self._index
        return Impact(
            tuple(
                sorted(
                    {use for p in (*places, *constructed) if p for use in callers[p]}, key=_order
                )
            ),
            tuple(sorted({use for p in places if p for use in importers[p]}, key=_order)),
        )

    @cached_property
    def _index(self) -> tuple[defaultdict[Place, list[Use]], defaultdict[Place, list[Use]]]:
        before, after = self._before, self._after
        callers: defaultdict[Place, list[Use]] = defaultdict(list)
        importers: defaultdict[Place, list[Use]] = defaultdict(list)
        for path, source in after.code.sources.items():
            test = is_test(path, after.code.files)
            for each in source.outline.imports:
                for found in (after.imported(path, each), before.imported(path, each)):
                    if isinstance(found, Place):
                        importers[found].append(Use(path, each.line, None, test))
                        break
            for chunk in source.outline.chunks:
                name = None if chunk.name == MODULE else chunk.name
                in_test = test or (chunk.kind == "TestDeclaration" or "#[test]" in chunk.modifiers)
                for edge in (edge for edge in chunk.edges if edge.type == "call"):
                    found = after.reference(source, chunk, edge.to)
                    if found is Lost.MISSING and self._calls_as_before(path, chunk, edge):
                        found = before.reference(before.code.sources[path], chunk, edge.to)
                    if isinstance(found, Place) and found != Place(path, chunk.name or ""):
                        callers[found].append(Use(path, chunk.range.start_line or 1, name, in_test))
        return callers, importers

    def _calls_as_before(self, path: str, chunk: Chunk, edge: Edge) -> bool:
        earlier = self._before.chunks(Place(path, chunk.name or ""))
        return any(edge in each.edges for each in earlier)


def _is_constructor(name: str) -> bool:
    *outer, own = name.split(".")
    return bool(outer) and own in ("__init__", "constructor", outer[-1])


def _order(use: Use) -> tuple[bool, str, int, str]:
    return use.test, use.file, use.line, use.symbol or ""
