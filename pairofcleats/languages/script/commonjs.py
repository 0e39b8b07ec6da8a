"""What an assignment defines and exports, as `exports.f = ...` and `A.prototype.g = ...` do."""

import re

from tree_sitter import Node

from pairofcleats.languages.nodes import around, bare, field, kind
from pairofcleats.languages.notes import Definition, Notes
from pairofcleats.languages.script.links import EXPORTS, required_module

FUNCTIONS = ("arrow_function", "function_expression", "generator_function")
_DEFAULT_VALUES = ("array", "call_expression", "member_expression", "new_expression", "string")
# Compilers start a file by setting each export to this.
_PLACEHOLDER = re.compile(rb"(exports\.[\w$]+\s*=\s*)*void 0")


def function_in(value: Node | None) -> Node | None:
    """The function that a value is, also through one more assignment."""
    value = bare(value)
    if value and value.type == "assignment_expression":
        value = bare(field(value, "right"))
    return value if kind(value) in FUNCTIONS else None


def define_function(
    notes: Notes,
    function: Node,
    name: Node | None,
    outer: Node,
    *,
    kind: str = "function",
    owner: Node | None = None,
    called: str | None = None,
    hint: str = "",
) -> Definition | None:
    single = field(function, "parameter")
    return notes.define(
        kind, function, name, outer=outer, parameters=single, owner=owner, called=called, hint=hint
    )


def assignment(node: Node, parent: Node, notes: Notes) -> None:
    left, right = field(node, "left"), bare(field(node, "right"))
    if left is None or right is None:
        return
    statement = around(parent)
    is_statement = statement.type == "expression_statement"
    if notes.source(left) in EXPORTS:
        _whole_exports(node, statement, left, right, notes)
    elif left.type == "member_expression":
        owner, name = field(left, "object"), field(left, "property")
        if notes.source(owner) in EXPORTS:
            _one_export(statement if is_statement else None, name, right, notes)
        elif is_statement and owner:
            _member(statement, owner, name, right, notes)


def _whole_exports(node: Node, statement: Node, left: Node, right: Node, notes: Notes) -> None:
    is_module = notes.source(left) == "module.exports"
    last = bare(field(right, "right")) if right.type == "assignment_expression" else right
    name = field(statement, "name") if statement.type == "variable_declarator" else None
    if kind(name) == "identifier":
        notes.export(("default", notes.source(name)))
    if is_module and kind(last) == "identifier":
        notes.export(("default", notes.source(last)))
    if statement.type != "expression_statement":
        return
    function = function_in(right)
    value = function or (right if is_module else None)
    name = (
        field(value, "name") if value and value.type in ("function_expression", "class") else None
    )
    called = None if name else "default"
    if function:
        define_function(notes, function, name or left, statement, called=called)
    elif kind(value) == "class":
        notes.define("class", right, name or left, outer=statement, called=called)
    elif kind(value) in _DEFAULT_VALUES and not required_module(right, notes):
        notes.define(
            "constant", node, left, outer=statement, body=field(node, "right"), called=called
        )
    else:
        return
    notes.export(("default", called or notes.source(name)))


def _one_export(statement: Node | None, name: Node | None, right: Node, notes: Notes) -> None:
    exported = notes.source(name)
    if _PLACEHOLDER.fullmatch(notes.raw(right)):
        return
    notes.export((exported, notes.source(right) if right.type == "identifier" else exported))
    if statement is None or right.type == "identifier":
        return
    if function := function_in(right):
        define_function(notes, function, name, statement)
    elif right.type == "class":
        notes.define("class", right, name, outer=statement)
    elif kind(statement.parent) == "program":
        notes.define("constant", statement, name, body=_with_brackets(right))


def _member(statement: Node, owner: Node, name: Node | None, right: Node, notes: Notes) -> None:
    if function := function_in(right):
        if owner.type == "this":
            define_function(notes, function, name, statement)
        elif of_class := prototype_of(owner, notes):
            define_function(notes, function, name, statement, owner=of_class)
        elif owner.type in ("identifier", "member_expression") and (
            found := define_function(notes, function, name, statement, owner=owner)
        ):
            found.needs_holder = True
    elif (
        right.type == "object"
        and owner.type == "identifier"
        and notes.source(name) not in ("exports", "prototype")
        and kind(statement.parent) == "program"
    ):
        notes.define("field", statement, name, body=_with_brackets(right), owner=owner)


def _with_brackets(node: Node) -> Node:
    while (outer := node.parent) and outer.type == "parenthesized_expression":
        node = outer
    return node


def prototype_of(node: Node | None, notes: Notes) -> Node | None:
    """The `A` of `A.prototype`."""
    is_member = node is not None and node.type == "member_expression"
    if node and is_member and notes.source(field(node, "property")) == "prototype":
        return field(node, "object")
    return None
