"""Ruby's definitions, calls and requires."""

from tree_sitter import Node

from pairofcleats.languages.nodes import child, children, field, first, kind, only, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reader

_LABELS = (b"public", b"protected", b"private")
_WRAPPERS = ("public", "protected", "private", "private_class_method", "module_function")
_HIDERS = ("private", "private_constant", "private_class_method")
_ATTRIBUTES = ("attr_reader", "attr_writer", "attr_accessor")
_MIXINS = ("include", "extend", "prepend")
_REQUIRES = ("require", "require_relative", "autoload")
_NO_CALLS = frozenset((*_WRAPPERS, *_HIDERS, *_ATTRIBUTES, *_MIXINS, *_REQUIRES, "alias_method"))
_CONSTANTS = ("constant", "scope_resolution")


def is_label(node: Node, parent: Node, notes: Notes) -> bool:
    return parent.type == "body_statement" and notes.raw(node) in _LABELS


def _body(node: Node) -> Node | None:
    """What is empty has its `end` for a body, so that a first member changes no signature."""
    return field(node, "body") or child(node, "end")


def _name(node: Node | None, notes: Notes) -> str | None:
    """Without the colons of a symbol or of a constant at the top."""
    text = notes.source(node)
    return text.lstrip(":") if text.startswith(":") and "::" not in text.lstrip(":") else None


def _class(node: Node, parent: Node, notes: Notes) -> None:
    """A bare `private` applies to instance methods only, so all else has a hint."""
    name = field(node, "name") or field(node, "value")
    shape = "trait" if node.type == "module" else "class"
    notes.define(shape, node, name, body=_body(node), called=_name(name, notes), hint="public")


def _method(node: Node, parent: Node, notes: Notes) -> None:
    """`def self.open` and an `open` in `class << self` are both `Shelf.self.open`."""
    call = parent.parent if parent.type == "argument_list" and only(parent) else None
    wrapper = notes.source(field(call, "method")) if call else ""
    owner, outer = field(node, "object"), call if wrapper in _WRAPPERS else None
    hint = ("private" if wrapper == "private_class_method" else "public") if owner else ""
    shape = "method" if owner else "function"
    notes.define(
        shape, node, field(node, "name"), outer=outer, body=_body(node), owner=owner, hint=hint
    )


def _alias(node: Node, parent: Node, notes: Notes) -> None:
    name = field(node, "name")
    notes.define("field", node, name, body=field(node, "alias"), called=_name(name, notes))


def _assignment(node: Node, parent: Node, notes: Notes) -> None:
    name = field(node, "left")
    if kind(name) in _CONSTANTS:
        body, called = field(node, "right"), _name(name, notes)
        notes.define("constant", node, name, body=body, called=called, hint="public")


def _call(node: Node, parent: Node, notes: Notes) -> None:
    method = field(node, "method")
    name, arguments = notes.source(method), field(node, "arguments")
    if name not in _NO_CALLS:
        notes.call(node if method else None, method)
    elif name == "autoload":
        notes.imported(next(reversed(children(arguments, "string")), None), deferred=True)
    elif field(node, "receiver") is None:
        _directive(node, name, arguments, notes)


def _directive(node: Node, name: str, arguments: Node | None, notes: Notes) -> None:
    symbols = children(arguments, "simple_symbol")
    if name in _ATTRIBUTES:
        for each in symbols:
            outer = node if only(arguments) else each
            notes.define("field", outer, each, called=_name(each, notes))
    elif name == "alias_method" and symbols and len(parts(arguments)) > 1:
        notes.define(
            "field", node, symbols[0], body=parts(arguments)[1], called=_name(symbols[0], notes)
        )
    elif name in _HIDERS:
        notes.hidden += [(each.start_byte, notes.source(each)[1:]) for each in symbols]
    elif name in _MIXINS:
        notes.bases += children(arguments, *_CONSTANTS)
    elif name in _REQUIRES and kind(first(arguments)) == "string":
        notes.imported(first(arguments))


def _superclass(node: Node, parent: Node, notes: Notes) -> None:
    base = first(node)
    base = (
        field(base, "receiver")
        if base and base.type == "call"
        else base
        if kind(base) in _CONSTANTS
        else None
    )
    notes.bases += [base] if base else []


READERS: dict[str, Reader] = {
    "class module singleton_class": _class,
    "method singleton_method": _method,
    "alias": _alias,
    "assignment operator_assignment": _assignment,
    "call": _call,
    "superclass": _superclass,
}
