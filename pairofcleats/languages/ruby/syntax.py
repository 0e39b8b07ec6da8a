"""What is cosmetic in Ruby."""

import re

from tree_sitter import Node

from pairofcleats.languages.nodes import child, field, kind, only
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Step, Syntax
from pairofcleats.languages.ruby.definitions import READERS, is_label
from pairofcleats.languages.ruby.mending import attempts
from pairofcleats.languages.rules import (
    brackets,
    exact,
    interpolated,
    label,
    least_indent,
    line_break,
    literal,
    visit_inside,
    without_margin,
)

_BLOCKS = (
    "program body_statement block_body then else do begin ensure parenthesized_statements method "
    "singleton_method class module singleton_class if unless while until for case when rescue "
    "elsif do_block block lambda"
)
_OPERATORS = (
    "binary unary conditional range assignment operator_assignment rescue_modifier if_modifier "
    "unless_modifier while_modifier until_modifier match_pattern test_pattern return yield "
    "splat_argument block_argument"
)
_brackets = brackets(
    {
        "unary range call element_reference scope_resolution splat_argument block_argument "
        "assignment operator_assignment": _OPERATORS.replace("binary", "").replace(
            "conditional", ""
        ),
        "unary range call element_reference scope_resolution": _OPERATORS,
        "splat_argument block_argument": _OPERATORS,
        "binary conditional": _OPERATORS.replace("binary", "").replace("conditional", ""),
    }
)


def _parenthesized(node: Node, parent: Node, notes: Notes) -> Reading:
    """They also keep a call that has no brackets of its own from taking what follows."""
    inner = only(node)
    arguments = field(inner, "arguments") if inner and inner.type == "call" else None
    takes_more = (arguments and not child(arguments, "(")) or child(inner, "do_block")
    is_keyword = kind(inner) == "binary" and child(inner, "and", "or")
    is_negative = kind(inner) in ("integer", "float") and kind(parent) == "unary"
    is_asked = parent.type == "unary" and child(parent, "defined?", "not")
    return (
        None
        if takes_more or is_keyword or is_negative or is_asked
        else _brackets(node, parent, notes)
    )


def _string(node: Node, parent: Node, notes: Notes) -> Reading:
    """The two kinds of quote are the same where nothing in them is special."""
    text = notes.raw(node)
    if text[:1] == b"'":
        return literal(b"'" + re.sub(rb"\\([\\'])", rb"\1", text[1:-1]))
    is_plain = not re.search(rb"""#[{$@]|\\[^\\"']""", text.replace(b"\\\\", b""))
    if text[:1] == b'"' and is_plain:
        return literal(b"'" + re.sub(rb"\\(.)", rb"\1", text[1:-1]))
    visit_inside(node, notes)
    return literal(b'"' + text)


def _heredoc(node: Node, parent: Node, notes: Notes) -> Reading:
    """`<<~` ignores the indentation of its lines, and it and `<<-` that of the last."""
    visit_inside(node, notes)
    content, _, last = notes.raw(node).rpartition(b"\n")
    opening = re.compile(rb"<<([~-]?)[\"'`]?%b(?!\w)" % re.escape(last.strip()))
    signs = opening.findall(notes.text, max(0, node.start_byte - 20_000), node.start_byte)
    if signs[-1:] == [b"~"] and b"\t" not in content:
        content = without_margin(content, least_indent(content.split(b"\n")[1:]))
    return literal(content)


def _arguments(node: Node, parent: Node, notes: Notes) -> Reading:
    """`f -1` and `f [1]` are calls only if `f` is no variable, which the grammar cannot know.

    `f { a => 1 }` has a block, where the grammar sees a hash.
    """
    opening = notes.text[node.start_byte]
    if parent.type != "call" or opening not in b"-+*&[/%<:?{":
        return None
    is_glued = not notes.text[node.start_byte - 1 : node.start_byte].isspace()
    is_bare = field(parent, "receiver") is None and _may_be_variable(parent, notes)
    return Mark(b"bare") if is_bare or is_glued or opening == ord("{") else None


def _binary(node: Node, parent: Node, notes: Notes) -> Reading:
    """`a.b +c` passes `+c`, where the grammar may see a sum."""
    sign, left = field(node, "operator"), field(node, "left")
    if not (sign and left and sign.type in ("+", "-", "*", "**", "&", "/", "%", "<<")):
        return None
    is_lopsided = left.end_byte < sign.start_byte and notes.text[sign.end_byte] not in b" \t\n"
    ends_in_name = re.match(rb"[\w?!]", notes.text[left.end_byte - 1 : left.end_byte])
    return Mark(b"lopsided") if is_lopsided and ends_in_name else None


def _may_be_variable(call: Node, notes: Notes) -> bool:
    name = re.escape(notes.raw(field(call, "method") or call))
    return (
        re.search(
            rb"[\s(|,]%b\s*(?:=[^=~>]|[,)|])" % name,
            notes.text[max(0, call.start_byte - 5000) : call.start_byte],
        )
        is not None
    )


def _identifier(node: Node, parent: Node, notes: Notes) -> Reading:
    if node.end_byte - node.start_byte > 9 or not is_label(node, parent, notes):
        return None
    notes.sections.append((node.start_byte, notes.source(node)))
    if block := parent.parent if kind(parent.parent) == "do_block" else None:
        notes.sections.append((block.end_byte - 1, "public"))
        return None
    return label(node, notes, node.byte_range)


def _block_parameters(node: Node, parent: Node, notes: Notes) -> Reading:
    """`|a,|` takes the first element, where `|a|` takes it all."""
    return Mark(b",") if [each.type for each in node.children[-2:]] == [",", "|"] else None


SYNTAX = Syntax(
    attempts=attempts,
    directive=re.compile(
        rb"\A#!.*|(?i:frozen[_-]string[_-]literal|warn[_-]indent|shareable_constant_value):\s*\w+"
    ),
    ignored={
        ",": "argument_list array hash method_parameters block_parameters",
        "(": "argument_list method_parameters",
        ")": "argument_list method_parameters",
        ";": _BLOCKS,
        "then": "then",
    },
    blank=rb"\s|\\\n",
    rules={
        "string": _string,
        "regex subshell delimited_symbol": interpolated,
        "bare_string bare_symbol": interpolated,
        "character uninterpreted": exact,
        "heredoc_body": _heredoc,
        "parenthesized_statements": _parenthesized,
        "argument_list": _arguments,
        "binary": _binary,
        "identifier": _identifier,
        "block_parameters": _block_parameters,
        "empty_statement": lambda node, parent, notes: b"",
        "body_statement": Step.INLINE,
        "return break next yield rescue": line_break(before="argument_list exceptions"),
    },
    readers=READERS,
    modifiers="public private protected",
)
