"""The API rules: every public name of the older version is looked up in the newer."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pairofcleats.check.entry_points import moved_entry_points
from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.reporter import Reporter
from pairofcleats.check.shapes.growth import Growth
from pairofcleats.check.shapes.signatures import lost_access, signature_breaks
from pairofcleats.check.structures import Structures
from pairofcleats.graph.names import Names
from pairofcleats.graph.packages import contracts_of
from pairofcleats.graph.surface import is_internal, look_up, offered, overloads, public_members
from pairofcleats.languages.codebase import (
    ABSENT,
    FUNCTIONS,
    NAMESPACE,
    UNKNOWN,
    CodeFile,
    Place,
    Resolution,
    join,
)
from pairofcleats.languages.contracts import Break, Side, declared, has
from pairofcleats.model import has_same_faults

_ONLY_TYPES = ("InterfaceDeclaration", "TypeAliasDeclaration")


def api_hits(evidence: Evidence) -> Iterator[Hit]:
    if evidence.has_names and evidence.code_changed:
        yield from _Walk(evidence).hits()


class _Owner(NamedTuple):
    """With None for `members`, it is all that are public."""

    was: Place
    now: Place
    members: Sequence[str] | None = None


class _Walk:
    """A symbol that is public under several names is reported once, by preference at home."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._report = Reporter(evidence)
        self._old, self._new = evidence.before, evidence.after
        self._structures = Structures(evidence, self._report)
        self._offered: dict[str, set[str]] = {}
        self._seen: set[tuple[Place, Resolution]] = set()
        self._pending: list[_Owner] = []
        # For each type that was judged, the names that may have another meaning for its heirs.
        self._unsettled: dict[Place, set[str]] = {}

    def hits(self) -> Iterator[Hit]:
        reach, moved = self._evidence.reach, moved_entry_points(self._evidence)
        further = {*moved, *(each.path for each in self._structures.exposure.labels)}
        files = {file.path: file for file in (*reach.offering(), *self._old.code.read(further))}
        entries = [
            (Place(path, name), look_up(self._old, path, name))
            for path in sorted(files)
            if self._evidence.packages[0].is_api(path) and moved.get(path, path)
            for name in offered(self._old, files[path])
            if path in moved or self._is_altered(name)
        ]
        for label, was in sorted(entries, key=lambda entry: entry[0] != entry[1]):
            if was is not ABSENT and not is_internal(self._old, was):
                yield from self._top_level(label, was, moved.get(label.path) or label.path)
        while self._pending:
            # Base classes first, so that an inherited member is reported where it was defined.
            owners = sorted(self._pending, key=lambda each: len(self._old.ancestors(each.was)))
            self._pending = []
            for owner in owners:
                members = self._in_question(owner) if owner.members is None else owner.members
                yield from self._members(owner.was, owner.now, members)
        yield from self._structures.hidden_hits()

    def _is_altered(self, name: str) -> bool:
        return self._evidence.reach.is_altered(name) or name in self._structures.exposure.words

    def _top_level(self, label: Place, was: Resolution, path: str) -> Iterator[Hit]:
        new, name, contracts = self._new, label.name, contracts_of(self._old, label.path)
        home, modules = new.code.get(path), new.modules(path)
        if modules is None or (home and self._is_unread(home, name)):
            return
        unit = modules.unit(path)
        start = path if home else next(iter(unit), None)
        now = (
            look_up(new, start, name)
            if start
            else new.follow(contracts.moved_module(new, path), [name])
        )
        now = ABSENT if home and now is UNKNOWN and home.may_hide(name) else now
        is_hidden = self._is_hidden(home, unit, name, now) or is_internal(new, now)
        is_lazy = home is not None and modules.catch_all in {*home.binds(""), *home.members("")}
        if not isinstance(now, Place) and (is_lazy or not home):
            others = [each for each in contracts.successors(path) if each in new.code.paths]
            found = (look_up(new, each, name) for each in others)
            now = next((each for each in found if each is not ABSENT), UNKNOWN if is_lazy else now)
        if now is ABSENT and contracts.may_generate(self._old.code, new.code, path):
            now = UNKNOWN
        earlier = self._old.code.get(label.path)
        if (
            (
                home
                and earlier
                and contracts.is_type_only(home, name) > contracts.is_type_only(earlier, name)
            )
            and isinstance(was, Place)
            and any(c.kind not in _ONLY_TYPES for c in self._old.chunks(was))
        ):
            problem = "is now offered only as a type"
            yield self._report.hit(Break("kind-changed", "type", problem), label, was, None)
        yield from self._judge(label, was, now, is_hidden)

    def _is_unread(self, file: CodeFile, name: str) -> bool:
        """Whether a symbol may lie in code that no longer parses. Other rules report that."""
        if any(name in each.heads for each in file.outline.unreadable):
            return True
        if name in file.named or not file.may_hide(name.rpartition(".")[2]):
            return False
        earlier = self._old.code.get(file.path)
        is_old = earlier and earlier.outline.unreadable
        return not (earlier and is_old and has_same_faults(earlier.outline, file.outline))

    def _is_hidden(
        self, home: CodeFile | None, unit: Sequence[str], name: str, now: Resolution
    ) -> bool:
        """An import in a definition's place keeps the name working, unless a list omits it."""
        if home and name in self._offered_now(home):
            return False
        files = self._new.code.declaring(unit, name)
        return not any(name in self._offered_now(file) for file in files) and any(
            name in file.named
            or (file.outline.exports is not None and now not in (ABSENT, UNKNOWN))
            for file in files
        )

    def _offered_now(self, file: CodeFile) -> set[str]:
        if file.path not in self._offered:
            modules, contracts = self._new.modules(file.path), contracts_of(self._new, file.path)
            is_public = modules and modules.is_public_module(file.path)
            is_public = is_public and not contracts.hides_module(self._new, file.path)
            self._offered[file.path] = set(offered(self._new, file) if is_public else ())
        return self._offered[file.path]

    def _is_untouched(self, owner: Place, successor: Place) -> bool:
        """Whether a type and all that it inherits from are in files that did not change."""
        old, new = self._old, self._new
        if owner != successor or owner.path in old.code.changed:
            return False
        family = {owner, *old.ancestors(owner)}
        return family == {successor, *new.ancestors(successor)} and all(
            old.homes(each) == new.homes(each) for each in family
        )

    def _in_question(self, owner: _Owner) -> Sequence[str]:
        """A type's public members, less those that it only inherits from bases that kept them."""
        old, new, place = self._old, self._new, owner.was
        members, bases = public_members(old, place), old.bases(place)
        if place != owner.now or bases != new.bases(place):
            return members
        names = old.own_members(place) | new.own_members(place)
        for base in (each for each in bases if isinstance(each, Place)):
            if base in self._unsettled:
                names |= self._unsettled[base]
            else:
                names.update(*(public_members(side, base) for side in (old, new)))
                family = (base, *old.ancestors(base), *new.ancestors(base))
                names.update(*(side.own_members(each) for side in (old, new) for each in family))
        public = set(members).intersection(public_members(new, place))
        self._unsettled[place] = {
            name
            for name in names
            if name not in public or old.member(place, name) != new.member(place, name)
        }
        return [name for name in members if name in names]

    def _members(self, owner: Place, successor: Place, members: Sequence[str]) -> Iterator[Hit]:
        old, new, contracts = self._old, self._new, contracts_of(self._old, owner.path)
        [home] = new.code.read([successor.path])
        still_public = set(public_members(new, successor))
        for name in members:
            was, now = old.member(owner, name), new.member(successor, name)
            if (was, now) in self._seen and isinstance(now, Place) and name in still_public:
                continue  # It is inherited, and was judged where it is defined.
            label = Place(owner.path, join(owner.name, name))
            if was is ABSENT or self._is_unread(home, join(successor.name, name)):
                continue
            if isinstance(was, Place) and contracts.is_set_elsewhere(old, was, new, successor):
                continue
            is_hidden = isinstance(now, Place) and name not in still_public
            if self._is_namespace(owner) and isinstance(now, Place):
                beside = public_members(new, Place(now.path, successor.name)) if is_hidden else ()
                is_hidden = (is_hidden and name not in beside) or is_internal(new, now)
            elif not isinstance(now, Place):
                if self._structures.answers_for(owner, successor, name):
                    continue
                if (fate := self._fate(owner, successor, name, now)) is None:
                    continue
                now = fate
            elif contracts.has_overloads and not is_hidden:
                before, after = overloads(old, owner, name), overloads(new, successor, name)
                if before and after and before[0].chunk.kind in FUNCTIONS:
                    yield from self._compare_once(label, before, after)
                    continue
            if not is_internal(old, was):
                yield from self._judge(label, was, now, is_hidden)

    def _fate(
        self, owner: Place, successor: Place, name: str, now: Resolution
    ) -> Resolution | None:
        """For a member that has no definition any more. None if its users lose nothing."""
        contracts = contracts_of(self._old, owner.path)
        if name in contracts.always_there:
            return None
        if name == contracts.constructor_of(owner):
            # An implied one is compared with the class. A decorator may supply one.
            is_implied = self._growth(owner, successor).is_constructor_implied()
            return None if is_implied else now if contracts.has_overloads else UNKNOWN
        was = self._old.member(owner, name)
        if now is UNKNOWN and contracts.override_mark and isinstance(was, Place):
            bases = [
                declared(n.chunks(p)[0]).bases
                for n, p in ((self._old, owner), (self._new, successor))
            ]
            is_marked = any(contracts.override_mark in c.modifiers for c in self._old.chunks(was))
            is_own = was.name == join(owner.name, name) and not self._new.is_built_in(
                successor, name
            )
            return ABSENT if is_own and not is_marked and set(bases[1]) <= set(bases[0]) else now
        return now

    def _is_namespace(self, place: Place) -> bool:
        return any(each.kind == NAMESPACE for each in self._old.chunks(place)[:1])

    def _judge(
        self, label: Place, was: Resolution, now: Resolution, is_hidden: bool
    ) -> Iterator[Hit]:
        origin = was if isinstance(was, Place) and was.name else label
        if any("unstable" in declared(each).marks for each in self._old.chunks(origin)):
            return
        is_declared = any("pub" in each.modifiers for each in self._old.chunks(origin))
        if self._is_namespace(origin) and not (is_declared or public_members(self._old, origin)):
            return
        now = self._past_alias(was, now)
        fate = ABSENT if is_hidden else now
        is_alias = origin.own_name != label.own_name
        key = (label if is_alias and fate is ABSENT and self._new.chunks(origin) else origin), fate
        if key in self._seen or (fate is UNKNOWN and (origin, ABSENT) in self._seen):
            return
        self._seen.add(key)
        if is_hidden:
            where = now if isinstance(now, Place) and now.path == label.path else label
            # A case that is only marked as internal still has to be handled.
            is_case = any(has(each, "case") for each in self._old.chunks(origin))
            found = Break("visibility-narrowed", "", "is no longer public", is_case)
            yield self._report.hit(found, label, origin, where)
        elif now is ABSENT or (now is UNKNOWN and was is not UNKNOWN):
            yield self._report.gone(label, origin, unsure=now is UNKNOWN)
        elif isinstance(was, Place) and isinstance(now, Place) and was.name and now.name:
            yield from self._compare(label, _sides(self._old, was), _sides(self._new, now))
            yield from self._structures.hits(label, was, now)
            if self._is_namespace(was):
                members = public_members(self._old, was)
                altered = filter(self._is_altered, members) if was == now else members
                self._pending.append(_Owner(was, now, list(altered)))
            elif not self._is_untouched(was, now):
                for each in self._growth(was, now).breaks(self._evidence.destination):
                    if not self._structures.was_required(was, each.member):
                        yield self._report.hit(each, label, was, now)
                self._pending.append(_Owner(was, now))

    def _past_alias(self, was: Resolution, now: Resolution) -> Resolution:
        """A type may become an alias of one that is defined elsewhere."""
        if not (isinstance(was, Place) and isinstance(now, Place)):
            return now
        sides, contracts = _sides(self._new, now), contracts_of(self._new, now.path)
        if not sides or any(map(contracts.is_alias, self._old.chunks(was))):
            return now
        alias, target = sides[0], sides[0].declared.type
        if not (contracts.is_alias(alias.chunk) and target):
            return now
        found = self._new.reference(alias.file, alias.chunk, target.name)
        return found if isinstance(found, Place) and found.name else now

    def _growth(self, was: Place, now: Place) -> Growth:
        sides = _sides(self._old, was)[0], _sides(self._new, now)[0]
        return Growth(self._old, sides[0], self._new, sides[1], contracts_of(self._new, now.path))

    def _compare_once(self, label: Place, before: list[Side], after: list[Side]) -> Iterator[Hit]:
        if (key := (before[0].place, after[0].place)) not in self._seen:
            self._seen.add(key)
            own = [each for each in before if each.place == before[0].place]
            yield from self._compare(label, own, after)

    def _compare(self, label: Place, before: list[Side], after: list[Side]) -> Iterator[Hit]:
        was, now = before[0].place, after[0].place
        old, new = [each.chunk for each in before], [each.chunk for each in after]
        is_spoiled = any(was.name in each.heads for each in before[0].file.outline.unreadable)
        if is_spoiled or (old[0] is new[0] and old[0].kind in FUNCTIONS and len(old) == len(new)):
            return
        if lost_access(old, new):
            yield self._report.hit(
                Break("visibility-narrowed", "", "is now protected"), label, was, now
            )
        for each in signature_breaks(
            before, after, contracts_of(self._new, now.path), self._evidence.destination
        ):
            yield self._report.hit(each, label, was, now)


def _sides(names: Names, place: Place) -> list[Side]:
    return [Side(names, place, chunk) for chunk in names.chunks(place)]
