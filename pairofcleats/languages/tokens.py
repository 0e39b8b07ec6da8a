"""The bytes that mark the structure in a list of tokens. No token of a language starts with one."""

# Followed by eight bytes from 0x10 to 0x1f that stand for the node's kind.
OPEN = b"\x01"
CLOSE = b"\x02"
# Where a member was cut out of its parent.
MEMBER = b"\x03"
LABEL = b"\x04"
LITERAL = b"\x05"
# Where a definition's name was.
NAME = b"\x07"
