"""PHP's definitions and links, and what is cosmetic in it."""

import re

from tree_sitter import Node

from pairofcleats.languages.nodes import child, children, field, first, kind, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Step, Syntax
from pairofcleats.languages.rules import (
    bases,
    brackets,
    closed_by_margin,
    decorator,
    interpolated,
    literal,
    named,
    visit_inside,
)

_NAMES = ("name", "qualified_name")
_STRINGS = ("string", "encapsed_string")
_LOOSE = (
    "unary_op_expression cast_expression error_suppression_expression clone_expression "
    "print_intrinsic yield_expression throw_expression include_expression include_once_expression "
    "require_expression require_once_expression assignment_expression conditional_expression "
    "augmented_assignment_expression reference_assignment_expression arrow_function"
)
_OPERATORS = f"{_LOOSE} binary_expression"


def _string(node: Node, parent: Node, notes: Notes) -> Reading:
    """The two kinds of quote are the same where nothing in them is special."""
    text = notes.raw(node)
    if text[:1] == b"'":
        return literal(b"'" + re.sub(rb"\\([\\'])", rb"\1", text[1:-1]))
    if text[:1] == b'"' and not re.search(rb'\$|\\[^\\"]', text.replace(b"\\\\", b"")):
        return literal(b"'" + re.sub(rb"\\(.)", rb"\1", text[1:-1]))
    visit_inside(node, notes)
    return literal(b'"' + text)


def _output(node: Node, parent: Node, notes: Notes) -> Reading:
    """All between two tags is printed, apart from a line break straight after the first."""
    text = notes.text[node.start_byte : node.end_byte if child(node, "php_tag") else None]
    return literal(re.sub(rb"\A\?>\n", b"?>", text))


def _opening(node: Node, parent: Node, notes: Notes) -> Reading:
    """What precedes the first tag is printed too, white space included."""
    if parent.type != "program":
        return None
    if node.type == "text":
        return b"" if node.next_sibling else literal(notes.text)
    return literal(notes.text[: node.end_byte])


def _no_arguments(node: Node, parent: Node, notes: Notes) -> Reading:
    """`new A()` is `new A`."""
    is_spare = parent.type in ("object_creation_expression", "anonymous_class") and not parts(node)
    return Step.UNWRAP if is_spare else None


def _is_anonymous(members: Node) -> bool:
    return kind(members.parent) == "anonymous_class"


def _namespace(node: Node, parent: Node, notes: Notes) -> None:
    if field(node, "body"):
        notes.define("namespace", node, field(node, "name"))


def _method(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("function", node, field(node, "name"), hint="private" * _is_anonymous(parent))


def _values(node: Node, parent: Node, notes: Notes) -> None:
    elements = [] if _is_anonymous(parent) else children(node, "const_element", "property_element")
    words = tuple(notes.source(each) for each in parts(node) if each.type.endswith("_modifier"))
    for each in elements:
        outer, is_constant = node if len(elements) == 1 else each, each.type == "const_element"
        body = parts(each)[-1] if is_constant else child(each, "=")
        found = notes.define(
            "constant" if is_constant else "field", node, first(each), outer=outer, body=body
        )
        if found and outer == each:
            found.shared_modifiers = words


def _case(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("constant", node, field(node, "name"), body=child(node, "="))


def _function_call(node: Node, parent: Node, notes: Notes) -> None:
    callee, arguments = field(node, "function"), parts(field(node, "arguments"))
    if notes.source(callee) != "define":
        notes.call(callee if kind(callee) in _NAMES else None)
    elif parent.type == "expression_statement" and len(arguments) > 1:
        notes.define("constant", parent, child(arguments[0], *_STRINGS), body=arguments[1])


def _use(node: Node, parent: Node, notes: Notes) -> None:
    prefix = child(node, "namespace_name")
    for clause in children(child(node, "namespace_use_group") or node, "namespace_use_clause"):
        name, alias = child(clause, *_NAMES), notes.source(field(clause, "alias"))
        if prefix:
            notes.imported(prefix, notes.source(name), alias, at=name)
        else:
            notes.imported(name, "", alias)


def _require(node: Node, parent: Node, notes: Notes) -> None:
    path = first(node)
    if kind(path) not in _STRINGS:
        path = next(reversed(parts(path)), None)
    notes.imported(path if kind(path) in _STRINGS else None)


def _after_keyword(node: Node, parent: Node, notes: Notes) -> Reading:
    """With no space, a keyword is the first part of the name."""
    return Mark(b"+") if notes.text[node.start_byte - 1 : node.start_byte].isalpha() else None


SYNTAX = Syntax(
    entry="language_php",
    preamble=b"<?php",
    ignored={
        ",": "arguments formal_parameters array_creation_expression list_literal match_block "
        "match_condition_list namespace_use_group anonymous_function_use_clause unset_statement "
        "attribute_group const_declaration property_declaration",
    },
    rules={
        "string encapsed_string": _string,
        "shell_command_expression": interpolated,
        "heredoc nowdoc": closed_by_margin,
        "text_interpolation": _output,
        "text php_tag": _opening,
        "arguments": _no_arguments,
        "qualified_name": _after_keyword,
        "parenthesized_expression": brackets(
            {
                _LOOSE.replace("assignment_expression conditional_expression", ""): _OPERATORS,
                "binary_expression": _LOOSE.replace("unary_op_expression", ""),
                "conditional_expression": _LOOSE,
                "object_creation_expression function_call_expression scoped_call_expression "
                "class_constant_access_expression scoped_property_access_expression": "*",
                "*": "nullsafe_member_access_expression nullsafe_member_call_expression "
                "object_creation_expression",
            }
        ),
    },
    readers={
        "namespace_definition": _namespace,
        "class_declaration": named("class"),
        "interface_declaration": named("interface"),
        "trait_declaration": named("trait"),
        "enum_declaration": named("enum"),
        "function_definition method_declaration": _method,
        "const_declaration property_declaration": _values,
        "enum_case": _case,
        "attribute_list": decorator,
        "function_call_expression": _function_call,
        "member_call_expression nullsafe_member_call_expression scoped_call_expression": (
            lambda node, parent, notes: notes.call(
                node if kind(field(node, "name")) == "name" else None, field(node, "name")
            )
        ),
        "object_creation_expression": lambda node, parent, notes: notes.call(child(node, *_NAMES)),
        "base_clause class_interface_clause use_declaration": bases(" ".join(_NAMES)),
        "namespace_use_declaration": _use,
        "require_expression require_once_expression": _require,
        "include_expression include_once_expression": _require,
    },
    modifiers="public protected private static abstract final readonly",
)
