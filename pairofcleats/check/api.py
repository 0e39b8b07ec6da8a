"""The API rules: every public name of the older version is looked up in the newer."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pairofcleats.check.dataclasses import constructor_breaks
from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.signatures import lost_access, signature_breaks
from pairofcleats.graph.codebase import Source, join
from pairofcleats.graph.dialect import Dialect, Place
from pairofcleats.graph.names import Lost, Target
from pairofcleats.graph.surface import offered, public_files, public_members
from pairofcleats.model import Chunk

# What every object has, so that removing one's own version breaks no caller.
_ALWAYS_THERE = {
    *("__repr__", "__str__", "__eq__", "__ne__", "__hash__", "__new__", "__del__", "__dir__"),
    *("__getattr__", "__setattr__", "__reduce__", "__getstate__", "__setstate__", "__slots__"),
    *("__init_subclass__", "__post_init__", "__format__", "__doc__", "toString", "equals"),
    *("hashCode", "ToString", "Equals", "GetHashCode", "to_s"),
}
# Values that are public only because nobody thought to hide them.
_INCIDENTAL = ("TypeVar", "ParamSpec", "getLogger")


def api_hits(evidence: Evidence) -> Iterator[Hit]:
    if evidence.has_names and evidence.code_changed:
        yield from _Walk(evidence).hits()


class _Unit(NamedTuple):
    """The files that share one top-level scope in the newer version, and their public names."""

    sources: Sequence[Source]
    offered: set[str]

    def hides(self, name: str, now: Target) -> bool:
        """An import in a definition's place keeps the name working, unless `__all__` omits it."""
        return name not in self.offered and any(
            name in source.named
            or (source.outline.exports is not None and now not in (Lost.MISSING, Lost.UNSURE))
            for source in self.sources
        )


class _Owner(NamedTuple):
    was: Place
    now: Place
    members: list[str]
    dialect: Dialect


class _Walk:
    """A symbol that is public under several names is reported once, by preference at home."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._old, self._new = evidence.before, evidence.after
        self._units: dict[tuple[type, str], _Unit] = {}
        self._seen: set[tuple[Place, Target]] = set()

    def hits(self) -> Iterator[Hit]:
        entries = [
            (Place(source.path, name), self._old.member(Place(source.path), name), dialect)
            for source, dialect in public_files(self._old)
            for name in offered(self._old, source)
        ]
        pending: list[_Owner] = []
        for label, was, dialect in sorted(entries, key=lambda entry: entry[0] != entry[1]):
            home = self._new.code.sources.get(label.path)
            if was is Lost.MISSING or (home and home.opaque):
                continue  # Other rules report a file that cannot be read.
            unit = self._unit_now(label.path, dialect)
            start = home or next(iter(unit.sources), None)
            now = self._new.member(Place(start.path), label.name) if start else Lost.MISSING
            yield from self._judge(label, was, now, unit.hides(label.name, now), dialect, pending)
        while pending:
            # Base classes first, so that an inherited member is reported where it was defined.
            pending.sort(key=lambda each: len(self._old.ancestors(each.was)))
            owners, pending = pending, []
            for owner in owners:
                yield from self._members(*owner, pending)

    def _unit_now(self, path: str, old: Dialect) -> _Unit:
        key = type(old), old.unit_key(path)
        if key not in self._units:
            dialect = self._new.dialect(path)
            assert dialect is not None
            sources = dialect.unit(path)
            public = (each for each in sources if dialect.is_public_module(each.path))
            self._units[key] = _Unit(
                sources, {n for each in public for n in offered(self._new, each)}
            )
        return self._units[key]

    def _is_untouched(self, owner: Place, successor: Place) -> bool:
        """Whether a type and all that it inherits from are in files that did not change."""
        old, new = self._old, self._new
        family = {owner, *old.ancestors(owner)}
        return (
            owner == successor
            and family == {successor, *new.ancestors(successor)}
            and all(old.homes(each) == new.homes(each) for each in family)
        )

    def _members(
        self,
        owner: Place,
        successor: Place,
        members: list[str],
        dialect: Dialect,
        pending: list[_Owner],
    ) -> Iterator[Hit]:
        if self._new.code.sources[successor.path].opaque:
            return
        still_public = set(public_members(self._new, successor))
        for name in members:
            was, now = self._old.member(owner, name), self._new.member(successor, name)
            is_hidden = isinstance(now, Place) and name not in still_public
            if name in _ALWAYS_THERE and not isinstance(now, Place):
                continue
            if isinstance(was, Place) and self._is_up_to_traits(was, successor):
                continue
            if name in ("__init__", "constructor") and not isinstance(now, Place):
                now = (
                    Lost.UNSURE
                )  # A decorator may supply it, and with no parameters it is implied.
            yield from self._judge(
                Place(owner.path, join(owner.name, name)), was, now, is_hidden, dialect, pending
            )

    def _is_up_to_traits(self, method: Place, successor: Place) -> bool:
        """While a Rust type implements a trait, that sets each method's signature and default."""
        source, chunks = self._old.code.sources[method.path], self._old.chunks(method)
        if source.language != "rust" or _noun(chunks) != "method":
            return False
        kept = {_trait(c) for home in self._new.homes(successor) for c in _trait_impls(home)}
        spans = [c.range for c in _trait_impls(source) if _trait(c) in kept]
        return all(any(at.start <= c.range.start < at.end for at in spans) for c in chunks)

    def _judge(
        self,
        label: Place,
        was: Target,
        now: Target,
        is_hidden: bool,
        dialect: Dialect,
        pending: list[_Owner],
    ) -> Iterator[Hit]:
        origin = was if isinstance(was, Place) and was.name else label
        if _noun(self._old.chunks(origin)) == "namespace" and not public_members(self._old, origin):
            return
        fate = Lost.MISSING if is_hidden else now
        if (origin, fate) in self._seen or (
            fate is Lost.UNSURE and (origin, Lost.MISSING) in self._seen
        ):
            return
        self._seen.add((origin, fate))
        if is_hidden:
            where = now if isinstance(now, Place) and now.path == label.path else label
            yield self._hit("visibility-narrowed", where, label, origin, "is no longer public")
        elif now is Lost.MISSING or (now is Lost.UNSURE and was is not Lost.UNSURE):
            yield self._gone(label, origin, unsure=now is Lost.UNSURE)
        elif isinstance(was, Place) and isinstance(now, Place) and was.name and now.name:
            yield from self._changed(label, was, now, dialect)
            if not self._is_untouched(was, now) and (members := public_members(self._old, was)):
                pending.append(_Owner(was, now, members, dialect))

    def _gone(self, label: Place, origin: Place, *, unsure: bool) -> Hit:
        went = self._evidence.destination(origin)
        calls = [
            edge.to
            for chunk in self._old.chunks(origin)
            if chunk.kind == "ConstantDeclaration"
            for edge in chunk.edges
        ]
        doubt = ", unless it is inherited or made at run time" if unsure else ""
        unsure = unsure or any(call.endswith(_INCIDENTAL) for call in calls)
        if not went or not self._new.chunks(went):
            rule, fate = "symbol-removed", "was removed"
        elif went.name.rpartition(".")[2] != origin.name.rpartition(".")[2]:
            rule, fate = "symbol-renamed", f"was renamed to {went.name}"
        elif went == origin:
            rule, fate = "symbol-removed", "is no longer offered here"
        else:
            home = went.path if went.name == origin.name else f"{went.name} in {went.path}"
            rule, fate = "symbol-moved", f"moved to {home} with no re-export"
        return self._hit(rule, None, label, origin, fate + doubt, unsure=unsure)

    def _changed(self, label: Place, was: Place, now: Place, dialect: Dialect) -> Iterator[Hit]:
        before, after = self._old.chunks(was), self._new.chunks(now)
        if before is after or self._old.code.sources[was.path].opaque:
            return
        if lost_access(before, after):
            yield self._hit("visibility-narrowed", now, label, was, "is now protected")
        for rule, key, problem, _ in constructor_breaks(self._old, was, self._new, now):
            constructor = Place(label.path, f"{label.name}.__init__")
            yield self._hit(
                rule, now, constructor, Place(was.path, constructor.name), problem, key=key
            )
        is_untyped = self._new.code.sources[now.path].language == "javascript"
        for rule, key, problem, unsure in signature_breaks(
            before, after, named_arguments=dialect.named_arguments
        ):
            if (
                is_untyped
                and rule == "signature-changed"
                and _call_form(before) == _call_form(after)
            ):
                continue
            # In JavaScript, a parameter with no default may still be optional.
            unsure |= is_untyped and problem.startswith("has a new")
            yield self._hit(rule, now, label, was, problem, key=key, unsure=unsure)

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
        subject = (origin, now) if now else (origin,)
        return Hit(
            rule,
            where.path,
            line,
            label.name,
            f"The public {_noun(self._old.chunks(origin))} {label.name} {problem}.",
            key,
            unsure,
            subject,
        )

    def _line_without_chunk(self, label: Place) -> int:
        source = self._old.code.sources[label.path]
        parent = source.named.get(label.name.rpartition(".")[0])
        lines = (each.line for each in source.imports("") if label.name in (each.alias, each.name))
        return next(lines, (parent[0].range.start_line or 1) if parent else 1)


def _trait_impls(source: Source) -> Iterator[Chunk]:
    impls = (chunk for chunk in source.outline.chunks if chunk.kind == "ImplDeclaration")
    return (chunk for chunk in impls if any(edge.type == "extends" for edge in chunk.edges))


def _trait(impl: Chunk) -> str:
    """`Type.(impl Trait)`, however the path to the trait is written."""
    return re.sub(r"\w*::", "", impl.name or "")


def _call_form(chunks: Sequence[Chunk]) -> list[tuple[bool, str]]:
    """JavaScript has many ways to write one function. This is what a caller sees of it."""
    return [("async" in c.modifiers, (c.signature or "").partition("(")[2]) for c in chunks]


def _noun(chunks: Sequence[Chunk]) -> str:
    kind = (chunks[0].kind or "").removesuffix("Declaration").lower() if chunks else ""
    return {"": "name", "typealias": "type"}.get(kind, kind)
