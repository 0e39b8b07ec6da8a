"""Compares two outlines that different extractors made, by what the two have in common.

Fingerprints mean nothing across extractors. Names, signatures as written, edges and the hash of
a chunk's text do.
"""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import structs

from pairofcleats.compare.emit import skipped
from pairofcleats.events import LimitEvent
from pairofcleats.model import MODULE, Chunk, Outline

TWO_EXTRACTORS = "extractor-changed"


def two_extractors(mode: str, file: str) -> LimitEvent:
    detail = (
        "another release indexed one side and git lacks that content, "
        "so only names, signatures and hashes of text were compared"
    )
    return structs.replace(skipped(mode, file, TWO_EXTRACTORS), detail=detail)


def in_terms_of(old: Outline, new: Outline) -> Outline:
    """`old` as the extractor of `new` would have read it, as far as that can be told."""
    if bool(old.tokens) != bool(new.tokens) and old.chunks and new.chunks:
        return new  # Only one of them has a grammar for the file.
    partners = _partners(old.chunks, new.chunks)
    paired = {id(chunk) for chunk in partners.values()}
    edited = [c for c in old.chunks if id(c) not in partners or _differs(c, partners[id(c)])]
    edited += [chunk for chunk in new.chunks if id(chunk) not in paired]
    explained = {c.symbol.parent or MODULE for c in edited if c.symbol and c.name != MODULE}
    chunks = [
        _translated(chunk, partners[id(chunk)], chunk.name in explained)
        if id(chunk) in partners
        else chunk
        for chunk in old.chunks
    ]
    return structs.replace(old, chunks=chunks)


def _partners(old: Sequence[Chunk], new: Sequence[Chunk]) -> dict[int, Chunk]:
    """By the identity of an older chunk, the newer one of its name that is most like it."""
    partners: dict[int, Chunk] = {}
    for evidence in ("span_hash", "signature", "name"):
        taken = {id(chunk) for chunk in partners.values()}
        free: defaultdict[object, list[Chunk]] = defaultdict(list)
        for chunk in reversed(new):
            if id(chunk) not in taken:
                free[chunk.name, getattr(chunk, evidence)].append(chunk)
        for chunk in old:
            if id(chunk) not in partners and (found := free[chunk.name, getattr(chunk, evidence)]):
                partners[id(chunk)] = found.pop()
    return partners


def _differs(old: Chunk, new: Chunk) -> bool:
    if old.span_hash is None and old.name != MODULE:
        # Its text was hashed before git converted it, which may have altered the signature too.
        signature = new.signature or ""
        return old.signature != new.signature and signature.isascii() and "$Id" not in signature
    # What is hashed for a file's `(module)` is up to the extractor.
    return old.span_hash != new.span_hash and old.name != MODULE


def _translated(old: Chunk, new: Chunk, has_edited_member: bool) -> Chunk:
    if not (_differs(old, new) and old.symbol and new.symbol):
        return structs.replace(new, range=old.range)
    heads = {
        "signature": old.signature != new.signature,
        "modifiers": old.modifiers != new.modifiers,
    }
    # The text differs, and it is put down to the body if nothing else accounts for that.
    body = old.edges != new.edges or not (has_edited_member or any(heads.values()))
    marks = {part: "other" for part, differs in (heads | {"body": body}).items() if differs}
    prints = structs.replace(new.symbol.fingerprints, **marks)
    places = {"anchor": new.symbol.anchor, "record": new.symbol.record}
    return structs.replace(old, symbol=structs.replace(old.symbol, fingerprints=prints, **places))
