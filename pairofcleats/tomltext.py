"""TOML, within limits that keep a hostile file cheap to refuse."""

import re
import tomllib
from typing import Any

# tomllib's memory grows with the square of a dotted key's parts: gigabytes for a key of 60 kB.
_MAX_KEY_PARTS = 100
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = rf"(?m)(?:^|[{{,])[ \t[]*+(?:{_KEY_PART}[ \t]*+\.[ \t]*+){{{_MAX_KEY_PARTS}}}"


def loads(text: str) -> dict[str, Any]:
    """Raises ValueError, with a message that says how but not in which file."""
    if re.search(_LONG_KEY, text):
        raise ValueError(f"a key has more parts than the limit of {_MAX_KEY_PARTS}")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
