"""The types that changed and that no module offers, and the symbols whose types lead to them."""

from collections.abc import Iterator
from functools import cached_property

from pairofcleats.check.evidence import Evidence
from pairofcleats.check.shapes.properties import SHAPED
from pairofcleats.declarations import Type
from pairofcleats.graph.bindings import edits
from pairofcleats.graph.mentions import Mentions, own_names
from pairofcleats.graph.packages import contracts_of
from pairofcleats.graph.surface import is_internal, look_up, offered
from pairofcleats.languages.codebase import NAMESPACE, CodeFile, Place
from pairofcleats.languages.contracts import Side, declared
from pairofcleats.languages.layout import is_test
from pairofcleats.model import Chunk


class Exposure:
    """Where types go by their shape, users depend on one without ever naming it.

    All places are in the older version. `hidden` are the types that changed or that lead to one
    that did. `users` are the public symbols that name those, and `labels` their public names.
    """

    def __init__(self, evidence: Evidence) -> None:
        self._old, self._new = evidence.before, evidence.after
        self._packages = evidence.packages[0]
        self._labels: dict[Place, list[Place]] = {}
        self._offered: dict[str, set[str]] = {}
        self.hidden: set[Place] = set()
        self.users: set[Place] = set()
        fresh = set(filter(self._is_hidden, self._changed()))
        while fresh:
            self.hidden |= fresh
            found = set(self._naming(fresh)) - self.hidden
            self.users.update(filter(self.is_offered, found))
            fresh = set(filter(self._is_hidden, found))
        self.labels = {label for each in self.users for label in self._labels_of(_top(each))}
        self.words = {part for each in (*self.users, *self.labels) for part in each.name.split(".")}

    def is_offered(self, place: Place) -> bool:
        is_shown = any(c.symbol and c.symbol.exposed for c in self._old.chunks(place))
        return (is_shown or place == _top(place)) and bool(self._labels_of(_top(place)))

    def _is_hidden(self, place: Place) -> bool:
        is_type = any(each.kind in SHAPED for each in self._old.chunks(place))
        return is_type and not is_internal(self._old, place) and not self.is_offered(place)

    def _is_shipped(self, path: str) -> bool:
        old = self._old
        return contracts_of(old, path).is_structural and not is_test(path, old.code.paths)

    def _changed(self) -> Iterator[Place]:
        old = self._old
        for file in old.code.read(sorted(filter(self._is_shipped, old.code.changed))):
            if not (old.modules(file.path) and file.outline.chunks):
                continue
            edit = edits(old, self._new, file.path)
            for name in edit.rebound | edit.reshaped | edit.added:
                yield from (Place(file.path, each) for each in (name, name.rpartition(".")[0]))
            for name in edit.rebound - file.named.keys():  # An import may lead to another type.
                if isinstance(found := old.reference(file, file.outline.chunks[0], name), Place):
                    yield found

    def _naming(self, places: set[Place]) -> Iterator[Place]:
        """The types, functions and values that name one of them in their own or a member's head."""
        old, words = self._old, {each.own_name for each in places}
        found = Mentions((old, self._new), words, heirs=False, among=self._is_shipped)
        for file in old.code.read(sorted(filter(self._is_shipped, found.paths))):
            wanted = found.words | {each.alias for each in file.outline.imports}
            for chunk in file.outline.chunks:
                for name in {n for n in _names_in(chunk) if n.rpartition(".")[2] in wanted}:
                    side = Side(old, Place(file.path, chunk.name or ""), chunk)
                    if old.reference(file, side.scope, name) in places:
                        yield from _holder(file, chunk)

    def _labels_of(self, place: Place) -> list[Place]:
        if place not in self._labels:
            self._labels[place] = self._find_labels(place)
        return self._labels[place]

    def _find_labels(self, place: Place) -> list[Place]:
        old, is_api = self._old, self._packages.is_api
        if is_api(place.path) and self._offers(place, place):
            return [place]
        found = Mentions((old, self._new), [place.name], heirs=False, among=self._is_shipped)
        paths = {place.path, *found.paths, *self._passing_all_on} & old.code.paths
        labels = (Place(p, name) for p in filter(is_api, sorted(paths)) for name in found.words)
        return [label for label in labels if self._offers(label, place)]

    def _offers(self, label: Place, place: Place) -> bool:
        old, path = self._old, label.path
        if path not in self._offered:
            self._offered[path] = {n for file in old.code.read([path]) for n in offered(old, file)}
        return label.name in self._offered[path] and look_up(old, *label) == place

    @cached_property
    def _passing_all_on(self) -> set[str]:
        old = self._old
        families = {old.modules(path) for path in old.code.changed if self._is_shipped(path)}
        patterns = {each for modules in families if modules for each in modules.passes_all_on}
        return {path for pattern in patterns for path in old.code.matching(pattern)}


def _top(place: Place) -> Place:
    return Place(place.path, place.name.partition(".")[0])


def _holder(file: CodeFile, chunk: Chunk) -> Iterator[Place]:
    """A member is judged with its type."""
    assert chunk.symbol is not None
    name, parent = chunk.name or "", chunk.symbol.parent
    if not parent or file.has(parent, NAMESPACE):
        yield Place(file.path, name)
    if parent and chunk.symbol.exposed and len(own_names(file, name)) == 2:
        yield Place(file.path, parent)


def _names_in(chunk: Chunk) -> Iterator[str]:
    own = declared(chunk)
    listed = (*((chunk.symbol and chunk.symbol.parameters) or ()), *own.fields)
    pending: list[Type | None] = [own.type, *own.bases, *(each.declared for each in listed)]
    pending += [bound for each in own.type_parameters for bound in each.bounds]
    while pending:
        if type := pending.pop():
            yield type.name
            pending += type.arguments
