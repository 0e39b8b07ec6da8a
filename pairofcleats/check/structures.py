"""The API rules for types that go by their shape, whose members need not be symbols."""

from collections.abc import Iterator

from msgspec import structs

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.exposure import Exposure
from pairofcleats.check.reporter import Reporter
from pairofcleats.check.shapes.change import Change
from pairofcleats.check.shapes.objects import Found, Objects
from pairofcleats.check.shapes.properties import ALIAS, INTERFACE, SHAPED, Shape, shape_at
from pairofcleats.graph.names import Names
from pairofcleats.graph.packages import contracts_of
from pairofcleats.graph.surface import public_members
from pairofcleats.languages.codebase import NAMESPACE, Place, Resolution
from pairofcleats.languages.contracts import Side


class Structures:
    def __init__(self, evidence: Evidence, report: Reporter) -> None:
        self._evidence, self._report = evidence, report
        self._old, self._new = evidence.before, evidence.after
        self.exposure = Exposure(evidence)
        self._shapes: dict[tuple[Names, Place], Shape] = {}
        self._hidden: list[tuple[Place, Hit]] = []
        self._received: set[Place] = set()

    def hits(self, label: Place, was: Place, now: Place) -> Iterator[Hit]:
        """Those on the public symbol itself. The others wait for `hidden_hits`."""
        contracts, exposure = contracts_of(self._new, now.path), self.exposure
        if not contracts.is_structural:
            return
        before, after = _sides(self._old, was), _sides(self._new, now)
        old, new = (_type_among(each) or each[0] for each in (before, after))
        if was not in exposure.users and not self._is_rewritten(old, new):
            return
        change = Change(old, new, contracts, self._evidence.destination)
        objects = Objects(change, exposure.hidden, exposure.is_offered)
        for what, holder in self._found(objects, before, after):
            if holder:
                self._hidden.append((holder[0], self._report.hidden(what, *holder, label)))
            else:
                yield self._report.hit(what, label, was, now)
        self._received |= objects.received

    def _is_rewritten(self, old: Side, new: Side) -> bool:
        if not {old.chunk.kind, new.chunk.kind} <= {ALIAS, INTERFACE}:
            return False
        if old.chunk.kind != new.chunk.kind or old.place != new.place:
            return True
        if old.chunk.kind == ALIAS:
            return old.declared.type != new.declared.type
        return bool(old.declared.bases or new.declared.bases) and (
            old.declared.bases != new.declared.bases or old.members().keys() != new.members().keys()
        )

    def _found(self, objects: Objects, before: list[Side], after: list[Side]) -> Iterator[Found]:
        was, now = before[0].place, after[0].place
        members = public_members(self._old, was), public_members(self._new, now)
        old, new = _type_among(before), _type_among(after)
        if old and new:
            yield from objects.of_type((set(members[0]), set(members[1])))
            yield from objects.of_head(old, new)
        rest = [
            [s for s in sides if s.chunk.kind not in (ALIAS, INTERFACE, NAMESPACE)]
            for sides in (before, after)
        ]
        if was not in self.exposure.users or not all(rest):
            return
        yield from objects.of_value(rest[0], rest[1], "")
        for name in members[0]:
            one = _sides(self._old, self._old.member(was, name))
            other = _sides(self._new, self._new.member(now, name))
            yield from objects.of_value([s for s in one if s.chunk.kind not in SHAPED], other, name)

    def hidden_hits(self) -> Iterator[Hit]:
        """The sure ones first, since several public symbols may lead to one change."""
        # Users who get a value of a type that they cannot name may only ever pass it back.
        hits = [
            structs.replace(hit, unsure=True)
            if hit.rule == "member-required" and holder in self._received
            else hit
            for holder, hit in self._hidden
        ]
        return iter(sorted(hits, key=lambda hit: (hit.unsure, hit.message)))

    def answers_for(self, was: Place, now: Place, member: str) -> bool:
        """Whether `hits` judges a member that is a symbol no more."""
        old, new = self._shape(self._old, was), self._shape(self._new, now)
        is_alias = any(each.kind == ALIAS for each in self._new.chunks(now))
        return member in old.properties and new.is_object and (is_alias or member in new.properties)

    def was_required(self, was: Place, member: str) -> bool:
        """Whether an interface had it from an alias that it extends."""
        found = self._shape(self._old, was).properties.get(member)
        is_symbol = isinstance(self._old.member(was, member), Place)
        return found is not None and not found.is_optional and not is_symbol

    def _shape(self, names: Names, place: Place) -> Shape:
        if (names, place) not in self._shapes:
            contracts, side = contracts_of(names, place.path), _type_among(_sides(names, place))
            found = shape_at(side, contracts) if side and contracts.is_structural else Shape()
            self._shapes[names, place] = found
        return self._shapes[names, place]


def _sides(names: Names, found: Resolution) -> list[Side]:
    return [Side(names, found, c) for c in names.chunks(found)] if isinstance(found, Place) else []


def _type_among(sides: list[Side]) -> Side | None:
    """Not an interface that only adds to a class."""
    types = [each for each in sides if each.chunk.kind in SHAPED]
    is_plain = all(each.chunk.kind in (ALIAS, INTERFACE) for each in types)
    return types[0] if types and is_plain else None
