"""What a language says of a file that no single grammar reads."""

from collections.abc import Sequence

from msgspec import Struct


class Part(Struct, frozen=True):
    """A chunk that is found without a grammar. `head` and `body` are tokens, and all of them count.

    `calls` are offsets with dotted names. `comments_start` is where the comments above it begin,
    and `anchor` says where it stands among the tokens of the file's `rest`.
    """

    kind: str
    name: str
    start: int
    end: int
    body: Sequence[bytes]
    doc: Sequence[bytes] = ()
    head: Sequence[bytes] = ()
    signature: str | None = None
    calls: Sequence[tuple[int, str]] = ()
    comments_start: int | None = None
    anchor: int = 0


class Division(Struct, frozen=True, kw_only=True):
    """The `parts` are in order and do not overlap. What lies between them is `code` or `rest`."""

    parts: Sequence[Part] = ()
    # The row of the catalog whose grammar reads `code`, which has the text's length and lines.
    language: str = ""
    code: bytes = b""
    # With no `language`, the tokens and the comments that are in no part.
    rest: Sequence[bytes] = ()
    doc: Sequence[bytes] = ()
    # `(exported name, name of a chunk)`, in place of what the code exports under that name.
    exports: Sequence[tuple[str, str]] = ()
    # Modules that are named outside the code, with their offsets.
    imports: Sequence[tuple[int, str]] = ()
    # Where the file only wraps its source, that source. All offsets then count in it.
    unpacked: bytes | None = None


class Malformed(ValueError):
    def __init__(self, problem: str, text: bytes, offset: int) -> None:
        line = text.count(b"\n", 0, offset) + 1
        super().__init__(f"{problem} at line {line}")
