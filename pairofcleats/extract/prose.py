"""The outline of prose: a chunk for each section."""

import re
from collections.abc import Iterable, Iterator

from pairofcleats.extract.fingerprints import fingerprint, sketch_words, span_hash
from pairofcleats.extract.text import Positions
from pairofcleats.languages.protocol import Heading
from pairofcleats.model import MODULE, Chunk, Fingerprints, Outline, Symbol

_MAX_TITLE = 200
_LEAD = re.compile(rb"[ >]*([-*+] +|\d+[.)] +)?")
_RULE = re.compile(rb"[-|: ]*-[-|: ]*|[*_ ]{3,}")
_EMPHASIS = re.compile(rb"(?<![\w*])_{1,2}(?=[^\W_])|(?<=[^\s_])_{1,2}(?![\w*])")


def outline_prose(text: bytes, found: Iterable[Heading]) -> Outline:
    """A section runs to the next heading of any level. What precedes the first is `(module)`."""
    headings = list(found)
    ends = [heading.start for heading in headings] + [len(text)]
    positions = Positions(text)
    preamble = text[: ends[0]]
    symbol = _symbol(preamble, preamble, "")
    chunks = [
        Chunk(
            "Module",
            MODULE,
            positions.range(0, len(text)),
            span_hash=span_hash(preamble),
            symbol=symbol,
        )
    ]
    trail: list[tuple[int, str]] = []
    for heading, end in zip(headings, ends[1:], strict=True):
        trail = [(level, name) for level, name in trail if level < heading.level]
        parent = trail[-1][1] if trail else ""
        title = (
            " ".join(heading.title.decode(errors="replace").split())[:_MAX_TITLE] or "(untitled)"
        )
        name = f"{parent}.{title}" if parent else title
        trail.append((heading.level, name))
        whole = text[heading.start : end].rstrip()
        chunks.append(
            Chunk(
                "Section",
                name,
                positions.range(heading.start, heading.start + len(whole)),
                span_hash=span_hash(whole),
                symbol=_symbol(text[heading.end : end], whole, parent),
            )
        )
    return Outline(chunks)


def _symbol(body: bytes, whole: bytes, parent: str) -> Symbol:
    words = body.split()
    content = fingerprint(b" ".join(_content(body)))
    prints = Fingerprints("", "", content, "", fingerprint(whole.strip()))
    return Symbol(prints, parent, sketch=sketch_words(words), body_words=len(words))


def _content(body: bytes) -> Iterator[bytes]:
    """The words and their nesting, however they are wrapped. Fenced code keeps its lines."""
    columns = [0]
    fence, margin = b"", 0
    for line in body.expandtabs(4).splitlines():
        stripped = line.strip()
        if fence:
            yield line[min(margin, len(line) - len(line.lstrip())) :].rstrip() + b"\n"
            fence = b"" if stripped.startswith(fence) else fence
        elif _RULE.fullmatch(stripped) and len(stripped) > 2:
            yield re.sub(rb"[-*_ ]", b"", stripped) + b"---"
        elif line.strip(b"> ") and (lead := _LEAD.match(line)):
            while lead.end() < columns[-1]:
                columns.pop()
                yield b"\2"
            if lead.end() > columns[-1]:
                columns.append(lead.end())
                yield b"\1"
            if lead[1]:
                yield b"1." if lead[1][:1].isdigit() else b"-"
            yield from _without_style(line[lead.end() :]).split()
            if opening := re.match(rb"(`{3,})[^`]*$|(~{3,})", stripped):
                fence, margin = opening[1] or opening[2], lead.end()


def _without_style(line: bytes) -> bytes:
    """With one spelling of table cells, and of emphasis outside code spans."""
    line = line.replace(b"|", b" | ")
    if b"_" not in line:
        return line
    parts = line.split(b"`")
    parts[::2] = [_EMPHASIS.sub(lambda marks: b"*" * len(marks[0]), part) for part in parts[::2]]
    return b"`".join(parts)
