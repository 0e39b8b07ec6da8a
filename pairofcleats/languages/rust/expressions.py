"""How Rust reaches a value."""

from pairofcleats.languages.expressions import Call, Expressions, binds

_NAMES = "identifier shorthand_field_identifier"

EXPRESSIONS = Expressions(
    names="identifier scoped_identifier self",
    members={"field_expression": ("value", "field")},
    calls={"call_expression": Call("function", "arguments")},
    passes={
        "parenthesized_expression try_expression await_expression unary_expression": 0,
        "reference_expression": "value",
        "generic_function": "function",
    },
    typed={"struct_expression": "name", "type_cast_expression": "type"},
    elements={"index_expression": 0},
    literals={
        "str": "string_literal raw_string_literal",
        "i32": "integer_literal",
        "f64": "float_literal",
        "bool": "boolean_literal",
        "char": "char_literal",
    },
    scopes="block function_item function_signature_item function_type closure_expression match_arm "
    "if_expression while_expression for_expression",
    locals={
        "let_declaration let_condition parameter": binds("pattern", "type", "value", names=_NAMES),
        "for_expression": binds("pattern", value="value", names=_NAMES, element=True),
        "closure_parameters": binds(None, names=_NAMES),
        "match_pattern": binds(0, names=_NAMES),
    },
)
