"""The definitions, calls and includes of C and C++."""

import re

from tree_sitter import Node

from pairofcleats.languages.c import macros
from pairofcleats.languages.nodes import child, field, fields, first, kind, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reader
from pairofcleats.languages.rules import bases, calls, decorator, named

_TYPES = {
    "struct_specifier": "struct",
    "union_specifier": "struct",
    "class_specifier": "class",
    "enum_specifier": "enum",
}
_WRAPPERS = ("template_declaration", "friend_declaration", "linkage_specification")
_STATEMENTS = (
    "compound_statement",
    "case_statement",
    "for_statement",
    "condition_clause",
    "init_statement",
)
_CAST = re.compile(r"(static|dynamic|const|reinterpret)_cast\b")


def declared(declarator: Node | None) -> tuple[Node | None, Node | None]:
    """The name in a declarator, and the declarator that makes it a function, if one does."""
    function = None
    while declarator and declarator.type.endswith("declarator"):
        if declarator.type == "function_declarator":
            function = declarator
        elif declarator.type not in ("parenthesized_declarator", "attributed_declarator"):
            function = None
        size = field(declarator, "size")
        held = ("declarator", "identifier", "_name")
        inner = (c for c in parts(declarator) if c.type.endswith(held) and c != size)
        declarator = field(declarator, "declarator") or next(inner, None)
    return declarator, function


def _outer(node: Node, parent: Node) -> Node:
    while parent.type in _WRAPPERS and parent.parent:
        node, parent = parent, parent.parent
    return node


def _file(node: Node, parent: Node, notes: Notes) -> None:
    masked = macros.mask(notes.text)
    notes.comments += masked.comments
    notes.decorators += masked.decorators


def _callable(node: Node, parent: Node, notes: Notes, body: Node | None, hint: str = "") -> bool:
    """Says whether the node declares a function."""
    name, function = declared(field(node, "declarator"))
    owner, outer = None, _outer(node, parent)
    if name and kind(field(name, "name")) == "operator_cast":
        owner, name = field(name, "scope"), field(name, "name")
    parameters = field(function, "parameters") if function else None
    if kind(name) == "operator_cast":
        name = child(name, "operator")
    elif function is None:
        return False
    words = [field(each, "type") for each in parts(parameters) if not field(each, "declarator")]
    is_test = bool(
        not field(node, "type") and re.fullmatch(r"[A-Z_]*TEST[A-Z_]*", notes.source(name))
    )
    if is_test and len(words) == len(parts(parameters)) == 2 and body:  # TEST(Suite, Case) { ... }
        owner, name, parameters = words[0], words[1], None
    is_test = is_test or notes.text.startswith((b"TEST_CASE(", b"SCENARIO("), node.start_byte)
    # What is defined as `Shelf::take` has its access and its defaults where it is declared.
    is_hidden = (
        is_test or kind(name) == "qualified_identifier" or child(node, "delete_method_clause")
    )
    hint = "private" if is_hidden else "public" if parent.type == "friend_declaration" else hint
    shape = "method" if node.type == "field_declaration" else "function"
    notes.define(
        shape, node, name, outer=outer, body=body, parameters=parameters, owner=owner, hint=hint
    )
    return True


def _function(node: Node, parent: Node, notes: Notes) -> None:
    """The body starts with a constructor's initialisers, if it has any."""
    declarator = field(node, "declarator")
    body = declarator.next_named_sibling if declarator else None
    while body and body.is_extra:
        body = body.next_named_sibling
    _callable(node, parent, notes, body)


def _declaration(node: Node, parent: Node, notes: Notes, hint: str = "") -> None:
    """A local variable such as `Lock lock(mutex);` would also read as a function."""
    holder = parent.parent if parent.type.startswith("preproc_") else parent
    if kind(holder) in _STATEMENTS or _callable(node, parent, notes, None, hint):
        return
    declarator = field(node, "declarator")
    name = declared(declarator)[0]
    if node.type == "field_declaration":
        notes.define("field", node, name, body=child(node, "="))
    elif declarator and kind(name) in ("identifier", "qualified_identifier"):
        hint = "private" * (kind(name) == "qualified_identifier")
        notes.define(
            "constant",
            node,
            name,
            outer=_outer(node, parent),
            body=field(declarator, "value"),
            hint=hint,
        )


def prototype(node: Node, parent: Node, notes: Notes) -> None:
    """In C, one in a source file offers nothing to other files."""
    _declaration(node, parent, notes, "private")


def _typedef(node: Node, parent: Node, notes: Notes) -> None:
    type = field(node, "type")
    body = field(type, "body") if type and type.type in _TYPES else None
    name = declared(next(iter(fields(node, "declarator")), None))[0]
    notes.define(_TYPES[kind(type)] if body else "type", node, name, body=body)


def _type(node: Node, parent: Node, notes: Notes) -> None:
    if body := field(node, "body"):
        if parent.type != "type_definition":
            notes.define(_TYPES[node.type], node, field(node, "name"), outer=_outer(node, parent))
        if node.type == "class_specifier":
            notes.sections.append((body.start_byte, "private"))


def _alias(node: Node, parent: Node, notes: Notes) -> None:
    body = field(node, "type") or child(node, "=")
    notes.define("type", node, field(node, "name"), outer=_outer(node, parent), body=body)


def _enumerator(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("constant", node, field(node, "name"), body=child(node, "="))


def _namespace(node: Node, parent: Node, notes: Notes) -> None:
    if field(node, "name"):
        named("namespace")(node, parent, notes)
    elif body := field(node, "body"):
        notes.sections += [(body.start_byte, "private"), (body.end_byte - 1, "public")]


def _macro(node: Node, parent: Node, notes: Notes) -> None:
    name, value, parameters = field(node, "name"), field(node, "value"), field(node, "parameters")
    guard = first(parent) if parent.type == "preproc_ifdef" and not (value or parameters) else None
    if not (guard and notes.source(guard) == notes.source(name) and parts(parent)[1] == node):
        notes.define("macro", node, name, body=value, parameters=parameters)


def _call(node: Node, parent: Node, notes: Notes) -> None:
    callee = field(node, "function")
    if kind(callee) in (
        "identifier",
        "field_expression",
        "qualified_identifier",
        "template_function",
    ):
        notes.call(None if _CAST.match(notes.source(callee)) else callee)


_CLASS_NAMES = "type_identifier qualified_identifier template_type"

READERS: dict[str, Reader] = {
    "translation_unit": _file,
    "function_definition": _function,
    "declaration field_declaration": _declaration,
    "type_definition": _typedef,
    " ".join(_TYPES): _type,
    "alias_declaration concept_definition": _alias,
    "enumerator": _enumerator,
    "namespace_definition": _namespace,
    "preproc_def preproc_function_def": _macro,
    "attribute_declaration": decorator,
    "call_expression": _call,
    "new_expression": calls("type", _CLASS_NAMES),
    "base_class_clause": bases(_CLASS_NAMES),
    "preproc_include": lambda node, parent, notes: notes.imported(field(node, "path")),
}
