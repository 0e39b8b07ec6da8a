"""What Rust's definitions declare."""

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.access import Declared
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.nodes import (
    child,
    children,
    descendants,
    field,
    fields,
    kind,
    only,
    parts,
)
from pairofcleats.languages.notes import Definition

_NAMED_PATTERNS = ("identifier", "self", "_", "mut_pattern", "ref_pattern", "reference_pattern")


def is_public(declared: Declared) -> bool:
    is_implied = declared.kind == "impl" or declared.hint == "public" or declared.is_in_contract
    return is_implied or declared.has("pub")


class RustDeclarations(Declarations):
    names = "type_identifier scoped_type_identifier primitive_type identifier lifetime"
    generics = "generic_type"
    holders = "type_arguments trait_bounds parameters"
    skipped = "attribute_item"
    operators: ClassVar = {"()": "tuple_type unit_type", "[]": "array_type", "->": "function_type"}
    constraints = "where_clause"
    traits: ClassVar = {"async": "async", "unsafe": "unsafe", "open": "#[non_exhaustive]"}
    marks: ClassVar = {
        "deprecated": r"(?m)^#\[deprecated\b",
        "internal": r"(?m)^#\[(doc\(hidden\)|cfg\(test\))\]",
    }

    def parameters(self, node: Node) -> Iterator[Parameter]:
        for each in parts(node):
            if each.type == "self_parameter":
                written = self.compact(each) if child(each, "&") else ""
                yield Parameter("self", type=written, declared=self._own_type(each))
            elif each.type == "parameter":
                pattern = field(each, "pattern") or each
                names = descendants(pattern, ("identifier", "self", "_"))
                name = next(names, None) if pattern.type in _NAMED_PATTERNS else None
                yield self.parameter(name, field(each, "type"))
            elif each.type == "variadic_parameter":
                yield Parameter("", "variadic", True)
            elif each.type != "attribute_item":
                yield self.parameter("", each)

    def _own_type(self, receiver: Node) -> Type:
        borrow = "&" + "mut" * bool(child(receiver, "mutable_specifier"))
        return Type(borrow, (Type("Self"),)) if child(receiver, "&") else Type("Self")

    def receiver(self, definition: Definition) -> Parameter | None:
        found = (
            next(self.parameters(definition.parameters), None) if definition.parameters else None
        )
        return found if found and found.name == "self" else None

    def type_of(self, definition: Definition) -> Type | None:
        if definition.kind == "impl":
            return self.type(field(definition.node, "type"))
        return super().type_of(definition)

    def fields(self, definition: Definition) -> Iterator[Parameter]:
        """Their `kind` is `positional` in a tuple, and `private` where they are not `pub`."""
        is_variant = definition.node.type == "enum_variant"
        listed = child(definition.node, "ordered_field_declaration_list")
        for at, type in enumerate(fields(listed, "type") if listed else ()):
            is_open = is_variant or self.notes.source(type.prev_named_sibling) == "pub"
            yield self.parameter(str(at), type, kind="positional" if is_open else "private")
        if is_variant or definition.node.type == "union_item":
            for each in children(
                child(definition.node, "field_declaration_list"), "field_declaration"
            ):
                yield self.parameter(field(each, "name"), field(each, "type"))

    def value(self, definition: Definition) -> str:
        return super().value(definition) if field(definition.node, "value") else ""

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        if definition.kind == "method" and self.receiver(definition) is None:
            yield "static"
        if definition.node.type == "function_signature_item":
            yield "abstract"

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type in ("reference_type", "pointer_type", "parameter"):
            inner = self.types(filter(None, [field(node, "type")]), depth + 1)
            sign = kind(node.child(0)) + "mut" * bool(child(node, "mutable_specifier"))
            return inner if node.type == "parameter" else [Type(sign, tuple(inner))]
        if node.type == "tuple_type" and only(node) and not child(node, ","):
            return self.types(parts(node), depth + 1)
        return super().read_type(node, depth)
