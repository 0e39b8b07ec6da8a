"""Go's definitions and links, and what is cosmetic in it."""

import re

from tree_sitter import Node

from pairofcleats.languages.go.mending import attempts
from pairofcleats.languages.nodes import (
    bare,
    child,
    children,
    descendants,
    field,
    fields,
    kind,
    only,
    parts,
)
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reading, Step, Syntax
from pairofcleats.languages.rules import brackets, calls, exact, literal, named

_DIRECTIVE = re.compile(rb"//(go:[a-z]|export |line |extern | ?\+build )|/\*line ")
# The comments that run up to `import "C"` are compiled as C.
_BEFORE_CGO = re.compile(
    rb'(?:[ \t]*\n?[ \t]*(?://[^\n]*|/\*(?s:.*?)\*/))*+[ \t]*\n?[ \t]*(?:import\s*(?:\(\s*)?)?"C"'
)
# `go test` compares an example's output with the comments that end it.
_OUTPUT = re.compile(rb"(?i)//\s*(unordered )?output:[^\n]*(\s*//[^\n]*)*\s*\Z")


def _comment(node: Node, parent: Node, notes: Notes) -> Reading:
    text, (start, end) = notes.text, node.byte_range
    if _DIRECTIVE.match(text, start):
        if parent.type in ("source_file", "var_spec_list") and text.startswith(b"//", start):
            notes.decorators.append((start, end))
        return literal(b" ".join(text[start:end].split()).replace(b"//+", b"// +"))
    if parent.type in ("source_file", "import_spec_list", "import_declaration"):
        is_c = text.find(b'"C"', end, end + 1_000_000) >= 0 and _BEFORE_CGO.match(text, end)
        return exact(node, parent, notes) if is_c else Step.COMMENT
    window = max(0, start - 2000)
    is_output = b"utput:" in text[window:end] and _OUTPUT.search(text, window, end)
    return literal(text[start + 2 : end].strip()) if is_output else Step.COMMENT


def _number(node: Node, parent: Node, notes: Notes) -> Reading:
    """Constants are exact, so only the case of a letter and a last zero are free."""
    text = notes.raw(node).lower()
    return text.rstrip(b"0") if re.fullmatch(rb"\d*\.\d*", text) else text


def _imports(node: Node, parent: Node, notes: Notes) -> Reading:
    """Formatters sort imports, and group them."""
    if node.type == "import_declaration":
        return Step.UNWRAP if b'"C"' in notes.raw(node) else _run_of_imports(node, notes)
    return Step.UNWRAP


def _run_of_imports(node: Node, notes: Notes) -> bytes:
    def is_plain(each: Node | None) -> bool:
        return each is not None and each.type == node.type and b'"C"' not in notes.raw(each)

    if is_plain(node.prev_named_sibling):
        return b""
    specs, following = list[bytes](), node
    while True:
        for each in descendants(following, ("import_spec", "comment")):
            specs.append(notes.spell(each))
        if not (is_plain(further := following.next_named_sibling) and further):
            return b" ".join(sorted(filter(None, specs)))
        following = further


def _import(node: Node, parent: Node, notes: Notes) -> None:
    name = field(node, "name")
    is_dot = kind(name) == "dot"
    notes.imported(field(node, "path"), "*" * is_dot, "" if is_dot else notes.source(name))


def _method(node: Node, parent: Node, notes: Notes) -> None:
    receiver = only(field(node, "receiver"))
    owner = next(descendants(receiver, ("type_identifier",)), None) if receiver else None
    notes.define("method", node, field(node, "name") if owner else None, owner=owner)


def _whole(node: Node, parent: Node) -> Node:
    """With its keyword, unless it is one of a group."""
    return parent if parent.type.endswith("_declaration") and not child(parent, "(") else node


def _type(node: Node, parent: Node, notes: Notes) -> None:
    type = field(node, "type")
    shape, body = "type", type
    if node.type == "type_spec" and kind(type) == "struct_type":
        shape, body = "struct", child(type, "field_declaration_list")
        for each in children(body, "field_declaration"):
            _named_values("field", each, each, notes)
    elif node.type == "type_spec" and kind(type) == "interface_type":
        shape, body = "interface", child(type, "{")
        for each in children(type, "method_elem"):
            notes.define("method", each, field(each, "name"))
    notes.define(shape, node, field(node, "name"), outer=_whole(node, parent), body=body)


def _named_values(shape: str, node: Node, whole: Node, notes: Notes) -> None:
    """In `a, b int` each name is a symbol, and the rest is its parent's."""
    names = fields(node, "name")
    for name in names:
        if len(names) == 1:
            notes.define(shape, node, name, outer=whole, body=field(node, "value"))
        else:
            notes.define(shape, node, name, outer=name, body=child(node, "=") or None)


def _value(node: Node, parent: Node, notes: Notes) -> None:
    _named_values("constant", node, _whole(node, parent), notes)


def _embedded(node: Node, parent: Node, notes: Notes) -> None:
    if node.type == "field_declaration":
        type = None if field(node, "name") else field(node, "type")
    else:
        type = only(node) if parent.type == "interface_type" else None
        type = type if kind(type) in ("type_identifier", "qualified_type") else None
    notes.bases += [type] if type else []


def _conversion(node: Node, parent: Node, notes: Notes) -> None:
    """The grammar takes the call of a generic function for one."""
    type = bare(field(node, "type"), "parenthesized_type")
    notes.call(field(type, "type") if type and type.type == "generic_type" else None)


def _results(node: Node, parent: Node, notes: Notes) -> Reading:
    """`func f() (int)` is `func f() int`."""
    single = only(node) if field(parent, "result") == node else None
    return (
        notes.spell(parts(single)[0])
        if single and len(parts(single)) == 1 and not any(c.is_extra for c in node.children)
        else None
    )


SYNTAX = Syntax(
    attempts=attempts,
    comments="",
    ignored={
        ",": "argument_list parameter_list literal_value type_arguments type_parameter_list "
        "type_conversion_expression const_spec var_spec field_declaration",
        ";": "source_file statement_list field_declaration_list interface_type import_spec_list "
        "const_declaration var_declaration var_spec_list type_declaration block",
    },
    rules={
        "comment": _comment,
        "interpreted_string_literal raw_string_literal rune_literal": exact,
        "int_literal float_literal imaginary_literal": _number,
        "parenthesized_expression": brackets({"*": "composite_literal"}),
        "parenthesized_type": brackets({"*": "channel_type function_type"}),
        "import_declaration import_spec_list": _imports,
        "parameter_list": _results,
    },
    readers={
        "function_declaration": named("function"),
        "method_declaration": _method,
        "type_spec type_alias": _type,
        "const_spec var_spec": _value,
        "field_declaration type_elem": _embedded,
        "call_expression": calls("function", "identifier selector_expression"),
        "type_conversion_expression": _conversion,
        "import_spec": _import,
    },
)
