"""The API rules: every public name of the older version is looked up in the newer."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.parameters import Break, breaks
from pairofcleats.check.signatures import lost_access, signature_breaks
from pairofcleats.graph.names import Names
from pairofcleats.graph.surface import is_public_file, offered, public_members
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import ABSENT, UNKNOWN, CodeFile, Place, Resolution, join
from pairofcleats.languages.contracts import Contracts
from pairofcleats.model import Chunk, has_same_faults


def api_hits(evidence: Evidence) -> Iterator[Hit]:
    if evidence.has_names and evidence.code_changed:
        yield from _Walk(evidence).hits()


class _Owner(NamedTuple):
    was: Place
    now: Place
    members: list[str]


class _Walk:
    """A symbol that is public under several names is reported once, by preference at home."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._old, self._new = evidence.before, evidence.after
        self._offered: dict[str, set[str]] = {}
        self._seen: set[tuple[Place, Resolution]] = set()
        self._pending: list[_Owner] = []

    def hits(self) -> Iterator[Hit]:
        reach = self._evidence.reach
        entries = [
            (Place(file.path, name), self._old.member(Place(file.path), name))
            for file in reach.offering()
            if is_public_file(self._old, file.path)
            for name in offered(self._old, file)
            if reach.is_altered(name)
        ]
        for label, was in sorted(entries, key=lambda entry: entry[0] != entry[1]):
            home, modules = self._new.code.get(label.path), self._new.modules(label.path)
            if was is ABSENT or modules is None:
                continue
            unit = modules.unit(label.path)
            start = label.path if home else next(iter(unit), None)
            now = self._new.member(Place(start), label.name) if start else ABSENT
            if home and self._is_unread(home, label.name):
                continue
            now = ABSENT if home and now is UNKNOWN and home.may_hide(label.name) else now
            yield from self._judge(label, was, now, self._is_hidden(home, unit, label.name, now))
        while self._pending:
            # Base classes first, so that an inherited member is reported where it was defined.
            owners = sorted(self._pending, key=lambda each: len(self._old.ancestors(each.was)))
            self._pending = []
            for owner in owners:
                yield from self._members(*owner)

    def _is_unread(self, file: CodeFile, name: str) -> bool:
        """Whether a symbol may lie in code that no longer parses. Other rules report that."""
        if file.outline.unreadable and any(name in each.heads for each in file.outline.unreadable):
            return True
        earlier = self._old.code.get(file.path) if file.may_hide(name.rpartition(".")[2]) else file
        if earlier is file:
            return False
        is_known = (
            earlier
            and earlier.outline.unreadable
            and has_same_faults(earlier.outline, file.outline)
        )
        return not is_known and name not in file.named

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
            modules = self._new.modules(file.path)
            is_public = modules and modules.is_public_module(file.path)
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

    def _members(self, owner: Place, successor: Place, members: list[str]) -> Iterator[Hit]:
        [home] = self._new.code.read([successor.path])
        contracts = _contracts(self._old, owner)
        still_public = set(public_members(self._new, successor))
        for name in members:
            was, now = self._old.member(owner, name), self._new.member(successor, name)
            if self._is_unread(home, join(successor.name, name)):
                continue
            is_hidden = isinstance(now, Place) and name not in still_public
            if is_hidden and isinstance(now, Place) and self._is_namespace(owner):
                is_hidden = name not in public_members(self._new, Place(now.path, successor.name))
            if name in contracts.always_there and not isinstance(now, Place):
                continue
            if isinstance(was, Place) and contracts.is_set_elsewhere(
                self._old, was, self._new, successor
            ):
                continue
            if name in contracts.implied and not isinstance(now, Place):
                now = UNKNOWN  # A decorator may supply it, and with no parameters it is implied.
            yield from self._judge(Place(owner.path, join(owner.name, name)), was, now, is_hidden)

    def _is_namespace(self, place: Place) -> bool:
        return _noun(self._old.chunks(place)) == "namespace"

    def _judge(
        self, label: Place, was: Resolution, now: Resolution, is_hidden: bool
    ) -> Iterator[Hit]:
        origin = was if isinstance(was, Place) and was.name else label
        if self._is_namespace(origin) and not public_members(self._old, origin):
            return
        fate = ABSENT if is_hidden else now
        if (origin, fate) in self._seen or (fate is UNKNOWN and (origin, ABSENT) in self._seen):
            return
        self._seen.add((origin, fate))
        if is_hidden:
            where = now if isinstance(now, Place) and now.path == label.path else label
            yield self._hit("visibility-narrowed", where, label, origin, "is no longer public")
        elif now is ABSENT or (now is UNKNOWN and was is not UNKNOWN):
            yield self._gone(label, origin, unsure=now is UNKNOWN)
        elif isinstance(was, Place) and isinstance(now, Place) and was.name and now.name:
            yield from self._changed(label, was, now)
            if self._is_namespace(was):
                members = filter(self._evidence.reach.is_altered, public_members(self._old, was))
                self._pending.append(_Owner(was, now, list(members)))
            elif not self._is_untouched(was, now):
                self._pending.append(_Owner(was, now, public_members(self._old, was)))

    def _gone(self, label: Place, origin: Place, *, unsure: bool) -> Hit:
        went = self._evidence.destination(origin)
        doubt = ", unless it is inherited or made at run time" if unsure else ""
        unsure = unsure or any(
            map(_contracts(self._old, origin).is_incidental, self._old.chunks(origin))
        )
        if not went or not self._new.chunks(went):
            rule, fate = "symbol-removed", "was removed"
        elif went.own_name != origin.own_name:
            rule, fate = "symbol-renamed", f"was renamed to {went.name}"
        elif went == origin:
            rule, fate = "symbol-removed", "is no longer offered here"
        else:
            home = went.path if went.name == origin.name else f"{went.name} in {went.path}"
            rule, fate = "symbol-moved", f"moved to {home} with no re-export"
        return self._hit(rule, None, label, origin, fate + doubt, unsure=unsure)

    def _changed(self, label: Place, was: Place, now: Place) -> Iterator[Hit]:
        before, after = self._old.chunks(was), self._new.chunks(now)
        file, contracts = self._old.code.get(was.path), _contracts(self._new, now)
        if before is after or (file and any(was.name in s.heads for s in file.outline.unreadable)):
            return
        if lost_access(before, after):
            yield self._hit("visibility-narrowed", now, label, was, "is now protected")
        for each in self._constructor_breaks(was, now, contracts):
            name = join(label.name, contracts.implied[0])
            made = Place(label.path, name), Place(was.path, name)
            yield self._hit(each.rule, now, *made, each.problem, key=each.parameter)
        for each in signature_breaks(before, after, contracts):
            yield self._hit(
                each.rule, now, label, was, each.problem, key=each.parameter, unsure=each.unsure
            )

    def _constructor_breaks(self, was: Place, now: Place, contracts: Contracts) -> list[Break]:
        before = contracts.made_constructor(self._old, was)
        after = contracts.made_constructor(self._new, now)
        if before is None or after is None:
            return []
        had, has = {each.name for each in before}, {each.name for each in after}
        sure = [each for each in after if each.name in had or each.type != "?"]
        # A field that is gone is reported as a symbol.
        return [each for each in breaks(before, sure, contracts) if each.parameter in has]

    def _hit(
        self,
        rule: str,
        now: Place | None,
        label: Place,
        origin: Place,
        problem: str,
        *,
        key: str = "",
        unsure: bool = False,
    ) -> Hit:
        """It points at the symbol as it is `now`, or else at where it was."""
        if label.name.partition(".")[0] == "default" and origin.path == label.path:
            label = origin
        chunks = (now and self._new.chunks(now)) or self._old.chunks(label)
        where = now if now and self._new.chunks(now) else label
        line = chunks[0].range.start_line if chunks else self._line_without_chunk(label)
        message = f"The public {_noun(self._old.chunks(origin))} {label.name} {problem}."
        subject = (origin, now) if now else (origin,)
        return Hit(rule, where.path, line, label.name, message, key, unsure, subject)

    def _line_without_chunk(self, label: Place) -> int:
        [file] = self._old.code.read([label.path])
        parent = file.named.get(label.name.rpartition(".")[0])
        lines = (each.line for each in file.imports("") if label.name in (each.alias, each.name))
        return next(lines, (parent[0].range.start_line or 1) if parent else 1)


def _contracts(names: Names, place: Place) -> Contracts:
    return catalog.load(names.code.language_of(place.path)).contracts


def _noun(chunks: Sequence[Chunk]) -> str:
    kind = (chunks[0].kind or "").removesuffix("Declaration").lower() if chunks else ""
    return {"": "name", "typealias": "type"}.get(kind, kind)
