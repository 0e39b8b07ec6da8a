"""The calls, imports and exports of JavaScript and TypeScript, in ES modules and in CommonJS."""

from tree_sitter import Node

from pairofcleats.languages.nodes import (
    after,
    around,
    bare,
    child,
    children,
    field,
    first,
    kind,
    parts,
)
from pairofcleats.languages.notes import Notes

EXPORTS = ("exports", "module.exports")


def call(node: Node, parent: Node, notes: Notes) -> None:
    callee = field(node, "function")
    if required_module(node, notes):
        _required(node, parent, notes)
    elif callee and callee.type in ("identifier", "member_expression", "super"):
        notes.call(callee if notes.raw(callee) != b"require" else None)


def required_module(node: Node | None, notes: Notes) -> Node | None:
    """The string in `require("m")` or `import("m")`."""
    callee = field(node, "function") if node and node.type == "call_expression" else None
    if node and callee and notes.raw(callee) in (b"require", b"import"):
        argument = first(field(node, "arguments"))
        return argument if kind(argument) == "string" else None
    return None


def _required(node: Node, parent: Node, notes: Notes) -> None:
    module, is_dynamic = required_module(node, notes), kind(field(node, "function")) == "import"
    name, holder = None, around(parent)
    if is_dynamic:
        notes.deferred.append(node.byte_range)
        holder = around(holder.parent or holder) if holder.type == "await_expression" else node
    elif holder.type == "member_expression":
        name, holder = field(holder, "property"), around(holder.parent or holder)
    elif holder.type == "spread_element" and (whole := holder.parent) and whole.parent:
        holder = whole.parent
    left = field(holder, "left") if holder.type == "assignment_expression" else None
    before = len(notes.imports)
    if holder.type == "variable_declarator":
        _bind(field(holder, "name"), module, name, notes)
    elif left and notes.source(left) == "module.exports" and name is None:
        notes.imported(module, "*", exported=True)
    elif (
        left and notes.source(field(left, "object")) in EXPORTS and parent.type != "spread_element"
    ):
        alias = notes.source(field(left, "property"))
        notes.imported(module, notes.source(name), alias, at=name, exported=True)
    if len(notes.imports) == before:
        notes.imported(module)


def _bind(target: Node | None, module: Node | None, name: Node | None, notes: Notes) -> None:
    if kind(target) == "identifier":
        notes.imported(module, notes.source(name), notes.source(target), at=name)
    for each in parts(target) if kind(target) == "object_pattern" and name is None else ():
        if each.type == "shorthand_property_identifier_pattern":
            notes.imported(module, notes.source(each), at=each)
        elif each.type == "pair_pattern" and kind(alias := field(each, "value")) == "identifier":
            notes.imported(module, notes.word(field(each, "key")), notes.source(alias), at=each)


def import_statement(node: Node, parent: Node, notes: Notes) -> None:
    if required := child(node, "import_require_clause"):
        notes.imported(field(required, "source"), "", notes.source(first(required)))
        return
    module, clause, before = field(node, "source"), child(node, "import_clause"), len(notes.imports)
    is_type = child(node, "type") is not None
    if default := child(clause, "identifier"):
        notes.imported(module, "default", notes.source(default), deferred=is_type)
    if whole := child(clause, "namespace_import"):
        notes.imported(module, "", notes.source(first(whole)), deferred=is_type)
    _specifiers(child(clause, "named_imports"), module, notes, is_type=is_type, exported=False)
    if len(notes.imports) == before:
        notes.imported(module, deferred=is_type)


def _specifiers(
    listed: Node | None, module: Node | None, notes: Notes, *, is_type: bool, exported: bool
) -> None:
    for each in children(listed, "import_specifier", "export_specifier"):
        name, alias = field(each, "name"), notes.word(field(each, "alias"))
        deferred = is_type or (child(each, "type") not in (None, name))
        notes.imported(
            module, notes.word(name), alias, at=name, deferred=deferred, exported=exported
        )


def export_statement(node: Node, parent: Node, notes: Notes) -> None:
    is_top, clause = parent.type == "program", child(node, "export_clause")
    if is_top:
        notes.export()
    if module := field(node, "source"):
        is_type = child(node, "type") is not None
        _specifiers(clause, module, notes, is_type=is_type, exported=True)
        if whole := child(node, "namespace_export"):
            alias = notes.word(after(whole, "as"))
            notes.imported(module, "", alias, deferred=is_type, exported=True)
        elif child(node, "*"):
            notes.imported(module, "*", deferred=is_type, exported=True)
    elif kind(value := bare(field(node, "value") or after(node, "="))) == "identifier":
        notes.export(("default", notes.source(value)))
    elif is_top:
        for each in children(clause, "export_specifier"):
            name = notes.word(field(each, "name"))
            notes.export((notes.word(field(each, "alias")) or name, name))
            if child(node, "type") or child(each, "type") not in (None, field(each, "name")):
                notes.only_types.add(name)
        for name in _declared_names(field(node, "declaration"), notes):
            notes.export(("default" if child(node, "default") else name, name))


def _declared_names(declaration: Node | None, notes: Notes) -> list[str]:
    if kind(declaration) == "ambient_declaration":
        declaration = first(declaration)
    holders = children(declaration, "variable_declarator") or filter(None, [declaration])
    names = (field(each, "name") for each in holders)
    return [notes.word(name) for name in names if name and not name.type.endswith("_pattern")]
