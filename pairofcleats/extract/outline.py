"""The extractor's entry point."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from msgspec import structs

from pairofcleats.extract.fingerprints import fingerprint, sketch_lines, span_hash
from pairofcleats.extract.text import Positions, clean_text
from pairofcleats.jsontext import marked_encoding
from pairofcleats.languages import catalog
from pairofcleats.languages.catalog import GENERATED, TEXT, TOO_LARGE, UNKNOWN, sort_of
from pairofcleats.languages.parts import Division
from pairofcleats.model import MODULE, Chunk, Fingerprints, Outline, Symbol

MAX_PARSED_BYTES = 8 << 20

_PAST_LIMIT = f"larger than the limit of {MAX_PARSED_BYTES >> 20} MiB"


def needs_grammar(data: bytes, language: str) -> bool:
    if language == UNKNOWN:
        return b"#!" in data[:12].replace(b"\0", b"")
    return language not in (TEXT, GENERATED, TOO_LARGE)


def language_if_unread(language: str) -> str:
    """What to extract in place of a file that is too large to be read."""
    return TOO_LARGE if sort_of(language) in ("code", "prose") else GENERATED


def extract_all(files: Sequence[tuple[bytes, str]], detailed: bool) -> list[Outline]:
    """Of one file, or of two versions of one. The outlines of two serve only their diff."""
    if len(files) == 1:
        return [extract(*files[0], detailed)]
    return _abridged(files) or [extract(*each, False, sketched=False) for each in files]


def _abridged(files: Sequence[tuple[bytes, str]]) -> list[Outline] | None:
    (old, language), (new, other) = files
    cutter = catalog.load(language).cutter if language == other and sort_of(language) else None
    if cutter is None:
        return None
    was, now = (clean_text(each, is_source=True) for each in (old, new))
    if not (was and now) or max(len(was), len(now)) > MAX_PARSED_BYTES:
        return None
    if _fatal_encoding(old, was, False) or _fatal_encoding(new, now, False):
        return None
    from pairofcleats.extract.abridged import abridged
    from pairofcleats.extract.definitions import TooDeep

    with suppress(TooDeep, RecursionError):
        return [_with_ids(each) for each in abridged((was, now), language, cutter) or ()]
    return None


def extract(data: bytes, language: str, detailed: bool = True, *, sketched: bool = True) -> Outline:
    """The outline of a file's content. `language` comes from `language_of`.

    Unless it is `detailed`, it has only what a diff needs.
    """
    if language == TOO_LARGE:
        return Outline(parse_error=_PAST_LIMIT)
    if ":" in language:
        from pairofcleats.extract.manifests import read_layout, read_manifest

        layout = read_layout(data, language)
        language, ecosystem = language.split(":")
        manifest = read_manifest(data, ecosystem) if catalog.is_ecosystem(ecosystem) else None
        return structs.replace(extract(data, language, detailed), manifest=manifest, layout=layout)
    is_source = language not in (TEXT, UNKNOWN)
    text = None if language == GENERATED else clean_text(data, is_source=is_source)
    if text is None or (is_source and catalog.load(language).is_generated(text)):
        return Outline()
    if language == UNKNOWN:
        language = catalog.language_of_script(text)
    if sort_of(language) == "data" and len(text) > MAX_PARSED_BYTES:
        language = TEXT  # Data of this size is not read by key.
    if sort_of(language) and (divide := catalog.load(language).divide):
        outline, text = _divided(text, language, divide, detailed)
        if outline.parse_error and _is_template(text, language, outline):
            outline = _outline(data, text, TEXT, detailed)
    else:
        outline = _outline(data, text, language, detailed)
    outline = _with_ids(outline)
    return structs.replace(outline, sketch=sketch_lines(text)) if sketched else outline


def _divided(
    text: bytes, language: str, divide: Callable[[bytes], Division], detailed: bool
) -> tuple[Outline, bytes]:
    """With the text that its ranges count in."""
    from pairofcleats.extract.definitions import MAX_DEPTH, TooDeep
    from pairofcleats.extract.divided import outline_divided

    try:
        division = divide(text)
    except ValueError as error:
        return Outline(parse_error=str(error)), text
    source = text if division.unpacked is None else division.unpacked
    if len(source) > MAX_PARSED_BYTES:
        return Outline(parse_error=_PAST_LIMIT), source
    try:
        outline = outline_divided(source, division, detailed=detailed)
    except (TooDeep, RecursionError):
        return Outline(parse_error=f"definitions nest deeper than the limit of {MAX_DEPTH}"), source
    return structs.replace(outline, unpacked_by=language * (source is not text)), source


def _outline(data: bytes, text: bytes, language: str, detailed: bool) -> Outline:
    if language == TEXT:
        prints = Fingerprints("", "", fingerprint(text.rstrip()), "", "")
        whole = Positions(text).range(0, len(text))
        chunk = Chunk("Module", MODULE, whole, span_hash=span_hash(text), symbol=Symbol(prints))
        return Outline([chunk])
    if len(text) > MAX_PARSED_BYTES:
        return Outline(parse_error=_PAST_LIMIT)
    known = catalog.load(language)
    if known.syntax is None:
        from pairofcleats.extract.prose import outline_prose

        return outline_prose(text, known.headings(text) if known.headings else ())
    from pairofcleats.extract.code import outline_code
    from pairofcleats.extract.definitions import MAX_DEPTH, TooDeep

    encoding = _fatal_encoding(data, text, known.syntax.minds_line_ends)
    try:
        outline = outline_code(text, language, detailed=detailed, encoding=encoding)
    except (TooDeep, RecursionError):
        return Outline(parse_error=f"definitions nest deeper than the limit of {MAX_DEPTH}")
    is_plain = outline.unreadable and _is_foreign(text, language, outline)
    return _outline(data, text, TEXT, detailed) if is_plain else outline


def _is_template(text: bytes, language: str, outline: Outline) -> bool:
    from pairofcleats.languages.foreign import is_foreign

    at_fault = _lines_at_fault(text, outline) if outline.unreadable else text
    # A component may well start as a web page does, so its opening proves nothing.
    return not outline.unpacked_by and is_foreign(b"", language, at_fault)


def _is_foreign(text: bytes, language: str, outline: Outline) -> bool:
    from pairofcleats.languages.foreign import is_foreign

    return is_foreign(text, language, _lines_at_fault(text, outline))


def _lines_at_fault(text: bytes, outline: Outline) -> bytes:
    lines = text.split(b"\n")
    at_fault = (lines[each.start_line - 1 : each.end_line] for each in outline.unreadable)
    return b"\n".join(line for found in at_fault for line in found)


def _fatal_encoding(data: bytes, text: bytes, minds_line_ends: bool) -> bytes:
    """A script does not start if a mark precedes its `#!`, or a carriage return ends that line."""
    is_script = text.startswith((b"#!/", b"#! "))
    if not (is_script or minds_line_ends):
        return b""
    returns = data if minds_line_ends else data.partition(b"\n")[0]
    has_mark = marked_encoding(data) is not None
    return b"mark" * has_mark + b"return" * (b"\r" in returns)


def _with_ids(outline: Outline) -> Outline:
    """Ids that are unique in the file and outlast edits. `with_path` makes them unique overall."""
    namesakes = Counter((chunk.kind, chunk.name) for chunk in outline.chunks)
    seen: Counter[str] = Counter()
    for chunk in outline.chunks:
        key = f"{chunk.kind}|{chunk.name}"
        if namesakes[chunk.kind, chunk.name] > 1:
            key += f"|{chunk.signature}"
            seen[key] += 1
            key += f"|{seen[key]}"
        structs.force_setattr(chunk, "chunk_id", fingerprint(key.encode()))
    return outline


def with_path(outline: Outline, path: str) -> Outline:
    """Completes the chunk ids of a freshly decoded outline, in place."""
    prefix = f"chunk_{fingerprint(path.encode())}"
    for chunk in outline.chunks:
        structs.force_setattr(chunk, "chunk_id", f"{prefix}{chunk.chunk_id}")
    return outline
