"""The outline of a file that has a grammar."""

import re
from itertools import count

from msgspec import structs

from pairofcleats.extract import links
from pairofcleats.extract.definitions import CALLABLE, Definition, find_definitions, one_line
from pairofcleats.extract.fingerprints import fingerprint, sketch_words, span_hash
from pairofcleats.extract.languages import Language
from pairofcleats.extract.parameters import read_parameters
from pairofcleats.extract.publicity import Publicity
from pairofcleats.extract.syntax import Syntax, within
from pairofcleats.extract.text import Positions
from pairofcleats.extract.tokens import NAME, Reduced
from pairofcleats.model import (
    MAX_SIGNATURE,
    MODULE,
    Chunk,
    Edge,
    Fingerprints,
    Import,
    Outline,
    Parameter,
    Symbol,
)

_KINDS = {"module": "Module", "key": "Key", "type": "TypeAliasDeclaration"}
_WITH_PARAMETERS = ("function", "method")

_WORD = re.compile(rb"[\w$\x80-\xff]+")
_COMPOUND_MODIFIER = re.compile(rb"\bpub\s*\([^()]*\)|\bnon-sealed\b")
_NOT_DOC = b" \t\n\"'"


def outline_code(text: bytes, language: Language) -> Outline:
    # Some grammars take a last line without its line end for an error.
    whole_lines = text if text.endswith(b"\n") else text + b"\n"
    outline = _Builder(Syntax(whole_lines, language), language).outline()
    if whole_lines is not text:
        structs.force_setattr(outline.chunks[0], "range", Positions(text).range(0, len(text)))
    return outline


class _Builder:
    def __init__(self, syntax: Syntax, language: Language) -> None:
        self._syntax = syntax
        self._text = syntax.text
        self._language = language
        self._keywords = frozenset(language.modifiers.encode().split())
        self._definitions = find_definitions(syntax, language)
        self._reduced = Reduced(syntax, language, self._definitions, links.unordered(syntax))
        self._exports = links.exports(syntax)
        self._publicity = Publicity(syntax, language, self._definitions, self._exports)
        self._positions = Positions(self._text)
        self._parameter_lists: dict[bytes, tuple[Parameter, ...]] = {}

    def outline(self) -> Outline:
        definitions, owner_at = self._definitions, self._reduced.owner_at
        edges: list[set[Edge]] = [set() for _ in definitions]
        for offset, edge in links.references(self._syntax):
            edges[owner_at(offset)].add(edge)
        docs = [b""] * len(definitions)
        for start, end in self._syntax.comments:
            docs[owner_at(start)] += fingerprint(
                self._text[start:end].translate(None, _NOT_DOC)
            ).encode()
        imports, file_edges = self._imports(edges)
        binds = self._binds(edges)
        chunks = [self._chunk(*each) for each in zip(count(), docs, edges, binds)]
        outline = Outline(
            chunks,
            tuple(sorted(file_edges)),
            tuple(imports),
            self._exports,
            tokens=fingerprint(self._reduced.whole),
        )
        if self._syntax.error_line is None:
            return outline
        words = sorted({word.decode(errors="replace") for word in _WORD.findall(self._text)})
        error = f"syntax error at line {self._syntax.error_line}"
        return structs.replace(outline, parse_error=error, words=tuple(words))

    def _imports(self, edges: list[set[Edge]]) -> tuple[list[Import], set[Edge]]:
        """An import inside a function is that function's edge. Any other is the file's."""
        imports, file_edges = [], set()
        for offset, each in links.imports(self._syntax):
            index = self._reduced.owner_at(offset)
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

    def _binds(self, edges: list[set[Edge]]) -> list[set[str]]:
        binds: list[set[str]] = [set() for _ in edges]
        for start, end in self._syntax.spans["binds"]:
            binds[self._reduced.owner_at(start)].add(self._text[start:end].decode(errors="replace"))
        for definition, names, of_chunk in zip(self._definitions, binds, edges, strict=True):
            names.discard(definition.own_name)
            if names and definition.kind in CALLABLE:
                called = {edge.to.partition(".")[0] for edge in of_chunk}
                names -= {n for n in names if n not in called and not n.startswith("self.")}
        return binds

    def _chunk(self, index: int, doc: bytes, edges: set[Edge], binds: set[str]) -> Chunk:
        definition, regions = self._definitions[index], self._reduced.regions[index]
        keywords, head = self._split_head(b" ".join(regions.head))
        if (label := self._publicity.label(definition).encode()) and label not in keywords:
            keywords.append(label)
        head_text, head_words = self._reduced.tokens(head)
        body_text, body_words = self._reduced.tokens(b" ".join(regions.body))
        decoration = b" ".join(sorted(keywords))
        if regions.decorators:
            decoration += self._reduced.tokens(b" ".join(regions.decorators))[0]
        decorators, signature = self._head_as_written(definition)
        modifiers = (*decorators, *(keyword.decode() for keyword in keywords))
        parameters = self._parameters(definition)
        layout = self._layout(definition)
        symbol = Symbol(
            Fingerprints(
                fingerprint(head_text + b" ".join(head_words)),
                fingerprint(decoration),
                fingerprint(body_text + b" ".join(body_words)),
                fingerprint(doc),
                fingerprint(layout),
            ),
            definition.parent_name,
            *(self._publicity.judge(definition, modifiers) if index else (False, False)),
            parameters,
            sketch_words(head_words + body_words) if index else b"",
            len(body_words),
            self._text.count(b"\n", definition.outer[0], definition.start),
            tuple(sorted(binds)),
        )
        return Chunk(
            _KINDS.get(definition.kind) or f"{definition.kind.title()}Declaration",
            definition.name if index else MODULE,
            self._positions.range(definition.start, definition.end),
            None,
            signature,
            "",
            modifiers,
            tuple([parameter.name for parameter in parameters or ()]),
            span_hash(self._text[definition.start : definition.end] if index else layout),
            tuple(sorted(edges)),
            symbol,
        )

    def _split_head(self, head: bytes) -> tuple[list[bytes], bytes]:
        """The modifier keywords before the name, and the head without them."""
        before, name, after = head.partition(NAME)
        keywords: list[bytes] = []
        if compound := _COMPOUND_MODIFIER.search(before):
            keywords.append(b"".join(compound[0].split()))
            before = before.replace(compound[0], b" ")
        if not self._keywords.isdisjoint(words := _WORD.findall(before)):
            keywords += [word for word in words if word in self._keywords]
            before = _WORD.sub(lambda word: b"" if word[0] in self._keywords else word[0], before)
        return keywords, before + name + after

    def _head_as_written(self, definition: Definition) -> tuple[list[str], str | None]:
        """The decorators and the signature, each on one line."""
        if definition.kind in ("module", "key", "test"):
            return [], None
        start, end = definition.start, definition.body_start
        name_start = definition.name_spans[-1][0] if definition.name_spans else end
        syntax = self._syntax
        decorators = within(syntax.decorators, start, name_start)
        skipped = sorted(decorators + within(syntax.comments, start, end))
        signature = _one_line(
            syntax.without(skipped, start, end) if skipped else self._text[start:end]
        )
        signature = signature.removesuffix("=>").rstrip(" :=;,{") or signature
        return [_one_line(syntax.without(syntax.comments, s, e)) for s, e in decorators], signature

    def _parameters(self, definition: Definition) -> tuple[Parameter, ...] | None:
        node = definition.parameters
        if node is None:
            return () if definition.kind in _WITH_PARAMETERS else None
        text = self._text[node.start_byte : node.end_byte]
        if text not in self._parameter_lists:
            self._parameter_lists[text] = read_parameters(self._syntax, node, self._language.name)
        return self._parameter_lists[text]

    def _layout(self, definition: Definition) -> bytes:
        """The definition's own text. Members may come and go, and it may be indented as a whole."""
        start, end = definition.outer
        if not definition.members and definition.kind in CALLABLE:
            line_start = self._text.rfind(b"\n", max(0, start - 200), start) + 1 or start
            return self._text[start:end].replace(b"\n" + self._text[line_start:start], b"\n")
        gaps = []
        without, scaffold = self._syntax.without, self._syntax.scaffold
        for member in definition.members:
            gaps.append(without(scaffold, start, member.outer[0]).lstrip(b",;"))
            start = member.outer[1]
        gaps.append(without(scaffold, start, end).lstrip(b",;"))
        return b"".join(map(bytes.strip, b"\n".join(gaps).split(b"\n")))


def _one_line(text: bytes) -> str:
    return one_line(text[: 8 * MAX_SIGNATURE].decode(errors="replace"))[:MAX_SIGNATURE]
