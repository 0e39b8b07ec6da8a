"""Bash, and the shells that it covers."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tree_sitter import Node

from pairofcleats.languages.access import Declared
from pairofcleats.languages.mending import NOTHING, as_name, hide, mended, put
from pairofcleats.languages.nodes import child, children, field, fields, kind
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Language, Mark, Reading, Syntax
from pairofcleats.languages.rules import exact, interpolated, literal, visit_inside

_NO_CALLS = frozenset(("true", "false", ":", "return", "exit", "break", "continue", "shift"))
_LISTS = (
    "program compound_statement subshell do_group if_statement elif_clause else_clause case_item "
    "while_statement for_statement c_style_for_statement command_substitution process_substitution"
)
_ON_ONE_LINE = (
    "command redirected_statement file_redirect herestring_redirect variable_assignment "
    "variable_assignments declaration_command unset_command negated_command concatenation "
    "simple_expansion subscript"
)
_TESTS = "test_command binary_expression unary_expression parenthesized_expression"
_OPERATORS = b";&|()<>\n"
_GLOB = rb"[?*+@!]\((?:[^()\n]|\([^()\n]*+\))*+\)"
_PLAIN = rb"""(?:\\.|"[^"\n(]*+"|(?![?*+@!]\()[^\s|&;()<>"'`\\])"""
_MENDS = (
    # An expansion counts by its exact text, so the grammar need not know its operators.
    as_name(rb"""\$\{((?:\\[^'"\n]|\$\{[^{}'"`\n(]*+\}|(?!\$\()[^{}'"`\n\\])++)\}"""),
    # [[ $word = -* && -n $other ]]
    as_name(rb"\[\[ [$\w{}]++ = (\w*+-\*) &&"),
    # SIZE=1 2> /dev/null || true
    hide(rb"""^[ \t]*+\w++=[^\s(`]*+ (\d?>+ ?/dev/null) *+(?:$|\|\||&&)"""),
    # ( read -r line ) <<< "$text"
    put(rb"(?:^[ \t]*+(?:\)|\}|fi|esac)|; \}) (<<<)", b"<"),
    as_name(rb"^[ \t]*+(\\\$)"),
    # $((10#$minutes))
    hide(rb"\b(\d++#)\$\w|\((0x)\$"),
    # $((first; second) | sort)
    hide(rb"\$\((\()[a-z_]++ [^()\n]*+(\)) \|"),
    # $(grep ^word$)
    as_name(rb" \^[\w.-]++(\$)\)"),
    put(rb"\[ \S++ (\\[<>]) \S++ \]", b"!="),
    put(rb"\d(<>)", b">>"),
    # for word do
    put(rb"\bfor \w++( )do\b", b";"),
    # [ \( -n "$a" \) -o -n "$b" ]
    hide(rb"(?:\[|-[ao]|!) (\\\() (?:(?!\\[()]).){1,300}+(\\\)) (?:\]|-[ao] )"),
)
# The grammar reads some of these, and in another way. So they come last.
_PATTERN_MENDS = (
    # [[ $word == --@(add|remove) ]], and the same in a `case`
    as_name(rb"(?<=\s)(?<!=~ )(%b*+(?:%b%b*+)++)(?=\)| \]\]| &&| \|)" % (_PLAIN, _GLOB, _PLAIN)),
    as_name(rb""" = (\*"[^"\n(`]*+"\*?) (?:\|\||&&|\]\])"""),
    as_name(rb""" == (\*?\["\$\w++"\]\*?) """),
    as_name(rb"(?:^[ \t]*+|\| )((?:-|\[[+-]++\])\$\{\w++\}[\w\[\]*?]*+)(?=\)| \|)"),
)


def _spacing(node: Node, parent: Node, notes: Notes) -> Reading:
    """The grammar passes over white space, or its lack, that the shell does not."""
    if node.type == "command_substitution" and notes.text.startswith(b"`", node.start_byte):
        return interpolated(node, parent, notes)  # The shell keeps it as text until it runs.
    place = _place_of(node, notes)
    if place == "arithmetic":
        return None
    text, odd = notes.text, []
    for left, right in pairwise(node.children):
        start, end = left.end_byte, right.start_byte
        gap = text[start:end].replace(b"\\\n", b"")
        before, following = text[start - 1 : start], text[end : end + 1]
        if not gap:
            is_odd = before not in _OPERATORS and following not in _OPERATORS
        elif b"\n" in gap:
            is_odd = place == "line" or (
                following in b";&|" and place == "list" and right.type != ";;"
            )
        else:
            is_odd = place == "list" and _lacks_separator(node, left, right)
        if is_odd:
            odd.append(f"{left.type}{'~' if gap else '+'}{right.type}")
    return Mark(literal(" ".join(odd).encode())) if odd else None


def _place_of(node: Node, notes: Notes) -> str:
    """Whether it must stay on one `line`, is a `list` of commands, or is `arithmetic`."""
    if node.type in _ON_ONE_LINE.split():
        return "line"
    outer: Node | None = node
    for _ in range(100):
        if outer is None or outer.type == "test_command" or outer.type not in _TESTS.split():
            break
        outer = outer.parent
    opening = kind(outer.child(0)) if outer and outer.child_count else ""
    if opening in ("((", "$((", "$[") or (outer != node and kind(outer) != "test_command"):
        return "arithmetic"
    return {"[": "line", "[[": "test"}.get(opening, "test" if node.type == "array" else "list")


def _lacks_separator(node: Node, left: Node, right: Node) -> bool:
    ends_list = right.type in ("}", "fi", "done", "then", "esac")
    is_plain = left.type in ("command", "redirected_statement", "variable_assignment", "pipeline")
    is_list = node.type in _LISTS.split() and node.type != "for_statement"
    return is_list and is_plain and right.type != "comment" and (right.is_named or ends_list)


def _heredoc(node: Node, parent: Node, notes: Notes) -> Reading:
    """`<<-` strips tabs, and nothing else. The grammar skips the body's leading white space."""

    visit_inside(node, notes)
    start, end = node.byte_range
    earlier = node.prev_sibling
    line_end = notes.text.find(b"\n", earlier.end_byte - 1 if earlier else start, start)
    following = node.next_sibling
    content = notes.text[
        start if line_end < 0 else line_end : following.end_byte if following else end
    ]
    return literal(re.sub(rb"\n\t+", b"\n", content) if child(parent, "<<-") else content)


def _function(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("function", node, field(node, "name"))


def _program(node: Node, parent: Node, notes: Notes) -> None:
    for statement in children(node, "variable_assignment", "declaration_command"):
        assignment = child(statement, "variable_assignment") or statement
        if kind(name := field(assignment, "name")) == "variable_name":
            notes.define("constant", statement, name, body=field(assignment, "value"))


def _command(node: Node, parent: Node, notes: Notes) -> None:
    name = child(field(node, "name"), "word")
    if notes.source(name) in ("source", "."):
        notes.imported(next(iter(fields(node, "argument")), None))
    elif notes.source(name) not in _NO_CALLS:
        notes.call(name)


def _is_public(declared: Declared) -> bool:
    return not declared.name.startswith("_")


def _attempts(text: bytes) -> Iterator[bytes]:
    """Only a parser can tell where the strings are, so these mends are harmless inside one."""
    yield text
    yield mended(text, NOTHING, NOTHING, _MENDS)
    yield mended(text, NOTHING, NOTHING, _MENDS + _PATTERN_MENDS)


_SYNTAX = Syntax(
    attempts=_attempts,
    directive=re.compile(rb"\A#!.*"),
    ignored={
        ";": _LISTS.replace("c_style_for_statement", ""),
        **dict.fromkeys(("function", "(", ")"), "function_definition"),
    },
    blank=rb"\s|\\\n",
    rules={
        f"{_LISTS} {_ON_ONE_LINE} {_TESTS} array list pipeline case_statement": _spacing,
        "string translated_string expansion": interpolated,
        "raw_string ansi_c_string regex": exact,
        "extglob_pattern": lambda node, parent, notes: notes.raw(node).replace(b" ", b"\\s"),
        "heredoc_body": _heredoc,
    },
    readers={"function_definition": _function, "program": _program, "command": _command},
    minds_line_ends=True,
)

LANGUAGES = {"bash": Language(syntax=_SYNTAX, is_public=_is_public)}
