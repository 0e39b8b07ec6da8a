"""Valid Ruby that the grammar rejects."""

import re
from collections.abc import Iterator


def attempts(text: bytes) -> Iterator[bytes]:
    """Only a parser can tell where Ruby's strings are, so these mends are harmless inside one."""
    yield text
    # :$'
    text = re.sub(rb"""(?<=[ (\[]:\$)['"`](?=[,)\]\s])""", b"x", text)
    # A symbol that is no word.
    text = re.sub(rb"(?<= :)[\x80-\xff]++", lambda name: b"x" * len(name[0]), text)
    # def greet = puts "hello"
    yield re.sub(
        rb"""(?m)^([ \t]*+def [\w.]++[?!]?(?:\([^()\n]*+\))? = [\w.]++[?!]?) (?=["':@\w])"""
        rb"(?!(?:if|unless|rescue|and|or|do|in)\b)",
        rb"\1+",
        text,
    )
