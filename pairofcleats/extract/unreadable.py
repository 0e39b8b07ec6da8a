"""Parses a file so that what the grammar cannot read spoils as little of the rest as it can."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from tree_sitter import Node

from pairofcleats.extract.fingerprints import fingerprint, words_in
from pairofcleats.extract.grammar import Grammar, faults
from pairofcleats.extract.walk import Tokens, walk_file
from pairofcleats.languages.mending import spaces
from pairofcleats.languages.notes import Definition, Notes, Span
from pairofcleats.model import Stretch


class Parsed(NamedTuple):
    """`faults` cannot be read. Symbols may be missing from the `doubtful` spans, and only there."""

    root: Node
    tokens: Tokens
    notes: Notes
    faults: Sequence[Span] = ()
    doubtful: Sequence[Span] = ()


def parse_around_faults(grammar: Grammar, text: bytes) -> Parsed:
    whole = _parse(grammar, text, text)
    if not whole.faults:
        return whole
    from pairofcleats.extract.isolation import isolate

    def parses(part: bytes) -> bool:
        part = (
            part
            if part.startswith(grammar.syntax.preamble)
            else b"%b\n%b" % (grammar.syntax.preamble, part)
        )
        root = grammar.parse(part)
        return not root.has_error or (
            bool(whole.notes.opaque) and not _parse(grammar, part, part).faults
        )

    blocks = isolate(text, whole.root, parses)
    if blocks and all(
        any(a <= start and end <= b for a, b in blocks) for start, end in whole.faults
    ):
        return whole._replace(doubtful=blocks)  # The grammar's own recovery did no harm.
    rest = bytearray(text)
    for start, end in blocks:
        rest[start:end] = spaces(text[start:end])
    if blocks and not (without := _parse(grammar, bytes(rest), text)).faults:
        trimmed = [(start, start + len(text[start:end].rstrip())) for start, end in blocks]
        return without._replace(faults=trimmed, doubtful=blocks)
    return whole._replace(doubtful=[(0, len(text))])


def _parse(grammar: Grammar, shown: bytes, text: bytes) -> Parsed:
    root = grammar.parse(shown)
    tokens, notes = walk_file(grammar, root, text)
    found = faults(root, frozenset(notes.opaque)) if root.has_error else ()
    return Parsed(root, tokens, notes, [node.byte_range for node in found])


def doubtful_words(parsed: Parsed) -> tuple[str, ...]:
    found = set(words_in(b" ".join(parsed.notes.text[slice(*span)] for span in parsed.doubtful)))
    return tuple(sorted(word.decode(errors="replace") for word in found))


def stretches(
    grammar: Grammar, parsed: Parsed, definitions: Sequence[Definition]
) -> tuple[Stretch, ...]:
    """Faults on the same or on neighbouring lines are one stretch."""
    text, spans = parsed.notes.text, list[Span]()
    for start, end in parsed.faults:
        start = text.rfind(b"\n", 0, min(start, len(text) - 1)) + 1
        end = text.find(b"\n", max(start, end - 1)) + 1 or len(text)
        spans.append((spans.pop()[0] if spans and spans[-1][1] >= start else start, end))
    verdict, found, line, done = _is_wrong(grammar, text), [], 1, 0
    heads = [(each.start, each.body_start, each.name) for each in definitions[1:]]
    for start, end in spans:
        line, done = line + text.count(b"\n", done, start), start
        own = (
            [fault for fault in parsed.faults if start <= fault[0] < end]
            if len(spans) < 200
            else [(start, end)]
        )
        spoiled = tuple(
            n
            for a, b, n in heads
            if a < end and b > start and any(a <= y and x < b for x, y in own)
        )
        lines = text[start:end].rstrip().split(b"\n")
        digest = fingerprint(b"\n".join(map(bytes.strip, lines)))
        found.append(Stretch(line, line + len(lines) - 1, digest, spoiled, verdict))
    return tuple(found)


def _is_wrong(grammar: Grammar, text: bytes) -> bool | None:
    if grammar.syntax.verify is None:
        # Where the grammar proves little, only braces that do not pair up speak against a file.
        return (
            False if grammar.syntax.is_unreliable and text.count(b"{") == text.count(b"}") else None
        )
    with suppress(ValueError):
        grammar.syntax.verify(text)
        return False
    return True
