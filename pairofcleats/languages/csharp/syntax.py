"""C#'s definitions and links, and what is cosmetic in it."""

from tree_sitter import Node

from pairofcleats.languages.csharp.mending import attempts
from pairofcleats.languages.nodes import child, children, field, kind, only
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reading, Step, Syntax
from pairofcleats.languages.rules import (
    bases,
    brackets,
    calls,
    closed_by_margin,
    decorator,
    exact,
    interpolated,
    named,
)

_TYPES = {
    "struct_declaration": "struct",
    "interface_declaration": "interface",
    "enum_declaration": "enum",
}
_NAMES = ("identifier", "qualified_name")
_LOOSE = (
    "cast_expression await_expression prefix_unary_expression as_expression is_expression "
    "is_pattern_expression range_expression switch_expression with_expression throw_expression "
    "conditional_access_expression query_expression lambda_expression"
)
_OPERATORS = f"{_LOOSE} binary_expression conditional_expression assignment_expression"
_POSTFIX = (
    "member_access_expression element_access_expression invocation_expression "
    "postfix_unary_expression"
)


def _type(node: Node, parent: Node, notes: Notes) -> None:
    shape, parameters = _TYPES.get(node.type, "class"), child(node, "parameter_list")
    notes.define(shape, node, field(node, "name"), parameters=parameters)


def _method(node: Node, parent: Node, notes: Notes) -> None:
    name = child(node, "~", "this") or field(node, "name") or field(node, "operator")
    body = child(
        node, "constructor_initializer", "accessor_list", "arrow_expression_clause", "block"
    )
    is_operator = node.type == "operator_declaration"
    name = field(node, "operator") if is_operator else name or child(node, "operator")
    notes.define("method", node, name, body=body)


def _property(node: Node, parent: Node, notes: Notes) -> None:
    body = child(node, "accessor_list", "arrow_expression_clause")
    notes.define("field", node, field(node, "name"), body=body)


def _fields(node: Node, parent: Node, notes: Notes) -> None:
    words = tuple(notes.source(each) for each in children(node, "modifier"))
    declaration = child(node, "variable_declaration") or node
    declarators = children(declaration, "variable_declarator")
    for each in declarators:
        outer, shape = (
            node if len(declarators) == 1 else each,
            "constant" if "const" in words else "field",
        )
        found = notes.define(
            shape, declaration, field(each, "name"), outer=outer, body=child(each, "=")
        )
        if found and outer == each:
            found.shared_modifiers = words


def _file_namespace(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("namespace", node, field(node, "name"), body=child(node, ";"))


def _enum_member(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("constant", node, field(node, "name"), body=child(node, "="), hint="public")


def _delegate(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("type", node, field(node, "name"), parameters=field(node, "parameters"))


def _invocation(node: Node, parent: Node, notes: Notes) -> None:
    callee = field(node, "function")
    notes.call(callee if notes.source(callee) != "nameof" else None)


def _using(node: Node, parent: Node, notes: Notes) -> None:
    alias = field(node, "name")
    target = next((each for each in children(node, *_NAMES) if each != alias), None)
    notes.imported(target, "", notes.source(alias))


def _namespace_body(node: Node, parent: Node, notes: Notes) -> Reading:
    """A namespace is the same with braces and with a semicolon."""
    return Step.UNWRAP if parent.type == "namespace_declaration" else None


def _interpolated(node: Node, parent: Node, notes: Notes) -> Reading:
    is_raw = notes.raw(node).lstrip(b"$").startswith(b'"""')
    return (closed_by_margin if is_raw else interpolated)(node, parent, notes)


def _lambda_parameters(node: Node, parent: Node, notes: Notes) -> Reading:
    single = only(node) if parent.type == "lambda_expression" else None
    is_plain = single is not None and single.child_count == 1 and len(node.children) == 3
    return (
        notes.raw(single) if single and is_plain and kind(single.child(0)) == "identifier" else None
    )


SYNTAX = Syntax(
    attempts=attempts,
    blank=rb"\s|//.*",
    comments="comment documentation_comment preproc_region preproc_endregion",
    ignored={
        ",": "enum_member_declaration_list initializer_expression switch_expression attribute_list "
        "collection_expression anonymous_object_creation_expression with_expression list_pattern "
        "property_pattern_clause variable_declaration",
        ";": "file_scoped_namespace_declaration",
    },
    aliases={"namespace_declaration": "file_scoped_namespace_declaration"},
    rules={
        "string_literal verbatim_string_literal character_literal": exact,
        "raw_string_literal": closed_by_margin,
        "interpolated_string_expression": _interpolated,
        "declaration_list": _namespace_body,
        "parameter_list": _lambda_parameters,
        "parenthesized_expression": brackets(
            {
                _LOOSE: _OPERATORS,
                f"binary_expression conditional_expression {_POSTFIX}": _LOOSE.replace(
                    "prefix_unary_expression", ""
                ),
                _POSTFIX: f"{_OPERATORS} array_creation_expression",
            }
        ),
    },
    readers={
        "namespace_declaration": named("namespace"),
        "file_scoped_namespace_declaration": _file_namespace,
        f"class_declaration record_declaration {' '.join(_TYPES)}": _type,
        "enum_member_declaration": _enum_member,
        "delegate_declaration": _delegate,
        "method_declaration constructor_declaration destructor_declaration operator_declaration "
        "conversion_operator_declaration indexer_declaration": _method,
        "local_function_statement": named("function"),
        "property_declaration event_declaration": _property,
        "field_declaration event_field_declaration": _fields,
        "attribute_list": decorator,
        "invocation_expression": _invocation,
        "object_creation_expression": calls("type"),
        "base_list primary_constructor_base_type": bases("identifier qualified_name generic_name"),
        "using_directive": _using,
    },
    modifiers="public protected private static abstract internal async virtual override sealed "
    "partial readonly unsafe extern new",
)
