"""Reads a parameter list. Grammars agree on enough names for one reader to serve all."""

import re
from collections.abc import Iterator
from itertools import takewhile

from msgspec import structs
from tree_sitter import Node

from pairofcleats.extract.syntax import Span, Syntax, within
from pairofcleats.model import Parameter

_NAME_FIELDS = ("external_name", "name", "pattern", "declarator", "left")
# Nothing that a caller writes between the brackets.
_NOT_PARAMETERS = frozenset(
    ("attribute_item", "attribute_list", "receiver_parameter", "block_parameter", "hash_splat_nil")
)
# In Kotlin and Swift these also hold the defaults, and more.
_MIXED_LISTS = ("function_value_parameters", "class_parameters", "_declaration")
_NAMELESS = re.compile(r"(object|array|tuple|struct|slice)_pattern|^destructured_|^abstract_")
_KINDS = {
    "...": "variadic",
    "list_splat_pattern": "variadic",
    "splat_parameter": "variadic",
    "rest_pattern": "variadic",
    "variadic_declarator": "variadic",
    "variadic_parameter": "variadic",
    "variadic_parameter_declaration": "variadic",
    "dictionary_splat_pattern": "keywords",
    "hash_splat_parameter": "keywords",
    "keyword_parameter": "keyword",
}
_SPARE = re.compile(r"(?<!\w) | (?!\w)|, ?(?=[\]}>])")


def read_parameters(syntax: Syntax, node: Node, language: str) -> tuple[Parameter, ...]:
    if not node.child_count:
        return (Parameter(syntax.source(node)),)  # x => x
    found: list[Parameter] = []
    after_star = False
    for child in _children(node):
        if child.type == "positional_separator":
            found = [structs.replace(each, kind="positional") for each in found]
        elif child.type == "keyword_separator":
            after_star = True
        elif child.type == "params":  # C# gives this one no node of its own.
            name, type = _name(syntax, node), _field(syntax, node, "type")
            return (*found, Parameter(name, "variadic", True, type))
        elif child.type != "parameter_declaration" or syntax.source(child) != "void":
            kind = _kind(syntax, child, language) or ("keyword" if after_star else "")
            after_star |= language == "python" and kind == "variadic"
            optional = kind in ("variadic", "keywords") or _has_default(child)
            type = _type(syntax, child, language)
            found += [Parameter(n, kind, optional, type) for n in _names(syntax, child, language)]
    return tuple(found)


def _children(node: Node) -> list[Node]:
    if node.type.endswith(_MIXED_LISTS):
        return [child for child in node.children if child.type in ("parameter", "class_parameter")]
    return [
        child
        for child in node.children
        if (child.is_named or child.type in ("...", "params"))
        and not child.is_extra
        and child.type not in _NOT_PARAMETERS
    ]


def _kind(syntax: Syntax, node: Node, language: str) -> str:
    if language == "kotlin":
        modifiers = [node.prev_sibling, node.child(0)]
        words = [syntax.source(m).split() for m in modifiers if m and "modifiers" in m.type]
        return "variadic" if any("vararg" in each for each in words) else ""
    for each in () if _NAMELESS.search(node.type) else (node, *node.children):
        if each.type in _KINDS:
            return _KINDS[each.type]
    if language == "swift":
        return "keyword" if _has_label(syntax, node) else "positional"
    return ""


def _has_label(syntax: Syntax, node: Node) -> bool:
    """Swift's rule. Subscripts have no labels unless they ask for them, and operators never do."""
    if label := _field(syntax, node, "external_name"):
        return label != "_"
    assert node.parent is not None
    head = takewhile(lambda child: child.type != "(", node.parent.children)
    return any(child.type in ("simple_identifier", "init") for child in head)


def _has_default(node: Node) -> bool:
    following = node.next_sibling
    while following is not None and following.is_extra:
        following = following.next_sibling
    return (
        (following is not None and following.type == "=")
        or any(child.type in ("=", "?") for child in node.children)
        or node.child_by_field_name("value") is not None
    )


def _names(syntax: Syntax, node: Node, language: str) -> Iterator[str]:
    if language == "go":  # a, b int
        yield from [syntax.source(name) for name in node.children_by_field_name("name")] or [""]
    elif language == "rust" and "parameter" not in node.type:
        yield ""
    elif _field(syntax, node, "external_name") == "_":
        yield _field(syntax, node, "name")
    elif (name := _name(syntax, node)) != "this" or language not in ("typescript", "tsx"):
        yield name


def _name(syntax: Syntax, node: Node) -> str:
    name = _name_node(node)
    return syntax.source(name) if name else ""


def _name_node(node: Node) -> Node | None:
    while not node.type.endswith(("identifier", "variable_name", "self", "this", "_")):
        if _NAMELESS.search(node.type):
            return None
        inner = next(filter(None, map(node.child_by_field_name, _NAME_FIELDS)), None)
        inner = inner or next(filter(_holds_name, node.named_children), None)
        if inner is None:
            return None
        node = inner
    return node


def _holds_name(node: Node) -> bool:
    return node.type in ("identifier", "self") or node.type.endswith(("declarator", "pattern"))


def _type(syntax: Syntax, node: Node, language: str) -> str:
    """As written, with only the spaces that part words."""
    start, end = node.byte_range
    children = [child for child in node.children if not child.is_extra]
    end = next((child.start_byte for child in children if child.type == "="), end)
    if node.type == "self_parameter":  # Rust
        return _text(syntax, start, end) if children[0].type == "&" else ""
    if language in ("c", "cpp", "header", "csharp", "java"):  # The type surrounds the name.
        skipped = [c.byte_range for c in children if c.type in ("modifiers", "attribute_list")]
        skipped += [name.byte_range] if (name := _name_node(node)) else []
        return _text(syntax, start, end, *skipped).removesuffix("...")
    if language in ("kotlin", "swift"):
        start = next((child.end_byte for child in children if child.type == ":"), end)
        return _text(syntax, start, end).removesuffix("...")
    if language == "rust" and "parameter" not in node.type:
        return _text(syntax, start, end)
    by_reference = node.child_by_field_name("reference_modifier") is not None  # PHP
    return _field(syntax, node, "type").removeprefix(":") + "&" * by_reference


def _field(syntax: Syntax, node: Node, field: str) -> str:
    child = node.child_by_field_name(field)
    return _text(syntax, *child.byte_range) if child else ""


def _text(syntax: Syntax, start: int, end: int, *skipped: Span) -> str:
    spans = sorted([*skipped, *within(syntax.comments, start, end)])
    text = syntax.without(spans, start, end).decode(errors="replace")
    return _SPARE.sub("", " ".join(text.split()))
