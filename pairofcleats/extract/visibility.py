"""Applies a language's rule for what is public to the definitions of one file."""

from bisect import bisect_right
from collections.abc import Callable

from pairofcleats.languages.access import Declared
from pairofcleats.languages.notes import CALLABLE, Definition, Notes


class Visibility:
    """Judges definitions in source order, so that each parent is judged before its members."""

    def __init__(self, notes: Notes, rule: Callable[[Declared], bool], file: Definition) -> None:
        self._rule = rule
        self._exports = None if notes.exports is None else {name for _, name in notes.exports}
        self._public = {id(file): True}
        self._public_names: dict[str, bool] = {}
        self._sections = sorted(notes.sections)
        self._hidden: dict[str, list[int]] = {}
        for offset, name in notes.hidden:
            self._hidden.setdefault(name, []).append(offset)

    def label(self, definition: Definition) -> str:
        """The `private` or `protected` that applies to it from elsewhere in its parent."""
        parent = definition.parent
        if parent is None or not (self._sections or self._hidden):
            return ""
        if any(_stands_in(parent, at) for at in self._hidden.get(definition.own_name, ())):
            return "private"
        return "" if definition.hint else self._section(definition, parent).removeprefix("public")

    def judge(self, definition: Definition, modifiers: tuple[str, ...]) -> tuple[bool, bool]:
        """Whether it is public, and whether it would be in a public parent."""
        parent = definition.parent
        assert parent is not None
        hint = self.label(definition) or definition.hint or self._section(definition, parent)
        parent_kind = None if parent.kind == "module" else parent.kind
        if parent.kind in CALLABLE or definition.kind == "test":
            reachable = False
        elif definition.kind == "macro" and hint == "public":
            reachable = True  # An exported macro is offered at the top, wherever it is defined.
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

    def _section(self, definition: Definition, parent: Definition) -> str:
        """The last label such as `private:` that stands in the parent itself, not in a member."""
        for at in range(bisect_right(self._sections, (definition.start, "")) - 1, -1, -1):
            offset, hint = self._sections[at]
            if offset < parent.start:
                break
            if _stands_in(parent, offset):
                return hint
        return ""


def _stands_in(parent: Definition, offset: int) -> bool:
    before = bisect_right(parent.members, offset, key=lambda member: member.start)
    in_member = before and offset < parent.members[before - 1].end
    return parent.start <= offset < parent.end and not in_member
