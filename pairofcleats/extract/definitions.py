"""Finds a file's definitions: their extent, their names and how they nest."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator

from msgspec import Struct, field
from tree_sitter import Node

from pairofcleats.extract.languages import Language
from pairofcleats.extract.syntax import Match, Span, Syntax

MAX_DEPTH = 100
CALLABLE = ("function", "method", "test")

_GENERICS = re.compile(r"(?<=\w)(?<!operator)(<[^<>]*(<[^<>]*>[^<>]*)*>|\[[^][]*\])")
_SEPARATOR = re.compile(r"\s*(?:::|\\)\s*")
_WRAPPING = re.compile(r"(?<=[(\[<]) |,? (?=[)\]])|, (?=>)")


class TooDeep(Exception):
    pass


class Definition(Struct):
    """`start` to `end` is the definition itself. `outer` adds the comments that belong to it."""

    kind: str
    start: int
    end: int
    outer: Span
    body_start: int
    own_name: str = ""
    owner: str = ""
    name_spans: list[Span] = field(default_factory=list)
    parameters: Node | None = None
    needs_holder: bool = False
    parent: "Definition | None" = None
    members: "list[Definition]" = field(default_factory=list)
    depth: int = 0
    name: str = ""
    parent_name: str = ""

    @property
    def scope(self) -> str:
        """What its members' names start with. Those of an `impl` block belong to its type."""
        return self.parent_name if self.kind == "impl" else self.name


def find_definitions(syntax: Syntax, language: Language) -> list[Definition]:
    """The file itself, then each definition in source order."""
    size = len(syntax.text)
    found = [Definition("module", 0, size, (0, size), 0)]
    trivia = _Trivia(syntax, language)
    parent = found[0]
    for definition in sorted(_definitions(syntax), key=lambda d: (d.start, -d.end)):
        while parent.parent and definition.start >= parent.end:
            parent = parent.parent
        if definition.end > parent.end or parent.depth == language.max_depth:
            continue
        if _is_local(definition, parent):
            continue
        if parent.depth == MAX_DEPTH:
            raise TooDeep
        trivia.attach(definition, parent)
        _adopt(parent, definition)
        found.append(parent := definition)
    return found


def _is_local(definition: Definition, parent: Definition) -> bool:
    """Whether it is a mere part of its parent's code, as a local variable is."""
    if parent.kind == "test":
        return definition.kind != "test"
    if parent.kind in CALLABLE:
        return definition.needs_holder or definition.kind in ("constant", "field")
    if parent.kind == "module":
        return definition.needs_holder and not definition.owner
    return definition.needs_holder and definition.start < parent.body_start


def _adopt(parent: Definition, definition: Definition) -> None:
    definition.parent = parent
    definition.depth = parent.depth + 1
    definition.parent_name = ".".join(filter(None, (parent.scope, definition.owner)))
    definition.name = ".".join(filter(None, (definition.parent_name, definition.own_name)))
    in_type = parent.kind not in ("module", "namespace", "function", "method")
    if definition.kind == "function" and (in_type or definition.owner):
        definition.kind = "method"
    if definition.start >= parent.body_start:  # A body without brackets starts after comments.
        parent.body_start = min(parent.body_start, definition.outer[0])
    parent.members.append(definition)


def _definitions(syntax: Syntax) -> Iterator[Definition]:
    wrappers = _wrappers(syntax)
    seen: set[int] = set()
    for match in syntax.matches:
        for capture in match:
            if capture.startswith("definition."):
                node = match[capture][0]
                if node.id not in seen:
                    seen.add(node.id)
                    kind = capture.removeprefix("definition.")
                    if kind != "none":
                        yield _definition(syntax, kind, node, match, wrappers)
                break


def _wrappers(syntax: Syntax) -> dict[int, Node]:
    """For a node, the statement that only adds keywords to it, such as `export`."""
    pairs = {m["wrapped"][0].id: m["wrapper"][0] for m in syntax.having("wrapper")}
    wrapped = Counter(wrapper.id for wrapper in pairs.values())
    return {id: wrapper for id, wrapper in pairs.items() if wrapped[wrapper.id] == 1}


def _definition(
    syntax: Syntax, kind: str, node: Node, match: Match, wrappers: dict[int, Node]
) -> Definition:
    subject = match["value"][0] if "value" in match else node
    body = match["body"][0] if "body" in match else subject.child_by_field_name("body")
    while node.id in wrappers:
        node = wrappers[node.id]
    start, end = node.byte_range
    if kind == "key":
        end = syntax.content_end(end)
    while end > start and syntax.text[end - 1] in b" \t\n":
        end -= 1
    names = [match[capture][0] for capture in ("owner", "name") if capture in match]
    owner, own_name = _names(syntax, kind, match)
    definition = Definition(kind, start, end, (start, end), end, own_name, owner)
    definition.name_spans = [name.byte_range for name in names]
    definition.needs_holder = "member" in match
    if body is not None:
        definition.body_start = min(body.start_byte, end)
    elif kind == "key":
        definition.body_start = min(names[-1].end_byte, end)
    if kind in ("function", "method") or "parameters" in match:
        explicit = match.get("parameters")
        definition.parameters = (
            explicit[0]
            if explicit
            else (
                subject.child_by_field_name("parameters")
                or subject.child_by_field_name("parameter")
            )
        )
    return definition


def _names(syntax: Syntax, kind: str, match: Match) -> tuple[str, str]:
    """The owner that the definition names, as in `Shelf::take`, and its own name."""
    name, owner = syntax.word(match, "name"), syntax.word(match, "owner")
    if kind == "impl":
        label = one_line(f"{syntax.word(match, 'keyword')} {syntax.word(match, 'base')}")
        return _dotted(owner), f"({label})"
    if kind == "test":
        # The quotes keep a test apart from the function that it is named after.
        return "", '"{}"'.format(re.sub(r"\\(?=['\"])", "", " ".join(name.split())))
    if "default" in match:
        return "", "default"
    if kind == "key" or (name.isidentifier() and not owner):
        return "", name
    if name.startswith("["):  # Computed, as in [Symbol.for("name")].
        name = name.replace("'", '"')
    name = name.removeprefix(":").removeprefix(":")  # Ruby's :symbol and ::Constant
    if "::" in name and kind != "namespace":
        owner, _, name = _GENERICS.sub("", name).rpartition("::")
    return _dotted(owner), _dotted(name) or "(anonymous)"


def _dotted(name: str) -> str:
    plain = _SEPARATOR.sub(".", _GENERICS.sub("", name))
    return one_line(plain).strip(".")


def one_line(text: str) -> str:
    """As it would read if it had not been wrapped."""
    line = " ".join(text.split())
    return _WRAPPING.sub("", line) if "\n" in text.strip() else line


class _Trivia:
    """Extends a definition over the decorators and comments next to it."""

    def __init__(self, syntax: Syntax, language: Language) -> None:
        self._text = syntax.text
        self._comments_document = language.comments_document
        self._decorators = set(syntax.spans["decorator"])
        self._spans: list[Span] = []
        for span in sorted({*syntax.spans["comment"], *self._decorators}):
            if not self._spans or span[0] >= self._spans[-1][1]:  # Not a comment in a decorator.
                self._spans.append(span)
        self._starts = [start for start, _ in self._spans]

    def attach(self, definition: Definition, parent: Definition) -> None:
        floor = parent.members[-1].outer[1] if parent.members else parent.start
        first, documents = definition.start, self._comments_document
        edge = first
        for at in range(bisect_left(self._starts, edge) - 1, -1, -1):
            start, end = span = self._spans[at]
            if start < floor or end > edge or not self._is_blank(end, edge):
                break
            if span in self._decorators:
                first = definition.start = start
                documents = self._comments_document
            elif documents := documents and self._heads(start, end, edge):
                first = start
            edge = start
        definition.outer = first, self._trailing_end(definition.end, parent.outer[1])

    def _is_blank(self, start: int, end: int) -> bool:
        return end - start < 1000 and not self._text[start:end].strip()

    def _heads(self, start: int, end: int, edge: int) -> bool:
        """Whether a comment starts its line, with no blank line between it and `edge`."""
        line_start = self._text.rfind(b"\n", max(0, start - 1000), start) + 1
        return self._text.count(b"\n", end - 1, edge) < 2 and self._is_blank(line_start, start)

    def _trailing_end(self, end: int, ceiling: int) -> int:
        at = bisect_right(self._starts, end - 1)
        if at < len(self._spans) and self._spans[at] not in self._decorators:
            start, stop = self._spans[at]
            on_line = start - end < 200 and not self._text[end:start].strip(b" \t,;")
            ends_line = b"\n" in self._text[stop - 1 : stop + 1] or stop == len(self._text)
            if on_line and ends_line and stop <= ceiling:
                return stop
        return end
