"""The fields of stored rows that a diff needs. The decoder skips every other field."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from msgspec import Struct, structs

from pairofcleats import jsontext
from pairofcleats.model import Chunk, Edge, File, Import, Manifest, Outline, Range, Stretch, Symbol


class _Row(Struct, gc=False, rename="camel", omit_defaults=True):
    pass


class FileRow(_Row):
    id: int
    file: str
    ext: str | None = None
    size: int | None = None
    hash: str | None = None
    hash_algo: str | None = None
    blob_id: str | None = None
    git_mode: str | None = None
    read_as: str | None = None

    def to_file(self) -> File:
        facts = self.hash or None, self.hash_algo, self.size, self.ext, self.blob_id, self.git_mode
        return File(self.file, *facts, self.read_as)


class _Target(_Row):
    target_name: str | None = None
    name: str | None = None


class _Link(_Row):
    """An edge written as an object. Its ids are left out: they change with unrelated edits."""

    to: _Target | str | None = None
    target: _Target | str | None = None
    file: str | None = None
    symbol: _Target | str | None = None


Links = list[str | list[str | None] | _Link | None] | None


class CodeRelations(_Row):
    calls: Links = None
    imports: Links = None
    usage_links: Links = None
    extends: Links = None


_NO_RELATIONS = CodeRelations()


class FileRelations(_Row):
    imports: Links = None


class FileMeta(_Row):
    """The rest of an outline, in the product's own indexes."""

    imports: tuple[Import, ...] = ()
    exports: tuple[tuple[str, str], ...] | None = None
    sketch: bytes = b""
    tokens: str = ""
    parse_error: str | None = None
    words: tuple[str, ...] | None = None
    manifest: Manifest | None = None
    unreadable: tuple[Stretch, ...] = ()
    unpacked_by: str = ""
    layout: tuple[tuple[str, ...], ...] = ()
    besides_imports: str = ""
    is_generated: bool = False


class RelationsRow(_Row, kw_only=True):
    file_id: int | None = None
    file: str
    relations: FileRelations | None = None
    meta_v2: FileMeta | None = None

    def to_outline(self, chunks: Sequence[Chunk]) -> Outline:
        edges = _edges(CodeRelations(imports=self.relations.imports)) if self.relations else ()
        return Outline(chunks, edges, **(structs.asdict(self.meta_v2) if self.meta_v2 else {}))


class _Segment(_Row):
    segment_id: str | None = None


class _DocMeta(_Row):
    signature: str | None = None


class ChunkMeta(_Row):
    chunk_id: str | None = None
    signature: str | None = None
    span_hash: str | None = None
    modifiers: list[Any] | dict[str, Any] | None = None
    params: list[Any] | None = None
    extracted: Symbol | None = None


class ColdRow(_Row):
    id: int
    segment: _Segment | None = None
    code_relations: CodeRelations | None = None
    meta_v2: ChunkMeta | None = None


class ChunkRow(_Row, kw_only=True):
    id: int
    file_id: int | None = None
    file: str | None = None
    chunk_id: str | None = None
    start: int
    end: int
    start_line: int | None = None
    end_line: int | None = None
    kind: str | None = None
    name: str | None = None
    segment: _Segment | None = None
    code_relations: CodeRelations | None = None
    docmeta: _DocMeta | None = None
    meta_v2: ChunkMeta | None = None

    def absorb(self, cold: ColdRow) -> None:
        self.segment = cold.segment or self.segment
        self.code_relations = cold.code_relations or self.code_relations
        self.meta_v2 = cold.meta_v2 or self.meta_v2

    def to_chunk(self) -> Chunk:
        meta = self.meta_v2 or ChunkMeta()
        return Chunk(
            self.kind,
            self.name,
            Range(self.start, self.end, self.start_line, self.end_line),
            self.chunk_id or meta.chunk_id,
            meta.signature or (self.docmeta.signature if self.docmeta else None) or None,
            (self.segment.segment_id if self.segment else None) or "",
            _words(meta.modifiers),
            _words(meta.params),
            meta.span_hash,
            _edges(self.code_relations),
            meta.extracted,
        )


def _words(values: list[Any] | dict[str, Any] | None) -> tuple[str, ...]:
    if not values:
        return ()
    items = sorted(values.items()) if isinstance(values, dict) else values
    return tuple([v if isinstance(v, str) else jsontext.canonical(v).decode() for v in items])


def _edges(relations: CodeRelations | None) -> tuple[Edge, ...]:
    if relations is None or relations == _NO_RELATIONS:
        return ()
    links = {
        "call": relations.calls,
        "import": relations.imports,
        "usage": relations.usage_links,
        "extends": relations.extends,
    }
    return tuple(sorted({Edge(type, to) for type in links for to in _targets(links[type] or ())}))


def _targets(links: Iterable[str | list[str | None] | _Link | None]) -> Iterator[str]:
    for link in links:
        target: _Target | str | None
        if isinstance(link, _Link):
            target = link.to or link.target or link.file or link.symbol
        elif isinstance(link, list):
            target = link[1] if len(link) > 1 else None  # [caller, callee]
        else:
            target = link
        if name := (target.target_name or target.name) if isinstance(target, _Target) else target:
            yield name
