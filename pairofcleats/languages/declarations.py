"""Reads a definition's node into a `Declaration`. A language fills in the tables, and the gaps."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Declaration, Parameter, Type, TypeParameter
from pairofcleats.languages.nodes import child, children, descendants, field, parts
from pairofcleats.languages.notes import Definition, Notes, dotted

_MAX_DEPTH = 30
_MAX_TEXT = 200
_SPARE = re.compile(r"(?<!\w) | (?!\w)|, ?(?=[\]}>])")
# For a type that the grammar made up, with no text, to get past a syntax error.
_MISSING = Type("(missing)")
_PUNCTUATION = frozenset(",():")


@cache
def kinds(names: str) -> frozenset[str]:
    return frozenset(names.split())


class Declarations:
    """Tables that name node kinds hold any number of them, parted by spaces."""

    # Types whose text is a name, qualified or not.
    names: ClassVar[str] = ""
    # Types that are a name followed by type arguments.
    generics: ClassVar[str] = ""
    # Nodes that only hold types: their children stand in their place.
    holders: ClassVar[str] = ""
    # Nodes that say nothing of a type, such as annotations.
    skipped: ClassVar[str] = ""
    # The shared operators of `Type`, with the kinds that they stand for.
    operators: ClassVar[Mapping[str, str]] = {}
    # The fields in which a definition has its result or its type.
    type_fields: ClassVar[tuple[str, ...]] = ("return_type", "type")
    # Lists of type parameters, and lists of further bounds on them.
    type_parameter_lists: ClassVar[str] = "type_parameters"
    constraints: ClassVar[str] = ""
    # For each trait, the modifiers or decorators that give it.
    traits: ClassVar[Mapping[str, str]] = {}
    # For each mark, what to look for in the modifiers and the doc comment.
    marks: ClassVar[Mapping[str, str]] = {}

    def __init__(self, notes: Notes) -> None:
        self.notes = notes
        self._operators = {k: op for op, names in self.operators.items() for k in kinds(names)}
        self._types: dict[tuple[str, bytes], Type] = {}

    def declare(
        self, definition: Definition, modifiers: Sequence[str], doc: str, bases: Sequence[Node]
    ) -> Declaration:
        traits, marks = self._said(modifiers, doc) if modifiers or doc else (set(), ())
        value = self.value(definition)
        has_body = definition.kind in ("function", "method") and self.has_body(definition)
        traits |= {"default"} if value or has_body else set()
        return Declaration(
            type_parameters=tuple(self.type_parameters(definition.node)),
            type=self.type_of(definition),
            bases=tuple(self.bases(definition, bases)),
            fields=tuple(self.fields(definition)),
            value=value,
            receiver=self.receiver(definition),
            throws=tuple(self.throws(definition)),
            traits=tuple(sorted(traits.union(self.more_traits(definition, modifiers)))),
            marks=marks,
        )

    def _said(self, modifiers: Sequence[str], doc: str) -> tuple[set[str], tuple[str, ...]]:
        """The traits and the marks that modifiers and a doc comment give."""
        said = "\n".join([*modifiers, doc])
        traits = {t for t, words in self.traits.items() if not kinds(words).isdisjoint(modifiers)}
        return traits, tuple(mark for mark, sign in self.marks.items() if re.search(sign, said))

    def parameters(self, node: Node) -> Iterable[Parameter]:
        """Those that a caller passes, from their list."""
        raise NotImplementedError

    def type_of(self, definition: Definition) -> Type | None:
        if definition.kind in ("function", "method", "constant", "field", "type"):
            found = (field(definition.node, name) for name in self.type_fields)
            return self.type(next(filter(None, found), None))
        return None

    def bases(self, definition: Definition, nodes: Sequence[Node]) -> Iterable[Type]:
        return self.types(nodes)

    def fields(self, definition: Definition) -> Iterable[Parameter]:
        return ()

    def receiver(self, definition: Definition) -> Parameter | None:
        return None

    def throws(self, definition: Definition) -> Iterable[Type]:
        return ()

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterable[str]:
        """Those that no modifier shows."""
        return ()

    def has_body(self, definition: Definition) -> bool:
        return definition.body_start < definition.end

    def value(self, definition: Definition) -> str:
        if definition.kind not in ("constant", "field"):
            return ""
        end = min(definition.end, definition.body_start + 4 * _MAX_TEXT)
        text = self.notes.text[definition.body_start : end].decode(errors="replace")
        return " ".join(text.split()).removeprefix("=").strip(" ;")[:_MAX_TEXT]

    def type_parameters(self, node: Node) -> Iterator[TypeParameter]:
        bounds: dict[str, list[Type]] = {}
        defaults: dict[str, Type | None] = {}
        declared = parts(child(node, *kinds(self.type_parameter_lists)))
        for each in (*declared, *self.constraints_on(node)):
            default = field(each, "default_type") or field(each, "value")
            found = self.types(c for c in parts(each) or [each] if c != default)
            shared = len(each.children_by_field_name("name")) if child(each, ",") else 0
            names = [c for c in each.children_by_field_name("name") if c.is_named] if shared else []
            for name in found[: max(1, len(names))]:
                bounds.setdefault(str(name), []).extend(found[max(1, len(names)) :])
                defaults.setdefault(str(name), self.type(default))
        return (TypeParameter(name, tuple(each), defaults[name]) for name, each in bounds.items())

    def constraints_on(self, node: Node) -> Iterable[Node]:
        clauses = children(node, *kinds(self.constraints)) if self.constraints else ()
        return [each for clause in clauses for each in parts(clause)]

    def parameter(
        self,
        name: Node | str | None,
        type: Node | None = None,
        default: Node | None = None,
        kind: str = "",
        *,
        optional: bool = False,
        written: str | None = None,
    ) -> Parameter:
        """`written` replaces the text of `type`."""
        return Parameter(
            name if isinstance(name, str) else self.notes.source(name),
            kind,
            optional or default is not None or kind in ("variadic", "keywords"),
            self.compact(type).removeprefix(":") if written is None else written,
            self.type(type),
            self.compact(default)[:_MAX_TEXT],
        )

    def compact(self, node: Node | None, *left_out: Node | None, end: int | None = None) -> str:
        """A node's text without comments, and with only the spaces that part words."""
        if node is None:
            return ""
        text, start, end = self.notes.text, node.start_byte, end or node.end_byte
        gaps = [each.byte_range for each in left_out if each]
        if re.search(rb"#|/[/*]", text[start:end]):
            comments = descendants(node, ("comment", "line_comment", "block_comment"))
            gaps += [each.byte_range for each in comments]
        pieces = []
        for gap_start, gap_end in sorted(gap for gap in gaps if gap[0] < end):
            pieces.append(text[start:gap_start])
            start = max(start, gap_end)
        written = b" ".join([*pieces, text[start:end]]).decode(errors="replace")
        return written if written.isidentifier() else _SPARE.sub("", " ".join(written.split()))

    def type(self, node: Node | None) -> Type | None:
        while node and node.type in kinds(self.skipped):
            node = node.next_named_sibling
        if node is None:
            return None
        key = node.type, self.notes.raw(node)
        if key not in self._types:
            found = self.types([node])
            self._types[key] = found[0] if len(found) == 1 else Type("()", tuple(found))
        return self._types[key]

    def types(self, nodes: Iterable[Node], depth: int = 0) -> list[Type]:
        found: list[Type] = []
        for node in nodes:
            if node.type in kinds(self.holders) and depth < _MAX_DEPTH:
                found += self.types(parts(node), depth + 1)
            elif node.type not in kinds(self.skipped):
                found += [each if each.name else _MISSING for each in self.read_type(node, depth)]
        return found

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type in kinds(self.names):
            return [Type(dotted(self.compact(node)))]
        inner = parts(node)
        if not inner or depth >= _MAX_DEPTH:
            return [Type(self.compact(node)[:_MAX_TEXT])]
        if node.type in kinds(self.generics):
            name = dotted(self.compact(inner[0]))
            return [Type(name, tuple(self.types(inner[1:], depth + 1)))]
        words = (c.type for c in node.children if not c.is_named and c.type not in _PUNCTUATION)
        operator = self._operators.get(node.type) or "".join(words) or node.type
        while operator in ("|", "&") and inner[0].type == node.type and parts(inner[0]):
            inner[:1] = parts(inner[0])  # A long list nests to the left, past any limit.
        operands = self.types(inner, depth + 1)
        if operator in ("|", "&") and len(inner) > 1:  # However they nest, they are one list.
            operands = [t for o in operands for t in (o.arguments if o.name == operator else [o])]
        return [Type(operator, tuple(operands))]
