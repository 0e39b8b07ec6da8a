"""What is cosmetic in C and C++."""

import re
from collections.abc import Iterator
from functools import partial

from msgspec import structs
from tree_sitter import Node

from pairofcleats.languages.c import macros
from pairofcleats.languages.c.definitions import READERS, prototype
from pairofcleats.languages.c.mending import mend
from pairofcleats.languages.nodes import around, child, field, kind
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Syntax
from pairofcleats.languages.rules import brackets, exact, label, literal

_BLANK = rb"\s|\\\n|/\*(?s:.*?)\*/|//.*"
_MACRO_TOKEN = re.compile(
    rb"""%b|("(?:\\(?s:.)|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'|[\w$]+|[-+*/%%&|^<>=!.:#]+?(?=/[/*]|[^-+*/%%&|^<>=!.:#]|\Z)|\S)"""
    % _BLANK
)
_OPERATORS = (
    "binary_expression unary_expression pointer_expression update_expression cast_expression "
    "conditional_expression assignment_expression sizeof_expression comma_expression"
)
_brackets = brackets(
    {
        "sizeof_expression cast_expression decltype new_expression call_expression": "*",
        "update_expression template_argument_list conditional_expression": _OPERATORS.replace(
            "binary_expression", ""
        ),
        "template_argument_list": "binary_expression",
        "*": "compound_statement cast_expression sizeof_expression",
    }
)


def _parenthesized(node: Node, parent: Node, notes: Notes) -> Reading:
    """A macro may expand to a sum, and may put its arguments next to anything."""
    outer = around(parent)
    callee = (
        field(outer.parent, "function") if outer.type == "argument_list" and outer.parent else None
    )
    if notes.source(callee).isupper() or (
        notes.raw(node).isupper()
        and outer.type in _OPERATORS.split()
        and kind(node.child(1)) == "identifier"
    ):
        return None
    return _brackets(node, parent, notes)


def _macro_body(node: Node, parent: Node, notes: Notes) -> Reading:
    """The grammar leaves it as one stretch of text."""
    tokens = filter(None, _MACRO_TOKEN.findall(notes.raw(node)))
    return b" ".join(literal(token) if token[:1] in b"\"'" else token for token in tokens)


def _access(node: Node, parent: Node, notes: Notes) -> Reading:
    if parent.type != "field_declaration_list":
        return None
    # Any other word is the start of Qt's `signals`.
    word = notes.source(node)
    notes.sections.append((node.start_byte, word if word in ("private", "protected") else "public"))
    return label(node, notes, (node.start_byte, (node.next_sibling or node).end_byte))


def _function_macro(node: Node, parent: Node, notes: Notes) -> Reading:
    """With a space before its bracket, a macro has no parameters."""
    name, parameters = field(node, "name"), child(node, "preproc_params")
    return Mark(b"~") if name and parameters and name.end_byte < parameters.start_byte else None


def _attempts(text: bytes, *, is_cpp: bool) -> Iterator[bytes]:
    masked = macros.mask(text).text
    yield masked
    yield (mended := mend(masked, is_cpp=is_cpp))
    yield macros.without_conditions(mended)
    yield macros.without_conditions(masked)
    yield text


SYNTAX = Syntax(
    attempts=partial(_attempts, is_cpp=True),
    ignored={
        ",": "enumerator_list initializer_list",
        ";": "translation_unit declaration_list field_declaration_list field_declaration "
        "template_declaration preproc_if preproc_ifdef preproc_else preproc_elif",
        ":": "field_declaration_list",
    },
    blank=_BLANK,
    rules={
        "string_literal char_literal raw_string_literal system_lib_string": exact,
        "#include #define #if #ifdef #ifndef #elif #elifdef #elifndef #else #endif "
        "preproc_directive": lambda node, parent, notes: b"".join(notes.raw(node).split()),
        "preproc_arg": _macro_body,
        "preproc_function_def": _function_macro,
        "access_specifier": _access,
        "parenthesized_expression": _parenthesized,
    },
    readers=READERS,
    modifiers="static extern inline virtual explicit constexpr friend",
    is_unreliable=True,
)
PLAIN_SYNTAX = structs.replace(
    SYNTAX,
    attempts=partial(_attempts, is_cpp=False),
    readers={**READERS, "declaration field_declaration": prototype},
)
