"""Kotlin's definitions, calls and imports."""

from tree_sitter import Node

from pairofcleats.languages.nodes import after, child, children, field, first, kind, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reader

_BODIES = ("class_body", "enum_class_body")


def _is_local(parent: Node) -> bool:
    in_object = parent.type == "class_body" and kind(parent.parent) in (
        "object_literal",
        "enum_entry",
    )
    return parent.type in ("block", "lambda_literal") or in_object


def _class(node: Node, parent: Node, notes: Notes) -> None:
    """It has the parameters of its primary constructor, if that is public."""
    modifiers = child(node, "modifiers")
    is_enum = notes.source(child(modifiers, "class_modifier")).split() == ["enum"] or (
        child(node, "enum_class_body") and "enum" in notes.source(modifiers).split()
    )
    shape = "interface" if child(node, "interface") else "enum" if is_enum else "class"
    constructor = child(node, "primary_constructor")
    access = notes.source(child(child(constructor, "modifiers"), "visibility_modifier"))
    is_open = shape == "class" and access not in ("private", "internal")
    notes.define(
        shape,
        node,
        field(node, "name") or child(node, "companion"),
        body=child(node, *_BODIES),
        parameters=child(constructor, "class_parameters") if is_open else None,
        hint="private" * _is_local(parent),
    )


def _misread_class(node: Node, parent: Node, notes: Notes) -> None:
    """The grammar can read `@Marker annotation class Name` as an expression."""
    words = parts(child(node, "infix_expression"))
    if [each.type for each in words] == ["identifier"] * 3 and notes.source(words[1]) == "class":
        notes.define("class", node, words[2])


def _receiver(node: Node, name: Node | None) -> Node | None:
    """The type that an extension extends."""
    for each in children(node, "user_type", "nullable_type"):
        if name and each.end_byte <= name.start_byte:
            return child(child(each, "user_type") or each, "identifier")
    return None


def _function(node: Node, parent: Node, notes: Notes) -> None:
    name, parameters = field(node, "name"), child(node, "function_value_parameters")
    owner, hint = _receiver(node, name), "private" * _is_local(parent)
    body = child(node, "function_body")
    notes.define("function", node, name, body=body, parameters=parameters, owner=owner, hint=hint)


def _constructor(node: Node, parent: Node, notes: Notes) -> None:
    body, parameters = child(node, ":", "block"), child(node, "function_value_parameters")
    notes.define("method", node, child(node, "constructor"), body=body, parameters=parameters)


def _property(node: Node, parent: Node, notes: Notes) -> None:
    if not _is_local(parent) or kind(parent.parent) == "enum_entry":
        name = child(child(node, "variable_declaration"), "identifier")
        body = child(node, "=", "property_delegate", "getter")
        notes.define("constant", node, name, body=body, owner=_receiver(node, name))


def _entry(node: Node, parent: Node, notes: Notes) -> None:
    body = child(node, "value_arguments", "class_body")
    notes.define("constant", node, child(node, "identifier"), body=body)


def _alias(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("type", node, field(node, "type"), body=child(node, "="))


def _call(node: Node, parent: Node, notes: Notes) -> None:
    callee = first(node)
    notes.call(callee if kind(callee) in ("identifier", "navigation_expression") else None)


def _base(node: Node, parent: Node, notes: Notes) -> None:
    holder = child(node, "constructor_invocation", "explicit_delegation") or node
    notes.bases += children(holder, "user_type")[:1]


def _import(node: Node, parent: Node, notes: Notes) -> None:
    name = "*" if child(node, "*") else ""
    notes.imported(child(node, "qualified_identifier"), name, notes.source(after(node, "as")))


def _modifiers(node: Node, parent: Node, notes: Notes) -> None:
    notes.decorators += [each.byte_range for each in children(node, "annotation")]


READERS: dict[str, Reader] = {
    "class_declaration object_declaration companion_object": _class,
    "annotated_expression": _misread_class,
    "function_declaration": _function,
    "secondary_constructor": _constructor,
    "property_declaration": _property,
    "enum_entry": _entry,
    "type_alias": _alias,
    "modifiers": _modifiers,
    "call_expression": _call,
    "delegation_specifier": _base,
    "import": _import,
}
