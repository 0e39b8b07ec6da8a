"""What a language's readers note down about one file while its tree is walked."""

import re
from collections.abc import Callable

from msgspec import Struct, field
from tree_sitter import Node

from pairofcleats.model import Import

Span = tuple[int, int]

CALLABLE = ("function", "method", "test")

_GENERICS = re.compile(r"(?<=\w)(?<!operator)(<[^<>]*(<[^<>]*>[^<>]*)*>|\[[^][]*\])")
_SEPARATOR = re.compile(r"\s*(?:::|\\)\s*")
_WRAPPING = re.compile(r"(?<=[(\[<]) |,? (?=[)\]])|, (?=>)")
_LOST_IN_A_NAME = re.compile(rb"""^["'`].*(\\[^"']|\s\s|[\t\n]|^. |\s.$)""", re.DOTALL)


class Definition(Struct):
    """`start` to `end` is the definition itself. `outer` adds the comments that belong to it.

    `kind` is `function`, `method`, `class`, `interface`, `struct`, `enum`, `trait`, `type`,
    `constant`, `field`, `macro`, `namespace`, `impl`, `test` or `key`. The fields from `parent`
    on are filled in once the whole file has been read.
    """

    kind: str
    node: Node
    start: int
    end: int
    outer: Span
    body_start: int
    name_start: int = 0
    own_name: str = ""
    owner: str = ""
    # The stretches that `own_name` and `owner` stand for, and that a rename may change.
    name_spans: list[Span] = field(default_factory=list)
    parameters: Node | None = None
    # "public" or "private", where no modifier shows it.
    hint: str = ""
    # Whether it counts only with an owner, or in the body of a type or a constant.
    needs_holder: bool = False
    # Those that it shares with its neighbours, as in `public int a, b`.
    shared_modifiers: tuple[str, ...] = ()
    record: int = 0
    parent: "Definition | None" = None
    members: "list[Definition]" = field(default_factory=list)
    depth: int = 0
    name: str = ""
    parent_name: str = ""

    @property
    def scope(self) -> str:
        """What its members' names start with. Those of an `impl` block belong to its type."""
        return self.parent_name if self.kind == "impl" else self.name


class Binding(Struct):
    """A local variable. With `is_element`, it holds one element of `value`."""

    name: Node
    visible_from: int
    type: Node | None = None
    value: Node | None = None
    is_element: bool = False
    # Further steps from `value`, and a name to go by in place of the text of `name`.
    steps: str = ""
    called: str = ""


class Notes:
    def __init__(self, text: bytes, spell: Callable[[Node, "Notes"], bytes]) -> None:
        self.text = text
        self._spell = spell
        self.definitions: list[Definition] = []
        self.comments: list[Span] = []
        # The parts of comments that a compiler obeys.
        self.directives: list[Span] = []
        self.docstrings: set[int] = set()
        self.decorators: list[Span] = []
        # Text that comes and goes with members, such as `private:`. It is not even `format`.
        self.scaffold: list[Span] = []
        # A syntax error in one of these does not count.
        self.opaque: set[Span] = set()
        self.calls: list[Span] = []
        self.bases: list[Node] = []
        self.imports: list[tuple[int, Import]] = []
        # Imports in these do not run when the file loads.
        self.deferred: list[Span] = []
        # `(exported name, name in the file)`, or None if the file has no list of exports.
        self.exports: set[tuple[str, str]] | None = None
        # Those of the file's names that it exports only as types.
        self.only_types: set[str] = set()
        # Labels, such as `private:`, that set the visibility of the members after them.
        self.sections: list[tuple[int, str]] = []
        # Members that a statement beside them makes private.
        self.hidden: list[tuple[int, str]] = []
        self.invocations: list[Node] = []
        self.layout: list[tuple[str, ...]] = []
        self.reads: list[Node] = []
        self.scopes: list[Span] = []
        self.bindings: list[Binding] = []
        # Names that are assigned, but are neither definitions nor local variables.
        self.assigned: list[Node] = []

    def spell(self, node: Node) -> bytes:
        """Walks a node for a rule that spells its parent, and gives its tokens."""
        return self._spell(node, self)

    def raw(self, node: Node) -> bytes:
        start, end = node.byte_range
        return self.text[start:end]

    def source(self, node: Node | None) -> str:
        if node is None:
            return ""
        start, end = node.byte_range
        return self.text[start:end].decode(errors="replace")

    def word(self, node: Node | None) -> str:
        """The text without its quotes."""
        text = self.source(node)
        return text.strip(text[0]) if text and text[0] in "\"'`" and text[0] == text[-1] else text

    def define(
        self,
        kind: str,
        node: Node,
        name: Node | None,
        *,
        outer: Node | None = None,
        body: Node | None = None,
        parameters: Node | None = None,
        owner: Node | None = None,
        called: str | None = None,
        hint: str = "",
    ) -> Definition | None:
        """Notes `node`, with whatever `outer` adds to it. What precedes `body` is its signature.

        `body` and `parameters` default to the node's fields of those names.
        """
        if name is None:
            return None
        start, end = (outer or node).byte_range
        while end > start and self.text[end - 1] in b" \t\n":
            end -= 1
        body = body or node.child_by_field_name("body")
        if kind in ("function", "method"):
            parameters = parameters or node.child_by_field_name("parameters")
        body_start = min(body.start_byte, end) if body else end
        found = Definition(kind, node, start, end, (start, end), body_start, name.start_byte)
        found.parameters, found.hint = parameters, hint
        found.owner, found.own_name = self._names(kind, name, owner, called)
        if owner:
            found.name_spans.append(owner.byte_range)
        if found.own_name.isidentifier() or not _LOST_IN_A_NAME.match(self.raw(name)):
            found.name_spans.append(name.byte_range)
        self.definitions.append(found)
        return found

    def _names(
        self, kind: str, node: Node, owner_node: Node | None, called: str | None
    ) -> tuple[str, str]:
        """The owner that the definition names, as in `Shelf::take`, and its own name."""
        owner = dotted(self.word(owner_node)) if owner_node else ""
        name = called or self.word(node)
        if called or kind == "key" or name.isidentifier():
            return owner, name
        if "::" in name and kind != "namespace":
            qualifier, _, name = _GENERICS.sub("", name).rpartition("::")
            owner = dotted(qualifier)
        return owner, dotted(name) or "(anonymous)"

    def call(self, callee: Node | None, last: Node | None = None) -> None:
        """What is called is the text of `callee`, up to the end of `last`."""
        if callee:
            self.calls.append((callee.start_byte, last.end_byte) if last else callee.byte_range)

    def imported(
        self,
        module: Node | None,
        name: str = "",
        alias: str = "",
        *,
        at: Node | None = None,
        spelled: str | None = None,
        deferred: bool = False,
        exported: bool = False,
        internal: bool = False,
    ) -> None:
        """`at` is the imported name, for its line. `spelled` replaces the text of `module`."""
        if module:
            path = "".join(self.word(module).split()).strip("<>") if spelled is None else spelled
            line = (at or module).start_point.row + 1
            found = Import(path, line, name, alias, "", deferred, exported, internal)
            self.imports.append((module.start_byte, found))

    def export(self, *pairs: tuple[str, str]) -> None:
        """With no pairs, this only says that the file lists its exports."""
        if self.exports is None:
            self.exports = set()
        self.exports.update(pairs)


def dotted(name: str) -> str:
    """A path of names, however it is punctuated, without its type arguments."""
    if name.isidentifier():
        return name
    return one_line(_SEPARATOR.sub(".", _GENERICS.sub("", name))).strip(".")


def one_line(text: str) -> str:
    """As it would read if it had not been wrapped."""
    line = " ".join(text.split())
    return _WRAPPING.sub("", line) if "\n" in text.strip() else line
