"""What is cosmetic in Rust. rustfmt sorts imports, and adds and removes braces as lines wrap."""

from collections.abc import Iterator

from tree_sitter import Node

from pairofcleats.languages.nodes import child, children, descendants, field, kind, only, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reading, Step, Syntax
from pairofcleats.languages.rules import brackets, exact, literal, unwrap_unless_tuple
from pairofcleats.languages.rust.definitions import READERS, use_tree
from pairofcleats.languages.rust.mending import attempts

_COMMENTS = ("line_comment", "block_comment")
_JUMPS = ("return_expression", "break_expression", "continue_expression")
_BLOCKS = (
    "block if_expression match_expression unsafe_block async_block const_block loop_expression "
    "while_expression for_expression macro_invocation"
)
_OPERATORS = (
    "binary_expression unary_expression reference_expression type_cast_expression "
    "range_expression assignment_expression compound_assignment_expr closure_expression "
    + " ".join(_JUMPS)
)


def _block(node: Node, parent: Node, notes: Notes) -> Reading:
    content = only(node) if parent.type in ("match_arm", "closure_expression") else None
    if content is None or content.type.endswith(("_item", "_declaration", "empty_statement")):
        return None
    is_statement = content.type == "expression_statement"
    return None if is_statement and _statement(content, node, notes) is None else Step.UNWRAP


def _statement(node: Node, parent: Node, notes: Notes) -> Reading:
    """Its semicolon drops a value, unless there is none."""
    has_semicolon = notes.text[node.end_byte - 1] == ord(";")
    return None if has_semicolon and kind(node.child(0)) not in _JUMPS else Step.UNWRAP


def _comma(node: Node, parent: Node, notes: Notes) -> Reading:
    """A macro's arguments are only tokens. A last comma among them may make a tuple."""
    if parent.type != "token_tree" or notes.text[node.end_byte : parent.end_byte - 1].strip():
        return None
    is_call = kind(parent.prev_sibling) in ("identifier", "!")
    is_tuple = kind(parent.child(0)) == "(" and len(children(parent, ",")) == 1 and not is_call
    in_rule = kind(parent.parent) == "macro_rule" or kind(node.prev_sibling) in ("$", "(")
    return None if is_tuple or in_rule else b""


def _pattern(node: Node, parent: Node, notes: Notes) -> Reading:
    is_rest = child(node, "remaining_field_pattern") is not None
    return None if is_rest else unwrap_unless_tuple(node, parent, notes)


def _use(node: Node, parent: Node, notes: Notes) -> Reading:
    """The first of a run of imports stands for them all, with their attributes."""
    if _import_after(node) is None:
        return None
    earlier = node.prev_sibling
    while earlier and earlier.type in _COMMENTS:
        earlier = earlier.prev_sibling
    notes.comments += [each.byte_range for each in descendants(node, _COMMENTS)]
    if kind(earlier) in ("use_declaration", "attribute_item"):
        return b""
    return literal(repr(sorted(_run_of_imports(node, notes))).encode())


def _import_after(node: Node | None) -> Node | None:
    while node and node.type in ("attribute_item", *_COMMENTS):
        node = node.next_sibling
    return node if kind(node) == "use_declaration" else None


def _run_of_imports(start: Node, notes: Notes) -> Iterator[tuple[str, str, list[bytes]]]:
    node: Node | None = start
    head: list[bytes] = []
    while node and _import_after(node):
        if node.type == "attribute_item":
            head += [notes.spell(each) for each in parts(node)]
        elif node.type == "use_declaration" and (tree := field(node, "argument")):
            head += [notes.spell(each) for each in children(node, "visibility_modifier")]
            for path, alias in list(use_tree(tree, notes)) or [("", "")]:
                yield path, alias, head
            head = []
        node = node.next_sibling


SYNTAX = Syntax(
    attempts=attempts,
    comments=" ".join(_COMMENTS),
    ignored={
        ",": "arguments parameters closure_parameters type_arguments type_parameters match_arm "
        "array_expression tuple_expression tuple_type tuple_pattern slice_pattern struct_pattern "
        "tuple_struct_pattern field_initializer_list field_declaration_list enum_variant_list "
        "ordered_field_declaration_list where_clause use_list for_lifetimes use_bounds",
    },
    rules={
        "string_literal raw_string_literal char_literal": exact,
        "visibility_modifier": lambda node, parent, notes: b"".join(notes.raw(node).split()),
        "parenthesized_expression": brackets(
            {
                "range_expression let_condition let_chain closure_expression": _OPERATORS,
                "call_expression field_expression index_expression try_expression "
                "await_expression": f"{_OPERATORS} {_BLOCKS}",
                "binary_expression type_cast_expression": _BLOCKS,
                "call_expression": "field_expression",
                "*": "struct_expression range_expression",
            }
        ),
        "tuple_type": unwrap_unless_tuple,
        "tuple_pattern": _pattern,
        "block": _block,
        "expression_statement": _statement,
        "empty_statement": lambda node, parent, notes: None if parent.type == "block" else b"",
        ",": _comma,
        "use_declaration attribute_item": _use,
    },
    readers=READERS,
    modifiers="pub async unsafe extern default",
)
