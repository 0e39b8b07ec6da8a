"""Says how a declared type relates to its earlier version, once aliases and spellings are gone."""

from collections.abc import Callable, Iterable, Mapping
from enum import Enum

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Contracts, Side, ancestor_names, declared

_MAX_DEPTH = 12


class Fit(Enum):
    """Whether every value of one type is a value of another."""

    YES = 0
    UNSURE = 1
    NO = 2


def _all(fits: Iterable[Fit]) -> Fit:
    return max(fits, key=lambda fit: fit.value, default=Fit.YES)


def _any(fits: Iterable[Fit]) -> Fit:
    return min(fits, key=lambda fit: fit.value, default=Fit.NO)


class Types:
    """For the types in one symbol's two versions."""

    def __init__(
        self, was: Side, now: Side, contracts: Contracts, went: Callable[[Place], Place | None]
    ) -> None:
        self._sides = was, now
        self._contracts = contracts
        self._went = went
        # The definition of each name that has one in the project.
        self._defined: dict[str, Side] = {}
        # The aliases that are being replaced. One that names itself stays a name there.
        self._open: list[Place] = []

    def both(self, old: Type, new: Type) -> tuple[Type, Type]:
        if old == new:
            return old, new
        was, now = self._sides
        variables = _variables(was, now)
        return self._plain(old, was, variables[0], 0), self._plain(new, now, variables[1], 0)

    def plain(self, type: Type, side: Side, given: Mapping[str, Type]) -> Type:
        """For a type that one of the two versions leads to."""
        at = side.graph is not self._sides[0].graph
        is_own = self._sides[at].place in (side.place, side.owner and side.owner.place)
        return self._plain(type, side, _variables(*self._sides)[at] if is_own else given, 0)

    def with_names(self, plain: Type, at: int) -> Type:
        """With its type parameters as the older version, at 0, or the newer calls them."""
        names = {v.name: n for n, v in _variables(*self._sides)[at].items() if v.name[0] == "#"}

        def named(type: Type) -> Type:
            return Type(names.get(type.name, type.name), tuple(map(named, type.arguments)))

        return named(plain)

    def _plain(self, type: Type, side: Side, bound: Mapping[str, Type], depth: int) -> Type:
        if depth > _MAX_DEPTH:
            return type
        type = self._contracts.unquoted(type)
        if type.name in bound and not type.arguments:
            return bound[type.name]
        arguments = tuple(self._plain(each, side, bound, depth + 1) for each in type.arguments)
        name = type.name
        if (name[0].isalpha() or name[0] == "_") and name not in self._contracts.primitives:
            name, target = self._resolve(side, name)
            alias = target and self._contracts.alias(target, len(arguments))
            if target and alias and alias.type and target.place not in self._open:
                own = alias.type_parameters
                given = {p.name: p.default for p in own if p.default} | dict(
                    zip((p.name for p in own), arguments, strict=False)
                )
                self._open.append(target.place)
                meant = self._plain(alias.type, target, given, depth + 1)
                self._open.pop()
                return meant
        found = self._contracts.spelled(Type(name, arguments))
        if found.name != "|":
            return found
        options = {
            o for each in found.arguments for o in (each.arguments if each.name == "|" else [each])
        }
        return Type("|", tuple(sorted(options, key=str))) if len(options) != 1 else options.pop()

    def _resolve(self, side: Side, written: str) -> tuple[str, Side | None]:
        graph, file = side.graph, side.file
        # A member of the type's own name, such as a constructor, is not what is meant.
        found = graph.reference(file, side.scope, written)
        if not (isinstance(found, Place) and graph.chunks(found)):
            imports = (each for each in file.outline.imports if each.alias == written)
            aliased = (each.name or each.module.replace("\\", ".") for each in imports)
            return next(filter(None, aliased), written), None
        target = Side(graph, found, graph.chunks(found)[0])
        is_older = graph is self._sides[0].graph
        name = ((is_older and self._went(found)) or found).own_name
        self._defined[name] = target
        return name, target

    def fits(self, value: Type, slot: Type) -> Fit:
        contracts = self._contracts
        if value == slot or value.name == "never":
            return Fit.YES
        if not contracts.has_subtypes:
            return Fit.UNSURE if self._is_abstract(slot) or _is_opaque(value, slot) else Fit.NO
        if slot.name in contracts.top_types or (
            value.name in ("any", "Any")
            and contracts.is_structural | (not contracts.enforces_types)
        ):
            return Fit.YES
        if value.name == "|":
            return _all(self.fits(each, slot) for each in value.arguments)
        if slot.name == "|":
            return _any(self.fits(value, each) for each in slot.arguments)
        if value.name == slot.name or slot.name in contracts.widenings.get(value.name, "").split():
            return self._by_arguments(value, slot)
        return self._by_name(value, slot)

    def _by_arguments(self, value: Type, slot: Type) -> Fit:
        if value.name == "{}":
            have = {each.name: each for each in value.arguments}
            return _all(self._has_property(have, each) for each in slot.arguments)
        if len(value.arguments) != len(slot.arguments):
            return Fit.YES if self._says_no_more(value, slot) else Fit.UNSURE
        pairs = list(zip(value.arguments, slot.arguments, strict=True))
        if value.name == "->":
            pairs = [*(pair[::-1] for pair in pairs[:-1]), *pairs[-1:]]
        found = _all(self.fits(*pair) for pair in pairs)
        is_covariant = value.name in ("[]", "()", "->", "Promise", "...") or value.name[0] == ":"
        if is_covariant or not self._contracts.enforces_types or found is Fit.UNSURE:
            return found
        is_same = all(one == other for one, other in pairs)
        is_apart = found is Fit.NO and _all(self.fits(b, a) for a, b in pairs) is Fit.NO
        return (
            Fit.YES
            if is_same
            else Fit.NO
            if is_apart and value.name[0].isalpha() and not self._contracts.is_structural
            else Fit.UNSURE
        )

    def _says_no_more(self, value: Type, slot: Type) -> bool:
        """Where types are only hints, a generic one without its arguments has any for them."""
        contracts = self._contracts
        if contracts.enforces_types or (value.arguments and slot.arguments):
            return False
        return all(each.name in contracts.top_types for each in slot.arguments)

    def _has_property(self, have: Mapping[str, Type], wanted: Type) -> Fit:
        if wanted.name[0] != ":":
            return Fit.YES if wanted in have.values() else Fit.UNSURE
        if wanted.name in have:
            return self.fits(have[wanted.name], wanted)
        return Fit.YES if Type("undefined") in wanted.arguments[0].arguments else Fit.NO

    def _by_name(self, value: Type, slot: Type) -> Fit:
        contracts = self._contracts
        if value.name[0] == '"' or value.name[0].isdigit():
            base = "string" if value.name[0] == '"' else "number"
            if contracts.is_structural and slot.name == base:
                return Fit.YES
        known = [self._is_plain(each) for each in (value, slot)]
        if all(known) or (value.name in contracts.top_types and known[1]):
            return Fit.NO
        # The type may have been given its base in the same change.
        versions = (self._resolve(side, value.name)[1] for side in self._sides)
        targets = filter(None, [self._defined.get(value.name), *versions])
        if any(slot.name in ancestor_names(each) for each in targets):
            return Fit.YES
        if contracts.is_structural:
            is_shape = [t.name in ("[]", "{}", "->", "()", "Promise") for t in (value, slot)]
            return (
                Fit.NO
                if (known[0] and is_shape[1] and slot.name != "{}") or (known[1] and is_shape[0])
                else Fit.UNSURE
            )
        if any(t.name[0] in "#?" for t in (value, slot)):
            return Fit.UNSURE
        # A type of the project's own has no subtypes in another.
        return (
            Fit.NO if known[1] or slot.name in self._defined or value.name == "null" else Fit.UNSURE
        )

    def _is_plain(self, type: Type) -> bool:
        return type.name in self._contracts.primitives or type.name[0] in '"0123456789'

    def _is_abstract(self, slot: Type) -> bool:
        """Whether values of other types may be passed as it."""
        target = self._defined.get(slot.name)
        if target:
            return target.chunk.kind == "InterfaceDeclaration"
        return (
            slot.name in self._contracts.top_types
            or slot.name.startswith(("#", "impl"))
            or (slot.name.startswith("&") and any(map(self._is_abstract, slot.arguments)))
        )


def _is_opaque(*types: Type) -> bool:
    """Whether one has a part that only a compiler can work out."""
    pending = list(types)
    while pending:
        type = pending.pop()
        if type.name.startswith(("impl", "macro", "struct{", "interface{")):
            return True
        pending += type.arguments
    return False


def is_reordered(was: Side, now: Side) -> bool:
    """The same type parameters in another order, and not merely other names for each place."""
    old, new = (each.declared.type_parameters for each in (was, now))
    is_used = was.members() or was.declared.fields or was.chunk.params or was.declared.type
    are_alike = [each.bounds for each in old] == [each.bounds for each in new] and not is_used
    return old != new and set(old) == set(new) and not are_alike and _uses(was) == _uses(now)


def _uses(side: Side) -> list[object]:
    chunks = (side.chunk, *side.members().values())
    return [
        (declared(c).type, declared(c).fields, c.symbol and c.symbol.parameters) for c in chunks
    ]


def _variables(was: Side, now: Side) -> list[dict[str, Type]]:
    """Type parameters go by their place if they were renamed, and else by their names."""
    found: list[dict[str, Type]] = [{}, {}]
    for level, pair in enumerate([(was.owner, now.owner), (was, now)]):
        old, new = (side.declared.type_parameters if side else () for side in pair)
        lists = [[each.name for each in listed] for listed in (old, new)]
        by_place = len(old) == len(new) and not (
            pair[0] and pair[1] and is_reordered(pair[0], pair[1])
        )
        for bound, names in zip(found, lists, strict=True):
            bound |= {
                n: Type(f"#{level}.{at}" if by_place else f"#{n}") for at, n in enumerate(names)
            }
    for bound, side in zip(found, (was, now), strict=True):
        if side.chunk.symbol and side.chunk.symbol.parent:
            bound["Self"] = bound["self"] = Type(
                now.place.name.rpartition(".")[0].rpartition(".")[2] or "Self"
            )
    return found
