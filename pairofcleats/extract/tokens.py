"""Reduces a file to what a formatter cannot change, and deals that out to its definitions.

Comments go, strings and numbers take one spelling, and control characters mark the nesting. All of
it is done by splicing the text once, so the cost follows the captures, not the size of the tree.
"""

import re
import textwrap
from binascii import hexlify
from bisect import bisect_right

from pairofcleats.extract.definitions import Definition
from pairofcleats.extract.languages import Language
from pairofcleats.extract.syntax import Span, Syntax, within

NAME = b"\x07"

_CUT = b"\0"
_BLOCK_OPEN, _BLOCK_CLOSE, _GROUP_OPEN, _GROUP_CLOSE = b"\1", b"\2", b"\3", b"\4"
_SCAFFOLD = b"\x1a"
_LITERAL = b"\5%b\6"

_SPACE = b" \t\n\r\v\f"
_WORD = bytes(b for b in range(256) if b > 127 or chr(b).isalnum() or chr(b) in "_$")
_WORDS_ONLY = bytes(b if b in _WORD else 32 for b in range(256))
_QUOTED = re.compile(rb"([A-Za-z]{0,3})(\"\"\"|'''|\"|')(.*)\2", re.DOTALL)
_KEPT_IN_TEXT = bytes.maketrans(b" ;,", b"\x0e\x0f\x10")
_TRAILING_COMMA = re.compile(rb",(?=[)\]}>\x04])")

# Of two marks on the same span, the lower rank is outside.
_BLOCK, _OWNER, _DROP, _GROUP, _REPLACE = range(5)
_CLOSES_FIRST = 1 << 40

Edit = tuple[int, int, int, bytes]


class Regions:
    """One definition's own share of the reduced text."""

    __slots__ = ("body", "decorators", "head")

    def __init__(self) -> None:
        self.head: list[bytes] = []
        self.decorators: list[bytes] = []
        self.body: list[bytes] = []


class Reduced:
    def __init__(
        self,
        syntax: Syntax,
        language: Language,
        definitions: list[Definition],
        unordered: dict[Span, bytes],
    ) -> None:
        self._ignored = _SPACE + language.ignored
        self.regions = [Regions() for _ in definitions]
        cuts = _cuts(syntax, definitions)
        edits = _edits(syntax, language, definitions)
        edits += [(start, _BLOCK - 8 * end, end, b" ") for start, end in unordered]
        edits += [(at, order, at, _CUT) for at, order, _, _ in cuts]
        text = _splice(syntax.text.replace(_CUT, b"\x08"), edits)
        if language.joins_strings:
            text = re.sub(rb"\x06[\s\\]*\x05", b"", text)
        if syntax.spans["text"]:
            text = re.sub(rb"\x0e[\s\x0e]+", b"\x0e", text)
        self.whole = _TRAILING_COMMA.sub(b"", text.translate(None, self._ignored + _CUT))
        self._starts = [0, *(cut[0] for cut in cuts)]
        self._owners = [0]
        self._deal(text.split(_CUT), cuts, definitions)
        for spelling, start in sorted((_exact(each), at) for (at, _), each in unordered.items()):
            self.regions[self.owner_at(start)].body.append(spelling)
            self.whole += spelling

    def owner_at(self, offset: int) -> int:
        """The index of the innermost definition at an offset."""
        return self._owners[bisect_right(self._starts, offset) - 1]

    def tokens(self, text: bytes) -> tuple[bytes, list[bytes]]:
        """The text without spaces, and its words. Together they fix every token."""
        compact = text.translate(None, self._ignored + _SCAFFOLD)
        if b"," in compact:
            compact = _TRAILING_COMMA.sub(b"", compact)
        return compact, text.translate(_WORDS_ONLY).split()

    def _deal(
        self, pieces: list[bytes], cuts: list[tuple[int, int, str, int]], found: list[Definition]
    ) -> None:
        regions = self.regions
        stack = [(0, regions[0].body)]
        regions[0].body.append(pieces[0])
        depths = [0] * len(found)
        counted = [0] * len(found)
        for (_, _, role, index), piece in zip(cuts, pieces[1:], strict=True):
            owner, target = stack[-1]
            if role == "start":
                # Where a member sits is its parent's business only inside an `if` or the like.
                for earlier in target[counted[owner] :]:
                    depths[owner] += earlier.count(_BLOCK_OPEN) - earlier.count(_BLOCK_CLOSE)
                if depths[owner] > bool(owner):
                    target.append(found[index].own_name.encode())
                counted[owner] = len(target)
                stack.append((index, regions[index].head))
            elif role == "body":
                stack[-1] = owner, regions[owner].body
                counted[owner] = 0
            elif role == "decorator":
                in_head = target is regions[owner].head and not any(NAME in p for p in target)
                stack.append((owner, regions[owner].decorators if in_head else target))
            else:
                stack.pop()
                if role == "end":
                    piece = piece.lstrip(b",; \t")
            stack[-1][1].append(piece)
            self._owners.append(stack[-1][0])


def _cuts(syntax: Syntax, definitions: list[Definition]) -> list[tuple[int, int, str, int]]:
    """Where the text passes from one definition, or one part of it, to another."""
    cuts = []
    for index, definition in enumerate(definitions[1:], 1):
        start, end = definition.outer
        cuts.append((start, _OWNER - 8 * end, "start", index))
        if start < definition.body_start < definition.end:
            cuts.append((definition.body_start, -_CLOSES_FIRST // 2, "body", index))
        cuts.append((end, -_CLOSES_FIRST - 8 * start - _OWNER, "end", index))
    for start, end in syntax.decorators:
        cuts.append((start, _DROP - 8 * end, "decorator", 0))
        cuts.append((end, -_CLOSES_FIRST - 8 * start - _DROP, "decorated", 0))
    return sorted(cuts)


def _edits(syntax: Syntax, language: Language, definitions: list[Definition]) -> list[Edit]:
    text, spans = syntax.text, syntax.spans
    dropped = {*spans["comment"], *spans["noise"]}
    edits = [(start, _DROP - 8 * end, end, b" ") for start, end in dropped]
    # No definition sees scaffolding, but the file as a whole does.
    edits += [(s, _DROP - 8 * e, e, _SCAFFOLD * (e - s)) for s, e in syntax.scaffold]
    edits += [
        (s, _DROP - 8 * e, e, NAME + text[s:e].partition(b"<")[2])  # Names leave out `<int>`.
        for each in definitions
        for s, e in each.name_spans
    ]
    strings, pieces = _around_holes(text, spans["string"], spans["hole"])
    edits += pieces
    for literals, spell in (
        (strings, _string if language.either_quote else _exact),
        (spans["raw"], lambda literal: _string(b"r" + literal)),
        (spans["scalar"], _scalar),
        (spans["exact"], _exact),
        (spans["verbatim"], _verbatim),
        (spans["number"], _number),
    ):
        edits += [(s, _REPLACE - 8 * e, e, spell(text[s:e])) for s, e in literals]
    edits += [(s, _REPLACE - 8 * e, e, _markup_text(text, s, e)) for s, e in spans["text"]]
    for marked, rank, opening, closing in (
        (set(spans["block"]), _BLOCK, _BLOCK_OPEN, _BLOCK_CLOSE),
        (
            {(s, syntax.content_end(e)) for s, e in spans["entry"]},
            _GROUP,
            _GROUP_OPEN,
            _GROUP_CLOSE,
        ),
        (set(spans["statement"]), _GROUP, _GROUP_OPEN, _GROUP_CLOSE),
        (set(spans["group"]) - dropped, _GROUP, _GROUP_OPEN, _GROUP_CLOSE),
    ):
        edits += [(s, rank - 8 * e, s, opening) for s, e in marked if s < e]
        edits += [(e, -_CLOSES_FIRST - 8 * s - rank, e, closing) for s, e in marked if s < e]
    return edits


def _around_holes(
    text: bytes, strings: list[Span], holes: list[Span]
) -> tuple[list[Span], list[Edit]]:
    """The strings that hold no code, and edits for the text around the code in the others."""
    if not holes:
        return strings, []
    holes.sort()
    plain, edits = [], []
    for start, end in strings:
        inside = within(holes, start, end)
        quoted = _QUOTED.fullmatch(text, start, end) if inside else None
        if not quoted:
            plain.append((start, end))
            continue
        opening, closing = quoted[1].lower().replace(b"f", b"") + quoted[2], quoted[2]
        at, content_at = start, quoted.start(3)
        for hole_start, hole_end in (*inside, (end, end)):
            if hole_start >= at:
                content = text[content_at : min(hole_start, quoted.end(3))]
                content = content.replace(b"{{", b"{").replace(b"}}", b"}")
                piece = _string(opening + content + closing)
                edits.append((at, _REPLACE - 8 * end, hole_start, piece))
                at = content_at = hole_end
    return plain, edits


def _splice(text: bytes, edits: list[Edit]) -> bytes:
    """Apply edits in order. One inside a replaced span is void, unless it is a cut."""
    edits.sort()
    pieces: list[bytes] = []
    cursor = 0
    for start, _, end, replacement in edits:
        if start >= cursor:
            pieces += text[cursor:start], replacement
            cursor = end
        elif replacement is _CUT:
            pieces.append(replacement)
    pieces.append(text[cursor:])
    return b"".join(pieces)


def _exact(literal: bytes) -> bytes:
    return _LITERAL % hexlify(literal)


def _string(literal: bytes) -> bytes:
    """The same for either kind of quote."""
    match = _QUOTED.fullmatch(literal)
    if not match:
        return _exact(literal)
    prefix, _, content = match.groups()
    if prefix:
        prefix = bytes(sorted(prefix.lower().replace(b"u", b"")))
    if b"\\" in content and b"r" not in prefix:
        content = re.sub(rb"\\([\"'])|(\\.)", rb"\1\2", content)
    elif b"r" in prefix:  # The same text as a plain string, so that the two kinds can be joined.
        prefix, content = prefix.replace(b"r", b""), content.replace(b"\\", b"\\\\")
    return prefix + _LITERAL % hexlify(content)


def _scalar(literal: bytes) -> bytes:
    """A YAML string, in which a single line break is a space."""
    if literal.startswith(b">"):
        header, _, literal = literal.partition(b"\n")
        content = textwrap.dedent(literal.decode(errors="replace")).rstrip().encode()
        return header + _exact(re.sub(rb"(?m)^(\S.*)\n(?=\S)", rb"\1 ", content))
    literal = re.sub(
        rb"[ \t]*\n\s*", lambda gap: b"\n" * (gap[0].count(b"\n") - 1) or b" ", literal
    )
    if literal.startswith(b'"'):
        return _string(literal)
    content = literal[1:-1].replace(b"''", b"'") if literal.startswith(b"'") else literal
    return _exact(content.replace(b"\\", b"\\\\"))


def _markup_text(text: bytes, start: int, end: int) -> bytes:
    """JSX text. White space is one space, or none where it is a line break beside a tag."""
    content = text[start:end]
    if content.startswith(b"{"):
        content = b" "
    if text[start - 1] in b">}":
        content = re.sub(rb"\A[ \t]*\n\s*", b"", content)
    if text[end : end + 1] in b"<{" and b"\n" in content[len(content.rstrip()) :]:
        content = content.rstrip()
    return re.sub(rb"\s+", b" ", content).translate(_KEPT_IN_TEXT)


def _verbatim(literal: bytes) -> bytes:
    """Text whose indentation as a whole means nothing, such as a YAML block or a heredoc."""
    first, newline, rest = literal.decode(errors="replace").partition("\n")
    return _exact((first + newline + textwrap.dedent(rest)).rstrip("\n").encode())


def _number(literal: bytes) -> bytes:
    if literal.startswith(b"0") and literal.isdigit() and len(literal) > 1:
        return literal  # Octal.
    try:
        return repr(float(literal)).encode()
    except ValueError:
        return literal.lower()
