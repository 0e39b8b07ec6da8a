"""What a file refers to and offers: calls, base types, imports and exports."""

import re
from collections.abc import Iterator
from functools import lru_cache

from tree_sitter import Node

from pairofcleats.extract.syntax import Match, Span, Syntax, ending_at
from pairofcleats.model import Edge, Import

_MAX_REFERENCE_BYTES = 300
_LOOK_BACK = 200
_ARGUMENTS = re.compile(r"(?:::)?<[^<>]*>|\[[^][]*\]$")
# Read backwards, so that the search starts at the name and is linear.
_CHAIN_REVERSED = re.compile(r"[?!]?[\w$#@-]+(?:(?:\.|::|>-|\\)[\w$#@]+)*(\.|::|>-)?")


def references(syntax: Syntax) -> Iterator[tuple[int, Edge]]:
    """Each call and base type, with its offset."""
    text = syntax.text
    calls: list[Span] = syntax.spans["call"] + [
        (match["call"][0].start_byte, match["callee"][0].end_byte)
        for match in syntax.having("callee")
    ]
    calls += [(max(0, start - _LOOK_BACK), start) for start, _ in syntax.spans["arguments"]]
    for type, spans in ("call", calls), ("extends", syntax.spans["extends"]):
        for start, end in spans:
            reference = text[start:end]
            if b"\n" in reference or b"/*" in reference:
                reference = syntax.without(syntax.comments, start, end)
            if edge := _edge(type, reference[-_MAX_REFERENCE_BYTES:]):
                yield end - 1, edge


@lru_cache(maxsize=1 << 14)
def _edge(type: str, reference: bytes) -> Edge | None:
    """A dotted name as written. One that hangs off any other expression keeps its leading dot."""
    name = reference.decode(errors="replace")
    if not name.replace(".", "_").isidentifier():
        name = re.sub(r"\s*[?!&]*(\.|::|->)\s*", r"\1", name.strip())
        while (shorter := _ARGUMENTS.sub("", name)) != name and (type != "call" or name[-1] != "]"):
            name = shorter
        chain = _CHAIN_REVERSED.match(name[::-1])
        name = chain[0][::-1].lstrip("-") if chain else ""
    return Edge(type, name) if name else None


def imports(syntax: Syntax) -> Iterator[tuple[int, Import]]:
    """Each import with its offset, in source order. `scope` is left for the caller."""
    found: dict[tuple[int, str, str], Import] = {}
    for match in syntax.having("import.module"):
        node = match["import.module"][0]
        named = match.get("import.name", [node])[0]
        deferred = any(
            start <= each.start_byte < end
            for start, end in syntax.spans["deferred"]
            for each in (node, named)
        )
        for module, name, alias in _bindings(syntax, match):
            found.setdefault(
                (node.start_byte, name, alias),
                Import(
                    module,
                    named.start_point.row + 1,
                    name,
                    alias,
                    deferred=deferred,
                    exported="import.exported" in match,
                ),
            )
    # A statement matches once as a whole, and once for each name that it binds.
    bound = {offset for offset, name, alias in found if name or alias}
    for (offset, name, alias), each in sorted(found.items(), key=lambda item: item[0]):
        if name or alias or offset not in bound:
            yield offset, each


def unordered(syntax: Syntax) -> dict[Span, bytes]:
    """The imports that a formatter may sort, each with a spelling that sorting leaves alone."""
    found = {}
    for match in syntax.having("import.unordered"):
        start, end = match["import.unordered"][0].byte_range
        while decorator := ending_at(syntax.decorators, syntax.text, start):
            start = decorator[0]
        head = syntax.without(syntax.comments, start, match["import.module"][0].start_byte)
        bindings = sorted(_bindings(syntax, match))
        found[start, end] = b"".join(head.split()).replace(b",)", b")") + repr(bindings).encode()
    return found


def _bindings(syntax: Syntax, match: Match) -> Iterator[tuple[str, str, str]]:
    if "import.tree" in match:
        for path, alias in _use_tree(syntax, match["import.module"][0]):
            module, _, name = path.removesuffix("::self").rpartition("::")
            yield (module, name, alias) if module else (name, "", alias)
        return
    name = syntax.word(match, "import.name")
    if "import.default" in match or "import.all" in match:
        name = "default" if "import.default" in match else "*"
    module = "".join(syntax.word(match, "import.module").split()).strip("<>")
    yield module, name, syntax.word(match, "import.alias")


def _use_tree(syntax: Syntax, root: Node) -> Iterator[tuple[str, str]]:
    """Flattens Rust's `a::{b, c::{d as e}}`."""
    pending = [("", root)]
    while pending:
        prefix, node = pending.pop()
        path = node.child_by_field_name("path")
        stem = prefix + "".join(syntax.source(path).split()) if path else prefix
        if node.type == "use_list":
            pending += [(prefix, child) for child in node.named_children if not child.is_extra]
        elif members := node.child_by_field_name("list"):
            pending.append((f"{stem}::", members))
        elif alias := node.child_by_field_name("alias"):
            yield stem, syntax.source(alias)
        else:
            yield prefix + "".join(syntax.source(node).split()), ""


def import_edge(each: Import) -> Edge:
    # `from . import tax` is an edge to .tax, since the dots alone say next to nothing.
    whole = each.name not in ("", "*", "default") and not each.module.strip(".")
    return Edge("import", each.module + each.name if whole else each.module)


def exports(syntax: Syntax) -> tuple[tuple[str, str], ...] | None:
    """`(exported name, name in the file)` for lists of exports, or None if the file has none."""
    matches = syntax.having("export.name")
    if not matches and not syntax.having("export.list"):
        return None
    pairs = set()
    for match in matches:
        name = "default" if "default" in match else syntax.word(match, "export.name")
        default = "default" if "export.default" in match else ""
        pairs.add((default or syntax.word(match, "export.alias") or name, name))
    return tuple(sorted(pairs))
