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


_FORMS = {"field_declaration_list": "braced", "ordered_field_declaration_list": "tuple"}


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
    traits: ClassVar = {"async": "async", "unsafe": "unsafe", "growing": "#[non_exhaustive]"}
    marks: ClassVar = {
        "deprecated": r"(?m)^#\[deprecated\b",
        "internal": r"(?m)^#\[(doc\((.*, *)?hidden\b.*\)|cfg\((all\((.*, *)?)?test\b.*\))\]"
        r'|^#\[cfg\(feature *= *"(_|(unstable|nightly|bench)\b)',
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
        """Their `kind` is `positional` in a tuple, unless they are `private` or `internal`."""
        is_variant = definition.node.type == "enum_variant"
        listed = child(definition.node, "ordered_field_declaration_list")
        for at, type in enumerate(fields(listed, "type") if listed else ()):
            yield self.parameter(str(at), type, kind=self._access(type, is_variant) or "positional")
        if is_variant or definition.node.type == "union_item":
            for each in children(
                child(definition.node, "field_declaration_list"), "field_declaration"
            ):
                access = self._access(field(each, "name") or each, is_variant, each)
                yield self.parameter(field(each, "name"), field(each, "type"), kind=access)

    def _access(self, node: Node, is_variant: bool, whole: Node | None = None) -> str:
        """From what precedes a field's name, or its type if it has no name."""
        earlier = node.prev_named_sibling
        is_pub = self.notes.source(earlier) == "pub"
        earlier = (
            whole.prev_named_sibling
            if whole
            else earlier.prev_named_sibling
            if earlier and is_pub
            else earlier
        )
        while earlier and (earlier.is_extra or earlier.type == "attribute_item"):
            if "doc(hidden)" in self.notes.source(earlier) and not earlier.is_extra:
                return "internal"
            earlier = earlier.prev_named_sibling
        return "" if is_pub or is_variant else "private"

    def value(self, definition: Definition) -> str:
        return super().value(definition) if field(definition.node, "value") else ""

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        if definition.kind == "method" and self.receiver(definition) is None:
            yield "static"
        node = definition.node
        is_open = node.type == "associated_type" or (
            node.type == "const_item" and not field(node, "value")
        )
        if node.type == "function_signature_item" or is_open:
            yield "abstract"
        words = child(node, "function_modifiers")
        if child(words, "const") or node.type == "const_item":
            yield "const"
        if abi := child(words, "extern_modifier"):
            yield f"abi={self.notes.word(child(abi, 'string_literal')) or 'C'}"
        if node.type == "static_item":
            yield "mutable" if child(node, "mutable_specifier") else "readonly"
        if node.type in ("struct_item", "enum_variant"):
            yield _FORMS.get(kind(field(node, "body")), "unit")
        yield from {"union_item": ["union"], "enum_variant": ["case"]}.get(node.type, ())
        is_foreign = kind(node.parent and node.parent.parent) == "foreign_mod_item"
        if is_foreign and b"safe " not in self.notes.text[definition.start : definition.name_start]:
            yield "unsafe"

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type in ("reference_type", "pointer_type", "parameter"):
            inner = self.types(filter(None, [field(node, "type")]), depth + 1)
            sign = kind(node.child(0)) + "mut" * bool(child(node, "mutable_specifier"))
            return inner if node.type == "parameter" else [Type(sign, tuple(inner))]
        if node.type == "tuple_type" and only(node) and not child(node, ","):
            return self.types(parts(node), depth + 1)
        return super().read_type(node, depth)
