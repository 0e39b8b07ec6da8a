"""Swift's definitions, calls and imports."""

from tree_sitter import Node

from pairofcleats.languages.nodes import after, child, children, field, fields, first, kind
from pairofcleats.languages.notes import Notes, one_line
from pairofcleats.languages.protocol import Reader
from pairofcleats.languages.rules import bases, calls, named


def _type(node: Node, parent: Node, notes: Notes) -> None:
    keyword, name = kind(field(node, "declaration_kind")), field(node, "name")
    if keyword != "extension":
        notes.define(keyword if keyword in ("struct", "enum") else "class", node, name)
        return
    called = one_line(f"extension {notes.source(child(node, 'inheritance_specifier'))}")
    if found := notes.define("impl", node, name, owner=name, called=f"({called})"):
        found.name_spans = found.name_spans[:1]
    access = child(child(node, "modifiers"), "visibility_modifier")
    if notes.source(access) == "public" and (body := field(node, "body")):
        notes.sections.append((body.start_byte, "public"))


def _function(node: Node, parent: Node, notes: Notes) -> None:
    """Its parameters are its own children."""
    name = after(node, "func") or child(node, "init", "deinit", "subscript")
    shape = "function" if node.type == "function_declaration" else "method"
    parameters = None if node.type == "deinit_declaration" else node
    notes.define(shape, node, name, body=child(node, "computed_property"), parameters=parameters)


def _macro(node: Node, parent: Node, notes: Notes) -> None:
    name, body = child(node, "simple_identifier"), field(node, "definition")
    notes.define("macro", node, name, body=body, parameters=node)


def _property(node: Node, parent: Node, notes: Notes) -> None:
    if parent.type != "statements":
        shape = "field" if node.type.startswith("protocol") else "constant"
        body = child(node, "=", "computed_property", "willset_didset_block")
        notes.define(shape, node, child(field(node, "name"), "simple_identifier"), body=body)


def _cases(node: Node, parent: Node, notes: Notes) -> None:
    names = [each for each in fields(node, "name") if each.type == "simple_identifier"]
    for name in names:
        outer = node if len(names) == 1 else name
        notes.define("constant", outer, name, body=child(outer, "="), hint="public")


def _alias(node: Node, parent: Node, notes: Notes) -> None:
    body = child(node, "=") if node.type == "typealias_declaration" else None
    notes.define("type", node, after(node, "typealias", "associatedtype"), body=body)


def _modifiers(node: Node, parent: Node, notes: Notes) -> None:
    """`private(set)` does not make a property private."""
    setters = [each for each in children(node, "visibility_modifier") if child(each, "set")]
    notes.decorators += [each.byte_range for each in (*children(node, "attribute"), *setters)]


def _call(node: Node, parent: Node, notes: Notes) -> None:
    """The grammar reads `a + f(x)` as a call of `a + f`. Its last name is the one called."""
    callee, suffix = first(node), child(node, "call_suffix")
    is_call = child(child(suffix, "value_arguments"), "(") or child(suffix, "lambda_literal")
    notes.call(callee if is_call and notes.source(callee) != "defer" else None)


READERS: dict[str, Reader] = {
    "class_declaration": _type,
    "protocol_declaration": named("interface"),
    "function_declaration protocol_function_declaration init_declaration deinit_declaration "
    "subscript_declaration": _function,
    "macro_declaration": _macro,
    "property_declaration protocol_property_declaration": _property,
    "enum_entry": _cases,
    "typealias_declaration associatedtype_declaration": _alias,
    "modifiers": _modifiers,
    "call_expression": _call,
    "constructor_expression": calls("constructed_type", "user_type"),
    "inheritance_specifier": bases(),
    "import_declaration": lambda node, parent, notes: notes.imported(child(node, "identifier")),
}
