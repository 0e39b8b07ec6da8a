"""The rule on import cycles."""

from collections import deque
from collections.abc import Iterator

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.references import imported_file
from pairofcleats.graph.dialect import Place
from pairofcleats.graph.names import Names

# For each module, the modules that it loads, with the file and line of the import.
Graph = dict[str, dict[str, tuple[str, int]]]


def new_cycles(evidence: Evidence) -> Iterator[Hit]:
    """A new import on a cycle between two modules that were on none together, once a tangle."""
    if not (evidence.has_names and evidence.code_changed):
        return

    def moved(path: str) -> str:
        return (evidence.destination(Place(path)) or Place(path)).path

    new = _graph(evidence.after)
    old = {
        moved(node): {moved(t): at for t, at in to.items()}
        for node, to in _graph(evidence.before).items()
    }
    reported: set[str] = set()
    for node, targets in new.items():
        for target in (each for each in targets if each not in old.get(node, ())):
            way_back = _shortest_path(new, target, node)
            was_tangled = (
                way_back and _shortest_path(old, target, node) and _shortest_path(old, node, target)
            )
            if way_back and not was_tangled and reported.isdisjoint(way_back):
                reported.update(way_back)
                message = f"This import closes a cycle: {' -> '.join([node, *way_back])}."
                yield Hit(
                    "import-cycle", *targets[target], None, message, " ".join(sorted(way_back))
                )


def _graph(names: Names) -> Graph:
    graph: Graph = {}
    for path, source in names.code.sources.items():
        dialect = names.dialect(path)
        if not dialect or not dialect.cycles_matter or path.endswith(("_test.go", ".pyi", ".d.ts")):
            continue
        node = dialect.module_name(path)
        for each in source.outline.imports:
            file = None if each.deferred else imported_file(names, path, each)
            if file and (target := dialect.module_name(file)) != node:
                graph.setdefault(node, {}).setdefault(target, (path, each.line))
    return graph


def _shortest_path(graph: Graph, start: str, goal: str) -> list[str]:
    came_from, queue = {start: start}, deque([start])
    while queue and goal not in came_from:
        node = queue.popleft()
        for target in graph.get(node, ()):
            if target not in came_from:
                came_from[target] = node
                queue.append(target)
    path = [goal] if goal in came_from else []
    while path and path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]
