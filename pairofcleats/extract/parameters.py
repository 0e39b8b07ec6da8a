"""Reads a parameter list. Grammars agree on enough field names for one reader to serve all."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from pairofcleats.extract.syntax import Syntax
from pairofcleats.model import Parameter

_NAME_FIELDS = ("name", "pattern", "declarator", "left")
_NOT_PARAMETERS = ("attribute_item", "attribute_list", "annotation", "parameter_modifiers")
_VARIADIC = re.compile(r"^\*(?!\*)|^params\s|^vararg\s|^[^(=<{]*\.\.\.")


def read_parameters(syntax: Syntax, node: Node, language: str) -> tuple[Parameter, ...]:
    if not node.child_count:
        return (Parameter(syntax.source(node)),)  # x => x
    found: list[Parameter] = []
    kind = ""
    for child in _children(node):
        text = syntax.source(child)
        if child.type == "positional_separator":
            found = [Parameter(p.name, "positional", p.optional, p.type) for p in found]
        elif child.type == "keyword_separator":
            kind = "keyword"
        elif text != "void":
            found += _parameters(syntax, child, text, kind)
            if language == "python" and text.startswith("*"):
                kind = "keyword"
    return tuple(found)


def _children(node: Node) -> Iterator[Node]:
    """Where defaults stand beside the parameters (Kotlin, Swift), or all else does, pick those."""
    children = [c for c in node.named_children if not c.is_extra and c.type not in _NOT_PARAMETERS]
    plain = [child for child in children if child.type in ("parameter", "class_parameter")]
    mixed = node.type in ("function_value_parameters", "class_parameters")
    return iter(plain if mixed or "parameter" not in node.type else children)


def _parameters(syntax: Syntax, node: Node, text: str, kind: str) -> Iterator[Parameter]:
    if not node.child_count:
        yield Parameter(text, kind)
        return
    following = node.next_sibling
    optional = (following is not None and following.type == "=") or any(
        child.type in ("=", "?") for child in node.children
    )
    if node.type == "keyword_parameter":  # Ruby
        kind, optional = "keyword", node.child_by_field_name("value") is not None
    elif text.startswith("**") and "declaration" not in node.type:
        kind, optional = "keywords", True
    elif _VARIADIC.match(text) and (not text.startswith("*") or "declaration" not in node.type):
        kind, optional = "variadic", True
    annotation = node.child_by_field_name("type")
    type = "".join(syntax.source(annotation).split()).lstrip(":") if annotation else ""
    names = [n for n in node.children_by_field_name("name") if "identifier" in n.type]
    for name in names if len(names) > 1 and node.type == "parameter_declaration" else [node]:
        yield Parameter(_name(syntax, name), kind, optional, type)


def _name(syntax: Syntax, node: Node) -> str:
    while node.named_child_count and node.type != "variable_name":
        if node.type.endswith(("object_pattern", "array_pattern", "tuple_pattern")):
            return ""
        named = (node.child_by_field_name(field) for field in _NAME_FIELDS)
        inner = next(filter(None, named), None)
        if inner is None:
            annotation = node.child_by_field_name("type")
            rest = [child for child in node.named_children if child != annotation]
            likely = [c for c in rest if c.type in ("identifier", "self") or "declarator" in c.type]
            if not rest:
                return ""
            inner = (likely or rest)[0]
        node = inner
    return syntax.source(node)
