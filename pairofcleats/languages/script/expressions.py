"""How JavaScript and TypeScript reach a value."""

from tree_sitter import Node

from pairofcleats.languages.expressions import Call, Expressions, binds, returns
from pairofcleats.languages.nodes import bare, child, field, first, kind, parts
from pairofcleats.languages.notes import Binding, Notes
from pairofcleats.languages.script.commonjs import function_in
from pairofcleats.languages.script.links import required_module

_NAMES = "identifier shorthand_property_identifier_pattern"
_variable = binds("name", "type", "value", names=_NAMES, hoisted=True)
_typed = binds("pattern", "type", names=_NAMES)
_untyped = binds(None, names=_NAMES)
_single = binds("parameter", "type", names=_NAMES)


def _declarator(node: Node, parent: Node, notes: Notes) -> None:
    """Not those that are imports or definitions."""
    value = bare(field(node, "value"))
    inner = first(value) if kind(value) in ("member_expression", "await_expression") else value
    if not (required_module(inner, notes) or function_in(value) or kind(value) == "class"):
        _variable(node, parent, notes)


def _parameters(node: Node, parent: Node, notes: Notes) -> None:
    for each in parts(node):
        (_typed if each.type.endswith("_parameter") else _untyped)(each, node, notes)


def _loop(node: Node, parent: Node, notes: Notes) -> None:
    values = "right" if kind(field(node, "operator")) == "of" else None
    binds("left", value=values, names=_NAMES, element=True)(node, parent, notes)


def _component(node: Node) -> Node | None:
    """A name in lower case is a tag."""
    name = field(node, "name")
    is_tag = name and name.type == "identifier" and (name.text or b"")[:1].islower()
    return None if is_tag else name


def _field(node: Node, parent: Node, notes: Notes) -> None:
    """No code sees it by its bare name."""
    name, value = field(node, "name") or field(node, "property"), field(node, "value")
    if name and value:
        notes.bindings.append(Binding(name, len(notes.text), None, value))


def _assignment(node: Node, parent: Node, notes: Notes) -> None:
    left = field(node, "left")
    if left and left.type == "member_expression" and kind(field(left, "object")) == "this":
        notes.bindings.append(Binding(left, 0, None, field(node, "right")))


EXPRESSIONS = Expressions(
    names="identifier this super",
    types="type_identifier nested_type_identifier shorthand_property_identifier",
    not_read="import_specifier import_clause namespace_import export_specifier "
    "jsx_opening_element jsx_self_closing_element jsx_closing_element",
    members={"member_expression": ("object", "property")},
    calls={
        "call_expression": Call("function", "arguments"),
        "decorator": Call(lambda node: child(node, "identifier", "member_expression"), None),
        "new_expression": Call("constructor", "arguments"),
        "jsx_opening_element jsx_self_closing_element": Call(_component, None),
    },
    passes={
        "parenthesized_expression await_expression non_null_expression satisfies_expression": 0
    },
    typed={"as_expression": 1},
    elements={"subscript_expression": "object"},
    literals={
        "string": "string template_string",
        "number": "number",
        "boolean": "true false",
        "Array": "array",
        "RegExp": "regex",
        "Function": "arrow_function function_expression",
    },
    spreads="spread_element",
    scopes="statement_block function_declaration function_expression arrow_function "
    "generator_function generator_function_declaration method_definition for_statement "
    "for_in_statement catch_clause function_type constructor_type method_signature "
    "function_signature call_signature construct_signature abstract_method_signature",
    locals={
        "variable_declarator": _declarator,
        "formal_parameters": _parameters,
        "arrow_function catch_clause": _single,
        "for_in_statement": _loop,
        "public_field_definition field_definition": _field,
        "assignment_expression": _assignment,
        "return_statement": returns("function_declaration method_definition arrow_function"),
    },
)
