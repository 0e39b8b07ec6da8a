"""Tools for rewriting valid code that a grammar rejects into code that it accepts.

The grammar sees the mended text, and all else reads the real one, at the same offsets. What is
blanked out still counts in fingerprints, as text that no leaf covers.

A file gets all of its language's mends or none. So a mend must match only what the grammar
rejects, or leave the tree as it was, or else it would change the fingerprints of other code.
Patterns are kept as bytes, so that they are compiled only when a file needs them.
"""

import re
from collections.abc import Callable, Iterable, Iterator

_ALL_BUT_LINE_ENDS = bytes(10 if byte == 10 else 32 for byte in range(256))

NOTHING = rb"(?!)"
SLASH_COMMENT = rb"//.*|/\*(?s:.*?)(?:\*/|\Z)"
QUOTED = rb'"(?:\\(?s:.)|[^"\\\n])*+"?'
CHARACTER = rb"'(?:\\.[^'\n]{0,9}|[^'\\\n][\x80-\xbf]*)'"
# Round brackets, with up to three levels of them inside.
BRACKETS = rb"\((?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\))*+\)"


class Draft:
    """A text that is being mended. `code` has spaces for comments, and quotes for strings."""

    def __init__(self, text: bytes, comment: bytes, string: bytes) -> None:
        self.text = bytearray(text)
        self.code = bytearray(text)
        # Outside a leaf, white space counts only between plain double quotes.
        self._fragile = bytearray(len(text))
        for match in re.finditer(b"(?m)(?P<comment>%b)|%b" % (comment, string), text):
            (start, end), found = match.span(), match[0]
            self.code[start:end] = spaces(found) if match["comment"] else b'"' * len(found)
            if not (match["comment"] or re.fullmatch(rb'"(?:\\.|[^"\\\n])*"|[^\s"]*', found)):
                self._fragile[start:end] = b"\1" * len(found)

    def find(self, pattern: bytes) -> Iterator[re.Match[bytes]]:
        return re.finditer(pattern, bytes(self.code), re.MULTILINE)

    def write(self, start: int, new: bytes) -> None:
        """Does nothing where that could hide an edit to a string."""
        end = start + len(new)
        if self._fragile.find(1, start, end) < 0:
            self.text[start:end] = self.code[start:end] = new

    def blank(self, start: int, end: int) -> None:
        self.write(start, spaces(bytes(self.text[start:end])))


Mend = Callable[[Draft], None]


def spaces(text: bytes) -> bytes:
    return text.translate(_ALL_BUT_LINE_ENDS)


def blanked(match: re.Match[bytes]) -> bytes:
    return spaces(match[0])


def respell(pattern: bytes, spell: Callable[[bytes], bytes]) -> Mend:
    """Rewrites what the pattern's groups match. A shorter spelling is filled up with spaces."""

    def mend(draft: Draft) -> None:
        for match in draft.find(pattern):
            for start, end in (span for span in match.regs[1:] if span[0] >= 0):
                old = bytes(draft.text[start:end])
                new = spell(old)
                draft.write(start, new + spaces(old[len(new) :]))

    return mend


def hide(pattern: bytes) -> Mend:
    return respell(pattern, spaces)


def put(pattern: bytes, word: bytes) -> Mend:
    return respell(pattern, lambda old: word)


def as_name(pattern: bytes) -> Mend:
    return respell(pattern, lambda old: b"x" * len(old))


def keep_last_word(pattern: bytes) -> Mend:
    """For a word that starts a definition. If it were blanked, it would count for the parent."""
    return respell(pattern, lambda old: old.split()[-1] if b"\n" not in old else old)


def mended(text: bytes, comment: bytes, string: bytes, mends: Iterable[Mend]) -> bytes:
    draft = Draft(text, comment, string)
    for mend in mends:
        mend(draft)
    return bytes(draft.text)


def mending(comment: bytes, string: bytes, *mends: Mend) -> Callable[[bytes], Iterator[bytes]]:
    """The `attempts` of a language that tries the real text first."""

    def attempts(text: bytes) -> Iterator[bytes]:
        yield text
        yield mended(text, comment, string, mends)

    return attempts
