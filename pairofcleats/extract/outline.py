"""The extractor's entry point."""

from collections import Counter

from msgspec import structs

from pairofcleats.extract.fingerprints import fingerprint, sketch_lines, span_hash
from pairofcleats.extract.languages import (
    DATA,
    GENERATED,
    LANGUAGES,
    TEXT,
    TOO_LARGE,
    UNKNOWN,
    language_of_script,
)
from pairofcleats.extract.text import Positions, clean_text, is_minified
from pairofcleats.model import MODULE, Chunk, Fingerprints, Outline, Symbol

MAX_PARSED_BYTES = 8 << 20

_PAST_LIMIT = f"larger than the limit of {MAX_PARSED_BYTES >> 20} MiB"


def needs_grammar(data: bytes, language: str) -> bool:
    if language == UNKNOWN:
        return b"#!" in data[:12].replace(b"\0", b"")
    return language not in (TEXT, GENERATED, TOO_LARGE)


def language_if_unread(language: str) -> str:
    """What to extract in place of a file that is too large to be read."""
    has_symbols = language not in (TEXT, UNKNOWN, GENERATED, *DATA) and ":" not in language
    return TOO_LARGE if has_symbols else GENERATED


def extract(data: bytes, language: str) -> Outline:
    """The outline of a file's content. `language` comes from `language_of`."""
    if language == TOO_LARGE:
        return Outline(parse_error=_PAST_LIMIT)
    if ":" in language:
        from pairofcleats.extract.manifests import read_manifest

        language, ecosystem = language.split(":")
        return structs.replace(extract(data, language), manifest=read_manifest(data, ecosystem))
    is_source = language not in (TEXT, UNKNOWN)
    text = None if language == GENERATED else clean_text(data, is_source=is_source)
    if text is None or (language == "javascript" and is_minified(text)):
        return Outline()
    if language == UNKNOWN:
        language = language_of_script(text)
    if language in DATA and len(text) > MAX_PARSED_BYTES:
        language = TEXT  # Data of this size is not read by key.
    outline = _outline(text, language)
    _assign_ids(outline)
    return structs.replace(outline, sketch=sketch_lines(text))


def _outline(text: bytes, language: str) -> Outline:
    if language == TEXT:
        prints = Fingerprints("", "", fingerprint(text.rstrip()), "", "")
        whole = Positions(text).range(0, len(text))
        chunk = Chunk("Module", MODULE, whole, span_hash=span_hash(text), symbol=Symbol(prints))
        return Outline([chunk])
    if len(text) > MAX_PARSED_BYTES:
        return Outline(parse_error=_PAST_LIMIT)
    if language not in LANGUAGES:
        from pairofcleats.extract.prose import outline_prose

        return outline_prose(text, language)

    from pairofcleats.extract.code import outline_code
    from pairofcleats.extract.definitions import MAX_DEPTH, TooDeep

    try:
        return outline_code(text, LANGUAGES[language])
    except TooDeep:
        return Outline(parse_error=f"definitions nest deeper than the limit of {MAX_DEPTH}")


def _assign_ids(outline: Outline) -> None:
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


def with_path(outline: Outline, path: str) -> Outline:
    """Completes the chunk ids of a freshly decoded outline, in place."""
    prefix = f"chunk_{fingerprint(path.encode())}"
    for chunk in outline.chunks:
        structs.force_setattr(chunk, "chunk_id", f"{prefix}{chunk.chunk_id}")
    return outline
