"""The outline of a file that has a grammar."""

from collections.abc import Callable

from msgspec import structs

from pairofcleats.extract import grammar, links
from pairofcleats.extract.definitions import Owners, nest
from pairofcleats.extract.details import Detail, Details
from pairofcleats.extract.fingerprints import (
    fingerprint,
    shape_of,
    sketch_words,
    span_hash,
    words_in,
)
from pairofcleats.extract.shares import Dealer
from pairofcleats.extract.spans import within, without
from pairofcleats.extract.text import Positions
from pairofcleats.extract.unreadable import doubtful_words, parse_around_faults, stretches
from pairofcleats.extract.visibility import Visibility
from pairofcleats.languages import catalog
from pairofcleats.languages.nodes import is_import
from pairofcleats.languages.notes import CALLABLE, Definition, Span, one_line
from pairofcleats.languages.roles import says_generated
from pairofcleats.model import (
    MAX_SIGNATURE,
    MODULE,
    Chunk,
    Edge,
    Fingerprints,
    Import,
    Outline,
    Range,
    Symbol,
    describe_faults,
)

_KINDS = {"module": "Module", "key": "Key", "type": "TypeAliasDeclaration"}
_NOT_DOC = b" \t\n\"'"
_NO_DETAIL = Detail()
_OPENING_BYTES = 2000


def outline_code(
    text: bytes,
    language: str,
    *,
    detailed: bool,
    encoding: bytes = b"",
    range_of: Callable[[int, int], Range] | None = None,
) -> Outline:
    """`encoding` stands for what cleaning the text took away, where that is part of the code.

    `range_of` turns offsets into a range, where the text is not the file's own.
    """
    # Some grammars take a last line without its line end for an error.
    whole_lines = text if text.endswith(b"\n") else text + b"\n"
    positions = range_of or Positions(text).range
    builder = _Builder(whole_lines, language, detailed, encoding)
    return builder.outline(lambda start, end: positions(start, min(end, len(text))))


class _Builder:
    def __init__(self, text: bytes, name: str, detailed: bool, encoding: bytes) -> None:
        language, loaded = catalog.load(name), grammar.load_for(text, name, detailed=detailed)
        self._text = text
        self._encoding = encoding
        self._grammar = loaded
        self._parsed = parse_around_faults(loaded, text)
        root, tokens, notes, *_ = self._parsed
        for spans in (notes.comments, notes.directives, notes.decorators, notes.scaffold):
            spans[:] = sorted(set(spans))
        self._notes = notes
        self._whole = fingerprint(b" ".join(tokens.items) + encoding) or "-"
        self._definitions = definitions = nest(root, notes, loaded.syntax)
        self._owners = Owners(definitions)
        keywords = frozenset(loaded.syntax.modifiers.encode().split())
        self._dealer = Dealer(tokens, notes.decorators, keywords)
        self._visibility = Visibility(notes, language.is_public, definitions[0])
        self._details = Details(notes, language, definitions, self._owners) if detailed else None
        self._anchors: dict[int, int] = {}

    def outline(self, range_of: Callable[[int, int], Range]) -> Outline:
        notes, definitions, owner_at = self._notes, self._definitions, self._owners.at
        edges: list[set[Edge]] = [set() for _ in definitions]
        for offset, edge in links.references(notes):
            edges[owner_at(offset)].add(edge)
        comments: list[list[Span]] = [[] for _ in definitions]
        for span in notes.comments:
            comments[owner_at(span[0])].append(span)
        imports, file_edges = self._imports(edges)
        outline = Outline(
            [
                self._chunk(at, comments[at], edges[at], range_of(each.start, each.end))
                for at, each in enumerate(definitions)
            ],
            tuple(sorted(file_edges)),
            tuple(imports),
            None if notes.exports is None else tuple(sorted(notes.exports)),
            tokens=self._whole,
            layout=tuple(notes.layout),
            besides_imports=self._besides_imports(),
            is_generated=says_generated(self._opening_comments()),
        )
        for each in definitions:
            each.parent = None  # Without these cycles, the tree is freed at once.
        if not self._parsed.faults:
            return outline
        found = stretches(self._grammar, self._parsed, definitions)
        error, words = describe_faults(found), doubtful_words(self._parsed)
        return structs.replace(outline, parse_error=error, words=words, unreadable=found)

    def _imports(self, edges: list[set[Edge]]) -> tuple[list[Import], set[Edge]]:
        """An import inside a function is that function's edge. Any other is the file's."""
        imports, file_edges = [], set()
        for offset, each in links.imports(self._notes):
            index = self._owners.at(offset)
            owner = self._definitions[index]
            if owner.kind in CALLABLE:
                each = structs.replace(each, scope=owner.name, deferred=True)
                edges[index].add(links.import_edge(each))
            else:
                if owner.kind == "namespace":
                    each = structs.replace(each, scope=owner.name)
                file_edges.add(links.import_edge(each))
            imports.append(each)
        return imports, file_edges

    def _besides_imports(self) -> str:
        file = self._definitions[0]
        statements = map(file.node.first_child_for_byte, {at for at, _ in self._notes.imports})
        imports = {each.byte_range for each in statements if each and is_import(each)}
        return fingerprint(self._layout(file, sorted([*self._notes.scaffold, *imports]))) or "-"

    def _opening_comments(self) -> bytes:
        first = self._definitions[1].start if len(self._definitions) > 1 else _OPENING_BYTES
        spans = within(self._notes.comments, 0, min(first, _OPENING_BYTES))
        return b" ".join(self._text[start:end] for start, end in spans)[:_OPENING_BYTES]

    def _chunk(self, index: int, comments: list[Span], edges: set[Edge], range: Range) -> Chunk:
        definition, text = self._definitions[index], self._text
        share = self._dealer.share(definition)
        if definition.members:
            self._anchors.update(zip(map(id, definition.members), share.anchors, strict=True))
        keywords = [*definition.shared_modifiers, *map(bytes.decode, share.keywords)]
        if (label := self._visibility.label(definition)) and label not in keywords:
            keywords.append(label)
        decorators, signature = self._head_as_written(definition)
        modifiers = (*decorators, *keywords)
        body_words = words_in(share.body)
        layout = self._layout(definition, self._notes.scaffold)
        detail = self._details.of(index, modifiers, comments) if self._details else _NO_DETAIL
        symbol = Symbol(
            Fingerprints(
                fingerprint(share.head),
                fingerprint(" ".join(sorted(keywords)).encode() + share.decorators),
                fingerprint(share.body if index else share.body + self._encoding),
                fingerprint(self._prose(comments)) if comments else "",
                fingerprint(layout),
            ),
            definition.parent_name,
            *(self._visibility.judge(definition, modifiers) if index else (False, False)),
            sketch_words(words_in(share.head) + body_words) if index else b"",
            len(body_words),
            text.count(b"\n", definition.outer[0], definition.start),
            self._anchors.get(id(definition), 0),
            definition.record,
            detail.parameters,
            detail.binds,
            detail.declaration,
            detail.references,
            detail.locals,
            detail.reads,
            shape_of(share.body) if definition.kind in CALLABLE else "",
        )
        return Chunk(
            _KINDS.get(definition.kind) or f"{definition.kind.title()}Declaration",
            definition.name if index else MODULE,
            range,
            None,
            signature,
            "",
            modifiers,
            tuple([each.name for each in detail.parameters]) if detail.parameters else (),
            span_hash(text[definition.start : definition.end] if index else layout),
            tuple(sorted(edges)),
            symbol,
        )

    def _prose(self, comments: list[Span]) -> bytes:
        texts = [without(self._text, self._notes.directives, *span) for span in comments]
        return b"\0".join(texts).translate(None, _NOT_DOC)

    def _head_as_written(self, definition: Definition) -> tuple[list[str], str | None]:
        """The decorators and the signature, each on one line."""
        if definition.kind in ("module", "key", "test"):
            return [], None
        text, comments = self._text, self._notes.comments
        start, end = definition.start, definition.body_start
        decorators = within(self._notes.decorators, start, definition.name_start)
        skipped = sorted(decorators + within(comments, start, end))
        signature = _one_line(without(text, skipped, start, end) if skipped else text[start:end])
        signature = signature.removesuffix("=>").rstrip(" :=;,{") or signature
        if not decorators:
            return [], signature
        return [
            _one_line(without(text, comments, s, e) if within(comments, s + 1, e) else text[s:e])
            for s, e in decorators
        ], signature

    def _layout(self, definition: Definition, scaffold: list[Span]) -> bytes:
        """The definition's own text. Members may come and go, and it may be indented as a whole."""
        text, (start, end) = self._text, definition.outer
        if definition.kind in CALLABLE and not definition.members:
            line_start = text.rfind(b"\n", max(0, start - 200), start) + 1 or start
            return text[start:end].replace(b"\n" + text[line_start:start], b"\n")
        gaps = []
        for member in definition.members:
            gaps.append(without(text, scaffold, start, member.outer[0]).lstrip(b",;"))
            start = member.outer[1]
        gaps.append(without(text, scaffold, start, end).lstrip(b",;"))
        return b"".join(map(bytes.strip, b"\n".join(gaps).split(b"\n")))


def _one_line(text: bytes) -> str:
    return one_line(text[: 8 * MAX_SIGNATURE].decode(errors="replace"))[:MAX_SIGNATURE]
