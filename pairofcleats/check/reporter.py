"""Words what broke as a hit, and finds its place."""

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.wording import noun
from pairofcleats.graph.packages import contracts_of
from pairofcleats.languages.codebase import Place, join
from pairofcleats.languages.contracts import Break, is_deprecated


class Reporter:
    """A `label` is the name under which users knew a symbol, and its `origin` where it was."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._old, self._new = evidence.before, evidence.after

    def gone(self, label: Place, origin: Place, *, unsure: bool) -> Hit:
        went = self._evidence.destination(origin)
        doubt = ", unless it is inherited or made at run time" if unsure else ""
        unsure = unsure or any(
            map(contracts_of(self._old, origin.path).is_incidental, self._old.chunks(origin))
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
        return self.hit(Break(rule, "", fate + doubt, unsure), label, origin, None)

    def hit(
        self, found: Break, label: Place, origin: Place, now: Place | None, way: str = ""
    ) -> Hit:
        """It points at the symbol as it is `now`, or else at where it was."""
        old, new = self._old, self._new
        if label.name.partition(".")[0] == "default" and origin.path == label.path:
            label = origin
        what = noun(old.chunks(origin))
        was_deprecated = self._is_deprecated(origin)
        if found.member:
            label, origin = (Place(p.path, join(p.name, found.member)) for p in (label, origin))
            inner = now and Place(now.path, join(now.name, found.member))
            now = inner if inner and new.chunks(inner) else now
            is_constructor = found.member in (
                contracts_of(self._old, label.path).constructor,
                label.name.split(".")[-2],
            )
            chunks = old.chunks(origin) or (new.chunks(inner) if inner else ())
            what = "constructor" if is_constructor else noun(chunks) if chunks else "member"
        is_there = now is not None and bool(new.chunks(now))
        chunks = new.chunks(now) if now and is_there else old.chunks(label)
        line = (chunks[0].range.start_line or 1) if chunks else self._line_without_chunk(label)
        subject = f"public {what} {label.name}"
        if way:
            subject = f"{what} {label.name}, which users reach through {way},"
        message = f"The {subject} {found.problem}."
        return Hit(
            found.rule,
            now.path if now and is_there else label.path,
            line,
            label.name,
            message + " It had been deprecated." * was_deprecated,
            found.key,
            found.unsure,
            (origin, now) if now else (origin,),
            was_deprecated,
            line if is_there else self._line_now(label.path, line),
        )

    def hidden(self, found: Break, was: Place, now: Place, through: Place) -> Hit:
        """For a type that no module offers, and that users come to `through` a public symbol."""
        way = "the default export" if through.name == "default" else through.name
        return self.hit(found, was, was, now, way)

    def _is_deprecated(self, place: Place) -> bool:
        parts = place.name.split(".")
        outer = (Place(place.path, ".".join(parts[: at + 1])) for at in range(len(parts)))
        return any(is_deprecated(self._old.chunks(each)) for each in outer)

    def _line_without_chunk(self, label: Place) -> int:
        [file] = self._old.code.read([label.path])
        parent = file.named.get(label.name.rpartition(".")[0])
        lines = (each.line for each in file.imports("") if label.name in (each.alias, each.name))
        return next(lines, (parent[0].range.start_line or 1) if parent else 1)

    def _line_now(self, path: str, line: int) -> int | None:
        """The line of the newer file next to which an older line was taken out."""
        was, now = self._old.code.get(path), self._new.code.get(path)
        if not (was and now and now.outline.chunks):
            return None
        # The first and last lines of the symbols that stayed, in each version.
        marks = [(0, 0)]
        for name in was.named.keys() & now.named.keys():
            one, other = was.named[name][0].range, now.named[name][0].range
            marks += [
                (one.start_line or 1, other.start_line or 1),
                (one.end_line or 1, other.end_line or 1),
            ]
        older, newer = max(each for each in marks if each[0] < line)
        ceiling = min(
            (each[1] for each in marks if each[0] > line and each[1] > newer), default=None
        )
        last = now.outline.chunks[0].range.end_line or 1
        return max(1, min(newer + line - older, ceiling or last, last))
