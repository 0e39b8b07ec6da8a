"""Java's definitions and links, and what is cosmetic in it."""

import re

from tree_sitter import Node

from pairofcleats.languages.java.mending import attempts
from pairofcleats.languages.nodes import child, children, field, fields, kind
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Step, Syntax
from pairofcleats.languages.rules import (
    bases,
    brackets,
    calls,
    exact,
    least_indent,
    literal,
    named,
    unwrap_single,
    without_margin,
)

_OPERATORS = (
    "binary_expression unary_expression update_expression cast_expression ternary_expression "
    "instanceof_expression assignment_expression lambda_expression switch_expression"
)


def _string(node: Node, parent: Node, notes: Notes) -> Reading:
    """A text block loses the least indentation of its lines, the closing one's included."""
    text = notes.raw(node)
    if text.startswith(b'"""'):
        text = re.sub(rb"[ \t]+\n", b"\n", text)
        text = without_margin(text, least_indent(text.split(b"\n")[1:]))
    return literal(text)


def _method(node: Node, parent: Node, notes: Notes) -> None:
    """The methods of an anonymous class in a method are part of that method."""
    if found := notes.define("method", node, field(node, "name")):
        found.needs_holder = True


def _fields(node: Node, parent: Node, notes: Notes) -> None:
    modifiers = child(node, "modifiers")
    words = (
        tuple(each.type for each in modifiers.children if not each.is_named) if modifiers else ()
    )
    is_constant = node.type == "constant_declaration" or {"static", "final"} <= set(words)
    declarators = fields(node, "declarator")
    for each in declarators:
        outer, body = node if len(declarators) == 1 else each, field(each, "value")
        shape = "constant" if is_constant else "field"
        found = notes.define(shape, node, field(each, "name"), outer=outer, body=body)
        if found and outer == each:
            found.shared_modifiers = words


def _constant(node: Node, parent: Node, notes: Notes) -> None:
    notes.define(
        "constant", node, field(node, "name"), body=field(node, "arguments"), hint="public"
    )


def _modifiers(node: Node, parent: Node, notes: Notes) -> None:
    notes.decorators += [c.byte_range for c in children(node, "annotation", "marker_annotation")]


def _import(node: Node, parent: Node, notes: Notes) -> None:
    path = child(node, "identifier", "scoped_identifier")
    if child(node, "asterisk"):
        notes.imported(path, "*")
    elif path and child(node, "static"):
        notes.imported(field(path, "scope"), notes.source(field(path, "name")))
    else:
        notes.imported(path)


def _after_semicolon(node: Node, parent: Node, notes: Notes) -> Reading:
    """A stray one ends the list of imports."""
    return Mark(b";") if kind(node.prev_sibling) == ";" else None


SYNTAX = Syntax(
    attempts=attempts,
    comments="line_comment block_comment",
    # The compiler turns this escape into a line break, which ends the comment.
    directive=re.compile(rb"//.*(?<!\\)\\u+000[aAdD].*"),
    ignored={
        ",": "enum_body array_initializer element_value_array_initializer field_declaration "
        "constant_declaration",
        ";": "program block class_body interface_body enum_body_declarations annotation_type_body "
        "resource_specification",
    },
    rules={
        "string_literal": _string,
        "character_literal": exact,
        "parenthesized_expression": brackets(
            {
                "cast_expression update_expression instanceof_expression": _OPERATORS,
                "array_access": "array_creation_expression",
                "binary_expression": "instanceof_expression switch_expression",
                "method_reference": _OPERATORS,
            }
        ),
        "import_declaration": _after_semicolon,
        "inferred_parameters": unwrap_single,
        "enum_body_declarations": Step.INLINE,
    },
    readers={
        "class_declaration record_declaration": named("class"),
        "interface_declaration annotation_type_declaration": named("interface"),
        "enum_declaration": named("enum"),
        "method_declaration constructor_declaration compact_constructor_declaration "
        "annotation_type_element_declaration": _method,
        "field_declaration constant_declaration": _fields,
        "enum_constant": _constant,
        "modifiers": _modifiers,
        "method_invocation": lambda node, parent, notes: notes.call(node, field(node, "name")),
        "object_creation_expression": calls("type"),
        "explicit_constructor_invocation": calls("constructor"),
        "superclass": bases(),
        "super_interfaces extends_interfaces": lambda node, parent, notes: bases()(
            child(node, "type_list") or node, node, notes
        ),
        "import_declaration": _import,
    },
    modifiers="public protected private static abstract final default synchronized native "
    "strictfp sealed non-sealed transient volatile",
)
