"""What earlier text can do to a definition without touching it, in any of the languages."""

_BRACKETS = ((b"/*", b"*/"), (b"<!--", b"-->"), (b"=begin", b"=end"), (b"#if 0", b"#endif"))
_QUOTES = (b'"""', b"'''", b"`")
# Each sets the visibility of the members after it.
LABELS = tuple(
    word + end for word in (b"private", b"protected", b"public") for end in (b"\n", b":\n")
)


def left_open(before: bytes) -> list[bytes]:
    """The marks of the long comments and strings that the text seems to end in.

    It is a guess, which serves only to notice that two texts differ in this.
    """
    comments = [
        start for start, end in _BRACKETS if (at := before.rfind(start)) >= 0 > before.find(end, at)
    ]
    return comments + [quote for quote in _QUOTES if quote[0] in before and before.count(quote) % 2]


def last_label(before: bytes) -> bytes:
    at, label = max((before.rfind(label), label) for label in LABELS)
    return label if at >= 0 else b""
