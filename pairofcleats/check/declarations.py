"""Compares two versions of one definition: its kind, traits, type parameters, types and bases."""

from collections.abc import Callable, Iterator

from pairofcleats.check.parameters import breaks, paired
from pairofcleats.check.roles import Role, role_of
from pairofcleats.check.types import Fit, Types, ancestor_names, is_reordered
from pairofcleats.check.wording import noun, shown
from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.codebase import FUNCTIONS, VALUES, Place
from pairofcleats.languages.contracts import Break, Contracts, Side, has

_TYPES = tuple(f"{each}Declaration" for each in ("Class", "Interface", "Struct", "Enum", "Trait"))
_ALIAS = "TypeAliasDeclaration"
_TRAITS = {
    "readonly": "read-only",
    "throws": "able to throw",
    "growing": "non-exhaustive",
    "open": "open to overrides",
}


class Comparer:
    def __init__(
        self, was: Side, now: Side, contracts: Contracts, went: Callable[[Place], Place | None]
    ) -> None:
        self._was, self._now = was, now
        self._contracts = contracts
        self._types = Types(was, now, contracts, went)

    def breaks(self) -> list[Break]:
        was, now, contracts = self._was, self._now, self._contracts
        old, new = contracts.parameters(was.chunk), contracts.parameters(now.chunk)
        found = breaks(old, new, contracts) if old is not None and new is not None else []
        if not (
            was.chunk.symbol
            and was.chunk.symbol.declaration
            and now.chunk.symbol
            and now.chunk.symbol.declaration
        ):
            problem = "has another signature"
            return found or [Break("signature-changed", "", problem)] * (
                was.chunk.signature != now.chunk.signature
            )
        own = list(contracts.own_breaks(was, now))
        if (kind := self._kind()) is not None:
            return [
                *found,
                *(own if any(each.rule == "kind-changed" for each in own) else [*own, *kind]),
            ]
        if old is not None and new is not None and not found:
            found += [
                each for pair in paired(old, new, contracts) for each in self._parameter(*pair)
            ]
            found += self._more_parameters(len(new) - len(old))
        return [
            *found,
            *own,
            *self._traits(),
            *self._type_parameters(),
            *self._type(),
            *self._fields(),
            *self._bases(),
        ]

    @property
    def _is_implemented(self) -> bool:
        """Whether users have had to write a member with this very signature."""
        owner = self._was.owner
        contracts = self._contracts
        return bool(
            owner
            and contracts.is_required(owner.chunk, self._was.chunk)
            and contracts.can_be_implemented(owner)
        )

    def _kind(self) -> list[Break] | None:
        """None if the two can be compared further."""
        was, now, contracts = self._was, self._now, self._contracts
        old, new = was.chunk.kind, now.chunk.kind
        is_called = [contracts.parameters(each.chunk) is not None for each in (was, now)]
        if old in FUNCTIONS and new in FUNCTIONS and is_called[0] != is_called[1]:
            return [
                Break("kind-changed", "", f"is {'now' if is_called[0] else 'no longer'} a property")
            ]
        if old == new or {old, new} <= set(FUNCTIONS) or {old, new} <= set(VALUES):
            return None
        problem = (
            f"changed from {noun([was.chunk], article=True)} to {noun([now.chunk], article=True)}"
        )
        if old in _TYPES and new in _TYPES:
            is_harmless = contracts.is_structural and old == "InterfaceDeclaration"
            return [Break("kind-changed", "", problem, unsure=is_harmless)]
        # A value, an alias or a property can stand for nearly anything.
        if {old, new} & {*VALUES, _ALIAS} or not contracts.enforces_types or not any(is_called):
            is_value = (
                old in VALUES
                and new in FUNCTIONS
                and is_called[1]
                and was.declared.value[:1] in "0123456789\"'[{"
            )
            return [Break("kind-changed", "", problem, unsure=True)] * bool(
                is_value and was.declared.value
            )
        return [Break("kind-changed", "", problem, unsure=contracts.is_structural)]

    def _traits(self) -> Iterator[Break]:
        was, now, contracts = self._was, self._now, self._contracts
        owner = was.owner
        is_closed = bool(owner and not contracts.can_be_implemented(owner))
        for trait in contracts.harmful_gains.split():
            if has(now.chunk, trait) and not has(was.chunk, trait):
                is_member = was.chunk.kind not in _TYPES
                if is_member and (
                    trait == "abstract"
                    or (
                        trait == "final"
                        and (is_closed or was.chunk.kind in VALUES or has(was.chunk, "static"))
                    )
                ):
                    continue  # That is judged with the type, or as `readonly`.
                if trait == "async" and self._gave_promise(was):
                    continue
                unsure = self._is_doubtful(trait)
                yield Break(
                    "modifier-changed", trait, f"is now {_TRAITS.get(trait, trait)}", unsure
                )
        for trait in contracts.harmful_losses.split():
            is_lost = has(was.chunk, trait) and not has(now.chunk, trait)
            if (
                is_lost
                and not (
                    trait == "open"
                    and (
                        is_closed or has(now.chunk, "abstract") or "override" in now.chunk.modifiers
                    )
                )
                and not (trait == "static" and was.chunk.kind in _TYPES and not owner)
            ):
                yield Break(
                    "modifier-changed",
                    trait,
                    f"is no longer {_TRAITS.get(trait, trait)}",
                    self._is_doubtful(trait),
                )

    def _gave_promise(self, side: Side) -> bool:
        type = side.declared.type
        return bool(
            type
            and any(word in str(type) for word in ("Promise", "Awaitable", "Coroutine", "Future"))
        )

    def _is_doubtful(self, trait: str) -> bool:
        was, contracts = self._was, self._contracts
        if trait == "async":
            # It may have returned a promise all along, or a decorator may hide the difference.
            is_wrapped = {m for m in was.chunk.modifiers if m[0] == "@"} != {
                m for m in self._now.chunk.modifiers if m[0] == "@"
            }
            return (
                is_wrapped
                or (self._gave_promise(self._now) and not has(self._now.chunk, "async"))
                or (contracts.is_structural and not was.declared.type)
            )
        if was.chunk.kind == "ClassDeclaration" and trait in (
            "final",
            "abstract",
            "sealed",
            "static",
        ):
            own = was.members().get(contracts.constructor.replace("*", was.place.own_name))
            return bool(own and own.symbol and not own.symbol.exposed)
        return (
            trait == "growing"
            and any(not (c.symbol and c.symbol.exposed) for c in was.members().values())
        ) or (trait == "growing" and any(each.kind == "private" for each in was.declared.fields))

    def _type_parameters(self) -> Iterator[Break]:
        contracts, is_type = self._contracts, self._was.chunk.kind not in FUNCTIONS
        # A function's lifetimes are inferred.
        old, new = (
            [
                p
                for p in s.declared.type_parameters
                if (is_type or p.name[0] != "'")
                and p.name[0] != "<"
                and "<" not in p.name
                and p.name != "Self"
            ]
            for s in (self._was, self._now)
        )
        if not contracts.enforces_types:
            return
        least = [sum(not each.default for each in listed) for listed in (old, new)]
        names = [[each.name for each in listed] for listed in (old, new)]
        if least[1] > least[0] or len(new) < len(old):
            if old or (is_type and not contracts.has_raw_types) or self._is_implemented:
                problem = f"has {_counted(len(new))} where it had {_counted(len(old))}"
                yield Break(
                    "type-parameters-changed", "", problem, not is_type and contracts.is_structural
                )
        elif is_reordered(old, new):
            yield Break(
                "type-parameters-changed",
                "",
                f"has its type parameters in another order: {', '.join(names[1])}",
            )
        else:
            for one, other in zip(old, new, strict=False):
                plain = [
                    self._types.both(a, b)
                    for b in other.bounds
                    for a in one.bounds or [Type("any")]
                ]
                had = {a for a, _ in plain}
                fresh = [b for b in other.bounds if b not in one.bounds and b.name[0] not in "?'"]
                if fresh and not all(b in had or b.name in contracts.top_types for _, b in plain):
                    problem = f"now needs {shown(fresh[0])} of its type parameter {other.name}"
                    is_sure = len(other.bounds) > len(one.bounds) and not contracts.is_structural
                    yield Break("type-parameters-changed", other.name, problem, not is_sure)

    def _parameter(self, was: Parameter, now: Parameter) -> Iterator[Break]:
        what = f"its parameter {now.name or was.name}".rstrip()
        if was.declared and now.declared:
            role = (
                Role.SUPPLIED | Role.RECEIVED
                if self._is_implemented and self._contracts.needs_same_overrides
                else Role.SUPPLIED
            )
            yield from self._retyped(
                was.declared,
                now.declared,
                role,
                was.name,
                f"changed the type of {what}",
                (was.type, now.type),
            )
        elif (
            now.declared
            and self._contracts.enforces_types
            and now.declared.name not in self._contracts.top_types
            and not was.default
        ) and not self._contracts.is_structural:
            yield Break("signature-changed", "", f"now takes only {shown(now.declared)} for {what}")
        if (
            was.default
            and now.default
            and was.default.replace("'", '"') != now.default.replace("'", '"')
        ):
            yield Break(
                "signature-changed",
                "",
                f"changed the default of {what} from {shown(was.default)} to {shown(now.default)}",
            )

    def _more_parameters(self, count: int) -> list[Break]:
        """Optional ones, which only those who implement it have to add."""
        contracts = self._contracts
        if count > 0 and self._is_implemented and not contracts.is_structural:
            problem = "has a new parameter, which its implementations lack"
            return [Break("member-required", "parameter", problem, not contracts.enforces_types)]
        return []

    def _type(self) -> Iterator[Break]:
        was, now, contracts = self._was, self._now, self._contracts
        is_function = was.chunk.kind in FUNCTIONS
        old, new = (
            s.declared.type or (contracts.no_result if is_function else None) for s in (was, now)
        )
        if (
            not (old and new)
            or old == new
            or (has(was.chunk, "async") != has(now.chunk, "async") and not self._gave_promise(was))
        ):
            return
        if is_function:
            is_unused = old.name in ("void", "Unit", "Void", "None", "()") and not old.arguments
            if not is_unused or self._is_implemented:
                role = (
                    Role.RECEIVED | Role.SUPPLIED
                    if self._is_implemented and not contracts.is_structural
                    else Role.RECEIVED
                )
                yield from self._retyped(old, new, role, "", "changed its result")
            elif not contracts.has_subtypes:
                yield Break("signature-changed", "", f"now returns {shown(new)}")
        elif was.chunk.kind == _ALIAS and old.name == "{}" == new.name:
            yield from self._properties(old, new)
        else:
            yield from self._retyped(old, new, self._role(), "", "changed its type")

    def _role(self) -> Role:
        was, owner = self._was, self._was.owner
        if self._contracts.is_structural and was.chunk.kind == _ALIAS:
            return role_of(was)
        if self._contracts.is_structural and owner and owner.chunk.kind == "InterfaceDeclaration":
            return role_of(owner)
        is_fixed = has(was.chunk, "readonly") or (
            was.chunk.kind == "ConstantDeclaration" and self._contracts.is_structural
        )
        return (
            Role.RECEIVED
            if is_fixed or not self._contracts.enforces_types
            else Role.SUPPLIED | Role.RECEIVED
        )

    def _properties(self, old: Type, new: Type) -> Iterator[Break]:
        """An object type is judged as an interface is."""
        was, now = (
            {t.name[1:]: t.arguments[0] for t in each.arguments if t.name[0] == ":"}
            for each in (old, new)
        )
        for name in was:
            if name not in now:
                yield Break(
                    "symbol-removed", "", "was removed", len(now) < len(new.arguments), name
                )
            elif was[name] != now[name]:
                found = self._retyped(was[name], now[name], self._role(), "", "changed its type")
                yield from (each._replace(member=name) for each in found)
        for name in (each for each in now if each not in was and now[each].name != "?"):
            if (role := self._role()) != Role.RECEIVED:
                yield Break("member-required", "", "is new, and has to be supplied", not role, name)

    def _retyped(
        self,
        old: Type,
        new: Type,
        role: Role,
        key: str,
        what: str,
        written: tuple[str, str] | None = None,
    ) -> Iterator[Break]:
        before, after = self._types.both(old, new)
        if before == after:
            return
        forth, back = self._types.fits(before, after), self._types.fits(after, before)
        needed = [fit for fit, on in ((forth, Role.SUPPLIED), (back, Role.RECEIVED)) if on in role]
        if all(each is Fit.YES for each in needed or (forth, back)):
            return
        is_sure = Fit.NO in needed if needed else forth is back is Fit.NO
        if self._contracts.is_structural and len(needed) == 2:
            is_sure = forth is Fit.NO  # Users who only receive it seldom handle every case.
        texts = [shown(each) for each in written or (old, new)]
        problem = f"{what} from {texts[0]} to {texts[1]}" if texts[0] != texts[1] else what
        if is_sure and self._contracts.enforces_types:
            yield Break("type-changed", key, problem)
        else:
            yield Break("signature-changed", "", problem)

    def _fields(self) -> Iterator[Break]:
        """Those that are no symbols: a variant's payload, or the keys of a constant."""
        hidden = ("private", "internal")
        new = {each.name or str(at): each for at, each in enumerate(self._now.declared.fields)}
        old = {each.name or str(at): each for at, each in enumerate(self._was.declared.fields)}
        is_open = any(each.kind == "keywords" for each in new.values())
        is_case = (
            self._was.chunk.kind == "ConstantDeclaration" and not self._contracts.is_structural
        )
        if self._was.chunk.kind in FUNCTIONS:
            return
        if all(each.kind == "positional" for each in old.values()) and old:
            yield from self._payload()
            return
        for name, was in (
            (n, each) for n, each in old.items() if each.kind not in (*hidden, "keywords")
        ):
            now = new.get(name)
            if now is None and name not in self._now.members():
                yield Break("symbol-removed", "", "was removed", is_open, name)
            elif now and now.kind in hidden:
                yield Break("visibility-narrowed", "", "is no longer public", member=name)
            elif (
                now
                and was.declared
                and now.declared
                and self._contracts.parameters(self._was.chunk) is None
            ):
                found = self._retyped(
                    was.declared,
                    now.declared,
                    Role.SUPPLIED | Role.RECEIVED,
                    "",
                    "changed its type",
                )
                yield from (each._replace(member=name) for each in found)
        if is_case and self._contracts.has_closed_enums and len(new) > len(old):
            yield Break("closed-type-grew", "", "holds more values than it did")

    def _payload(self) -> Iterator[Break]:
        """Fields that go by their place are judged as one."""
        old, new = self._was.declared.fields, self._now.declared.fields
        for at in (
            at for at, each in enumerate(new[: len(old)]) if each.kind in ("private", "internal")
        ):
            yield Break("visibility-narrowed", "", "is no longer public", member=str(at))
        kept = new if self._contracts.has_closed_enums else new[: len(old)]
        was, now = (
            Type("()", tuple(p.declared or Type("_") for p in each)) for each in (old, kept)
        )
        for each in self._retyped(
            was, now, Role.SUPPLIED | Role.RECEIVED, "", "changed its fields"
        ):
            # Those of a case that may grow can hardly be named.
            is_hidden = (
                has(self._was.chunk, "growing")
                and has(self._was.chunk, "case")
                and len(new) >= len(old)
            )
            yield each._replace(
                unsure=is_hidden,
                rule="type-changed" if len(was.arguments) != len(now.arguments) else each.rule,
            )

    def _bases(self) -> Iterator[Break]:
        was, contracts = self._was, self._contracts
        if not contracts.minds_bases or (
            contracts.is_structural and was.chunk.kind == "InterfaceDeclaration"
        ):
            return
        if was.declared.bases == self._now.declared.bases:
            return
        kept = {
            name
            for chunk in self._now.graph.chunks(self._now.place)
            for name in ancestor_names(self._now._replace(chunk=chunk))
        }
        kept |= {
            base.name.rpartition(".")[2]
            for file in self._now.graph.homes(self._now.place)
            for chunk in file.outline.chunks
            if chunk.symbol
            and chunk.kind == "ImplDeclaration"
            and chunk.symbol.parent == self._now.place.name
            and chunk.symbol.declaration
            for base in chunk.symbol.declaration.bases
        }
        for base in was.declared.bases:
            name = base.name.rpartition(".")[2]
            pairs = (
                self._types.both(Type(base.name), Type(each.name))
                for each in self._now.declared.bases
            )
            if name in kept or name in contracts.plain_bases or any(a == b for a, b in pairs):
                continue
            found = was.graph.reference(
                was.file,
                was.file.outline.chunks[0] if not was.owner else was.owner.chunk,
                base.name,
            )
            chunks = was.graph.chunks(found) if isinstance(found, Place) else ()
            if name[0] == "_" or (chunks and not any(c.symbol and c.symbol.public for c in chunks)):
                continue
            # A new base from another project may descend from the old one.
            has_stranger = any(
                not isinstance(each, Place) for each in self._now.graph.bases(self._now.place)
            )
            is_mixin = not contracts.is_nominal(was, chunks)
            yield Break(
                "base-removed",
                name,
                f"no longer inherits from {name}",
                is_mixin or (has_stranger and not chunks),
            )


def _counted(count: int) -> str:
    return f"{count or 'no'} type parameter{'s' * (count != 1)}"
