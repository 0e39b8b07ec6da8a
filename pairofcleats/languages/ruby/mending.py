"""Valid Ruby that the grammar rejects."""

import re
from collections.abc import Iterator


def attempts(text: bytes) -> Iterator[bytes]:
    """Only a parser can tell where Ruby's strings are, so these mends are harmless inside one."""
    yield text
    # :$'
    text = re.sub(rb"""(?<=[ (\[]:\$)['"`](?=[,)\]\s])""", b"x", text)
    # def greet = puts "hello"
    yield re.sub(
        rb"""(?m)^([ \t]*+def [\w.]++[?!]?(?:\([^()\n]*+\))? = [\w.]++[?!]?) (?=["':@\w])"""
        rb"(?!(?:if|unless|rescue|and|or|do|in)\b)",
        rb"\1+",
        text,
    )
