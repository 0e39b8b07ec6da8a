"""The rule on import cycles."""

from collections.abc import Callable, Iterable, Iterator

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.graph.names import Names
from pairofcleats.languages.codebase import Place


def new_cycles(evidence: Evidence) -> Iterator[Hit]:
    """A new import on a cycle between two modules that were on none together, once a tangle."""
    if not (evidence.has_names and evidence.code_changed):
        return

    def moved(path: str) -> str:
        return (evidence.destination(Place(path)) or Place(path)).path

    old, new = _Loads(evidence.before, moved), _Loads(evidence.after, str)
    reported: set[str] = set()
    for node in new.nodes(file.path for file in evidence.reach.importing):
        path = new.paths[node]
        if not _has_new_import(evidence, new.files(path)):
            continue
        old.nodes([evidence.origins.get(path, path)])
        for target, at in new.targets(node).items():
            if target in old.targets(node) or not (way_back := new.shortest_path(target, node)):
                continue
            old.nodes([evidence.origins.get(new.paths[target], new.paths[target])])
            was_tangled = old.shortest_path(target, node) and old.shortest_path(node, target)
            if not was_tangled and reported.isdisjoint(way_back):
                reported.update(way_back)
                message = f"This import closes a cycle: {' -> '.join([node, *way_back])}."
                yield Hit("import-cycle", *at, None, message, " ".join(sorted(way_back)))


def _has_new_import(evidence: Evidence, paths: Iterable[str]) -> bool:
    """A quick test, which spares reading what an unchanged list of imports leads to."""
    old, new = evidence.before.code, evidence.after.code
    if old.changed != new.changed:
        return True
    for path in (each for each in paths if each in new.changed):
        was, now = (
            {
                (i.module, i.name)
                for f in code.read([path])
                for i in f.outline.imports
                if not i.deferred
            }
            for code in (old, new)
        )
        if now - was:
            return True
    return False


class _Loads:
    """Which modules each one loads. A module goes by its name in the newer version."""

    def __init__(self, names: Names, renamed: Callable[[str], str]) -> None:
        self._names = names
        self._renamed = renamed
        # One file of each module that has been met.
        self.paths: dict[str, str] = {}
        self._targets: dict[str, dict[str, tuple[str, int]]] = {}

    def nodes(self, paths: Iterable[str]) -> list[str]:
        found: dict[str, None] = {}
        for path in paths:
            modules = self._names.modules(path)
            if modules and (name := modules.load_name(path)):
                found[node := self._renamed(name)] = None
                self.paths.setdefault(node, path)
        return list(found)

    def files(self, path: str) -> Iterable[str]:
        modules = self._names.modules(path)
        return modules.loaded_with(path) if modules else ()

    def targets(self, node: str) -> dict[str, tuple[str, int]]:
        """Each with the file and line of its first import."""
        if node not in self._targets:
            found = self._targets[node] = {}
            for file in self._names.code.read(
                self.files(self.paths[node]) if node in self.paths else ()
            ):
                for each in (each for each in file.outline.imports if not each.deferred):
                    loaded = self._names.imported_file(file.path, each)
                    for target in self.nodes([loaded] if loaded else []):
                        found.setdefault(target, (file.path, each.line))
            found.pop(node, None)
        return self._targets[node]

    def shortest_path(self, start: str, goal: str) -> list[str]:
        came_from, level = {start: start}, [start]
        while level and goal not in came_from:
            known = (self.paths[node] for node in level if node in self.paths)
            self._names.code.read([file for path in known for file in self.files(path)])
            earlier, level = level, []
            for node in earlier:
                fresh = [target for target in self.targets(node) if target not in came_from]
                came_from |= dict.fromkeys(fresh, node)
                level += fresh
        path = [goal] if goal in came_from else []
        while path and path[-1] != start:
            path.append(came_from[path[-1]])
        return path[::-1]
