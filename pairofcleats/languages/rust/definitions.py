"""Rust's definitions, calls and imports."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from pairofcleats.languages.nodes import child, children, field, kind
from pairofcleats.languages.notes import Notes, one_line
from pairofcleats.languages.protocol import Reader
from pairofcleats.languages.rules import calls, decorator

# The kind of definition, and the field of its body.
_ITEMS = {
    "function_item": ("function", "body"),
    "function_signature_item": ("function", "body"),
    "union_item": ("struct", "body"),
    "enum_item": ("enum", "body"),
    "trait_item": ("trait", "body"),
    "mod_item": ("namespace", "body"),
    "type_item": ("type", "type"),
    "associated_type": ("type", "body"),
    "const_item": ("constant", "value"),
    "static_item": ("constant", "value"),
}
_LOOK_BACK = 200
_TURBOFISH = re.compile(rb"::<[^();]*>$")


def _item(node: Node, parent: Node, notes: Notes) -> None:
    shape, body = _ITEMS[node.type]
    holder = parent.parent if parent.type == "declaration_list" else None
    hint = "public" if holder and holder.type == "impl_item" and field(holder, "trait") else ""
    notes.define(shape, node, field(node, "name"), body=field(node, body), hint=hint)
    if shape == "trait":
        clauses = children(child(node, "where_clause"), "where_predicate")
        own = [each for each in clauses if notes.source(field(each, "left")) == "Self"]
        for bounds in (field(each, "bounds") for each in (node, *own)):
            notes.bases += children(
                bounds, "type_identifier", "scoped_type_identifier", "generic_type"
            )


def _struct(node: Node, parent: Node, notes: Notes) -> None:
    """The fields of a tuple struct are its signature."""
    notes.define("struct", node, field(node, "name"), body=child(node, ";"))
    for each in children(child(node, "field_declaration_list"), "field_declaration"):
        notes.define("field", each, field(each, "name"))


def _variant(node: Node, parent: Node, notes: Notes) -> None:
    notes.define("constant", node, field(node, "name"), body=field(node, "value"), hint="public")


def _impl(node: Node, parent: Node, notes: Notes) -> None:
    owner, trait = field(node, "type"), field(node, "trait")
    if owner and owner.type in ("reference_type", "dynamic_type"):
        inner = field(owner, "type") or field(owner, "trait")
        owner = inner if kind(inner) in ("type_identifier", "generic_type") else owner
    if owner and owner.type == "generic_type":
        owner = field(owner, "type")
    called = f"({one_line(f'impl {notes.source(trait)}')})"
    if found := notes.define("impl", node, owner, owner=owner, called=called):
        found.name_spans = found.name_spans[:1]
    notes.bases += [trait] if trait else []


def _attributes(node: Node, notes: Notes) -> Iterator[str]:
    earlier = node.prev_sibling
    while earlier and (earlier.is_extra or earlier.type == "attribute_item"):
        yield from [] if earlier.is_extra else [notes.source(earlier)]
        earlier = earlier.prev_sibling


def _macro(node: Node, parent: Node, notes: Notes) -> None:
    notes.opaque.add(node.byte_range)
    hint = "public" * any(
        re.match(r"#\[\s*macro_export\b", each) for each in _attributes(node, notes)
    )
    notes.define("macro", node, field(node, "name"), body=child(node, "{", "(", "["), hint=hint)


def _macro_call(node: Node, parent: Node, notes: Notes) -> None:
    """Its arguments are only tokens, in which a name before a bracket is taken for a call."""
    notes.call(node, child(node, "!"))
    pending = children(node, "token_tree")
    # The grammar does not know every token that a macro may take, such as `~`.
    notes.opaque.update(each.byte_range for each in pending)
    while pending:
        tokens = pending.pop().children
        for at, inner in enumerate(tokens):
            if inner.type == "token_tree":
                pending.append(inner)
                if _is_called(tokens[max(0, at - 2) : at], inner, notes):
                    notes.calls.append((max(0, inner.start_byte - _LOOK_BACK), inner.start_byte))


def _is_called(before: list[Node], arguments: Node, notes: Notes) -> bool:
    kinds, start = [each.type for each in before], arguments.start_byte
    if kinds == ["identifier", "!"]:
        return True
    if not kinds or notes.text[start] != ord("("):
        return False
    has_turbofish = _TURBOFISH.search(notes.text, max(0, start - _LOOK_BACK), start)
    return kinds[-1] in ("identifier", "default", "union") or has_turbofish is not None


def _use(node: Node, parent: Node, notes: Notes) -> None:
    exported = notes.source(child(node, "visibility_modifier")) == "pub"
    is_hidden = exported and any(
        re.search(r"doc\(hidden|cfg\(test", a) for a in _attributes(node, notes)
    )
    if node.type == "extern_crate_declaration":
        notes.imported(
            field(node, "name"), "", notes.source(field(node, "alias")), exported=exported
        )
    elif tree := field(node, "argument"):
        for path, alias in use_tree(tree, notes):
            module, _, name = path.removesuffix("::self").rpartition("::")
            module, name = (module, name) if module else (name, "")
            notes.imported(tree, name, alias, spelled=module, exported=exported, internal=is_hidden)


def use_tree(root: Node, notes: Notes) -> Iterator[tuple[str, str]]:
    """Each path of `a::{b, c::{d as e}}`, with its alias."""
    pending = [("", root)]
    while pending:
        prefix, node = pending.pop()
        stem = prefix + "".join(notes.source(field(node, "path")).split())
        if node.type == "use_list":
            pending += [(prefix, each) for each in node.named_children if not each.is_extra]
        elif members := field(node, "list"):
            pending.append((f"{stem}::", members))
        elif alias := field(node, "alias"):
            yield stem, notes.source(alias)
        else:
            yield prefix + "".join(notes.source(node).split()), ""


READERS: dict[str, Reader] = {
    " ".join(_ITEMS): _item,
    "struct_item": _struct,
    "enum_variant": _variant,
    "impl_item": _impl,
    "macro_definition": _macro,
    "macro_invocation": _macro_call,
    "attribute_item": decorator,
    "call_expression": calls(
        "function", "identifier scoped_identifier field_expression generic_function"
    ),
    "use_declaration extern_crate_declaration": _use,
}
