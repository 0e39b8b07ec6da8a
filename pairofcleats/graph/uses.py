"""Who calls, imports and otherwise uses what."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from pairofcleats.findings import Impact, Use
from pairofcleats.graph.links import How, Link, links, uses_in
from pairofcleats.graph.names import Names, steps_of
from pairofcleats.graph.overloads import takers
from pairofcleats.graph.reach import Reach
from pairofcleats.graph.scopes import TYPES, owner_of
from pairofcleats.graph.types import Instance, declared, instance_of
from pairofcleats.graph.values import Values
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import FUNCTIONS, CodeFile, Place
from pairofcleats.languages.layout import is_test
from pairofcleats.languages.typerules import TypeRules
from pairofcleats.model import MODULE, Chunk, Import
from pairofcleats.references import Reference


class _Site(NamedTuple):
    use: Use
    link: Link
    reference: Reference
    is_call: bool


class Uses:
    """Uses in the newer version. For a symbol that is gone, the uses that it left behind.

    With None for `subjects`, every file is read and any symbol may be asked about.
    """

    def __init__(self, before: Names, after: Names, subjects: Collection[Place] | None) -> None:
        self._before, self._after = before, after
        self._old, self._new = Values(before), Values(after)
        self._resolved: defaultdict[Place, list[_Site]] = defaultdict(list)
        # By name, the uses that may come to another member than the one that they name.
        self._open: defaultdict[str, list[_Site]] = defaultdict(list)
        self._importers: defaultdict[Place, set[Use]] = defaultdict(set)
        self._words: frozenset[str] | None = None
        files = after.code.everything() if subjects is None else []
        if subjects := [place for place in subjects or () if _is_code(place.path)]:
            made = [owner_of(place) for place in subjects if self._is_constructor(place)]
            files, self._words = Reach(before, after).using(subjects, made)
        for file in files:
            self._note(file)

    def of(self, *places: Place, signature: str | None = None) -> Impact:
        """`signature` picks one of several overloads."""
        found: defaultdict[str, list[Use]] = defaultdict(list)
        for place in (each for each in dict.fromkeys(places) if _is_code(each.path)):
            for field, site in (*self._direct(place, signature), *self._indirect(place, signature)):
                if not self._is_recursion(place, site):
                    found[field].append(site.use)
        callers = _once_each(found["callers"])
        indirect = _once_each(found["indirect"], callers)
        importers = {use for place in places for use in self._importers[place]}
        return Impact(
            callers,
            tuple(sorted(importers, key=_order)),
            _once_each(found["references"], callers),
            indirect,
            _once_each(found["possible"], (*callers, *indirect)),
        )

    def _is_constructor(self, place: Place) -> bool:
        modules = self._after.modules(place.path)
        return bool(modules and modules.is_constructor(place.name))

    def _is_recursion(self, place: Place, site: _Site) -> bool:
        if (site.use.file, site.use.symbol) != place:
            return False
        overload = site.link.overload
        return overload is None or overload.range.start_line == site.use.line

    def _direct(self, place: Place, signature: str | None) -> Iterator[tuple[str, _Site]]:
        now = self._after.chunks(place)
        is_there = signature is None or any(chunk.signature == signature for chunk in now)
        for site in (*self._resolved[place], *self._of_variants(place)):
            how, overload = site.link.how, site.link.overload
            if overload and signature and overload.signature != signature:
                if not is_there and self._may_take(place, signature, site):
                    yield "possible", site
            else:
                yield {How.CALL: "callers", How.READ: "references"}.get(how, "possible"), site
        if not now and self._is_constructor(place):
            made = self._resolved[owner_of(place)]
            yield from (("callers", site) for site in made if site.link.how is How.CALL)

    def _of_variants(self, place: Place) -> Iterator[_Site]:
        """The uses of the same symbol in a file that is built in place of this one."""
        modules = self._after.modules(place.path)
        for other in modules.variants(place) if modules else ():
            yield from (site for site in self._resolved[other] if site.use.file != other.path)

    def _indirect(self, place: Place, signature: str | None) -> Iterator[tuple[str, _Site]]:
        sites = self._open.get(place.own_name, ())
        if not sites or self._is_constructor(place):
            return
        values = self._new if self._after.chunks(place) else self._old
        types, chunks = values.types, values.names.chunks(place)
        owner, rules = types.owner(place), types.rules(place.path)
        if owner and types.spots(owner, *FUNCTIONS, "TestDeclaration"):
            return
        lineage = types.lineage(instance_of(owner)) if owner else []
        is_static = any("static" in declared(chunk).traits for chunk in chunks)
        is_read = any(c.kind not in FUNCTIONS or rules.getters & {*c.modifiers} for c in chunks)
        family = self._after.modules(place.path)
        for site in sites:
            link, receiver = site.link, site.link.receiver
            is_other = link.target != place and self._after.modules(site.use.file) is family
            if not (is_other and self._may_take(place, signature, site)):
                continue
            if receiver is None:
                if (site.is_call or is_read or owner) and (owner or rules.modules_are_values):
                    yield "possible", site
            elif not owner or (is_static and link.target):
                continue
            elif receiver.name != "{}" and any(each[:2] == receiver[:2] for each in lineage[1:]):
                if self._overrides(values, place, signature, link):
                    yield "indirect" if receiver.place else "possible", site
            elif rules.is_structural and self._implements(values, owner, receiver):
                yield "indirect", site
            elif self._may_be(receiver, link, place):
                yield "possible", site

    def _may_be(self, receiver: Instance, link: Link, member: Place) -> bool:
        """Whether an object of an unrelated type may have the member all the same."""
        rules = self._new.types.rules(member.path)
        if link.how is How.FOREIGN:
            is_plain = receiver.name in rules.builtins or not receiver.name.isidentifier()
            return receiver.name == rules.top or (rules.has_foreign_interfaces and not is_plain)
        return link.target is None and link.how is not How.PROPERTY

    def _may_take(self, place: Place, signature: str | None, site: _Site) -> bool:
        arguments = site.reference.arguments
        if not (self._new.types.rules(place.path).has_overloads and site.is_call):
            return True
        chunks = (*self._after.chunks(place), *self._before.chunks(place))
        return any(each.name == "*" for each in arguments) or any(
            takers(chunk, arguments) is not None
            for chunk in chunks
            if signature in (None, chunk.signature)
        )

    def _overrides(self, values: Values, place: Place, signature: str | None, link: Link) -> bool:
        """Not if another overload has the very parameters of the one that is called."""
        if link.overload is None or signature is None:
            return True
        same = [c for c in values.names.chunks(place) if _written(c) == _written(link.overload)]
        return not same or any(chunk.signature == signature for chunk in same)

    def _implements(self, values: Values, owner: Place, receiver: Instance) -> bool:
        methods = self._methods(receiver, values.types.rules(owner.path))
        if methods is None or receiver.place == owner:
            return False
        return all(isinstance(values.names.member(owner, name), Place) for name in methods)

    def _methods(self, receiver: Instance, rules: TypeRules) -> list[str] | None:
        """Those that an object needs to be of a type. None if it takes more than its methods."""
        types = self._new.types
        is_alias = receiver.place and types.spots(receiver.place, "TypeAliasDeclaration")
        held = types.properties(receiver)
        methods = [n for n, t in held.items() if isinstance(t, Instance) and t.name == "->"]
        is_shape = bool(methods)
        for place in (e.place for e in types.lineage(receiver)[: None if is_alias else 1]):
            for file, chunk, _ in types.spots(place, *TYPES)[:1] if place else ():
                bases = {each.name.rpartition(".")[2] for each in declared(chunk).bases}
                if chunk.kind == "InterfaceDeclaration" or bases & rules.interface_bases:
                    own, is_shape = chunk.name or "", True
                    methods += (m for m in file.members(own) if file.has(f"{own}.{m}", *FUNCTIONS))
                elif chunk.kind != "TypeAliasDeclaration":
                    return None
        return methods if is_shape else None

    def _note(self, file: CodeFile) -> None:
        before, after, path = self._before, self._after, file.path
        modules = after.modules(path)
        if modules is None or not _is_code(path):
            return
        test, rules = is_test(path, after.code.paths), modules.type_rules
        aliases = {*rules.own_type, *rules.super_names, rules.maker}
        for each in filter(self._may_import, file.outline.imports):
            aliases.add(modules.local_name(each))
            found = after.imported(path, each)
            found = found if isinstance(found, Place) else before.imported(path, each)
            if isinstance(found, Place):
                self._importers[found].add(Use(path, each.line, None, test, each.line))
        wanted = bool if self._words is None else (aliases | self._words).__contains__
        for chunk in file.outline.chunks:
            name, line = None if chunk.name == MODULE else chunk.name, chunk.range.start_line or 1
            is_marked = chunk.kind == "TestDeclaration" or modules.test_marks & {*chunk.modifiers}
            for use in uses_in(chunk):
                for link in links(self._new, file, chunk, use, wanted):
                    user = Use(path, line, name, test or bool(is_marked), use[0].line)
                    is_call = use[1] and use[0].route.rpartition(".")[2] == link.name
                    lost = self._lost(file, chunk, use, link) if link.how is How.ABSENT else []
                    for meant in lost or [link]:
                        self._file(_Site(user, meant, use[0], is_call))

    def _file(self, site: _Site) -> None:
        link = site.link
        if link.target:
            self._resolved[link.target].append(site)
        if link.receiver or (link.how is How.UNSURE and not link.target):
            self._open[link.name].append(site)

    def _may_import(self, each: Import) -> bool:
        name = each.name or steps_of(each.module)[-1]
        return self._words is None or name in self._words or each.name in ("*", "default")

    def _lost(
        self, file: CodeFile, chunk: Chunk, use: tuple[Reference, bool], link: Link
    ) -> list[Link]:
        """What the same use meant in the older version, if that is gone."""
        earlier = self._before.code.get(file.path) if self._before.code.changed else None
        for each in earlier.named.get(chunk.name or "", ()) if earlier else ():
            assert earlier is not None
            for old in (old for old in uses_in(each) if old[0].route == use[0].route):
                found = links(self._old, earlier, each, old, link.name.__eq__)
                return [meant for meant in found if meant.target]
        return []


def _is_code(path: str) -> bool:
    return catalog.is_code(catalog.language_of(path))


def _written(chunk: Chunk) -> list[str]:
    return [each.type for each in (chunk.symbol and chunk.symbol.parameters) or ()]


def _once_each(uses: Iterable[Use], listed: Iterable[Use] = ()) -> tuple[Use, ...]:
    """The first use in each symbol that is not `listed` already."""
    first: dict[tuple[str, int, str | None], Use] = {}
    for use in sorted(uses, key=_order):
        first.setdefault((use.file, use.line, use.symbol), use)
    for use in listed:
        first.pop((use.file, use.line, use.symbol), None)
    return tuple(first.values())


def _order(use: Use) -> tuple[bool, str, int, str, int]:
    return use.test, use.file, use.line, use.symbol or "", use.at
