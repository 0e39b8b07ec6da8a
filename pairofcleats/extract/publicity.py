"""Applies a language's rule of visibility to the definitions of one file."""

from bisect import bisect_right

from pairofcleats.extract.definitions import CALLABLE, Definition
from pairofcleats.extract.languages import Language
from pairofcleats.extract.syntax import Syntax
from pairofcleats.extract.visibility import Declared


class Publicity:
    """Judges definitions in source order, so that each parent is judged before its members."""

    def __init__(
        self,
        syntax: Syntax,
        language: Language,
        definitions: list[Definition],
        exports: tuple[tuple[str, str], ...] | None,
    ) -> None:
        self._rule = language.is_public
        self._exports = None if exports is None else {name for _, name in exports}
        self._public = {id(definitions[0]): True}
        self._public_names: dict[str, bool] = {}
        marks = [
            (start, end, hint)
            for hint in ("public", "private")
            for start, end in syntax.spans[hint]
        ]
        self._marked = {start: hint for start, _, hint in marks}
        self._switches = sorted(
            (match[f"section.{hint}"][0].start_byte, hint)
            for hint in ("public", "protected", "private")
            for match in syntax.having(f"section.{hint}")
        )
        self._hidden: dict[str, list[int]] = {}
        for match in syntax.having("private.name"):
            name = syntax.word(match, "private.name").removeprefix(":")
            self._hidden.setdefault(name, []).append(match["private.name"][0].start_byte)

    def label(self, definition: Definition) -> str:
        """The `private` or `protected` that applies to it from elsewhere in its parent."""
        parent = definition.parent
        if parent is None:
            return ""
        if any(_stands_in(parent, at) for at in self._hidden.get(definition.own_name, ())):
            return "private"
        if any(start in self._marked for start, _ in definition.name_spans):
            return ""
        return self._hint(definition, parent).removeprefix("public")

    def judge(self, definition: Definition, modifiers: tuple[str, ...]) -> tuple[bool, bool]:
        """Whether it is public, and whether it would be in a public parent."""
        parent = definition.parent
        assert parent is not None
        hint = self.label(definition) or self._hint(definition, parent)
        parent_kind = None if parent.kind == "module" else parent.kind
        if parent.kind in CALLABLE or definition.kind == "test":
            reachable = False
        elif definition.kind == "macro" and hint == "public":
            reachable = True  # Rust exports a macro from the root of its crate.
        elif definition.owner:
            reachable = self._public[id(parent)] and self._owner_is_public(definition)
            parent_kind = "class"
        else:
            reachable = self._public[id(parent)]
        declared = Declared(
            definition.own_name, definition.kind, modifiers, parent_kind, self._exports, hint
        )
        exposed = self._rule(declared) and definition.kind != "test"
        public = self._public[id(definition)] = reachable and exposed
        self._public_names.setdefault(definition.name, public)
        return public, exposed

    def _owner_is_public(self, definition: Definition) -> bool:
        """An owner that is defined in another file, or later, is judged by its name alone."""
        known = self._public_names.get(definition.parent_name)
        owner = Declared(definition.owner.partition(".")[0], "impl", (), None, self._exports, "")
        return self._rule(owner) if known is None else known

    def _hint(self, definition: Definition, parent: Definition) -> str:
        for start, _ in definition.name_spans:
            if start in self._marked:
                return self._marked[start]
        # The last label such as `private:` that stands in the parent itself, not in a member.
        for at in range(bisect_right(self._switches, (definition.start, "")) - 1, -1, -1):
            offset, hint = self._switches[at]
            if offset < parent.start:
                break
            if _stands_in(parent, offset):
                return hint
        return ""


def _stands_in(parent: Definition, offset: int) -> bool:
    before = bisect_right(parent.members, offset, key=lambda member: member.start)
    in_member = before and offset < parent.members[before - 1].end
    return parent.start <= offset < parent.end and not in_member
