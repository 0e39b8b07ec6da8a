"""A symbol in one version of a file, and how it differs from itself in another."""

import re
from functools import cached_property
from typing import NamedTuple

from pairofcleats.events import ChunkEvent, Origin
from pairofcleats.git.trees import Entry
from pairofcleats.model import Chunk, Fingerprints, Outline

MEMBERS = "members"


class Sighting:
    """`chunk` and `outline` may be those of another version, in which the symbol had the same
    text, `shift` lines higher up. If it `is_lost`, the file does not parse well enough to show it.
    """

    def __init__(
        self,
        entry: Entry,
        text: bytes,
        outline: Outline,
        chunk: Chunk,
        shift: int = 0,
        *,
        is_lost: bool = False,
    ) -> None:
        assert chunk.symbol is not None
        self.entry, self.text, self.outline, self.chunk = entry, text, outline, chunk
        self.shift, self.is_lost = shift, is_lost
        self.symbol = chunk.symbol
        self.name = chunk.name or ""
        self.own_name = self.name.removeprefix(f"{self.symbol.parent}.")
        self.line = (chunk.range.start_line or 1) + shift
        self.first_line = self.line - self.symbol.comment_lines
        self.last_line = (chunk.range.end_line or 1) + shift

    def at(self, entry: Entry, text: bytes, shift: int = 0, *, is_lost: bool = False) -> "Sighting":
        return Sighting(entry, text, self.outline, self.chunk, self.shift + shift, is_lost=is_lost)

    @property
    def origin(self) -> Origin:
        signature = self.chunk.signature
        return Origin(file=self.entry.name, name=self.name, signature=signature, line=self.line)

    @cached_property
    def span(self) -> tuple[int, int]:
        """The offsets of its whole lines, comments included."""
        start = len(self.text) - len(self.text.split(b"\n", self.first_line - 1)[-1])
        lines = self.text[start:].split(b"\n", count := self.last_line - self.first_line + 1)
        return start, len(self.text) - (len(lines[-1]) if len(lines) > count else 0)

    @property
    def source(self) -> bytes:
        return self.text[slice(*self.span)]

    @property
    def margin(self) -> bytes:
        """The indentation of its first line of code."""
        line = self.source.split(b"\n", self.symbol.comment_lines)[-1]
        return line[: len(line) - len(line.lstrip(b" \t"))]

    @property
    def lines(self) -> list[tuple[int, str]]:
        lines = self.source.decode(errors="replace").removesuffix("\n").split("\n")
        return list(enumerate(lines, self.first_line))

    @property
    def members(self) -> list[tuple[str, Fingerprints]]:
        """What is defined inside it, at any depth, by the rest of its name."""
        at = self.chunk.range
        return [
            ((each.name or "").removeprefix(self.name), each.symbol.fingerprints)
            for each in self.outline.chunks[1:]
            if each.symbol and at.start < each.range.start and each.range.end <= at.end
        ]

    def mentions_in(self, text: bytes) -> list[int]:
        """The offsets at which its own name stands as a word."""
        name = re.escape(self.own_name.encode())
        return [each.start() for each in re.finditer(rb"%s(?!\w)(?<!\w%s)" % (name, name), text)]

    def find_in(self, outline: Outline) -> Chunk | None:
        """Its chunk in another outline that has the lines of this version."""
        found = [
            each
            for each in outline.chunks
            if (each.name, each.range.start_line) == (self.name, self.line)
        ]
        alike = (each for each in found if each.signature == self.chunk.signature)
        return next(alike, found[0] if found else None)


class Step(NamedTuple):
    """From a commit back to a parent. `kind` is None if the symbol did not change."""

    before: Sighting | None
    kind: str | None = None
    changes: tuple[str, ...] = ()
    event: ChunkEvent | None = None
    doubt: str | None = None


def matched(old: Sighting, new: Sighting, own: tuple[str, ...], *, moved: bool = False) -> Step:
    """`own` are the changes that a diff gives, which leave out the symbol's members."""
    own = tuple(each for each in own if each != "relations")
    found = (*own, *(each for each in _member_changes(old, new) if each not in own))
    return Step(old, "modified" if found else "moved" if moved else None, found)


def _member_changes(old: Sighting, new: Sighting) -> list[str]:
    was, now = old.members, new.members

    def differ(*fields: str) -> bool:
        one, other = ([[getattr(p, f) for f in fields] for _, p in side] for side in (was, now))
        return one != other

    # A constructor takes the new name of its class.
    old_names = [name.replace(old.own_name, "") for name, _ in was]
    new_names = [name.replace(new.own_name, "") for name, _ in now]
    if old_names != new_names or differ("signature", "modifiers", "body"):
        return [MEMBERS]
    if differ("doc"):
        return ["doc"]
    return ["format"] if old.name == new.name and differ("format") else []
