"""What Python's definitions declare."""

import re
from collections.abc import Iterable, Sequence
from typing import ClassVar

from msgspec import structs
from tree_sitter import Node

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.access import Declared
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.nodes import bare, descendants, field, kind, parts
from pairofcleats.languages.notes import Definition

_KINDS = {"list_splat_pattern": "variadic", "dictionary_splat_pattern": "keywords"}
_MAX_QUOTED = 200
_MAX_ALIAS = 4000


def is_public(declared: Declared) -> bool:
    name = declared.name
    if declared.hint == "private":  # It is set only when the file runs as a program.
        return False
    if declared.parent_kind is None and declared.exports is not None:
        return name in declared.exports
    return not name.startswith("_") or (name.startswith("__") and name.endswith("__"))


def quoted(text: str) -> Type:
    """What is cut short is marked, so that it cannot be read as another type."""
    cut = text if len(text) <= _MAX_QUOTED else f"{text[:_MAX_QUOTED]} ..."
    return Type(text if re.fullmatch(r"[\w.]+", text) else f'"{cut}"')


class PythonDeclarations(Declarations):
    names = "identifier attribute member_type"
    generics = "generic_type subscript"
    holders = "type type_parameter parenthesized_expression constrained_type"
    operators: ClassVar = {"|": "union_type binary_operator", "()": "tuple list"}
    type_fields = ("return_type", "type", "right")
    type_parameter_lists = "type_parameter"
    traits: ClassVar = {
        "async": "async",
        "abstract": "@abstractmethod @abc.abstractmethod",
        "static": "@staticmethod @classmethod",
        "final": "@final @typing.final @t.final",
    }
    marks: ClassVar = {
        "deprecated": r"(?m)^@(\w+\.)?deprecated\b|\.\. deprecated::",
        "internal": r":meta private:",
    }

    def parameters(self, node: Node) -> Iterable[Parameter]:
        found: list[Parameter] = []
        usual = ""
        for each in parts(node):
            if each.type == "positional_separator":
                found = [structs.replace(earlier, kind="positional") for earlier in found]
                continue
            target = (parts(each) or [each])[0] if each.type == "typed_parameter" else each
            if name := next(descendants(target, ("identifier",)), None):
                how = _KINDS.get(target.type, usual)
                found.append(self.parameter(name, field(each, "type"), field(each, "value"), how))
            if target.type in ("keyword_separator", "list_splat_pattern"):
                usual = "keyword"
        return found

    def type_of(self, definition: Definition) -> Type | None:
        if definition.kind == "constant":
            return self.type(field(definition.node, "type"))
        return super().type_of(definition)

    def value(self, definition: Definition) -> str:
        """One that may be a type is kept whole and without comments, so that it can be read."""
        text = super().value(definition)
        is_long = definition.end - definition.body_start >= _MAX_QUOTED
        right = bare(field(definition.node, "right")) if text and (is_long or "#" in text) else None
        if right and (right.type == "subscript" or kind(field(right, "operator")) == "|"):
            whole = self.compact(right)
            return whole if len(whole) <= _MAX_ALIAS else f"{text} ..."
        return text

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        """A name in quotes is a forward reference."""
        if node.type == "string":
            return [quoted(self.notes.word(node))]
        return super().read_type(node, depth)

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterable[str]:
        type = self.type_of(definition) if definition.kind == "constant" else None
        return ["readonly"] if type and type.name.rpartition(".")[2] == "Final" else []
