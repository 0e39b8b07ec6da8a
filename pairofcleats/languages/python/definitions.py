"""Python's definitions, calls, imports and exports."""

from collections.abc import Iterator

from tree_sitter import Node

from pairofcleats.languages.nodes import (
    bare,
    child,
    children,
    descendants,
    field,
    fields,
    first,
    kind,
    only,
)
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reader
from pairofcleats.languages.python.strings import is_docstring
from pairofcleats.languages.rules import calls, decorator


def _module(node: Node, parent: Node, notes: Notes) -> None:
    _docstring(node, notes)
    for block in (node, *_conditional_blocks(node)):
        condition = notes.source(field(block.parent or block, "condition"))
        is_main = condition.startswith("__name__ ==")
        for assignment in _assignments(block):
            _constant(assignment, notes, "private" * is_main)
            if notes.source(field(assignment, "left")) == "__all__":
                _exports(assignment, notes)


def _conditional_blocks(module: Node) -> Iterator[Node]:
    for statement in children(module, "if_statement", "try_statement"):
        for clause in (statement, *statement.named_children):
            yield from children(clause, "block")


def _assignments(block: Node | None) -> Iterator[Node]:
    for statement in children(block, "expression_statement"):
        yield from children(statement, "assignment", "augmented_assignment")


def _constant(assignment: Node, notes: Notes, hint: str = "") -> None:
    name = field(assignment, "left")
    if assignment.type == "assignment" and kind(name) == "identifier":
        notes.define("constant", assignment, name, body=field(assignment, "right"), hint=hint)


def _exports(assignment: Node, notes: Notes) -> None:
    value = bare(field(assignment, "right"))
    if (
        value
        and assignment.type == "assignment"
        and value.type in ("list", "tuple", "expression_list")
    ):
        notes.export()
    lists = value.named_children if value and value.type == "binary_operator" else [value]
    for string in (each for holder in lists for each in children(holder, "string")):
        notes.export((notes.word(string), notes.word(string)))


def _docstring(block: Node | None, notes: Notes) -> None:
    statement = block.named_child(0) if block and block.named_child_count else None
    statement = first(block) if statement and statement.is_extra else statement
    may_be_text = statement and notes.text[statement.start_byte] in b"\"'(rRuU"
    if statement and may_be_text and statement.type == "expression_statement":
        text = bare(only(statement))
        if text and is_docstring(text, notes):
            notes.docstrings.add(text.start_byte)
            notes.comments.append(text.byte_range)


def _function(node: Node, parent: Node, notes: Notes) -> None:
    body = field(node, "body")
    notes.define("function", node, field(node, "name"), body=body)
    _docstring(body, notes)


def _class(node: Node, parent: Node, notes: Notes) -> None:
    body = field(node, "body")
    notes.define("class", node, field(node, "name"))
    notes.bases += children(field(node, "superclasses"), "identifier", "attribute", "subscript")
    _docstring(body, notes)
    for assignment in _assignments(body):
        _constant(assignment, notes)


def _alias(node: Node, parent: Node, notes: Notes) -> None:
    left = first(field(node, "left"))
    if left and left.type in ("identifier", "generic_type"):
        name = next(descendants(left, ("identifier",)))
        notes.define("type", node, name, body=field(node, "right"))


def _import(node: Node, parent: Node, notes: Notes) -> None:
    module = field(node, "module_name")
    if child(node, "wildcard_import"):
        notes.imported(module, "*")
    for each in fields(node, "name"):
        name, alias = field(each, "name") or each, notes.source(field(each, "alias"))
        if module:
            notes.imported(module, notes.source(name), alias, at=name)
        else:
            notes.imported(name, "", alias)


def _if(node: Node, parent: Node, notes: Notes) -> None:
    condition = field(node, "condition")
    if condition and notes.text.endswith(b"TYPE_CHECKING", 0, condition.end_byte):
        block = field(node, "consequence")
        if block and condition.type in ("identifier", "attribute"):
            notes.deferred.append(block.byte_range)


READERS: dict[str, Reader] = {
    "module": _module,
    "function_definition": _function,
    "class_definition": _class,
    "type_alias_statement": _alias,
    "decorator": decorator,
    "call": calls("function", "identifier attribute"),
    "import_statement import_from_statement": _import,
    "if_statement": _if,
}
