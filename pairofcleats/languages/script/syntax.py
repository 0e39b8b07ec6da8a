"""What is cosmetic in JavaScript and TypeScript."""

import re

from msgspec import structs
from tree_sitter import Node

from pairofcleats.languages.nodes import around, bare, child, field, first, kind, only, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Dialect, Mark, Reading, Step, Syntax
from pairofcleats.languages.rules import (
    brackets,
    breaks_in,
    exact,
    line_break,
    literal,
    unwrap_single,
)
from pairofcleats.languages.script import flow, jsx, mending
from pairofcleats.languages.script.definitions import READERS

_CHAINS = ("member_expression", "subscript_expression", "call_expression", "non_null_expression")
_KEYED = frozenset(
    "pair pair_pattern method_definition property_signature method_signature field_definition "  # noqa: SIM905
    "public_field_definition enum_body enum_assignment".split()
)
_LISTS = (
    "arguments formal_parameters object object_pattern named_imports export_clause type_arguments "
    "type_parameters tuple_type enum_body object_type interface_body"
)
_STATEMENTS = (
    "expression_statement lexical_declaration variable_declaration "
    "return_statement throw_statement "
    "break_statement continue_statement do_statement debugger_statement import_statement "
    "export_statement import_alias type_alias_declaration function_signature ambient_declaration "
    "class_body class_static_block object_type interface_body using_declaration"
)
_OPERATORS = (
    "binary_expression unary_expression update_expression await_expression yield_expression "
    "as_expression satisfies_expression ternary_expression assignment_expression arrow_function "
    "augmented_assignment_expression type_assertion instantiation_expression"
)
_POSTFIX = f"{' '.join(_CHAINS)} new_expression instantiation_expression"
_LOOSE_TYPES = (
    "union_type intersection_type function_type constructor_type conditional_type infer_type "
    "readonly_type index_type_query type_query"
)
_brackets = brackets(
    {
        "as_expression satisfies_expression type_assertion non_null_expression": _OPERATORS,
        _POSTFIX: f"{_OPERATORS} number",
        "new_expression": " ".join(_CHAINS),
        "binary_expression unary_expression await_expression": "as_expression satisfies_expression "
        "type_assertion instantiation_expression yield_expression",
        "update_expression": _OPERATORS,
        "expression_statement": "string function_expression generator_function class",
        "export_statement": "function_expression generator_function class",
    }
)
_is_name = re.compile(rb"[A-Za-z_$][\w$]*").fullmatch


def _parenthesized(node: Node, parent: Node, notes: Notes) -> Reading:
    """Brackets end an optional chain."""
    inner, outer = bare(node), around(parent)
    if outer.type in _CHAINS and b"?." in notes.raw(node) and kind(only(node)) != node.type:
        while inner and inner.type in _CHAINS:
            if child(inner, "optional_chain", "?."):
                return None if node.end_byte <= (first(outer) or node).end_byte else Step.UNWRAP
            inner = first(inner)
    return _brackets(node, parent, notes)


def _string(node: Node, parent: Node, notes: Notes) -> Reading:
    start, end = node.byte_range
    content = notes.text[start + 1 : end - 1]
    if parent.type == "jsx_attribute":
        return literal(content.replace(b"&quot;", b'"').replace(b"&apos;", b"'"))
    if parent.type in _KEYED and _is_name(content) and field(parent, "value") != node:
        return content
    return literal(re.sub(rb"\\([\"'])|(\\.)", rb"\1\2", content) if b"\\" in content else content)


def _number(node: Node, parent: Node, notes: Notes) -> Reading:
    text = notes.raw(node).lower()
    if re.match(rb"0\d", text) or (parent.type in _KEYED and field(parent, "value") != node):
        return text
    try:
        return repr(float(text)).removesuffix(".0").encode()
    except ValueError:
        return text


def _array(node: Node, parent: Node, notes: Notes) -> Reading:
    """A comma that follows no element leaves a hole."""
    if (
        not re.search(rb"[\[,/]\s*,|//", notes.raw(node)[:100_000])
        and node.end_byte - node.start_byte < 100_000
    ):
        return None
    kinds = [each.type for each in node.children if not each.is_extra]
    holes = [at for at, each in enumerate(kinds) if each == "," and kinds[at - 1] in "[,"]
    return Mark(repr(holes).encode().replace(b" ", b"")) if holes else None


_type_brackets = brackets(
    {
        "readonly_type index_type_query array_type lookup_type optional_type rest_type "
        "conditional_type infer_type": _LOOSE_TYPES,
        "union_type intersection_type": _LOOSE_TYPES.partition("intersection_type")[2],
        "constraint": "conditional_type",
    }
)


def _parenthesized_type(node: Node, parent: Node, notes: Notes) -> Reading:
    branches = field(parent, "consequence"), field(parent, "alternative")
    return Step.UNWRAP if node in branches else _type_brackets(node, parent, notes)


def _parameters(node: Node, parent: Node, notes: Notes) -> Reading:
    """`(a) => ...` is `a => ...`."""
    single = only(node) if parent.type == "arrow_function" else None
    is_plain = single is not None and _is_name(notes.raw(single))
    return Step.UNWRAP if is_plain else None


def _parameter(node: Node, parent: Node, notes: Notes) -> Reading:
    """As it would be in JavaScript, if it has no type."""
    return Step.INLINE if node.child_count == 1 else None


def _arguments(node: Node, parent: Node, notes: Notes) -> Reading:
    """`new A()` is `new A`."""
    return Step.UNWRAP if parent.type == "new_expression" and not parts(node) else None


def _empty_statement(node: Node, parent: Node, notes: Notes) -> Reading:
    is_spare = parent.type in ("program", "statement_block", "switch_case", "switch_default")
    return b"" if is_spare else None


def _postfix(node: Node, parent: Node, notes: Notes) -> Reading:
    """A line break before one of these ends the statement."""
    late = ("++", "--", "!", "as", "satisfies", "[", "=>")
    return Mark(b"\\n") if any(b.type in late for _, b in breaks_in(node, notes)) else None


def _flow_type_brackets(node: Node, parent: Node, notes: Notes) -> Reading:
    """The mended tree does not show how far an arrow or a `?` reaches."""
    is_doubtful = re.search(rb"=>|\?|renders", notes.raw(node))
    return None if is_doubtful else _parenthesized_type(node, parent, notes)


_COMMON = Syntax(
    comments="comment html_comment",
    directive=re.compile(
        rb"@jsx(?:Frag|ImportSource|Runtime)?[ \t]+[^\s*]+|///\s*<(?:reference|amd)[^>]*>"
        rb"|@ts-(?:ignore|expect-error|nocheck|check)\b|@(?:no)?flow\b(?: strict)?|@vite-ignore"
        rb"|[@#]__[A-Z_]+__|\bwebpack[A-Z]\w+:[^\n]*?(?=\*/|\n|$)"
    ),
    ignored={",": f"{_LISTS} array array_pattern", ";": _STATEMENTS},
    aliases={
        "field_definition": "public_field_definition",
        "assignment_pattern": "required_parameter",
    },
    rules={
        "string": _string,
        "number": _number,
        "regex": exact,
        "string_fragment escape_sequence": exact,
        "array array_pattern": _array,
        "parenthesized_expression": _parenthesized,
        "parenthesized_type": _parenthesized_type,
        "formal_parameters": _parameters,
        "required_parameter": _parameter,
        "arguments": _arguments,
        "empty_statement": _empty_statement,
        "union_type intersection_type": unwrap_single,
        "extends_clause": Step.INLINE,
        "return_statement throw_statement yield_expression break_statement continue_statement": (
            line_break(after="return throw yield break continue")
        ),
        "function_declaration function_expression arrow_function method_definition "
        "type_alias_declaration abstract_class_declaration ambient_declaration internal_module "
        "module interface_declaration": (
            line_break(after="async type abstract declare namespace module interface")
        ),
        "update_expression non_null_expression as_expression satisfies_expression array_type "
        "lookup_type": _postfix,
        **jsx.RULES,
    },
    string=rb"""'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*["]""",
    readers=READERS,
    modifiers="public protected private static abstract export default async declare readonly "
    "override get set accessor",
)
TYPESCRIPT = structs.replace(
    _COMMON,
    entry="language_typescript",
    attempts=mending.attempts(mending.typescript, mending.type_arguments, has_jsx=False),
)
TSX = structs.replace(
    _COMMON,
    entry="language_tsx",
    attempts=mending.attempts(mending.typescript, mending.type_arguments, has_jsx=True),
)
_FLOW = structs.replace(
    TSX,
    attempts=mending.attempts(flow.mend, mending.type_arguments, has_jsx=True),
    rules={**TSX.rules, "parenthesized_type": _flow_type_brackets},
)
JAVASCRIPT = structs.replace(
    _COMMON,
    attempts=mending.attempts(mending.javascript, has_jsx=True),
    dialect=Dialect(flow.is_flow, "tsx", _FLOW),
)
