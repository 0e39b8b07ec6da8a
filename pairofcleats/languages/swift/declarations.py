"""What Swift's definitions declare, and how it reaches a value."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.expressions import Call, Expressions, binds
from pairofcleats.languages.nodes import after, child, children, field, kind, parts
from pairofcleats.languages.notes import Definition, Notes


class SwiftDeclarations(Declarations):
    names = "type_identifier simple_identifier identifier"
    holders = "type_arguments type_annotation type_constraint inheritance_constraint"
    skipped = "type_modifiers parameter_modifiers attribute where_keyword"
    operators: ClassVar = {
        "?": "optional_type",
        "[]": "array_type",
        "Dictionary": "dictionary_type",
        "()": "tuple_type",
        "->": "function_type",
    }
    constraints = "type_constraints"
    traits: ClassVar = {"final": "final", "open": "open", "static": "static"}
    marks: ClassVar = {"deprecated": r"(?m)^@available\(.*deprecated", "internal": r"(?m)^@_spi\b"}

    def parameters(self, node: Node) -> Iterator[Parameter]:
        """A parameter's name is its label. Subscripts have none unless asked, operators never."""
        own = [each for each in node.children if not each.is_extra]
        head = takewhile(lambda each: each.type != "(", own)
        has_labels = any(each.type in ("simple_identifier", "init") for each in head)
        for at, each in enumerate(own):
            if each.type == "parameter":
                label = self.notes.source(field(each, "external_name"))
                name = self.notes.source(field(each, "name")) if label in ("", "_") else label
                is_labelled = label != "_" if label else has_labels
                form = (
                    "variadic" if child(each, "...") else "keyword" if is_labelled else "positional"
                )
                default = (
                    own[at + 2]
                    if [c.type for c in own[at + 1 : at + 2]] == ["="] and at + 2 < len(own)
                    else None
                )
                written = self.compact(each).partition(":")[2].removesuffix("...")
                yield self.parameter(name, parts(each)[-1], default, form, written=written)

    def constraints_on(self, node: Node) -> Iterable[Node]:
        return children(child(node, "type_constraints"), "type_constraint")

    def type_of(self, definition: Definition) -> Type | None:
        node = definition.node
        if definition.kind == "type":
            return self.type(after(node, "="))
        return self.type(child(node, "type_annotation") or after(node, "->"))

    def fields(self, definition: Definition) -> Iterator[Parameter]:
        payload = definition.node.next_named_sibling if not definition.node.child_count else None
        listed = child(definition.node, "enum_type_parameters") or payload
        label = None
        for each in parts(listed) if kind(listed) == "enum_type_parameters" else ():
            if each.type == "simple_identifier":
                label = each
            elif each.type.endswith("_type"):
                yield self.parameter(label, each, kind="keyword" if label else "positional")
                label = None

    def value(self, definition: Definition) -> str:
        return super().value(definition) if child(definition.node, "=") else ""

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        node = definition.node
        yield from (word for word in ("async", "throws") if child(node, word))
        if node.type in ("enum_entry", "simple_identifier"):
            yield "case"
        if node.type.startswith("protocol_") and definition.kind != "interface":
            yield "abstract"
        accessors = child(node, "computed_property", "protocol_property_requirements")
        is_fixed = accessors and not child(accessors, "computed_setter", "setter_specifier")
        is_let = self.notes.source(child(node, "value_binding_pattern")) == "let"
        if is_let or is_fixed or any(each.endswith("(set)") for each in modifiers):
            yield "readonly"

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type == "user_type":
            name = ".".join(map(self.notes.source, children(node, "type_identifier")))
            return [Type(name, tuple(self.types(children(node, "type_arguments"), depth + 1)))]
        if node.type == "tuple_type_item":
            return self.types(parts(node)[-1:], depth + 1)
        return super().read_type(node, depth)


_variable = binds(
    lambda node: child(field(node, "name"), "simple_identifier"),
    lambda node: child(node, "type_annotation"),
    "value",
    names="simple_identifier",
)


def _property(node: Node, parent: Node, notes: Notes) -> None:
    if parent.type == "statements":
        _variable(node, parent, notes)


def _parameter_name(node: Node) -> Node | None:
    return next(reversed(children(node, "simple_identifier")), None)


def _arguments(node: Node) -> Node | None:
    return child(child(node, "call_suffix", "constructor_suffix"), "value_arguments")


EXPRESSIONS = Expressions(
    names="simple_identifier self_expression super_expression user_type",
    members={
        "navigation_expression": ("target", lambda node: parts(field(node, "suffix") or node)[-1])
    },
    calls={"call_expression constructor_expression": Call(0, _arguments)},
    passes={"postfix_expression": "target", "try_expression await_expression": "expr"},
    typed={"as_expression": -1},
    literals={
        "String": "line_string_literal multi_line_string_literal",
        "Int": "integer_literal",
        "Double": "real_literal",
        "Bool": "boolean_literal",
        "Array": "array_literal",
    },
    arguments={"value_argument": ("name", "value")},
    scopes="statements function_declaration init_declaration subscript_declaration lambda_literal "
    "protocol_function_declaration for_statement if_statement while_statement",
    locals={
        "property_declaration": _property,
        "parameter lambda_parameter": binds(
            _parameter_name, lambda node: after(node, ":"), names="simple_identifier"
        ),
        "for_statement": binds(
            lambda node: child(field(node, "item"), "simple_identifier"),
            value="collection",
            names="simple_identifier",
            element=True,
        ),
        "if_statement guard_statement while_statement": binds(
            "bound_identifier", names="simple_identifier"
        ),
    },
)
