"""Who calls and imports what."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from pairofcleats.findings import Impact, Use
from pairofcleats.graph.names import Names, steps_of
from pairofcleats.graph.reach import Reach
from pairofcleats.languages.codebase import ABSENT, CodeFile, Place
from pairofcleats.languages.layout import is_test
from pairofcleats.model import MODULE, Chunk, Edge, Import


class Uses:
    """Uses in the newer version. For a symbol that is gone, the uses that it left behind."""

    def __init__(self, before: Names, after: Names, subjects: Collection[Place]) -> None:
        self._before = before
        self._after = after
        self._callers: defaultdict[Place, set[Use]] = defaultdict(set)
        self._importers: defaultdict[Place, set[Use]] = defaultdict(set)
        if subjects:
            files, self._words = Reach(before, after).using(self._called_as(subjects))
            for file in files:
                self._note(file)

    def of(self, *places: Place) -> Impact:
        callers = {use for place in self._called_as(places) for use in self._callers[place]}
        importers = {use for place in places for use in self._importers[place]}
        return Impact(tuple(sorted(callers, key=_order)), tuple(sorted(importers, key=_order)))

    def _called_as(self, places: Iterable[Place]) -> list[Place]:
        """To call a class is to call its constructor."""
        found = []
        for place in places:
            modules = self._after.modules(place.path)
            is_constructor = modules and modules.is_constructor(place.name)
            found += [Place(place.path, place.name.rpartition(".")[0])] if is_constructor else []
            found.append(place)
        return found

    def _note(self, file: CodeFile) -> None:
        before, after, path = self._before, self._after, file.path
        modules = after.modules(path)
        if modules is None:
            return
        test, aliases = is_test(path, after.code.paths), set(modules.self_names)
        for each in filter(self._may_import, file.outline.imports):
            aliases.add(modules.local_name(each))
            found = after.imported(path, each)
            found = found if isinstance(found, Place) else before.imported(path, each)
            if isinstance(found, Place):
                self._importers[found].add(Use(path, each.line, None, test))
        for chunk in file.outline.chunks:
            name = None if chunk.name == MODULE else chunk.name
            is_marked = chunk.kind == "TestDeclaration" or modules.test_marks.intersection(
                chunk.modifiers
            )
            for edge in (each for each in chunk.edges if self._may_call(each, aliases)):
                callee = self._called(file, chunk, edge)
                if callee and callee != Place(path, chunk.name or ""):
                    use = Use(path, chunk.range.start_line or 1, name, test or bool(is_marked))
                    self._callers[callee].add(use)

    def _may_import(self, each: Import) -> bool:
        name = each.name or steps_of(each.module)[-1]
        return self._words is None or name in self._words or each.name in ("*", "default")

    def _may_call(self, edge: Edge, aliases: set[str]) -> bool:
        if edge.type != "call" or self._words is None:
            return edge.type == "call"
        return (name := steps_of(edge.to)[-1]) in self._words or name in aliases

    def _called(self, file: CodeFile, chunk: Chunk, edge: Edge) -> Place | None:
        found = self._after.reference(file, chunk, edge.to)
        earlier = self._before.code.get(file.path) if found is ABSENT else None
        if earlier and any(edge in each.edges for each in earlier.named.get(chunk.name or "", ())):
            found = self._before.reference(earlier, chunk, edge.to)
        return found if isinstance(found, Place) else None


def _order(use: Use) -> tuple[bool, str, int, str]:
    return use.test, use.file, use.line, use.symbol or ""
