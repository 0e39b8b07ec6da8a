"""The bytes that mark the structure in a list of tokens. No token of a language starts with one."""

from zlib import crc32

# Followed by eight bytes from 0x10 to 0x1f that stand for the node's kind.
OPEN = b"\x01"
CLOSE = b"\x02"
# Where a member was cut out of its parent.
MEMBER = b"\x03"
LABEL = b"\x04"
LITERAL = b"\x05"
# Where a definition's name was.
NAME = b"\x07"

_LOW_CONTROLS = bytes.maketrans(b"0123456789abcdef", bytes(range(0x10, 0x20)))


def opening(kind: str) -> bytes:
    """It follows from the name alone, so that code is the same under a related grammar."""
    return OPEN + (b"%08x" % crc32(kind.encode())).translate(_LOW_CONTROLS)
