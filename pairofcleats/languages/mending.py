"""Tools for rewriting valid code that a grammar rejects into code that it accepts.

The grammar sees the mended text, and all else reads the real one, at the same offsets. What is
blanked out still counts in fingerprints, as text that no leaf covers.
"""

import re

_ALL_BUT_LINE_ENDS = bytes(10 if byte == 10 else 32 for byte in range(256))


def blanked(match: re.Match[bytes]) -> bytes:
    return match[0].translate(_ALL_BUT_LINE_ENDS)
