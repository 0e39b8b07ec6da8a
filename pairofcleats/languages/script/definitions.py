"""The definitions of JavaScript and TypeScript."""

import re

from tree_sitter import Node

from pairofcleats.languages.nodes import around, bare, child, children, field, first, kind, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reader
from pairofcleats.languages.rules import bases, calls, decorator, named
from pairofcleats.languages.script import commonjs, links
from pairofcleats.languages.script.commonjs import (
    FUNCTIONS,
    define_function,
    function_in,
    prototype_of,
)

_KINDS = {
    **dict.fromkeys(("function_declaration", "generator_function_declaration"), "function"),
    **dict.fromkeys(("class_declaration", "abstract_class_declaration"), "class"),
    **dict.fromkeys(("internal_module", "module"), "namespace"),
    "function_signature": "function",
    "interface_declaration": "interface",
    "enum_declaration": "enum",
    "type_alias_declaration": "type",
}
_WRAPPERS = ("export_statement", "ambient_declaration")
_NAMESPACES = ("internal_module", "module", "ambient_declaration")
_RUNNERS = (b"describe", b"context", b"suite", b"it", b"test")
_OVERWRITTEN = re.compile(rb"(?:export (?:default )?)?hook ([\w$\x80-\xff]+)|export default ")
_IMPORTED = re.compile(r"import\(.(.*).\)")
_HOLDERS = ("variable_declarator", "export_statement", "assignment_expression", "pair")


def _wrapped(node: Node, parent: Node) -> tuple[Node, Node]:
    """The statement with its `export` or `declare`, and what holds that."""
    while parent.type in _WRAPPERS or (
        parent.type == "expression_statement" and node.type == "internal_module"
    ):
        node, parent = parent, parent.parent or parent
    return node, parent


def _hint(block: Node) -> str:
    """What an ambient block declares needs no `export`."""
    outer = block.parent if block.type == "statement_block" else None
    if kind(outer) in ("module", "internal_module") and outer:
        outer = outer.parent
    return "public" if kind(outer) == "ambient_declaration" else ""


def _declaration(node: Node, parent: Node, notes: Notes) -> None:
    outer, holder = _wrapped(node, parent)
    name = field(node, "name")
    hint = "public" if kind(name) == "string" and outer != node else _hint(holder) * (outer == node)
    body = field(node, "value") if node.type == "type_alias_declaration" else None
    called = _overwritten_name(outer, notes) if node.type.startswith("function") else None
    notes.define(_KINDS[node.type], node, name, outer=outer, body=body, hint=hint, called=called)
    if called == "default" and holder.type == "program":
        notes.export((called, called))


def _overwritten_name(statement: Node, notes: Notes) -> str | None:
    """Mending makes room in the name of Flow's hooks, and in an overload that has no name."""
    found = _OVERWRITTEN.match(notes.text, statement.start_byte)
    if found is None or (found[1] is None and statement.type != "ambient_declaration"):
        return None
    return found[1].decode(errors="replace") if found[1] else "default"


def _imported_type(node: Node, parent: Node, notes: Notes) -> None:
    """Mending turns some uses of `import("m")` in a type into a name."""
    name = first(node)
    if name and name.type == "identifier" and (found := _IMPORTED.fullmatch(notes.source(name))):
        notes.imported(name, spelled=found[1])
        notes.deferred.append(name.byte_range)


def _global(node: Node, parent: Node, notes: Notes) -> None:
    body, outer = child(node, "statement_block"), _wrapped(node, parent)[0]
    notes.define("namespace", node, child(node, "global"), outer=outer, body=body, hint="public")


def _variables(node: Node, parent: Node, notes: Notes) -> None:
    declarators = children(node, "variable_declarator")
    statement, holder = _wrapped(node, parent)
    in_namespace = holder.type == "statement_block" and kind(holder.parent) in _NAMESPACES
    is_symbol = statement != node or holder.type == "program" or in_namespace
    hint = _hint(holder) if in_namespace and statement == node else ""
    for each in declarators:
        name, written = field(each, "name"), field(each, "value")
        outer, value = statement if len(declarators) == 1 else each, bare(written)
        if kind(name) != "identifier":
            if parent.type == "export_statement":
                _destructured(name, notes)
        elif function := function_in(value):
            define_function(notes, function, name, outer, hint=hint)
        elif value and value.type == "class":
            notes.define("class", value, name, outer=outer, hint=hint)
        elif is_symbol and not _is_required(value, notes):
            notes.define("constant", each, name, outer=outer, body=written, hint=hint)


def _is_required(value: Node | None, notes: Notes) -> bool:
    """A required module is an import, not a constant."""
    if value and value.type == "member_expression":
        value = field(value, "object")
    is_call = value is not None and value.type == "call_expression"
    return bool(value and is_call and notes.source(field(value, "function")) == "require")


def _destructured(pattern: Node | None, notes: Notes) -> None:
    for each in parts(pattern):
        name = field(each, "value") if each.type == "pair_pattern" else each
        if kind(name) in ("identifier", "shorthand_property_identifier_pattern"):
            notes.define("constant", each, name)
            notes.export((notes.source(name), notes.source(name)))


def _export(node: Node, parent: Node, notes: Notes) -> None:
    is_function = kind(field(node, "declaration")) == "function_declaration"
    if is_function and (hook := _overwritten_name(node, notes)):
        notes.export(("default" if child(node, "default") else hook, hook))
        return
    links.export_statement(node, parent, notes)
    name, value = child(node, "default"), bare(field(node, "value"))
    if name is None or value is None or value.type in ("identifier", "undefined", "this"):
        return
    notes.export(("default", "default"))
    if value.type in FUNCTIONS:
        define_function(notes, value, name, node)
    elif value.type == "class":
        notes.define("class", value, name, outer=node)
    else:
        notes.define("constant", node, name, body=field(node, "value"))


def _member(node: Node, parent: Node, notes: Notes) -> None:
    if parent.type not in ("class_body", "interface_body"):
        return
    name, written = field(node, "name") or field(node, "property"), field(node, "value")
    called, value = computed_name(name, notes), bare(written)
    if "method" in node.type:
        notes.define("method", node, name, called=called)
    elif value and value.type in FUNCTIONS:
        define_function(notes, value, name, node, kind="method", called=called)
    else:
        found = notes.define("field", node, name, body=written, called=called)
        if found and notes.text[found.start - 1] in b"+-":  # Flow's mark of variance.
            found.start -= 1
            found.outer = found.start, found.end


def computed_name(name: Node | None, notes: Notes) -> str | None:
    """A name such as `[Symbol.for("name")]`, with one kind of quote."""
    is_computed = kind(name) == "computed_property_name"
    return "".join(notes.source(name).replace("'", '"').split()) if is_computed else None


def _enum(node: Node, parent: Node, notes: Notes) -> None:
    for each in parts(node):
        notes.define("constant", each, field(each, "name") or each, body=field(each, "value"))


def _object(node: Node, parent: Node, notes: Notes) -> None:
    """An object that is passed to a function, or returned by one, is not what a constant holds."""
    holder = around(parent)
    left = field(holder, "left") if holder.type == "assignment_expression" else None
    if left and notes.source(left) == "module.exports":
        _exported_object(node, notes)
        return
    is_second = holder.type == "arguments" and parts(holder)[1:2] == [node]
    owner = prototype_of(first(holder) if is_second else left, notes)
    if holder.type in ("as_expression", "satisfies_expression"):
        holder = around(holder.parent or holder)
    hint = "public" if holder.type in _HOLDERS else ""
    for each in node.named_children:
        name, function = _property(each)
        called = computed_name(name, notes)
        if function:
            found = define_function(
                notes, function, name, each, kind="method", owner=owner, called=called, hint=hint
            )
        elif each.type == "pair" and _has_methods(value := field(each, "value")):
            found = notes.define("field", each, name, body=value, called=called, hint=hint)
        else:
            continue
        if found:
            found.needs_holder = not (owner and function)
            found.name_spans = found.name_spans[bool(found.owner) :]  # The owner stands outside it.


def _property(node: Node) -> tuple[Node | None, Node | None]:
    """Its name, and the function that it holds."""
    if node.type == "method_definition":
        return field(node, "name"), node
    value = bare(field(node, "value")) if node.type == "pair" else None
    return field(node, "key"), value if kind(value) in FUNCTIONS else None


def _has_methods(value: Node | None) -> bool:
    value = bare(value)
    return kind(value) == "object" and any(_property(each)[1] for each in parts(value))


def _exported_object(node: Node, notes: Notes) -> None:
    for each in parts(node):
        (key, function), value = _property(each), field(each, "value")
        name = notes.word(key or each)
        if function:
            define_function(notes, function, key, each, hint="public")
        elif kind(bare(value)) == "identifier":
            notes.export((name, notes.source(bare(value))))
            continue
        elif kind(key) in ("property_identifier", "string"):
            notes.define("constant", each, key, body=value, hint="public")
        elif each.type != "shorthand_property_identifier":
            continue
        notes.export((name, name))


def _call(node: Node, parent: Node, notes: Notes) -> None:
    links.call(node, parent, notes)
    if parent.type != "expression_statement":
        return
    arguments = parts(field(node, "arguments"))
    functions = [each for each in arguments[1:] if each.type in FUNCTIONS]
    if not functions:
        return
    if arguments[0].type in ("string", "template_string") and _is_runner(node, notes):
        # The quotes keep a test apart from the function that it is named after.
        title = re.sub(r"\\(?=['\"])", "", " ".join(notes.word(arguments[0]).split()))
        notes.define("test", functions[0], arguments[0], outer=parent, called=f'"{title}"')
    elif arguments[-2].type == "string" and kind(parent.parent) == "program":
        # defineGetter(request, "host", function host() {...})
        name = field(arguments[-1], "name") if arguments[-1].type == "function_expression" else None
        define_function(notes, arguments[-1], name, parent)


def _is_runner(call: Node, notes: Notes) -> bool:
    """`it(...)`, `it.only(...)` or `it.each(rows)(...)`."""
    callee = field(call, "function")
    if callee and callee.type == "call_expression":
        callee = field(callee, "function")
        callee = callee if kind(callee) == "member_expression" else None
    if callee and callee.type == "member_expression":
        callee = field(callee, "object")
    return callee is not None and notes.raw(callee) in _RUNNERS


def _component(node: Node, parent: Node, notes: Notes) -> None:
    """Using a component is calling it."""
    name = field(node, "name")
    notes.call(name if notes.source(name)[:1].isupper() else None)


READERS: dict[str, Reader] = {
    " ".join(_KINDS): _declaration,
    "ambient_declaration": _global,
    "lexical_declaration variable_declaration": _variables,
    "export_statement": _export,
    "import_statement": links.import_statement,
    "method_definition method_signature field_definition public_field_definition "
    "property_signature": _member,
    "abstract_method_signature": named("method"),
    "nested_type_identifier nested_identifier type_query": _imported_type,
    "enum_body": _enum,
    "object": _object,
    "assignment_expression": commonjs.assignment,
    "call_expression": _call,
    "new_expression": calls("constructor", "identifier member_expression"),
    "jsx_opening_element jsx_self_closing_element": _component,
    "decorator": decorator,
    "class_heritage extends_clause": bases("identifier member_expression"),
    "implements_clause extends_type_clause": bases(),
}
