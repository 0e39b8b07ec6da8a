"""What a type gains that breaks its users: members to supply, cases to handle, a constructor."""

from collections.abc import Callable, Iterator, Sequence

from msgspec import structs

from pairofcleats.check.shapes.parameters import breaks
from pairofcleats.check.shapes.roles import Role, role_of
from pairofcleats.check.shapes.signatures import signature_breaks
from pairofcleats.declarations import Declaration
from pairofcleats.graph.names import Names
from pairofcleats.graph.surface import overloads, public_members
from pairofcleats.languages.codebase import Place, join
from pairofcleats.languages.contracts import Break, Contracts, Side, has
from pairofcleats.languages.enums import renumbered

_IMPLEMENTED = ("ClassDeclaration", "InterfaceDeclaration", "TraitDeclaration")


class Growth:
    def __init__(self, old: Names, was: Side, new: Names, now: Side, contracts: Contracts) -> None:
        self._old, self._new = old, new
        self._was, self._now = was, now
        self._contracts = contracts

    def breaks(self, went: Callable[[Place], Place | None]) -> Iterator[Break]:
        was, now, contracts = self._was, self._now, self._contracts
        if was.chunk.kind != now.chunk.kind:
            return
        if was.chunk.kind == "EnumDeclaration":
            yield from self._cases()
        if was.chunk.kind in _IMPLEMENTED and contracts.can_be_implemented(was):
            yield from self._required()
        if was.chunk.kind == "ClassDeclaration" and contracts.constructor:
            name = contracts.constructor_of(was.place)
            yield from (each._replace(member=name) for each in self._constructors(went))

    def _cases(self) -> Iterator[Break]:
        old = self._was.members()
        if self._contracts.numbers_enums:
            for each in renumbered(self._was, self._now):
                # Where nothing is compiled in, only values that were written down count.
                if self._contracts.keeps_numbers or has(old[each.member], "default"):
                    yield each
        for name, chunk in self._now.members().items() if self._contracts.has_closed_enums else ():
            if name not in old and has(chunk, "case"):
                problem = "was added to an enum whose users may handle every case"
                yield Break("closed-type-grew", "", problem, member=name)

    def _required(self) -> Iterator[Break]:
        was, now, contracts = self._was, self._now, self._contracts
        if self._is_unextendable():
            return
        own = [name for name in now.members() if was.chunk.kind != "ClassDeclaration"]
        family = (now.place, *self._new.ancestors(now.place))
        wanted = {name for each in family for name in self._may_be_required(each)}
        for name in dict.fromkeys([*public_members(self._new, now.place), *own]):
            count = name in wanted and self._count(self._new, now, name)
            if count and count > self._count(self._old, was, name):
                role = (
                    role_of(was)
                    if contracts.is_structural and was.chunk.kind != "ClassDeclaration"
                    else Role.SUPPLIED
                )
                if role != Role.RECEIVED:
                    problem = "now has to be supplied by those who implement the type"
                    yield Break("member-required", "", problem, not role, name)
        strangers = [
            sum(not isinstance(b, Place) for b in s.graph.bases(s.place)) for s in (was, now)
        ]
        if was.chunk.kind == "InterfaceDeclaration" and strangers[1] > strangers[0]:
            yield Break(
                "member-required",
                "base",
                "extends another interface, whose members its implementations may lack",
                unsure=True,
            )

    def _may_be_required(self, owner: Place) -> Sequence[str]:
        """Few of a type's own members are, so the others need no counting."""

        def find() -> list[str]:
            return [
                name
                for file in self._new.homes(owner)
                for holder in file.named.get(owner.name, [None])[:1]
                for name in file.members(owner.name)
                for chunk in file.named[join(owner.name, name)]
                if holder is None or self._contracts.is_required(holder, chunk)
            ]

        return self._new.listed(("required", owner), find)

    def _is_unextendable(self) -> bool:
        was = self._was
        name = join(was.place.name, self._contracts.constructor_of(was.place))
        own = was.file.named.get(name, ())
        return bool(own) and not any(each.symbol and each.symbol.exposed for each in own)

    def _count(self, names: Names, owner: Side, name: str) -> int:
        """How many members of a name are left for implementations to supply."""
        hidden = owner.members().get(name)
        forms = overloads(names, owner.place, name) or [
            owner._replace(chunk=each) for each in filter(None, [hidden])
        ]
        required: dict[object, bool] = {}
        for each in forms:
            arity = len(self._contracts.parameters(each.chunk) or ())
            key = arity if self._contracts.has_overloads else None
            holder = each.owner or owner
            is_required = self._contracts.is_required(holder.chunk, each.chunk)
            # One in the same type is a default. One in a base is overridden.
            required[key] = required.get(key, is_required) and (
                is_required or holder.place != owner.place
            )
        return sum(required.values())

    def _constructors(self, went: Callable[[Place], Place | None]) -> Iterator[Break]:
        """Where both versions spell theirs out, they are compared as any members are."""
        contracts = self._contracts
        made = [contracts.made_constructor(s.graph, s.place) for s in (self._was, self._now)]
        if made[0] is not None and made[1] is not None:
            had, has_now = ({each.name for each in listed or ()} for listed in made)
            sure = [each for each in made[1] if each.name in had or each.type != "?"]
            # A field that is gone is reported as a symbol.
            yield from (each for each in breaks(made[0], sure, contracts) if each.key in has_now)
            return
        old, new = self._implied(self._old, self._was), self._implied(self._new, self._now)
        if (old is None) == (new is None):
            return
        before = [old] if old else self._written(self._old, self._was)
        after = [*filter(None, [new]), *self._written(self._new, self._now)]
        if before and not after:
            name = contracts.constructor_of(self._now.place)
            if name not in self._now.members() and not has(self._now.chunk, "hidden-constructor"):
                return  # A new base or decorator supplies it.
            is_static = all(has(each, "static") for each in self._was.members().values())
            yield Break("symbol-removed", "", "can no longer be called", is_static)
        elif before:
            found = signature_breaks(before, after, contracts, went)
            yield from (each for each in found if each.rule.startswith(("parameter", "symbol")))

    def _written(self, names: Names, owner: Side) -> list[Side]:
        name = self._contracts.constructor_of(owner.place)
        found = overloads(names, owner.place, name)
        return [
            each._replace(chunk=structs.replace(each.chunk, kind="MethodDeclaration"))
            for each in found
        ]

    def _implied(self, names: Names, owner: Side) -> Side | None:
        """The constructor in a class's head, or the one that it gets for having none."""
        contracts, chunk = self._contracts, owner.chunk
        parameters = contracts.parameters(chunk)
        if parameters is None:
            name = contracts.constructor_of(owner.place)
            is_inherited = not contracts.has_overloads and (
                names.bases(owner.place) or owner.declared.bases
            )
            is_decorated = not contracts.enforces_types and any(
                m[0] == "@" for m in chunk.modifiers
            )
            has_own = any(
                join(owner.place.name, name) in file.named for file in names.homes(owner.place)
            )
            if (
                has_own
                or is_inherited
                or is_decorated
                or (has(chunk, "static") and not owner.owner)
                or has(chunk, "hidden-constructor")
            ):
                return None
        assert chunk.symbol is not None
        symbol = structs.replace(
            chunk.symbol,
            parameters=tuple(parameters or ()),
            declaration=Declaration(),
            exposed=True,
        )
        return owner._replace(
            chunk=structs.replace(chunk, kind="MethodDeclaration", symbol=symbol, modifiers=())
        )

    def is_constructor_implied(self) -> bool:
        return (
            self._now.chunk.kind == "ClassDeclaration"
            and self._implied(self._new, self._now) is not None
        )
