"""What the definitions of JavaScript and TypeScript declare."""

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.access import Declared
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.nodes import child, children, field, first, kind, parts
from pairofcleats.languages.notes import Definition
from pairofcleats.languages.script.definitions import computed_name

_MAX_KEYS = 500
_SIGNATURES = ("call_signature", "construct_signature", "index_signature")
_ANY = Type("any")


def is_public(declared: Declared) -> bool:
    if declared.parent_kind is None:
        if declared.exports is None:  # A script, whose ambient declarations are global.
            return declared.has("declare")
        return declared.name in declared.exports or declared.hint == "public"
    if declared.parent_kind == "namespace":
        return declared.has("export") or declared.hint == "public"
    if declared.is_in_value and declared.hint != "public":
        return False
    return not (declared.has("private") or declared.name.startswith(("#", "_")))


class ScriptDeclarations(Declarations):
    """In a type, `{}` holds members, and `...` and `?` mark parameters.

    `:name` is a property or a method. It holds its type, and then `readonly` if it is so.
    """

    names = "identifier type_identifier nested_type_identifier member_expression predefined_type"
    generics = "generic_type"
    holders = (
        "type_annotation type_arguments parenthesized_type constraint default_type literal_type "
        "formal_parameters type_predicate_annotation asserts_annotation"
    )
    skipped = "decorator accessibility_modifier"
    operators: ClassVar = {
        "|": "union_type",
        "&": "intersection_type",
        "[]": "array_type",
        "()": "tuple_type",
        "->": "function_type",
        "{}": "object_type",
        "index": "lookup_type",
    }
    traits: ClassVar = {
        "abstract": "abstract",
        "async": "async",
        "static": "static",
        "readonly": "readonly",
    }
    marks: ClassVar = {"deprecated": r"@deprecated\b", "internal": r"@(internal|private)\b"}

    def parameters(self, node: Node) -> Iterator[Parameter]:
        for each in parts(node) if node.child_count else [node]:
            target = field(each, "pattern") or field(each, "left") or each
            default = field(each, "value") or field(each, "right")
            is_rest = target.type == "rest_pattern"
            name = first(target) if is_rest else target
            if target.type != "this":
                yield self.parameter(
                    name if kind(name) in ("identifier", "undefined") else "",
                    field(each, "type"),
                    default,
                    "variadic" if is_rest else "",
                    optional=each.type == "optional_parameter",
                )

    def type_of(self, definition: Definition) -> Type | None:
        if definition.kind == "type":
            return self.type(field(definition.node, "value"))
        return super().type_of(definition)

    def bases(self, definition: Definition, nodes: Sequence[Node]) -> Iterator[Type]:
        for node in nodes:
            listed = node.next_named_sibling
            arguments = self.types([listed]) if listed and listed.type == "type_arguments" else []
            yield from (Type(t.name, t.arguments or tuple(arguments)) for t in self.types([node]))

    def fields(self, definition: Definition) -> Iterable[Parameter]:
        """The keys of a constant object, or the properties that a constructor declares.

        An interface has its signatures here, since those have no names.
        """
        if definition.kind == "interface":
            signatures = children(field(definition.node, "body") or definition.node, *_SIGNATURES)
            return [Parameter("", "keywords", declared=each) for each in self.types(signatures)]
        if definition.kind == "constant" and not field(definition.node, "type"):
            return self._keys(field(definition.node, "value"))
        listed = parts(definition.parameters) if definition.own_name == "constructor" else []
        return [
            self.parameter(field(each, "pattern"), field(each, "type"), field(each, "value"))
            for each in listed
            if child(each, "accessibility_modifier", "readonly")
        ]

    def _keys(self, value: Node | None) -> list[Parameter]:
        """A spread may bring any key, and has the `kind` `keywords`."""
        while kind(value) in ("as_expression", "satisfies_expression", "parenthesized_expression"):
            value = first(value)
        if value and self.notes.source(field(value, "function")) == "Object.freeze":
            value = first(field(value, "arguments"))
        found = []
        for each in parts(value)[:_MAX_KEYS] if kind(value) == "object" else ():
            key = field(each, "key") or field(each, "name") or each
            is_open = key.type in ("spread_element", "computed_property_name")
            found.append(Parameter("" if is_open else self.notes.word(key), "keywords" * is_open))
        return found + [Parameter("", "keywords")] * (len(found) == _MAX_KEYS or not found)

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        if child(definition.node, "?"):
            yield "optional"
        if definition.name in self.notes.only_types and "export" not in modifiers:
            yield "type-only"

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type == "string":
            return [Type(f'"{self.notes.word(node)[:200]}"')]
        if node.type in ("property_signature", "method_signature"):
            return [self._property(node, depth + 1)]
        if node.type in ("required_parameter", "optional_parameter"):
            declared = self.types(filter(None, [field(node, "type")]), depth + 1) or [_ANY]
            if kind(field(node, "pattern")) == "rest_pattern":
                declared = [Type("...", tuple(declared))]
            if child(node, "?"):
                declared = [Type("?", tuple(declared))]
            return declared
        if node.type in ("union_type", "intersection_type") and len(parts(node)) == 1:
            return self.types(parts(node), depth + 1)
        return super().read_type(node, depth)

    def _property(self, node: Node, depth: int) -> Type:
        stated = field(node, "type") or field(node, "return_type")
        held = (self.types(filter(None, [stated]), depth) or [_ANY])[0]
        if node.type == "method_signature" and not child(node, "get"):
            listed = [*children(node, "type_parameters"), *parts(field(node, "parameters"))]
            taken = self.types((p for p in listed if kind(field(p, "pattern")) != "this"), depth)
            held = taken[0] if taken and child(node, "set") else Type("->", (*taken, held))
        held = Type("?", (held,)) if child(node, "?") else held
        marks = [Type("readonly")] if child(node, "readonly", "get") else []
        name = field(node, "name")
        return Type(f":{computed_name(name, self.notes) or self.notes.word(name)}", (held, *marks))
