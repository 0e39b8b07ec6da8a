"""Ways around a syntax tree."""

import re
from collections.abc import Container, Iterator

from tree_sitter import Node

field = Node.child_by_field_name

_IMPORT = re.compile(r"import|use_declaration|using_directive|preproc_include")


def kind(node: Node | None) -> str:
    return node.type if node else ""


def is_import(node: Node) -> bool:
    """Whether it is a statement that does nothing but import."""
    return bool(_IMPORT.search(node.type))


def child(node: Node | None, *kinds: str) -> Node | None:
    """The first child of one of the kinds."""
    for each in node.children if node else ():
        if each.type in kinds:
            return each
    return None


def children(node: Node | None, *kinds: str) -> list[Node]:
    return [each for each in node.children if each.type in kinds] if node else []


def parts(node: Node | None) -> list[Node]:
    """The named children, without comments."""
    return [each for each in node.named_children if not each.is_extra] if node else []


def first(node: Node | None) -> Node | None:
    found = parts(node)
    return found[0] if found else None


def only(node: Node | None) -> Node | None:
    found = parts(node)
    return found[0] if len(found) == 1 else None


def fields(node: Node, name: str) -> list[Node]:
    """Some grammars give the commas in a list its field's name, too."""
    return [each for each in node.children_by_field_name(name) if each.is_named]


def after(node: Node | None, *kinds: str) -> Node | None:
    """The child that follows the first one of the kinds."""
    siblings = iter([each for each in node.children if not each.is_extra] if node else ())
    return next(siblings, None) if any(each.type in kinds for each in siblings) else None


def bare(node: Node | None, brackets: str = "parenthesized_expression") -> Node | None:
    while node and node.type == brackets and (inner := only(node)):
        node = inner
    return node


def around(parent: Node, brackets: str = "parenthesized_expression") -> Node:
    """The parent, or if it is only a pair of brackets, what holds those."""
    for _ in range(20):
        if parent.type != brackets or (outer := parent.parent) is None:
            break
        parent = outer
    return parent


def descendants(
    node: Node, kinds: Container[str], skipped_fields: Container[str] = ()
) -> Iterator[Node]:
    """The outermost nodes of the kinds, in order, the node itself included."""
    pending = [node]
    while pending:
        node = pending.pop()
        if node.type in kinds:
            yield node
            continue
        inner = node.children
        if skipped_fields:
            field_of = node.field_name_for_child
            inner = [each for at, each in enumerate(inner) if field_of(at) not in skipped_fields]
        pending += reversed(inner)
